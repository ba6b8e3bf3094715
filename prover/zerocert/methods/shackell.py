"""Shackell's gcd methods, for towers of equations that are regular at the point.

"A differential-equations approach to functional equivalence" (1989), and Algorithms 2, 3 and 4 of
"Zero-equivalence in function fields defined by algebraic differential equations" (1993).

The roots of a polynomial that solve its leader's equation are those of a gcd G. Then the last derivative of
G is a combination of the earlier ones, and that linear equation is what the certificate holds.
"""

from abc import abstractmethod

from ..core.outcomes import OutOfClass
from ..core.printing import brief
from .towers.division import Polynomial, degree, initial, leader, primitive, pseudo_divide, remainder
from .towers.induction import ZeroTest
from .towers.tower import Tower, is_free


def require_regular(tower: Tower, method: str) -> None:
    """Shackell's functions solve y^(n) = Λ/Ω, where Ω does not vanish at the point."""
    if free := [brief(atom) for atom in tower.atoms[: tower.moving] if atom.children and is_free(atom)]:
        raise outside(method, f"{min(free)} satisfies no algebraic differential equation", "ritt")
    for z, slope in tower.slopes.items():
        if not tower.is_unit(slope.bottom):
            function = brief(tower.atoms[tower.jets(z)[0]])
            raise outside(method, f"the equation of {function} is singular at the point", "ritt")


def outside(method: str, problem: str, other: str) -> OutOfClass:
    return OutOfClass(f"the method `{method}` does not apply, as {problem}; try `{other}`")


class _Euclidean(ZeroTest):
    """What the three algorithms share: all but their class, and their look at the initial conditions."""

    def require_class(self, *, is_claim: bool) -> None:
        require_regular(self.tower, self.name)
        for block in self.tower.blocks:
            if len(block) > 1:
                names = ", ".join(brief(self.tower.atoms[jets[0]]) for jets in block)
                raise outside(self.name, f"{names} solve a system", "ritt")

    @abstractmethod
    def initial_order(self, divisor: Polynomial) -> int | None:
        """The order to which the gcd was read, if one of its roots has the function's initial values."""

    def relate(self, polynomial: Polynomial) -> bool:
        z, before = leader(polynomial), self.known.get(leader(polynomial))
        member = self.prolonged(self.square_free(primitive(polynomial, z), z))
        # The remainder is the paper's T, modulo the member. Once it is 0 the member is gcd(P, T).
        while eliminant := remainder(member[-1].polynomial, self.assuming({z: member})):
            divisor = self.gcd(member[0].polynomial, eliminant, z)
            if self.known.get(z) is not before:
                return True  # a relation among lower derivatives has settled this one
            if degree(divisor, z) == 0:
                return False
            if divisor is not member[0].polynomial:
                member = self.prolonged(divisor)
        if self.known.get(z) is not before:
            return True
        order = self.initial_order(member[0].polynomial)
        return order is not None and self.separate({z: member}, order + 1)

    def square_free(self, polynomial: Polynomial, z: int) -> Polynomial:
        """Repeated roots do no harm unless the function is one, and then the separant vanishes."""
        separant = polynomial.derivative(z)
        if not self.germs.looks_zero(separant):
            return polynomial
        repeated = self.gcd(polynomial, separant, z)
        return primitive(pseudo_divide(polynomial, repeated, z)[1], z) if degree(repeated, z) else polynomial

    def gcd(self, first: Polynomial, second: Polynomial, z: int) -> Polynomial:
        """Subalgorithm 1: Euclid's algorithm in z, with each leading coefficient put to the zero test."""
        while second := self.trimmed(second, z):
            if degree(second, z) == 0:
                return second
            second = primitive(second, z)
            first, second = second, pseudo_divide(first, second, z)[2]
        return first

    def trimmed(self, polynomial: Polynomial, z: int) -> Polynomial:
        """The polynomial without those of its highest terms whose coefficients are zero."""
        while polynomial := remainder(polynomial, {u: r for u, r in self.known.items() if u > z}):
            if not self.vanishes(initial(polynomial, z)):
                break
        return polynomial

    def lofting_order(self, divisor: Polynomial, stage: int) -> int | None:
        """The p_j of the lofting sequence, if the j-th initial value is a root of what is left at that order.

        Differentiating totally until something survives the first j initial values, with the next one an
        indeterminate, finds the valuation of G(f + c·(x − x0)**j) for an indeterminate c.
        """
        order = self.germs.valuation(divisor, {leader(divisor): stage})
        return order if self.germs.vanishes_to(divisor, order) else None


class FirstOrder(_Euclidean):
    """Algorithm 2, which is the algorithm of 1989."""

    name = "shackell-gcd"

    def require_class(self, *, is_claim: bool) -> None:
        super().require_class(is_claim=is_claim)
        for (jets,) in self.tower.blocks:
            if len(jets) > 1:
                function = brief(self.tower.atoms[jets[0]])
                raise outside(
                    self.name, f"the equation of {function} has order {len(jets)}", "shackell-induction"
                )

    def initial_order(self, divisor: Polynomial) -> int | None:
        """Differentiate in x until G is not 0 at x0, and then put in the initial value."""
        return self.lofting_order(divisor, 0)


class Induction(_Euclidean):
    """Algorithm 4: the leader may be a derivative, and the lower derivatives are then among the coefficients."""

    name = "shackell-induction"

    def initial_order(self, divisor: Polynomial) -> int | None:
        """The loft must reach the number of initial values that are left for the leader (Theorem 4)."""
        z, order = leader(divisor), None
        jets = self.tower.jets(z)
        for stage in range(len(jets) - jets.index(z)):
            if (order := self.lofting_order(divisor, stage)) is None:
                break
        return order


class Elimination(Induction):
    """Algorithm 3: the case in which the claim has no derivative of its highest function.

    Its coefficients do come to have derivatives of lower ones, and go to Algorithm 4, as in the paper.
    """

    name = "shackell-elimination"

    def require_class(self, *, is_claim: bool) -> None:
        super().require_class(is_claim=is_claim)
        goal = self.tower.goal.top
        if is_claim and not goal.is_constant() and (z := leader(goal)) < self.tower.moving:
            derivative, function = (brief(self.tower.atoms[u]) for u in (z, self.tower.jets(z)[0]))
            if derivative != function:
                raise outside(
                    self.name, f"the claim has {derivative}, a derivative of {function}", Induction.name
                )
