"""Van der Hoeven's ZeroTest: Ritt reduction, and then root separation.

"Computing with D-algebraic power series", section 3.3 for one equation and 4.4 for a D-domain. Equations
may be singular, series may diverge, and coefficients need satisfy no equation at all.
"""

from math import prod

from .towers.division import Polynomial, Relation, degree, initial, leader, remainder
from .towers.induction import ZeroTest
from .towers.linearising import Linearisation
from .towers.tower import Block


class Ritt(ZeroTest):
    name = "ritt"

    def require_class(self, *, is_claim: bool) -> None:
        """Every tower is a D-domain over the ring of its free functions."""

    def relate(self, polynomial: Polynomial) -> bool:
        while True:
            search = _Search(self, self.tower.block(leader(polynomial)))
            if search.run(polynomial):
                return True
            if not search.has_guessed:
                return False
            self.germs.deepen()

    def final_test(self, member: Polynomial) -> int | None:
        """For one equation P, and a Q that reduces it to 0: the order 2σ, if Q(f) vanishes to that order."""
        linear = Linearisation(self.germs, leader(member))
        equation, own = linear.of_equation(), linear.of(member)
        sigma = 1 + max(*equation, *own, *linear.initial_and_separant(member))
        order = 2 * sigma - linear.excess(member)
        return order if self.germs.vanishes_to(member, order) else None


class _Search:
    """Steps 1 to 4: enlarge an autoreduced chain until it reduces the polynomial and the equations to 0.

    All members are zero if the polynomial is. The chain has at most one member for each unknown function.
    """

    def __init__(self, test: Ritt, block: Block) -> None:
        self.test, self.block = test, block
        self.own = {z for jets in block for z in jets}
        self.chain: dict[int, list[Relation]] = {}
        self.displaced: list[Polynomial] = []
        self.has_guessed = False

    def run(self, polynomial: Polynomial) -> bool:
        test, before = self.test, self._known()
        while rest := self._first_remainder(polynomial):
            if not self._extend(rest):
                return False
            if self._known() != before:
                return True
        if not self.chain:
            return True  # relations below the block were enough
        if len(self.block) > 1:
            return test.separate(self.chain, None)
        (member,) = self.chain.values()
        order = test.final_test(member[0].polynomial)
        return order is not None and test.separate(self.chain, order + 1)

    def _known(self) -> list[object]:
        return [(z, relation.source) for z, relation in self.test.known.items() if z in self.own]

    def _first_remainder(self, polynomial: Polynomial) -> Polynomial | None:
        """An equation, modulo a member's derivatives, is that member's last star derivative."""
        relations = self.test.assuming(self.chain)
        while self.displaced:
            if rest := remainder(self.displaced[-1], relations):
                return rest
            self.displaced.pop()
        goals = [polynomial, *(self.chain[z][-1].polynomial for z in sorted(self.chain, reverse=True))]
        return next(filter(None, (remainder(goal, relations) for goal in goals)), None)

    def _extend(self, rest: Polynomial) -> bool:
        """Take in a reduced polynomial that must be zero; or return False because it is not."""
        test = self.test
        suspects = test.suspects(rest)
        if not suspects:
            return False
        member = prod(suspects[1:], start=suspects[0])
        z = leader(member)
        if z not in self.own:
            return test.vanishes(member)
        for part in [initial(member, z), member.derivative(z)][: degree(member, z)]:
            if not test.germs.looks_zero(part):
                continue
            if len(self.block) > 1 and leader(part) in self.own:
                # In a system, a test of this could lead back to the member. So it is assumed, and proved with it.
                self.has_guessed = True
                return self._extend(part)
            if test.vanishes(part):
                return True
        self._admit(member, z)
        return True

    def _admit(self, member: Polynomial, z: int) -> None:
        """Members of a higher rank are reduced by the new one before they come back."""
        self.displaced += [self.chain.pop(u)[0].polynomial for u in sorted(self.chain) if u <= z]
        self.displaced += [
            r.polynomial for u, r in self.test.known.items() if u <= z and u in self.test.tower.jets(z)
        ]
        self.chain[z] = self.test.prolonged(member)
