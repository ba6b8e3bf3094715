"""Syntax trees as text in the checker's grammar."""

from decimal import Decimal

from zerocert_check.grammar import Name, Number, Operation, Syntax

from .trees import Chain, is_operation

SUM, PRODUCT, SIGNED, POWER, ATOM = range(5)
_PRECEDENCE = {"+": SUM, "*": PRODUCT, "inv": PRODUCT, "neg": SIGNED, "**": POWER, "list": ATOM}


def to_text(tree: Syntax | Chain) -> str:
    """Write an expression, or the sides and relations that `parse_chain` returns."""
    if isinstance(tree, Number | Name | Operation):
        return _text(tree)
    sides, relations = tree
    rest = zip(relations, sides[1:], strict=True)
    return _text(sides[0]) + "".join(f" {relation} {_text(side)}" for relation, side in rest)


def digits(value: int) -> str:
    """Like `str`, which refuses integers of more than 4,300 digits."""
    return f"{Decimal(value):f}"


def precedence(tree: Syntax) -> int:
    if isinstance(tree, Number):
        return PRODUCT if tree.value.denominator != 1 else SIGNED if tree.value < 0 else ATOM
    return ATOM if isinstance(tree, Name) else _PRECEDENCE[tree.operator]


def _text(tree: Syntax, least: int = SUM) -> str:
    if isinstance(tree, Number):
        numerator, denominator = tree.value.as_integer_ratio()
        text = digits(numerator) + (f"/{digits(denominator)}" if denominator != 1 else "")
    elif isinstance(tree, Name):
        text = tree.name + "'" * tree.primes
        if tree.orders is not None:
            text += "{" + ",".join(map(str, tree.orders)) + "}"
        if tree.arguments is not None:
            text += f"({', '.join(map(_text, tree.arguments))})"
    else:
        text = _operation(tree)
    return text if precedence(tree) >= least else f"({text})"


def _operation(tree: Operation) -> str:
    if tree.operator == "list":
        return f"({', '.join(map(_text, tree.operands))}{',' * (len(tree.operands) == 1)})"
    first, *rest = tree.operands
    match tree.operator:
        case "+":
            return _text(first, PRODUCT) + "".join(map(_term, rest))
        case "*":
            return _text(first, PRODUCT) + "".join(map(_factor, rest))
        case "neg":
            return "-" + _text(first, POWER)
        case "inv":
            return "1/" + _text(first, POWER)
    return f"{_text(first, ATOM)}**{_text(rest[0], ATOM)}"


def _term(term: Syntax) -> str:
    if is_operation(term, "neg"):
        return " - " + _text(term.operands[0], PRODUCT)
    return " + " + _text(term, PRODUCT)


def _factor(factor: Syntax) -> str:
    if is_operation(factor, "inv"):
        return "/" + _text(factor.operands[0], POWER)
    return "*" + _text(factor, POWER)
