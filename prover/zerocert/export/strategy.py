"""The choices that one attempt at a proof makes in advance."""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

from .errors import NoProof
from .terms import Term

FINEST_DIVISION = 720


class Refine(Exception):
    """An exponent or angle that was taken as a unit has to be divided further, so the search starts again."""

    def __init__(self, kind: str, unit: Term, parts: int) -> None:
        super().__init__(kind, unit, parts)
        self.key, self.parts = (kind, unit), parts


class Strategy(NamedTuple):
    split: bool
    """Assume the sign of each factor under a root or logarithm."""
    relate_angles: bool
    """Look for relations among arctangents that are not constants."""
    divisions: dict[tuple[str, Term], int]

    def parts(self, kind: str, unit: Term) -> int:
        return self.divisions.get((kind, unit), 1)

    def multiple(self, kind: str, unit: Term, coefficient: Fraction) -> int:
        """How many of the unit's parts make this multiple of it."""
        parts = self.parts(kind, unit)
        if parts % coefficient.denominator == 0:
            return int(coefficient * parts)
        parts = lcm(parts, coefficient.denominator)
        if parts > FINEST_DIVISION:
            raise NoProof("the proof needs a root, or a fraction of an angle, of too high an order")
        raise Refine(kind, unit, parts)

    def refine(self, request: Refine) -> None:
        self.divisions[request.key] = request.parts
