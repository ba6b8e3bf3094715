"""A certificate's statement, as real terms that mirror its text."""

from collections.abc import Mapping
from itertools import pairwise
from typing import Any, NamedTuple

from zerocert_check.grammar import Name, Number, Operation, Syntax
from zerocert_check.statement import Statement, is_prefix
from zerocert_check.table import FUNCTION_NAMES

from . import functions, terms
from .errors import NotExported
from .facts import Condition
from .terms import ONE, PI, ZERO, Term, integer, variable

X = variable("x")
_E = terms.exp(ONE)


class Goal(NamedTuple):
    """`left == right`, or with an `axis`, that `right` is the derivative of `left` in that variable."""

    left: Term
    right: Term
    axis: str | None = None

    @property
    def as_written(self) -> Term:
        left = Term("Diff", self.left, label=self.axis) if self.axis else self.left
        return functions.unfolded(left - self.right)

    @property
    def residual(self) -> Term:
        return terms.carried_out(self.as_written)

    @property
    def parts(self) -> list[Term]:
        """The terms that must be defined for the claim to have a meaning."""
        return [*terms.differentiated(self.as_written), terms.carried_out(functions.unfolded(self.right))] + (
            [] if self.axis else [terms.carried_out(functions.unfolded(self.left))]
        )


class Prefix(NamedTuple):
    """`function == polynomial + O((x - base)**length)`."""

    function: str
    polynomial: Term
    base: Term
    length: int


