"""The search for first integrals whose common stabiliser is finite.

With Φ the fundamental matrix at an ordinary point, c(Φ⁻¹·Y) is a first integral for any constant form c.
Those are wanted that are a radical times a polynomial in x. The exponents give the radical and bound the
degree; c is found modulo primes, and the whole integral then follows from its own differential equation.
"""

from collections.abc import Iterator
from functools import reduce
from itertools import combinations_with_replacement, islice, product
from math import comb
from random import Random
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_mpoly_ctx, fmpq_poly, nmod_mat

from .linear import PRIME, lift, modulo, relations
from .operators import Operator
from .rational import OutOfReach, Radical, RationalFunction, X, collected, embed, integral, ring, valuation
from .series import Series, exponential, fundamental_matrix, inverse, ordinary_point, window

MOST_MONOMIALS = 500
"""In a form. That allows degree 30 for order 3, 12 for order 4 and 8 for order 5."""
HIGHEST_DEGREE = 240
"""Of a form in y and its derivatives."""
LONGEST_SERIES = 5_000


class Integral(NamedTuple):
    """radical * form is constant for every solution."""

    radical: Radical
    form: fmpq_mpoly
    degree: int

    def fields(self) -> dict[str, Any]:
        return {"radical": self.radical.fields(), "form": collected(self.form)}


class Shape(NamedTuple):
    """Integrals of a degree that are this radical times a polynomial, of at most `bound` in x."""

    degree: int
    radical: Radical
    bound: int


def jets(order: int) -> fmpq_mpoly_ctx:
    """Polynomials in the derivatives of y below an order, highest first, and x."""
    return ring(*("y" + "'" * j for j in reversed(range(order))), "x")


