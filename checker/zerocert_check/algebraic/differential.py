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
        if exponent == 0:
            return ONE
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
Operator = list[Form]  # a_0, …, a_n in Z[x], with a_n ≠ 0 and n ≥ 1
Ratio = tuple[Form, Form]  # a numerator and a nonzero denominator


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


def common_factor(first: Form, second: Form, variable: int) -> Form:
    """The greatest common divisor of two polynomials in one variable."""
    while second:
        first, second = second, remainder(first, second, variable)
    return first.primitive()


def coprime(first: Form, second: Form, variable: int) -> bool:
    return common_factor(first, second, variable).degree(variable) == 0


def reduce(form: Form, equation: Form) -> Form:
    """Ritt's remainder: it differs from the form, at a solution, by factors that are initials or separants."""
    lowest, derivatives = max(sparse.variables(equation.terms)), [equation]
    for _ in range(lowest, max(sparse.variables(form.terms), default=0)):
        derivatives.append(derivatives[-1].derivative())
    for variable, derivative in reversed(list(enumerate(derivatives, lowest))):
        form = remainder(form, derivative, variable)
    return form


def apply(operator: Operator, form: Form, twist: Ratio = (ZERO, ONE)) -> Form:
    """T**n·L(h·form)/h, for the operator L of order n and a function h with h'/h = U/T, the twist."""
    (numerator, denominator), total = twist, operator[0] * form
    for k, coefficient in enumerate(operator[1:]):
        form = denominator * form.derivative() + (numerator - k * denominator.derivative()) * form
        total = total * denominator + coefficient * form
    return total


def modulo(form: Form, operator: Operator) -> Form:
    """A nonzero polynomial in x times the form, in the derivatives of a solution below the order."""
    return reduce(form, apply(operator, power(Y)))


def is_right_factor(factor: Operator, operator: Operator) -> bool:
    return not modulo(apply(operator, power(Y)), factor)


def logarithmic_derivative(radical: Iterable[tuple[Form, Fraction]]) -> Ratio:
    """Of a product of nonzero polynomials, each to a rational power."""
    numerator, denominator = ZERO, ONE
    for base, exponent in radical:
        top, bottom = exponent.numerator * base.derivative(), exponent.denominator * base
        numerator, denominator = numerator * bottom + top * denominator, denominator * bottom
    return numerator, denominator


def independent(vectors: Iterable[Form]) -> Iterable[bool]:
    """For each polynomial, whether it is outside the span over Q of those before it."""
    echelon: dict[int, Form] = {}
    for vector in vectors:
        while vector and (pivot := max(vector.terms)) in echelon:
            vector = (echelon[pivot].terms[pivot] * vector - vector.terms[pivot] * echelon[pivot]).primitive()
        if vector:
            echelon[pivot] = vector
        yield bool(vector)
