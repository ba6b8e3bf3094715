"""Sines, cosines and arctangents, by the addition formulas from independent angles."""

from collections.abc import Iterable
from fractions import Fraction
from functools import reduce
from typing import TYPE_CHECKING

from . import terms
from .errors import NoProof
from .facts import Condition, nonzero, positive
from .laws import law
from .ledger import RING, coefficients, fraction
from .terms import HALF_PI, ONE, PI, TWO_PI, ZERO, Term, atan, cos, integer, sin

if TYPE_CHECKING:
    from .search import Search


class Angles:
    def __init__(self, search: "Search") -> None:
        self.search, self.ledger = search, search.ledger
        self._units: list[Term] = [PI]  # linearly independent over the rationals
        self._ready: set[Term] = set()

    # Sines and cosines.

    def introduce_circular(self, atom: Term) -> None:
        (argument,) = atom.args
        found = self.search.combination(argument, self._units)
        if found is None:
            self._units.append(argument)
            angle = self._multiple_of_unit(argument, Fraction(1))
        else:
            angle = self._combined(zip(self._units, found, strict=False))
        if atom not in self.ledger.table:
            self.search.rewrite(law("SameArgument", atom.op, argument, angle))

    # Each of the following returns an angle whose sine and cosine the ledger can expand without more search.

    def _combined(self, multiples: Iterable[tuple[Term, Fraction]]) -> Term:
        return self._total([self._multiple_of_unit(unit, c) for unit, c in list(multiples) if c])

    def _total(self, angles: list[Term]) -> Term:
        angles = [angle for angle in angles if angle is not ZERO]
        return reduce(self._sum, angles) if angles else ZERO

    def _sum(self, a: Term, b: Term) -> Term:
        return self._by_laws(a + b, "Sum", a, b)

    def _by_laws(self, angle: Term, name: str, *arguments: Term) -> Term:
        for op in ("Cos", "Sin"):
            if Term(op, angle) not in self.ledger.table:
                self.search.rewrite(law(op + name, *arguments))
        return angle

    def _multiple(self, angle: Term, n: int) -> Term:
        if n < 0:
            opposite = self._multiple(angle, -n)
            return self._by_laws(-opposite, "Neg", opposite)
        if n < 2:
            return angle if n else ZERO
        half = self._multiple(angle, n // 2)
        double = self._sum(half, half)
        return self._sum(double, angle) if n % 2 else double

    def _multiple_of_unit(self, unit: Term, coefficient: Fraction) -> Term:
        if unit is PI:
            return self._multiple_of_pi(coefficient)
        n = self.search.strategy.multiple("angle", unit, coefficient)
        parts = self.search.strategy.parts("angle", unit)
        if unit.op == "Atan":
            self._by_laws(unit, "Atan", *unit.args)
            return (
                self._multiple(unit, n // parts)
                if n % parts == 0
                else self._multiple(self._part(unit, parts), n)
            )
        part = self.search.part_of(unit, parts)
        self._declare(part)
        return self._multiple(part, n)

    def _multiple_of_pi(self, coefficient: Fraction) -> Term:
        if (2 * coefficient).denominator == 1:
            return self._multiple(HALF_PI, int(2 * coefficient))
        if 12 % coefficient.denominator == 0 and self.search.strategy.parts("angle", HALF_PI) == 1:
            twelfths = int(12 * coefficient)
            thirds, quarters = twelfths % 3, twelfths % 2
            right_angles = (twelfths - 4 * thirds - 3 * quarters) // 6
            counts = {PI / integer(3): thirds, PI / integer(4): quarters, HALF_PI: right_angles}
            return self._total([self._multiple(angle, n) for angle, n in counts.items()])
        n = self.search.strategy.multiple("angle", HALF_PI, 2 * coefficient)
        parts = self.search.strategy.parts("angle", HALF_PI)
        right_angles, rest = divmod(n, parts)
        part = self._part(HALF_PI, parts)
        return self._total([self._multiple(part, rest), self._multiple(HALF_PI, right_angles)])

    def _declare(self, angle: Term) -> None:
        if angle not in self._ready:
            self._ready.add(angle)
            self.ledger.expand(angle)
            self.ledger.declare(cos(angle))
            sine = self.ledger.declare(sin(angle))
            null = self.search.infer(law("Pythagoras", angle))
            self.ledger.relate(sine, 2, ONE, terms.one_minus_square(cos(angle)), null)

    def _part(self, angle: Term, parts: int) -> Term:
        """A fraction of an angle whose sine and cosine are known. Its own are algebraic over those."""
        part = angle / integer(parts)
        if parts == 2 and angle.op == "Atan":
            return self._by_laws(part, "HalfAtan", *angle.args)
        if part not in self._ready:
            self.ledger.expand(sin(angle) + cos(angle))
            self._declare(part)
            whole = self._multiple(part, parts)
            nulls = [self.search.infer(law("SameArgument", op, whole, angle)) for op in ("Cos", "Sin")]
            # Both are found before either is used, since the second is reduced by the first.
            factors = [self._vanishing_factor(null) for null in nulls]
            for atom, factor in zip((cos(part), sin(part)), factors, strict=True):
                generator = self.ledger.generators.index(atom)
                poly = self.ledger.expand(factor)
                *lower, lead = coefficients(poly, generator)
                if not lower:
                    raise NoProof("the sine and cosine of a fraction of an angle could not be determined")
                scale = 1 / lead.leading_coefficient()
                tail = self.ledger.term_of(scale * (lead * RING.gen(generator) ** len(lower) - poly))
                lead = self.ledger.term_of(scale * lead)
                self.search.require(nonzero(lead))
                self.ledger.relate(
                    generator, len(lower), lead, tail, terms.rational(fraction(scale)) * factor
                )
        return part

    def _vanishing_factor(self, null: Term) -> Term:
        form = self.search.factors.of_remainder(null)
        for factor in form.numerator():
            if self.search.setting.generic.vanishes(factor):
                self.search.infer(law("ZeroBy", factor, form.without(factor).top(), form.bottom() * null))
                return factor
        raise NoProof("the sine and cosine of a fraction of an angle could not be determined")

    # Arctangents.

    def introduce_arctangent(self, argument: Term) -> None:
        for unit in self._units:
            if unit.op == "Atan" and self.ledger.equal(argument, unit.args[0]):
                self.search.rewrite(law("SameArgument", "Atan", argument, unit.args[0]))
                return
        angle = atan(argument)
        self.ledger.declare(angle)
        if not ((argument.constant or self.search.strategy.relate_angles) and self._related(angle)):
            self._units.append(angle)

    def _related(self, angle: Term) -> bool:
        """Write the angle in terms of the others: a sum with cosine 1 is zero if it is within a turn."""
        units = list(self._units)
        found = self.search.setting.generic.relation(angle, [PI / integer(12), *units[1:]])
        if found is None:
            return False
        multiples = {
            unit: Fraction(n, 12 if unit is PI else 1)
            for unit, n in zip([angle, *units], found, strict=True)
            if n
        }
        null = self._combined(multiples.items())
        if not self.ledger.equal(cos(null), ONE):
            try:
                self.search.prove_zero(cos(null) - ONE)
            except NoProof:
                return False
            self.search.solve(cos(null), ONE, ONE, cos(null) - ONE)
        self._bound(TWO_PI + null, multiples, 1)
        self._bound(TWO_PI - null, multiples, -1)
        self.search.infer(law("NullAngle", null))
        value = terms.total([terms.rational(-n) * unit for unit, n in multiples.items() if unit is not angle])
        self.search.solve(angle, value / integer(found[0]), integer(found[0]), null)
        return True

    def _bound(self, margin: Term, multiples: dict[Term, Fraction], sign: int) -> None:
        """Show that 2π ± the sum is positive, since each arctangent is within a right angle."""
        if margin.constant and self.search.signs.enclosed(margin):
            return
        summands = []
        for unit, n in multiples.items():
            if unit.op == "Atan":
                room = self.search.infer(law("AtanAbove" if sign * n > 0 else "AtanBelow", *unit.args))
                summands.append(terms.rational(abs(n)) * room)
        slack = self.ledger.term_of(self.ledger.expand(margin - terms.total(summands)))
        if slack is ZERO or self.search.setting.point.sign(slack) > 0:
            if slack is not ZERO:
                self.search.require(positive(slack))
            self.search.infer(law("PositiveBy", margin, ONE, terms.total([*summands, slack])))
        elif self.search.setting.may_assume:
            self.search.assume(Condition.stating(positive(margin)))
            self.search.contrived = True
