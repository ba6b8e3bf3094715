"""Linear operators, applied to differential polynomials and used to reduce them."""

from collections.abc import Iterable
from fractions import Fraction

from ..polynomial import variables
from .forms import ONE, ZERO, Form, Y, power, remainder

Operator = list[Form]  # a_0, …, a_n in Z[x], with a_n ≠ 0 and n ≥ 1
Ratio = tuple[Form, Form]  # a numerator and a nonzero denominator


def reduce(form: Form, equation: Form) -> Form:
    """Ritt's remainder: it differs from the form, at a solution, by factors that are initials or separants."""
    lowest, derivatives = max(variables(equation.terms)), [equation]
    for _ in range(lowest, max(variables(form.terms), default=0)):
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
