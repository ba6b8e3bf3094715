"""The grammar of claims: text in, syntax tree out. Nothing is simplified and nothing is run."""

import re
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from .errors import Malformed
from .limits import spend, spend_on_number, within


class Number(NamedTuple):
    value: Fraction


class Name(NamedTuple):
    """`x`, `y''`, `f(x, t)`, or `w{1,0}(x, t)` with an order of derivative for each argument."""

    name: str
    position: int
    primes: int = 0
    arguments: "tuple[Syntax, ...] | None" = None
    orders: tuple[int, ...] | None = None


class Operation(NamedTuple):
    """`+` and `*` of any number of operands, `**` of two, `neg` and `inv` of one, or a `list`.

    `a - b` is `+` of `a` and `neg b`, and `a/b` is `*` of `a` and `inv b`.
    """

    operator: str
    operands: "tuple[Syntax, ...]"


Syntax = Number | Name | Operation

RELATIONS = ("==", "<=", ">=", "<", ">")
_TOKEN = re.compile(
    r"[ \t\r\n]*(?:(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)"
    r"|(?P<name>[A-Za-z_][A-Za-z_0-9]*)|(?P<sign>\*\*|[=<>]=|[-+*/()\[\]{},'<>])|(?P<end>\Z)|(?P<other>.))",
    re.DOTALL,
)


def parse(text: str) -> Syntax:
    """Read one expression."""
    parser = _Parser(text)
    tree = parser.sum()
    parser.expect("")
    return tree


def parse_chain(text: str) -> tuple[list[Syntax], list[str]]:
    """Read expressions with relations between them, such as `0 < x <= 1`."""
    parser = _Parser(text)
    sides, relations = [parser.sum()], []
    while parser.token in RELATIONS:
        relations.append(parser.take())
        sides.append(parser.sum())
    parser.expect("")
    return sides, relations


def parse_equation(text: str) -> tuple[Syntax, Syntax]:
    """Read `lhs == rhs`, or one expression that is claimed to be 0."""
    sides, relations = parse_chain(text)
    if relations not in ([], ["=="]):
        raise Malformed("expected one equation, `lhs == rhs`")
    return sides[0], sides[1] if relations else Number(Fraction(0))


def names(tree: Syntax) -> list[Name]:
    """Every name in the tree, applied or not, from left to right."""
    if isinstance(tree, Number):
        return []
    if isinstance(tree, Name):
        return [tree, *(name for argument in tree.arguments or () for name in names(argument))]
    return [name for operand in tree.operands for name in names(operand)]


class _Parser:
    """Recursive descent, with Python's precedences."""

    def __init__(self, text: str) -> None:
        spend(20 * within("size", len(text)))
        self.tokens = _TOKEN.finditer(text)
        self.kind = self.token = ""
        self.position = self.depth = 0
        self.take()

    def take(self) -> str:
        taken = self.token
        if match := next(self.tokens, None):
            self.kind = match.lastgroup or ""
            self.token, self.position = match[self.kind], match.start(self.kind)
        return taken

    def accept(self, token: str) -> bool:
        found = self.token == token
        if found:
            self.take()
        return found

    def expect(self, token: str) -> None:
        if not self.accept(token):
            raise self.unexpected(repr(token) if token else "an operator or the end")

    def unexpected(self, wanted: str) -> Malformed:
        found = ascii(self.token[:20]) if self.token else "the end"
        return Malformed(f"expected {wanted} but found {found} at column {self.position + 1}")

    def sum(self) -> Syntax:
        terms = [self.product()]
        while self.token in ("+", "-"):
            terms.append(self.product() if self.take() == "+" else Operation("neg", (self.product(),)))
        return Operation("+", tuple(terms)) if len(terms) > 1 else terms[0]

    def product(self) -> Syntax:
        factors = [self.signed()]
        while self.token in ("*", "/"):
            factors.append(self.signed() if self.take() == "*" else Operation("inv", (self.signed(),)))
        return Operation("*", tuple(factors)) if len(factors) > 1 else factors[0]

    def signed(self) -> Syntax:
        self.depth = within("nesting", self.depth + 1)
        if self.token in ("+", "-"):
            tree = self.signed() if self.take() == "+" else Operation("neg", (self.signed(),))
        else:
            tree = self.primary()
            if self.accept("**"):
                tree = Operation("**", (tree, self.signed()))
        self.depth -= 1
        return tree

    def primary(self) -> Syntax:
        if self.kind == "number":
            return Number(self.number())
        if self.kind == "name":
            return self.name()
        if self.accept("["):
            return Operation("list", self.items("]")[0])
        if self.accept("("):
            items, bare = self.items(")")
            return items[0] if bare else Operation("list", items)
        raise self.unexpected("a number, a name or '('")

    def number(self) -> Fraction:
        text = self.take()
        if len(text) < 100 and text.isdigit():
            return Fraction(int(text))
        digits, _, exponent = text.lower().partition("e")
        within("nesting", len(exponent))
        spend_on_number(4 * (len(digits) + abs(within("degree", int(exponent or 0)))))
        return Fraction(Decimal(text))  # Decimal is exact here, and has no cap on digits as int has

    def name(self) -> Name:
        position, name, primes, orders = self.position, self.take(), 0, None
        while self.accept("'"):
            primes += 1
        if not primes and self.accept("{"):
            orders = tuple(self.order(item) for item in self.items("}")[0])
            if not orders:
                raise Malformed(f"the braces are empty, before column {self.position + 1}")
        arguments = self.items(")")[0] if self.accept("(") else None
        return Name(name, position, within("order", primes), arguments, orders)

    def order(self, item: Syntax) -> int:
        if not isinstance(item, Number) or item.value.denominator != 1:
            raise Malformed(f"the orders in braces must be whole numbers, before column {self.position + 1}")
        return within("order", item.value.numerator)

    def items(self, closing: str) -> tuple[tuple[Syntax, ...], bool]:
        """The expressions up to a closing bracket, and whether they are one with no comma."""
        items = []
        while not self.accept(closing):
            items.append(self.sum())
            if not self.accept(","):
                self.expect(closing)
                return tuple(items), len(items) == 1
        return tuple(items), False
