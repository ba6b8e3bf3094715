"""Rules that refute by enclosing monodromy matrices. A finite group is conjugate to a unitary one."""

from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from itertools import pairwise
from math import factorial, isqrt, lcm, perm
from typing import NamedTuple

from ..document import Document, field, items, typed
from ..errors import require
from ..limits import spend, within
from . import reading
from .differential import Operator
from .forms import X


class Disc(NamedTuple):
    """The complex numbers within `radius` of a Gaussian integer."""

    real: int
    imaginary: int = 0
    radius: int = 0

    def times(self, other: "Disc") -> "Disc":
        (a, b, r), (c, d, s) = self, other
        spend(20 + (abs(a) + abs(b) + r).bit_length() * (abs(c) + abs(d) + s).bit_length() // 20_000)
        return Disc(a * c - b * d, a * d + b * c, (abs(a) + abs(b) + r) * s + (abs(c) + abs(d)) * r)

    def over(self, exact: "Disc") -> "Disc":
        """Rounding the centre moves it by less than 2, and the radius is rounded up."""
        norm = exact.real**2 + exact.imaginary**2
        real, imaginary, radius = self.times(Disc(exact.real, -exact.imaginary))
        within("bits", max(abs(real), abs(imaginary), radius).bit_length())
        return Disc(real // norm, imaginary // norm, radius // norm + 3)

    def least(self) -> int:
        """A lower bound for the absolute value."""
        return isqrt(self.real**2 + self.imaginary**2) - self.radius

    def most(self) -> int:
        return self.least() + 2 * self.radius + any(self)


def total(discs: Iterable[Disc]) -> Disc:
    return Disc(*map(sum, zip(Disc(0), *discs, strict=True)))


Matrix = list[list[Disc]]
Vertex = tuple[Fraction, Fraction]
Equation = dict[tuple[int, int], Disc]  # at (j, k), the coefficient of t**k times the j-th derivative


class Monodromy:
    """The matrices of a step's loops, times `unit`, that act on the values of y, y', … at the base point."""

    def __init__(self, operator: Operator, step: Document) -> None:
        self.coefficients = [[c.terms.get(0, 0) for c in a.coefficients(X)] for a in operator]
        self.order, self.terms = len(operator) - 1, within("order", field(step, "terms", int))
        require(self.terms > 0, "the number of terms must be positive")
        self.unit = 1 << within("precision", 2 * self.terms + 64)
        base = _vertex(field(step, "base", list))
        paths = ([base, *map(_vertex, loop), base] for loop in items(step, "loops", list))
        self.loops = [self.product([self.transition(*ends) for ends in pairwise(path)]) for path in paths]

    def element(self, description: Document) -> Matrix:
        """A power of a product of loops."""
        word, exponent = items(description, "word", int), field(description, "power", int)
        require(word and all(0 <= i < len(self.loops) for i in word), "a word must list indices of loops")
        require(exponent > 0, "the power must be positive")
        result = matrix = self.product([self.loops[i] for i in word])
        for bit in f"{exponent:b}"[1:]:
            result = self.product([result, result, matrix] if bit == "1" else [result, result])
        return result

    def product(self, matrices: list[Matrix]) -> Matrix:
        """The first acts first. Halving keeps the radii smaller than multiplying in turn."""
        if len(matrices) == 1:
            return matrices[0]
        half = len(matrices) // 2
        first, second = self.product(matrices[:half]), self.product(matrices[half:])
        columns, unit = list(zip(*first, strict=True)), Disc(self.unit)
        return [[total(map(Disc.times, row, column)).over(unit) for column in columns] for row in second]

    def transition(self, start: Vertex, end: Vertex) -> Matrix:
        """Continuation along a segment, by Taylor series in t, where x = start + t·(end - start)."""
        require(start != end, "two successive vertices coincide")
        n, scale = self.order, lcm(*(part.denominator for part in (*start, *end)))
        centre = Disc(*(int(part * scale) for part in start))
        step = Disc(*(int((b - a) * scale) for a, b in zip(start, end, strict=True)))
        weights = [Disc(scale**n)]  # scale**n·(end - start)**j
        for _ in range(n):
            real, imaginary, _ = weights[-1].times(step)
            weights.append(Disc(real // scale, imaginary // scale))
        equation: Equation = {}
        degree = max(map(len, self.coefficients))
        for j, coefficient in enumerate(self.coefficients):
            shifted: list[Disc] = []
            for k in reversed(range(len(coefficient))):
                lower = [Disc(coefficient[k] * scale ** (degree - k)), *(c.times(step) for c in shifted)]
                upper = [*(c.times(centre) for c in shifted), Disc(0)]
                shifted = [total(pair) for pair in zip(lower, upper, strict=True)]
            equation |= {(j, power): c.times(weights[n - j]) for power, c in enumerate(shifted) if any(c)}
        pivot = equation.pop((n, 0), Disc(0))
        majorant: Counter[int] = Counter()  # for each distance that the recurrence reaches back
        for (j, power), c in equation.items():
            majorant[n - j + power] += c.most() * self.terms**j * 2 ** (n - j + power)
        slack = pivot.least() * self.terms**n - majorant.total()
        require(slack > 0, "a segment is too long, or meets a singular point")
        columns = [self.derivatives(series, majorant, slack) for series in self.solutions(equation, pivot)]
        return [
            [columns[i][j].times(weights[i]).over(weights[j].times(Disc(factorial(i)))) for i in range(n)]
            for j in range(n)
        ]

    def solutions(self, equation: Equation, pivot: Disc) -> list[list[Disc]]:
        """For each i < n, the first coefficients of the solution t**i + O(t**n)."""
        n = self.order
        found = [[Disc(self.unit * (k == i)) for k in range(n)] for i in range(n)]
        for m in range(self.terms):  # the equation's coefficient of t**m gives the solution's of t**(m + n)
            spend(5 * len(equation))
            row: dict[int, Disc] = {}
            for (j, power), c in equation.items():
                if (k := m + j - power) >= j:
                    real, imaginary, _ = row.get(k, Disc(0))
                    row[k] = Disc(real + perm(k, j) * c.real, imaginary + perm(k, j) * c.imaginary)
            divisor = pivot.times(Disc(-perm(m + n, n)))
            for series in found:
                series.append(total(c.times(series[k]) for k, c in row.items()).over(divisor))
        return found

    def derivatives(self, series: list[Disc], majorant: Counter[int], slack: int) -> list[Disc]:
        """The values at t = 1 of a solution and its derivatives, from its first N coefficients.

        By induction along the recurrence, the k-th coefficient is at most bound/2**k from N on; and the sum
        of perm(k, j)/2**k from N on is at most perm(N, j)·2**(j + 1 - N).
        """
        n, length, sizes = self.order, len(series), [c.most() << k for k, c in enumerate(series)]
        bound = sum(weight * max(sizes[-distance:]) for distance, weight in majorant.items()) // slack + 1
        tails = [Disc(0, 0, bound * perm(length, j) * 2 ** (j + 1) // 2**length + 1) for j in range(n)]
        return [
            total([tails[j], *(c.times(Disc(perm(k, j))) for k, c in enumerate(series))]) for j in range(n)
        ]

    def trace(self, matrix: Matrix) -> Fraction:
        """A lower bound for the absolute value of the trace."""
        return Fraction(total(row[i] for i, row in enumerate(matrix)).least(), self.unit)


def _vertex(pair: object) -> Vertex:
    parts = [reading.number(typed(part, str, "a coordinate")) for part in typed(pair, list, "a vertex")]
    require(len(parts) == 2, "a vertex is a real and an imaginary part")
    return parts[0], parts[1]


def trace(operator: Operator, step: Document) -> None:
    """A monodromy matrix has a trace of absolute value above n, so an eigenvalue that is no root of unity."""
    group = Monodromy(operator, step)
    element = group.element(field(step, "element", dict))
    require(group.trace(element) > group.order, "the trace may be at most n")


def commutator(operator: Operator, step: Document) -> None:
    """Two monodromy matrices are close to scalars, yet do not commute.

    In a finite unitary group, elements within 1/2 and √2 of scalars commute: this is the heart of Frobenius's
    proof (1911) of Jordan's theorem. The squared distance of g from a scalar is at most 2n - 2·|trace g|.
    """
    group = Monodromy(operator, step)
    first, second = (group.element(field(step, key, dict)) for key in ("first", "second"))
    require(group.trace(first) > group.order - Fraction(1, 8), "the first element may be far from scalar")
    require(group.trace(second) > group.order - 1, "the second element may be far from scalar")
    rows = zip(group.product([first, second]), group.product([second, first]), strict=True)
    differences = (total([a, b.times(Disc(-1))]) for pair in rows for a, b in zip(*pair, strict=True))
    require(any(difference.least() > 0 for difference in differences), "the elements may commute")