class Search:
    """First integrals of a Fuchsian operator with distinct rational exponents and no logarithms."""

    def __init__(self, operator: Operator) -> None:
        self.operator, self.order = operator, operator.order
        self.point = ordinary_point(operator.polynomials[-1])
        self.found: list[Integral] = []
        self._degree = 0
        self._tangents: list[list[Any]] = [[] for _ in range(self.order**2)]
        self._rank = 0
        self._inverses: dict[int, tuple[int, list[list[Series]]]] = {}
        # For each place and each class modulo Z, the greatest sum of `_degree` exponents.
        self._sums: list[dict[fmpq, fmpq]] = [{fmpq(0): fmpq(0)} for _ in operator.places]

    @property
    def searched(self) -> int:
        """The degree up to which forms have been tried."""
        return self._degree

    @property
    def complete(self) -> bool:
        """Whether the integrals found so far have a finite stabiliser."""
        return self._rank == self.order**2

    def advance(self, monomials: int = MOST_MONOMIALS) -> bool:
        """Go on to higher degrees until the search is complete, or the forms would have more monomials."""
        while not self.complete and self._degree < HIGHEST_DEGREE:
            if comb(self._degree + self.order, self.order - 1) > monomials:
                break
            self._degree += 1
            for shape in self._shapes():
                basis = self._constants(shape, PRIME)
                for index in range(len(basis)):
                    self._consider(shape, basis, index)
                    if self.complete:
                        return True
        return self.complete

    def step(self) -> dict[str, Any]:
        return {"rule": "integrals", "at": str(self.point), "integrals": [i.fields() for i in self.found]}

    def _shapes(self) -> Iterator[Shape]:
        """The radicals worth trying in the current degree.

        First the one for invariants of the group scaled into SL(n), which is enough in the long run; then,
        above order 2, some other characters, which may succeed in a lower degree.
        """
        degree, places = self._degree, self.operator.places
        for index, place in enumerate(places):
            totals = sorted(s + e for s in self._sums[index].values() for e in place.rational_exponents)
            self._sums[index] = {_fractional(total): total for total in totals}
        classes = [tuple(_fractional(degree * sum(p.rational_exponents) / self.order) for p in places[:-1])]
        if self.order > 2:
            classes += [(fmpq(0),) * len(places[:-1]), *islice(product(*self._sums[:-1]), 2000)]
        shapes = filter(None, map(self._shape, dict.fromkeys(classes)))
        return islice(shapes, 2 + 1000 // comb(degree + self.order - 1, degree))

    def _shape(self, classes: tuple[fmpq, ...]) -> Shape | None:
        # Entry (i, j) of Φ⁻¹ has valuation at least j - e_i, and at infinity degree at most j + e_i.
        poles = []
        for place, sums, fraction in zip(self.operator.places, self._sums, classes, strict=False):
            if fraction not in sums:
                return None
            pole = sums[fraction]
            if place.is_apparent:  # Φ is holomorphic, so that Φ⁻¹ has no higher pole than 1/det Φ
                pole = min(pole, self._degree * (sum(place.rational_exponents) - comb(self.order, 2)))
            poles.append((place.modulus, -pole))
        radical = Radical(tuple(poles))
        growth = self._sums[-1].get(_fractional(radical.degree()))
        if growth is None:
            return None
        bound = int(growth - radical.degree()) + self._degree * (self.order - 1)
        if bound > LONGEST_SERIES:
            raise OutOfReach(
                f"first integrals of degree {self._degree} need over {LONGEST_SERIES} series terms"
            )
        return Shape(self._degree, radical, bound) if bound >= 0 else None

    def _monomials(self, degree: int) -> list[tuple[int, ...]]:
        choices = combinations_with_replacement(range(self.order), degree)
        return [tuple(choice.count(j) for j in range(self.order)) for choice in choices]

    def _constants(self, shape: Shape, prime: int, dimension: int | None = None) -> list[list[Any]]:
        """A basis of the forms c that give integrals of this shape, modulo a prime.

        The `dimension` that another prime gave spares the round that would only confirm it.
        """
        monomials, image, random = self._monomials(shape.degree), modulo(prime), Random(0)
        extra = len(monomials) + self.operator.polynomials[-1].degree() + 5
        length = shape.bound + 1 + extra
        if self._inverses.get(prime, (0,))[0] < length:
            room = 2 * length if prime == PRIME else length
            matrix = fundamental_matrix(self.operator.polynomials, self.point, room, image)
            self._inverses[prime] = room, inverse(matrix, room)
        reciprocal = exponential(-shape.radical.logarithmic_derivative(), self.point, length, image)
        tails: list[list[Any]] = [[] for _ in monomials]
        while True:  # Y takes random values, until one more adds no condition
            weights = [random.randrange(prime) for _ in range(self.order)]
            powers: list[list[Series]] = []
            for row in self._inverses[prime][1]:
                value = sum(w * series for w, series in zip(weights, row, strict=True))
                powers.append([value**0 if powers else reciprocal])
                for _ in range(shape.degree):
                    powers[-1].append(powers[-1][-1].mul_low(value, length))
            for tail, monomial in zip(tails, monomials, strict=True):
                factors = (row[k] for row, k in zip(powers, monomial, strict=True))
                tail += window(reduce(lambda a, b: a.mul_low(b, length), factors), shape.bound + 1, extra)
            basis = relations(tails, prime)
            if not basis or len(basis) == dimension:
                return basis
            dimension = len(basis)

    def _consider(self, shape: Shape, basis: list[list[Any]], index: int) -> None:
        """Keep the integral of this basis vector if it makes the stabiliser smaller."""
        monomials, constants = self._monomials(shape.degree), basis[index]
        value = dict(zip(monomials, constants, strict=True))
        tangents = []
        for known, (i, j) in zip(self._tangents, product(range(self.order), repeat=2), strict=True):
            sources = (tuple(k - (v == i) + (v == j) for v, k in enumerate(m)) for m in monomials)
            tangents.append(known + [value.get(source, 0) * source[j] for source in sources])
        rank = nmod_mat(tangents, PRIME).rank()
        if rank == self._rank:
            return

        def residues(prime: int) -> list[Any]:
            found = basis if prime == PRIME else self._constants(shape, prime, len(basis))
            return found[index] if len(found) == len(basis) else []

        exact = lift(residues)
        initial = jets(self.order).from_dict(
            {(*m[::-1], 0): c for m, c in zip(monomials, exact, strict=True)}
        )
        if found := self._extend(shape, initial):
            self.found.append(found)
            self._tangents, self._rank = tangents, rank

    def _extend(self, shape: Shape, initial: fmpq_mpoly) -> Integral | None:
        """The integral with this value at the point, if its Taylor series is a polynomial indeed."""
        *descending, t = jets(self.order).gens()
        ys, polynomials = descending[::-1], self.operator.polynomials
        drift = (shape.radical.logarithmic_derivative() * RationalFunction(polynomials[-1])).numerator
        *lower, leading, shift = (embed(a(X + self.point), t) for a in (*polynomials, drift))
        field = [leading * y for y in ys[1:]] + [-sum(a * y for a, y in zip(lower, ys, strict=True))]

        def flow(term: fmpq_mpoly) -> fmpq_mpoly:
            return shift * term + sum(f * term.derivative(self.order - 1 - j) for j, f in enumerate(field))

        terms, residual = [initial], flow(initial)
        while residual:
            if len(terms) > shape.bound:
                return None
            term = -residual.subs({"x": 0}) / (len(terms) * polynomials[-1](self.point))
            residual = (residual + len(terms) * leading * term) / t + flow(term)
            terms.append(term)
        return self._summed(shape, terms)

    def _summed(self, shape: Shape, terms: list[fmpq_mpoly]) -> Integral:
        """The integral with these Taylor coefficients, and with powers of the places moved to its radical."""
        tables, monomials = [term.to_dict() for term in terms], self._monomials(shape.degree)
        rows = [fmpq_poly([table.get((*m, 0), 0) for table in tables])(X - self.point) for m in monomials]
        common, radical = reduce(fmpq_poly.gcd, rows), shape.radical
        for base, _ in shape.radical.factors:
            times = valuation(common, base)
            rows, radical = [row // base**times for row in rows], radical * Radical(((base, fmpq(times)),))
        form = {
            (*m, k): c for m, row in zip(monomials, rows, strict=True) for k, c in enumerate(row.coeffs())
        }
        return Integral(radical, integral(jets(self.order).from_dict(form)), shape.degree)


def _fractional(number: fmpq) -> fmpq:
    return number - number.floor()
