"""Widening a proof from a neighbourhood of the point to the bounds of `assume`, or as far as will go."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import pairwise, product
from math import ceil, floor

from zerocert_check.cells import Cell, Side
from zerocert_check.errors import Rejected
from zerocert_check.terms import Constant, Term, Variable
from zerocert_check.theorem import infinity, is_single_valued

from .core.printing import rational
from .core.proof import Proof
from .core.refutation import value_at

Cuts = list[Fraction | None]
MOST_CELLS = 250  # tried in one direction
DEEPEST_CUT = 9
ROUNDING = 1000  # an irrational bound is moved inward to a multiple of 1/ROUNDING


def extend(proof: Proof) -> None:
    """Add a `region` step, if any interval around the point can be certified."""
    if proof.instance or proof.systems or is_single_valued(proof.claim):
        return
    bounds = _bounds(proof)
    search = _Search(proof)
    coarse = (
        {name: [low, high] for name, (low, high) in bounds.items()},
        {name: _standard_cuts(side) for name, side in bounds.items()},
    )
    cuts = next(filter(search.passes, coarse), None)
    if cuts is None:
        cuts = {}
        for name, side in bounds.items():
            if found := search.widest(name, side, cuts):
                cuts[name] = found
    if cuts:
        proof.add("region", cuts={name.name: _written(found) for name, found in cuts.items()})


def _bounds(proof: Proof) -> dict[Variable, Side]:
    """The interval of each variable that is compared with numbers only."""
    lows: dict[Term, list[Fraction]] = {}
    highs: dict[Term, list[Fraction]] = {}
    tangled: set[Term] = set()
    for sides, relations in proof.statement.assume:
        for relation, pair in zip(relations, pairwise(sides), strict=True):
            ordered = pair if relation.startswith("<") else pair[::-1]
            small, large = (None if infinity(side) else proof.scope.term(side) for side in ordered)
            if isinstance(small, Variable) and (large is None or not large.variables):
                highs.setdefault(small, []).extend([_rounded(large, up=False)] if large else [])
            elif isinstance(large, Variable) and (small is None or not small.variables):
                lows.setdefault(large, []).extend([_rounded(small, up=True)] if small else [])
            else:
                tangled.update(name for side in (small, large) if side for name in side.variables)
    names = sorted(
        (name for name in proof.point if name in {*lows, *highs} - tangled), key=lambda name: name.name
    )
    found = {
        name: (max(lows.get(name, []), default=None), min(highs.get(name, []), default=None))
        for name in names
    }
    return {name: side for name, side in found.items() if _contains(side, _position(proof, name))}


def _rounded(bound: Term, *, up: bool) -> Fraction:
    if isinstance(bound, Constant):
        return bound.value
    scaled = float(value_at({}, bound, 64).real.mid()) * ROUNDING
    return Fraction(ceil(scaled) if up else floor(scaled), ROUNDING)


def _position(proof: Proof, name: Variable) -> Fraction:
    value = proof.point[name]
    return value.value if isinstance(value, Constant) else Fraction(float(value_at({}, value, 64).real.mid()))


def _contains(side: Side, value: Fraction) -> bool:
    return (side[0] is None or side[0] < value) and (side[1] is None or value < side[1])


def _standard_cuts(side: Side) -> Cuts:
    return [side[0], *(cut for cut in map(Fraction, (-1, 0, 1)) if _contains(side, cut)), side[1]]


def _pieces(cuts: Cuts) -> list[Side]:
    return [*pairwise(cuts), *((cut, cut) for cut in cuts[1:-1])]


def _written(cuts: Cuts) -> list[str]:
    return [rational(cut) if cut is not None else "oo" if k else "-oo" for k, cut in enumerate(cuts)]


def _cut_point(side: Side) -> Fraction:
    """The simplest number near the middle of an interval, since singular points tend to be simple."""
    low, high = side
    if _contains(side, Fraction(0)):
        return Fraction(0)
    if low is None or high is None:
        end = low if high is None else high
        return Fraction(floor(2 * abs(end or Fraction(0))) + 1) * (1 if high is None else -1)
    middle, limit = (low + high) / 2, 1
    while abs(middle.limit_denominator(limit) - middle) > (high - low) / 3:
        limit *= 2
    return middle.limit_denominator(limit)


class _Search:
    def __init__(self, proof: Proof) -> None:
        self.proof, self.budget = proof, MOST_CELLS
        self.boxes = {name: proof.boxes[name] for name in proof.point}

    def passes(self, cuts: Mapping[Variable, Cuts]) -> bool:
        return self._holds({name: _pieces(found) for name, found in cuts.items()})

    def _holds(self, pieces: Mapping[Variable, list[Side]]) -> bool:
        for choice in product(*pieces.values()):
            self.budget -= 1
            if self.budget < 0:
                return False
            try:
                Cell(
                    dict(zip(pieces, choice, strict=True)), self.boxes, self.proof.precision
                ).require_meromorphic(self.proof.claim)
            except Rejected:
                return False
        return True

    def widest(self, name: Variable, side: Side, fixed: Mapping[Variable, Cuts]) -> Cuts | None:
        """The cuts of the widest interval around the point that is certified, piece by piece, each way."""
        others = {other: _pieces(cuts) for other, cuts in fixed.items()}
        start = _position(self.proof, name)

        def holds(piece: Side) -> bool:
            return self._holds({**others, name: [piece]})

        def outward(piece: Side, depth: int, leftward: bool) -> Iterator[Fraction | bool | None]:
            """The far ends of the parts of a piece that hold, and then False if one does not."""
            if holds(piece):
                yield piece[0] if leftward else piece[1]
            elif depth == DEEPEST_CUT:
                yield False
            else:
                cut = _cut_point(piece)
                near, far = [(piece[0], cut), (cut, piece[1])][:: -1 if leftward else 1]
                yield from outward(near, depth + 1, leftward)
                yield from outward(far, depth + 1, leftward) if holds((cut, cut)) else [False]

        self.budget = MOST_CELLS
        if not holds((start, start)):
            return None
        ends = []
        for piece, leftward in (((side[0], start), True), ((start, side[1]), False)):
            reached: Cuts = []
            self.budget = MOST_CELLS
            for end in outward(piece, 0, leftward):
                if isinstance(end, bool):
                    break
                reached.append(end)
            ends.append(reached)
        return [*ends[0][::-1], start, *ends[1]] if all(ends) else None
