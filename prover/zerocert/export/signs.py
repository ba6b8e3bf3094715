"""Proofs that a term is positive or nonzero, so that a theorem has no more hypotheses than it needs."""

from collections.abc import Iterator
from fractions import Fraction
from typing import TYPE_CHECKING

from . import terms
from .errors import NoProof
from .factors import Form
from .facts import Condition, Fact, positive
from .laws import known_signs, law
from .ledger import RING, Poly, Step, coefficients, constant, fraction, generators_in
from .terms import ONE, TWO, Term

if TYPE_CHECKING:
    from .search import Search

LONGEST = 40  # terms in a polynomial whose sign is looked for
HIGHEST = 24  # its degree
DEEPEST = 3
MOST_TRIES = 200  # polynomials looked at for the sign of one factor
ELEVATION = 12  # extra degrees tried in Bernstein's basis


class Signs:
    def __init__(self, search: "Search") -> None:
        self.search, self.ledger, self.known = search, search.ledger, search.known
        self._noted: dict[Fact, None] = {}
        self._depth = self._tries = 0
        self._failed: set[tuple[Term, int]] = set()

    def note(self, fact: Fact) -> None:
        """Remember an evident fact, for what it says about its factors."""
        if fact.term.op not in ("Int", "Exp", "Sqrt") and fact not in self._noted:
            self.ledger.expand(fact.term)
            self._noted[fact] = None

    def require(self, fact: Fact) -> None:
        term = fact.term
        proved = self.is_positive(term) if fact.kind == "Positive" else self.is_nonzero(term)
        if not (proved or self._by_known_sign(term)):
            sign = self.search.setting.point.sign(term)
            if not self.search.setting.may_assume or sign == 0 or (sign < 0 and fact.kind == "Positive"):
                raise NoProof("the proof needs a condition that fails at the point")
            self.search.assume(Condition.stating(fact))
        self.note(fact)

    def require_by_factors(self, term: Term) -> None:
        for factor in self.search.factors.of(term).powers:
            self.require(positive(factor))
        self.require(positive(term))

    # From the signs of factors.

    def is_nonzero(self, term: Term) -> bool:
        if self.known.nonzero(term):
            return True
        form = self.search.factors.of(term)
        if not form.scale or not all(map(self._factor_is_nonzero, form.powers)):
            return False
        if not self.known.nonzero(term):
            self.ledger.infer(law("NonzeroBy", term, form.bottom(), form.top()))
        return True

    def _factor_is_nonzero(self, factor: Term) -> bool:
        return self._divides_a_nonzero(factor) or self._factor_is_positive(factor) or self._by_square(factor)

    def _by_square(self, factor: Term) -> bool:
        """A sine is nonzero if 1 - cos and 1 + cos are."""
        if (factor.args[0] if factor.op == "Neg" else factor).op != "Sin":
            return False
        form = self.search.factors.of_remainder(factor**2)
        if factor in form.powers or not all(map(self._divides_a_nonzero, form.powers)):
            return False
        self.ledger.infer(law("NonzeroBy", factor, factor * form.bottom(), form.top()))
        return True

    def _divides_a_nonzero(self, factor: Term) -> bool:
        if self.known.nonzero(factor):
            return True
        for fact in list(self._noted):
            form = self.search.factors.of(fact.term)
            whole = terms.product([fact.term, form.bottom()])
            if form.powers.get(factor, 0) > 0 and self.known.nonzero(whole):
                self.ledger.infer(law("NonzeroBy", factor, form.without(factor).top(), whole))
                return True
        return False

    def is_positive(self, term: Term) -> bool:
        if self.known.positive(term):
            return True
        form = self.search.factors.of(term)
        if form.scale <= 0:
            return False
        helpers = self._completing(self._unsigned(form))
        if helpers is None:
            return False
        for helper in helpers:
            form = form.times(self.search.factors.of(helper))
        if not all(map(self._factor_is_nonzero, form.powers)):
            return False
        if not self.known.positive(term):
            self.ledger.infer(law("PositiveBy", term, terms.product([*helpers, form.bottom()]), form.top()))
        return True

    def _unsigned(self, form: Form) -> frozenset[Term]:
        """The factors to an odd power that are not seen to be positive by themselves."""
        return frozenset(f for f, n in form.powers.items() if n % 2 and not self._factor_is_positive(f))

    def _completing(self, wanted: frozenset[Term]) -> list[Term] | None:
        """Positive terms whose product has just these unsigned factors: linear algebra over GF(2)."""
        if not wanted:
            return []
        candidates = [fact.term for fact in self._noted if fact.kind == "Positive"]
        echelon: list[tuple[Term, frozenset[Term], frozenset[Term]]] = []

        def eliminate(odd: frozenset[Term], used: frozenset[Term]) -> tuple[frozenset[Term], frozenset[Term]]:
            for pivot, row, origin in echelon:
                if pivot in odd:
                    odd, used = odd ^ row, used ^ origin
            return odd, used

        for candidate in candidates:
            odd, used = eliminate(self._unsigned(self.search.factors.of(candidate)), frozenset([candidate]))
            if odd:
                echelon.append((next(iter(odd)), odd, used))
        odd, used = eliminate(wanted, frozenset())
        return None if odd else [candidate for candidate in candidates if candidate in used]

    # From the shape of one factor.

    def _factor_is_positive(self, factor: Term) -> bool:
        if self.known.positive(factor):
            return True
        if factor.constant:
            return self.enclosed(factor)
        key = factor, len(self._noted)
        if key in self._failed or self._depth >= DEEPEST:
            return False
        self._failed.add(key)
        self._depth += 1
        try:
            return self._by_shape(factor) or self._by_dominance(factor) or self._by_known_sign(factor)
        finally:
            self._depth -= 1

    def enclosed(self, term: Term) -> bool:
        """Whether interval arithmetic shows a constant to be positive."""
        if not self.known.positive(term) and (bits := self.search.setting.point.bits_for([term])):
            self.ledger.record(Step("Enclose", (bits, term)), positive(term))
        return self.known.positive(term)

    def _by_shape(self, factor: Term) -> bool:
        self._tries = 0
        for shape in self._shapes(self.ledger.expand(factor), DEEPEST):
            if not self.known.nonzero(shape) and self._divides_a_nonzero(factor):
                self.ledger.infer(law("NonzeroBy", shape, ONE, factor))
            if self.known.positive(shape):
                self.ledger.infer(law("PositiveBy", factor, ONE, shape))
                return True
        return False

    def _by_dominance(self, factor: Term) -> bool:
        """a + b is positive if a and a² - b² are, as with x + sqrt(x² + 1)."""
        poly = self.ledger.expand(factor)
        root = self.search.square_root_in(poly)
        if root is None or len(poly) > LONGEST:
            return False
        free, linear = coefficients(poly, root)
        parts = self.ledger.term_of(free), self.ledger.term_of(linear * RING.gen(root))
        for a, b in (parts, parts[::-1]):
            if free != 0 and self.is_positive(a) and self.is_positive(a**2 - b**2):
                self.ledger.infer(law("PositiveBy", factor, ONE, self.ledger.infer(law("Dominant", a, b))))
                return True
        return False

    def _by_known_sign(self, term: Term) -> bool:
        """From bounds on an argument, as with sin x between 0 and π."""
        atoms = [self.ledger.generators[index] for index in generators_in(self.ledger.expand(term))]
        atom = term if term.op in ("Sin", "Cos", "Ln") else atoms[0] if len(atoms) == 1 else None
        if atom is None or len(atom.args) != 1 or not self._noted:
            return False
        for index, (margins, signed) in enumerate(known_signs(*atom.args)):
            if (
                atom in (signed, *signed.args)
                and self.ledger.equal(signed, term)
                and all(self.search.setting.point.sign(margin) > 0 for margin in margins)
                and all(map(self.is_positive, margins))
            ):
                self.ledger.infer(law("KnownSign", index, *atom.args))
                self.ledger.infer(law("PositiveBy", term, ONE, signed))
                return True
        return False

    def _shapes(self, poly: Poly, depth: int) -> Iterator[Term]:
        """Evidently nonnegative ways to write the polynomial."""
        term = self.ledger.term_of(poly)
        self._tries += not poly.is_constant()
        if self.known.nonnegative(term) or (term.constant and not poly.is_constant() and self.enclosed(term)):
            yield term
        elif not term.constant and len(poly) <= LONGEST and poly.total_degree() <= HIGHEST:
            if termwise := self._termwise(poly):
                yield termwise
            for generator in generators_in(poly):
                if not depth or self._tries > MOST_TRIES:
                    return
                parts = coefficients(poly, generator)
                yield from self._completed_square(parts, generator, depth - 1)
                yield from self._within_bounds(parts, generator, depth - 1)

    def _best_shape(self, poly: Poly, depth: int) -> Term | None:
        fallback = None
        for shape in self._shapes(poly, depth):
            if self.known.positive(shape):
                return shape
            fallback = fallback or shape
        return fallback

    def _termwise(self, poly: Poly) -> Term | None:
        summands = []
        for powers, coefficient in poly.terms():
            scale, factors = fraction(coefficient), []
            for atom, n in zip(self.ledger.generators, map(int, powers), strict=False):
                flipped = n % 2 == 1 and self.known.nonnegative(-atom)
                scale = -scale if flipped else scale
                factors.append(terms.power(-atom if flipped else atom, n))
            summands.append(terms.product([terms.rational(scale), *factors]))
        return terms.total(summands) if all(map(self.known.nonnegative, summands)) else None

    def _completed_square(self, parts: list[Poly], generator: int, depth: int) -> Iterator[Term]:
        """a·u² + b·u + c = ((2au + b)² + (4ac - b²))/4a, where u is a power of the generator."""
        half, odd = divmod(len(parts) - 1, 2)
        if odd or any(part != 0 for n, part in enumerate(parts) if n % half) or parts[half] == 0:
            return
        c, b, a = parts[::half]
        if (
            a.is_constant()
            and a.leading_coefficient() > 0
            and (rest := self._best_shape(4 * a * c - b * b, depth))
        ):
            square = self.ledger.term_of(2 * a * RING.gen(generator) ** half + b) ** 2
            yield terms.rational(1 / (4 * fraction(a.leading_coefficient()))) * (square + rest)

    def _within_bounds(self, parts: list[Poly], generator: int, depth: int) -> Iterator[Term]:
        """Expand in the distance from one bound on the generator, or in the distances from two."""
        bounds = list(self._bounds(generator))
        x = RING.gen(generator)
        for direction, limit, distance in bounds:
            shifted = sum((part * (limit + direction * x) ** n for n, part in enumerate(parts)), constant(0))
            powers = [terms.power(distance, n) for n in range(len(parts))]
            yield from self._combined(coefficients(shifted, generator), powers, depth)
        for low, above in ((limit, distance) for direction, limit, distance in bounds if direction > 0):
            for high, below in ((limit, distance) for direction, limit, distance in bounds if direction < 0):
                width = high - low
                if not width.is_constant() or width.leading_coefficient() <= 0:
                    continue
                for degree in (len(parts) - 1, len(parts) - 1 + ELEVATION):
                    pulled = (
                        p * (low + high * x) ** n * (1 + x) ** (degree - n) for n, p in enumerate(parts)
                    )
                    weights = coefficients(sum(pulled, constant(0)) / width**degree, generator)
                    basis = [
                        terms.power(above, n) * terms.power(below, degree - n) for n in range(degree + 1)
                    ]
                    yield from self._combined(weights, basis, depth)

    def _combined(self, weights: list[Poly], basis: list[Term], depth: int) -> Iterator[Term]:
        summands = []
        for weight, member in zip(weights, basis, strict=False):
            if weight != 0:
                if not (shape := self._best_shape(weight, depth)):
                    return
                summands.append(shape * member)
        yield terms.total(summands)

    def _bounds(self, generator: int) -> Iterator[tuple[int, Poly, Term]]:
        """Triples with generator = limit + direction * distance, where the distance is evidently nonnegative."""
        atom = self.ledger.generators[generator]
        if atom.op in ("Sin", "Cos"):
            other = Term("Cos" if atom.op == "Sin" else "Sin", *atom.args)
            if not self.known.nonzero(other):
                self._by_known_sign(other)  # this makes both distances positive
            yield 1, constant(-1), ((ONE + atom) ** 2 + other**2) / TWO
            yield -1, constant(1), ((ONE - atom) ** 2 + other**2) / TWO
        for fact in list(self._noted):
            parts = coefficients(self.ledger.expand(fact.term), generator)
            if fact.kind != "Nonzero" and len(parts) == 2 and parts[1].is_constant():
                slope = fraction(parts[1].leading_coefficient())
                distance = terms.product([terms.rational(Fraction(1) / abs(slope)), fact.term])
                yield (1 if slope > 0 else -1), -parts[0] / parts[1], distance
