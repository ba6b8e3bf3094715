"""Facts and conditions: the types of Steps.v and Claims.v, and what follows from shape alone."""

from collections.abc import Iterable, Iterator
from typing import Literal, NamedTuple

from . import terms
from .functions import unfolded
from .terms import (
    TWO,
    ZERO,
    Term,
    difference,
    one_minus_square,
)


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
