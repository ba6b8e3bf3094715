"""A growing ideal, with its Gröbner basis.

FLINT does the arithmetic. Its own `buchberger_naive` would start afresh for each new generator.
"""

import heapq
from math import lcm

from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz_mpoly, fmpz_mpoly_ctx, fmpz_mpoly_vec

Monomial = tuple[int, ...]


class Ideal:
    """Buchberger's algorithm, with the criteria of Gebauer and Möller (1988) and the lowest pair first."""

    def __init__(self, ring: fmpq_mpoly_ctx) -> None:
        self.ring, self._integers = ring, fmpz_mpoly_ctx.get(ring.names(), ring.ordering())
        self._members: list[tuple[Monomial, fmpz_mpoly]] = []  # no leading monomial divides another
        self._divisors = fmpz_mpoly_vec([], self._integers)

    def remainder(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        """Its normal form, up to a rational factor."""
        return self.ring.from_dict(self._reduced(self._integers.from_dict(integral(polynomial))).to_dict())

    def basis(self) -> list[fmpq_mpoly]:
        return [self.ring.from_dict(member.to_dict()) for _, member in self._members]

    def add(self, polynomial: fmpq_mpoly) -> None:
        found, count = self._integers.from_dict(integral(polynomial)), 0
        pairs: list[tuple[int, int, Monomial, fmpz_mpoly, fmpz_mpoly]] = []  # by degree, then by age
        while True:
            if found := self._reduced(found):
                lead = _leading(found)
                pairs = [pair for pair in pairs if not _is_chained(lead, *pair[2:])]
                for multiple, other in self._partners(lead):
                    pairs.append((sum(multiple), count := count + 1, multiple, found, other))
                heapq.heapify(pairs)
                self._keep([*(m for m in self._members if not _divides(lead, m[0])), (lead, found)])
            if not pairs:
                break
            *_, first, second = heapq.heappop(pairs)
            found = first.spoly(second)
        for _ in range(len(self._members)):
            (lead, member), *others = self._members
            self._keep(others)
            self._keep([*others, (lead, self._reduced(member))])

    def _keep(self, members: list[tuple[Monomial, fmpz_mpoly]]) -> None:
        self._members = members
        self._divisors = fmpz_mpoly_vec([member for _, member in members], self._integers)

    def _reduced(self, polynomial: fmpz_mpoly) -> fmpz_mpoly:
        return (
            polynomial.reduction_primitive_part(self._divisors)
            if self._members and polynomial
            else polynomial
        )

    def _partners(self, lead: Monomial) -> list[tuple[Monomial, fmpz_mpoly]]:
        """One member for each minimal common multiple, unless a member prime to `lead` has that multiple."""
        options = [(_multiple(lead, other), any(map(min, lead, other)), g) for other, g in self._members]
        minimal: list[tuple[Monomial, bool, fmpz_mpoly]] = []
        for option in sorted(options, key=lambda option: (sum(option[0]), option[1])):
            if not any(_divides(multiple, option[0]) for multiple, _, _ in minimal):
                minimal.append(option)
        return [(multiple, member) for multiple, overlaps, member in minimal if overlaps]


def _leading(polynomial: fmpz_mpoly) -> Monomial:
    return tuple(map(int, polynomial.monomial(0)))


def _multiple(left: Monomial, right: Monomial) -> Monomial:
    return tuple(map(max, left, right))


def _divides(left: Monomial, right: Monomial) -> bool:
    return all(map(int.__le__, left, right))


def _is_chained(lead: Monomial, multiple: Monomial, first: fmpz_mpoly, second: fmpz_mpoly) -> bool:
    """Whether a pair follows from the pairs of its two halves with a new member."""
    return _divides(lead, multiple) and all(_multiple(lead, _leading(g)) != multiple for g in (first, second))


def integral(polynomial: fmpq_mpoly) -> dict[Monomial, int]:
    """The terms of a multiple with integer coefficients."""
    common = lcm(*(int(scale.q) for scale in polynomial.coeffs()))
    return {powers: int((scale * common).p) for powers, scale in polynomial.terms()}


def divided(polynomial: fmpq_mpoly, basis: list[fmpq_mpoly]) -> tuple[list[fmpq_mpoly], fmpq_mpoly]:
    """The quotients and the remainder of division by several polynomials."""
    quotients, changed = [0 * polynomial for _ in basis], True
    while changed:
        changed = False
        for position, divisor in enumerate(basis):
            quotient, polynomial = divmod(polynomial, divisor)
            quotients[position] += quotient
            changed |= bool(quotient)
    return quotients, polynomial
