"""The linear-equation method for special functions.

A polynomial in functions that satisfy linear equations satisfies one too. It is proved zero where the
functions' series are known, and continued to the point.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from flint import acb

from zerocert_check.errors import Rejected
from zerocert_check.region import Region
from zerocert_check.table.builtin import integer
from zerocert_check.table.elliptic import first, second, third
from zerocert_check.table.gamma import polygamma, reciprocal_gamma
from zerocert_check.table.integrals import polylog
from zerocert_check.table.lambert import lambert
from zerocert_check.terms import ZERO, Application, Term, Variable, add, constant, substitute

from ..core.atoms import atoms_of, form_atoms, is_elementary
from ..core.balls import Evaluation, is_nonzero
from ..core.continuation import continue_lemma
from ..core.outcomes import BadClaim, GiveUp
from ..core.polynomials import factored, numerator, single
from ..core.proof import Proof
from ..core.zeros import prove_zero, reduced
from ..special.localising import localised
from ..special.systems import prove_at_point
from . import triangular

DEEPEST_LEMMA = 5
MOST_BASE_POINTS = 3
BASE_VALUES = [constant(Fraction(k, 2)) for k in (0, 2, -2, 1)]
ELLIPTIC = (first, second, third)  # their equations in the amplitude are much the simplest
NEAR = 128  # arguments are looked at 2**-NEAR from a base point


def prove(proof: Proof, term: Term) -> str:
    proof.used("linear")
    if proof.memo.get("adding pieces"):
        raise GiveUp("the parts of its expansion could not be shown to add up to it")
    reasons: list[str] = []
    for by, base in islice(_base_points(proof, term), MOST_BASE_POINTS):
        try:
            if base is proof.point[by]:
                return _at_point(proof, term, by)
            if proof.depth < DEEPEST_LEMMA:
                return _by_continuation(proof, term, by, base)
        except (GiveUp, Rejected, BadClaim) as problem:  # a lemma may be singular where the claim is not
            reasons.append(problem.reason if isinstance(problem, Rejected) else str(problem))
    raise GiveUp(
        reasons[0] if reasons else "no point was found at which the series of its functions are known"
    )


def _at_point(proof: Proof, term: Term, by: Variable) -> str:
    """The equation of a power or a composition is of high order, or there is none. Ideals serve better."""
    if proof.depth < DEEPEST_LEMMA and _is_nonlinear(proof, term, by):
        with suppress(GiveUp, Rejected):
            main = triangular.main_variable(term)
            if main is by:
                return triangular.prove(proof, term)
            swap = {by: main, main: by}
            point = {swap.get(name, name): value for name, value in proof.point.items()}
            lemma = proof.lemma(substitute(term, swap), point)
            triangular.prove(lemma, lemma.claim)
            return continue_lemma(proof, lemma, swap)
    return prove_at_point(proof, term, by)


def _is_nonlinear(proof: Proof, term: Term, by: Variable) -> bool:
    """Whether a special function is inside another, or occurs to a power above the second."""
    moving = [atom for atom in atoms_of(term) if not is_elementary(atom) and by in atom.variables]
    nested = any(inner in atoms_of(atom)[:-1] for atom in moving for inner in moving)
    return nested or any(
        len(proof.algebra.coefficients(numerator(proof.normal(term)), atom)) > 3 for atom in moving
    )


def _base_points(proof: Proof, term: Term) -> Iterator[tuple[Variable, Term | None]]:
    """A variable and a value of it, None for infinity, at which arguments vanish; most of them first."""
    special = [atom for atom in atoms_of(term) if not is_elementary(atom) and atom.variables]
    options = []
    for by in sorted({name for atom in special for name in atom.variables}, key=lambda name: name.name):
        moving = [atom for atom in special if by in atom.variables]
        if not all(_is_differentiable(atom, by) for atom in moving):
            continue
        arguments = [[u for u in atom.children if by in u.variables] for atom in moving]
        moduli = sum(atom.function in ELLIPTIC and by not in atom.children[-2].variables for atom in moving)
        values = [proof.point[by], *BASE_VALUES, *_roots(proof, arguments, by), None]
        for base in dict.fromkeys(values):
            near = _near(proof, by, base)
            misses = sum(not any(_is_small(near(u)) for u in group) for group in arguments)
            if misses < len(moving):
                poles = sum(_is_small(1 / near(u)) for group in arguments for u in group)
                options.append(((moduli, misses, poles, -len(moving)), by, base))
    for _, by, base in sorted(options, key=lambda option: option[0]):
        yield by, base


def _is_differentiable(atom: Application, by: Variable) -> bool:
    """Whether the atom has a differential equation in the variable."""
    if atom.function is polylog and integer(atom.children[0]) is None:
        return False
    return atom.function not in (reciprocal_gamma, polygamma, lambert) and all(
        atom.function.partial(atom, k) is not None for k, u in enumerate(atom.children) if by in u.variables
    )


def _roots(proof: Proof, arguments: Sequence[Sequence[Term]], by: Variable) -> Iterator[Term]:
    """The zeros of the arguments' linear factors."""
    algebra = proof.algebra
    for argument in (u for group in arguments for u in group):
        for factor in factored(algebra, proof.normal(argument)).numerator():
            if [atom for atom in form_atoms(algebra, single(factor)) if by in atom.variables] == [by]:
                low, high, *higher = algebra.coefficients(single(factor), by)
                if not higher:
                    yield algebra.normal(-low.term / high.term).term


