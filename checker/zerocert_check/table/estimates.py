"""What the enclosures of special functions share."""

from collections.abc import Callable
from fractions import Fraction

from ..boxes import Box
from ..errors import Imprecise
from ..intervals import Interval
from ..region import Region
from ..terms import Term, variable
from .elementary import PI, sin

HALF = Fraction(1, 2)
ROUGH = 12  # bits, for a bound that need not be sharp


def evaluate(formula: Callable[..., Term], *boxes: Box) -> Box:
    """Enclose a formula of the table."""
    arguments = [variable(f"#{index}") for index in range(len(boxes))]
    return Region(dict(zip(arguments, boxes, strict=True)), boxes[0].precision).enclose(formula(*arguments))


def size(z: Box) -> Box:
    return Box(abs(z))


def below(z: Box, bound: Box | Fraction | int) -> bool:
    """Whether every real part in the box is below the bound."""
    return (z - bound).real.sign < 0


def floor(z: Box) -> int:
    """An integer at or below every real part in the box."""
    return z.real.ends(0)[0]


def exact_integer(z: Box) -> int | None:
    """The only member of the box, if that is an integer."""
    low, high = z.real.ends(0)
    return low if z.is_real and low == high else None


def midpoint(z: Box) -> Box:
    return Box(z.real.middle, z.imag.middle)


def require_no_pole(z: Box) -> None:
    """The box is clear of 0, −1, −2, … Of these, only the first two from its floor on need a look."""
    if any(n <= 0 and not (z - n).excludes_zero for n in (floor(z), floor(z) + 1)):
        raise Imprecise("an argument or a lower parameter may be 0 or a negative integer")


def over_sine(numerator: Callable[[Box, Box], Box], a: Box, z: Box) -> Box:
    """f = numerator(a, z)/sin(πa), where f and the numerator are entire in a, and f is real for z > 0.

    Within ε of an integer n, f is taken at n + ε. On |a − n| = 1/2 the sine is at least 1, so a bound M
    on the numerator bounds f inside that circle, and by Cauchy's estimate |f'| ≤ 4·M near n.
    """
    nearest, step = floor(a + HALF), HALF ** (2 * a.precision // 3)
    order, error = a, Box.of(0, a.precision)
    if below(size(a - nearest), step):
        disc = Box.of(nearest, ROUGH).widened(Interval.of(HALF, ROUGH))
        order = Box.of(nearest + step, a.precision)
        error = numerator(disc, Box(z.real.with_precision(ROUGH), z.imag.with_precision(ROUGH))) * (8 * step)
    value = (numerator(order, z) / evaluate(lambda a: sin(PI * a), order)).widened(abs(error))
    return Box(value.real) if a.is_real and z.is_real and z.real.sign > 0 else value
