"""Terms, their derivatives, and substitution.

Equal terms are one object. The constructors sort operands and fold rational numbers, but never cancel:
`x/x` and `0*log(x)` keep their denominator and their logarithm, and so their obligations.
"""

import operator
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar
from weakref import WeakValueDictionary
from zlib import crc32

from .boxes import Box
from .errors import Undefined, Unsupported
from .limits import spend, spend_on_number, within

if TYPE_CHECKING:
    from .region import Region

Rational = Fraction | int


class Term:
    """A node of an expression. Make one with the functions of this module, never with its class."""

    children: tuple["Term", ...] = ()
    variables: frozenset["Variable"] = frozenset()
    plain = True  # a polynomial in variables and named constants, which has no obligations
    rank: tuple[int, int] = (0, 0)  # orders operands, the same way in every run

    def _adopt(self, label: int, children: tuple["Term", ...]) -> None:
        self.children = children
        depth = 0
        for child in children:
            if not child.variables <= self.variables:
                self.variables = self.variables | child.variables
                spend(len(self.variables))
            self.plain = self.plain and child.plain
            depth = max(depth, child.rank[0] + 1)
        self.rank = depth, hash((label, *[child.rank[1] for child in children]))

    @cached_property
    def derivatives(self) -> dict["Variable", "Term"]:
        return {}

    def __add__(self, other: "Term | Rational") -> "Term":
        return add(self, other)

    def __mul__(self, other: "Term | Rational") -> "Term":
        return multiply(self, other)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Term":
        return multiply(MINUS_ONE, self)

    def __sub__(self, other: "Term | Rational") -> "Term":
        return add(self, -other)

    def __rsub__(self, other: Rational) -> "Term":
        return add(other, -self)

    def __truediv__(self, other: "Term | Rational") -> "Term":
        return multiply(self, power(other if isinstance(other, Term) else constant(other), -1))

    def __rtruediv__(self, other: Rational) -> "Term":
        return multiply(other, power(self, -1))

    def __pow__(self, exponent: int) -> "Term":
        return power(self, exponent)


class Constant(Term):
    def __init__(self, numerator: int, denominator: int) -> None:
        spend_on_number(numerator.bit_length() + denominator.bit_length())
        self.value = Fraction(numerator, denominator)
        self.rank = -1, hash((2 * numerator, denominator))


class Variable(Term):
    def __init__(self, name: str) -> None:
        self.name = name
        self.variables = frozenset([self])
        letters = name.encode(errors="replace")
        self.rank = 0, int.from_bytes(letters[:7].ljust(7)) << 32 | crc32(letters)


class Sum(Term):
    """Two or more summands. None is a sum, and only the first can be a number."""

    def __init__(self, *summands: Term) -> None:
        self._adopt(1, summands)


class Product(Term):
    """Two or more factors. None is a product, and only the first can be a number."""

    def __init__(self, *factors: Term) -> None:
        self._adopt(2, factors)


class Power(Term):
    """An integer power."""

    def __init__(self, base: Term, exponent: int) -> None:
        self.base, self.exponent = base, within("degree", exponent)
        self.plain = exponent >= 0
        self._adopt(4 * exponent + 3, (base,))


class Application(Term):
    """A function at its arguments. It equals its `body` if it has one, and otherwise is an atom."""

    def __init__(self, function: "Function", *arguments: Term) -> None:
        self.function = function
        self.plain = not arguments
        self._adopt(crc32(function.name.encode()), arguments)

    @cached_property
    def body(self) -> Term | None:
        return self.function.body(*self.children)


class Function:
    """What the kernel needs to know of a function. As it stands, this one knows nothing."""

    never_zero = False

    def __init__(self, name: str) -> None:
        self.name = name

    def __call__(self, *arguments: Term | Rational) -> Application:
        return _compound(Application, self, *map(_term, arguments))

    def body(self, *arguments: Term) -> Term | None:
        """An equal term in simpler functions, if there is one for arguments of this shape."""
        return None

    def partial(self, term: Application, index: int) -> Term | None:
        """The derivative in one argument, or None to differentiate the body."""
        return None

    def relation(self, term: Application) -> tuple[int, Term] | None:
        """(d, u) if the d-th power of this atom is u."""
        return None

    def equations(self, *arguments: Term) -> Mapping[str, Term]:
        """Terms that are zero at these arguments, by name."""
        return {}

    def require_analytic(self, region: "Region", term: Application) -> None:
        """Raise unless the function is analytic at all values that its arguments take on the region."""

    def is_entire(self, term: Application) -> bool:
        """Whether this atom is entire in the arguments that vary; or equals its body wherever both are defined."""
        return False

    def enclose(self, region: "Region", term: Application) -> Box:
        """A box that holds its principal values on the region."""
        if term.body is None:
            raise Unsupported(f"the values of {self.name} are not known")
        return region.enclose(term.body)


AnyTerm = TypeVar("AnyTerm", bound=Term)
_terms: WeakValueDictionary[tuple[Any, ...], Any] = WeakValueDictionary()
_rank = operator.attrgetter("rank")


def _shared(kind: type[AnyTerm], key: tuple[object, ...], *parts: object) -> AnyTerm:
    spend(30 * len(parts))
    term: AnyTerm | None = _terms.get((kind, key))
    if term is None:
        term = _terms[kind, key] = kind(*parts)
    return term