class Problem:
    def __init__(self, document: Mapping[str, Any]) -> None:
        self._statement = statement = Statement(document)
        self.text = statement.claim_text
        self.context = [*statement.where_text, *statement.assume_text]
        self.goal = self._goal(*map(self._term, statement.claim))
        self.coordinates = {name: functions.unfolded(self._term(tree)) for name, tree in statement.at.items()}
        self.bounds = [
            bound for sides, relations in statement.assume for bound in self._bounds(sides, relations)
        ]
        self.equations = [
            (self._term(left), self._term(right)) for left, right in statement.equations.values()
        ]
        self.values: dict[Term, Term] = {}
        self.prefixes: list[Prefix] = []
        for left, right in (statement.where[index] for index in statement.data):
            if is_prefix(right):
                self.prefixes.append(self._prefix(self._term(left), right))
            else:
                self.values[self._term(left)] = self._term(right)
        for term in terms.subterms(*self.written):
            if term.op in ("Var", "Diff") and term.label not in self.coordinates and not self.equations:
                raise NotExported(f"the certificate gives the variable {term.label} no value")

    @property
    def written(self) -> list[Term]:
        """Every term of the statement."""
        bounds = (side for bound in self.bounds for side in (bound.left, bound.right))
        equations = (side for equation in self.equations for side in equation)
        return [self.goal.left, self.goal.right, *bounds, *equations, *self.values.values()]

    @staticmethod
    def _goal(left: Term, right: Term) -> Goal:
        if right is ZERO and left.op == "Sub" and left.args[0].op == "Diff":
            left, right = left.args
        for derivative, other in ((left, right), (right, left)):
            if derivative.op == "Diff":
                return Goal(derivative.args[0], other, derivative.label)
        return Goal(left, right)

    def _bounds(self, sides: list[Syntax], relations: list[str]) -> list[Condition]:
        found = []
        for pair, relation in zip(pairwise(sides), relations, strict=True):
            if not any(map(_is_infinite, pair)):
                low, high = map(self._term, pair if "<" in relation else pair[::-1])
                found.append(Condition("AtMost" if "=" in relation else "Less", low, high))
        return found

    def _prefix(self, head: Term, series: Syntax) -> Prefix:
        summands = series.operands if isinstance(series, Operation) and series.operator == "+" else (series,)
        orders = [s.arguments[0] for s in summands if isinstance(s, Name) and s.name == "O" and s.arguments]
        known = [self._term(s) for s in summands if not (isinstance(s, Name) and s.name == "O")]
        if len(orders) == 1 and head.op == "App" and not head.number:
            order, (argument,) = self._term(orders[0]), head.args
            shift, length = (order.args[0], order.number) if order.op == "Pow" else (order, 1)
            polynomial = terms.substitute(terms.total(known), {argument: X})
            if shift is argument:
                return Prefix(head.label, polynomial, ZERO, length)
            if shift.op in ("Add", "Sub") and shift.args[0] is argument:
                base = shift.args[1] if shift.op == "Sub" else _negative(shift.args[1])
                return Prefix(head.label, polynomial, base, length)
        raise NotExported("write the initial data as values, such as y(0) == 1, or as y == 1 + x + O(x**2)")

    def _term(self, tree: Syntax) -> Term:
        match tree:
            case Number(value):
                return terms.rational(value)
            case Name():
                return self._name(tree)
            case Operation("neg", (operand,)):
                return _negative(self._term(operand))
            case Operation("**", (base, exponent)):
                return _power(self._term(base), self._term(exponent))
            case Operation("+" | "*" as operator, (first, *rest)):
                result = self._term(first)
                for operand in rest:
                    result = self._joined(result, operator, operand)
                return result
        raise NotExported("a list has no meaning in Coq's real numbers")

    def _joined(self, left: Term, operator: str, operand: Syntax) -> Term:
        match operator, operand:
            case "+", Operation("neg", (inner,)):
                return left - self._term(inner)
            case "*", Operation("inv", (inner,)):
                return left / self._term(inner)
        return left + self._term(operand) if operator == "+" else left * self._term(operand)

    def _name(self, tree: Name) -> Term:
        name = tree.name
        if name in self._statement.functions:
            return self._user_function(tree)
        if tree.arguments is None:
            if name == "I":
                raise NotExported("the claim or its point has I in it, and the export is to the real numbers")
            if (
                name not in ("pi", "E")
                and name not in (*self._statement.at, "x")
                and not self._statement.where
            ):
                raise NotExported(f"the constant {name} is not one of Coq's real numbers")
            return {"pi": PI, "E": _E}.get(name) or variable(name)
        if name == "diff":
            return self._derivative(*tree.arguments)
        listed = any(isinstance(a, Operation) and a.operator == "list" for a in tree.arguments)
        if listed or not (found := functions.apply(name, [*map(self._term, tree.arguments)])):
            kind = "function" if name in FUNCTION_NAMES else "name"
            raise NotExported(
                f"the {kind} {name} is not among the elementary functions of Coq's real numbers"
            )
        return found

    def _derivative(self, body: Syntax, *specification: Syntax) -> Term:
        axes: list[Term] = []
        for part in map(self._term, specification):
            axes = [*axes, part] if part.op == "Var" else [*axes[:-1], *axes[-1:] * int(part.rational or 0)]
        result = self._term(body)
        for axis in axes:
            if result.op == "App" and result.args == (axis,):
                result = terms.call(result.label, result.number + 1, axis)
            else:
                result = Term("Diff", result, label=axis.label)
        return result

    def _user_function(self, tree: Name) -> Term:
        abbreviation = self._statement.abbreviations.get(tree.name)
        arguments = [X] if tree.arguments is None else [*map(self._term, tree.arguments)]
        orders = tree.orders or (tree.primes, *[0] * (len(arguments) - 1))
        if abbreviation is None:
            if len(arguments) != 1:
                raise NotExported(f"{tree.name} is a function of several variables")
            return terms.call(tree.name, orders[0], arguments[0])
        body = self._term(abbreviation.body)
        for name, order in zip(abbreviation.variables, orders, strict=False):
            for _ in range(order):
                body = Term("Diff", body, label=name)
        return terms.substitute(
            body, dict(zip(map(variable, abbreviation.variables), arguments, strict=False))
        )


def _is_infinite(tree: Syntax) -> bool:
    if isinstance(tree, Operation) and tree.operator == "neg":
        return _is_infinite(tree.operands[0])
    return isinstance(tree, Name) and tree.name == "oo"


def _negative(term: Term) -> Term:
    return integer(-term.number) if term.op == "Int" else -term


def _power(base: Term, exponent: Term) -> Term:
    value = exponent.rational
    if base is _E:
        return terms.exp(exponent)
    if value is not None and value.denominator == 1:
        return terms.inv(base if value == -1 else base ** -int(value)) if value < 0 else base ** int(value)
    if value is not None and 2 * value == 1:
        return terms.sqrt(base)
    return functions.named("Rpower", base, exponent)