def _near(proof: Proof, by: Variable, base: Term | None) -> Evaluation:
    sample = proof.sample(4 * NEAR)
    point = {name: sample(name) for name in proof.point}
    return Evaluation(
        point | {by: sample(constant(2**NEAR) if base is None else base + Fraction(1, 2**NEAR))}, 4 * NEAR
    )


def _is_small(value: acb) -> bool:
    return bool(value.is_finite() and value.abs_upper() < 2.0 ** (-NEAR // 6))


def _by_continuation(proof: Proof, term: Term, by: Variable, base: Term | None) -> str:
    """Factors such as log(x) and x**a are singular at the base point, so their coefficients are taken apart."""
    if base is not None and not base.variables and _is_analytic(proof, term, proof.point | {by: base}):
        return continue_lemma(proof, _lemma(proof, term, proof.point | {by: base}))
    image, pieces = localised(proof, term, by, base)
    point = proof.point | {by: ZERO}
    if not all(_is_analytic(proof, piece.analytic, point) for piece in pieces):
        raise GiveUp("a special function is singular at the point where the others are known")
    instances = [substitute(piece.analytic, {by: image}) for piece in pieces]
    if any(is_nonzero(proof.sample()(instance)) for instance in instances):
        raise GiveUp("the coefficients of its singular factors do not vanish one by one")
    using = [
        {
            "fact": continue_lemma(proof, _lemma(proof, piece.analytic, point), {by: image}),
            "cofactor": piece.factor,
        }
        for piece in pieces
    ]
    rest = term - add(*(piece.factor * instance for piece, instance in zip(pieces, instances, strict=True)))
    proof.memo["adding pieces"] = True
    try:
        using += [{"fact": prove_zero(proof, rest)}] if reduced(proof, rest) else []
    finally:
        del proof.memo["adding pieces"]
    return proof.add("ritt", zero=term, using=using)


def _lemma(proof: Proof, claim: Term, point: dict[Variable, Term]) -> Proof:
    lemma = proof.lemma(claim, point)
    prove_zero(lemma, lemma.claim)
    return lemma


def _is_analytic(proof: Proof, term: Term, point: dict[Variable, Term]) -> bool:
    boxes = {name: proof.enclose_constant(value, proof.precision) for name, value in point.items()}
    region = Region(
        {name: box.surroundings(real=box.is_real) for name, box in boxes.items()}, proof.precision
    )
    try:
        region.require_meromorphic(term)
    except Rejected:
        return False
    return True
