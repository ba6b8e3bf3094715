"""Laurent series agree with FLINT's, coefficient by coefficient."""

import random
from fractions import Fraction

import flint
import pytest

from checker.arithmetic.balls import bits, box_holds, real
from checker.arithmetic.formulas import X, random_formula, term
from zerocert_check import Limits, OverLimit, Rejected
from zerocert_check.errors import Undefined, Unsupported
from zerocert_check.kernel import Kernel, Library
from zerocert_check.limits import metered

LENGTH = 9


@pytest.fixture(autouse=True)
def _long_series():
    previous, flint.ctx.cap = flint.ctx.cap, 30
    yield
    flint.ctx.cap = previous


def expanded(text, **at):
    kernel = Kernel({"claim": "0", "at": {"x": "0"} | at}, Library({}, None))
    for divisor in ("sin(x) - x", "exp(x) - 1"):
        kernel.grant_nonzero(term(divisor))
    return kernel, kernel.expansion(X).of(term(text))


def coefficients(text, orders, **at):
    _, series = expanded(text, **at)
    forms = [series.at(order) for order in orders]
    assert not any(form.factors for form in forms)
    return [form.scale for form in forms]


def exact(series, count):
    assert series.prec >= count
    return [Fraction(int(series[n].p), int(series[n].q)) for n in range(count)]


class Germ:
    """A power series of FLINT's that is divided by units only."""

    def __init__(self, series):
        self.series = series

    def __add__(self, other):
        return Germ(self.series + other.series)

    def __sub__(self, other):
        return Germ(self.series - other.series)

    def __mul__(self, other):
        return Germ(self.series * other.series)

    def __pow__(self, n):
        return Germ(self.series**n)

    def __truediv__(self, other):
        if other.series[0] == 0:
            raise ZeroDivisionError
        return Germ(self.series / other.series)


@pytest.mark.parametrize("seed", range(6))
def test_random_compositions_over_the_rationals(seed):
    draw, x = random.Random(seed), flint.fmpq_series([0, 1])
    leaves = [("x", Germ(x)), ("(2 - x)", Germ(2 - x)), ("(x**3 + 1/3)", Germ(x**3 + flint.fmpq(1, 3)))]
    unary = [
        (f"{name}(x*{{}})", lambda u, name=name: Germ(getattr(x * u.series, name)()))
        for name in ("exp", "sin", "atan", "asinh", "tanh")
    ] + [
        (f"{name}(1 + x*{{}})", lambda u, name=name: Germ(getattr(1 + x * u.series, name)()))
        for name in ("log", "sqrt")
    ]
    for _ in range(10):
        (text, value), shift = random_formula(draw, leaves, 3, unary), draw.randint(-3, 3)
        found = coefficients(f"{text}*x**{shift}", range(shift - 2, shift + LENGTH))
        assert found == [0, 0, *exact(value.series, LENGTH)], text


def test_divisors_that_vanish_at_the_point():
    x = flint.fmpq_series([0, 1])
    for text, pole, value in [
        ("1/(sin(x) - x)", 3, x**3 / (x.sin() - x)),
        ("(exp(x) - 1)**-2 + x", 2, (x / (x.exp() - 1)) ** 2 + x**3),
        ("1/(1/x**2 + 1/x)", 0, x**2 / (1 + x)),
        ("1/(x**2 + x**3)", 2, 1 / (1 + x)),
        ("1/(2/x) + x**2", 0, x / 2 + x**2),
        ("1/(3*x**2)", 2, 1 / (3 + 0 * x)),
        ("entire_Ein(x)", 0, ((1 - (-x).exp()) / x).integral()),
    ]:
        assert coefficients(text, range(-pole - 1, LENGTH - pole)) == [0, *exact(value, LENGTH)], text


def test_a_polynomial_about_another_point():
    assert coefficients("x**3 + 0*log(x)", range(-1, 6), x="2") == [0, 8, 12, 6, 1, 0, 0]
    assert coefficients("(x + 1)**3*x**0", [10**9]) == coefficients("exp(x)/x**2", [-(10**9)]) == [0]
    assert coefficients("7 + 1/(2*x)", [10**9]) == [0]


SPECIAL = {
    "log(x)": lambda x: x.log(),
    "x**(2/3)": lambda x: (x.log() * 2 / 3).exp(),
    "erf(x**2)": lambda x: (x * x).erf(),
    "gamma(x)": lambda x: x.gamma(),
    "Ei(x)": lambda x: x.ei(),
    "Ci(x)": lambda x: x.ci(),
    "fresnels(x)": lambda x: x.fresnel_s(),
    "airyai(x)": lambda x: x.airy_ai(),
    "LambertW(x)": lambda x: x.lambertw(),
    "elliptic_k(x/3)": lambda x: (x / 3).elliptic_k(),
}


@pytest.mark.parametrize("text", SPECIAL)
def test_special_functions_about_a_complex_point(text):
    kernel, series = expanded(text, x="2/3 - I/4")
    with bits(64):
        value = SPECIAL[text](flint.acb_series([flint.acb(real(Fraction(2, 3)), -0.25), 1], prec=5))
        for order in range(5):
            box = kernel.enclose(series.at(order).term)
            assert box_holds(box, value[order]) and (box - box).real.scale < -30


def test_coefficients_are_germs_in_the_other_variables():
    kernel, series = expanded("exp(x*y)/(y - x)", y="1")
    for order, text in enumerate(["1/y", "1 + 1/y**2", "y/2 + 1/y + 1/y**3"]):
        assert not kernel.normal(series.at(order).term - term(text))


def test_every_varying_argument_contributes():
    kernel, series = expanded("elliptic_e(1 + x, 1/2 + x)")
    slope = term("sqrt(1 - sin(1)**2/2) + elliptic_e(1, 1/2) - elliptic_f(1, 1/2)")
    assert (kernel.enclose(series.at(1).term - slope)).real.scale < -40


def test_what_has_no_series():
    assert coefficients("(y + x)**0", [0, 1], y="0") == [1, 0]
    with pytest.raises(Rejected, match="may vanish"):
        expanded("1/(y + x)", y="0")
    with pytest.raises(Rejected, match="branch point"):
        expanded("x + 0*log(x)")
    with pytest.raises(Undefined):
        expanded("x - x")[1].valuation()
    with pytest.raises(Unsupported, match="argument 1"):
        expanded("besselk(x, 1)")[1].at(1)


def test_orders_are_limited():
    with metered(Limits(order=5, degree=20)):
        assert coefficients("x**3/(1 - x)", [8]) == [1]
        for text, order in (("x**3/(1 - x)", 9), ("(x**-7 + 1)**3", 0)):
            with pytest.raises(OverLimit):
                coefficients(text, [order])
