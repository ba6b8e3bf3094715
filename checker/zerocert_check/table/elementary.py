"""exp, log and roots, and the elementary functions in terms of them, on SymPy's principal branches."""

from fractions import Fraction
from functools import cache
from math import isqrt

from .. import intervals
from ..boxes import Box
from ..errors import Imprecise
from ..region import Region
from ..terms import ONE, ZERO, Application, Constant, Function, Product, Term, constant
from .builtin import Builtin, NamedConstant

LARGEST_ROOT = 1000  # a power with a larger denominator is written with exp and log

I = NamedConstant("I", lambda precision: Box.of(1, precision).times_i(), square=constant(-1))()  # noqa: E741
PI = NamedConstant("pi", lambda precision: Box(intervals.pi(precision)))()
QUARTER_TURN = I * PI / 2


class Root(Function):
    """The principal root of a fixed degree, exp(log(z)/degree)."""

    never_zero = True

    def __init__(self, degree: int) -> None:
        super().__init__(f"root{degree}")
        self.degree = degree

    def body(self, *arguments: Term) -> Term | None:
        (radicand,) = arguments
        if radicand in (ZERO, ONE):
            return radicand
        if self.degree == 2 and isinstance(radicand, Constant):
            size = abs(radicand.value)
            rational = Fraction(isqrt(size.numerator), isqrt(size.denominator))
            if rational**2 == size:
                return constant(rational) if radicand.value > 0 else rational * I
        return None

    def partial(self, term: Application, index: int) -> Term:
        return term / term.children[0] / self.degree

    def relation(self, term: Application) -> tuple[int, Term]:
        return self.degree, term.children[0]

    def require_analytic(self, region: Region, term: Application) -> None:
        if term.body is None:
            region.enclose(term.children[0]).require_one_branch()

    def enclose(self, region: Region, term: Application) -> Box:
        if term.body is not None:
            return region.enclose(term.body)
        return region.enclose(term.children[0]).root(self.degree)


root = cache(Root)
sqrt = root(2)


def _logarithm_of(term: Term) -> Term | None:
    return term.children[0] if isinstance(term, Application) and term.function is log else None


def _exp_body(exponent: Term) -> Term | None:
    """exp(0) = 1, exp(πi/2) = i, exp(log u) = u, and exp(log(u)/d) is the d-th root of u."""
    if exponent in (ZERO, QUARTER_TURN):
        return ONE if exponent is ZERO else I
    if isinstance(exponent, Product) and len(exponent.children) == 2:
        scale, radicand = exponent.children[0], _logarithm_of(exponent.children[1])
        if radicand and isinstance(scale, Constant) and scale.value.numerator == 1:
            degree = scale.value.denominator
            return root(degree)(radicand) if degree <= LARGEST_ROOT else None
    return _logarithm_of(exponent)


exp: Builtin = Builtin("exp", 1, _exp_body, partials=[lambda z: exp(z)], enclosure=Box.exp, never_zero=True)
log = Builtin(
    "log",
    1,
    lambda z: ZERO if z is ONE else None,
    partials=[lambda z: 1 / z],
    enclosure=Box.log,
    domain=Box.require_one_branch,
)
E = exp(1)


def general_power(base: Term, exponent: Term) -> Term:
    """base**exponent, which is exp(exponent·log(base)) unless the exponent is an integer."""
    if isinstance(exponent, Constant) and exponent.value.denominator == 1:
        return base**exponent.value.numerator
    if base is E:
        return exp(exponent)
    if isinstance(exponent, Constant) and exponent.value.denominator <= LARGEST_ROOT:
        return root(exponent.value.denominator)(base) ** exponent.value.numerator
    return exp(exponent * log(base))


def _always(*arguments: Box) -> bool:
    return True


