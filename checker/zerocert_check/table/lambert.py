"""The principal branch of Lambert's W, DLMF 4.13."""

from ..boxes import Box
from ..errors import Imprecise
from ..terms import ONE, ZERO, Term
from .builtin import Builtin
from .elementary import PI, E, exp, log, sqrt
from .estimates import HALF, below, evaluate, midpoint, size


def _first_guess(z: Term) -> Term:
    """Any guess is sound. This one is right at the branch point, and grows like log z."""
    y = sqrt(1 + E * z)
    return 2 * log((1 + 8 * y / 7) / (1 + 4 * log(1 + y) / 9)) - 1


def _enclose(z: Box) -> Box:
    """Newton's method gives w. If its chord map contracts by 1/2 on a disc of twice its step, a root is there.

    A root x + iy is principal if |y| < π and x > −y·cot y. That follows from |y| < 2 and x > y²/2 − 1, and
    also from |y| < π if y has the sign of Im z, or is positive with z on the cut.
    """
    w = midpoint(evaluate(_first_guess, z))
    for _ in range(z.precision.bit_length() + 4):
        w = midpoint((w * w + midpoint(z) * (-w).exp()) / (w + 1))
    slope = (w + 1) * w.exp()
    root = w.widened(abs((w * w.exp() - z) * 2 / slope), real=w.is_real and z.is_real)
    height, side = Box(abs(root.imag)), 1 if z.is_real else z.imag.sign
    principal = below(height, 2) and below(height**2 / 2 - 1, root)
    principal |= bool(side) and root.imag.sign == side and below(height, evaluate(lambda z: PI, z))
    if not (principal and below(size(1 - (root + 1) * root.exp() / slope), HALF)):
        raise Imprecise("the argument of LambertW is too wide, or too near the branch point")
    return root


lambert: Builtin = Builtin(
    "LambertW",
    1,
    lambda z: ZERO if z is ZERO else -ONE if z in (-1 / E, -exp(-1)) else None,
    partials=[lambda z: 1 / (exp(lambert(z)) * (1 + lambert(z)))],
    equations=lambda z: {"definition": lambert(z) * exp(lambert(z)) - z},
    enclosure=_enclose,
    domain=lambda z: evaluate(lambda z: 1 + E * z, z).require_one_branch(),
)
