"""The gamma function through its entire reciprocal, the polygamma functions, and Euler's constant."""

from fractions import Fraction
from functools import lru_cache
from math import ceil, factorial, perm, prod

from ..boxes import Box
from ..errors import Unsupported
from ..limits import spend, within
from ..symbolic import differentiated
from ..terms import ONE, ZERO, Constant, Term, add, constant, multiply, substitute, variable
from .builtin import Builtin, NamedConstant, integer
from .elementary import PI, cos, general_power, log, sin, sqrt
from .estimates import HALF, evaluate, exact_integer, floor, require_no_pole


def rising(z: Term, count: Term) -> Term:
    """Γ(z + count)/Γ(z)."""
    n = integer(count)
    if n is None:  # At a pole of Γ(z + count), the quotient need not tend to the product below.
        return reciprocal_gamma(z) / reciprocal_gamma(z + count) + 0 * polygamma(0, z + count)
    if n < 0:
        return reciprocal_gamma(z) / reciprocal_gamma(z + count)
    return multiply(*(z + k for k in range(within("degree", n))))


def _reciprocal_body(z: Term) -> Term | None:
    """A rational argument is shifted into (0, 1]. Γ(1) = 1 and Γ(1/2) = √π (DLMF 5.4.1, 5.4.6)."""
    if not isinstance(z, Constant):
        return None
    shift = ceil(z.value) - 1
    if shift > 0:
        return reciprocal_gamma(z - shift) / rising(z - shift, constant(shift))
    if shift < 0:
        return reciprocal_gamma(z - shift) * rising(z, constant(-shift))
    return ONE if z is ONE else 1 / sqrt(PI) if z.value == HALF else None


def _reciprocal_equations(z: Term) -> dict[str, Term]:
    """DLMF 5.5.1, 5.5.3 and 5.5.6."""

    def multiplication(n: int) -> Term:
        scale = sqrt(2 * PI) ** (n - 1) * general_power(constant(n), HALF - n * z)
        return scale * multiply(*(reciprocal_gamma(z + Fraction(k, n)) for k in range(n))) - reciprocal_gamma(
            n * z
        )

    return {
        "shift": reciprocal_gamma(z) - z * reciprocal_gamma(z + 1),
        "reflection": PI * reciprocal_gamma(z) * reciprocal_gamma(1 - z) - sin(PI * z),
        "duplication": multiplication(2),
        "triplication": multiplication(3),
    }


def _polygamma_equations(order: Term, z: Term) -> dict[str, Term]:
    """The logarithmic derivatives of the same equations (DLMF 5.5.2, 5.5.4, 5.5.9), differentiated."""
    t, count = variable("#t"), integer(order)
    if count is None:
        return {}

    def multiplication(n: int) -> Term:
        return add(*(polygamma(0, t + Fraction(k, n)) for k in range(n))) / n + log(n) - polygamma(0, n * t)

    equations = {
        "shift": polygamma(0, t + 1) - polygamma(0, t) - 1 / t,
        "reflection": polygamma(0, t) - polygamma(0, 1 - t) + PI * cos(PI * t) / sin(PI * t),
        "duplication": multiplication(2),
        "triplication": multiplication(3),
    }
    orders = (within("order", count),)
    return {name: substitute(differentiated(zero, (t,), orders), {t: z}) for name, zero in equations.items()}


@lru_cache(maxsize=8)
def _stirling_coefficients(count: int) -> list[Fraction]:
    """B_2k/(2k·(2k − 1)) for k from 1 to `count`, from the tangent numbers (DLMF 24.15.4)."""
    tangent = [factorial(k) for k in range(count)]
    for k in range(1, count):
        for j in range(k, count):
            tangent[j] = (j - k) * tangent[j - 1] + (j - k + 2) * tangent[j]
    return [Fraction(-((-1) ** k) * t, (2 * k - 1) * 4**k * (4**k - 1)) for k, t in enumerate(tangent, 1)]


def _log_gamma(order: int, w: Box) -> Box:
    """A derivative of log Γ, for Re w > 0, by Stirling's series (DLMF 5.11.1).

    In the Euler–Maclaurin form, the remainder is at most twice the first omitted term, taken at Re w.
    """
    count = w.precision // 10 + 2
    spend(count**2 * (1 + count // 8))
    *kept, omitted = [c * perm(2 * k + order, order) for k, c in enumerate(_stirling_coefficients(count))]
    total, inverse_square = w * 0, w**-2
    for coefficient in reversed(kept):
        total = total * inverse_square + coefficient
    if order > 1:
        leading = (w * factorial(order - 2) + HALF * factorial(order - 1)) / (-w) ** order
    else:
        leading = evaluate(
            lambda w: log(w) - HALF / w if order else (w - HALF) * log(w) - w + log(2 * PI) / 2, w
        )
    error = Box(w.real) ** (1 - 2 * count - order) * (2 * omitted)
    return (leading - total / (-w) ** (order + 1)).widened(abs(error), real=w.is_real)


def enclose_reciprocal(z: Box) -> Box:
    shift = within("degree", max(z.precision - floor(z), 0))
    return prod((z + k for k in range(shift)), start=(-_log_gamma(0, z + shift)).exp())


def _polygamma_order(order: Box, z: Box) -> int:
    n = exact_integer(order)
    if n is None or n < 0:
        raise Unsupported("the order of polygamma must be one of 0, 1, 2, …")
    require_no_pole(z)
    return within("order", n)


def _enclose_polygamma(order: Box, z: Box) -> Box:
    n = _polygamma_order(order, z)
    shift = within("degree", max(z.precision + n - floor(z), 0))
    poles = sum(((-z - k) ** (-n - 1) for k in range(shift)), z * 0)
    return _log_gamma(n + 1, z + shift) + poles * factorial(n)


reciprocal_gamma: Builtin = Builtin(
    "reciprocal_gamma",
    1,
    _reciprocal_body,
    partials=[lambda z: -polygamma(0, z) * reciprocal_gamma(z)],
    equations=_reciprocal_equations,
    enclosure=enclose_reciprocal,
)
polygamma: Builtin = Builtin(
    "polygamma",
    2,
    lambda n, z: -EULER_GAMMA if n is ZERO and z is ONE else None,
    partials=[None, lambda n, z: polygamma(n + 1, z)],
    equations=_polygamma_equations,
    enclosure=_enclose_polygamma,
    domain=_polygamma_order,
)
EULER_GAMMA: Term = NamedConstant(
    "EulerGamma", lambda bits: -_enclose_polygamma(Box.of(0, bits), Box.of(1, bits))
)()
gamma = Builtin("gamma", 1, lambda z: 1 / reciprocal_gamma(z))
Builtin("digamma", 1, lambda z: polygamma(0, z))
Builtin("factorial", 1, lambda z: gamma(z + 1))
