"""The classical orthogonal polynomials as hypergeometric functions, of any degree (DLMF 18.5(iii), 12.7)."""

from ..terms import Term, constant
from .builtin import Builtin
from .elementary import PI, general_power, sqrt
from .estimates import HALF
from .gamma import reciprocal_gamma, rising
from .hypergeometric import hyper

gauss, kummer = hyper(2, 1), hyper(1, 1)


def _scale(b: Term, n: Term) -> Term:
    return rising(b, n) * reciprocal_gamma(n + 1)


def _hermite(n: Term, x: Term) -> Term:
    even = reciprocal_gamma((1 - n) / 2) * kummer(-n / 2, HALF, x**2)
    odd = reciprocal_gamma(-n / 2) * kummer((1 - n) / 2, 3 * HALF, x**2)
    return general_power(constant(2), n) * sqrt(PI) * (even - 2 * x * odd)


Builtin("jacobi", 4, lambda n, a, b, x: _scale(a + 1, n) * gauss(-n, n + a + b + 1, a + 1, (1 - x) / 2))
Builtin("gegenbauer", 3, lambda n, a, x: _scale(2 * a, n) * gauss(-n, n + 2 * a, a + HALF, (1 - x) / 2))
Builtin("legendre", 2, lambda n, x: gauss(-n, n + 1, 1, (1 - x) / 2))
Builtin("chebyshevt", 2, lambda n, x: gauss(-n, n, HALF, (1 - x) / 2))
Builtin("chebyshevu", 2, lambda n, x: (n + 1) * gauss(-n, n + 2, 3 * HALF, (1 - x) / 2))
Builtin("laguerre", 2, lambda n, x: kummer(-n, 1, x))
Builtin("assoc_laguerre", 3, lambda n, a, x: _scale(a + 1, n) * kummer(-n, a + 1, x))
Builtin("hermite", 2, _hermite)
Builtin("hermite_prob", 2, lambda n, x: general_power(constant(2), -n / 2) * _hermite(n, x / sqrt(2)))
