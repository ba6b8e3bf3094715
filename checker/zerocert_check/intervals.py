"""Real intervals with dyadic ends. Every operation rounds outward, and keeps an exact 0 exact."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from math import isqrt

from .errors import Imprecise
from .limits import spend, within


class Interval:
    """The reals from low·2**exponent to high·2**exponent, with ends of about `precision` bits."""

    __slots__ = ("exponent", "high", "low", "precision")

    def __init__(self, low: int, high: int, exponent: int, precision: int) -> None:
        excess = max(low.bit_length(), high.bit_length()) - precision
        if excess > 0:
            low, high, exponent = low >> excess, -(-high >> excess), exponent + excess
        self.low, self.high, self.exponent, self.precision = low, high, exponent, precision

    @staticmethod
    def of(value: Fraction | int, precision: int) -> "Interval":
        numerator, denominator = value.as_integer_ratio()
        shift = precision + denominator.bit_length() if denominator > 1 else 0
        scaled = numerator << shift
        return Interval(scaled // denominator, -(-scaled // denominator), -shift, precision)

    @property
    def is_zero(self) -> bool:
        return not (self.low or self.high)

    @property
    def sign(self) -> int:
        """1 or -1 if every member has that sign, and otherwise 0."""
        return (self.low > 0) - (self.high < 0)

    @property
    def scale(self) -> int:
        """A k with |x| < 2**k for every member."""
        return max(self.low.bit_length(), self.high.bit_length()) + self.exponent

    def ends(self, exponent: int) -> tuple[int, int]:
        """The ends as multiples of 2**exponent, rounded outward."""
        shift = 0 if self.is_zero else self.exponent - exponent
        if shift >= 0:
            return self.low << within("bits", shift), self.high << shift
        return self.low >> -shift, -(-self.high >> -shift)

    def _aligned(self, other: "Interval") -> tuple[int, int, int, int, int]:
        """The ends of both on one grid, no finer than the larger of them can use."""
        if self.is_zero or other.is_zero:
            exponent = other.exponent if self.is_zero else self.exponent
        else:
            coarse = max(self.scale, other.scale) - self.precision - 2
            exponent = max(min(self.exponent, other.exponent), coarse)
        return *self.ends(exponent), *other.ends(exponent), exponent

    @property
    def middle(self) -> "Interval":
        return Interval(self.low + self.high, self.low + self.high, self.exponent - 1, self.precision)

    def hull(self, other: "Interval") -> "Interval":
        a, b, c, d, exponent = self._aligned(other)
        return Interval(min(a, c), max(b, d), exponent, self.precision)

    def widened(self, radius: "Interval") -> "Interval":
        """All that lies within |radius| of a member."""
        return self + radius.hull(-radius)

    def shifted(self, bits: int) -> "Interval":
        return Interval(self.low, self.high, self.exponent + bits, self.precision)

    def with_precision(self, precision: int) -> "Interval":
        return Interval(self.low, self.high, self.exponent, precision)

    def __add__(self, other: "Interval | int") -> "Interval":
        if isinstance(other, int):
            other = Interval(other, other, 0, self.precision)
        a, b, c, d, exponent = self._aligned(other)
        return Interval(a + c, b + d, exponent, self.precision)

    def __neg__(self) -> "Interval":
        return Interval(-self.high, -self.low, self.exponent, self.precision)

    def __sub__(self, other: "Interval | int") -> "Interval":
        return self + -other

    def __abs__(self) -> "Interval":
        low = max(self.low, -self.high, 0)
        return Interval(low, max(-self.low, self.high), self.exponent, self.precision)

    def __mul__(self, other: "Interval") -> "Interval":
        corners = self.low * other.low, self.low * other.high, self.high * other.low, self.high * other.high
        return Interval(min(corners), max(corners), self.exponent + other.exponent, self.precision)

    def __truediv__(self, other: "Interval") -> "Interval":
        return self * other.inverse()

    def square(self) -> "Interval":
        size = abs(self)
        return size * size

    def inverse(self) -> "Interval":
        if not self.sign:
            raise Imprecise("the enclosure of a divisor contains 0")
        shift = 2 * self.precision + 2
        one = 1 << shift
        return Interval(one // self.high, -(-one // self.low), -shift - self.exponent, self.precision)

    def sqrt(self) -> "Interval":
        """The square roots of the members that are not negative."""
        spend((self.precision // 200) ** 2)
        shift = 2 * self.precision + self.exponent % 2
        low, high = max(self.low, 0) << shift, self.high << shift
        above = isqrt(high - 1) + 1 if high > 0 else 0
        return Interval(isqrt(low), above, (self.exponent - shift) // 2, self.precision)

    def _reduced(self) -> tuple["Interval", int]:
        """x/2**k and k, where |x|/2**k < 1/16, with guard bits for k squarings."""
        halvings = within("precision", max(self.scale + 4, 0))
        spend(halvings * (100 + ((self.precision + 2 * halvings) // 100) ** 2))
        return self.with_precision(self.precision + 2 * halvings + 8).shifted(-halvings), halvings

    def exp(self) -> "Interval":
        if self.is_zero:
            return self + 1
        small, halvings = self._reduced()
        value = _power_series(small, lambda k: (1, k))
        for _ in range(halvings):
            value = value.square()
        return value.with_precision(self.precision)

    def cos_sin(self) -> tuple["Interval", "Interval"]:
        """Both are found at the middle, and move no faster than their argument."""
        if self.is_zero:
            return self + 1, self
        small, halvings = self.middle._reduced()
        cos = _power_series(small.square(), lambda k: (-1, 2 * k * (2 * k - 1)))
        sin = _power_series(small.square(), lambda k: (-1, 2 * k * (2 * k + 1))) * small
        for _ in range(halvings):
            cos, sin = cos.square() - sin.square(), (cos * sin).shifted(1)
        radius = Interval(0, self.high - self.low, self.exponent - 1, self.precision)
        cos, sin = cos.with_precision(self.precision), sin.with_precision(self.precision)
        return cos.widened(radius), sin.widened(radius)

    def log(self) -> "Interval":
        """Square roots bring x near 1, where log x = 2·atanh((x − 1)/(x + 1))."""
        if self.sign <= 0:
            raise Imprecise("the enclosure of an argument of log meets 0")
        roots = within("precision", max(self.scale, self.inverse().scale).bit_length() + 2)
        spend(roots * (50 + ((self.precision + roots) // 100) ** 2))
        near_one = self.with_precision(self.precision + roots + 8)
        for _ in range(roots):
            near_one = near_one.sqrt()
        small = (near_one - 1) / (near_one + 1)
        value = small * _power_series(small.square(), lambda k: (2 * k - 1, 2 * k + 1))
        return value.shifted(roots + 1).with_precision(self.precision)

    def atan(self) -> "Interval":
        """The angle is halved three times by tan(a/2) = t/(1 + sqrt(1 + t²)), then summed."""
        small = self.with_precision(self.precision + 8)
        for _ in range(3):
            small = small / ((small.square() + 1).sqrt() + 1)
        value = small * _power_series(small.square(), lambda k: (1 - 2 * k, 2 * k + 1))
        return value.shifted(3).with_precision(self.precision)


@lru_cache(maxsize=64)
def pi(precision: int) -> Interval:
    return Interval.of(1, precision).atan().shifted(2)


def _power_series(x: Interval, ratio: Callable[[int], tuple[int, int]]) -> Interval:
    """The sum of t_0 = 1 and t_k = t_(k−1)·x·ratio(k), for |x| < 1/4 and |ratio(k)| ≤ 1.

    It is summed in fixed point at the middle. A step adds under 2 units of error and shrinks
    what was there by 4, so each term is within 3 units, and the tail after a term of at most 1 unit
    is within 2. The derivative is below 1/(1 − 1/4)² < 2, which covers the rest of the interval.
    """
    if not x.is_zero and x.scale > -2:
        raise Imprecise("an enclosure is too wide for a series")
    bits = x.precision + 16
    spend(bits * (1 + bits // 256))
    low, high = x.ends(-bits)
    total = term = 1 << bits
    count, middle = 0, (low + high) // 2
    while abs(term) > 1:
        count += 1
        numerator, denominator = ratio(count)
        term = (term * middle >> bits) * numerator // denominator
        total += term
    error = 3 * count + 2 + 2 * (high - middle)
    return Interval(total - error, total + error, -bits, x.precision)
