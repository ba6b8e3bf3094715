"""Indicial polynomials: their determinants, and the absence of integer roots."""

from collections.abc import Sequence
from functools import cache

from .algebra import ONE, Algebra, Form
from .boxes import Box
from .errors import require
from .limits import spend, within
from .region import Region
from .terms import Term, multiply, variable

INDEX = variable("#N")  # no text can name it


def falling(top: Term, count: int) -> Term:
    """top·(top − 1)·…, with `count` factors."""
    return multiply(*(top - k for k in range(count)))


def determinant(algebra: Algebra, matrix: Sequence[Sequence[Form]]) -> list[Term]:
    """The coefficients in INDEX of the determinant, from the constant one up, by Laplace's expansion."""

    @cache
    def minor(columns: tuple[int, ...]) -> Form:
        spend(50 * len(columns))
        if not columns:
            return ONE
        row = matrix[len(matrix) - len(columns)]
        return algebra.sum(
            algebra.product(row[column], minor(columns[:k] + columns[k + 1 :])).scaled((-1) ** k)
            for k, column in enumerate(columns)
            if row[column]
        )

    found = algebra.coefficients(minor(tuple(range(len(matrix)))), INDEX)
    require(found, "the indicial polynomial is zero")
    return [coefficient.term for coefficient in found]


def possible_roots(region: Region, coefficients: Sequence[Term], least: int) -> list[int]:
    """The integers from `least` up, with least ≥ 0, that may be roots at some point of the region.

    Where the leading term outweighs the others it does so for every larger N, and no root is left.
    """
    *lower, leading = boxes = [region.enclose(coefficient) for coefficient in coefficients]
    require(leading.excludes_zero, "the indicial polynomial may lose its degree at the point")
    dominance = [*(-Box(abs(box)) for box in lower), Box(abs(leading))]
    limit = 1
    while _value(dominance, limit).real.sign <= 0:
        limit = within("degree", 2 * limit)
    return [n for n in range(least, limit) if not _value(boxes, n).excludes_zero]


def _value(coefficients: Sequence[Box], n: int) -> Box:
    value = coefficients[-1]
    for coefficient in reversed(coefficients[:-1]):
        value = value * n + coefficient
    return value
