"""Turning an equation of the table, or a lemma in variables of its own, into a rewrite."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

from zerocert_check.errors import Rejected
from zerocert_check.table.elementary import I
from zerocert_check.terms import ZERO, Application, Function, Term, Variable, constant, substitute, variable

from ..core.atoms import form_atoms, is_elementary
from ..core.continuation import continue_lemma
from ..core.outcomes import BadClaim, GiveUp
from ..core.polynomials import cancelled, factored, numerator, single
from ..core.proof import Proof
from ..core.zeros import prove_zero, reduced, simplified
from .systems import prove_at_point

T, A, B, C = map(variable, "tabc")  # the variables of lemmas: an argument, and parameters
FAILURES = (GiveUp, Rejected, BadClaim)  # a helper term may be singular where the claim is not

MOST_KEPT = 200

Strategy = Callable[[Proof], object]
_recent: dict[object, Proof] = {}  # the least recently used first


def by_equation(lemma: Proof) -> None:
    """Prove a lemma from the differential equations alone, with no help from other lemmas about them."""
    lemma.memo["equations only"] = True
    prove_at_point(lemma, lemma.claim, T)


def by_derivative(lemma: Proof) -> None:
    """Prove a lemma from its differential equation, with the help of simpler lemmas."""
    prove_at_point(lemma, lemma.claim, T)


def by_definition(lemma: Proof) -> None:
    """Prove a lemma after replacing its functions by their definitions."""
    lemma.memo["definitions"] = True
    prove_zero(lemma, lemma.claim)


def cite(
    proof: Proof,
    statement: Term,
    images: Mapping[Variable, Term],
    targets: Sequence[Term] = (),
    *,
    base: Term = ZERO,
    strategy: Strategy = by_equation,
) -> bool:
    """Prove the statement at t = base, continue it to its images, and use it to remove one of the targets.

    With no targets, any special function in it will do.
    """
    images = {name: image for name, image in images.items() if name in statement.variables}
    try:
        instance = substitute(statement, images)
        if not is_new(proof, instance):
            return False
        targets = [substitute(target, images) for target in targets]
        if _removable(proof, instance, targets) is None:
            return False
        origin = {name: base if name is T else _generic(proof, name, image) for name, image in images.items()}
        lemma = _proved(proof, statement, origin, strategy)
        if (target := _removable(proof, instance, targets)) is None:
            return False
        _factor_initial(proof, instance, target)
        continue_lemma(proof, lemma, images, rewrite=target)
    except FAILURES:
        return False
    return True


def _proved(proof: Proof, statement: Term, origin: dict[Variable, Term], strategy: Strategy) -> Proof:
    """A lemma's proof does not depend on the claim that needs it, so it is found once in a process."""
    key = statement, frozenset(origin.items()), proof.effort, proof.precision
    lemma = _recent.pop(key, None)
    if lemma is None:
        lemma = proof.lemma(statement, origin)
        lemma.require_meromorphic(lemma.claim)
        strategy(lemma)
    proof.used("linear")
    _recent[key] = lemma
    if len(_recent) > MOST_KEPT:
        del _recent[next(iter(_recent))]
    return lemma


def apply_equation(proof: Proof, atom: Application, name: str, targets: Sequence[Term]) -> bool:
    """Use an equation of the table to remove the first of the targets that it holds."""
    try:
        zero = atom.function.equations(*atom.children)[name]
        if not is_new(proof, zero):
            return False
        proof.require_meromorphic(atom)
        target = _first_present(proof, zero, targets)
        if target is not None:
            _factor_initial(proof, zero, target)
            proof.add("equation", of=atom, name=name, rewrite=target)
    except FAILURES:
        return False
    return target is not None


def _factor_initial(proof: Proof, zero: Term, target: Term) -> None:
    """A rewrite divides by the target's coefficient, multiplied out. The kernel must be told its factors."""
    algebra = proof.algebra
    initial = algebra.coefficients(numerator(proof.normal(zero)), target)[-1]
    splits = {factor: factored(algebra, single(factor)) for factor in initial.factors}
    if products := [form.term for factor, form in splits.items() if factor not in form.factors]:
        proof.add("factor", products=products)


def is_new(proof: Proof, zero: Term) -> bool:
    tried: set[Term] = proof.memo.setdefault("relations tried", set())
    if zero in tried:
        return False
    tried.add(zero)
    return True


def _removable(proof: Proof, zero: Term, targets: Sequence[Term]) -> Term | None:
    """The other atoms are reduced first, since the zero may follow from what is known of them."""
    reduced(proof, zero)
    return _first_present(proof, zero, targets)


def _first_present(proof: Proof, zero: Term, targets: Sequence[Term]) -> Term | None:
    """The first target in the zero's normal form, or the atom that stands for it there."""
    present = form_atoms(proof.algebra, numerator(simplified(proof, zero)))
    if not targets:
        return next(
            (atom for atom in reversed(present) if not is_elementary(atom) and not proof.degree(atom)), None
        )
    for target in targets if present else ():
        form = simplified(proof, target)
        atoms = form_atoms(proof.algebra, form)
        if len(atoms) == 1 and atoms[0] in present and form.term is atoms[0]:
            return atoms[0]
    return None


def _generic(proof: Proof, name: Variable, image: Term) -> Term:
    """A value near that of the image, at which no indicial root or pole occurs by accident."""
    value = proof.sample()(image)
    if not value.is_finite():
        raise GiveUp("a parameter has no known value")
    real, imag = (Fraction(round(64 * float(part.mid())), 64) for part in (value.real, value.imag))
    return constant(real + Fraction(1, 211 + 6 * (sum(name.name.encode()) % 50))) + I * imag


def of(function: Function, atoms: Iterable[Term]) -> list[Application]:
    return [atom for atom in atoms if isinstance(atom, Application) and atom.function is function]


def rational(proof: Proof, term: Term) -> Fraction | None:
    """The value of a term whose normal form is a number."""
    form = cancelled(proof.algebra, proof.algebra.normal(term))
    return None if form.factors else form.scale


def gap(proof: Proof, u: Term, v: Term) -> int | None:
    """u − v, if that is an integer."""
    value = rational(proof, u - v)
    return value.numerator if value is not None and value.denominator == 1 else None


def look_equal(proof: Proof, u: Term, v: Term) -> bool:
    sample = proof.sample()
    return u is v or bool(sample(u).is_finite() and sample(v).is_finite() and sample(u).overlaps(sample(v)))


def ladders(proof: Proof, atoms: Sequence[Application]) -> list[dict[int, Application]]:
    """Atoms f(a + k, z) grouped by z and by a modulo 1, each under its k."""
    found: list[dict[int, Application]] = []
    for atom in atoms:
        for ladder in found:
            (order, z), (first, other) = atom.children, ladder[0].children
            if look_equal(proof, z, other) and (k := gap(proof, order, first)) is not None:
                ladder[k] = atom
                break
        else:
            found.append({0: atom})
    return found


def side(proof: Proof, z: Term) -> Term:
    """A base value from which z can be reached: −1 for z on the cut of the logarithm, and otherwise 1."""
    value = proof.sample()(z)
    return constant(-1 if value.imag.contains(0) and value.real < 0 else 1)
