"""Shackell's chain of ideals: Algorithm 1 of "Zero-equivalence in function fields …" (1993).

The ideals (P) ⊂ (P, P') ⊂ (P, P', P'') ⊂ … stop growing, and P is zero if the derivatives that made them
grow vanish at the point. A Gröbner basis g of the last ideal satisfies g' = M·g, and division gives M.
"""

from functools import reduce

from flint import fmpq_mpoly, fmpq_mpoly_ctx

from zerocert_check.terms import ONE, Term, add, multiply

from .shackell import require_regular
from .towers.division import Polynomial, factors, generators
from .towers.equations import LinearSystem, Row
from .towers.ideals import Ideal, divided, integral
from .towers.method import Prefix, TowerMethod
from .towers.tower import Tower


class IdealChain(TowerMethod):
    """The ring has one more generator for the inverse of each factor of the slopes' denominators."""

    name = "shackell-ideal"

    def __init__(self, tower: Tower) -> None:
        super().__init__(tower)
        self.units: list[Polynomial] = []
        for part, _ in (pair for slope in tower.slopes.values() for pair in factors(slope.bottom)[1]):
            if part not in self.units:
                self.units.append(part)
        count = len(tower.atoms) + len(self.units)
        self.ring = fmpq_mpoly_ctx.get(("t", count), "degrevlex")
        self.inverses = self.ring.gens()[len(tower.atoms) :]
        self.slopes = {
            z: self._lifted(top) * self._inverse(bottom) for z, (top, bottom) in tower.slopes.items()
        }

    def require_class(self, *, is_claim: bool) -> None:
        require_regular(self.tower, self.name)

    def _lifted(self, polynomial: Polynomial) -> fmpq_mpoly:
        padding = (0,) * len(self.units)
        return self.ring.from_dict({(*powers, *padding): scale for powers, scale in polynomial.terms()})

    def _inverse(self, unit: Polynomial) -> fmpq_mpoly:
        content, parts = factors(unit)
        inverse = self.ring.constant(1) / content
        for part, power in parts:
            inverse *= self.inverses[self.units.index(part)] ** power
        return inverse

    def _star(self, polynomial: fmpq_mpoly) -> fmpq_mpoly:
        present = [z for z in generators(polynomial) if z in self.slopes]
        return sum((polynomial.derivative(z) * self.slopes[z] for z in present), self.ring.constant(0))

    def conclude(self, term: Term) -> str:
        tower = self.tower
        for z, (unit, inverse) in enumerate(zip(self.units, self.inverses, strict=True), len(tower.atoms)):
            self.slopes[z] = -(inverse**2) * self._star(self._lifted(unit))
        goal = self._lifted(tower.goal.top)
        basis = self._last_basis(goal)
        # The kernel sees by itself that some members are 0: they say what an inverse is, or a root.
        members = [g for g in basis if not self.proof.algebra.cancels(self.proof.normal(self._term(g)))]
        if len(members) == 1:
            cofactor = self._term(divided(goal, basis)[0][basis.index(members[0])])
        else:
            cofactor, members = ONE, [goal, *(g for g in members if g != goal)]
        rows = [self._row(position, basis, members) for position in range(len(members))]
        system = LinearSystem(self.proof, tower.by, list(map(self._term, members)), rows)
        self.tally.prefixes.append(Prefix(self.tally.derivatives, system.bound + 1))
        step = system.separate()
        return self.proof.add(
            "gcd", zero=term, divisor=step, cofactor=cofactor / tower.term(tower.goal.bottom)
        )

    def _last_basis(self, goal: fmpq_mpoly) -> list[fmpq_mpoly]:
        """Each derivative is reduced before the next is taken, which changes neither ideal nor value."""
        ideal = Ideal(self.ring)
        for unit, inverse in zip(self.units, self.inverses, strict=True):
            ideal.add(inverse * self._lifted(unit) - 1)
        for relation in self.tower.algebraic.values():
            ideal.add(self._lifted(relation.polynomial))
        rest = ideal.remainder(goal)
        while rest:
            if not self.germs.vanishes_to(self._cleared(rest), 0):
                raise self.differs()
            if self.tally.derivatives:
                self.look_ahead()
            ideal.add(rest)
            rest = ideal.remainder(self._star(rest))
            self.tally.derivatives += 1
        return ideal.basis()

    def _cleared(self, polynomial: fmpq_mpoly) -> Polynomial:
        """The polynomial times a unit, as one of the tower."""
        count, ring = len(self.tower.atoms), self.tower.one.context()
        highest = polynomial.degrees()[count:]
        parts: dict[tuple[int, ...], dict[tuple[int, ...], int]] = {}
        for powers, scale in integral(polynomial).items():
            parts.setdefault(powers[count:], {})[powers[:count]] = scale
        total = ring.constant(0)
        for powers, part in parts.items():
            scales = (unit ** (top - n) for unit, top, n in zip(self.units, highest, powers, strict=True))
            total += reduce(Polynomial.__mul__, scales, ring.from_dict(part))
        return total

    def _term(self, polynomial: fmpq_mpoly) -> Term:
        atoms = [*self.tower.atoms, *(1 / self.tower.term(unit) for unit in self.units)]
        return add(
            *(
                multiply(int(scale.p), *(atoms[z] ** int(n) for z, n in enumerate(powers) if n))
                / int(scale.q)
                for powers, scale in polynomial.terms()
            )
        )

    def _row(self, position: int, basis: list[fmpq_mpoly], members: list[fmpq_mpoly]) -> Row:
        quotients, _ = divided(self._star(members[position]), basis)
        row: Row = {(position, 1): ONE}
        for quotient, g in zip(quotients, basis, strict=True):
            if quotient and g in members:
                row[members.index(g), 0] = self._term(-quotient)
        return row