class OfReals(Builtin):
    """A row that holds for real arguments only."""

    def require_analytic(self, region: Region, term: Application) -> None:
        if not region.enclose(term.children[0]).is_real:
            raise Imprecise(f"the argument of {self.name} is not known to be real")

    def enclose(self, region: Region, term: Application) -> Box:
        self.require_analytic(region, term)
        return super().enclose(region, term)


Builtin("sqrt", 1, sqrt)
Builtin("cbrt", 1, root(3))
Builtin("log", 2, lambda z, base: log(z) / log(base))
OfReals("Abs", 1, lambda x: constant(abs(x.value)) if isinstance(x, Constant) else sqrt(x**2))
OfReals("sign", 1, lambda x: ZERO if x is ZERO else x / sqrt(x**2))

# The derivatives below follow from the bodies. They are given because they keep real terms visibly real.
sin: Builtin = Builtin(
    "sin", 1, lambda z: (1 / exp(I * z) - exp(I * z)) * I / 2, partials=[lambda z: cos(z)], real=_always
)
cos: Builtin = Builtin(
    "cos", 1, lambda z: (exp(I * z) + 1 / exp(I * z)) / 2, partials=[lambda z: -sin(z)], real=_always
)
tan = Builtin("tan", 1, lambda z: sin(z) / cos(z), partials=[lambda z: cos(z) ** -2])
Builtin("cot", 1, lambda z: cos(z) / sin(z), partials=[lambda z: -(sin(z) ** -2)])
Builtin("sec", 1, lambda z: 1 / cos(z))
Builtin("csc", 1, lambda z: 1 / sin(z))
Builtin("sinc", 1, lambda z: ONE if z is ZERO else sin(z) / z)

sinh: Builtin = Builtin("sinh", 1, lambda z: (exp(z) - 1 / exp(z)) / 2, partials=[lambda z: cosh(z)])
cosh: Builtin = Builtin("cosh", 1, lambda z: (exp(z) + 1 / exp(z)) / 2, partials=[sinh])
Builtin("tanh", 1, lambda z: sinh(z) / cosh(z), partials=[lambda z: cosh(z) ** -2])
Builtin("coth", 1, lambda z: cosh(z) / sinh(z), partials=[lambda z: -(sinh(z) ** -2)])
Builtin("sech", 1, lambda z: 1 / cosh(z))
Builtin("csch", 1, lambda z: 1 / sinh(z))

asin = Builtin(
    "asin",
    1,
    lambda z: -I * log(I * z + sqrt(1 - z**2)),
    partials=[lambda z: 1 / sqrt(1 - z**2)],
    real=lambda x: (1 - x**2).real.low >= 0,
)
acos = Builtin("acos", 1, lambda z: PI / 2 - asin(z))
atan = Builtin(
    "atan",
    1,
    lambda z: I / 2 * (log(1 - I * z) - log(1 + I * z)),
    partials=[lambda z: 1 / (1 + z**2)],
    real=_always,
)
Builtin("acot", 1, lambda z: PI / 2 if z is ZERO else atan(1 / z))
Builtin("asec", 1, lambda z: acos(1 / z))
Builtin("acsc", 1, lambda z: asin(1 / z))
Builtin("atan2", 2, lambda y, x: -I * log((x + I * y) / sqrt(x**2 + y**2)), real=_always)

asinh = Builtin("asinh", 1, lambda z: log(z + sqrt(1 + z**2)), partials=[lambda z: 1 / sqrt(1 + z**2)])
acosh = Builtin(
    "acosh",
    1,
    lambda z: log(z + sqrt(z + 1) * sqrt(z - 1)),
    partials=[lambda z: 1 / sqrt(z + 1) / sqrt(z - 1)],
)
atanh = Builtin("atanh", 1, lambda z: (log(1 + z) - log(1 - z)) / 2, partials=[lambda z: 1 / (1 - z**2)])
Builtin("acoth", 1, lambda z: QUARTER_TURN if z is ZERO else atanh(1 / z))
Builtin("asech", 1, lambda z: acosh(1 / z))
Builtin("acsch", 1, lambda z: asinh(1 / z))
