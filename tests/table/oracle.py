"""mpmath's values of the table's functions, and the table's own enclosures, at exact points."""

import random
from fractions import Fraction

import mpmath as mp

from zerocert_check.grammar import parse
from zerocert_check.region import Region
from zerocert_check.scope import Scope
from zerocert_check.terms import variable

PRECISION = 96


def hermite_prob(n, x):
    return 2 ** (-n / 2) * mp.hermite(n, x / mp.sqrt(2))


def polylog(s, z):
    return mp.polylog(int(s), z) if mp.isint(s) else mp.polylog(s, z)


ONE_ARGUMENT = {
    name: getattr(mp, name)
    for name in [
        "exp",
        "log",
        "sqrt",
        "cbrt",
        "sin",
        "cos",
        "tan",
        "cot",
        "sec",
        "csc",
        "sinc",
        "sinh",
        "cosh",
        "tanh",
        "coth",
        "sech",
        "csch",
        "asin",
        "acos",
        "atan",
        "acot",
        "asec",
        "acsc",
        "asinh",
        "acosh",
        "atanh",
        "acoth",
        "asech",
        "acsch",
        "erf",
        "erfc",
        "erfi",
        "fresnels",
        "fresnelc",
        "li",
        "gamma",
        "digamma",
        "factorial",
        "airyai",
        "airybi",
    ]
} | {
    "Ei": mp.ei,
    "E1": mp.e1,
    "Si": mp.si,
    "Ci": mp.ci,
    "Shi": mp.shi,
    "Chi": mp.chi,
    "LambertW": mp.lambertw,
    "airyaiprime": lambda z: mp.airyai(z, 1),
    "airybiprime": lambda z: mp.airybi(z, 1),
    "elliptic_k": mp.ellipk,
    "elliptic_e": mp.ellipe,
    "reciprocal_gamma": mp.rgamma,
    "entire_Ein": lambda z: mp.e1(z) + mp.log(z) + mp.euler,
}
WITH_ORDER = {
    name: getattr(mp, name)
    for name in ["besselj", "bessely", "besseli", "besselk", "hankel1", "hankel2", "expint"]
} | {
    "uppergamma": lambda a, z: z**a * mp.expint(1 - a, z),
    "lowergamma": lambda a, z: z**a / a * mp.hyp1f1(a, a + 1, -z),
    "regularized_0F1": lambda b, z: mp.fsum(z**k * mp.rgamma(b + k) / mp.factorial(k) for k in range(40)),
    "legendre": mp.legendre,
    "chebyshevt": lambda n, x: mp.cos(n * mp.acos(x)),
    "chebyshevu": lambda n, x: mp.sin((n + 1) * mp.acos(x)) / mp.sin(mp.acos(x)),
    "hermite": mp.hermite,
    "hermite_prob": hermite_prob,
    "laguerre": lambda n, x: mp.hyp1f1(-n, 1, x) if n == -3 else mp.laguerre(n, 0, x),
}


def exact(value):
    """The text of a rational number, or of a pair as a complex number."""
    return f"(({value[0]}) + ({value[1]})*I)" if isinstance(value, tuple) else f"({value})"


def number(value):
    if isinstance(value, tuple):
        return mp.mpc(*map(number, value))
    return mp.mpf(Fraction(value).numerator) / Fraction(value).denominator


def points(seed, reach=4):
    """A point in each quadrant, and points on, above and below each stretch of both axes."""
    draw, hair = random.Random(seed), Fraction(1, 10**6)

    def between(low, high):
        return low + (high - low) * Fraction(draw.randrange(100, 900), 1009)

    found = [(x * between(0, reach), y * between(0, reach)) for x in (1, -1) for y in (1, -1)]
    for sign in (1, -1):
        for t in (sign * between(0, 1), sign * between(1, reach)):
            found += [t, (t, hair), (t, -hair), (0, t), (hair, t), (-hair, t)]
    return found


def term(text, names=""):
    return Scope({name: variable(name) for name in names}, {}).term(parse(text))


def region(precision=PRECISION, **values):
    nowhere = Region({}, precision)
    return Region({variable(name): nowhere.enclose(term(exact(v))) for name, v in values.items()}, precision)


def ends(interval):
    return [mp.ldexp(end, interval.exponent) for end in (interval.low, interval.high)]


def assert_holds(box, value, context, width=1e-4):
    """The box is narrow, and holds the value up to mpmath's own error."""
    slack = (1 + abs(value)) * mp.mpf(10) ** -33
    for interval, part in ((box.real, mp.re(value)), (box.imag, mp.im(value))):
        low, high = ends(interval)
        assert low - slack <= part <= high + slack, f"{context}: {part} is outside [{low}, {high}]"
        assert high - low < width * (1 + abs(value)), f"{context}: the width is {high - low}"
