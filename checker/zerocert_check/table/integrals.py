"""Error functions, exponential integrals, incomplete gamma functions and polylogarithms."""

from functools import partial
from math import comb, factorial

from ..boxes import Box
from ..errors import Unsupported
from ..limits import spend, within
from ..terms import ONE, ZERO, Constant, Term, add
from .bessel import regularized
from .builtin import Builtin, integer
from .elementary import PI, I, cos, exp, general_power, log, sin, sqrt
from .estimates import HALF, below, evaluate, exact_integer, over_sine, size
from .gamma import EULER_GAMMA, gamma, polygamma, reciprocal_gamma
from .hypergeometric import hyper
from .summation import hypergeometric


def _zero_at_zero(z: Term) -> Term | None:
    return ZERO if z is ZERO else None


erf = Builtin(
    "erf",
    1,
    _zero_at_zero,
    partials=[lambda z: 2 / sqrt(PI) * exp(-(z**2))],
    enclosure=partial(evaluate, lambda z: 2 / sqrt(PI) * z * hyper(1, 1)(HALF, 3 * HALF, -(z**2))),
)
Builtin("erfc", 1, lambda z: 1 - erf(z))
Builtin("erfi", 1, lambda z: -I * erf(I * z))


def _fresnel(unit: Term, z: Term) -> Term:
    """(C + unit·S)/2, where the unit is ±i (DLMF 7.5.8)."""
    return (1 + unit) / 4 * erf((1 - unit) * sqrt(PI) / 2 * z)


for _name, _body, _integrand in [
    ("fresnelc", lambda z: _fresnel(I, z) + _fresnel(-I, z), cos),
    ("fresnels", lambda z: I * (_fresnel(-I, z) - _fresnel(I, z)), sin),
]:
    Builtin(_name, 1, _body, partials=[lambda z, f=_integrand: f(PI * z**2 / 2)], real=lambda x: True)

ein = Builtin(
    "entire_Ein",
    1,
    _zero_at_zero,
    partials=[lambda z: (1 - exp(-z)) / z],
    enclosure=partial(evaluate, lambda z: z * hyper(2, 2)(1, 1, 2, 2, -z)),
)
e1 = Builtin("E1", 1, lambda z: ein(z) - log(z) - EULER_GAMMA)
# Ei is real on its cut, where the two logarithms cancel each other's πi.
ei = Builtin(
    "Ei",
    1,
    lambda z: EULER_GAMMA + (log(z) - log(1 / z)) / 2 - ein(-z),
    partials=[lambda z: exp(z) / z],
    real=lambda x: True,
)
Builtin("li", 1, lambda z: ZERO if z is ZERO else ei(log(z)))
Builtin("Shi", 1, lambda z: (ein(z) - ein(-z)) / 2)
Builtin("Chi", 1, lambda z: EULER_GAMMA + log(z) - (ein(z) + ein(-z)) / 2)
Builtin(
    "Si",
    1,
    lambda z: I / 2 * (ein(-I * z) - ein(I * z)),
    partials=[lambda z: sin(z) / z],
    real=lambda x: True,
)
Builtin(
    "Ci",
    1,
    lambda z: EULER_GAMMA + log(z) - (ein(I * z) + ein(-I * z)) / 2,
    partials=[lambda z: cos(z) / z],
    real=lambda x: x.real.sign > 0,
)


def _uppergamma_body(a: Term, z: Term) -> Term | None:
    """Γ(a, 0) = Γ(a) for a > 0, and integer orders (DLMF 8.4.8, 8.4.15)."""
    if z is ZERO and isinstance(a, Constant) and a.value > 0:
        return gamma(a)
    n = integer(a)
    if n is None:
        return None
    if within("order", n) > 0:
        return factorial(n - 1) * exp(-z) * add(1, *(z**k / factorial(k) for k in range(1, n)))
    total = e1(z) + exp(-z) * add(*(factorial(k) / (-z) ** (k + 1) for k in range(-n)))
    return (-total if n % 2 else total) / factorial(-n)


def _uppergamma_numerator(a: Box, z: Box) -> Box:
    """sin(πa)·Γ(a, z), by DLMF 8.7.3 and the reflection formula."""
    lower = (a * z.log() - z).exp() * regularized([Box.of(1, z.precision)], a + 1, z)
    return evaluate(lambda a: PI * reciprocal_gamma(1 - a), a) * (1 - lower)


uppergamma: Builtin = Builtin(
    "uppergamma",
    2,
    _uppergamma_body,
    partials=[None, lambda a, z: -general_power(z, a - 1) * exp(-z)],
    equations=lambda a, z: (
        {"definition": uppergamma(a, z) - gamma(a) + general_power(z, a) / a * hyper(1, 1)(a, a + 1, -z)}
        if a is not ZERO
        else {}
    ),
    enclosure=partial(over_sine, _uppergamma_numerator),
    domain=lambda a, z: z.require_one_branch(),
)
Builtin("lowergamma", 2, lambda a, z: gamma(a) - uppergamma(a, z))


def _expint(nu: Term, z: Term) -> Term:
    """DLMF 8.19.1 and 8.19.6."""
    if z is ZERO and isinstance(nu, Constant) and nu.value > 1:
        return 1 / (nu - 1)
    return general_power(z, nu - 1) * uppergamma(1 - nu, z)


Builtin("expint", 2, _expint)


def _polylog_body(s: Term, z: Term) -> Term | None:
    """The value at 0, elementary orders, and ζ(s) at the branch point (DLMF 25.12.10, 5.15.2)."""
    n = integer(s)
    if z is ZERO or n is None:
        return _zero_at_zero(z)
    if within("order", n) > 1:
        return (-1) ** n * polygamma(n - 1, 1) / factorial(n - 1) if z is ONE else None
    spend(abs(n) ** 3)
    differences = [
        sum((-1) ** (k - j) * comb(k, j) * (j + 1) ** abs(n) for j in range(k + 1)) for k in range(1 - n)
    ]
    return -log(1 - z) if n == 1 else add(*(c * (z / (1 - z)) ** k for k, c in enumerate(differences, 1)))


def _enclose_polylog(s: Box, z: Box) -> Box:
    """For other orders than 2, 3, … the series is summed. From term k on, ratios are below |z|·exp(|s|/k)."""
    one, n = Box.of(1, z.precision), exact_integer(s)
    if n is not None and n > 0:
        return z * hypergeometric([one] * (within("order", n) + 1), [one + 1] * n, z)
    if not below(size(z), 1):
        raise Unsupported("polylog of this order has an enclosure only inside the unit disc")
    total, k = z, 1
    while True:
        k = within("degree", k + 1)
        weight = (-s * Box.of(k, z.precision).log()).exp()
        total, ratio = total + weight * z**k, size(z) * (size(s) / k).exp()
        if below(ratio, 1) and below(tail := size(weight) * size(z) ** k / (1 - ratio), HALF**z.precision):
            return total.widened(tail.real, real=s.is_real and z.is_real)


polylog: Builtin = Builtin(
    "polylog",
    2,
    _polylog_body,
    partials=[None, lambda s, z: polylog(s - 1, z) / z],
    enclosure=_enclose_polylog,
    domain=lambda s, z: (1 - z).require_one_branch(),
)
