"""Sparse polynomials agree with FLINT's, and no exponent spills into its neighbour."""

import random

import flint
import pytest

from zerocert_check import Limits, OverLimit, polynomial
from zerocert_check.limits import metered
from zerocert_check.polynomial import MASK, monomial

PLACES = [0, 1, 2, 70]  # the numbers of our variables
RING = flint.fmpz_mpoly_ctx.get(("t", len(PLACES)), "lex")


def random_polynomial(draw):
    top = draw.choice([1, 3, 6000])
    powers = [tuple(draw.choice([0, draw.randint(0, top)]) for _ in PLACES) for _ in range(draw.randrange(9))]
    return RING.from_dict({key: draw.choice([-1, 1, draw.getrandbits(90) - 2**89]) for key in powers})


def packed(theirs):
    return {sum(map(monomial, PLACES, map(int, key))): int(c) for key, c in theirs.to_dict().items()}


@pytest.mark.parametrize("seed", range(4))
def test_sums_and_products(seed):
    draw = random.Random(seed)
    for _ in range(100):
        p, q, a, b = (
            random_polynomial(draw),
            random_polynomial(draw),
            draw.randint(-2, 2),
            draw.getrandbits(70),
        )
        assert polynomial.multiply(packed(p), packed(q)) == packed(p * q)
        assert polynomial.multiply(packed(p + q), packed(p - q)) == packed(p * p - q * q)
        assert polynomial.combine((a, packed(p)), (b, packed(q)), (1, packed(p))) == packed(a * p + b * q + p)


def test_degrees_variables_and_coefficients():
    draw = random.Random(0)
    for _ in range(200):
        p, index, step = random_polynomial(draw), draw.randrange(len(PLACES)), draw.randint(1, 3)
        ours, place = packed(p), PLACES[index]
        assert polynomial.total_degree(ours) == max(p.total_degree(), 0)
        assert polynomial.variables(ours)[::-1] == [
            v for v, n in zip(PLACES, p.degrees(), strict=True) if n > 0
        ]
        assert polynomial.degrees(ours, place) == [key[index] for key in p.to_dict()]
        parts = polynomial.collect(ours, place, step) if step > 1 else polynomial.collect(ours, place)
        assert all(max(polynomial.degrees(part, place)) < step for part in parts.values())
        shifted = [polynomial.multiply(part, {monomial(place, step * k): 1}) for k, part in parts.items()]
        assert polynomial.combine(*((1, part) for part in shifted)) == ours


def test_exponents_come_back_out_of_a_monomial():
    with metered(Limits(degree=MASK)):
        key = monomial(0) + monomial(1, MASK - 1) + monomial(5, 2**23)
    assert list(polynomial.exponents(key)) == [(5, 2**23), (1, MASK - 1), (0, 1)]


def test_a_raised_limit_cannot_make_exponents_overflow():
    with metered(Limits(degree=10**12)):
        half = {monomial(0, 2**23 - 1): 1}
        assert polynomial.multiply(half, half) == {MASK - 1: 1}
        for spill in (lambda: polynomial.multiply(half, {monomial(1, 2**23): 1}), lambda: monomial(0, -1)):
            with pytest.raises(OverLimit, match="cannot be represented"):
                spill()


@pytest.mark.parametrize(
    ("name", "needed", "left", "right"),
    [
        ("degree", 7, {3: 1}, {4: 1}),
        ("bits", 30, {0: -(2**9), 1: 1}, {0: 2**19}),
        ("product", 6, {0: 1, 1: 1}, {0: 1, 1: 1, 2: 1}),
        ("product", 10, {0: 2**1499}, {0: 2**1499}),
        ("terms", 4, {0: 1, 1: 1}, {0: 1, 1: 1, 2: 1}),
        ("terms", 2, {0: 2**997}, {1: 1}),
        ("terms", 4, {0: 1}, {0: 1, monomial(42): 1}),
        ("terms", 12, {0: 1, monomial(42): 1}, {0: 1, 1: 1, 2: 1}),
    ],
)
def test_a_product_is_measured_as_the_limits_say(name, needed, left, right):
    with metered(Limits(**{name: needed})):
        polynomial.multiply(left, right)
    with pytest.raises(OverLimit, match=name), metered(Limits(**{name: needed - 1})):
        polynomial.multiply(left, right)
