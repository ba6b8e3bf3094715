"""A number for a formula that ignores how it happens to be written.

It is the same after renaming variables and defined functions, reordering sums and products, swapping the
sides, moving terms or denominators across, and multiplying by a rational number. No identity of any function
is used, so different theorems keep different fingerprints.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction
from typing import NamedTuple
from zlib import crc32

from zerocert_check.grammar import Name, Number, Operation, Syntax
from zerocert_check.table import CONSTANTS, FUNCTION_NAMES

_LARGEST_POWER = 10_000  # bits in a power of a number that is worked out
_MOST_WORK = 200_000  # names times nodes, above which names are not told apart


class Node(NamedTuple):
    """A head with operands. `name` is set if the head is one that the writer was free to choose."""

    head: int
    operands: tuple["Node", ...] = ()
    ordered: bool = True
    name: str = ""


class Summand(NamedTuple):
    """coefficient·Π factor**exponent."""

    coefficient: Fraction
    factors: Mapping[Node, Fraction]


Sum = list[Summand]


def fingerprint(left: Syntax, right: Syntax) -> int:
    """The fingerprint of the equation `left == right`."""
    reader = _Reader()
    summands = reader.without_denominators(reader.sum(left) + _scaled(reader.sum(right), Fraction(-1)))
    largest = max((abs(summand.coefficient) for summand in summands), default=Fraction(1))
    return min(_nameless_hash(reader.node(_scaled(summands, sign / largest))) for sign in (1, -1))


class _Reader:
    """Turns syntax into sums. Like terms are not collected, or every true linear identity would be 0 == 0."""

    def __init__(self) -> None:
        self._sums: dict[Node, Sum] = {}

    def sum(self, tree: Syntax) -> Sum:
        match tree:
            case Number(value):
                return [Summand(value, {})] if value else []
            case Name("sqrt", arguments=(radicand,)):
                return self._power(self.sum(radicand), Fraction(1, 2))
            case Name():
                return _atom(self._application(tree))
            case Operation("+", operands):
                return [summand for operand in operands for summand in self.sum(operand)]
            case Operation("*", operands):
                return self._product(self.sum(operand) for operand in operands)
            case Operation("neg", (operand,)):
                return _scaled(self.sum(operand), Fraction(-1))
            case Operation("inv", (operand,)):
                return self._power(self.sum(operand), Fraction(-1))
            case Operation("**", (Name("E", arguments=None), exponent)):
                return self.sum(Name("exp", 0, 0, (exponent,)))
            case Operation("**", (base, exponent)):
                above = self.sum(exponent)
                if len(above) == 1 and not above[0].factors:
                    return self._power(self.sum(base), above[0].coefficient)
                return _atom(Node(_head("power"), (self.node(self.sum(base)), self.node(above))))
        return _atom(_unordered(_head("list"), (self.node(self.sum(item)) for item in tree.operands)))

    def node(self, summands: Sum) -> Node:
        products = (
            _unordered(_head("*", coefficient), (Node(_head("**", n), (f,)) for f, n in factors.items()))
            for coefficient, factors in summands
        )
        node = _unordered(_head("+"), products)
        self._sums[node] = summands
        return node

    def without_denominators(self, summands: Sum) -> Sum:
        """Multiply by the common denominator, as if each factor were a variable."""
        below: dict[Node, Fraction] = {}
        for summand in summands:
            for factor, exponent in summand.factors.items():
                if exponent < 0:
                    below[factor] = max(below.get(factor, -exponent), -exponent)
        common = [Summand(Fraction(1), below)]
        return [part for summand in summands for part in self._product([[summand], common])]

    def _application(self, tree: Name) -> Node:
        operands = tuple(self.node(self.sum(argument)) for argument in tree.arguments or ())
        if tree.name in (CONSTANTS if tree.arguments is None else FUNCTION_NAMES):
            return Node(_head(tree.name), operands)
        return Node(_head("?", tree.primes, tree.orders), operands, name=tree.name)

    def _product(self, sums: Iterable[Sum]) -> Sum:
        """A number is multiplied into a lone sum. Nothing else is expanded."""
        coefficient, factors = Fraction(1), dict[Node, Fraction]()
        for summands in sums:
            (summand,) = summands if len(summands) == 1 else _atom(self.node(summands))
            coefficient *= summand.coefficient
            for factor, exponent in summand.factors.items():
                factors[factor] = factors.get(factor, 0) + exponent
        factors = {factor: exponent for factor, exponent in factors.items() if exponent}
        match list(factors.items()):
            case [(factor, 1)] if factor in self._sums:
                return _scaled(self._sums[factor], coefficient)
        return [Summand(coefficient, factors)]

    def _power(self, base: Sum, exponent: Fraction) -> Sum:
        if len(base) == 1:
            scale, factors = base[0]
            bits = max(abs(scale.numerator), scale.denominator).bit_length() - 1
            if scale == 1 or (exponent.denominator == 1 and bits * abs(exponent) <= _LARGEST_POWER):
                return [Summand(scale**exponent.numerator, {f: n * exponent for f, n in factors.items()})]
        return _atom(self.node(base), exponent)


def _head(*parts: object) -> int:
    """Numbers are written in hexadecimal, on which Python sets no limit of length."""
    words = (f"{p.numerator:x}/{p.denominator:x}" if isinstance(p, Fraction) else str(p) for p in parts)
    return crc32(" ".join(words).encode())


def _unordered(head: int, operands: Iterable[Node]) -> Node:
    return Node(head, tuple(sorted(operands)), ordered=False)


def _atom(node: Node, exponent: Fraction = Fraction(1)) -> Sum:
    return [Summand(Fraction(1), {node: exponent})]


def _scaled(summands: Sum, scale: Fraction) -> Sum:
    return [Summand(scale * coefficient, factors) for coefficient, factors in summands]


def _nodes(node: Node) -> Iterator[Node]:
    yield node
    for operand in node.operands:
        yield from _nodes(operand)


def _nameless_hash(root: Node) -> int:
    """Colour refinement: a name's colour is the hash of the formula in which that name is marked."""
    uses = Counter(node.name for node in _nodes(root))
    colours = {name: 0 for name in uses if name}
    if 1 < len(colours) <= _MOST_WORK // uses.total():
        for _ in range(2):
            colours = {name: _hash(root, colours | {name: 1}) for name in colours}
    return _hash(root, colours)


def _hash(node: Node, colours: Mapping[str, int]) -> int:
    """A hash of integers only, which does not depend on the hash seed."""
    operands = [_hash(operand, colours) for operand in node.operands]
    return hash((node.head, colours.get(node.name, 0), *(operands if node.ordered else sorted(operands))))
