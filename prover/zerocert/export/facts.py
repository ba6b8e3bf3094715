"""Facts, conditions and laws: the types of Steps.v and Claims.v, and what follows from shape alone."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from . import terms
from .functions import unfolded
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
    difference,
    integer,
    inv,
    ln,
    one_minus_square,
    one_plus_square,
    sin,
    sqrt,
)

Powers = dict[Term, int]


class Fact(NamedTuple):
    """For `Differentiable` the term is a call of a user's function."""

    kind: Literal["Positive", "Nonnegative", "Nonzero", "Zero", "Differentiable"]
    term: Term


def positive(term: Term) -> Fact:
    return Fact("Positive", term)


def nonzero(term: Term) -> Fact:
    return Fact("Nonzero", term)


def zero(term: Term) -> Fact:
    return Fact("Zero", term)


class Condition(NamedTuple):
    """A hypothesis of a theorem. For the last two kinds `left` is a call of a user's function."""

    kind: Literal["Less", "AtMost", "Unequal", "Equal", "HasDerivative", "DerivativeIs"]
    left: Term
    right: Term = ZERO

    @classmethod
    def stating(cls, fact: Fact) -> "Condition":
        match fact.kind:
            case "Positive":
                return cls("Less", ZERO, fact.term)
            case "Nonnegative":
                return cls("AtMost", ZERO, fact.term)
            case "Differentiable":
                return cls("HasDerivative", fact.term)
        return cls("Equal" if fact.kind == "Zero" else "Unequal", fact.term)

    def facts(self) -> list[Fact]:
        left, right = unfolded(self.left), unfolded(self.right)
        match self.kind:
            case "Less" | "AtMost":
                return [Fact("Positive" if self.kind == "Less" else "Nonnegative", difference(right, left))]
            case "Unequal" | "Equal":
                return [Fact("Zero" if self.kind == "Equal" else "Nonzero", difference(left, right))]
            case "HasDerivative":
                return [Fact("Differentiable", left)]
        slope = terms.call(left.label, left.number + 1, *left.args)
        return [Fact("Differentiable", left), zero(difference(slope, right))]

    def margin(self) -> Term:
        """An inequality holds where this is positive."""
        term = self.facts()[0].term
        return term**2 if self.kind == "Unequal" else term


def domain_fact(term: Term) -> Fact | None:
    """What makes the outermost function of a term differentiable."""
    match term.op:
        case "Inv" | "Abs" | "Div":
            return nonzero(term.args[-1])
        case "Ln" | "Sqrt":
            return positive(term.args[0])
        case "Asin" | "Acos":
            return positive(one_minus_square(term.args[0]))
        case "App":
            return Fact("Differentiable", term)
    return None


def pieces(fact: Fact) -> Iterator[Fact]:
    """Facts about smaller terms that together mean the same, and from which it is evident."""
    term = fact.term
    if term.op == "Div" and term.args[1] is TWO:
        yield fact  # this may be a hyperbolic sine, which reads better whole
    elif fact.kind == "Nonzero" and term.op in ("Mul", "Div", "Neg", "Inv", "Abs", "Pow"):
        for arg in term.args:
            yield from pieces(nonzero(arg))
    elif fact.kind == "Positive" and term.op == "Pow" and term.number % 2 == 0 < term.number:
        yield from pieces(nonzero(term.args[0]))
    elif fact.kind == "Nonzero" and term.op == "Sqrt":
        yield positive(term.args[0])
    else:
        yield fact


class Known:
    """A growing set of facts."""

    def __init__(self, facts: Iterable[Fact] = ()) -> None:
        self.listed: dict[Fact, None] = dict.fromkeys(facts)
        self._evident: set[Fact] = set()

    def add(self, fact: Fact) -> None:
        self.listed[fact] = None

    def evident(self, fact: Fact) -> bool:
        if fact in self._evident or fact in self.listed:
            return True
        if found := self._from_shape(fact):
            self._evident.add(fact)
        return found

    def nonnegative(self, term: Term) -> bool:
        return self.evident(Fact("Nonnegative", term))

    def nonzero(self, term: Term) -> bool:
        return self.evident(nonzero(term))

    def positive(self, term: Term) -> bool:
        return self.evident(positive(term))

    def _from_shape(self, fact: Fact) -> bool:
        term = fact.term
        args = term.args
        match fact.kind, term.op:
            case "Positive", _:
                return self.nonnegative(term) and self.nonzero(term)
            case "Nonnegative" | "Nonzero", _ if positive(term) in self.listed:
                return True
            case ("Nonnegative", "Pi" | "Exp" | "Sqrt" | "Abs") | ("Nonzero", "Pi" | "Exp"):
                return True
            case "Nonnegative", "Int":
                return term.number >= 0
            case "Nonnegative", "Inv" | "Add" | "Mul" | "Div":
                return all(map(self.nonnegative, args))
            case "Nonnegative", "Pow":
                return term.number % 2 == 0 or self.nonnegative(args[0])
            case "Nonzero", "Int":
                return term.number != 0
            case "Nonzero", "Sqrt":
                return self.positive(args[0])
            case "Nonzero", "Neg" | "Inv" | "Abs" | "Pow" | "Mul" | "Div":
                return all(map(self.nonzero, args))
            case "Nonzero", "Add":
                return all(map(self.nonnegative, args)) and any(map(self.nonzero, args))
            case "Zero", "Add" | "Mul":
                return all(self.evident(zero(arg)) for arg in args[term.op == "Mul" :])
        return fact == zero(ZERO)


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
