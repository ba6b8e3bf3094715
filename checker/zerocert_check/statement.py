"""The statement of a certificate, as syntax: claim, point, bounds, and the kinds of `where` clauses."""

from typing import NamedTuple

from .document import Document, entries, field, items
from .errors import Malformed
from .grammar import Name, Syntax, names, parse, parse_chain, parse_equation
from .table import CONSTANTS, FUNCTION_NAMES

Equation = tuple[Syntax, Syntax]


class Abbreviation(NamedTuple):
    """`f(x, t) == body`, where f has no initial data and does not occur in the body."""

    variables: tuple[str, ...]
    body: Syntax


class Statement:
    def __init__(self, document: Document) -> None:
        self.claim_text = field(document, "claim", str)
        self.at_text = entries(document, "at", str)
        self.where_text = items(document, "where", str)
        self.assume_text = items(document, "assume", str)
        self.claim = parse_equation(self.claim_text)
        self.at = {name: parse(text) for name, text in self.at_text.items()}
        self.assume = [parse_chain(text) for text in self.assume_text]
        self.where = [parse_equation(text) for text in self.where_text]

        # Each clause is an initial datum, an abbreviation or an equation. The keys number the clauses.
        self.data = {i: left for i, (left, right) in enumerate(self.where) if _datum(left, right)}
        self.defined = {left.name for left in self.data.values() if isinstance(left, Name)}
        self.abbreviations: dict[str, Abbreviation] = {}
        self.equations: dict[int, Equation] = {}
        for index, (left, right) in enumerate(self.where):
            found = abbreviation(left, right)
            if found and found[0] not in self.defined and found[0] not in self.abbreviations:
                self.abbreviations[found[0]] = found[1]
            elif index not in self.data:
                self.equations[index] = left, right

        trees = [*self.claim, *(side for clause in self.where for side in clause)]
        trees += [side for sides, _ in self.assume for side in sides]
        self.names = [name for tree in trees for name in names(tree)]
        self.functions = self.defined | set(self.abbreviations)
        self.functions |= {name.name for name in self.names if _is_user_function(name)}
        self._require_distinct_names()

    def _require_distinct_names(self) -> None:
        for name in sorted(self.functions & (FUNCTION_NAMES | {*CONSTANTS, "x", "oo", "O"})):
            raise Malformed(f"'{name}' has a fixed meaning, and cannot be the name of a new function")
        for found in self.abbreviations.values():
            self.require_variables(found)
        for text in self.at:
            if parse(text) != Name(text, 0) or text in self.functions or text in (*CONSTANTS, "oo"):
                raise Malformed(f"{text!a} is not a variable, and cannot be given a value")
        for text in [*self.at, *(name.name for name in self.names)]:
            if text.startswith("_"):
                raise Malformed(f"the name '{text}' starts with an underscore, which is kept for proofs")

    def require_variables(self, found: Abbreviation) -> None:
        for name in sorted(self.functions.intersection(found.variables)):
            raise Malformed(f"'{name}' is a function, and cannot be the variable of another")


def _is_user_function(name: Name) -> bool:
    if name.arguments is None:
        return bool(name.primes or name.orders)
    return name.name not in FUNCTION_NAMES and (name.name != "O" or bool(name.primes or name.orders))


def is_constant(tree: Syntax) -> bool:
    return all(n.name in (CONSTANTS if n.arguments is None else FUNCTION_NAMES) for n in names(tree))


def is_prefix(right: Syntax) -> bool:
    return any(name.name == "O" and name.arguments is not None for name in names(right))


def _datum(left: Syntax, right: Syntax) -> bool:
    """`y'(0) == 1`, `u(0, t) == t` or `y == 1 + x + O(x**2)`."""
    if not isinstance(left, Name) or left.name in FUNCTION_NAMES:
        return False
    return is_prefix(right) or bool(left.arguments and is_constant(left.arguments[0]))


def variables_of(head: Name) -> tuple[str, ...] | None:
    """The arguments of `w(x, t)`, if they are distinct variables. Those of a bare `y` are x."""
    if head.arguments is None:
        return ("x",)
    found = [a.name for a in head.arguments if isinstance(a, Name) and a == Name(a.name, a.position)]
    return tuple(found) if 0 < len(set(found) - set(CONSTANTS)) == len(head.arguments) else None


def abbreviation(left: Syntax, right: Syntax) -> tuple[str, Abbreviation] | None:
    if not isinstance(left, Name) or left.primes or left.orders or left.name in FUNCTION_NAMES:
        return None
    variables = variables_of(left)
    if variables is None or any(name.name == left.name for name in names(right)):
        return None
    return left.name, Abbreviation(variables, right)
