"""Recurrences, Wronskians and connections of Bessel functions."""

from collections.abc import Sequence
from itertools import combinations

from zerocert_check.table.bessel import besseli, besselj, besselk, bessely, limit
from zerocert_check.table.elementary import PI, I, cos, cosh, exp, sin, sinh, sqrt
from zerocert_check.table.estimates import HALF
from zerocert_check.table.gamma import reciprocal_gamma
from zerocert_check.table.hypergeometric import hyper
from zerocert_check.terms import ONE, Application, Function, Term

from ..core.proof import Proof
from .lemmas import A, T, apply_equation, by_definition, cite, gap, ladders, look_equal, of, rational, side

LONGEST_LADDER = 300
RECURRENCES: dict[Function, Term] = {
    bessely: T * (bessely(A + 2, T) + bessely(A, T)) - 2 * (A + 1) * bessely(A + 1, T),
    besselk: T * (besselk(A + 2, T) - besselk(A, T)) - 2 * (A + 1) * besselk(A + 1, T),
}
WRONSKIANS: dict[Function, Term] = {
    bessely: PI * T * (besselj(A + 1, T) * bessely(A, T) - besselj(A, T) * bessely(A + 1, T)) - 2,
    besselk: T * (besseli(A, T) * besselk(A + 1, T) + besseli(A + 1, T) * besselk(A, T)) - 1,
}
JUMPS: dict[Function, Term] = {bessely: 2 * I * cos(PI * A) * besselj(A, T), besselk: -I * PI * besseli(A, T)}


def relate(proof: Proof, atoms: Sequence[Application]) -> None:
    for atom in (*of(bessely, atoms), *of(besselk, atoms)):
        order = rational(proof, atom.children[0])
        if order is None or order.denominator > 1:
            apply_equation(proof, atom, "definition", [atom])
        elif abs(order) <= LONGEST_LADDER:
            _integer_order(proof, atom, order.numerator, atoms)
    first_kind = of(limit, atoms)
    if first_kind and not proof.memo.get("equations only"):
        for atom in of(hyper(0, 1), atoms):
            statement = reciprocal_gamma(A) * hyper(0, 1)(A, T) - limit(A, T)
            cite(proof, statement, {A: atom.children[0], T: atom.children[1]}, [hyper(0, 1)(A, T)])
    found = ladders(proof, first_kind)
    for ladder in found:
        _climb(proof, ladder)
    for ladder, other in combinations(found, 2):
        _cross(proof, ladder, other)


def _cross(proof: Proof, ladder: dict[int, Application], other: dict[int, Application]) -> None:
    """The Wronskian of opposite orders, at a number. At a variable, the linear method finds it."""
    (b, z), (c, w) = ladder[0].children, other[0].children
    if (
        z.variables
        or len(ladder) + len(other) < 4
        or not look_equal(proof, z, w)
        or gap(proof, b, -c) is None
    ):
        return
    statement = limit(A, T) * limit(1 - A, T) - T * limit(A + 1, T) * limit(2 - A, T) - sin(PI * A) / PI
    cite(proof, statement, {A: b, T: z})


def _climb(proof: Proof, ladder: dict[int, Application]) -> None:
    """The differential equation of the regularized 0F1 is a recurrence in b. Two neighbours are kept."""
    b, z = ladder[0].children
    footholds: list[tuple[Term, Term]] = proof.memo.setdefault("0F1 footholds", [])
    gaps = (gap(proof, other, b) for other, at in footholds if look_equal(proof, at, z))
    foot = next((k for k in gaps if k is not None), None)
    if foot is None:
        foot = min(ladder)
        footholds.append((b + foot, z))
    if max(*ladder, foot) - min(*ladder, foot) > LONGEST_LADDER:
        return
    for k in (*range(foot, max(ladder) - 1), *range(foot - 1, min(ladder) - 1, -1)):
        rungs = [limit(b + k + j, z) for j in range(3)]
        apply_equation(proof, rungs[0], "differential", rungs[::-1] if k >= foot else rungs)
    value = rational(proof, b + foot)
    if (
        value is not None
        and value.denominator == 2
        and abs(value) < LONGEST_LADDER
        and not proof.memo.get("equations only")
    ):
        _half_integer(proof, z)


def _half_integer(proof: Proof, z: Term) -> None:
    """At half-integer orders the functions are elementary. The recurrence gives the other orders."""
    value = proof.sample()(z)
    if (not z.variables and value.contains(0)) or value.abs_upper() < 2 ** (4 - proof.effort.offset):
        return
    half = sqrt(z) if value.real > 0 else I * sqrt(-z)
    rungs = [limit(HALF + k, T**2) for k in (0, 1)]
    targets = [limit(b, T**2) for b, at in proof.memo["0F1 footholds"] if look_equal(proof, at, z)]
    targets += [limit(atom.children[0] + 1, T**2) for atom in targets]
    for statement in (sqrt(PI) * rungs[0] - cosh(2 * T), sqrt(PI) * T * rungs[1] - sinh(2 * T)):
        cite(proof, statement, {T: half}, [t for t in targets if not t.children[0].variables])


def _integer_order(proof: Proof, atom: Application, order: int, atoms: Sequence[Application]) -> None:
    """The lemmas are proved for orders near this one, where the definition applies, and continued to it."""
    function, z = atom.function, atom.children[1]
    base = side(proof, z)
    if order not in (0, 1):
        lowest, target = (order - 2, A + 2) if order > 1 else (order, A)
        images = {A: ONE * lowest, T: z}
        cite(proof, RECURRENCES[function], images, [function(target, T)], base=base, strategy=by_definition)
        return
    if _turn_back(proof, atom, of(function, atoms)):
        return
    if function is besselk and _to_bessely(proof, atom, of(bessely, atoms)):
        return
    square = z**2 / 4 if function is besselk else -(z**2) / 4
    if order == 1 and any(look_equal(proof, other.children[1], square) for other in of(limit, atoms)):
        images = {A: ONE * 0, T: z}
        cite(proof, WRONSKIANS[function], images, [function(A + 1, T)], base=base, strategy=by_definition)


def _turn_back(proof: Proof, atom: Application, others: Sequence[Application]) -> bool:
    """The function at z·exp(πi), from those at z."""
    function, (order, w) = atom.function, atom.children
    for z in (other.children[1] for other in others):
        value = proof.sample()(z)
        if look_equal(proof, w, -z) and (value.imag < 0 or (value.imag.contains(0) and value.real > 0)):
            statement = function(A, -T) - exp(-I * PI * A) * function(A, T) - JUMPS[function]
            base = -I if value.imag < 0 else ONE
            return cite(
                proof, statement, {A: order, T: z}, [function(A, -T)], base=base, strategy=by_definition
            )
    return False


def _to_bessely(proof: Proof, atom: Application, others: Sequence[Application]) -> bool:
    """K(±i·z) is a Hankel function of z."""
    order, w = atom.children
    for z in (other.children[1] for other in others):
        for unit in (I, -I):
            if look_equal(proof, w, unit * z):
                hankel = bessely(A, T) + unit * besselj(A, T)
                statement = 2 * besselk(A, unit * T) + PI * exp(-unit * PI * A / 2) * hankel
                return cite(
                    proof,
                    statement,
                    {A: order, T: z},
                    [besselk(A, unit * T)],
                    base=ONE,
                    strategy=by_definition,
                )
    return False
