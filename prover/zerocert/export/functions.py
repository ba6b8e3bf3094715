"""The elementary functions, under the names and with the definitions that they have in Coq."""

from collections.abc import Callable

from . import terms
from .terms import ONE, TWO, Term, acos, asin, atan, cos, exp, inv, ln, sin, sqrt


def named(name: str, *arguments: Term) -> Term:
    return Term("Named", *arguments, label=name)


def _sinh(x: Term) -> Term:
    return (exp(x) - exp(-x)) / TWO


def _cosh(x: Term) -> Term:
    return (exp(x) + exp(-x)) / TWO


def _arcsinh(x: Term) -> Term:
    return ln(x + sqrt(x**2 + ONE))


def _acosh(x: Term) -> Term:
    return ln(x + sqrt(x - ONE) * sqrt(x + ONE))


def _atanh(x: Term) -> Term:
    return (ln(ONE + x) - ln(ONE - x)) / TWO


# Each body is that of the standard library or of Functions.v, to the letter: Coq unfolds the name to it.
DEFINITIONS: dict[str, Callable[..., Term]] = {
    "Rpower": lambda x, y: exp(y * ln(x)),
    "tan": lambda x: sin(x) / cos(x),
    "cot": lambda x: cos(x) / sin(x),
    "sec": lambda x: inv(cos(x)),
    "csc": lambda x: inv(sin(x)),
    "sinh": _sinh,
    "cosh": _cosh,
    "tanh": lambda x: _sinh(x) / _cosh(x),
    "coth": lambda x: _cosh(x) / _sinh(x),
    "sech": lambda x: inv(_cosh(x)),
    "csch": lambda x: inv(_sinh(x)),
    "acot": lambda x: atan(inv(x)),
    "asec": lambda x: acos(inv(x)),
    "acsc": lambda x: asin(inv(x)),
    "atan2": lambda y, x: TWO * atan(y / (sqrt(x**2 + y**2) + x)),
    "arcsinh": _arcsinh,
    "acosh": _acosh,
    "atanh": _atanh,
    "acoth": lambda x: _atanh(inv(x)),
    "asech": lambda x: _acosh(inv(x)),
    "acsch": lambda x: _arcsinh(inv(x)),
}

# The functions of one argument that a claim may use, in SymPy's spelling, apart from those above.
_OTHERS: dict[str, Callable[[Term], Term]] = {
    "exp": exp,
    "log": ln,
    "sqrt": sqrt,
    "Abs": terms.absolute,
    "sin": sin,
    "cos": cos,
    "atan": atan,
    "asin": asin,
    "acos": acos,
    "asinh": lambda x: named("arcsinh", x),
    "cbrt": lambda x: named("Rpower", x, ONE / terms.integer(3)),
    "sign": lambda x: x / terms.absolute(x),
    "sinc": lambda x: sin(x) / x,
}


def apply(name: str, arguments: list[Term]) -> Term | None:
    """A built-in function of the claim's grammar, or None if Coq's reals have nothing for it."""
    match name, arguments:
        case "log", [x, base]:
            return ln(x) / ln(base)
        case "atan2", [y, x]:
            return named(name, y, x)
        case _, [x] if name in _OTHERS:
            return _OTHERS[name](x)
        case _, [x] if name in DEFINITIONS:
            return named(name, x)
    return None


def unfolded(root: Term) -> Term:
    """The term with each named function replaced by its definition."""
    return terms.rebuilt(
        root, lambda t, args: DEFINITIONS[t.label](*args) if t.op == "Named" else t.with_args(args)
    )