def _compound(kind: type[AnyTerm], *parts: object) -> AnyTerm:
    """A term keeps its operands alive. Its key must not, or a cached derivative would keep both for ever."""
    within("terms", len(parts))
    return _shared(kind, tuple(map(id, parts)), *parts)


def _term(value: Term | Rational) -> Term:
    return value if isinstance(value, Term) else constant(value)


def constant(value: Rational) -> Constant:
    ratio = value.as_integer_ratio()
    return _shared(Constant, ratio, *ratio)


def variable(name: str) -> Variable:
    return _shared(Variable, (name,), name)


ZERO, ONE, MINUS_ONE = constant(0), constant(1), constant(-1)


def _operands(
    kind: type[Term], terms: tuple[Term | Rational, ...], total: Constant, fold: Callable[..., Rational]
) -> tuple[Constant, list[Term]]:
    """The numbers folded into a neutral total, and the other operands. Nested operations are opened."""
    neutral, others = total, []
    for term in terms:
        for part in term.children if isinstance(term, kind) else (_term(term),):
            if not isinstance(part, Constant):
                others.append(part)
            elif part is not neutral:
                total = part if total is neutral else constant(fold(total.value, part.value))
    return total, sorted(others, key=_rank)


def add(*terms: Term | Rational) -> Term:
    total, others = _operands(Sum, terms, ZERO, operator.add)
    if total is not ZERO or not others:
        others.insert(0, total)
    return _compound(Sum, *others) if len(others) > 1 else others[0]


def multiply(*terms: Term | Rational) -> Term:
    total, others = _operands(Product, terms, ONE, operator.mul)
    if total is ZERO:
        others = [factor for factor in others if not factor.plain]
    if total is not ONE or not others:
        others.insert(0, total)
    return _compound(Product, *others) if len(others) > 1 else others[0]


def power(base: Term, exponent: int) -> Term:
    if isinstance(base, Constant):
        return constant(rational_power(base.value, exponent))
    if isinstance(base, Power) and base.exponent > 0:
        return power(base.base, base.exponent * exponent)
    return base if exponent == 1 else _shared(Power, (id(base), exponent), base, exponent)


def rational_power(base: Fraction, exponent: int) -> Fraction:
    if exponent < 0 and not base:
        raise Undefined("division by zero")
    spend_on_number((max(abs(base.numerator), base.denominator).bit_length() - 1) * abs(exponent))
    return base**exponent


def is_guard(term: Term) -> bool:
    """Whether the term is 0 times something, and is there only for its obligations."""
    return isinstance(term, Product) and term.children[0] is ZERO


def derivative(term: Term, by: Variable) -> Term:
    """The derivative, wherever the term is analytic."""
    if by not in term.variables or is_guard(term):
        return ZERO
    if by not in term.derivatives:
        term.derivatives[by] = _derivative(term, by)
    return term.derivatives[by]


def _derivative(term: Term, by: Variable) -> Term:
    if term is by:
        return ONE
    summands = []
    for index, child in enumerate(term.children):
        inner = derivative(child, by)
        if inner is ZERO:
            continue
        if isinstance(term, Sum):
            summands.append(inner)
        elif isinstance(term, Product):
            summands.append(multiply(inner, *term.children[:index], *term.children[index + 1 :]))
        elif isinstance(term, Power) and term.exponent:
            summands.append(multiply(inner, term.exponent, power(child, term.exponent - 1)))
        elif isinstance(term, Application):
            outer = term.function.partial(term, index)
            if outer is None and term.body is None:
                raise Unsupported(f"{term.function.name} has no derivative in argument {index + 1}")
            if outer is None:
                return derivative(term.body or ZERO, by)
            summands.append(multiply(inner, outer))
    return add(*summands)


def substitute(term: Term, images: Mapping[Any, Term]) -> Term:
    """Replace subterms, all at once."""
    done: dict[Term, Term] = dict(images)

    def image(node: Term) -> Term:
        if node not in done:
            spend(10 + len(node.children))
            parts = tuple(image(child) for child in node.children)
            done[node] = node if parts == node.children else rebuilt(node, parts)
        return done[node]

    return image(term)


def rebuilt(term: Term, children: tuple[Term, ...]) -> Term:
    """The same operation on other operands."""
    if isinstance(term, Power):
        return power(children[0], term.exponent)
    if isinstance(term, Application):
        return term.function(*children)
    return add(*children) if isinstance(term, Sum) else multiply(*children)


def with_body(term: Term) -> tuple[Term, ...]:
    """The operands of a term, and its body if it has one."""
    if isinstance(term, Application) and term.body is not None:
        return *term.children, term.body
    return term.children


def subterms(
    term: Term, parts: Callable[[Term], tuple[Term, ...]] = operator.attrgetter("children")
) -> Iterator[Term]:
    """Each subterm once, after its parts."""
    seen = {term}
    stack = [(term, iter(parts(term)))]
    while stack:
        for part in stack[-1][1]:
            if part not in seen:
                seen.add(part)
                stack.append((part, iter(parts(part))))
                break
        else:
            spend(10 + len(stack[-1][0].children))
            yield stack.pop()[0]
