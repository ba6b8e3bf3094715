"""The induction over a tower: a polynomial is tested in its leader, and its coefficients by recursion.

Each zero that is proved on the way is kept as a relation, and later polynomials are reduced by it first.
"""

from abc import abstractmethod
from collections import Counter
from collections.abc import Iterable, Mapping
from functools import reduce
from typing import TypeAlias

from zerocert_check.terms import ONE, Term

from ...core.outcomes import LooksNonzero
from ...core.refutation import prove_nonzero
from ...core.zeros import prove_zero
from .division import Polynomial, Relation, factors, identity, initial, leader, remainder
from .equations import LinearSystem, Row, apply_to_derivatives
from .germs import MOST_DEPTH
from .method import Prefix, TowerMethod
from .tower import Tower, is_free

MANY_TERMS = 200

Chain: TypeAlias = Mapping[int, list[Relation]]  # `Tower.prolonged` of each member, by leader


class ZeroTest(TowerMethod):
    """A zero test for all polynomials of one tower."""

    def __init__(self, tower: Tower) -> None:
        super().__init__(tower)
        self.known = dict(tower.algebraic)

    @abstractmethod
    def relate(self, polynomial: Polynomial) -> bool:
        """One step: prove a new relation, or else return False because the polynomial is not zero.

        The polynomial is reduced, its initial is not zero, and its leader solves a differential equation.
        """

    def vanishes(self, polynomial: Polynomial) -> bool:
        """Decide whether a polynomial is zero. If it is, the known relations reduce it to 0 from now on.

        Each new relation has a lower Ritt rank than the one that it replaces, so the loop ends.
        """
        while polynomial := remainder(polynomial, self.known):
            if len(polynomial) > MANY_TERMS:
                self.look_ahead()
            if polynomial.is_constant() or not self.germs.looks_zero(polynomial):
                return False
            z = leader(polynomial)
            if self.vanishes(initial(polynomial, z)):
                continue
            if z >= self.tower.moving:
                progress = self._relate_constants(polynomial)
            else:
                progress = not is_free(self.tower.atoms[z]) and self.relate(polynomial)
            if not progress:
                return False
        return True

    def suspects(self, polynomial: Polynomial) -> list[Polynomial]:
        """The irreducible factors that look zero."""
        return [part for part, _ in factors(polynomial)[1] if self.germs.looks_zero(part)]

    def _relate_constants(self, polynomial: Polynomial) -> bool:
        """Here the papers ask their oracle."""
        for part in self.suspects(polynomial):
            try:
                step = prove_zero(self.proof, self.tower.term(part))
            except LooksNonzero:
                continue
            self.known[leader(part)] = Relation(part, step, self.tower.one)
            return True
        return False

    # Chains: polynomials that are not yet known to be zero.

    def prolonged(self, polynomial: Polynomial) -> list[Relation]:
        found = self.tower.prolonged(polynomial)
        self.tally.derivatives += len(found) - 1
        return found

    def assuming(self, chain: Chain) -> dict[int, Relation]:
        """The relations that hold if the members of the chain are zero."""
        return self.known | {leader(r.polynomial): r for member in chain.values() for r in member[:-1]}

    def separate(self, chain: Chain, read: int | None) -> bool:
        """Decide the members of a closed chain: one that reduces the last derivative of each member to 0.

        Those Ritt identities are linear equations for the members. `read` is for the tally only.
        """
        relations, members = self.assuming(chain), [member[0].polynomial for member in chain.values()]
        rows = [self._row(member[-1], relations, list(chain)) for member in chain.values()]
        system = LinearSystem(self.proof, self.tower.by, [self.tower.term(q) for q in members], rows)
        if not all(self.germs.vanishes_to(member, system.bound) for member in members):
            return False
        self.tally.prefixes.append(Prefix(read, system.bound + 1))
        for position, member in enumerate(chain.values()):
            step = system.separate(position)
            for relation in member[:-1]:
                self.known[leader(relation.polynomial)] = relation._replace(source=step)
        return True

    def _row(self, last: Relation, relations: Mapping[int, Relation], leaders: list[int]) -> Row:
        multiplier, cofactors, _ = identity(last.polynomial, relations)
        row: Counter[tuple[int | str, int]] = Counter()
        for cofactor, (_, source, scale, order) in [(-multiplier, last), *cofactors]:
            if source is not None:
                row[leaders.index(source) if isinstance(source, int) else source, order] -= cofactor * scale
        common = reduce(Polynomial.gcd, row.values())
        return {key: self.tower.term(coefficient / common) for key, coefficient in row.items()}

    # The end.

    def conclude(self, term: Term) -> str:
        """Decide the tower's term, and write it as a combination of the relations that were proved."""
        proof, tower = self.proof, self.tower
        if not self.vanishes(tower.goal.top):
            raise self.differs()
        multiplier, cofactors, _ = identity(tower.goal.top, self.known)
        below = tower.term(tower.goal.bottom)
        cited = [
            (r.source, r.order, tower.term(a * r.scale) / below)
            for a, r in cofactors
            if isinstance(r.source, str)
        ]
        written = tower.term(multiplier)
        if multiplier.is_constant() and [order for _, order, _ in cited] == [0]:
            ((step, _, cofactor),) = cited
            return proof.add("gcd", zero=term, divisor=step, cofactor=cofactor / written)
        using = []
        for step, order, cofactor in cited:
            apply_to_derivatives(proof, proof.zero(step), tower.by, order)
            using.append({"fact": step, "derivative": [tower.by.name] * order or None, "cofactor": cofactor})
        self.show_nonzero(part for part, _ in factors(multiplier)[1])
        return proof.add(
            "ritt", zero=term, multiplier=None if written is ONE else written, using=using or None
        )

    def show_nonzero(self, polynomials: Iterable[Polynomial]) -> None:
        """The kernel's own search for a nonzero coefficient would first try to prove a high-order one zero."""
        for polynomial in polynomials:
            if self.germs.vanishes_to(polynomial, self.proof.effort.depth - 1):
                prove_nonzero(self.proof, self.tower.term(polynomial), depth=MOST_DEPTH)
