"""Laurent series of terms in one variable, about its base value. Coefficients are computed on demand.

A coefficient is the normal form of a germ in the other variables. Every divisor's first coefficient is
shown not to vanish at the base point, so each series is a power of x − x0 times a holomorphic germ.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import cache, reduce
from typing import TYPE_CHECKING

from .algebra import ONE, ZERO, Form
from .errors import Undefined, Unsupported
from .limits import spend, within
from .terms import Application, Power, Product, Sum, Term, Variable, is_guard

if TYPE_CHECKING:
    from .kernel import Kernel

ENDLESS = 1 << 256  # no `start` comes near −ENDLESS, so a sum with it stays beyond every order


class Series:
    """The coefficients are 0 below `start` and above `end`; `rule` gives the others, in order."""

    def __init__(self, start: int, end: int, rule: Callable[[int], Form]) -> None:
        self.start, self.end, self._rule = within("degree", start), end, rule
        self._known: list[Form] = []

    def at(self, order: int) -> Form:
        spend(2)
        if not self.start <= order <= self.end:
            return ZERO
        while len(self._known) <= within("order", order - self.start):
            self._known.append(self._rule(self.start + len(self._known)))
        return self._known[order - self.start]

    def valuation(self) -> int:
        """The order of the first coefficient whose normal form is not 0."""
        for order in range(self.start, self.end + 1):
            if self.at(order):
                return order
        raise Undefined("a series that must not be zero is zero")


class Expansion:
    """The series of terms in one variable."""

    def __init__(self, kernel: "Kernel", variable: Variable) -> None:
        self.kernel, self.algebra, self.variable = kernel, kernel.algebra, variable
        self._series: dict[Term, Series] = {}

    def of(self, term: Term) -> Series:
        if term not in self._series:
            self.kernel.require_meromorphic(term)
            self._series[term] = self._expand(term)
        return self._series[term]

    def _expand(self, term: Term) -> Series:
        if self.variable not in term.variables or is_guard(term):
            return _constant(self.algebra.normal(term))
        if isinstance(term, Sum):
            parts = [self.of(child) for child in term.children]
            start, end = min(part.start for part in parts), max(part.end for part in parts)
            return Series(start, end, lambda n: self.algebra.sum([part.at(n) for part in parts]))
        if isinstance(term, Product):
            return reduce(self._product, [self.of(child) for child in term.children])
        if isinstance(term, Power):
            base = self.of(term.base)
            return self._power(self._inverse(base) if term.exponent < 0 else base, abs(term.exponent))
        if isinstance(term, Application):
            return self._atom(term) if term.body is None else self.of(term.body)
        origin = self.kernel.normal(self.kernel.point[self.variable])
        return Series(0 if origin else 1, 1, lambda n: ONE if n else origin)

    def _convolution(self, left: Series, right: Series, order: int, first: int) -> Form:
        """The sum of left_k·right_(order − k), for k from `first` on."""
        orders = range(max(first, order - right.end), min(left.end, order - right.start) + 1)
        spend(len(orders))
        return self.algebra.sum(
            [self.algebra.product(left.at(k), right.at(order - k)) for k in orders if left.at(k)]
        )

    def _product(self, left: Series, right: Series) -> Series:
        start, end = left.start + right.start, left.end + right.end
        return Series(start, end, lambda n: self._convolution(left, right, n, left.start))

    def _power(self, base: Series, exponent: int) -> Series:
        if exponent <= 1:
            return base if exponent else _constant(ONE)
        half = self._power(base, exponent // 2)
        square = self._product(half, half)
        return self._product(base, square) if exponent % 2 else square

    def _inverse(self, divisor: Series) -> Series:
        valuation = divisor.valuation()
        self.kernel.require_unit(divisor.at(valuation))
        first = self.algebra.power(divisor.at(valuation), -1)

        def coefficient(order: int) -> Form:
            if order == -valuation:
                return first
            rest = self._convolution(divisor, inverse, order + valuation, valuation + 1)
            return self.algebra.product(first, rest).scaled(-1)

        inverse: Series = Series(-valuation, -valuation if divisor.end == valuation else ENDLESS, coefficient)
        return inverse

    def _atom(self, term: Application) -> Series:
        """f(u) is f(u_0) plus the integral of Σ ∂_i f(u)·u_i'. Its arguments are holomorphic."""

        @cache
        def chain_rule() -> list[Series]:
            summands = []
            for index, argument in enumerate(term.children):
                if self.variable in argument.variables:
                    outer = term.function.partial(term, index)
                    if outer is None:
                        raise Unsupported(f"{term.function.name} has no derivative in argument {index + 1}")
                    summands.append(self._product(_derivative(self.of(argument)), self.of(outer)))
            return summands

        def coefficient(order: int) -> Form:
            if order == 0:
                return self.kernel.normal(term.function(*(self.of(u).at(0).term for u in term.children)))
            return self.algebra.sum([part.at(order - 1) for part in chain_rule()]).scaled(Fraction(1, order))

        return Series(0, ENDLESS, coefficient)


def _constant(form: Form) -> Series:
    return Series(0, 0, lambda _: form)


def _derivative(holomorphic: Series) -> Series:
    return Series(0, holomorphic.end, lambda n: holomorphic.at(n + 1).scaled(n + 1))
