"""From syntax to terms: what each name means."""

from collections.abc import Mapping, Sequence

from . import terms
from .boxes import Box
from .errors import Malformed
from .grammar import Name, Number, Operation, Syntax
from .limits import spend, within
from .region import Region
from .statement import Abbreviation, Equation
from .symbolic import Family, differentiated
from .table import CONSTANTS, FUNCTION_NAMES, TABLE
from .table.elementary import general_power, sqrt
from .table.hypergeometric import hyper
from .terms import Application, Constant, Function, Term, Variable

Meaning = Family | Abbreviation


class _Near(Function):
    """Its argument, enclosed with a neighbourhood. A function of it is admitted only if analytic around it."""

    def body(self, *arguments: Term) -> Term:
        return arguments[0]

    def is_entire(self, term: Application) -> bool:
        return True

    def enclose(self, region: Region, term: Application) -> Box:
        box = region.enclose(term.children[0])
        return box.surroundings(real=box.is_real)


near = _Near("_near")


class Scope:
    """The values of bare names, and the functions that are not in the table."""

    def __init__(
        self, values: Mapping[str, Term], functions: Mapping[str, Meaning], expanding: tuple[str, ...] = ()
    ) -> None:
        self.values, self.functions, self._expanding = dict(values), dict(functions), expanding
        self._varied: set[Term] = set()  # the variables in which a derivative was taken

    def binding(self, values: Mapping[str, Term]) -> "Scope":
        return Scope({**self.values, **values}, self.functions, self._expanding)

    def difference(self, equation: Equation) -> Term:
        return self.term(equation[0]) - self.term(equation[1])

    def term(self, tree: Syntax) -> Term:
        spend(20)
        if isinstance(tree, Number):
            return terms.constant(tree.value)
        if isinstance(tree, Name):
            return self._name(tree)
        operands = [self.term(operand) for operand in tree.operands]
        match tree.operator:
            case "+":
                return terms.add(*operands)
            case "*":
                return terms.multiply(*operands)
            case "neg":
                return -operands[0]
            case "inv":
                return terms.power(operands[0], -1)
            case "**":
                return general_power(*operands)
        raise Malformed("a list may stand only as the parameters of hyper")

    def _name(self, name: Name) -> Term:
        meaning = self.functions.get(name.name)
        if meaning is not None:
            arguments = name.arguments if name.arguments is not None else (Name("x", name.position),)
            return self._apply(name, meaning, [self.term(argument) for argument in arguments])
        if not (name.primes or name.orders is not None):
            if name.arguments is None and (value := CONSTANTS.get(name.name) or self.values.get(name.name)):
                return value
            if name.arguments is not None and name.name in FUNCTION_NAMES:
                return self._builtin(name, name.arguments)
            if name.name == near.name and name.arguments and len(name.arguments) == 1:
                return near(self.term(name.arguments[0]))
        raise _error(name, "has no value or definition here")

    def _builtin(self, name: Name, arguments: tuple[Syntax, ...]) -> Term:
        if name.name == "diff" and len(arguments) > 1:
            return self._diff(name, self.term(arguments[0]), arguments[1:])
        if name.name == "hyper" and len(arguments) == 3:
            upper, lower = _items(arguments[0]), _items(arguments[1])
            return hyper(len(upper), len(lower))(*map(self.term, (*upper, *lower, arguments[2])))
        function = TABLE.get((name.name, len(arguments)))
        if function is None:
            raise _error(name, f"does not take {len(arguments)} argument(s)")
        return (sqrt if name.name == "sqrt" else function)(*map(self.term, arguments))

    def _diff(self, name: Name, term: Term, rest: Sequence[Syntax]) -> Term:
        """`diff(f, x, 2, t)` or `diff(f, (x, 2), t)`. The term 0·f keeps the obligations of f."""
        variables: list[Variable] = []
        orders: list[int] = []
        previous: Term | None = None
        for item in [self.term(part) for tree in rest for part in _items(tree)]:
            if isinstance(item, Variable):
                variables.append(item)
                orders.append(1)
            elif isinstance(previous, Variable) and isinstance(item, Constant) and _is_natural(item):
                orders[-1] = within("order", item.value.numerator)
            else:
                raise _error(name, "takes an expression and variables, each with an optional whole number")
            previous = item
        self._varied.update(by for by, order in zip(variables, orders, strict=True) if order)
        return differentiated(term, tuple(variables), tuple(orders)) + 0 * term

    def _apply(self, name: Name, meaning: Meaning, arguments: list[Term]) -> Term:
        arity = meaning.arity if isinstance(meaning, Family) else len(meaning.variables)
        hidden = meaning.parameters if isinstance(meaning, Family) else ()
        orders = name.orders
        if orders is None and len(arguments) == arity and (arity == 1 or not name.primes):
            arguments += [self.term(Name(parameter.name, name.position)) for parameter in hidden]
            orders = (name.primes, *[0] * (len(arguments) - 1))
        if orders is None or not len(orders) == len(arguments) == arity + len(hidden):
            raise _error(name, f"is a function of {arity} variable(s)")
        if isinstance(meaning, Family):
            return meaning.member(orders)(*arguments)
        if name.name in self._expanding:
            raise _error(name, "is defined in terms of itself")
        return self._expand(name.name, meaning, orders, arguments)

    def _expand(
        self, name: str, meaning: Abbreviation, orders: tuple[int, ...], arguments: list[Term]
    ) -> Term:
        """A formula for a derivative holds where the function is analytic, which its value alone does not show."""
        variables = tuple(map(terms.variable, meaning.variables))
        values = {**self.values, **{variable.name: variable for variable in variables}}
        inner = Scope(values, self.functions, (*self._expanding, name))
        body = inner.term(meaning.body)
        value = differentiated(body, variables, orders) + 0 * body if any(orders) else body
        images: dict[Variable, Term] = {v: v for v in body.variables}
        images.update(zip(variables, arguments, strict=True))
        varied = inner._varied | {v for v, order in zip(variables, orders, strict=True) if order}
        guards = list(arguments)
        if len({u for u in images.values() if isinstance(u, Variable)}) == len(images):  # a mere renaming
            self._varied.update(u for v, u in images.items() if v in varied)
        elif varied and not body.plain:
            guards.append(
                terms.substitute(body, {v: near(u) if v in varied else u for v, u in images.items()})
            )
        return terms.substitute(value, images) + terms.multiply(0, *guards)


def constant_term(tree: Syntax) -> Term:
    """A term with no variables, and no functions but those of the table."""
    return Scope({}, {}).term(tree)


def _items(tree: Syntax) -> tuple[Syntax, ...]:
    return tree.operands if isinstance(tree, Operation) and tree.operator == "list" else (tree,)


def _is_natural(number: Constant) -> bool:
    return number.value.denominator == 1 and number.value >= 0


def _error(name: Name, problem: str) -> Malformed:
    return Malformed(f"'{name.name}' at column {name.position + 1} {problem}")
