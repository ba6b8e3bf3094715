"""Power series solutions, over Q or any ring into which Q's polynomials can be mapped."""

from collections.abc import Callable, Sequence
from itertools import count
from math import factorial, prod
from typing import Any

from flint import fmpq, fmpq_poly

from .rational import RationalFunction, X

Series = Any
"""A FLINT polynomial in the local variable, read as a truncated series."""
Image = Callable[[fmpq_poly], Series]
"""Maps Q[x] to the ring of the calculation."""


def exact(polynomial: fmpq_poly) -> fmpq_poly:
    return polynomial


def ordinary_point(*functions: Callable[[int], object]) -> int:
    """The smallest integer at which none of these vanishes."""
    return next(p for size in count() for p in (size, -size) if all(f(p) for f in functions))


def recurrence(coefficients: Sequence[Series], variable: Series) -> dict[int, Series]:
    """The polynomials Q with L(x**k) = Σ Q[i](k) * x**(k + i), for the operator L with these coefficients."""
    found: dict[int, Series] = {}
    for j, a in enumerate(coefficients):
        falling = prod((variable - i for i in range(j)), start=variable**0)
        for power, c in enumerate(a.coeffs()):
            if not c == 0:  # noqa: SIM201 (a ball that contains 0 is neither equal nor unequal to it)
                found[power - j] = found.get(power - j, 0) + falling * c
    return found


def solve(rows: dict[int, Series], start: int, length: int) -> list[Any]:
    """The coefficients of a series x**start + … that satisfies a recurrence. Those that are free are 0."""
    lowest = min(rows)
    others = [(shift - lowest, row) for shift, row in rows.items() if shift != lowest]
    terms: list[Any] = [0] * start + [1]
    for k in range(start + 1, length):
        pivot = rows[lowest](k)
        total = sum(row(k - back) * terms[k - back] for back, row in others if back <= k - start)
        terms.append(0 if pivot == 0 else -total / pivot)
    return terms


def frobenius(
    coefficients: Sequence[fmpq_poly], point: fmpq, exponent: fmpq, length: int, image: Image
) -> Series:
    """A series f(t) with f(0) = 1 such that t**exponent * f(t) is a solution, where t = x - point."""
    rows = recurrence([a(X + point) for a in coefficients], X)
    return _series(solve({i: image(q(X + exponent)) for i, q in rows.items()}, 0, length), image)


def fundamental_matrix(
    coefficients: Sequence[fmpq_poly], point: int, length: int, image: Image = exact, rows: int = 0
) -> list[list[Series]]:
    """Row j holds the j-th derivatives of the solutions whose matrix is the identity at an ordinary point."""
    order = len(coefficients) - 1
    rows = rows or order
    relation = {i: image(q) for i, q in recurrence([a(X + point) for a in coefficients], X).items()}
    matrix = [[_series(solve(relation, i, length + rows), image) / factorial(i) for i in range(order)]]
    while len(matrix) < rows:
        matrix.append([series.derivative() for series in matrix[-1]])
    return [[series.truncate(length) for series in row] for row in matrix]


def inverse(matrix: list[list[Series]], length: int) -> list[list[Series]]:
    """The inverse of a matrix of series that is the identity at 0, by Newton's iteration."""
    found, known = [[series.truncate(1) for series in row] for row in matrix], 1
    while known < length:
        known = min(2 * known, length)
        correction = _product(found, _product(matrix, found, known), known)
        found = [
            [2 * a - b for a, b in zip(*rows, strict=True)] for rows in zip(found, correction, strict=True)
        ]
    return found


def exponential(derivative: RationalFunction, point: int, length: int, image: Image = exact) -> Series:
    """The series with this logarithmic derivative and the value 1 at the point."""
    return fundamental_matrix([-derivative.numerator, derivative.denominator], point, length, image)[0][0]


def window(series: Series, start: int, length: int) -> list[Any]:
    """The coefficients from `start` on, with zeros where the polynomial has ended."""
    found: list[Any] = series.right_shift(start).truncate(length).coeffs()
    return found + [0] * (length - len(found))


def _product(left: list[list[Series]], right: list[list[Series]], length: int) -> list[list[Series]]:
    columns = list(zip(*right, strict=True))
    return [[sum(a.mul_low(b, length) for a, b in zip(row, c, strict=True)) for c in columns] for row in left]


def _series(terms: list[Any], image: Image) -> Series:
    sample = image(X)
    return fmpq_poly(terms) if isinstance(sample, fmpq_poly) else type(sample)(terms, sample.modulus())
