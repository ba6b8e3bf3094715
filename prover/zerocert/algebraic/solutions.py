"""Explicit solutions of an equation whose solutions are all algebraic, and the group for order 2.

They are offered as steps, and only those that the checker accepts within a small budget are kept.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import count
from math import lcm
from typing import Any

from flint import fmpq, fmpq_mat, fmpq_mpoly, fmpq_poly, fmpz

from .guessing import Riccati, Solution, guess_solution
from .integrals import Search
from .operators import Operator
from .rational import (
    OutOfReach,
    Radical,
    X,
    coefficients_in,
    collected,
    content,
    from_coefficients,
    integral,
    ring,
    text,
)
from .series import ordinary_point

HIGHEST_DEGREE = 1_000
"""Of the minimal polynomial of a solution."""
HIGHEST_DEGREE_IN_X = 150
"""Of the same polynomial."""


def solution_steps(operator: Operator, search: Search | None) -> Iterator[Iterable[dict[str, Any]]]:
    """For an irreducible operator: each item holds ways to say one thing, the best first."""
    if operator.order == 1:
        radical = Radical(tuple((p.modulus, p.rational_exponents[0]) for p in operator.places[:-1]))
        yield _steps([Solution(radical, 1, ring("z", "x").gen(0) - 1)])
        return
    solutions: Iterable[Solution]
    with suppress(OutOfReach):
        if operator.order == 2:
            riccati, solutions = _from_integrals(search or _searched(operator))
        else:
            riccati, guessed = guess_solution(operator)
            solutions = [_minimal(guessed)] if guessed else []
        scale = {} if riccati.scale == 1 else {"scale": text(riccati.scale)}
        yield [{"rule": "riccati", **scale, **_polynomial_fields(riccati.polynomial)}]
        yield _steps(solutions)


def group_name(operator: Operator, search: Search | None = None) -> str | None:
    """The projective monodromy group of an operator of order 2 whose solutions are all algebraic."""
    if operator.exponential_solutions():
        differences = (p.rational_exponents[1] - p.rational_exponents[0] for p in operator.places)
        return _cyclic(lcm(*(int(difference.q) for difference in differences)))
    search = search or _searched(operator)
    # The degrees of the invariants of the finite subgroups of SL(2) are in Klein (1884).
    degrees = [found.degree for found in search.found]
    if not degrees:
        return None
    if degrees[0] == 2:
        return _cyclic(degrees[-1] // (2 - degrees[-1] % 2)) if search.complete else "cyclic"
    if degrees[0] == 4:
        return f"dihedral, of order {degrees[-1]}" if search.complete else "dihedral"
    names = {6: "tetrahedral, A4", 8: "octahedral, S4", 12: "icosahedral, A5"}
    return names.get(degrees[0])


def _cyclic(order: int) -> str:
    return "trivial" if order == 1 else f"cyclic, of order {order}"


def _searched(operator: Operator) -> Search:
    search = Search(operator)
    with suppress(OutOfReach):
        search.advance(62)
    return search


def _from_integrals(search: Search) -> tuple[Riccati, Iterable[Solution]]:
    """For order 2, the solutions on which the first integral F vanishes have F(x, 1, y'/y) = 0.

    Another integral R·G of degree m gives y**m = 1/(R·G(x, 1, y'/y)). So does the derivative of F, for
    m = deg F - 2, with the Wronskian as a further factor.
    """
    if not search.found:
        raise OutOfReach("no first integral is known")
    u, x = ring("u", "x").gens()
    forms = [found.form.compose(u, u**0, x) for found in search.found]
    riccati = min((f for f, _ in forms[0].factor()[1] if f.degrees()[0] > 0), key=lambda f: f.degrees())
    exponents = ((p.modulus, sum(p.rational_exponents) - 1) for p in search.operator.places[:-1])
    first = search.found[0]
    options = [(first.radical * Radical(tuple(exponents)), forms[0].derivative("u"), first.degree - 2)]
    options += [(found.radical, form, found.degree) for found, form in zip(search.found, forms, strict=True)]
    usable = [option for option in options if option[2] > 0 and option[1] % riccati]
    if not usable:
        return Riccati(riccati), []
    radical, form, root = usable[0]
    # A further power clears the radical, and leaves a polynomial over Q(x) for the solution itself.
    power = lcm(*(int(exponent.q) for _, exponent in radical.factors))
    found = (
        _power_of_solution(search.operator, riccati, radical, form, root, k) for k in sorted({power, 1})[::-1]
    )
    return Riccati(riccati), filter(None, found)


def _power_of_solution(
    operator: Operator, riccati: fmpq_mpoly, radical: Radical, form: fmpq_mpoly, root: int, power: int
) -> Solution | None:
    """The solution with y**root = 1/(radical·form), by the polynomial of a power, interpolated in x."""
    *finite, infinity = operator.places
    degree, root, radical = int(riccati.degrees()[0]), root * power, radical**-power
    # y**root is z times the radical times `whole`, where z has no finite pole and grows as x**slope.
    known = {text(base): exponent for base, exponent in radical.factors}
    least = ((p.modulus, root * p.rational_exponents[0] - known.get(p.name, 0)) for p in finite)
    whole = Radical(tuple((base, fmpq(exponent.floor())) for base, exponent in least))
    size = int((degree * (-root * infinity.rational_exponents[0] - (radical * whole).degree())).floor())
    if degree * root > HIGHEST_DEGREE or size > HIGHEST_DEGREE_IN_X:
        return None
    divisor, equation, numerator = whole.rational(), coefficients_in(riccati), coefficients_in(form)
    points, values = [], []
    for point in (sign * k for k in count(1) for sign in (1, -1)):
        modulus = fmpq_poly([c(point) for c in equation])
        common, inverse, _ = fmpq_poly([c(point) for c in numerator]).xgcd(modulus)
        if modulus.degree() < degree or common != 1 or not operator.polynomials[-1](point):
            continue
        rows = [(inverse * X**k % modulus) for k in range(degree)]
        z = fmpq_mat([[row[k] for k in range(degree)] for row in rows]) ** power
        values.append((z * divisor.denominator(point) / divisor.numerator(point)).charpoly().coeffs())
        points.append([point**k for k in range(size + 1)])
        if len(points) > size:
            break
    coefficients = fmpq_mat(points).solve(fmpq_mat(values)).transpose().tolist()
    polynomial = from_coefficients([fmpq_poly(row) for row in coefficients], "z")
    return _minimal(Solution((radical * whole) ** fmpq(1, root), root, polynomial))


def _minimal(solution: Solution) -> Solution:
    """With the polynomial irreducible in z**(1/root) too, by Capelli's theorem, and as small as may be."""
    radical, root, polynomial = _scaled(solution._replace(polynomial=_least_factor(solution.polynomial)))
    z, x = ring("z", "x").gens()
    for power in (*(int(prime) for prime, _ in fmpz(root).factor()), *([4] if root % 4 == 0 else [])):
        factor = _least_factor(polynomial.compose(z**power, x))
        if factor.degrees()[0] < power * polynomial.degrees()[0]:
            return _minimal(Solution(radical, root // power, factor))
    return Solution(radical, root, polynomial)


def _least_factor(polynomial: fmpq_mpoly) -> fmpq_mpoly:
    return min(
        (f for f, _ in polynomial.factor()[1] if f.degrees()[0] > 0), key=lambda f: (f.degrees(), len(f))
    )


def _scaled(solution: Solution) -> Solution:
    """With z divided by the constant that gives its polynomial the smallest whole coefficients."""
    radical, root, polynomial = solution
    *lower, leading = coefficients_in(polynomial)
    degree, monic = len(lower), [c / leading.leading_coefficient() for c in (*lower, leading)]
    sizes = [(degree - k, content(c.coeffs())) for k, c in enumerate(monic[:-1]) if c]
    unit = fmpq(1)
    for prime, _ in (sizes[0][1].p * sizes[0][1].q).factor_smooth(12):
        unit *= fmpq(prime) ** min(
            (_multiplicity(c.p, prime) - _multiplicity(c.q, prime)) // k for k, c in sizes
        )
    return Solution(
        radical, root, from_coefficients([c / unit ** (degree - k) for k, c in enumerate(monic)], "z")
    )


def _multiplicity(number: fmpz, prime: fmpz) -> int:
    return next(k for k in count() if number % prime ** (k + 1))


def _steps(solutions: Iterable[Solution]) -> Iterator[dict[str, Any]]:
    for radical, root, polynomial in solutions:
        if root * polynomial.degrees()[0] <= HIGHEST_DEGREE:
            yield {
                "rule": "solution",
                "radical": radical.fields(),
                "root": root,
                **_polynomial_fields(polynomial),
            }


def _polynomial_fields(polynomial: fmpq_mpoly) -> dict[str, str]:
    """With a value of x at which the irreducible polynomial keeps its degree and has simple roots."""
    coefficients = coefficients_in(polynomial)

    def separable(point: int) -> bool:
        value = fmpq_poly([c(point) for c in coefficients])
        return bool(value.gcd(value.derivative()) == 1)

    return {
        "polynomial": collected(integral(polynomial)),
        "at": str(ordinary_point(coefficients[-1], separable)),
    }
