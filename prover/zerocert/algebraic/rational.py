"""Polynomials, rational functions and radicals in x over Q, and their text in the checker's grammar."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce
from math import prod
from typing import Any

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly

ZERO, ONE, X = fmpq_poly([]), fmpq_poly([1]), fmpq_poly([0, 1])


class OutOfReach(ArithmeticError):
    """A search stopped at one of its limits. The message says which."""


def ring(*names: str) -> fmpq_mpoly_ctx:
    """Polynomials in these variables, the first of which ranks highest."""
    return fmpq_mpoly_ctx.get(names, "lex")


def embed(polynomial: fmpq_poly, value: Any) -> Any:
    """The polynomial at an element of any ring over Q."""
    return reduce(lambda total, c: total * value + c, reversed(polynomial.coeffs()), 0 * value)


def coefficients_in(polynomial: fmpq_mpoly) -> list[fmpq_poly]:
    """The coefficients of a polynomial in two variables, with respect to the first."""
    degree, length = (int(d) + 1 for d in polynomial.degrees())
    rows = [[fmpq(0)] * length for _ in range(degree)]
    for (i, k), c in polynomial.terms():
        rows[i][k] = c
    return [fmpq_poly(row) for row in rows]


def from_coefficients(coefficients: Sequence[fmpq_poly], name: str) -> fmpq_mpoly:
    """The polynomial in `name` and x that has these coefficients."""
    terms = {(i, k): c for i, row in enumerate(coefficients) for k, c in enumerate(row.coeffs()) if c}
    return ring(name, "x").from_dict(terms)


def valuation(polynomial: fmpq_poly, factor: fmpq_poly) -> int:
    """How often a factor divides a nonzero polynomial."""
    count = 0
    while not polynomial % factor:
        polynomial, count = polynomial // factor, count + 1
    return count


def lcm(polynomials: Iterable[fmpq_poly]) -> fmpq_poly:
    return reduce(lambda a, b: a * (b // a.gcd(b)), polynomials, ONE)


def content(numbers: Iterable[fmpq]) -> fmpq:
    """The greatest positive number of which all these are whole multiples."""
    return reduce(lambda a, b: fmpq(a.p.gcd(b.p), a.q.lcm(b.q)), numbers, fmpq(0))


def integral(polynomial: Any) -> Any:
    """The multiple of a nonzero polynomial with coprime whole coefficients, the leading one positive."""
    unit = content(polynomial.coeffs())
    return polynomial / (unit if polynomial.leading_coefficient() > 0 else -unit)


def primitive(polynomials: Sequence[fmpq_poly]) -> tuple[fmpq_poly, ...]:
    """The proportional vector in Z[x] that has no common factor. The last entry must not be zero."""
    common = reduce(fmpq_poly.gcd, polynomials)
    parts = [p // common for p in polynomials]
    unit = content(c for p in parts for c in p.coeffs())
    return tuple(p / (unit if parts[-1].leading_coefficient() > 0 else -unit) for p in parts)


def text(polynomial: Any, name: str = "x") -> str:
    """A polynomial in the checker's grammar. `name` is the variable of a univariate one."""
    if isinstance(polynomial, fmpq_poly):
        polynomial = embed(polynomial, ring(name).gen(0))
    return str(polynomial).replace("^", "**")


def collected(polynomial: fmpq_mpoly) -> str:
    """The text of a polynomial whose last variable is x, with one term for each monomial in the others."""
    context = polynomial.context()
    parts: dict[tuple[int, ...], dict[tuple[int], fmpq]] = {}
    for (*monomial, power), c in polynomial.terms():
        parts.setdefault((*monomial, 0), {})[power,] = c
    return combination(
        (bracketed(text(ring("x").from_dict(part))), text(context.from_dict({monomial: 1})))
        for monomial, part in parts.items()
    )


def bracketed(formula: str) -> str:
    return f"({formula})" if " " in formula else formula


def factored(polynomial: fmpq_poly) -> str:
    """A polynomial as a product of its irreducible factors."""
    unit, factors = polynomial.factor()
    factors.sort(key=lambda pair: (pair[0].degree(), pair[0] != X))
    parts = [bracketed(text(base)) + (f"**{power}" if power > 1 else "") for base, power in factors]
    if not parts or abs(unit) != 1:
        return "*".join([str(unit), *parts])
    return ("-" if unit < 0 else "") + "*".join(parts)


