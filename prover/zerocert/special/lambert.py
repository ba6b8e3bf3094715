"""Lambert's W: its defining equation, the logarithm of that, and its values as the inverse of t·exp(t)."""

from collections.abc import Sequence
from contextlib import suppress

from zerocert_check.table.elementary import QUARTER_TURN, exp, log
from zerocert_check.table.lambert import lambert
from zerocert_check.terms import ONE, Application, Term, add, subterms

from ..core.atoms import atoms_of, form_atoms, height
from ..core.differential import separate
from ..core.lattice import Lattice
from ..core.proof import Proof
from ..core.zeros import known, simplified
from .lemmas import FAILURES, T, apply_equation, cite, is_new, look_equal, of, rational

INVERSE = lambert(T * exp(T))


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    for atom in sorted(of(lambert, atoms), key=height):
        if not proof.memo.get("equations only") and _invert(proof, atom):
            continue
        _define(proof, atom)
        if any(atom in atoms_of(other) for other in of(log, proof.algebra.atoms)):
            with suppress(*FAILURES):
                _take_logarithm(proof, atom)


def _define(proof: Proof, atom: Application) -> None:
    """exp(W) is z/W."""
    apply_equation(proof, atom, "definition", _above(proof, exp(atom), atom))
    # If exp(W) was a root of exp(k·W), that relation has just been replaced.
    for power in of(exp, proof.algebra.atoms):
        k = None if proof.is_rewritten(power) else rational(proof, power.children[0] / atom)
        if k is not None and k.denominator == 1 and k != 1 and proof.is_rewritten(exp(atom)):
            with suppress(*FAILURES):
                proof.add(
                    "exponential",
                    exponents={atom: int(k), power.children[0]: -1},
                    concludes="product",
                    rewrite=power,
                )


def _above(proof: Proof, term: Term, atom: Application) -> list[Term]:
    """The atoms in a term's normal form that are higher than this one, the highest first."""
    return [a for a in form_atoms(proof.algebra, simplified(proof, term)) if height(a) > height(atom)][::-1]


def _take_logarithm(proof: Proof, atom: Application) -> None:
    z = atom.children[0]
    total = atom + log(atom) - log(z)
    if is_new(proof, total) and (targets := _above(proof, total, atom)):
        proof.add(
            "exponential",
            exponents={atom: 1, log(atom): 1, log(z): -1},
            power=1,
            known=known(proof, [exp(atom) * atom / z - 1]),
            concludes="sum",
            rewrite=targets[0],
        )


def _invert(proof: Proof, atom: Application) -> bool:
    """Rewrite W(z) as u, if numbers suggest a u with z = u·exp(u)."""
    u = _guess(proof, atom) if is_new(proof, atom) else None
    if u is None:
        return False
    # The new atom is related to this one by congruence, so that the lemma's target stands for it.
    is_new(proof, lambert(u * exp(u)))
    return cite(proof, INVERSE - T, {T: u}, [INVERSE], strategy=_prove_inverse)


def _prove_inverse(lemma: Proof) -> None:
    """q = W − t satisfies t·(1 + W)·q' = q."""
    lemma.memo["equations only"] = True
    _define(lemma, INVERSE)
    separate(lemma, T, [lemma.claim], [[[-ONE, T * (1 + INVERSE)]]])


def _guess(proof: Proof, atom: Application) -> Term | None:
    """A part of the argument, or a rational combination of its exponents, logarithms and values of W."""
    z, sample = atom.children[0], proof.sample()
    for part in subterms(z):
        for u in (part, -part):
            if look_equal(proof, u, atom):
                return u
    lattice, inside = Lattice(proof.effort.bits), atoms_of(z)
    exponents = [other.children[0] for other in of(exp, inside)]
    for generator in dict.fromkeys([ONE, QUARTER_TURN, *of(lambert, inside), *of(log, inside), *exponents]):
        lattice.add(generator, sample(generator))
    relation = lattice.add(atom, sample(atom))
    if relation is None:
        return None
    return -add(*(n * w for w, n in relation.items() if w is not atom)) / relation[atom]
