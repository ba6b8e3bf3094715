"""Differential polynomials over the integers: in x, a constant r, and y, y', y'', ….

Whatever the rules ask of a polynomial is unchanged by a nonzero constant factor, so no fractions occur.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import gcd

from .. import polynomial as sparse
from ..limits import spend, within

X, R, Y = 0, 1, 2  # the numbers of the variables; the j-th derivative of y is Y + j


@dataclass(frozen=True)
class Form:
    terms: sparse.Polynomial

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "Form") -> "Form":
        return Form(sparse.combine((1, self.terms), (1, other.terms)))

    def __sub__(self, other: "Form") -> "Form":
        return Form(sparse.combine((1, self.terms), (-1, other.terms)))

    def __mul__(self, other: "Form") -> "Form":
        return Form(sparse.multiply(self.terms, other.terms))

    def __rmul__(self, scale: int) -> "Form":
        return Form(sparse.combine((scale, self.terms)))

    def __pow__(self, exponent: int) -> "Form":
        if exponent < 2 or self == ONE:
            return self if exponent else ONE
        half = self ** (exponent // 2)
        return half * half * self if exponent % 2 else half * half

    def degree(self, variable: int) -> int:
        return max(sparse.degrees(self.terms, variable), default=-1)

    def coefficients(self, variable: int) -> list["Form"]:
        parts = sparse.collect(self.terms, variable)
        spend(len(self.terms) + self.degree(variable))
        return [Form(parts.get(k, {})) for k in range(self.degree(variable) + 1)]

    def at(self, variable: int, value: Fraction) -> "Form":
        """The polynomial at a value of the variable, times a power of its denominator."""
        total, scale = ZERO, 1
        for coefficient in reversed(self.coefficients(variable)):
            within("bits", scale.bit_length() + max(total.terms.values(), key=abs, default=0).bit_length())
            total, scale = value.numerator * total + scale * coefficient, scale * value.denominator
        return total

    def partial(self, variable: int) -> "Form":
        spend(len(self.terms))
        powers = zip(self.terms.items(), sparse.degrees(self.terms, variable), strict=True)
        return Form({monomial - sparse.monomial(variable): k * c for (monomial, c), k in powers if k})

    def derivative(self) -> "Form":
        """With respect to x, of which y is a function."""
        jets = (v for v in sparse.variables(self.terms) if v >= Y)
        return sum((self.partial(v) * power(v + 1) for v in jets), self.partial(X))

    def primitive(self) -> "Form":
        content = gcd(*self.terms.values())
        return Form({monomial: c // content for monomial, c in self.terms.items()})


ZERO, ONE = Form({}), Form({0: 1})


def power(variable: int, exponent: int = 1) -> Form:
    return Form({sparse.monomial(variable, exponent): 1})


def vanishing_at(variable: int, value: Fraction) -> Form:
    return value.denominator * power(variable) - value.numerator * ONE


def divide(dividend: Form, divisor: Form, variable: int) -> tuple[Form, Form]:
    """Quotient and remainder in a variable, after multiplying by a power of the leading coefficient."""
    quotient, degree, leading = ZERO, divisor.degree(variable), divisor.coefficients(variable)[-1]
    while (excess := dividend.degree(variable) - degree) >= 0:
        term = dividend.coefficients(variable)[-1] * power(variable, excess)
        quotient, dividend = leading * quotient + term, leading * dividend - term * divisor
    return quotient, dividend


def remainder(dividend: Form, divisor: Form, variable: int) -> Form:
    return divide(dividend, divisor, variable)[1].primitive()


def coprime(first: Form, second: Form, variable: int) -> bool:
    """Of two polynomials in one variable."""
    while second:
        first, second = second, remainder(first, second, variable)
    return first.degree(variable) == 0


def independent(vectors: Iterable[Form]) -> Iterable[bool]:
    """For each polynomial, whether it is outside the span over Q of those before it."""
    echelon: dict[int, Form] = {}
    for vector in vectors:
        while vector and (pivot := max(vector.terms)) in echelon:
            vector = (echelon[pivot].terms[pivot] * vector - vector.terms[pivot] * echelon[pivot]).primitive()
        if vector:
            echelon[pivot] = vector
        yield bool(vector)
