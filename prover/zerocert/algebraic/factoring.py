"""Rational and exponential solutions, right factors and their complements.

All rest on one idea. A function made from the solutions is sought that is a known factor times a polynomial.
The exponents give the factor and bound the degree; the series at an ordinary point then leave a small linear
system for the constants.
"""

from collections.abc import Iterator, Sequence
from functools import cache, lru_cache, reduce
from itertools import combinations, product
from math import comb, prod

from flint import fmpq, fmpq_mat, fmpq_poly

from .linear import PRIME, modulo, relations
from .operators import NOUGHT, Operator
from .places import Place
from .rational import (
    ONE,
    ZERO,
    OutOfReach,
    Radical,
    RationalFunction,
    X,
    coefficients_in,
    embed,
    integral,
    ring,
)
from .series import Series, exact, exponential, frobenius, fundamental_matrix, inverse, ordinary_point, window

MOST_CHOICES = 200_000
"""Ways to choose the exponents of a right factor."""
HIGHEST_DEGREE = 1_000
"""Degree of an unknown polynomial."""


def rational_solutions(operator: Operator) -> list[RationalFunction]:
    """A basis of the rational solutions, of any operator."""
    finite = operator.places[:-1]
    whole = [[e for e in place.rational_exponents if e.q == 1] for place in operator.places]
    if not all(whole):
        return []
    factor = Radical(tuple((place.modulus, min(es)) for place, es in zip(finite, whole, strict=False)))
    degree = int(-min(whole[-1]) - factor.degree())
    found = _wronskians(operator, 1, factor.logarithmic_derivative(), degree)
    singular = prod((place.modulus for place in finite), start=ONE)
    return [RationalFunction(integral(w[1] // singular)) * factor.rational() for w in found]


def exponential_solutions(operator: Operator) -> list[RationalFunction]:
    """Singer's Proposition 2.2, for solutions with y'/y in Q(x)."""
    spaces = (_wronskians(operator, 1, *choice) for choice in _choices(operator, 1))
    return [-RationalFunction(*w) for space in spaces for w in space]


def right_factor(operator: Operator) -> Operator | None:
    """A proper right factor of a Fuchsian operator, or None if it is irreducible over Q(x) (Beke, 1894)."""
    ambiguous = False
    for order in range(1, operator.order):
        for choice in _choices(operator, order):
            space = _wronskians(operator, order, *choice)
            for coefficients in (*space, *_pencil(operator, space)):
                if 0 < (common := operator.gcrd(Operator(coefficients))).order < operator.order:
                    return Operator(common.polynomials)
            ambiguous |= len(space) > 2 and order > 1
    return _kernel_of_endomorphism(operator) if ambiguous else None


def complement(operator: Operator, factor: Operator) -> Operator | None:
    """A right factor whose solutions are a complement to those of the given one, if there is any."""
    maps = homomorphisms(operator, factor)
    restricted = [*(m % factor for m in maps), Operator([1])]
    point = ordinary_point(operator.polynomials[-1], factor.polynomials[-1])
    # A map between spaces of solutions is fixed by its effect on the initial values.
    matrices = [_matrix(m, factor, point).entries() for m in restricted]
    relation = next((r for r in relations(matrices) if r[-1]), None)
    return None if relation is None else Operator(operator.gcrd(_combined(maps, relation)).polynomials)


def homomorphisms(source: Operator, target: Operator) -> list[Operator]:
    """A basis of the operators of lower order than `source` that send its solutions to those of a factor."""
    n, (*finite, infinity) = source.order, source.places
    denominator = prod((place.modulus ** spread(place) for place in finite), start=ONE)
    degree = _limited(denominator.degree() + spread(infinity) + n - 1)
    point = ordinary_point(source.polynomials[-1], target.polynomials[-1])
    for extra in _margins(n * target.order):
        length = degree + 1 + extra
        dual = inverse(fundamental_matrix(source.polynomials, point, length), length)
        scale = denominator(X + point)
        (values,) = fundamental_matrix(target.polynomials, point, length, rows=1)
        vectors = [[w.mul_low(scale, length).mul_low(c, length) for c in row] for w in values for row in dual]
        found = _polynomial_combinations(vectors, [degree] * n, extra)
        maps = [Operator(RationalFunction(c(X - point), denominator) for c in vector) for vector in found]
        if not any(target * m % source for m in maps):
            return maps
    raise OutOfReach("the series do not settle the maps between two operators")


def spread(place: Place) -> int:
    """The whole part of the greatest difference between the real parts of two exponents, or more."""
    if len(exponents := place.rational_exponents) == place.order:
        return int((exponents[-1] - exponents[0]).floor())
    parts = [float(root.real) for root, _ in place.norm(place.indicial_polynomial).complex_roots()]
    return int(max(parts) - min(parts)) + 1


def _choices(operator: Operator, order: int) -> Iterator[tuple[RationalFunction, int]]:
    """Pairs of h'/h and d such that the Wronskian of a right factor is h times a polynomial of degree ≤ d."""
    if irregular := [place.name for place in operator.places if not place.is_regular]:
        raise ValueError(f"the operator is not Fuchsian: it is irregular at {irregular[0]}")
    *finite, infinity = operator.places
    options = [_exponent_sums(place, order) for place in finite]
    if prod(map(len, options)) > MOST_CHOICES:
        raise OutOfReach(f"more than {MOST_CHOICES} choices of exponents for a factor of order {order}")
    # The sum of e(α)/(x - α) over the roots α of s is (e*s' mod s)/s, and its residues add up to the trace.
    terms = [
        [RationalFunction((e - comb(order, 2)) * p.modulus.derivative() % p.modulus, p.modulus) for e in sums]
        for p, sums in zip(finite, options, strict=True)
    ]
    traced = [
        [(term, term.numerator[term.denominator.degree() - 1] if term else 0) for term in row]
        for row in terms
    ]
    growths = [-e[0] - comb(order, 2) for e in _exponent_sums(infinity, order)]
    for choice in product(*traced):
        total = sum(trace for _, trace in choice)
        for degree in (growth - total for growth in growths):
            if degree.q == 1 and degree >= 0:
                yield sum((term for term, _ in choice), NOUGHT), int(degree)


def _exponent_sums(place: Place, order: int) -> list[fmpq_poly]:
    """The sums of the roots of the indicial polynomial's divisors of a degree: the least of each class mod Z."""
    factors = [coefficients_in(factor) for factor in place.indicial_factors]
    least: dict[tuple[fmpq, ...], fmpq_poly] = {}
    for size in range(1, order + 1):
        for chosen in combinations(factors, size):
            if sum(len(factor) - 1 for factor in chosen) == order:
                total = -sum((factor[-2] for factor in chosen), ZERO)
                key = tuple((total - total[0].floor()).coeffs())
                if key not in least or total[0] < least[key][0]:
                    least[key] = total
    return list(least.values())


def _wronskians(
    operator: Operator, order: int, derivative: RationalFunction, degree: int
) -> list[list[fmpq_poly]]:
    """Coefficients of the operators Wr(y, y_1, …, y_order), and their sums, that are h times polynomials.

    They come divided by h, and multiplied by the order-th power of the product of the finite places.
    Every right factor whose Wronskian is h times a polynomial of this degree is in the span of those returned.
    For order 1 the result is exact; otherwise the caller must divide.
    """
    if degree < 0:
        return []
    singular = prod((place.modulus for place in operator.places[:-1]), start=ONE)
    # The minor without row j has at most order - j more poles than the Wronskian.
    degrees = [_limited(degree + (order - j) * (singular.degree() - 1)) for j in range(order + 1)]
    point = ordinary_point(operator.polynomials[-1])

    def candidates(extra: int, prime: int | None) -> list[list[Series]]:
        length, image = max(*degrees, 0) + 1 + extra, modulo(prime) if prime else exact
        reciprocal, local = exponential(-derivative, point, length, image), image(singular(X + point))
        scales = [(-1) ** j * reciprocal.mul_low(local ** (order - j), length) for j in range(order + 1)]
        minors = _minors(operator, order, point, 1 << length.bit_length() if prime else length, prime)
        vectors = [[a.mul_low(b, length) for a, b in zip(scales, row, strict=True)] for row in minors]
        return _polynomial_combinations(vectors, degrees, extra, prime)

    for extra in _margins(comb(operator.order, order) + singular.degree()):
        if not any(vector[-1] for vector in candidates(extra, PRIME)):  # most choices end here, quickly
            return []
        space = _echelon(
            [[c(X - point) * singular**j for j, c in enumerate(v)] for v in candidates(extra, None)]
        )
        if order > 1 or not any(operator % Operator(vector) for vector in space):
            return space
    raise OutOfReach("the series do not settle the exponential solutions")


def _echelon(vectors: list[list[fmpq_poly]]) -> list[list[fmpq_poly]]:
    """The reduced basis of the span, by the last entries and their highest powers first."""
    length = max((len(c) for vector in vectors for c in vector), default=0)
    if not length:
        return []
    echelon, _ = fmpq_mat(
        [[a for c in vector for a in window(c, 0, length)][::-1] for vector in vectors]
    ).rref()
    rows = (row[::-1] for row in reversed(echelon.tolist()))
    basis = ([fmpq_poly(row[start : start + length]) for start in range(0, len(row), length)] for row in rows)
    return [vector for vector in basis if any(vector)]


def _pencil(operator: Operator, space: list[list[fmpq_poly]]) -> Iterator[list[fmpq_poly]]:
    """The right factors A + t·B with t rational, if the space has the basis A, B."""
    if len(space) != 2:
        return
    t, x = ring("t", "x").gens()
    multiples = [[embed(a, x) + t * embed(b, x) for a, b in zip(*space, strict=True)]]
    while len(last := multiples[-1]) <= operator.order:
        multiples.append([a.derivative("x") + b for a, b in zip([*last, 0 * t], [0 * t, *last], strict=True)])
    rest = [embed(a, x) for a in operator.polynomials]
    for multiple in reversed(multiples):
        rest = [multiple[-1] * a - rest[-1] * b for a, b in zip(rest[:-1], multiple, strict=False)]
    conditions = (c for entry in rest for c in coefficients_in(entry.compose(x, t)))
    for root, _ in reduce(fmpq_poly.gcd, conditions, ZERO).roots():
        yield [a + root * b for a, b in zip(*space, strict=True)]


@lru_cache(maxsize=8)
def _minors(operator: Operator, order: int, point: int, length: int, prime: int | None) -> list[list[Series]]:
    """For each choice of so many solutions, the minors of their derivatives that omit each row in turn."""
    matrix = fundamental_matrix(
        operator.polynomials, point, length, modulo(prime) if prime else exact, order + 1
    )

    @cache
    def minor(rows: tuple[int, ...], columns: tuple[int, ...]) -> Series:
        if len(rows) == 1:
            return matrix[rows[0]][columns[0]]
        rests = (minor(rows[1:], columns[:i] + columns[i + 1 :]) for i in range(len(columns)))
        return sum(
            (-1) ** i * matrix[rows[0]][columns[i]].mul_low(rest, length) for i, rest in enumerate(rests)
        )

    rows = tuple(range(order + 1))
    choices = combinations(range(operator.order), order)
    return [[minor(rows[:j] + rows[j + 1 :], columns) for j in rows] for columns in choices]


def _polynomial_combinations(
    vectors: list[list[Series]], degrees: list[int], extra: int, prime: int | None = None
) -> list[list[Series]]:
    """The combinations of vectors of series whose entries have `extra` zeros after these degrees."""
    lengths = [max(degree + 1, 0) for degree in degrees]
    tails = [
        [c for s, k in zip(vector, lengths, strict=True) for c in window(s, k, extra)] for vector in vectors
    ]
    return [
        [
            sum(c * v[j].truncate(k) for c, v in zip(relation, vectors, strict=True))
            for j, k in enumerate(lengths)
        ]
        for relation in relations(tails, prime)
    ]


def _kernel_of_endomorphism(operator: Operator) -> Operator:
    """A factor where several are isomorphic, so that Beke's candidates form a space (Singer, 1996)."""
    maps = homomorphisms(operator, operator)
    point = ordinary_point(operator.polynomials[-1])
    candidates = []
    for m in maps:
        for polynomial, _ in _matrix(m, operator, point).minpoly().factor()[1]:
            value = Operator([])
            for c in reversed(polynomial.coeffs()):
                value = value * m % operator + Operator([ONE * c])
            candidates.append(value)
    for candidate in (*candidates, *_killing_a_local_solution(operator, maps)):
        if 0 < (common := operator.gcrd(candidate)).order < operator.order:
            return Operator(common.polynomials)
    raise OutOfReach("it is open whether an operator with isomorphic factors over Q-bar has one over Q")


def _killing_a_local_solution(operator: Operator, maps: list[Operator]) -> Iterator[Operator]:
    """Endomorphisms that vanish on a series solution at a rational singular point."""
    for place in (p for p in operator.places[:-1] if p.modulus.degree() == 1):
        denominator = prod((p.modulus ** spread(p) for p in operator.places[:-1]), start=ONE)
        length = 2 * denominator.degree() + 4 * operator.order + 20
        for exponent in place.rational_exponents:
            # The j-th derivative of the solution is t**(exponent - j) times the j-th of these series.
            jets = [frobenius(operator.polynomials, place.point, exponent, length, exact)]
            for j in range(operator.order - 1):
                jets.append(X * jets[-1].derivative() + (exponent - j) * jets[-1])
            images = []
            for m in maps:
                scaled = m.scaled(RationalFunction(denominator)).coefficients
                terms = (
                    c.numerator(X + place.point) * jets[j] * X ** (len(jets) - j)
                    for j, c in enumerate(scaled)
                )
                images.append(window(sum(terms, ZERO), 0, length))
            yield from (_combined(maps, relation) for relation in relations(images))


def _matrix(endomorphism: Operator, operator: Operator, point: int) -> fmpq_mat:
    """How an endomorphism acts on the initial values at an ordinary point."""
    rows = []
    for _ in range(operator.order):
        values = [c.numerator(point) / c.denominator(point) for c in endomorphism.coefficients]
        rows.append(values + [0] * (operator.order - len(values)))
        endomorphism = Operator([0, 1]) * endomorphism % operator
    return fmpq_mat(rows)


def _combined(operators: Sequence[Operator], weights: Sequence[fmpq]) -> Operator:
    return sum(
        (o.scaled(RationalFunction(ONE * w)) for o, w in zip(operators, weights, strict=False)), Operator([])
    )


def _margins(unknowns: int) -> list[int]:
    """How many coefficients to compare: more, if a few let a false solution through."""
    return [(unknowns + 8) * factor for factor in (1, 4, 16)]


def _limited(degree: int) -> int:
    if degree > HIGHEST_DEGREE:
        raise OutOfReach(f"the exponents allow polynomials of degree above {HIGHEST_DEGREE}")
    return degree
