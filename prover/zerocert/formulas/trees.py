"""Building and inspecting the checker's syntax trees. Nothing is simplified."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from typing import TypeGuard

from zerocert_check.grammar import Name, Number, Operation, Syntax

Chain = tuple[list[Syntax], list[str]]
"""Expressions, and the relations between them."""


def number(value: int | Fraction) -> Syntax:
    """A whole numeral with its sign, or a quotient of two."""
    numerator, denominator = value.as_integer_ratio()
    if denominator != 1:
        return divide(number(numerator), number(denominator))
    return Number(Fraction(value)) if value >= 0 else negative(Number(Fraction(-value)))


def symbol(name: str) -> Name:
    return Name(name, 0)


def call(name: str, *arguments: Syntax) -> Name:
    return Name(name, 0, 0, arguments)


def sequence(items: Iterable[Syntax]) -> Syntax:
    return Operation("list", tuple(items))


def negative(tree: Syntax) -> Syntax:
    return Operation("neg", (tree,))


def inverse(tree: Syntax) -> Syntax:
    return Operation("inv", (tree,))


def add(*terms: Syntax) -> Syntax:
    return Operation("+", terms) if len(terms) > 1 else terms[0]


def multiply(*factors: Syntax) -> Syntax:
    return Operation("*", factors) if len(factors) > 1 else factors[0]


def divide(numerator: Syntax, denominator: Syntax) -> Syntax:
    return multiply(*operands(numerator, "*"), inverse(denominator))


def power(base: Syntax, exponent: Syntax) -> Syntax:
    return Operation("**", (base, exponent))


def root(radicand: Syntax, index: Syntax) -> Syntax:
    return call("sqrt", radicand) if integer(index) == 2 else power(radicand, divide(number(1), index))


def derivative(function: Syntax, variable: Syntax, order: Syntax) -> Syntax:
    return (
        call("diff", function, variable) if integer(order) == 1 else call("diff", function, variable, order)
    )


def is_whole(tree: Syntax) -> bool:
    return integer(tree) is not None


def is_rational(tree: Syntax) -> bool:
    """Whether the tree is a numeral or a quotient of numerals."""
    if isinstance(tree, Operation):
        return tree.operator in ("*", "inv", "neg") and all(map(is_rational, tree.operands))
    return isinstance(tree, Number)


def is_operation(tree: Syntax, operator: str) -> TypeGuard[Operation]:
    return isinstance(tree, Operation) and tree.operator == operator


def is_symbol(tree: Syntax, name: str | None = None) -> TypeGuard[Name]:
    """Whether the tree is a name with no arguments and no primes, and is the given one if any."""
    return isinstance(tree, Name) and tree.arguments is None and not tree.primes and name in (None, tree.name)


def is_call(tree: Syntax, name: str) -> TypeGuard[Name]:
    return isinstance(tree, Name) and tree.name == name and tree.arguments is not None


def operands(tree: Syntax, operator: str) -> tuple[Syntax, ...]:
    """The terms of a sum or the factors of a product; any other tree is its own only one."""
    return tree.operands if is_operation(tree, operator) else (tree,)


def integer(tree: Syntax) -> int | None:
    """The value of a whole numeral, with its sign."""
    if is_operation(tree, "neg"):
        value = integer(tree.operands[0])
        return None if value is None else -value
    return tree.value.numerator if isinstance(tree, Number) and tree.value.denominator == 1 else None


def children(tree: Syntax) -> tuple[Syntax, ...]:
    if isinstance(tree, Operation):
        return tree.operands
    return tree.arguments or () if isinstance(tree, Name) else ()


def walk(*trees: Syntax) -> Iterator[Syntax]:
    """Every node, from left to right, each before its children."""
    stack = list(reversed(trees))
    while stack:
        tree = stack.pop()
        yield tree
        stack.extend(reversed(children(tree)))


def rewrite(tree: Syntax, rule: Callable[[Syntax], Syntax]) -> Syntax:
    """Apply the rule to every node, each after its children."""
    parts = tuple([rewrite(child, rule) for child in children(tree)])
    if isinstance(tree, Operation):
        return rule(tree._replace(operands=parts))
    return rule(tree._replace(arguments=parts) if isinstance(tree, Name) and parts else tree)
