"""Refutations that need the exponents alone, or a few terms of a local solution."""

from itertools import pairwise
from typing import Any

from .linear import modulo, primes
from .operators import Operator
from .places import Place
from .rational import integral, text


def local_obstruction(operator: Operator) -> dict[str, Any] | None:
    """A step that shows a point without a basis of Puiseux series, if there is such a point."""
    tests = (_irregular, _repeated_exponent, _irrational_exponent, _logarithm)
    found = ((place, test(place)) for test in tests for place in operator.places)
    return next(({**step, "point": place.name} for place, step in found if step), None)


def _irregular(place: Place) -> dict[str, Any] | None:
    return None if place.is_regular else {"rule": "irregular"}


def _repeated_exponent(place: Place) -> dict[str, Any] | None:
    repeated = [first for first, second in pairwise(place.rational_exponents) if first == second]
    return {"rule": "repeated-exponent", "exponent": str(repeated[0])} if repeated else None


def _irrational_exponent(place: Place) -> dict[str, Any] | None:
    if len(place.rational_exponents) == place.order:
        return None
    factor = place.indicial_factors[len(place.rational_exponents)]
    minimal = integral(place.norm(factor).factor()[1][0][0])
    # An irreducible polynomial of degree above 1 has no root modulo some primes (Jordan, 1872).
    prime = next(
        p for p in primes(1) if minimal.leading_coefficient().p % p and not modulo(p)(minimal).roots()
    )
    polynomial = text(minimal, "r")
    return {"rule": "irrational-exponent", "factor": text(factor), "polynomial": polynomial, "modulus": prime}


def _logarithm(place: Place) -> dict[str, Any] | None:
    if place.logarithm is None:
        return None
    exponent, prefix = place.logarithm
    return {"rule": "logarithm", "exponent": str(exponent), "prefix": text(integral(prefix))}
