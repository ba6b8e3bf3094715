"""The series of a tower's generators, in ball arithmetic. They guide the search, and prove nothing.

Other variables take values close to their base values, so that no coefficient vanishes by accident. A
coefficient that is seen to be nonzero is so; one that is not seen to be is only taken for zero.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import groupby
from typing import NamedTuple

from flint import acb, acb_series, arb, ctx

from zerocert_check.terms import Application

from ...core.atoms import is_defined
from ...core.balls import Evaluation, is_nonzero, jitter
from ...core.outcomes import GiveUp
from .division import Polynomial, generators
from .tower import Block, Tower

LEAST_DEPTH, MOST_DEPTH = 16, 512  # how many coefficients are looked at
BITS_A_COEFFICIENT = 32


class Leading(NamedTuple):
    """The first term of a series."""

    order: int
    coefficient: acb


class Germs:
    def __init__(self, tower: Tower) -> None:
        self.tower, self.proof = tower, tower.proof
        self._start(max(LEAST_DEPTH, self.proof.effort.depth))

    def _start(self, depth: int) -> None:
        self.depth, self.bits = depth, max(BITS_A_COEFFICIENT * depth, self.proof.effort.bits)
        self._series: dict[int, acb_series] = {}
        with ctx.workprec(self.bits):
            scale = arb((1, -self.proof.effort.offset))
            self._offsets = {name: jitter(name.name, self.bits) * scale for name in self.proof.point}
            base = Evaluation({}, self.bits)
            point = {name: base(value) + self._offsets[name] for name, value in self.proof.point.items()}
        self._value = Evaluation(point, self.bits, self._symbolic)

    def deepen(self) -> None:
        """Look twice as closely from now on."""
        if 2 * self.depth > MOST_DEPTH:
            raise GiveUp(f"over the limit of {MOST_DEPTH} coefficients in the search for a nonzero one")
        self._start(2 * self.depth)

    # Questions.

    def looks_zero(self, polynomial: Polynomial) -> bool:
        return self.leading(polynomial, 1) is None and self.leading(polynomial, self.depth) is None

    def leading(
        self, polynomial: Polynomial, count: int, shifts: Mapping[int, int] | None = None
    ) -> Leading | None:
        """The first term of the series, if it is among the first `count`.

        `shifts` adds to some generators a power of x − x0, with a coefficient in general position.
        """
        with self._working(count):
            series = self._evaluated(polynomial, count, shifts or {})
            return next((Leading(n, c) for n, c in enumerate(series.coeffs()) if is_nonzero(c)), None)

    def first_term(self, polynomial: Polynomial, shifts: Mapping[int, int] | None = None) -> Leading:
        """The first term of a series that is known not to be zero."""
        while not (
            found := self.leading(polynomial, 1, shifts) or self.leading(polynomial, self.depth, shifts)
        ):
            self.deepen()
        return found

    def valuation(self, polynomial: Polynomial, shifts: Mapping[int, int] | None = None) -> int:
        return self.first_term(polynomial, shifts).order

    def vanishes_to(self, polynomial: Polynomial, order: int) -> bool:
        """Whether no coefficient up to this order is seen to be nonzero."""
        return order < 0 or self.leading(polynomial, order + 1) is None

    # Series.

    @contextmanager
    def _working(self, count: int) -> Iterator[None]:
        before, ctx.cap = ctx.cap, count
        try:
            with ctx.workprec(self.bits):
                yield
        finally:
            ctx.cap = before

    def _evaluated(self, polynomial: Polynomial, count: int, shifts: Mapping[int, int]) -> acb_series:
        values = {z: self._generator(z, count) for z in generators(polynomial)}
        for z in shifts.keys() & values.keys():
            values[z] += acb_series([*[0] * shifts[z], jitter(f"shift {z}", 64)], prec=count)
        return _substituted(polynomial, values, count)

    def _generator(self, z: int, count: int) -> acb | acb_series:
        if z >= self.tower.moving:
            return self._value(self.tower.atoms[z])
        if z not in self._series or self._series[z].prec < count:
            block = self.tower.block(z)
            self._series |= self._integrated(block, count) or {z: self._expanded(z, count)}
        return self._series[z]

    def _expanded(self, z: int, count: int) -> acb_series:
        """The kernel's exact series: slower, but not stopped by a singular equation."""
        series = self.proof.expansion(self.tower.by).of(self.tower.atoms[z])
        return acb_series([self._value(series.at(n).term) for n in range(count)], prec=count)

    def _integrated(self, block: Block, count: int) -> dict[int, acb_series] | None:
        """Picard's iteration, which gains a coefficient in each round; None if the block is singular."""
        own = [z for jets in block for z in jets]
        if any(z not in self.tower.slopes for z in own):
            return None
        slopes = {z: self.tower.slopes[z] for z in own}
        lower = {u for slope in slopes.values() for part in slope for u in generators(part)} - set(own)
        values = {u: self._generator(u, count) for u in lower}
        start = {z: self._expanded(z, 1) for z in own}
        found = start
        while min(series.prec for series in found.values()) < count:
            values, found = values | found, {}
            for z, slope in slopes.items():
                top, bottom = (_substituted(part, values, count) for part in slope)
                if not is_nonzero(bottom[0]):
                    return None
                found[z] = (top / bottom).integral() + start[z][0]
        return found

    def _symbolic(self, evaluation: Evaluation, atom: Application) -> acb:
        """A defined function at a constant is the sum of its series, give or take a generous tail."""
        if not is_defined(atom):
            where = ",".join(evaluation(u).mid().str(20, radius=False) for u in atom.children)
            return acb(jitter(f"{atom.function.name}({where})", self.bits))
        by = min(atom.children[0].variables or atom.variables, key=lambda name: name.name, default=None)
        if by is None:
            return evaluation(self.proof.value_at_point(atom))
        series, count = self.proof.expansion(by).of(atom), self.depth * 3 // 4
        parts = [evaluation(series.at(n).term) * self._offsets[by] ** n for n in range(count)]
        tail = (256 * self._offsets[by]) ** count
        return sum(parts, acb(arb(0, tail), arb(0, tail)))


def _substituted(polynomial: Polynomial, values: Mapping[int, acb | acb_series], count: int) -> acb_series:
    """The terms come in lexicographic order, so those with a power in common are next to each other."""
    present = generators(polynomial)
    power = cache(lambda z, exponent: values[z] ** int(exponent))

    def total(terms: Sequence[tuple[Sequence[int], int]], position: int) -> acb | acb_series:
        if position == len(present):
            return acb(terms[0][1] if terms else 0)
        z, found = present[position], acb(0)
        for exponent, group in groupby(terms, key=lambda term: term[0][z]):
            part = total(list(group), position + 1)
            found = (power(z, exponent) * part if exponent else part) + found
        return found

    return acb_series([0], prec=count) + total(list(polynomial.terms()), 0)
