"""Random intervals and boxes, their members as exact numbers, and comparison with FLINT's balls."""

from contextlib import contextmanager
from fractions import Fraction

import flint

from zerocert_check.boxes import Box
from zerocert_check.intervals import Interval


@contextmanager
def bits(precision):
    """FLINT's precision, far above that of the enclosures which it judges."""
    previous, flint.ctx.prec = flint.ctx.prec, 2 * precision + 400
    try:
        yield
    finally:
        flint.ctx.prec = previous


def ends(x):
    return x.low * Fraction(2) ** x.exponent, x.high * Fraction(2) ** x.exponent


def width(x):
    low, high = ends(x)
    return high - low


def members(x):
    low, high = ends(x)
    return sorted({low, high, (2 * low + high) / 3, min(max(low, 0), high)})


def corners(z):
    return [flint.acb(real(x), real(y)) for x in set(ends(z.real)) for y in set(ends(z.imag))]


def real(value):
    return flint.arb(flint.fmpq(*value.as_integer_ratio()))


def random_interval(draw, precision, largest=4, *, narrow=False):
    """Ends of any length up to the precision, and a size from 2**-12 to 2**largest."""
    length = draw.choice([precision, precision, draw.randint(1, precision)])
    low = draw.choice([-1, 1]) * draw.randrange(1 << length - 1, 1 << length)
    spread = 0 if narrow else draw.choice([0, 1, draw.getrandbits(draw.randint(1, length + 1))])
    size = draw.choice([draw.randint(-12, largest), draw.randint(-2, 2)])
    return Interval(low, low + spread, min(size, largest) - length, precision)


def random_box(draw, precision, *, narrow=False):
    """In a quadrant, on an axis, or across one."""
    x, y = (random_interval(draw, precision, 3, narrow=narrow) for _ in range(2))
    return draw.choice([Box(x, y), Box(x, y), Box(x), Box(y).times_i()])


def holds(x, ball):
    """Whether a ball, which is far narrower than the interval, is not wholly outside it."""
    assert ball.is_finite()
    return not (ball < flint.arb((x.low, x.exponent)) or ball > flint.arb((x.high, x.exponent)))


def box_holds(z, ball):
    return holds(z.real, ball.real) and holds(z.imag, ball.imag)


def is_within(x, error):
    return flint.arb((x.high - x.low, x.exponent)) <= error
