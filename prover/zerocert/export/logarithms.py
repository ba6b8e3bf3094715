"""Logarithms, exponentials and roots, as products of powers of independent positive terms."""

from fractions import Fraction
from typing import TYPE_CHECKING

from flint import fmpz

from . import terms
from .facts import positive
from .laws import Powers, law, logarithm
from .ledger import generators_in
from .terms import MINUS_ONE, ONE, Term, exp, integer, ln

if TYPE_CHECKING:
    from .search import Search

LARGEST_FACTORED = 2**100


class Logarithms:
    def __init__(self, search: "Search") -> None:
        self.search, self.ledger = search, search.ledger
        self._bases: list[Term] = []  # those whose logarithms are generators
        self._exponents: list[Term] = []  # independent of those logarithms, and of one another

    def introduce_logarithm(self, argument: Term) -> None:
        powers = self._split(argument)
        if powers == {argument: 1} and argument.op not in ("Exp", "Sqrt"):
            powers = self._from_conjugate(argument) or {}
            if not powers:
                self._introduce_base(argument)
                return
        self.search.rewrite(law("Logarithm", argument, powers))

    def _split(self, argument: Term) -> Powers:
        """Primes, the factors that are known to be positive, and what is left of the others."""
        scale, factors = self.search.factors.with_sines(self.search.factors.of(argument))
        powers = _primes(scale.numerator) | {prime: -n for prime, n in _primes(scale.denominator).items()}
        unsigned = []
        for factor, n in factors.items():
            if self.search.strategy.split:
                self.search.require(positive(factor))
            if self.search.signs.is_positive(factor):
                powers[factor] = n
                continue
            if n // 2:
                powers[factor**2] = n // 2
            if n % 2:
                unsigned.append(factor)
        if unsigned:
            powers[terms.product(sorted(unsigned, key=lambda factor: str(self.ledger.expand(factor))))] = 1
        return powers

    def _from_conjugate(self, base: Term) -> Powers | None:
        """A base whose product with an earlier one has no root in it, as with 1 + sin x and 1 - sin x."""
        root = self.search.square_root_in(self.ledger.expand(base))
        for other in self._bases if root is not None else ():
            norm = self.ledger.remainder(base * other)
            if max(generators_in(norm), default=-1) < (root or 0):
                term = self.ledger.term_of(norm)
                self.search.infer(law("PositiveBy", term, ONE, base * other))
                return {term: 1, other: -1}
        return None

    def _introduce_base(self, base: Term) -> None:
        """Where there are roots factors are not unique, so a new base may depend on the others after all."""
        self.ledger.declare(ln(base))
        algebraic = any(relation.degree > 1 for relation in self.ledger.relations)
        found = algebraic and self.search.setting.generic.relation(ln(base), [ln(b) for b in self._bases])
        if found:
            others = {other: -n for other, n in zip(self._bases, found[1:], strict=True) if n}
            value = terms.product(terms.power(other, n) for other, n in others.items())
            if self.ledger.equal(base ** found[0], value):
                powers = {base: found[0]} | {other: -n for other, n in others.items()}
                null = self.search.infer(law("Logarithm", ONE, powers))
                total = terms.total([integer(n) * ln(other) for other, n in others.items()])
                self.search.solve(ln(base), total / integer(found[0]), integer(-found[0]), null)
                return
        self._bases.append(base)

    def introduce_exponential(self, atom: Term) -> None:
        """An exponential or a square root."""
        exponent = logarithm(atom)
        self.ledger.expand(exponent)
        bases, units = list(self._bases), list(self._exponents)
        found = self.search.combination(exponent, [*map(ln, bases), *units])
        if found is None:
            self._exponents.append(exponent)
            bases, units, found = [], [exponent], [Fraction(1)]
        powers: Powers = {}
        for base, coefficient in zip(bases, found, strict=False):
            parts = self.search.strategy.parts("root", base)
            whole, rest = divmod(self.search.strategy.multiple("root", base, coefficient), parts)
            if whole:
                powers[base] = whole
            if rest:
                powers[self._root(base, parts)] = rest
        for unit, coefficient in zip(units, found[len(bases) :], strict=True):
            if n := self.search.strategy.multiple("exponent", unit, coefficient):
                parts = self.search.strategy.parts("exponent", unit)
                generator = exp(self.search.part_of(unit, parts))
                if generator not in self.ledger.table:
                    self.ledger.declare(generator)
                powers[generator] = n
        if atom not in self.ledger.table:
            self.search.rewrite(law("Exponential", atom, powers))

    def _root(self, base: Term, degree: int) -> Term:
        root = terms.sqrt(base) if degree == 2 else exp(ONE / integer(degree) * ln(base))
        if root not in self.ledger.table:
            generator = self.ledger.declare(root)
            null = self.search.infer(law("Exponential", base, {root: degree}))
            self.ledger.relate(generator, degree, ONE, base, MINUS_ONE * null)
        return root


def _primes(number: int) -> Powers:
    if abs(number) > LARGEST_FACTORED:
        return {integer(abs(number)): 1}
    return {integer(int(prime)): int(n) for prime, n in fmpz(number).factor()}
