"""Equations and coefficients from a user's text, with errors that say what is not supported."""

from flint import fmpq_poly

from zerocert_check.algebraic import reading
from zerocert_check.algebraic.forms import Form, X, Y
from zerocert_check.errors import Rejected
from zerocert_check.grammar import Name, Number, Operation, Syntax, names, parse_equation
from zerocert_check.limits import Limits, metered, within

from .rational import RationalFunction

READING_LIMITS = Limits(degree=2_000, order=200, bits=100_000, work=10_000_000)


class EquationError(ValueError):
    """The text is not a homogeneous linear differential equation over Q(x)."""


def read_equation(text: str) -> list[RationalFunction]:
    """The term without y, and then the coefficients of y, y', y'', …."""
    try:
        with metered(READING_LIMITS):
            left, right = parse_equation(text)
            tree = _plain(Operation("+", (left, Operation("neg", (right,)))))
            order = max((name.primes for name in names(tree)), default=0)
            form, denominator = reading.ratio(tree, reading.jets(order + 1))
            parts = [form.partial(Y + j) for j in range(order + 1)]
            if any(part.degree(Y + j) > 0 for part in parts for j in range(order + 1)):
                raise EquationError(
                    "the equation is not linear: it has a product or power of y and its derivatives"
                )
            for j in range(order + 1):
                form = form.coefficients(Y + j)[0] if form else form
    except Rejected as error:
        raise EquationError(str(error)) from error
    return [RationalFunction(univariate(part), univariate(denominator)) for part in (form, *parts)]


def read_coefficients(text: str) -> list[RationalFunction]:
    """The coefficients of y, y', y'', … in a homogeneous equation."""
    forcing, *coefficients = read_equation(text)
    if forcing:
        raise EquationError(f"the equation is not homogeneous: the term {forcing} has no y")
    return coefficients


def read_function(text: str) -> RationalFunction:
    function, *coefficients = read_equation(text)
    if any(coefficients) or "==" in text:
        raise EquationError(f"{text} is not a rational function of x")
    return function


def _plain(tree: Syntax) -> Syntax:
    """The tree with y(x) and diff(y, x, n) spelt as y and primes, if it has nothing else but x and numbers."""
    if isinstance(tree, Number):
        return tree
    if isinstance(tree, Operation):
        operands = tuple(map(_plain, tree.operands))
        if tree.operator == "**" and (found := names(operands[1])):
            raise EquationError(f"the exponent at column {found[0].position + 1} must be a whole number")
        if tree.operator in ("inv", "**") and (unknown := [n for n in names(operands[0]) if n.name == "y"]):
            power = reading.constant(operands[1]) if tree.operator == "**" else -1
            if power not in (0, 1):
                column = unknown[0].position + 1
                raise EquationError(
                    f"the equation is not linear: y at column {column} is in a power or denominator"
                )
        if tree.operator == "**" and reading.constant(operands[1]).denominator != 1:
            raise EquationError(
                "a fractional power is not a rational function: coefficients must lie in Q(x)"
            )
        return Operation(tree.operator, operands)
    where = f"at column {tree.position + 1}"
    if tree.name in ("diff", "Derivative") and tree.arguments:
        return _derivative(tree.arguments, where)
    if tree.name == "y" and tree.orders is None:
        if tree.arguments is not None and not (len(tree.arguments) == 1 and _is_x(tree.arguments[0])):
            raise EquationError(f"y {where} must be a function of x alone: write y or y(x)")
        return tree._replace(arguments=None)
    if _is_x(tree):
        return tree
    if tree.arguments is not None:
        if any(name.name == "y" for name in names(tree)):
            raise EquationError(f"the equation is not linear: {tree.name}(...) {where} is applied to y")
        raise EquationError(
            f"{tree.name}(...) {where} is not a rational function: coefficients must lie in Q(x)"
        )
    if tree.primes:
        raise EquationError(
            f"{tree.name} {where} has a derivative: the unknown must be called y, a function of x"
        )
    if tree.name in ("I", "pi", "E"):
        raise EquationError(f"{tree.name} {where} is not a rational number: coefficients must lie in Q(x)")
    raise EquationError(
        f"{tree.name} {where} is a symbolic parameter: give it a rational value (the variable must be called x)"
    )


def _derivative(arguments: tuple[Syntax, ...], where: str) -> Syntax:
    function, *rest = arguments
    function, order = _plain(function), 0
    for before, argument in zip([None, *rest], rest, strict=False):
        if _is_x(argument):
            order += 1
        elif before and _is_x(before) and isinstance(argument, Number) and argument.value.denominator == 1:
            order += argument.value.numerator - 1
        else:
            break
    else:
        if rest and isinstance(function, Name) and function.name == "y":
            return function._replace(primes=within("order", function.primes + order))
    raise EquationError(f"the derivative {where} must have the form diff(y, x) or diff(y, x, n)")


def _is_x(tree: Syntax) -> bool:
    return isinstance(tree, Name) and tree == Name("x", tree.position)


def univariate(form: Form) -> fmpq_poly:
    return fmpq_poly([c.terms.get(0, 0) for c in form.coefficients(X)])
