"""Equations, polynomials and numbers, from their text."""

from collections.abc import Mapping
from fractions import Fraction

from ..document import Document, entries, field, items
from ..errors import Malformed, require
from ..grammar import Name, Number, Operation, Syntax, names, parse, parse_equation
from ..limits import within
from .differential import Operator, Ratio
from .forms import ONE, ZERO, Form, X, Y, power

IN_X = {"x": X}


def jets(order: int) -> dict[str, int]:
    """The names of x and of the derivatives of y below an order."""
    return IN_X | {"y" + "'" * j: Y + j for j in range(order)}


def ratio(tree: Syntax, variables: Mapping[str, int]) -> Ratio:
    """A polynomial in the variables over a nonzero polynomial in x."""
    match tree:
        case Number(value):
            return value.numerator * ONE, value.denominator * ONE
        case Name(name, position, primes, arguments, orders):
            if arguments is not None or orders is not None or name + "'" * primes not in variables:
                raise Malformed(f"{name[:20]} at column {position + 1} is not one of the variables allowed")
            return power(variables[name + "'" * primes]), ONE
        case Operation("neg", (operand,)):
            numerator, denominator = ratio(operand, variables)
            return -1 * numerator, denominator
        case Operation("inv", (operand,)):
            numerator, denominator = ratio(operand, {"x": X} if "x" in variables else {})
            require(numerator, "division by zero")
            return denominator, numerator
        case Operation("**", (base, exponent)):
            value = constant(exponent)
            require(value.denominator == 1, "an exponent must be a whole number")
            numerator, denominator = ratio(base if value >= 0 else Operation("inv", (base,)), variables)
            times = within("degree", abs(value.numerator))
            return numerator**times, denominator**times
        case Operation("+" | "*", (operand,)):
            return ratio(operand, variables)
        case Operation("+" | "*" as sign, operands):
            halves = operands[: len(operands) // 2], operands[len(operands) // 2 :]
            (a, b), (c, d) = (ratio(Operation(sign, half), variables) for half in halves)
            return (a * c, b * d) if sign == "*" else (a + c, b) if b == d else (a * d + c * b, b * d)
    raise Malformed("a list is not allowed here")


def constant(tree: Syntax) -> Fraction:
    numerator, denominator = ratio(tree, {})
    return Fraction(numerator.terms.get(0, 0), denominator.terms[0])


def number(text: str) -> Fraction:
    return constant(parse(text))


def rational(step: Document, key: str) -> Fraction:
    return number(field(step, key, str))


def rationals(step: Document, key: str) -> list[Fraction]:
    return [number(text) for text in items(step, key, str)]


def polynomial(text: str, variables: Mapping[str, int]) -> Form:
    """A nonzero polynomial, up to a constant factor."""
    numerator, denominator = ratio(parse(text), variables)
    require(numerator and denominator.degree(X) == 0, "expected a nonzero polynomial")
    return numerator.primitive()


def radical(step: Document) -> list[tuple[Form, Fraction]]:
    """The field `radical`: polynomials in x, each with its exponent."""
    return [(polynomial(base, IN_X), number(e)) for base, e in entries(step, "radical", str).items()]


def operator(text: str) -> Operator:
    """The coefficients of a homogeneous linear equation, cleared of denominators."""
    left, right = parse_equation(text)
    difference = Operation("+", (left, Operation("neg", (right,))))
    order = max((name.primes for name in names(difference)), default=0)
    form, _ = ratio(difference, jets(order + 1))
    # By Euler's identity this holds exactly for the forms that are homogeneous of degree 1.
    linear = form == sum((form.partial(Y + j) * power(Y + j) for j in range(order + 1)), ZERO)
    require(linear, "the equation must be linear and homogeneous in y and its derivatives")
    while order and not form.partial(Y + order):
        order -= 1
    require(order > 0, "the equation must contain a derivative of y")
    return [form.partial(Y + j) for j in range(order + 1)]
