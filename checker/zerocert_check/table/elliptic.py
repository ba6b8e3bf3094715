"""Legendre's elliptic integrals, with the parameter m = k² (DLMF 19.2(ii)) and their derivatives (19.4(i))."""

from ..boxes import Box
from ..errors import Imprecise, Unsupported
from ..intervals import pi
from ..terms import ZERO, Term
from .builtin import Builtin
from .elementary import PI, cos, sin, sqrt
from .estimates import HALF, below, evaluate, floor, midpoint, size
from .hypergeometric import hyper


def _require_domain(phi: Box, *parameters: Box) -> None:
    """In the strip |Re φ| < π/2, the cuts are those of sqrt(1 − c·sin²φ) for c = m and c = n.

    Beyond it the complete integral is added, with its cut c ≥ 1, and the strips join where they meet no cut.
    """
    inside, square = below(size(Box(phi.real)) * 2, Box(pi(phi.precision))), evaluate(sin, phi) ** 2
    for c in parameters:
        (1 - c * square).require_one_branch()
        if not inside:
            (1 - c).require_one_branch()
            if not (phi.is_real or (1 - c * square).avoids_cut):
                raise Imprecise("an elliptic integral meets its cut")


def _carlson(s: Box, c: Box, m: Box, n: Box) -> tuple[Box, Box]:
    """s·R_F(x, y, 1) and s³·R_J(x, y, 1, p)/3, where x = c², y = 1 − m·s² and p = 1 − n·s² (DLMF 19.25(i)).

    Duplication (Carlson, 1995) draws the arguments together. At the end each integral is an average of
    w**(−1/2) or w**(−3/2) over their convex hull (DLMF 19.16.9). Taking c itself as the first root of x
    continues the result across the edge of the strip.
    """
    x, y, z, p = c**2, 1 - m * s**2, Box.of(1, s.precision), 1 - n * s**2
    if not (abs(n).is_zero or (below(-y, 0) and below(-p, 0) and (c.is_real or below(-x, 0)))):
        raise Unsupported("elliptic_pi has no enclosure this far from φ = 0")
    gap, total, weight = (p - x) * (p - y) * (p - z), s * 0, z
    for step in range(s.precision):
        a, b, d, r = x.root(2) if step else c, y.root(2), z.root(2), p.root(2)
        shift, product = a * b + b * d + d * a, (r + a) * (r + b) * (r + d)
        arc = evaluate(lambda e: hyper(2, 1)(HALF, 1, 3 * HALF, -e), gap * weight**3 / product**2)
        total, weight = total + arc * weight * 6 / product, weight / 4
        x, y, z, p = ((w + shift) / 4 for w in (x, y, z, p))
        if not any((w - z).excludes_zero for w in (x, y, p)):
            break
    root = x.hull(y).hull(z).hull(p).root(2)
    return s / root, s**3 * (total + weight / root**3) / 3


def _enclose(phi: Box, m: Box, n: Box, weight: Box) -> Box:
    """R_F + weight·R_J in the strip, and twice the complete integral for each π beyond it (DLMF 19.2.10)."""
    _require_domain(phi, m, n)
    half_turn = Box(pi(phi.precision))
    turns = floor(midpoint(phi / half_turn) + HALF)
    rest = phi - half_turn * turns
    inner = midpoint(rest) * (1 - HALF ** (phi.precision - 8) * (1 + abs(turns)))
    if not below(size(Box(inner.real)) * 2, half_turn):
        raise Imprecise("the amplitude of an elliptic integral is too large")
    rest = rest.hull(inner)  # It reaches into the strip, where Carlson's formula holds.
    _require_domain(rest, m, n)
    first, third = _carlson(evaluate(sin, rest), evaluate(cos, rest), m, n)
    whole = _carlson(m * 0 + 1, m * 0, m, n) if turns else (m * 0, m * 0)
    return first + whole[0] * (2 * turns) + (third + whole[1] * (2 * turns)) * weight


def _at_zero(phi: Term, m: Term) -> Term | None:
    return phi if ZERO in (phi, m) else None


def _delta(phi: Term, m: Term) -> Term:
    return sqrt(1 - m * sin(phi) ** 2)


def _edge(phi: Term, m: Term) -> Term:
    """The integral of (1 − m·sin²φ)**(−3/2), which each derivative in m holds."""
    return (second(phi, m) - m * sin(phi) * cos(phi) / _delta(phi, m)) / (1 - m)


def _by_characteristic(n: Term, phi: Term, m: Term) -> Term:
    algebraic = n * _delta(phi, m) * sin(phi) * cos(phi) / (1 - n * sin(phi) ** 2)
    total = second(phi, m) + ((m - n) * first(phi, m) + (n**2 - m) * third(n, phi, m)) / n - algebraic
    return total / (2 * (m - n) * (n - 1))


first: Builtin = Builtin(
    "elliptic_f",
    2,
    _at_zero,
    partials=[lambda phi, m: 1 / _delta(phi, m), lambda phi, m: (_edge(phi, m) - first(phi, m)) / (2 * m)],
    enclosure=lambda phi, m: _enclose(phi, m, m * 0, m * 0),
    domain=_require_domain,
)
second: Builtin = Builtin(
    "elliptic_e",
    2,
    _at_zero,
    partials=[_delta, lambda phi, m: (second(phi, m) - first(phi, m)) / (2 * m)],
    enclosure=lambda phi, m: _enclose(phi, m, m * 0, -m),
    domain=_require_domain,
)
third: Builtin = Builtin(
    "elliptic_pi",
    3,
    lambda n, phi, m: first(phi, m) if ZERO in (n, phi) else None,
    partials=[
        _by_characteristic,
        lambda n, phi, m: 1 / ((1 - n * sin(phi) ** 2) * _delta(phi, m)),
        lambda n, phi, m: (_edge(phi, m) - third(n, phi, m)) / (2 * (m - n)),
    ],
    enclosure=lambda n, phi, m: _enclose(phi, m, n, n),
    domain=lambda n, phi, m: _require_domain(phi, m, n),
)
Builtin("elliptic_k", 1, lambda m: PI / 2 * hyper(2, 1)(HALF, HALF, 1, m))
Builtin("elliptic_e", 1, lambda m: PI / 2 * hyper(2, 1)(-HALF, HALF, 1, m))
Builtin("elliptic_pi", 2, lambda n, m: third(n, PI / 2, m))
