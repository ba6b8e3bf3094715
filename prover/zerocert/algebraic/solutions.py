"""Explicit solutions of an equation whose solutions are all algebraic, and the group for order 2.

They are offered as steps, and only those that the checker accepts within a small budget are kept.
"""

from collections.abc import Iterator
from contextlib import suppress
from math import lcm
from typing import Any, NamedTuple

from flint import fmpq, fmpq_mpoly, fmpq_poly, fmpz

from .guessing import guess_solution
from .integrals import Search
from .operators import Operator
from .rational import (
    ONE,
    OutOfReach,
    Radical,
    coefficients_in,
    content,
    from_coefficients,
    integral,
    ring,
    text,
    valuation,
)
from .series import ordinary_point

HIGHEST_DEGREE = 1_000
"""Of the minimal polynomial of a solution."""
LONGEST_TEXT = 50_000
"""Characters in a polynomial."""


class Solution(NamedTuple):
    """radical * z**(1/root), for the roots z of a polynomial in z and x."""

    radical: Radical
    root: int
    polynomial: fmpq_mpoly


def solution_steps(operator: Operator, search: Search | None) -> Iterator[list[dict[str, Any]]]:
    """For an irreducible operator: each list holds ways to say one thing, the best first."""
    if operator.order == 1:
        radical = Radical(tuple((p.modulus, p.rational_exponents[0]) for p in operator.places[:-1]))
        yield _steps([Solution(radical, 1, ring("z", "x").gen(0) - 1)])
        return
    with suppress(OutOfReach):
        if operator.order == 2:
            riccati, solutions = _from_integrals(search or _searched(operator))
        else:
            riccati, guessed = guess_solution(operator)
            solutions = [_minimal(Solution(*guessed))] if guessed else []
        if len(written := text(integral(riccati))) <= LONGEST_TEXT:
            yield [{"rule": "riccati", "polynomial": written, "at": _separable_at(riccati)}]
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


def _from_integrals(search: Search) -> tuple[fmpq_mpoly, list[Solution]]:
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
    if not usable or len(riccati) > 400:
        return riccati, []
    radical, form, root = usable[0]
    unknown, z, variable = ring("u", "z", "x").gens()
    resultant = riccati.compose(unknown, variable).resultant(z * form.compose(unknown, variable) - 1, "u")
    twisted = _minimal(
        Solution(radical ** fmpq(-1, root), root, resultant.project_to_context(ring("z", "x")))
    )
    return riccati, [*_untwisted(twisted), twisted]


def _untwisted(solution: Solution) -> list[Solution]:
    """The same solution as a root of a polynomial over Q(x), if it is not yet and that is small enough."""
    radical, root, polynomial = solution
    power = lcm(*(int((exponent * root).q) for _, exponent in radical.factors))
    degree, size = map(int, polynomial.degrees())
    if power == 1 or degree * root * power > HIGHEST_DEGREE or degree * size * power > 2_000:
        return []
    old, z, x = ring("old", "z", "x").gens()
    raised = polynomial.compose(old, x).resultant(z - old**power, "old")
    return [_minimal(Solution(radical, root * power, raised.project_to_context(ring("z", "x"))))]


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
    """With z divided by what makes its polynomial monic over Z[x] with the smallest coefficients."""
    radical, root, polynomial = solution
    *lower, leading = coefficients_in(polynomial)
    degree, present = len(lower), [(len(lower) - k, c) for k, c in enumerate(lower) if c]
    common = lower[0]
    for _, c in present:
        common = common.gcd(c)
    bases = (base for base, _ in (leading * common).factor()[1])
    scale = Radical(
        tuple(
            (s, fmpq(min((valuation(c, s) - valuation(leading, s)) // k for k, c in present))) for s in bases
        )
    )
    ratio = scale.rational()
    top, bottom = ratio.numerator, ratio.denominator
    monic = [c * bottom ** (degree - k) // (leading * top ** (degree - k)) for k, c in enumerate(lower)]
    sizes = [(degree - k, content(c.coeffs())) for k, c in enumerate(monic) if c]
    unit = fmpq(1)
    for prime, _ in (sizes[0][1].p * sizes[0][1].q).factor_smooth(12):
        unit *= fmpq(prime) ** min(
            (_multiplicity(c.p, prime) - _multiplicity(c.q, prime)) // k for k, c in sizes
        )
    reduced = [*(c / unit ** (degree - k) for k, c in enumerate(monic)), ONE]
    return Solution(radical * scale ** fmpq(1, root), root, from_coefficients(reduced, "z"))


def _multiplicity(number: fmpz, prime: fmpz) -> int:
    count = 0
    while number % prime == 0:
        number, count = number // prime, count + 1
    return count


def _steps(solutions: list[Solution]) -> list[dict[str, Any]]:
    steps = (
        {
            "rule": "solution",
            "radical": radical.fields(),
            "root": root,
            "polynomial": written,
            "at": _separable_at(polynomial),
        }
        for radical, root, polynomial in solutions
        if len(written := text(integral(polynomial))) <= LONGEST_TEXT
        and root * polynomial.degrees()[0] <= HIGHEST_DEGREE
    )
    return list(steps)


def _separable_at(polynomial: fmpq_mpoly) -> str:
    """A value of x at which an irreducible polynomial keeps its degree and has simple roots."""
    coefficients = coefficients_in(polynomial)

    def separable(point: int) -> bool:
        value = fmpq_poly([c(point) for c in coefficients])
        return bool(value.gcd(value.derivative()) == 1)

    return str(ordinary_point(coefficients[-1], separable))
