"""Intervals hold every exact result, and little more. Short ends make each rounding show."""

import operator
import random
from fractions import Fraction

import flint
import pytest

from checker.arithmetic.balls import bits, ends, holds, is_within, members, random_interval, real, width
from zerocert_check.errors import Imprecise, OverLimit
from zerocert_check.intervals import Interval, _power_series, pi

PRECISIONS = [4, 9, 64]


def sample(seed, precision, count=120):
    draw = random.Random(seed)
    special = [(0, 0, 0), (0, 0, 50), (0, 0, -50), (0, 1, 0), (-1, 0, -3), (-1, 1, 1), (1, 1, 0), (-1, -1, 0)]
    found = [Interval(*parts, precision) for parts in special]
    found += [random_interval(draw, precision, 20) for _ in range(count)]
    draw.shuffle(found)
    return found


def assert_encloses(result, values, precision, size=None):
    """The result holds the values, and passes them by a few units in the last place at most."""
    low, high = ends(result)
    assert low <= min(values) and max(values) <= high
    size = max(map(abs, values)) if size is None else size
    assert width(result) <= max(values) - min(values) + size * Fraction(8, 2**precision)
    assert result.precision == precision


@pytest.mark.parametrize("precision", PRECISIONS)
def test_rounding_is_outward_and_keeps_what_fits(precision):
    draw = random.Random(precision)
    for _ in range(200):
        low, high = sorted(draw.randint(-(2 ** (precision + 2)), 2 ** (precision + 2)) for _ in range(2))
        low >>= draw.randrange(4) if low < 0 <= high else 0
        x = Interval(low, high, 0, precision)
        assert_encloses(x, [low, high], precision)
        assert max(-x.low, x.high) <= 2**precision
    for n in (2**precision - 1, 1 - 2**precision):
        assert ends(Interval(n, n, 0, precision)) == (n, n)


@pytest.mark.parametrize("precision", PRECISIONS)
def test_rational_numbers(precision):
    draw = random.Random(precision)
    for _ in range(200):
        value = Fraction(draw.randint(-300, 300), draw.choice([1, 2, 3, draw.getrandbits(80) + 1]))
        assert_encloses(Interval.of(value, precision), [value], precision)
    for value in (0, 7, Fraction(-1, 2), Fraction(5, 1024)):
        assert ends(Interval.of(value, precision)) == (value, value)


