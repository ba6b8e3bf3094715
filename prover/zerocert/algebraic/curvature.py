"""The p-curvature, which says quickly which answer to look for. It proves nothing."""

from itertools import islice
from math import prod

from .factoring import spread
from .linear import modulo, primes
from .operators import Operator

PRIMES_TRIED = 12
LARGEST_PRIME = 600


def curvatures(operator: Operator) -> dict[int, bool]:
    """For some primes at which the singular points and exponents stay apart: is the p-curvature zero?"""
    moduli = prod(place.modulus for place in operator.places[:-1]) * operator.places[-1].modulus ** 0
    bad = moduli.leading_coefficient() * operator.polynomials[-1].leading_coefficient()
    bad *= moduli.discriminant() if moduli.degree() > 1 else 1
    bad *= prod(e.q for place in operator.places for e in place.rational_exponents)
    least = 20 + 2 * operator.order * max(map(spread, operator.places))
    good = islice((p for p in primes(least) if bad.p % p), PRIMES_TRIED)
    return {p: _vanishes(operator, p) for p in good if p <= LARGEST_PRIME}


def _vanishes(operator: Operator, prime: int) -> bool:
    """Whether the operator divides D**p on the right, modulo p."""
    *lower, leading = map(modulo(prime), operator.polynomials)
    slope, zero = leading.derivative(), 0 * leading
    remainder = [zero + 1] + [zero] * (operator.order - 1)  # of D**k, times leading**k
    for k in range(prime):
        shifted = [zero, *remainder]
        remainder = [
            leading * (c.derivative() + shifted[j]) - k * slope * c - lower[j] * shifted[-1]
            for j, c in enumerate(remainder)
        ]
    return not any(remainder)
