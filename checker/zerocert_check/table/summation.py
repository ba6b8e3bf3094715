"""Enclosures of hypergeometric functions: the series, and its continuation by the differential equation."""

from collections.abc import Sequence
from fractions import Fraction
from functools import reduce
from itertools import zip_longest
from math import prod

from ..boxes import Box
from ..errors import Imprecise
from ..limits import within
from .estimates import HALF, below, floor, midpoint, size


def hypergeometric(upper: Sequence[Box], lower: Sequence[Box], z: Box) -> Box:
    """The principal value of pFq, for p ≤ q + 1. On the cut z > 1 it is the limit from below."""
    if len(upper) <= len(lower) or below(size(z), Fraction(2, 3)):
        return _series(upper, lower, z)
    (1 - z).require_one_branch()
    value = _continued(upper, lower, z)
    return Box(value.real) if below(z, 1) and all(box.is_real for box in (*upper, *lower, z)) else value


def _series(upper: Sequence[Box], lower: Sequence[Box], z: Box) -> Box:
    """Once no later ratio of terms can reach 7/8, the tail is at most 7 times the last term."""
    total = term = one = Box.of(1, z.precision)
    lower, k, largest = [*lower, one], 0, 0
    while True:
        last = abs(term)
        largest = max(largest, last.scale)
        if (last.is_zero or last.scale < largest - z.precision) and all(below(-b, k) for b in lower):
            ratio = size(z)
            for a, b in zip_longest(upper, lower):
                inverse = Box((b + k).real).inverse()
                ratio *= inverse if a is None else size(a - b) * inverse + 1
            if below(ratio, Fraction(7, 8)):
                return total.widened(abs(term * 7), real=all(box.is_real for box in (*upper, *lower, z)))
        term *= prod((a + k for a in upper), start=z) / prod((b + k for b in lower), start=one)
        total, k = total + term, within("degree", k + 1)


def _continued(upper: Sequence[Box], lower: Sequence[Box], z: Box) -> Box:
    """Follow Y_j = θ**j (z·F), where θ = z·d/dz, from ±i/2 to z without leaving that half plane.

    z·F is killed by P(θ) − z·Q(θ), with P = (θ − 1)·Π(θ + b − 2) and Q = Π(θ + a − 1).
    """
    one, side = Box.of(1, z.precision), z.imag.sign or -1
    at_zero = [-c for c in _monic([-one, *(b - 2 for b in lower)])]
    at_one = [q + c for q, c in zip(_monic([a - 1 for a in upper]), at_zero, strict=True)]
    centre = one.times_i() * Fraction(side, 2)
    values = [
        centre * _series([*upper, *[one + 1] * j], [*lower, *[one] * j], centre) for j in range(len(upper))
    ]
    for _ in range(z.precision + 40):
        reach, step = (
            min(size(centre), size(1 - centre), key=lambda r: floor(r * 2**z.precision)) / 3,
            z - centre,
        )
        if below(size(step), reach):
            return _taylor_step(at_zero, at_one, values, centre, step)[0] / z
        step = midpoint(step) / 2
        while not below(size(step), reach) and reach.excludes_zero:
            step /= 2
        if (centre + step).imag.sign != side or below(size(step), reach / 4):
            break
        values, centre = _taylor_step(at_zero, at_one, values, centre, step), centre + step
    raise Imprecise("the argument of hyper is too wide, too large or too near 1")


def _monic(shifts: Sequence[Box]) -> list[Box]:
    """The coefficients of Π(θ + shift), from the constant one up, without the leading 1."""
    zero = shifts[0] * 0
    found = [zero + 1]
    for shift in shifts:
        found = [low + high * shift for low, high in zip([zero, *found], [*found, zero], strict=True)]
    return found[:-1]


def _taylor_step(
    at_zero: list[Box], at_one: list[Box], values: list[Box], centre: Box, step: Box
) -> list[Box]:
    """Sum the Taylor series of Y' = (A/z + B/(1 − z))·Y. A is a companion matrix, B has one row.

    With N ≥ ‖A‖ + ‖B‖ and r ≥ |step/centre|, |step/(1 − centre)|, the terms are at most ‖Y‖ times those
    of (1 − r)**(−N). Once the ratio of these is below 1/2, the tail is at most the last of them.
    """
    zero, left, right = centre * 0, step / centre, step / (1 - centre)
    norm, radius = sum(map(size, [*at_zero, *at_one]), zero + 1), size(left).hull(size(right))
    if not below(radius, Fraction(9, 20)):
        raise Imprecise("the argument of hyper is too near 1 for this precision")
    terms, over_z, over_rest = values, [zero] * len(values), [zero] * len(values)
    scale, majorant, ratio, k = reduce(Box.hull, map(size, values)), zero + 1, zero + 1, 0
    while not (below(ratio, HALF) and below(majorant, HALF**centre.precision)):
        over_z = [(y - u) * left for y, u in zip(terms, over_z, strict=True)]
        over_rest = [(y + v) * right for y, v in zip(terms, over_rest, strict=True)]
        last = sum(map(Box.__mul__, [*at_zero, *at_one], [*over_z, *over_rest]), zero)
        terms = [y / (k + 1) for y in (*over_z[1:], last)]
        values = list(map(Box.__add__, values, terms))
        ratio = radius * (norm + k) / (k + 1)
        majorant, k = majorant * ratio, within("degree", k + 1)
    return [y.widened(abs(scale * majorant)) for y in values]
