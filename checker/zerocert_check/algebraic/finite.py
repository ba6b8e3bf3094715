"""Rules that prove the group finite, the refutation that matches one of them, and explicit solutions."""

from fractions import Fraction
from itertools import pairwise
from math import gcd, lcm

from ..document import Document, field, items
from ..errors import require
from ..limits import spend
from . import reading
from .differential import Operator, Ratio, apply, logarithmic_derivative, modulo, reduce
from .forms import ONE, ZERO, R, X, Y, coprime, independent, power, vanishing_at


def integrals(operator: Operator, step: Document) -> None:
    """Radicals times forms in y, y', … are constant, and no nonzero matrix annihilates all forms at a point.

    Then none does at a general point either. The group fixes each form up to a root of unity, so its Lie
    algebra annihilates them, and is 0.
    """
    jets, point = range(Y, Y + len(operator) - 1), reading.rational(step, "at")
    values = ZERO  # each is marked by a power of r of its own
    for index, integral in enumerate(items(step, "integrals", dict)):
        form = reading.polynomial(field(integral, "form", str), reading.jets(len(jets)))
        derivative = apply([ZERO, ONE], form, logarithmic_derivative(reading.radical(integral)))
        require(not modulo(derivative, operator), f"integral {index + 1} is not constant")
        values += power(R, index) * form.at(X, point)
    tangents = (power(i) * values.partial(j) for i in jets for j in jets)
    require(all(independent(tangents)), "the stabiliser of the forms is not finite")


def span(operator: Operator, factors: list[Operator], step: Document) -> None:
    """The solutions of right factors span those of the operator.

    They do if no operator of lower order annihilates them all: if the remainders of y, y', … are
    independent over Q(x). That follows from their independence at one point.
    """
    order = len(operator) - 1
    marked = sum((power(R, j) * power(Y + j) for j in range(order)), ZERO)
    values = (modulo(marked, factor).at(X, reading.rational(step, "at")) for factor in factors)
    remainders = sum((power(X, i) * value for i, value in enumerate(values)), ZERO).coefficients(R)
    require(sum(independent(remainders)) == order, "the solutions of the algebraic factors do not span all")


def interlacing(operator: Operator, step: Document) -> None:
    """The parameters interlace for every multiplier (Beukers and Heckman, 1989, Theorem 4.8)."""
    alphas, betas, denominator = _hypergeometric(operator, step)
    spend(100 * denominator * len(alphas))
    multipliers = (k for k in range(1, denominator + 1) if gcd(k, denominator) == 1)
    require(all(_interlace(alphas, betas, k) for k in multipliers), "the parameters do not always interlace")


def no_interlacing(operator: Operator, step: Document) -> None:
    """The parameters fail to interlace for one multiplier. This is the other half of the same theorem."""
    (alphas, betas, denominator), multiplier = _hypergeometric(operator, step), field(step, "multiplier", int)
    require(gcd(multiplier, denominator) == 1, "the multiplier is not prime to the denominators")
    require(not _interlace(alphas, betas, multiplier), "the parameters interlace for this multiplier")


def _hypergeometric(operator: Operator, step: Document) -> tuple[list[Fraction], list[Fraction], int]:
    """The parameters and their denominator, if the operator is Π(θ + β - 1) - z·Π(θ + α), irreducible.

    Here θ = z·d/dz, and z = scale·(x - centre)**degree.
    """
    alphas, betas = reading.rationals(step, "alpha"), reading.rationals(step, "beta")
    scale, centre = reading.rational(step, "scale"), reading.rational(step, "centre")
    degree, base = field(step, "degree", int), vanishing_at(X, centre)
    require(len(alphas) == len(betas) == len(operator) - 1, "the parameters do not match the order")
    require(scale != 0 and degree > 0, "the argument must not be constant")
    require(not {a % 1 for a in alphas} & {b % 1 for b in betas}, "the equation is reducible")
    denominator = lcm(*(parameter.denominator for parameter in alphas + betas))
    sides = []
    for shifts in ([b - 1 for b in betas], alphas):
        form = power(Y)
        for shift in shifts:  # apply θ + shift, times a constant that is the same each time
            multiple = int(shift * denominator) * degree * centre.denominator
            form = denominator * base * form.derivative() + multiple * form
        sides.append(form)
    argument = scale.numerator * base**degree
    equation = scale.denominator * (centre.denominator * ONE) ** degree * sides[0] - argument * sides[1]
    require(not modulo(equation, operator), "the operator is not this hypergeometric one")
    return alphas, betas, denominator


def _interlace(alphas: list[Fraction], betas: list[Fraction], multiplier: int) -> bool:
    circle = sorted((multiplier * p % 1, kind) for kind, group in enumerate((alphas, betas)) for p in group)
    return all(first[1] != second[1] for first, second in pairwise(circle))


def riccati(operator: Operator, step: Document) -> None:
    """Each root u of the polynomial is scale·y'/y for a solution y."""
    _solves(operator, step, "u", (power(Y), reading.polynomial(field(step, "scale", str, "1"), reading.IN_X)))


def solution(operator: Operator, step: Document) -> None:
    """For each root z of the polynomial, radical·z**(1/root) is a solution."""
    root = field(step, "root", int)
    require(root > 0, "the root must be positive")
    twist = logarithmic_derivative([*reading.radical(step), (power(Y), Fraction(1, root))])
    _solves(operator, step, "z", twist)


def _solves(operator: Operator, step: Document, name: str, twist: Ratio) -> None:
    """At each root of the polynomial, which stands for y, the twist is a solution's logarithmic derivative."""
    polynomial = reading.polynomial(field(step, "polynomial", str), {"x": X, name: Y})
    value = polynomial.at(X, reading.rational(step, "at"))
    require(value.degree(Y) == polynomial.degree(Y) > 0, "the polynomial lacks a root at the point")
    require(coprime(value, value.partial(Y), Y), "the polynomial has a repeated root at the point")
    require(not reduce(apply(operator, ONE, twist), polynomial), "the roots do not give solutions")
