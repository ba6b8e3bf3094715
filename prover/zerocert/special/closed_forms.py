"""Statements of closed forms of hypergeometric functions, in the variables of lemmas.

They are used at numbers only. At a variable the linear method needs no hint.
"""

from fractions import Fraction
from functools import cache
from math import gcd
from typing import NamedTuple

from zerocert_check.table.elementary import PI, I, asin, cos, cosh, exp, general_power, log, sinh, sqrt
from zerocert_check.table.estimates import HALF
from zerocert_check.table.hypergeometric import hyper
from zerocert_check.terms import ONE, Application, Term, add

from .lemmas import A, T

LARGEST_DENOMINATOR = 6
gauss = hyper(2, 1)


class ClosedForm(NamedTuple):
    """The function, whose argument is t**degree, equals the value."""

    function: Application
    degree: int
    value: Term


def _logarithms(p: int, q: int) -> ClosedForm:
    """The series of log(1 − t) with every q-th term kept."""
    roots = [exp(2 * PI * I * Fraction(k, q)) if k else ONE for k in range(q)]
    total = add(*(log(1 - root * T) / root**p for root in roots))
    b = Fraction(p, q)
    return ClosedForm(gauss(1, b, b + 1, T**q), q, -b * total / T**p)


@cache
def closed_forms() -> list[ClosedForm]:
    binomials = (general_power(1 + T, -2 * A) + general_power(1 - T, -2 * A)) / 2
    return [
        *(
            _logarithms(p, q)
            for q in range(1, LARGEST_DENOMINATOR + 1)
            for p in range(1, q + 1)
            if gcd(p, q) == 1
        ),
        ClosedForm(gauss(HALF, HALF, 3 * HALF, T**2), 2, asin(T) / T),
        ClosedForm(gauss(1, 1, 3 * HALF, T**2), 2, asin(T) / T / sqrt(1 - T**2)),
        ClosedForm(gauss(A, A + HALF, HALF, T**2), 2, binomials),
        ClosedForm(gauss(A, -A, HALF, T**2), 2, cos(2 * A * asin(T))),
        ClosedForm(gauss(A, A + HALF, 2 * A + 1, T), 1, general_power((1 + sqrt(1 - T)) / 2, -2 * A)),
        ClosedForm(hyper(1, 1)(1, 2, T), 1, (exp(T) - 1) / T),
        ClosedForm(hyper(0, 1)(HALF, T**2), 2, cosh(2 * T)),
        ClosedForm(hyper(0, 1)(3 * HALF, T**2), 2, sinh(2 * T) / (2 * T)),
    ]
