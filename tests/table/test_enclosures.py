"""On random boxes of arguments, the enclosure of each basic function holds FLINT's value at a random corner."""

import os
import random
from contextlib import suppress
from fractions import Fraction

import pytest
from flint import acb

from checker.arithmetic.balls import bits, box_holds, corners
from table.oracle import term
from zerocert_check.boxes import Box
from zerocert_check.errors import Imprecise, Unsupported
from zerocert_check.intervals import Interval
from zerocert_check.region import Region
from zerocert_check.terms import variable

ROUNDS = int(os.environ.get("ZEROCERT_ROUNDS", "5"))
FUNCTIONS = {
    "reciprocal_gamma(z)": lambda a, b, z: z.rgamma(),
    "polygamma(0, z)": lambda a, b, z: z.digamma(),
    "polygamma(3, z)": lambda a, b, z: z.polygamma(3),
    "erf(z)": lambda a, b, z: z.erf(),
    "E1(z)": lambda a, b, z: z.expint(1),
    "regularized_0F1(a, z)": lambda a, b, z: z.hypgeom_0f1(a, regularized=True),
    "hyper([a], [b], z)": lambda a, b, z: z.hypgeom_1f1(a, b),
    "hyper([a, 1/2], [b], z)": lambda a, b, z: z.hypgeom_2f1(a, 0.5, b),
    "bessely(a, z)": lambda a, b, z: z.bessel_y(a),
    "besselk(a, z)": lambda a, b, z: z.bessel_k(a),
    "uppergamma(a, z)": lambda a, b, z: z.gamma_upper(a),
    "polylog(2, z)": lambda a, b, z: z.polylog(2),
    "polylog(a, z/8)": lambda a, b, z: (z / 8).polylog(a),
    "LambertW(z)": lambda a, b, z: z.lambertw(),
    "elliptic_f(z, a)": lambda a, b, z: acb.elliptic_f(z, a),
    "elliptic_e(z, a)": lambda a, b, z: acb.elliptic_e_inc(z, a),
    "elliptic_pi(b/4, z/4, a/4)": lambda a, b, z: acb.elliptic_pi_inc(b / 4, z / 4, a / 4),
}


def random_argument(draw, precision, radius):
    """Real, imaginary or complex; often at or just beside an integer or a half."""

    def part():
        near = Fraction(draw.randint(-8, 8), 2) + draw.choice([0, 1, -1]) * Fraction(
            1, 2 ** draw.randint(3, 24)
        )
        return Interval.of(draw.choice([near, Fraction(draw.randint(-4000, 4000), 1024)]), precision)

    box = draw.choice(
        [Box(part()), Box(part()), Box(part()).times_i(), Box(part(), part()), Box(part(), part())]
    )
    return box.widened(Interval.of(draw.choice([0, radius]), precision), real=box.is_real)


@pytest.mark.parametrize("text", FUNCTIONS)
def test_an_enclosure_holds_the_values_on_its_box(text):
    draw, formula, compared = random.Random(text), term(text, "abz"), 0
    for _ in range(10 * ROUNDS):
        precision, radius = draw.choice([24, 40]), Fraction(1, 2 ** draw.choice([5, 12, 20]))
        boxes = {variable(name): random_argument(draw, precision, radius) for name in "abz"}
        with suppress(Imprecise, Unsupported), bits(0):
            region = Region(boxes, precision)
            region.require_meromorphic(formula)
            box, point = region.enclose(formula), [draw.choice(corners(box)) for box in boxes.values()]
            if (value := FUNCTIONS[text](*point)).is_finite():
                assert box_holds(box, value), point
                if (compared := compared + 1) == ROUNDS:
                    break
    assert compared == ROUNDS
