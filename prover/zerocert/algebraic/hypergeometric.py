"""Irreducible hypergeometric equations, which the criterion of Beukers and Heckman (1989) settles."""

from itertools import islice, pairwise
from math import gcd, lcm
from typing import Any

from flint import fmpq

from .operators import Operator
from .rational import X
from .series import recurrence

LARGEST_DENOMINATOR = 200_000
"""Of the parameters, for a yes: the checker must try every multiplier."""


def hypergeometric(operator: Operator) -> dict[str, Any] | None:
    """The step that decides Π(θ + β - 1) - z·Π(θ + α) with z = scale·(x - centre)**degree, if it is this."""
    leading = operator.polynomials[-1]
    # The centre is a singular point, or else the mean of them all.
    mean = (
        -leading[leading.degree() - 1] / leading[leading.degree()] / leading.degree()
        if leading.degree()
        else 0
    )
    for centre in (*(place.point for place in operator.places[:-1] if place.modulus.degree() == 1), mean):
        rows = recurrence([a(X + centre) for a in operator.polynomials], X)
        if len(rows) != 2:
            continue
        (low, first), (high, second) = sorted(rows.items())
        degree = high - low
        alphas = sorted(-root / degree for root, times in second.roots() for _ in range(times))
        betas = sorted(1 - root / degree for root, times in first.roots() for _ in range(times))
        if not len(alphas) == len(betas) == operator.order or any(
            (a - b).q == 1 for a in alphas for b in betas
        ):
            continue
        step = {
            "alpha": [str(a) for a in alphas],
            "beta": [str(b) for b in betas],
            "scale": str(-second.leading_coefficient() / first.leading_coefficient()),
            "centre": str(centre),
            "degree": degree,
        }
        denominator = lcm(*(int(parameter.q) for parameter in alphas + betas))
        for k in islice(range(1, denominator + 1), LARGEST_DENOMINATOR):
            if gcd(k, denominator) == 1 and not _interlace([k * a for a in alphas], [k * b for b in betas]):
                return {"rule": "no-interlacing", **step, "multiplier": k}
        if denominator <= LARGEST_DENOMINATOR:
            return {"rule": "interlacing", **step}
    return None


def _interlace(alphas: list[fmpq], betas: list[fmpq]) -> bool:
    circle = sorted([(a - a.floor(), "alpha") for a in alphas] + [(b - b.floor(), "beta") for b in betas])
    return all(first[1] != second[1] for first, second in pairwise(circle))