def combination(terms: Iterable[tuple[str, str]]) -> str:
    """The sum of each coefficient, a product, times its symbol."""
    total = ""
    for coefficient, symbol in terms:
        sign, size = (" - ", coefficient[1:]) if coefficient.startswith("-") else (" + ", coefficient)
        total += sign + ("*".join(part for part in (size, symbol) if part not in ("", "1")) or "1")
    return total[3:] if total.startswith(" + ") else "-" + total[3:] if total else "0"


class RationalFunction:
    """An element of Q(x) in lowest terms, with a monic denominator."""

    __slots__ = ("denominator", "numerator")

    def __init__(self, numerator: fmpq_poly, denominator: fmpq_poly = ONE) -> None:
        common = numerator.gcd(denominator) * denominator.leading_coefficient()
        self.numerator: fmpq_poly = numerator // common
        self.denominator: fmpq_poly = denominator // common

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, RationalFunction) and not self - other

    def __hash__(self) -> int:
        return hash((*self.numerator.coeffs(), None, *self.denominator.coeffs()))

    def __neg__(self) -> "RationalFunction":
        return RationalFunction(-self.numerator, self.denominator)

    def __add__(self, other: "RationalFunction") -> "RationalFunction":
        numerator = self.numerator * other.denominator + other.numerator * self.denominator
        return RationalFunction(numerator, self.denominator * other.denominator)

    def __sub__(self, other: "RationalFunction") -> "RationalFunction":
        return self + -other

    def __mul__(self, other: "RationalFunction") -> "RationalFunction":
        return RationalFunction(self.numerator * other.numerator, self.denominator * other.denominator)

    def __truediv__(self, other: "RationalFunction") -> "RationalFunction":
        return RationalFunction(self.numerator * other.denominator, self.denominator * other.numerator)

    def derivative(self) -> "RationalFunction":
        top, bottom = self.numerator, self.denominator
        return RationalFunction(top.derivative() * bottom - top * bottom.derivative(), bottom**2)

    def __repr__(self) -> str:
        if self.denominator == 1:
            return factored(self.numerator)
        bottom = integral(self.denominator)
        top, below = factored(self.numerator * bottom.leading_coefficient()), factored(bottom)
        return f"{top}/{below}" if len(bottom.factor()[1]) == 1 else f"{top}/({below})"


@dataclass(frozen=True)
class Radical:
    """A product of polynomials, each to a rational power."""

    factors: tuple[tuple[fmpq_poly, fmpq], ...] = ()

    def __mul__(self, other: "Radical") -> "Radical":
        powers: dict[tuple[fmpq, ...], fmpq] = {}
        for base, exponent in (*self.factors, *other.factors):
            key = tuple(base.coeffs())
            powers[key] = powers.get(key, fmpq(0)) + exponent
        return Radical(tuple((fmpq_poly(list(key)), e) for key, e in powers.items() if e))

    def __pow__(self, power: fmpq | int) -> "Radical":
        return Radical(tuple((base, exponent * power) for base, exponent in self.factors))

    @classmethod
    def of(cls, polynomial: fmpq_poly) -> "Radical":
        """A nonzero polynomial, up to a constant."""
        return cls(tuple((base, fmpq(power)) for base, power in polynomial.factor()[1]))

    def degree(self) -> fmpq:
        return sum((base.degree() * exponent for base, exponent in self.factors), fmpq(0))

    def logarithmic_derivative(self) -> RationalFunction:
        terms = (RationalFunction(exponent * base.derivative(), base) for base, exponent in self.factors)
        return sum(terms, RationalFunction(ZERO))

    def rational(self) -> RationalFunction:
        """The product itself, if every exponent is whole."""
        above = prod((base ** int(e) for base, e in self.factors if e > 0), start=ONE)
        return RationalFunction(
            above, prod((base ** int(-e) for base, e in self.factors if e < 0), start=ONE)
        )

    def fields(self) -> dict[str, str]:
        """As a certificate writes it."""
        return {text(base): str(exponent) for base, exponent in self.factors if exponent}
