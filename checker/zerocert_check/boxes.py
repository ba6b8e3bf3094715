"""Complex enclosures: rectangles of two intervals, and the principal branches on them.

A box whose imaginary part is exactly 0 holds real numbers only. That is how a value on a cut is told
from a value near it.
"""

from fractions import Fraction

from .errors import Imprecise
from .intervals import Interval, pi
from .limits import spend


class Box:
    """The complex numbers with real part in `real` and imaginary part in `imag`."""

    __slots__ = ("imag", "real")

    def __init__(self, real: Interval, imag: Interval | None = None) -> None:
        self.real = real
        self.imag = Interval(0, 0, 0, real.precision) if imag is None else imag

    @staticmethod
    def of(value: Fraction | int, precision: int) -> "Box":
        return Box(Interval.of(value, precision))

    @property
    def precision(self) -> int:
        return self.real.precision

    @property
    def is_real(self) -> bool:
        return self.imag.is_zero

    @property
    def excludes_zero(self) -> bool:
        return bool(self.real.sign or self.imag.sign)

    @property
    def avoids_cut(self) -> bool:
        """Whether the box is clear of (−∞, 0]."""
        return bool(self.real.sign > 0 or self.imag.sign)

    def hull(self, other: "Box") -> "Box":
        return Box(self.real.hull(other.real), self.imag.hull(other.imag))

    def widened(self, radius: Interval, *, real: bool = False) -> "Box":
        """All that lies within |radius| of a member; with `real`, along the real axis only."""
        return Box(self.real.widened(radius), self.imag if real else self.imag.widened(radius))

    def surroundings(self, *, real: bool) -> "Box":
        """A box that holds a real or complex neighbourhood of every member."""
        return self.widened(Interval(1, 1, -self.precision, self.precision), real=real)

    def times_i(self) -> "Box":
        return Box(-self.imag, self.real)

    def _like(self, other: "Box | Fraction | int") -> "Box":
        return other if isinstance(other, Box) else Box.of(other, self.precision)

    def __add__(self, other: "Box | Fraction | int") -> "Box":
        other = self._like(other)
        return Box(self.real + other.real, self.imag if other.is_real else self.imag + other.imag)

    def __neg__(self) -> "Box":
        return Box(-self.real, -self.imag)

    def __sub__(self, other: "Box | Fraction | int") -> "Box":
        return self + -other

    def __rsub__(self, other: Fraction | int) -> "Box":
        return -self + other

    def __mul__(self, other: "Box | Fraction | int") -> "Box":
        other = self._like(other)
        spend(30 + (self.precision // 200) ** 2)
        if other.is_real:
            return Box(self.real * other.real, self.imag if self.is_real else self.imag * other.real)
        real = self.real * other.real - self.imag * other.imag
        return Box(real, self.real * other.imag + self.imag * other.real)

    def __truediv__(self, other: "Box | Fraction | int") -> "Box":
        return self * self._like(other).inverse()

    def __abs__(self) -> Interval:
        return abs(self.real) if self.is_real else self.norm().sqrt()

    def __pow__(self, exponent: int) -> "Box":
        if exponent < 0:
            return self.inverse() ** -exponent
        if exponent <= 1:
            return self if exponent else self._like(1)
        half = self ** (exponent // 2)
        square = Box(half.real.square(), half.imag) if half.is_real else half * half
        return square * self if exponent % 2 else square

    def norm(self) -> Interval:
        return self.real.square() + self.imag.square()

    def inverse(self) -> "Box":
        if self.is_real:
            return Box(self.real.inverse(), self.imag)
        scale = self.norm().inverse()
        return Box(self.real * scale, -self.imag * scale)

    def require_one_branch(self) -> None:
        """On the box, the principal logarithm is one analytic branch: the cut is met from above at most."""
        if not (self.avoids_cut or (self.real.sign and self.imag.low >= 0)):
            raise Imprecise("an argument is at a branch point, or meets a cut and is not known to be real")

    def exp(self) -> "Box":
        size = self.real.exp()
        cos, sin = self.imag.cos_sin()
        return Box(size * cos, size * sin)

    def log(self) -> "Box":
        """The principal value, whose imaginary part is π on the negative reals."""
        self.require_one_branch()
        if self.is_real:
            return Box(abs(self.real).log(), pi(self.precision) if self.real.sign < 0 else self.imag)
        size = abs(self)
        if self.real.sign > 0:
            return Box(size.log(), (self.imag / (size + self.real)).atan().shifted(1))
        # Measured from the imaginary axis, the angle is small and loses nothing near the cut.
        quarter = pi(self.precision).shifted(-1)
        angle = quarter - (self.real / (size + abs(self.imag))).atan().shifted(1)
        return Box(size.log(), angle if self.imag.low >= 0 else -angle)

    def root(self, degree: int) -> "Box":
        """The principal root, exp(log(z)/degree)."""
        self.require_one_branch()
        if degree == 2 and self.is_real:
            size = Box(abs(self.real).sqrt())
            return size if self.real.sign > 0 else size.times_i()
        return (self.log() / degree).exp()