@pytest.mark.parametrize("precision", PRECISIONS)
def test_what_an_interval_says_of_its_members(precision):
    for x in sample(1, precision):
        low, high = ends(x)
        assert x.is_zero == (low == high == 0)
        assert x.sign == (1 if low > 0 else -1 if high < 0 else 0)
        assert x.is_zero or Fraction(2) ** (x.scale - 1) <= max(-low, high) < Fraction(2) ** x.scale
        for exponent in (x.exponent - 1, x.exponent, x.exponent + 1, 0):
            unit = Fraction(2) ** exponent
            assert x.ends(exponent) == (low // unit, -(-high // unit))


@pytest.mark.parametrize("precision", PRECISIONS)
@pytest.mark.parametrize("operation", [operator.add, operator.sub, operator.mul, operator.truediv])
def test_field_operations(operation, precision):
    for x, y in zip(sample(2, precision), sample(3, precision), strict=True):
        if operation is operator.truediv and not y.sign:
            with pytest.raises(Imprecise):
                x / y
            continue
        values = [operation(a, b) for a in ends(x) for b in ends(y)]
        size = 2 * max(map(abs, values + ([*ends(x), *ends(y)] if operation(1, 1) != 1 else [])))
        assert_encloses(operation(x, y), values, precision, size)


@pytest.mark.parametrize("precision", PRECISIONS)
def test_other_operations(precision):
    for x, y in zip(sample(4, precision), sample(5, precision), strict=True):
        reach = max(map(abs, ends(y)))
        assert_encloses(-x, [-a for a in ends(x)], precision)
        assert_encloses(abs(x), [abs(a) for a in members(x)], precision)
        assert_encloses(x.square(), [a * a for a in members(x)], precision)
        assert_encloses(x.middle, [sum(ends(x)) / 2], precision)
        assert_encloses(x.shifted(-3), [a / 8 for a in ends(x)], precision)
        assert_encloses(x.with_precision(3), ends(x), 3)
        assert_encloses(x.hull(y), [*ends(x), *ends(y)], precision)
        assert_encloses(x.widened(y), [ends(x)[0] - reach, ends(x)[1] + reach], precision)
        assert_encloses(x - 3, [a - 3 for a in ends(x)], precision, 3 + max(map(abs, ends(x))))
        if x.sign:
            assert_encloses(x.inverse(), [1 / a for a in ends(x)], precision)


def test_zero_stays_exact_and_costs_no_digits():
    x, zero = Interval(5, 7, -900, 8), Interval(0, 0, 10**5, 8)
    assert ends(x + zero) == ends(zero + x) == ends(x)
    assert (x * zero).is_zero and zero.sqrt().is_zero and zero.atan().is_zero
    assert [ends(value) for value in (zero.exp(), *zero.cos_sin())] == [(1, 1), (1, 1), (0, 0)]


def test_sizes_far_apart_are_added_without_long_numbers():
    huge, one = Interval(1, 1, 10**12, 64), Interval.of(1, 64)
    low, high = (huge + one).shifted(-(10**12)).ends(-60)
    assert (low, high) == (2**60, 2**60 + 1)
    for too_long in (lambda: huge.ends(0), huge.exp, huge.cos_sin):
        with pytest.raises(OverLimit):
            too_long()


@pytest.mark.parametrize("precision", PRECISIONS)
def test_square_roots(precision):
    for x in sample(6, precision) + [Interval(n, n, 0, precision) for n in range(16)]:
        (low, high), (least, most) = ends(x), ends(x.sqrt())
        slack = 1 + Fraction(16, 2**precision)
        assert least >= 0 and least**2 <= max(low, 0) <= least**2 * slack + most**2 * (slack - 1)
        assert max(high, 0) <= most**2 <= max(high, 0) * slack
    assert ends(Interval(4, 9, 0, precision).sqrt()) == (2, 3)


FUNCTIONS = {
    "exp": Interval.exp,
    "log": Interval.log,
    "atan": Interval.atan,
    "cos": lambda x: x.cos_sin()[0],
    "sin": lambda x: x.cos_sin()[1],
}


@pytest.mark.parametrize("precision", [16, 64, 300])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_at_a_point_is_right_to_the_last_bits(name, precision):
    draw = random.Random(name)
    points = [random_interval(draw, precision, 10, narrow=True) for _ in range(40)]
    points += [Interval(sign, sign, exponent, precision) for sign in (1, -1) for exponent in (-400, 0, 40)]
    with bits(precision):
        for x in map(abs, points) if name == "log" else points:
            result, value = FUNCTIONS[name](x), getattr(real(ends(x)[0]), name)()
            size = abs(value) + (name in ("log", "cos", "sin"))
            assert holds(result, value) and is_within(result, size * 8 / 2**precision), ends(x)
            assert result.precision == precision


@pytest.mark.parametrize("precision", [16, 64])
@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_on_an_interval_holds_all_its_values(name, precision):
    draw, enclosed = random.Random(name), 0
    with bits(precision):
        for _ in range(100):
            x = random_interval(draw, precision)
            try:
                result = FUNCTIONS[name](x := abs(x) if name == "log" else x)
            except Imprecise:
                assert width(x) > min(map(abs, members(x))) / 4
                continue
            enclosed += 1
            assert all(holds(result, getattr(real(a), name)()) for a in members(x)), ends(x)
    assert enclosed > 80


@pytest.mark.parametrize(("name", "slope"), [("cos", 1), ("sin", 1), ("exp", 6), ("log", 5), ("atan", 4)])
def test_widths_grow_by_a_small_factor(name, slope):
    x = Interval(1000, 1048, -10, 64)
    assert width(FUNCTIONS[name](x)) < slope * width(x) * Fraction(101, 100)


@pytest.mark.parametrize("parts", [(0, 0), (0, 1), (-1, 1), (-2, -1)])
def test_log_needs_positive_numbers(parts):
    with pytest.raises(Imprecise, match="log"):
        Interval(*parts, 0, 64).log()


@pytest.mark.parametrize("precision", [16, 17, 64, 1000])
def test_pi(precision):
    with bits(precision):
        assert holds(pi(precision), flint.arb.pi()) and is_within(pi(precision), real(8) / 2**precision)


@pytest.mark.parametrize("sign", [1, -1])
def test_the_error_bound_of_a_power_series_in_its_worst_case(sign):
    """The geometric series at the edge of the domain has the largest terms, tail and derivative."""
    for low, high in [(255, 255), (-255, -255), (250, 255), (-255, 255), (-255, -254), (0, 1), (0, 0)]:
        x = Interval(low, high, -10, 30)
        least, most = ends(_power_series(x, lambda k: (sign, 1)))
        assert all(least <= 1 / (1 - sign * a) <= most for a in ends(x))
    with pytest.raises(Imprecise):
        _power_series(Interval(0, 1, -2, 30), lambda k: (sign, 1))


def test_log_of_an_interval_of_many_magnitudes():
    for x in (Interval(1, 2**30, -30, 64), Interval(1, 2**30, 0, 64)):
        assert all(holds(x.log(), real(a).log()) for a in ends(x))


def test_an_inverse_loses_one_rounding_only():
    for n in range(256, 512):
        assert width(Interval(n, n, 0, 9).inverse()) <= Fraction(1, 2**16 if n == 256 else 2**17)
