"""SymPy objects as text in the checker's grammar, node by node. SymPy is asked to simplify nothing."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any, NamedTuple

import sympy
from sympy.core.function import AppliedUndef

from zerocert.formulas import calculus, functions, trees
from zerocert.formulas.errors import FormulaError, as_formula_errors
from zerocert.formulas.letters import NAMES_OF_LETTERS
from zerocert.formulas.reading import LITERALS, Exact, read
from zerocert.formulas.scope import Scope
from zerocert.formulas.text import to_text
from zerocert.formulas.tokens import Role, Source
from zerocert_check.grammar import RELATIONS, Name, Syntax
from zerocert_check.table import FUNCTION_NAMES

from . import assumptions
from .building import CONSTANTS, build

_CONSTANT_NAMES = {value: name for name, value in CONSTANTS.items()}
_MOST_NODES = 200_000  # SymPy shares subexpressions, and text cannot
_UNWRITABLE = re.compile(r"[^A-Za-z0-9_]")
_DIGITS_OF_A_DOUBLE = 53


class Parts(NamedTuple):
    """The arguments of `read_claim`, with text in place of every SymPy object."""

    claim: object
    at: dict[Any, object]
    where: list[object]
    assume: list[object]
    notes: tuple[str, ...]


class Sides(NamedTuple):
    """An equation whose sides may each be text, a number or a SymPy expression."""

    left: object
    right: object


def as_texts(
    claim: object, at: Mapping[Any, object], where: Iterable[object], assume: Iterable[object]
) -> Parts:
    """Write the parts of a claim, where nothing will guard the verdict against what bounds cannot say."""
    writer = Writer()
    parts = writer.parts(claim, at, where, assume)
    for name in writer.thin(parts.at):
        advice = "give it a value, drop the assumption, or use zerocert.is_zero"
        raise FormulaError(f"the assumptions on {name} are narrower than any bound on a variable: {advice}")
    return parts


class Writer:
    """Writes the objects of one claim, so that each symbol has one name and no two have the same."""

    def __init__(self, values: Mapping[Any, Any] | None = None) -> None:
        self.values = dict(values or {})
        """Numbers to write in place of symbols."""
        self.names: dict[Any, str] = {}
        self.exact = True
        """The text means just what the objects mean, for all values of the symbols."""
        self.scope = Scope(())
        self.nodes = 0

    def parts(
        self, claim: object, at: Mapping[Any, object], where: Iterable[object], assume: Iterable[object]
    ) -> Parts:
        claim = self.text(claim, "claim")
        definitions = [self.text(part, "where") for part in _conjuncts(where)]
        bounds = [self.text(part, "assume") for part in _conjuncts(assume)]
        point = {self.variable(key): self.text(value, "at") for key, value in at.items()}
        for symbol, name in self.symbols().items():
            if name in point:
                self.check_value(symbol, name, point[name])
            elif bound := assumptions.bound(symbol, name):
                bounds.append(Exact(bound))
        return Parts(claim, point, definitions, bounds, tuple(self.scope.notes))

    def symbols(self) -> dict[Any, str]:
        return {symbol: name for symbol, name in self.names.items() if isinstance(symbol, sympy.Symbol)}

    def thin(self, point: Mapping[Any, object]) -> list[str]:
        """The names that a refutation could give a meaning that their assumptions exclude."""
        names = [name for symbol, name in self.symbols().items() if assumptions.is_thin(symbol)]
        heads = [(head, name) for head, name in self.names.items() if not isinstance(head, sympy.Symbol)]
        names += [name for head, name in heads if set(head.default_assumptions) - {"commutative"}]
        return [name for name in names if name not in point]

    def variable(self, key: object) -> object:
        if isinstance(key, sympy.Basic) and not key.is_Symbol:
            raise FormulaError(f"{key} in `at` is not a symbol")
        return self.name(key, key.name) if isinstance(key, sympy.Symbol) else key

    def check_value(self, symbol: Any, name: str, value: object) -> None:
        if symbol.assumptions0 == {"commutative": True}:
            return
        if broken := assumptions.violation(symbol, build(read(str(value)).text)):
            raise FormulaError(f"the value {value} of {name} contradicts its assumption {broken}")
        if assumptions.is_thin(symbol):
            self.scope.note(f"the claim is about all {name} near {value}, whatever its assumptions")

    def text(self, part: object, role: Role) -> object:
        """Text and Python's numbers are left for the reader of formulas."""
        if isinstance(part, Sides):
            sides = [self.text(side, role) for side in part]
            equation = " == ".join(map(str, sides))
            return Exact(equation) if all(isinstance(side, Exact | int) for side in sides) else equation
        if not isinstance(part, sympy.Basic):
            if isinstance(part, LITERALS):
                return part
            raise FormulaError(f"expected text or a SymPy expression, but found a {type(part).__name__}")
        if part in (sympy.true, sympy.false):
            raise FormulaError(
                f"SymPy has already made the {role} {part}: write Eq(lhs, rhs, evaluate=False)"
            )
        relation = part.rel_op if part.is_Relational else None
        if relation and (relation not in RELATIONS or (relation != "==") != (role == "assume")):
            raise FormulaError(f"the relation {relation} cannot stand in the {role}")
        try:
            with as_formula_errors():
                chain = [*map(self.tree, part.args if relation else [part])], [relation] if relation else []
                return Exact(to_text(calculus.differentiate(chain, Source("", role), self.scope)))
        except FormulaError as error:
            raise FormulaError(error.reason) from None  # there is no text in which to point

    def name(self, key: Any, wanted: str) -> str:
        if key not in self.names:
            stem = _spelling(wanted)
            is_function = not isinstance(key, sympy.Symbol)
            taken = {
                *self.names.values(),
                *CONSTANTS,
                *((*FUNCTION_NAMES, "x", "O", "Integral") * is_function),
            }
            name = stem
            while name in taken:
                name += "_"
            if name != wanted:
                self.scope.note(f"the {'function' if is_function else 'symbol'} {wanted} is written {name}")
            self.names[key] = name
        return self.names[key]

    def tree(self, node: Any) -> Syntax:
        self.nodes += 1
        if self.nodes > _MOST_NODES:
            raise FormulaError(f"the expression has more than {_MOST_NODES:,} nodes")
        if node.is_Rational:
            return trees.number(Fraction(int(node.p), int(node.q)))
        if node.is_Float:
            return self.decimal(node)
        if getattr(node, "is_Matrix", False) or node.is_commutative is False:
            raise FormulaError("matrices and symbols that do not commute are not supported")
        if isinstance(node, sympy.Symbol):
            if node.is_infinite:
                raise FormulaError(f"the symbol {node} is infinite")
            return (
                self.tree(self.values[node])
                if node in self.values
                else trees.symbol(self.name(node, node.name))
            )
        if node.is_Atom:
            return self.constant(node)
        if node.is_Add:
            return self.sum(node)
        if node.is_Mul or node.is_Pow:
            return self.product(node)
        return self.compound(node)

    def constant(self, node: Any) -> Syntax:
        if node in _CONSTANT_NAMES:
            return trees.symbol(_CONSTANT_NAMES[node])
        if node is sympy.S.NegativeInfinity:
            return trees.negative(trees.symbol("oo"))
        if node is sympy.GoldenRatio:
            return self.tree((1 + sympy.sqrt(5)) / 2)
        raise FormulaError(f"{node} is not supported")

    def decimal(self, node: Any) -> Syntax:
        """The decimal that was typed, as far as it can be told from the binary number."""
        if not sympy.Float("1e-300") < abs(node) < sympy.Float("1e300") and not node.is_zero:
            raise FormulaError(f"the decimal {node} is too large or too small")
        digits = repr(float(node)) if node._prec == _DIGITS_OF_A_DOUBLE else str(node)
        value = sympy.Rational(*Fraction(digits).as_integer_ratio())
        self.exact &= value == sympy.Rational(node)
        self.scope.note(f"{digits} is read as exactly {value}")
        return self.tree(value)

    def sum(self, node: Any) -> Syntax:
        terms: list[Syntax] = []
        for term in node.args:
            first, *rest = trees.operands(tree := self.tree(term), "*")
            if terms and trees.is_operation(first, "neg"):
                tree = trees.negative(trees.multiply(first.operands[0], *rest))
            terms.append(tree)
        return trees.add(*terms)

    def product(self, node: Any) -> Syntax:
        above: list[Syntax] = []
        below: list[Syntax] = []
        negated = False
        for factor in sympy.Mul.make_args(node):
            if factor.is_Rational:
                negated ^= factor.p < 0
                above += [trees.number(abs(int(factor.p)))] * (abs(factor.p) != 1)
                below += [trees.number(int(factor.q))] * (factor.q != 1)
            elif not factor.is_Pow:
                above.append(self.tree(factor))
            elif factor.exp.is_Rational and factor.exp.p < 0:
                below.append(self.power(factor.base, -factor.exp))
            else:
                above.append(self.power(factor.base, factor.exp))
        first, *rest = above or [trees.number(1)]
        return trees.multiply(trees.negative(first) if negated else first, *rest, *map(trees.inverse, below))

    def power(self, base: Any, exponent: Any) -> Syntax:
        if exponent is sympy.S.One:
            return self.tree(base)
        if exponent is sympy.S.Half:
            return trees.call("sqrt", self.tree(base))
        return trees.power(self.tree(base), self.tree(exponent))

    def compound(self, node: Any) -> Syntax:
        if isinstance(node, sympy.Tuple):
            return trees.sequence(map(self.tree, node.args))
        if isinstance(node, AppliedUndef):
            return trees.call(self.name(node.func, node.name), *map(self.tree, node.args))
        if isinstance(node, sympy.UnevaluatedExpr):
            return self.tree(node.args[0])
        if isinstance(node, sympy.Derivative):
            return self.derivative(node)
        if isinstance(node, sympy.Subs):
            return self.derivative_at_point(node)
        if isinstance(node, sympy.Piecewise):
            return self.generic_piece(node)
        if isinstance(node, sympy.Order):
            return trees.call("O", self.tree(node.expr))
        if isinstance(node, sympy.Integral):
            self.exact = False
            return trees.call("Integral", *map(self.tree, node.args))
        arguments = node.args
        if isinstance(node, sympy.hyper) and node.argument.has(sympy.exp_polar):
            self.exact = False
            self.scope.note("exp_polar in the argument of hyper is read as exp, on the principal branch")
            arguments = (node.ap, node.bq, node.argument.replace(sympy.exp_polar, sympy.exp))
        name = type(node).__name__
        if not type(node).__module__.startswith("sympy.functions.") or not functions.is_known(name):
            raise FormulaError(f"SymPy's {name} is not supported")
        return functions.translate(trees.call(name, *map(self.tree, arguments)), Source("", "formula"))

    def derivative(self, node: Any) -> Syntax:
        function = self.tree(node.expr)
        for variable, order in node.variable_count:
            if not (variable.is_Symbol and order.is_Integer) or variable in self.values:
                raise FormulaError(
                    "a derivative must be of whole order, with respect to a symbol that varies"
                )
            if (
                isinstance(function, Name)
                and isinstance(node.expr, AppliedUndef)
                and node.expr.args == (variable,)
            ):
                function = function._replace(primes=function.primes + int(order))
            else:
                function = trees.derivative(function, self.tree(variable), self.tree(order))
        return function

    def derivative_at_point(self, node: Any) -> Syntax:
        """`f(x).diff(x).subs(x, 0)`, the one use of `Subs` that SymPy cannot do without."""
        derivative, point = node.expr, dict(zip(node.variables, node.point, strict=True))
        function = getattr(derivative, "expr", None)
        if not isinstance(derivative, sympy.Derivative) or not isinstance(function, AppliedUndef):
            raise FormulaError("Subs is supported only for a derivative of an undefined function")
        counts = derivative.variable_count
        for variable, order in counts:
            if [argument for argument in function.args if argument.has(variable)] != [
                variable
            ] or not order.is_Integer:
                raise FormulaError("Subs is supported only for a derivative with respect to an argument")
        orders = tuple(sum(int(n) for variable, n in counts if variable == slot) for slot in function.args)
        arguments = [self.tree(argument.xreplace(point)) for argument in function.args]
        head = trees.call(self.name(function.func, function.name), *arguments)
        return head._replace(primes=orders[0]) if len(orders) == 1 else head._replace(orders=orders)

    def generic_piece(self, node: Any) -> Syntax:
        """The case of `Piecewise((..., Ne(n, -1)), ...)` that holds for all but exceptional values."""
        for value, condition in node.args:
            if _holds_generically(condition):
                self.exact = False
                self.scope.note("of a Piecewise only the general case is read, not those of special values")
                return self.tree(value)
        raise FormulaError("the Piecewise has no general case")


