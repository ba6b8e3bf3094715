"""Proving that a term is not identically zero: by a value, or by a coefficient of its series."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING, NamedTuple

from flint import acb

from zerocert_check.errors import Imprecise, OverLimit, Rejected, Unsupported
from zerocert_check.limits import Limits, metered
from zerocert_check.terms import Term, Variable, derivative

from . import zeros
from .atoms import atoms_of, has_defined, is_defined, is_elementary, is_symbolic
from .balls import Evaluation, is_nonzero
from .outcomes import GiveUp

if TYPE_CHECKING:
    from .proof import Proof

MOST_BITS = 16_384
CANCELLING_WORK = 3_000_000  # spent on seeing whether special functions cancel, before a refutation
STEPS = (10, 1000, 10**6, 10**15, 10**60)  # a witness is sought at the point, then 1/step away from it


class Coefficient(NamedTuple):
    """The coefficient of Π (variable − base value)**order. It has no defined function."""

    orders: tuple[tuple[Variable, int], ...]
    term: Term


class Witness(NamedTuple):
    """Why a term is nonzero: its coefficient of these orders is not 0 at this point."""

    step: str
    coefficient: Coefficient
    point: dict[Variable, Term]
    bits: int


def first_coefficient(proof: "Proof", term: Term, depth: int) -> Coefficient | None:
    """A coefficient that looks nonzero, among the first `depth` in each variable of the defined functions."""
    inside = [atom.children[: atom.function.family.arity] for atom in atoms_of(term) if is_defined(atom)]  # type: ignore[attr-defined]
    if not inside:
        return None if zeros.looks_zero(proof, term) else Coefficient((), term)
    first = {name for arguments in inside for name in arguments[0].variables}
    names = first or {name for arguments in inside for argument in arguments for name in argument.variables}
    if not names:
        return None
    by = min(names, key=lambda name: (name.name != "x", name.name))
    series = proof.expansion(by).of(term)
    for order in range(series.start, min(series.start + depth, series.end + 1)):
        if series.at(order):
            coefficient = series.at(order).term
            # With the variable back in the coefficient, by a rewrite, the search would not end.
            if by not in coefficient.variables and (found := first_coefficient(proof, coefficient, depth)):
                return Coefficient(((by, order), *found.orders), found.term)
    return None


def prove_nonzero(proof: "Proof", term: Term, *, depth: int = 64, bits: int = MOST_BITS) -> Witness:
    """Raises `GiveUp` if the term vanishes to this depth and precision."""
    proof.require_meromorphic(term)
    if has_defined(term):
        found = first_coefficient(proof, term, depth)
        if found is None:
            raise GiveUp(f"its first {depth} coefficients are 0")
        return _by_value(proof, term, found, False, bits)
    quick = min(bits, 4 * proof.effort.bits)
    if costly := _costly_atoms(term):
        with suppress(GiveUp, Rejected, OverLimit):
            with metered(Limits(work=CANCELLING_WORK)):
                plainer = zeros.reduced(proof, term).term
            if _costly_atoms(plainer) < costly:
                return _by_value(proof, term, Coefficient((), plainer), True, quick)
    try:
        return _by_value(proof, term, Coefficient((), term), False, quick)
    except GiveUp:
        if bits == quick and not is_nonzero(proof.sample(quick)(term)):
            raise
    # Cancellation, or a function with no enclosure, may be gone from the normal form.
    reduced = zeros.simplified(proof, term).term
    try:
        return _by_value(proof, term, Coefficient((), reduced), True, bits)
    except GiveUp:
        if not is_nonzero(proof.sample(quick)(reduced)):
            raise
        return _by_derivative(proof, term, reduced, bits)


def _costly_atoms(term: Term) -> int:
    """The checker can take seconds to enclose one of these, so it pays to see first whether they cancel."""
    return sum(not is_elementary(atom) for atom in atoms_of(term))


def _by_value(proof: "Proof", term: Term, found: Coefficient, reduced: bool, most: int) -> Witness:
    if any(map(is_symbolic, atoms_of(found.term))):
        raise GiveUp("the values of an arbitrary function are not known")
    orders = [{"variable": name.name, "order": order} for name, order in found.orders] or None
    reason = f"its value is 0 to {most} bits"
    for point, bits in _witnesses(proof, found.term, most):
        moved = {name: value for name, value in point.items() if value is not proof.point[name]} or None
        for precision in (bits, 3 * bits):
            try:
                step = proof.add(
                    "nonzero",
                    nonzero=term,
                    reduced=reduced or None,
                    coefficient=orders,
                    at=moved and {name.name: value for name, value in moved.items()},
                    precision=min(precision, MOST_BITS + 2048),
                )
                return Witness(step, found, point, bits)
            except Unsupported as problem:
                reason = problem.reason
                break
            except Rejected as problem:
                reason = problem.reason
                if moved and isinstance(problem, Imprecise):
                    break
    raise GiveUp(reason)


def _witnesses(proof: "Proof", term: Term, most: int) -> Iterator[tuple[dict[Variable, Term], int]]:
    """Points at which the term is seen to be nonzero, with the precision that shows it. Cheap ones first."""
    names = sorted(term.variables, key=lambda name: (name.name != "x", name.name))
    points = [dict(proof.point)]
    for step in STEPS if names else ():
        moved = {
            name: proof.point[name] + Fraction(1, step + 3 * k * (step // 10)) for k, name in enumerate(names)
        }
        points += [proof.point | {names[0]: moved[names[0]]}] * (len(names) > 1) + [proof.point | moved]
    bits = 64
    while bits <= most:
        for point in list(points):
            if is_nonzero(value_at(point, term, bits)):
                points.remove(point)
                yield point, bits
            elif point is points[-1] or (
                len(points) > 3 and point is points[2] and not _far(proof, term, bits)
            ):
                break
        bits *= 2 if bits < 1024 else 4


def _far(proof: "Proof", term: Term, bits: int) -> bool:
    """Whether it is worth looking closer to the point than the first witnesses."""
    return is_nonzero(proof.sample(max(bits, proof.effort.bits))(term))


def value_at(point: dict[Variable, Term], term: Term, bits: int) -> acb:
    constants = Evaluation({}, bits)
    return Evaluation({name: constants(value) for name, value in point.items()}, bits)(term)


def _by_derivative(proof: "Proof", term: Term, reduced: Term, bits: int) -> Witness:
    """A term whose derivative is nonzero is nonzero, and derivatives of integrals need no enclosure of them."""
    for by in sorted(reduced.variables, key=lambda name: (name.name != "x", name.name)):
        try:
            slope = zeros.simplified(proof, derivative(reduced, by)).term
            witness = _by_value(proof, slope, Coefficient((), slope), False, bits)
            step = proof.add("gcd", nonzero=term, variable=by.name, operator=["0", "1"], remainder=slope)
        except (GiveUp, Rejected):
            continue
        return Witness(step, Coefficient((), reduced), witness.point, witness.bits)
    raise GiveUp("the sides appear to differ, but the checker has no enclosure that shows it")
