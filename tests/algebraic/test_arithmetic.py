"""The arithmetic under the rules for algebraic solutions: discs, Taylor steps and polynomials."""

import random
from contextlib import suppress
from fractions import Fraction

import mpmath as mp
import pytest

from zerocert_check import Rejected
from zerocert_check.algebraic.forms import ONE, ZERO, X, divide, power
from zerocert_check.algebraic.monodromy import Disc, Monodromy

x = power(X)


def rim(disc):
    return [complex(disc.real, disc.imaginary) + disc.radius * 1j ** (k / 2) for k in range(8)]


def holds(disc, value):
    return abs(value - complex(disc.real, disc.imaginary)) <= disc.radius + 1e-9


def test_discs_hold_every_product_quotient_and_modulus():
    draw = random.Random(0)
    for _ in range(200):
        z, w = (Disc(draw.randint(-9, 9), draw.randint(-9, 9), draw.choice([0, 1, 7])) for _ in range(2))
        assert all(holds(z.times(w), a * b) for a in rim(z) for b in rim(w))
        assert all(z.least() - 1e-9 <= abs(a) <= z.most() + 1e-9 for a in rim(z))
        if w.real:
            assert all(holds(z.over(Disc(*w[:2])), a / complex(*w[:2])) for a in rim(z))


@pytest.mark.parametrize(
    ("operator", "solutions"),
    [
        ([-1 * ONE, ONE], [mp.exp]),
        ([-5 * x * x, ONE], [lambda t: mp.exp(5 * t**3 / 3)]),
        ([-3 * ONE, ONE - x], [lambda t: (1 - t) ** -3]),
        ([-4 * ONE, ZERO, ONE], [lambda t: mp.cosh(2 * t), lambda t: mp.sinh(2 * t) / 2]),
        ([ZERO, -2 * ONE, ONE - x], [lambda t: 1, lambda t: t / (1 - t)]),
    ],
)
def test_a_taylor_step_of_few_terms_holds_the_solutions(operator, solutions):
    enclosed = 0
    for terms in (1, 2, 3, 5, 9, 20):
        monodromy = Monodromy(operator, {"terms": terms, "base": ["0", "0"]})
        for end in (Fraction(1, 50), Fraction(1, 9), Fraction(2, 7), Fraction(4, 9), Fraction(7, 9)):
            with suppress(Rejected), mp.workdps(60):
                matrix = monodromy.transition((Fraction(0), Fraction(0)), (end, Fraction(0)))
                enclosed += 1
                for order, row in enumerate(matrix):
                    for disc, solution in zip(row, solutions, strict=True):
                        value = mp.diff(solution, mp.mpf(end.numerator) / end.denominator, order)
                        assert abs(value * monodromy.unit - disc.real) <= disc.radius, (terms, end)
    assert enclosed > 10


def test_values_contents_and_division_of_polynomials():
    p, q = 6 * x * x * x - 4 * x + 10 * ONE, 3 * x - 2 * ONE
    assert p.at(X, Fraction(2, 5)).terms == {0: 6 * 8 - 8 * 25 + 10 * 125}
    assert p.primitive().terms == (3 * x * x * x - 2 * x + 5 * ONE).terms
    quotient, remainder = divide(p, q, X)
    assert not quotient * q + remainder - 27 * p and remainder.degree(X) == 0
