"""Real terms: the type `expr` of Syntax.v, and the functions on it of Calculus.v.

Coq compares expressions by their shape, so each function here builds exactly the term that its namesake does.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cached_property, reduce
from typing import ClassVar
from weakref import WeakValueDictionary

from .errors import NotExported

LARGEST = 300_000  # nodes in a term, written out as the tree that Coq walks
DEEPEST = 250
LARGEST_EXPONENT = 5000  # exponents are unary numbers in Coq
UNARY = ("Neg", "Inv", "Exp", "Ln", "Sqrt", "Abs", "Sin", "Cos", "Atan", "Asin", "Acos")


class Term:
    """A constructor of `expr`, or `Named`: a function that Coq defines in terms of the others.

    Equal terms are one object. `label` is the name of a variable or function, and `number` is an integer,
    an exponent or an order of derivative.
    """

    _made: ClassVar["WeakValueDictionary[tuple[object, ...], Term]"] = WeakValueDictionary()
    op: str
    args: tuple["Term", ...]
    label: str
    number: int
    size: int
    depth: int

    def __new__(cls, op: str, *args: "Term", label: str = "", number: int = 0) -> "Term":
        key = (op, args, label, number)
        if (term := cls._made.get(key)) is None:
            term = super().__new__(cls)
            term.op, term.args, term.label, term.number = key
            term.size = 1 + sum(arg.size for arg in args)
            term.depth = 1 + max((arg.depth for arg in args), default=0)
            if term.size > LARGEST or term.depth > DEEPEST or (op == "Pow" and number > LARGEST_EXPONENT):
                raise NotExported("a formula or an exponent in the proof is too large for Coq to check")
            cls._made[key] = term
        return term

    def with_args(self, args: Iterable["Term"]) -> "Term":
        return Term(self.op, *args, label=self.label, number=self.number)

    @cached_property
    def constant(self) -> bool:
        return self.op not in ("Var", "App", "Diff") and all(arg.constant for arg in self.args)

    @cached_property
    def rational(self) -> Fraction | None:
        """The value, if the term is arithmetic on integers."""
        if self.op == "Int":
            return Fraction(self.number)
        values = [value for arg in self.args if (value := arg.rational) is not None]
        match self.op, values:
            case "Neg", [a]:
                return -a
            case "Inv", [a] if a:
                return 1 / a
            case "Pow", [a] if self.number * max(a.numerator.bit_length(), a.denominator.bit_length()) < 1e5:
                return a**self.number
            case "Add" | "Sub", [a, b]:
                return a + b if self.op == "Add" else a - b
            case "Mul", [a, b]:
                return a * b
            case "Div", [a, b] if b:
                return a / b
        return None

    def __add__(self, other: "Term") -> "Term":
        return Term("Add", self, other)

    def __sub__(self, other: "Term") -> "Term":
        return Term("Sub", self, other)

    def __mul__(self, other: "Term") -> "Term":
        return Term("Mul", self, other)

    def __truediv__(self, other: "Term") -> "Term":
        return Term("Div", self, other)

    def __neg__(self) -> "Term":
        return Term("Neg", self)

    def __pow__(self, exponent: int) -> "Term":
        return Term("Pow", self, number=exponent)


def integer(value: int) -> Term:
    return Term("Int", number=value)


def rational(value: Fraction) -> Term:
    top = integer(value.numerator)
    return top if value.denominator == 1 else top / integer(value.denominator)


def variable(name: str) -> Term:
    return Term("Var", label=name)


def call(function: str, order: int, argument: Term) -> Term:
    return Term("App", argument, label=function, number=order)


def _unary(op: str) -> Callable[[Term], Term]:
    return lambda argument: Term(op, argument)


inv, exp, ln, sqrt, absolute, sin, cos, atan, asin, acos = map(_unary, UNARY[1:])
ZERO, ONE, TWO, MINUS_ONE = map(integer, (0, 1, 2, -1))
PI = Term("Pi")
HALF_PI, TWO_PI = PI / TWO, TWO * PI


def one_minus_square(a: Term) -> Term:
    return ONE - a**2


def one_plus_square(a: Term) -> Term:
    return ONE + a**2


def difference(a: Term, b: Term) -> Term:
    return a if b is ZERO else a - b


def total(terms: Sequence[Term]) -> Term:
    """The sum, balanced if it is long so that it stays shallow."""
    if len(terms) > 16:
        return total(terms[: len(terms) // 2]) + total(terms[len(terms) // 2 :])
    return reduce(Term.__add__, terms) if terms else ZERO


def product(factors: Iterable[Term]) -> Term:
    kept = [factor for factor in factors if factor is not ONE]
    return reduce(Term.__mul__, kept) if kept else ONE


def power(base: Term, exponent: int) -> Term:
    if exponent < 0:
        return power(inv(base), -exponent)
    return ONE if exponent == 0 else base if exponent == 1 else base**exponent


def subterms(*roots: Term) -> Iterator[Term]:
    """Each distinct subterm, after its own subterms."""
    seen: set[Term] = set()

    def visit(term: Term) -> Iterator[Term]:
        if term not in seen:
            seen.add(term)
            for arg in term.args:
                yield from visit(arg)
            yield term

    for root in roots:
        yield from visit(root)


def rebuilt(root: Term, change: Callable[[Term, list[Term]], Term]) -> Term:
    """Apply `change` to each subterm and what became of its arguments, from the leaves up."""
    done: dict[Term, Term] = {}
    for term in subterms(root):
        done[term] = change(term, [done[arg] for arg in term.args])
    return done[root]


def substitute(root: Term, values: Mapping[Term, Term]) -> Term:
    moved = {term for old, new in values.items() if old is not new for term in subterms(old, new)}

    def change(term: Term, args: list[Term]) -> Term:
        if term.op == "Diff" and variable(term.label) in moved:
            raise NotExported(f"a derivative in {term.label} cannot be taken at another argument")
        return values.get(term) or term.with_args(args)

    return rebuilt(root, change)


def slope(op: str, a: Term) -> Term:
    slopes: dict[str, Callable[[], Term]] = {
        "Neg": lambda: MINUS_ONE,
        "Inv": lambda: -(inv(a) ** 2),
        "Exp": lambda: exp(a),
        "Ln": lambda: inv(a),
        "Sqrt": lambda: inv(sqrt(a)) / TWO,
        "Abs": lambda: absolute(a) / a,
        "Sin": lambda: cos(a),
        "Cos": lambda: -sin(a),
        "Atan": lambda: inv(one_plus_square(a)),
        "Asin": lambda: inv(sqrt(one_minus_square(a))),
        "Acos": lambda: -inv(sqrt(one_minus_square(a))),
    }
    return slopes[op]()


def derivative(root: Term, name: str) -> Term:
    def plus(a: Term, b: Term) -> Term:
        return b if a is ZERO else a if b is ZERO else a + b

    def scaled(a: Term, b: Term) -> Term:
        return ZERO if a is ZERO else a * b

    def change(term: Term, d: list[Term]) -> Term:
        match term.op, term.args:
            case "Var", _:
                return ONE if term.label == name else ZERO
            case "Add", _:
                return plus(d[0], d[1])
            case "Sub", _:
                return plus(d[0], scaled(d[1], MINUS_ONE))
            case "Mul", (a, b):
                return plus(scaled(d[0], b), scaled(d[1], a))
            case "Div", (a, b):
                return plus(scaled(d[0], inv(b)), scaled(scaled(d[1], slope("Inv", b)), a))
            case "Pow", (a,):
                return scaled(d[0], integer(term.number) * a ** max(term.number - 1, 0))
            case "App", (a,):
                return scaled(d[0], call(term.label, term.number + 1, a))
            case op, (a,) if op in UNARY:
                return scaled(d[0], slope(op, a))
        return ZERO

    return rebuilt(root, change)


def carried_out(root: Term) -> Term:
    """The term with its derivatives computed."""
    return rebuilt(
        root, lambda t, args: derivative(args[0], t.label) if t.op == "Diff" else t.with_args(args)
    )


def differentiated(root: Term) -> list[Term]:
    """What gets differentiated on the way to `carried_out(root)`."""
    return [carried_out(term.args[0]) for term in subterms(root) if term.op == "Diff"]


def calls(*roots: Term) -> list[Term]:
    """The values of the user's functions and of their derivatives."""
    return [term for term in subterms(*roots) if term.op == "App"]
