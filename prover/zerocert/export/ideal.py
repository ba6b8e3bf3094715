"""Buchberger's algorithm, keeping for each member the combination that gives it."""

from heapq import heappop, heappush
from typing import NamedTuple

from .errors import NoProof
from .ledger import RING, Poly, constant
from .terms import Term

MOST_DIVISIONS = 20_000
MOST_TERMS = 5_000

Cofactors = dict[Term, Poly]


class Member(NamedTuple):
    """`poly` is the combination of the named polynomials, plus multiples of the nameless ones."""

    poly: Poly
    cofactors: Cofactors

    def minus(self, multiplier: Poly, other: "Member") -> "Member":
        cofactors = dict(self.cofactors)
        for name, cofactor in other.cofactors.items():
            cofactors[name] = cofactors.get(name, 0) - multiplier * cofactor
        return Member(self.poly - multiplier * other.poly, cofactors)


class Ideal:
    def __init__(self) -> None:
        self._basis: list[Member] = []
        self._pairs: list[tuple[int, int, int]] = []
        self._divisions = 0

    def add(self, poly: Poly, name: Term | None = None) -> None:
        self._include(Member(poly, {name: constant(1)} if name else {}))

    def divide(self, poly: Poly) -> tuple[Poly, Cofactors]:
        """A remainder, which is zero if the polynomial is in the ideal, and the cofactors of the rest."""
        member = self._reduced(Member(poly, {}))
        while member.poly != 0 and self._pairs:
            _, i, j = heappop(self._pairs)
            first, second = self._basis[i], self._basis[j]
            common = _head(first.poly).gcd(_head(second.poly))
            pair = Member(constant(0), {}).minus(_head(second.poly) / common, first)
            self._include(self._reduced(pair.minus(-_head(first.poly) / common, second)))
            member = self._reduced(member)
        return member.poly, {name: -cofactor for name, cofactor in member.cofactors.items()}

    def _include(self, member: Member) -> None:
        if member.poly == 0:
            return
        head = _head(member.poly)
        for index, other in enumerate(self._basis):
            common = head.gcd(_head(other.poly))
            if not common.is_constant():  # Buchberger's first criterion
                degree = (head * _head(other.poly) / common).total_degree()
                heappush(self._pairs, (degree, index, len(self._basis)))
        self._basis.append(member)

    def _reduced(self, member: Member) -> Member:
        changed = True
        while changed:
            changed = False
            for divisor in self._basis:
                self._divisions += 1
                if (quotient := member.poly // divisor.poly) != 0:
                    member, changed = member.minus(quotient, divisor), True
                longest = max(map(len, (member.poly, *member.cofactors.values())))
                if self._divisions > MOST_DIVISIONS or longest > MOST_TERMS:
                    raise NoProof("the claim satisfies no linear differential system of moderate size")
        return member


def _head(poly: Poly) -> Poly:
    return RING.term(poly.leading_coefficient(), poly.monomial(0))
