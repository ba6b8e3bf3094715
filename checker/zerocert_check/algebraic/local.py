"""Rules that refute by the exponents.

If all solutions are algebraic, then at every point there is a basis of Puiseux series with distinct
valuations. These are the roots of the indicial polynomial, which so has n distinct rational roots.
"""

from fractions import Fraction
from math import floor, gcd, prod

from ..document import Document, entries, field
from ..errors import require
from ..limits import spend, within
from . import reading
from .differential import Operator, apply, is_right_factor, logarithmic_derivative, modulo
from .forms import ONE, ZERO, Form, R, X, Y, coprime, divide, independent, power, remainder, vanishing_at


class Point:
    """The roots of a polynomial s, or infinity, with the indicial polynomial in r at each root x."""

    def __init__(self, operator: Operator, text: str) -> None:
        self.operator = _at_infinity(operator) if text == "infinity" else operator
        self.modulus = s = power(X) if text == "infinity" else reading.polynomial(text, reading.IN_X)
        require(s.degree(X) > 0, "the point's polynomial has no root")
        require(coprime(s, s.derivative(), X), "the point's polynomial has a repeated root")
        self.weight, cofactor = self.split(apply(self.operator, ONE, (power(R) * s.derivative(), s)))
        self.indicial = remainder(cofactor, s, X)
        leading = self.indicial.coefficients(R)[-1]
        require(coprime(s, leading, X), "the indicial polynomial's leading term vanishes at one of the roots")

    def split(self, form: Form) -> tuple[int, Form]:
        """How often s divides a nonzero form, and the cofactor."""
        times = 0
        while not (parts := divide(form, self.modulus, X))[1]:
            times, form = times + 1, parts[0].primitive()
        return times, form

    def divides(self, factor: Form, form: Form) -> bool:
        """At each root. The factor's leading coefficient in r must be a constant."""
        return not remainder(remainder(form, factor, R), self.modulus, X)

    def has_exponents(self, exponents: list[Fraction]) -> bool:
        return self.divides(prod((vanishing_at(R, e) for e in exponents), start=ONE), self.indicial)


def _at_infinity(operator: Operator) -> Operator:
    """The operator after the change of variable x → 1/x."""
    degree, total, jet = max(a.degree(X) for a in operator), ZERO, power(Y)
    for a in operator:
        total += sum((c * power(X, degree - k) for k, c in enumerate(a.coefficients(X))), ZERO) * jet
        jet = -1 * power(X, 2) * jet.derivative()
    return [total.partial(Y + j) for j in range(len(operator))]


def irregular(operator: Operator, step: Document) -> None:
    """The indicial polynomial has fewer than n roots: the point fails the criterion of Fuchs."""
    point = Point(operator, field(step, "point", str))
    require(point.indicial.degree(R) < len(operator) - 1, "the point is regular")


def repeated_exponent(operator: Operator, step: Document) -> None:
    """The indicial polynomial has a double root."""
    point, exponent = Point(operator, field(step, "point", str)), reading.rational(step, "exponent")
    require(point.has_exponents([exponent, exponent]), "the exponent is not repeated")


def irrational_exponent(operator: Operator, step: Document) -> None:
    """The indicial polynomial shares a root with a polynomial in Z[r] that has no rational root.

    A rational root's denominator divides the leading coefficient, so it would be a root modulo any
    number prime to that.
    """
    point, modulus = Point(operator, field(step, "point", str)), field(step, "modulus", int)
    factor = reading.polynomial(field(step, "factor", str), {"x": X, "r": R})
    multiple = reading.polynomial(field(step, "polynomial", str), {"r": R})
    require(factor.degree(R) > 0, "the factor has no root")
    require(factor.coefficients(R)[-1].degree(X) == 0, "the factor's leading coefficient is not a constant")
    require(point.divides(factor, point.indicial), "the factor does not divide the indicial polynomial")
    require(point.divides(factor, multiple), "the factor does not divide the polynomial")
    integers = [c.terms.get(0, 0) for c in multiple.coefficients(R)]
    require(modulus > 0, "the modulus must be positive")
    require(gcd(modulus, integers[-1]) == 1, "the modulus is not prime to the leading coefficient")
    spend(10 * within("degree", modulus) * len(integers))
    residues = [c % modulus for c in integers]
    values = (sum(c * pow(r, k, modulus) for k, c in enumerate(residues)) for r in range(modulus))
    require(all(value % modulus for value in values), "the polynomial has a root modulo the modulus")


def logarithm(operator: Operator, step: Document) -> None:
    """For f = s**exponent·prefix, L(f) has the valuation that L gives to a power of s, at an exponent.

    With a Puiseux basis, subtract solutions from f until its valuation is no exponent. L(f) is unchanged,
    and now has the valuation that belongs to that of f.
    """
    point, exponent = Point(operator, field(step, "point", str)), reading.rational(step, "exponent")
    prefix = reading.polynomial(field(step, "prefix", str), reading.IN_X)
    residual = apply(point.operator, prefix, logarithmic_derivative([(point.modulus, exponent)]))
    require(residual, "the prefix is a solution")
    reached = exponent + point.split(residual)[0] - point.weight
    require(point.has_exponents([reached]), "the prefix does not break off at an exponent")


def no_complement(operator: Operator, step: Document) -> None:
    """No operator P over C(x) projects the solutions onto those of a right factor.

    For a finite group there is one (Maschke, 1899). Its coefficient of D**j has valuation at least j - d at
    a finite point, and degree at most j + d at infinity, where d is the greatest difference of exponents.
    """
    factor, order = reading.operator(field(step, "factor", str)), len(operator) - 1
    require(is_right_factor(factor, operator), "the factor does not divide the operator")
    points = entries(step, "exponents", list)
    require("infinity" in points, "the exponents at infinity are missing")
    poles, growth, uncovered = [], 0, operator[-1]
    for text in points:
        point, exponents = Point(operator, text), reading.rationals(points, text)
        require(len(exponents) == order, "each point needs as many exponents as the order")
        require(point.has_exponents(exponents), "these are not the exponents at the point")
        spread = within("order", floor(max(exponents) - min(exponents)))
        if text == "infinity":
            growth = spread
        else:
            poles.append((point.modulus, spread))
            uncovered = point.split(uncovered)[1]
    require(uncovered.degree(X) == 0, "a singular point is missing")
    denominator = prod((s**spread for s, spread in poles), start=ONE)
    # Each unknown coefficient of P's numerator is marked by a power of r of its own.
    monomials = ((j, k) for j in range(order) for k in range(denominator.degree(X) + growth + j + 1))
    numerator = sum((power(R, i) * power(X, k) * power(Y + j) for i, (j, k) in enumerate(monomials, 1)), ZERO)
    twist = logarithmic_derivative((s, Fraction(-spread)) for s, spread in poles)
    maps_into = modulo(apply(factor, numerator, twist), operator)
    fixes = modulo(numerator - denominator * power(Y), factor)
    # The factor y keeps the equations of the two conditions apart.
    right_side, *columns = (maps_into + fixes * power(Y)).coefficients(R)
    require(list(independent([*columns, right_side]))[-1], "the factor has a complement")
