"""Proving that a term is zero: normalise it, find the factor that vanishes, and hand that to a method."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from zerocert_check.algebra import Factor, Form
from zerocert_check.errors import OverLimit
from zerocert_check.limits import Limits, metered
from zerocert_check.terms import Power, Term, subterms

from .atoms import atoms_of, form_atoms, is_defined, is_elementary, is_symbolic, value_parts
from .balls import is_nonzero
from .outcomes import GiveUp, LooksNonzero
from .polynomials import factored, single

if TYPE_CHECKING:
    from .proof import Proof

LIGHT_WORK = 60_000  # a normal form that takes more gets its denominators factored
ROUNDS = 60  # of new relations, for one term


def simplified(proof: "Proof", term: Term) -> Form:
    """The normal form, once the relations among the term's atoms are known."""
    proof.require_meromorphic(term)
    proof.relations.relate(term)
    try:
        with metered(Limits(work=LIGHT_WORK)):
            return proof.algebra.normal(term)
    except OverLimit:
        factor_denominators(proof, term)
        return proof.algebra.normal(term)


def factor_denominators(proof: "Proof", term: Term) -> None:
    """Give the kernel the factors of the term's denominators, so that it finds their least common multiple."""
    algebra, products = proof.algebra, dict[Term, None]()
    parts = list(subterms(term, value_parts))
    bases = [part.base for part in parts if isinstance(part, Power) and part.exponent < 0]
    bases += [atom.children[0] for atom in atoms_of(term) if proof.degree(atom) > 1]
    for factor in {factor: None for base in bases for factor in algebra.normal(base).factors}:
        parts_of_factor = factored(algebra, single(factor))
        if factor not in parts_of_factor.factors:
            products[parts_of_factor.term] = None
    if products:
        proof.add("factor", products=sorted(products, key=lambda product: product.rank))


def known(proof: "Proof", zeros: Iterable[Term]) -> list[str] | None:
    """The `known` field of a step: proofs of those of the terms whose normal form is not 0 as it is."""
    found = [(term, prove_zero(proof, term)) for term in zeros if simplified(proof, term)]
    return [step for term, step in found if proof.normal(term)] or None


def prove_zero(proof: "Proof", term: Term) -> str:
    """Prove the term zero, and return the id of that step. Raises `GiveUp` if no proof is found."""
    from .radicals import find_relation

    for _ in range(ROUNDS):
        if term in proof.proved:
            return proof.proved[term]
        form = reduced(proof, term)
        if not form:
            return proof.add("ritt", zero=term)
        form = factored(proof.algebra, form)
        factor = vanishing_factor(proof, form)
        if find_relation(proof, single(factor)):
            continue
        step = proof.proved.get(factor.term) or proof.method(proof, factor.term)
        if factor.term is term or not proof.normal(term):
            return step if factor.term is term else proof.add("ritt", zero=term)
        cofactor = Form(
            form.scale, {f: n - (f is factor) for f, n in form.factors.items() if (f, n) != (factor, 1)}
        )
        return proof.add("gcd", zero=term, divisor=step, cofactor=cofactor.term)
    raise GiveUp(f"{ROUNDS} relations were not enough")


def reduced(proof: "Proof", term: Term) -> Form:
    """The normal form, once special functions have been related too."""
    form = simplified(proof, term)
    for _ in range(ROUNDS):
        if not form or not _relate_special(proof, form.term):
            break
        form = simplified(proof, term)
    return form


def relate_all(proof: "Proof", term: Term) -> None:
    """Relate all atoms of a term, without the cost of its normal form."""
    proof.require_meromorphic(term)
    proof.relations.relate(term)
    for _ in range(ROUNDS):
        if not _relate_special(proof, term):
            break


def _relate_special(proof: "Proof", term: Term) -> bool:
    special = [atom for atom in atoms_of(term) if not is_elementary(atom) and not is_symbolic(atom)]
    atoms = [atom for atom in special if not proof.is_rewritten(atom)]
    if not atoms:
        return False
    from ..special import relate

    return relate(proof, atoms)


def vanishing_factor(proof: "Proof", form: Form) -> Factor:
    """The smallest factor of the numerator that looks zero."""
    candidates = sorted(form.numerator(), key=lambda factor: (len(factor.expanded), factor.term.rank))
    for factor in candidates:
        if not factor.never_zero and looks_zero(proof, factor.term):
            return factor
    raise LooksNonzero("the two sides appear to differ")


def looks_zero(proof: "Proof", term: Term) -> bool:
    """A guess: from the value at the sample point, or from the first coefficients if functions are defined."""
    form = proof.normal(term)
    if not form or all(atom in proof.point for atom in form_atoms(proof.algebra, form)):
        return not form
    if any(map(is_defined, atoms_of(form.term))):
        from .refutation import first_coefficient

        return first_coefficient(proof, term, proof.effort.depth) is None
    bits = proof.effort.bits
    return not any(is_nonzero(proof.sample(precision)(form.term)) for precision in (bits, 4 * bits))
