"""The user's functions: which equation gives which derivative, and their values at the base point."""

from fractions import Fraction
from itertools import islice, permutations
from typing import NamedTuple

from . import terms
from .errors import NotExported
from .facts import Condition
from .functions import unfolded
from .reading import Problem, X
from .terms import ONE, ZERO, Term, call, difference, variable

_UNKNOWN = variable("_")  # no claim has this name
_MOST_MATCHINGS = 50_000


class Definition(NamedTuple):
    """An equation in x that determines a function, with the derivatives that it leaves free at `base`."""

    function: str
    order: int
    sides: tuple[Term, Term]
    base: Term
    values: list[Term]
    """As many as the order, or one more if the equation is not linear in its highest derivative."""

    def hypotheses(self, argument: Term) -> list[Condition]:
        """The equation at an argument, after the existence of the derivatives in it."""
        left, right = (terms.substitute(side, {X: argument}) for side in self.sides)
        lower = [Condition("HasDerivative", call(self.function, n, argument)) for n in range(self.order)]
        if lower and left is call(self.function, self.order, argument):
            return [*lower[:-1], Condition("DerivativeIs", lower[-1].left, right)]
        return [*lower, Condition("Equal", left, right)]

    def initial(self) -> list[Condition]:
        return [Condition("Equal", call(self.function, n, self.base), v) for n, v in enumerate(self.values)]

    def null(self, argument: Term) -> Term:
        """The term that the equation at an argument makes zero."""
        return difference(*(unfolded(terms.substitute(side, {X: argument})) for side in self.sides))


def solved(null: Term, atom: Term) -> tuple[Term, Term] | None:
    """If the term is linear in the atom, the value that makes it zero, and the atom's coefficient."""
    marked = terms.substitute(null, {atom: _UNKNOWN})
    lead = terms.derivative(marked, _UNKNOWN.label)
    if _UNKNOWN in terms.subterms(lead) or lead is ZERO:
        return None
    lead, rest = simplified(lead), simplified(terms.substitute(marked, {_UNKNOWN: ZERO}))
    return simplified(-rest / lead), lead


def simplified(root: Term) -> Term:
    """The term without the zeros, ones and arithmetic on numbers that differentiation leaves."""

    def change(term: Term, args: list[Term]) -> Term:
        term = term.with_args(args)
        if term.rational is not None:
            return terms.rational(term.rational)
        match term.op, args:
            case "Mul", [a, b] if ZERO in args or ONE in args:
                return ZERO if ZERO in args else b if a is ONE else a
            case "Add" | "Sub", [a, b] if ZERO in args:
                return a if b is ZERO else b if term.op == "Add" else -b
            case "Div", [a, b] if b is ONE or (a is ZERO and b.rational):
                return a
            case "Pow", [a] if term.number < 2:
                return a if term.number else ONE
        return term

    return terms.rebuilt(root, change)


class Definitions:
    def __init__(self, problem: Problem) -> None:
        values = _initial_values(problem)
        equations = [_in_x(sides) for sides in problem.equations]
        self.of: dict[str, Definition] = {}
        for (function, order), sides in zip(_leaders(equations, list(values)), equations, strict=True):
            base, given = values[function]
            linear = solved(unfolded(difference(*sides)), call(function, order, X)) is not None
            needed = range(order + (not linear))
            if any(n not in given for n in needed):
                raise NotExported(f"{function} is defined at a singular point of its equation")
            self.of[function] = Definition(function, order, sides, base, [given[n] for n in needed])
        self._jets: dict[tuple[str, int], Term | None] = {}

    def jet(self, atom: Term) -> Term:
        """The value of a function or derivative at its base point, in terms of the parameters."""
        key = atom.label, atom.number
        if key not in self._jets:
            self._jets[key] = None
            self._jets[key] = self._value(*key)
        if (value := self._jets[key]) is None:
            raise NotExported(
                "the equations cannot be solved for their highest derivatives one after another"
            )
        return value

    def _value(self, function: str, order: int) -> Term:
        definition = self.of.get(function)
        if definition is None:
            return terms.rational(Fraction(2 * order + 3, 2 * order + 2))  # arbitrary, so any value will do
        if order < len(definition.values):
            value = unfolded(definition.values[order])
        else:
            null = definition.null(X)
            for _ in range(order - definition.order):
                null = terms.derivative(null, X.label)
            value, lead = solved(null, call(function, order, X)) or (ZERO, ZERO)
            if self._at_base(lead, definition) is ZERO:
                raise NotExported(f"{function} is defined at a singular point of its equation")
        return self._at_base(value, definition)

    def _at_base(self, term: Term, definition: Definition) -> Term:
        others = {atom: self.jet(atom) for atom in terms.calls(term)}
        return simplified(terms.substitute(term, others | {X: definition.base}))


def _initial_values(problem: Problem) -> dict[str, tuple[Term, dict[int, Term]]]:
    found: dict[str, tuple[Term, dict[int, Term]]] = {}
    for atom, value in problem.values.items():
        found.setdefault(atom.label, (unfolded(atom.args[0]), {}))[1][atom.number] = value
    for function, polynomial, base, length in problem.prefixes:
        _, values = found.setdefault(function, (unfolded(base), {}))
        polynomial = unfolded(polynomial)
        for order in range(length):
            values[order] = simplified(terms.substitute(polynomial, {X: unfolded(base)}))
            polynomial = simplified(terms.derivative(polynomial, X.label))
    return found


def _in_x(sides: tuple[Term, Term]) -> tuple[Term, Term]:
    """The equation with x as its variable."""
    arguments = {atom.args[0] for atom in terms.calls(*sides)}
    if any(term.op == "Diff" for term in terms.subterms(*sides)):
        raise NotExported("an equation differentiates a formula: write it with y', y'' and so on")
    if len(arguments) != 1 or (argument := arguments.pop()).op != "Var":
        raise NotExported("an equation has its functions at different arguments")
    if argument is not X and X in terms.subterms(*sides):
        raise NotExported("an equation in another variable has x as a parameter")
    return terms.substitute(sides[0], {argument: X}), terms.substitute(sides[1], {argument: X})


def _leaders(equations: list[tuple[Term, Term]], functions: list[str]) -> list[tuple[str, int]]:
    """For each equation a function of its own and its order there, with the orders as high as they can be."""
    orders = [
        {atom.label: atom.number for atom in sorted(terms.calls(*sides), key=lambda atom: atom.number)}
        for sides in equations
    ]
    matchings = [
        [(function, order[function]) for function, order in zip(choice, orders, strict=True)]
        for choice in islice(permutations(functions), _MOST_MATCHINGS)
        if len(choice) == len(orders) and all(map(dict.__contains__, orders, choice))
    ]
    if not matchings:
        raise NotExported("the equations could not be matched one to one with the functions that they define")
    return max(matchings, key=lambda matching: sum(order for _, order in matching))