def _holds_generically(condition: Any) -> bool:
    if condition in (sympy.true, sympy.false):
        return bool(condition)
    if isinstance(condition, sympy.And | sympy.Or):
        return (all if isinstance(condition, sympy.And) else any)(map(_holds_generically, condition.args))
    if isinstance(condition, sympy.Eq | sympy.Ne):
        difference = condition.lhs - condition.rhs
        if difference.is_rational_function() and sympy.cancel(difference) != 0:
            return isinstance(condition, sympy.Ne)
    elif condition.is_Relational and (condition.gts is sympy.oo or condition.lts is -sympy.oo):
        return True
    raise FormulaError(f"a Piecewise with the condition {condition} is not supported: state each case apart")


def _conjuncts(parts: object) -> list[object]:
    """The members of a list or of an `And`. One part may stand for a list of one."""
    if isinstance(parts, sympy.And):
        return list(parts.args)
    if isinstance(parts, str) or not isinstance(parts, Iterable):
        return [parts]
    return [conjunct for part in parts for conjunct in _conjuncts(part)]


def _spelling(name: str) -> str:
    """The nearest name that the grammar has to one such as `\\alpha`, `θ` or `x_{1}`."""
    letters = "".join(NAMES_OF_LETTERS.get(character, character) for character in name)
    stem = _UNWRITABLE.sub("", letters).lstrip("_")
    return stem if stem[:1].isalpha() else f"v{stem}"
