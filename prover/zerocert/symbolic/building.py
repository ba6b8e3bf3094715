"""SymPy objects from text in the checker's grammar. The text goes through the checker's parser only."""

from typing import Any

import sympy

from zerocert.formulas.errors import FormulaError, as_formula_errors
from zerocert_check.grammar import Name, Number, Syntax, parse_chain

CONSTANTS = {"pi": sympy.pi, "E": sympy.E, "I": sympy.I, "EulerGamma": sympy.EulerGamma, "oo": sympy.oo}


def build(text: str) -> Any:
    """Nothing is evaluated, so `x/x` stays and `9**9**9**9` costs nothing. Call `doit` to evaluate."""
    with as_formula_errors():
        trees, relations = parse_chain(text)
        try:
            sides = [_expression(tree) for tree in trees]
            links = [
                sympy.Rel(*link, evaluate=False) for link in zip(sides, sides[1:], relations, strict=False)
            ]
        except (TypeError, ValueError, AttributeError) as error:
            raise FormulaError(f"SymPy cannot represent this formula: {error}") from None
        return sympy.And(*links, evaluate=False) if len(links) > 1 else (links or sides)[0]


def _expression(tree: Syntax) -> Any:
    if isinstance(tree, Number):
        return sympy.Rational(*tree.value.as_integer_ratio())
    if isinstance(tree, Name):
        return _name(tree)
    parts = [_expression(operand) for operand in tree.operands]
    match tree.operator, parts:
        case "list", _:
            return sympy.Tuple(*parts)
        case "neg", [part]:
            return -part if part.is_Rational else sympy.Mul(-1, part, evaluate=False)
        case "inv", [part]:
            return 1 / part if part.is_Rational and part != 0 else sympy.Pow(part, -1, evaluate=False)
        case "*", [top, bottom] if top.is_Rational and bottom.is_Rational:
            return top * bottom
    return {"+": sympy.Add, "*": sympy.Mul, "**": sympy.Pow}[tree.operator](*parts, evaluate=False)


def _name(tree: Name) -> Any:
    if tree.arguments is None and not tree.primes:
        return CONSTANTS.get(tree.name, sympy.Symbol(tree.name))
    arguments = [sympy.Symbol("x")] if tree.arguments is None else [*map(_expression, tree.arguments)]
    if orders := tree.orders or ((tree.primes,) if tree.primes else ()):
        if all(argument.is_Symbol for argument in arguments) and len(set(arguments)) == len(arguments):
            return sympy.Derivative(_apply(tree.name, arguments), *zip(arguments, orders, strict=True))
        slots = [sympy.Dummy("u") for _ in arguments]
        derivative = sympy.Derivative(_apply(tree.name, slots), *zip(slots, orders, strict=True))
        return sympy.Subs(derivative, slots, arguments)
    return _apply(tree.name, arguments)


def _apply(name: str, arguments: list[Any]) -> Any:
    if name == "diff":
        return sympy.Derivative(*arguments)
    if name == "O":
        return sympy.Order(*(argument.doit(deep=False) for argument in arguments))
    if name in sympy.functions.__all__:
        return getattr(sympy.functions, name)(*arguments, evaluate=False)
    return sympy.Function(name)(*arguments)
