"""Integer relations among complex numbers, by LLL. They are guesses, which the kernel then has to accept."""

from fractions import Fraction
from math import lcm

from flint import acb, arb, ctx, fmpz_mat

from zerocert_check.terms import Term

from .balls import magnitude

Relation = dict[Term, int]


class Lattice:
    """The additive group that some numbers generate. Each number is named by a term."""

    def __init__(self, precision: int) -> None:
        self.precision = precision
        self._basis: list[tuple[Term, acb]] = []  # independent over Q
        self._generators: dict[Term, dict[Term, Fraction]] = {}  # each in terms of the basis
        self._members: set[Term] = set()

    def __contains__(self, name: Term) -> bool:
        return name in self._members

    def add(self, name: Term, value: acb) -> Relation | None:
        """Add a number. If a multiple of it was in the group, return the relation with the least multiple."""
        self._members.add(name)
        if not value.is_finite():
            return None
        with ctx.workprec(self.precision):
            coordinates = self._coordinates(value)
        if coordinates is None:
            self._basis.append((name, value))
            self._generators[name] = {name: Fraction(1)}
            return None
        relation = self._least_multiple(name, coordinates)
        if relation[name] > 1:
            self._generators[name] = coordinates
        return relation

    def _coordinates(self, value: acb) -> dict[Term, Fraction] | None:
        if value.contains(0):
            return {}
        values = [*(known for _, known in self._basis), value]
        sizes = [magnitude(known) for known in values]
        accuracy = min(
            -magnitude(acb(known.rad())) if not known.is_exact() else self.precision for known in values
        )
        bits = min(self.precision // 8 + (self.precision // 24) * len(values) - min(0, *sizes), accuracy - 8)
        if len(values) == 1 or bits < 16 or max(sizes) > self.precision:
            return None
        scale = arb((1, bits))
        rows = [
            [int(i == j) for j in range(len(values))]
            + [_rounded(known.real * scale), _rounded(known.imag * scale)]
            for i, known in enumerate(values)
        ]
        shortest = [int(entry) for entry in fmpz_mat(rows).lll().entries()[: len(values)]]
        total = sum((known * n for known, n in zip(values, shortest, strict=True)), acb(0))
        spent = sum(abs(n).bit_length() for n in shortest)
        if not shortest[-1] or not total.contains(0) or spent > accuracy - 24:
            return None
        return {
            name: Fraction(-n, shortest[-1]) for (name, _), n in zip(self._basis, shortest, strict=False) if n
        }

    def _least_multiple(self, name: Term, coordinates: dict[Term, Fraction]) -> Relation:
        multiple = lcm(*(value.denominator for value in coordinates.values()))
        if multiple == 1 or len(self._generators) == len(self._basis):
            return {name: multiple, **{other: int(-multiple * value) for other, value in coordinates.items()}}
        # In the Hermite form of (vectors | identity), the first row with no vector part is the relation.
        vectors = {name: coordinates, **dict(reversed(self._generators.items()))}
        scale = lcm(*(value.denominator for vector in vectors.values() for value in vector.values()))
        rows = [
            [int(scale * vector.get(axis, 0)) for axis, _ in self._basis]
            + [int(key is other) for other in vectors]
            for key, vector in vectors.items()
        ]
        row = fmpz_mat(rows).hnf().tolist()[len(self._basis)][len(self._basis) :]
        return {key: int(n) for key, n in zip(vectors, row, strict=True) if n}


def _rounded(value: arb) -> int:
    return int(value.mid().floor().unique_fmpz() or 0)
