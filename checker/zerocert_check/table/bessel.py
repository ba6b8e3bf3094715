"""Bessel and Airy functions, through 0F1(; b; z)/Γ(b), which is entire in b and z."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial
from math import prod

from ..boxes import Box
from ..limits import within
from ..terms import ZERO, Term
from .builtin import Builtin, integer
from .elementary import PI, I, exp, general_power, root, sin, sqrt
from .estimates import evaluate, floor, over_sine
from .gamma import enclose_reciprocal, reciprocal_gamma
from .summation import hypergeometric


def regularized(upper: Sequence[Box], b: Box, z: Box) -> Box:
    """pF1(upper; b; z)/Γ(b). The terms before Re(b + k) ≥ 1 are summed without dividing."""
    shift = within("degree", max(1 - floor(b), 0))
    total, term = z * 0, (one := Box.of(1, z.precision))
    for k in range(shift):
        total, term = (total + term) * (b + k), prod((a + k for a in upper), start=term * z) / (k + 1)
    rest = hypergeometric([*(a + shift for a in upper), one], [b + shift, one + shift], z)
    return (total + term * rest) * enclose_reciprocal(b + shift)


limit: Builtin = Builtin(
    "regularized_0F1",
    2,
    lambda b, z: reciprocal_gamma(b) if z is ZERO else None,
    partials=[None, lambda b, z: limit(b + 1, z)],
    equations=lambda b, z: {"differential": z * limit(b + 2, z) + b * limit(b + 1, z) - limit(b, z)},
    enclosure=partial(regularized, []),
)


def _first_kind(sign: int, nu: Term, z: Term) -> Term:
    """DLMF 10.2.2 and 10.25.2."""
    return ZERO if z is ZERO and integer(nu) else general_power(z / 2, nu) * limit(nu + 1, sign * z**2 / 4)


besselj = Builtin("besselj", 2, partial(_first_kind, -1))
besseli = Builtin("besseli", 2, partial(_first_kind, 1))


def _second_kind(name: str, numerator: Callable[[Term, Term], Term]) -> Builtin:
    """numerator/sin(πν), entire in ν (DLMF 10.2.3, 10.27.4), with its derivative (10.6.2, 10.29.2)."""
    row: Builtin = Builtin(
        name,
        2,
        partials=[None, lambda nu, z: nu / z * row(nu, z) - row(nu + 1, z)],
        equations=lambda nu, z: {"definition": sin(PI * nu) * row(nu, z) - numerator(nu, z)},
        enclosure=partial(over_sine, partial(evaluate, numerator)),
        domain=lambda nu, z: z.require_one_branch(),
    )
    return row


bessely = _second_kind(
    "bessely", lambda nu, z: (exp(I * PI * nu) + exp(-I * PI * nu)) / 2 * besselj(nu, z) - besselj(-nu, z)
)
besselk = _second_kind("besselk", lambda nu, z: PI / 2 * (besseli(-nu, z) - besseli(nu, z)))
Builtin("hankel1", 2, lambda nu, z: besselj(nu, z) + I * bessely(nu, z))
Builtin("hankel2", 2, lambda nu, z: besselj(nu, z) - I * bessely(nu, z))


def _airy(thirds: int, z: Term) -> Term:
    """The four series of DLMF 9.4.1 to 9.4.4."""
    return limit(Fraction(thirds, 3), z**3 / 9) / root(3)(3) ** thirds


Builtin("airyai", 1, lambda z: _airy(2, z) - z * _airy(4, z))
Builtin("airybi", 1, lambda z: sqrt(3) * (_airy(2, z) + z * _airy(4, z)))
Builtin("airyaiprime", 1, lambda z: z**2 * _airy(5, z) - _airy(1, z))
Builtin("airybiprime", 1, lambda z: sqrt(3) * (z**2 * _airy(5, z) + _airy(1, z)))
