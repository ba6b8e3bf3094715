"""Algebraic equations for a solution of any order, guessed from its series.

The candidates are the eigenvectors of the local monodromy, which have few conjugates.
"""

from collections.abc import Callable, Iterator
from heapq import merge
from itertools import count, islice
from math import lcm, prod
from typing import NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly

from .linear import PRIME, lift, modulo, relations
from .operators import Operator
from .rational import ONE, OutOfReach, Radical, X, integral, ring
from .series import Image, Series, frobenius, ordinary_point, window

UNKNOWNS = (80, 250, 600)
"""Numbers of coefficients for the polynomial, tried in turn."""
HIGHEST_ROOT = 240
MOST_PRIMES = 40
Expansion = Callable[[int, Image], Series]
"""Gives a series of a length."""


class Riccati(NamedTuple):
    """The roots u of a polynomial in u and x are scale * y'/y."""

    polynomial: fmpq_mpoly
    scale: fmpq_poly = ONE


class Solution(NamedTuple):
    """radical * z**(1/root), for the roots z of a polynomial in z and x."""

    radical: Radical
    root: int
    polynomial: fmpq_mpoly


class Germ(NamedTuple):
    """The solution (x - point)**exponent * (1 + …)."""

    operator: Operator
    point: fmpq
    exponent: fmpq

    def series(self, length: int, image: Image) -> Series:
        return frobenius(self.operator.polynomials, self.point, self.exponent, length, image)


def guess_solution(operator: Operator) -> tuple[Riccati, Solution | None]:
    """The polynomial of y'/y for one solution y, and if possible that of y."""
    branching = [place for place in operator.places[:-1] if not place.is_apparent]
    germs = [
        Germ(operator, p.point, e) for p in branching if p.modulus.degree() == 1 for e in p.rational_exponents
    ]
    point = fmpq(ordinary_point(operator.polynomials[-1]))
    # Where the equation has a rotational symmetry about the point, these are eigenvectors too.
    *symmetric, last = (Germ(operator, point, fmpq(k)) for k in range(operator.order))
    singular = prod((place.modulus for place in branching), start=ONE)
    for unknowns in UNKNOWNS:
        tried = [*germs, last, *(symmetric if unknowns < UNKNOWNS[-1] else [])]
        found = [(found, germ) for germ in tried if (found := _riccati(germ, singular, unknowns))]
        if found:
            riccati, germ = min(found, key=lambda pair: pair[0].polynomial.degrees())
            return riccati, _power(germ, riccati.polynomial.degrees()[0])
    raise OutOfReach(f"the polynomial of y'/y has more than {UNKNOWNS[-1]} coefficients")


def _riccati(germ: Germ, singular: fmpq_poly, unknowns: int) -> Riccati | None:
    scale = singular if singular(germ.point) == 0 else singular * integral(X - germ.point)

    def expansion(length: int, image: Image) -> Series:  # of scale·y'/y
        series, t = germ.series(length + 1, image), image(X)
        derivative = t * series.derivative() + image(ONE * germ.exponent) * series
        quotient = derivative.mul_low(series.inverse_series_trunc(length), length)
        return quotient.mul_low(image(scale(X + germ.point) // X), length)

    found = _guess(expansion, germ.point, fmpq(max(scale.degree() - 1, 1)), unknowns)
    return None if found is None else Riccati(found.compose(*ring("u", "x").gens()), scale)


def _power(germ: Germ, degree: int) -> Solution | None:
    """The power of the solution whose degree is that of y'/y, or else the one with the lowest."""
    *finite, infinity = germ.operator.places
    period = 2 * lcm(*(int(e.q) for place in germ.operator.places for e in place.rational_exponents))
    best: Solution | None = None
    for root in range(int(germ.exponent.q), HIGHEST_ROOT + 1, int(germ.exponent.q)):
        if period % root:
            continue
        # Divided by this rational function, the power has no finite pole.
        divisor = Radical(tuple((p.modulus, fmpq((root * p.rational_exponents[0]).floor())) for p in finite))
        unit = divisor**-1 * Radical(((integral(X - germ.point), root * germ.exponent),))
        slope = max(-root * infinity.rational_exponents[0] - divisor.degree(), fmpq(1, 60))

        def expansion(length: int, image: Image, root: int = root, unit: Radical = unit) -> Series:
            factor = unit.rational()
            top, bottom = (image(part(X + germ.point)) for part in (factor.numerator, factor.denominator))
            power = germ.series(length, image).pow_trunc(root, length)
            return power.mul_low(top, length).mul_low(bottom.inverse_series_trunc(length), length)

        guesses = (_guess(expansion, germ.point, slope, unknowns) for unknowns in UNKNOWNS)
        if (found := next(filter(None, guesses), None)) and (
            not best or found.degrees() < best.polynomial.degrees()
        ):
            best = Solution(divisor ** fmpq(1, root), root, found)
            if found.degrees()[0] <= degree:
                break
    return best


def _guess(expansion: Expansion, point: fmpq, slope: fmpq, unknowns: int) -> fmpq_mpoly | None:
    """The first relation among the monomials z**i * t**k, ordered by i*slope + k, where t = x - point."""
    rows = (_row(i, slope) for i in range(unknowns))
    monomials = [(i, k) for _, i, k in islice(merge(*rows), unknowns)]

    def relation(prime: int) -> list[int]:
        length = len(monomials) + 30
        series = expansion(length, modulo(prime))
        powers = [series**0]
        for _ in range(max(i for i, _ in monomials)):
            powers.append(powers[-1].mul_low(series, length))
        lists = [window(power, 0, length) for power in powers]
        return next(iter(relations([[0] * k + lists[i][: length - k] for i, k in monomials], prime)), [])

    first = relation(PRIME)
    last = max((index for index, c in enumerate(first) if c), default=None)
    if last is None:
        return None
    del monomials[last + 1 :]
    z, x = ring("z", "x").gens()
    return (
        ring("z", "x")
        .from_dict(dict(zip(monomials, lift(relation, MOST_PRIMES), strict=False)))
        .compose(z, x - point)
    )


def _row(power: int, slope: fmpq) -> Iterator[tuple[fmpq, int, int]]:
    return ((power * slope + k, power, k) for k in count())
