"""Complex enclosures agree with FLINT's principal branches, on both sides of the cut and on it."""

import random
from fractions import Fraction

import flint
import pytest

from checker.arithmetic.balls import bits, box_holds, corners, ends, is_within, random_box, real
from zerocert_check.boxes import Box
from zerocert_check.errors import Imprecise
from zerocert_check.intervals import Interval

THIRD = Fraction(1, 3)
OPERATIONS = {
    "sum": (lambda z, w: z + w,) * 2,
    "difference": (lambda z, w: z - w,) * 2,
    "product": (lambda z, w: z * w,) * 2,
    "quotient": (lambda z, w: z / w,) * 2,
    "with integers": (lambda z, w: (3 - z) * 5 + 2,) * 2,
    "with a fraction": (lambda z, w: z / THIRD - THIRD, lambda z, w: 3 * z - real(THIRD)),
    "times i": (lambda z, w: z.times_i(), lambda z, w: z * 1j),
    "modulus": (lambda z, w: Box(abs(z)), lambda z, w: flint.acb(abs(z))),
    "exp": (lambda z, w: z.exp(),) * 2,
    "log": (lambda z, w: z.log(),) * 2,
    **{f"power {n}": (lambda z, w, n=n: z**n,) * 2 for n in (-3, -1, 0, 1, 2, 7)},
    **{f"root {n}": (lambda z, w, n=n: z.root(n),) * 2 for n in (2, 3, 10)},
}


def box(x, y=(0, 0)):
    return Box(Interval(*x, 0, 64), Interval(*y, 0, 64))


@pytest.mark.parametrize("name", OPERATIONS)
def test_at_a_point_the_enclosure_is_narrow(name):
    draw, (ours, theirs) = random.Random(name), OPERATIONS[name]
    with bits(64):
        for _ in range(40):
            z, w = (random_box(draw, 64, narrow=True) for _ in range(2))
            result, value = ours(z, w), theirs(*corners(z), *corners(w))
            assert box_holds(result, value) and result.precision == 64
            assert all(is_within(part, (1 + abs(value)) / 2**54) for part in (result.real, result.imag))


@pytest.mark.parametrize("name", OPERATIONS)
def test_on_a_box_the_enclosure_holds_every_corner(name):
    draw, (ours, theirs), enclosed = random.Random(name), OPERATIONS[name], 0
    with bits(20):
        for _ in range(60):
            z, w = random_box(draw, 20), random_box(draw, 20)
            try:
                result = ours(z, w)
            except Imprecise:
                continue
            enclosed += 1
            assert all(box_holds(result, theirs(a, b)) for a in corners(z) for b in corners(w))
    assert enclosed > 45


@pytest.mark.parametrize(
    ("z", "excludes_zero", "avoids_cut", "one_branch"),
    [
        (box((1, 2)), True, True, True),
        (box((1, 2), (-1, 1)), True, True, True),
        (box((-2, 2), (1, 2)), True, True, True),
        (box((-2, -1), (-2, -1)), True, True, True),
        (box((-2, -1)), True, False, True),
        (box((-2, -1), (0, 1)), True, False, True),
        (box((-2, -1), (-1, 1)), True, False, False),
        (box((-2, 0), (0, 1)), False, False, False),
        (box((-2, -1), (-1, 0)), True, False, False),
        (box((0, 1)), False, False, False),
        (box((-1, 0)), False, False, False),
        (box((0, 0), (0, 1)), False, False, False),
    ],
)
def test_where_a_box_lies(z, excludes_zero, avoids_cut, one_branch):
    assert (z.excludes_zero, z.avoids_cut) == (excludes_zero, avoids_cut)
    for operation in (Box.require_one_branch, Box.log, lambda z: z.root(2), lambda z: z.root(3)):
        if one_branch:
            operation(z)
        else:
            with pytest.raises(Imprecise, match="cut"):
                operation(z)


def test_real_and_imaginary_numbers_are_known_exactly():
    x = Box.of(THIRD, 64)
    assert all(z.is_real for z in (x + x, x * x, 1 - x, x**-3, x.exp(), x.log(), x.root(2), x.root(5)))
    assert (-x).root(2).real.is_zero and (x.times_i() ** 2).is_real
    assert not (-x).log().is_real and not (-x).root(3).is_real


def test_an_even_power_of_a_real_box_is_not_negative():
    assert ends((box((-1, 2)) ** 2).real) == (0, 4)


def test_hulls_and_neighbourhoods():
    def sides(z):
        return ends(z.real), ends(z.imag)

    one = Interval.of(1, 64)
    assert sides(box((1, 2)).hull(box((4, 5), (-3, -2)))) == ((1, 5), (-3, 0))
    assert sides(box((1, 2)).widened(one)) == ((0, 3), (-1, 1))
    assert sides(box((1, 2)).widened(one, real=True)) == ((0, 3), (0, 0))
    around = (-Fraction(1, 2**64), Fraction(1, 2**64))
    assert sides(box((0, 0)).surroundings(real=False)) == (around, around)
    assert sides(box((0, 0)).surroundings(real=True)) == (around, (0, 0))
    low, high = ends(box((2**80, 2**80)).surroundings(real=True).real)
    assert low < 2**80 < high


def test_a_box_that_meets_the_cut_from_above():
    z = Box(Interval(-21, -20, -4, 64), Interval(0, 1, -4, 64))
    with bits(64):
        assert all(box_holds(z.log(), w.log()) and box_holds(z.root(2), w.sqrt()) for w in corners(z))


def test_a_small_angle_keeps_its_digits():
    assert Box(Interval.of(3, 64), Interval(1, 1, -500, 64)).log().imag.sign == 1
