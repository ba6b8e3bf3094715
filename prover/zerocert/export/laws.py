"""The laws of Steps.v: what each concludes, and from which premises."""

from typing import NamedTuple

from . import terms
from .facts import Fact, nonzero, positive, zero
from .terms import (
    HALF_PI,
    MINUS_ONE,
    ONE,
    PI,
    TWO,
    TWO_PI,
    ZERO,
    Term,
    atan,
    cos,
    exp,
    integer,
    inv,
    ln,
    one_minus_square,
    one_plus_square,
    sin,
    sqrt,
)

Powers = dict[Term, int]


class Law(NamedTuple):
    """A constructor of `law` with its arguments."""

    name: str
    arguments: tuple[Term | Powers | str | int, ...]


def law(name: str, *arguments: Term | Powers | str | int) -> Law:
    return Law(name, arguments)


class Inference(NamedTuple):
    """If the premises are evident and the sides are equal as polynomials, the conclusion holds."""

    conclusion: Fact
    premises: tuple[Fact, ...] = ()
    sides: tuple[Term, Term] = (ZERO, ZERO)


_THIRD_PI, _QUARTER_PI = PI / integer(3), PI / integer(4)
SPECIAL_VALUES = {
    sin(ZERO): ZERO,
    cos(ZERO): ONE,
    sin(HALF_PI): ONE,
    cos(HALF_PI): ZERO,
    sin(_THIRD_PI): sqrt(integer(3)) / TWO,
    cos(_THIRD_PI): ONE / TWO,
    sin(_QUARTER_PI): ONE / sqrt(TWO),
    cos(_QUARTER_PI): ONE / sqrt(TWO),
    sqrt(ZERO): ZERO,
    terms.absolute(ZERO): ZERO,
    terms.asin(ONE): HALF_PI,
    terms.asin(MINUS_ONE): -HALF_PI,
    terms.acos(ONE): ZERO,
    terms.acos(MINUS_ONE): PI,
}


def known_signs(a: Term) -> list[tuple[list[Term], Term]]:
    """In each pair, the second term is positive if all of the first are."""
    return [
        ([a], exp(a) - ONE),
        ([-a], ONE - exp(a)),
        ([a - ONE], ln(a)),
        ([a, ONE - a], -ln(a)),
        ([a], atan(a)),
        ([-a], -atan(a)),
        ([a, PI - a], sin(a)),
        ([-a, PI + a], -sin(a)),
        ([HALF_PI + a, HALF_PI - a], cos(a)),
        ([a - HALF_PI, integer(3) * HALF_PI - a], -cos(a)),
    ]


def _product(powers: Powers) -> Term:
    result = ONE
    for base, n in reversed(powers.items()):
        result = (inv(base) ** -n if n < 0 else base**n) * result
    return result


def logarithm(base: Term) -> Term:
    return base.args[0] if base.op == "Exp" else ln(base.args[0]) / TWO if base.op == "Sqrt" else ln(base)


def _logarithms(powers: Powers) -> Term:
    result = ZERO
    for base, n in reversed(powers.items()):
        result = integer(n) * logarithm(base) + result
    return result


def inference_of(rule: Law) -> Inference:
    match rule.name, rule.arguments:
        case "PositiveBy", (Term() as e, Term() as u, Term() as v):
            return Inference(positive(e), (positive(u), positive(v)), (e * u, v))
        case "NonzeroBy", (Term() as e, Term() as u, Term() as v):
            return Inference(nonzero(e), (nonzero(v),), (e * u, v))
        case "ZeroBy", (Term() as e, Term() as u, Term() as v):
            return Inference(zero(e), (nonzero(u), zero(v)), (e * u, v))
        case "Dominant", (Term() as a, Term() as b):
            return Inference(positive(a + b), (positive(a), positive(a**2 - b**2)))
        case "Reciprocal", (Term() as a, Term() as v):
            return Inference(zero(inv(a) - v), (), (a * v, ONE))
        case "Absolute", (Term() as a, Term() as v):
            return Inference(zero(terms.absolute(a) - v), (Fact("Nonnegative", v),), (a**2, v**2))
        case "SameArgument", (str() as op, Term() as a, Term() as b):
            return Inference(zero(Term(op, a) - Term(op, b)), (), (a, b))
        case "SameCall", (str() as f, int() as n, Term() as a, Term() as b):
            return Inference(zero(terms.call(f, n, a) - terms.call(f, n, b)), (), (a, b))
        case "Logarithm", (Term() as a, dict() as powers):
            premises = tuple(map(positive, powers))
            return Inference(zero(ln(a) - _logarithms(powers)), premises, (a, _product(powers)))
        case "Exponential", (Term() as a, dict() as powers):
            premises = tuple(map(positive, (a, *powers)))
            return Inference(zero(a - _product(powers)), premises, (logarithm(a), _logarithms(powers)))
        case "SinSum", (Term() as a, Term() as b):
            return Inference(zero(sin(a + b) - (sin(a) * cos(b) + cos(a) * sin(b))))
        case "CosSum", (Term() as a, Term() as b):
            return Inference(zero(cos(a + b) - (cos(a) * cos(b) - sin(a) * sin(b))))
        case "SpecialValue", (int() as index,):
            atom, value = list(SPECIAL_VALUES.items())[index]
            return Inference(zero(atom - value))
        case "KnownSign", (int() as index, Term() as a):
            margins, term = known_signs(a)[index]
            return Inference(positive(term), tuple(map(positive, margins)))
        case name, (Term() as a,):
            return _about_one_term(name, a)
    raise ValueError(f"there is no law {rule.name} with these arguments")


def _about_one_term(name: str, a: Term) -> Inference:
    match name:
        case "Inverse":
            return Inference(zero(a * inv(a) - ONE), (nonzero(a),))
        case "Pythagoras":
            return Inference(zero(sin(a) ** 2 - one_minus_square(cos(a))))
        case "SinNeg":
            return Inference(zero(sin(-a) - -sin(a)))
        case "CosNeg":
            return Inference(zero(cos(-a) - cos(a)))
        case "SinAtan":
            return Inference(zero(sin(atan(a)) - a / sqrt(one_plus_square(a))))
        case "CosAtan":
            return Inference(zero(cos(atan(a)) - ONE / sqrt(one_plus_square(a))))
        case "CosHalfAtan":
            return Inference(zero(cos(atan(a) / TWO) - sqrt((ONE + cos(atan(a))) / TWO)))
        case "SinHalfAtan":
            return Inference(zero(sin(atan(a) / TWO) - sin(atan(a)) / (TWO * cos(atan(a) / TWO))))
        case "AtanAbove":
            return Inference(positive(HALF_PI + atan(a)))
        case "AtanBelow":
            return Inference(positive(HALF_PI - atan(a)))
        case "AsinAtan":
            radicand = one_minus_square(a)
            return Inference(zero(terms.asin(a) - atan(a / sqrt(radicand))), (positive(radicand),))
        case "AcosAsin":
            return Inference(
                zero(terms.acos(a) - (HALF_PI - terms.asin(a))), (positive(one_minus_square(a)),)
            )
        case "NullAngle":
            return Inference(zero(a), (positive(TWO_PI + a), positive(TWO_PI - a)), (cos(a), ONE))
    raise ValueError(f"there is no law {name} about one term")
