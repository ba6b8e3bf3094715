from fractions import Fraction
from math import comb, factorial

import pytest
import sympy

import zerocert
from zerocert import Series, SeriesError

x, t = Series("x"), Series("t")
exp = Series.from_equation("y' == y", "y(0) == 1")
sin = Series.from_equation("y'' == -y", "y(0) == 0", "y'(0) == 1")
cos = sin.derivative()


def test_coefficients_come_from_the_equation():
    assert exp.coefficients(12) == [Fraction(1, factorial(n)) for n in range(12)]
    assert sin[41] == Fraction(1, factorial(41))


def test_a_divergent_series_has_coefficients():
    euler = Series.from_equation("x**2*y' + y == x", "y(0) == 0")
    assert euler.coefficients(7) == [0, 1, -1, 2, -6, 24, -120]


def test_ring_operations_and_quotients():
    assert (sin / cos).coefficients(6) == [0, 1, 0, Fraction(1, 3), 0, Fraction(2, 15)]
    assert (x / (exp - 1))[4] == Fraction(-1, 720)
    assert (1 - x) * (1 / (1 - x)) == 1
    assert sin**2 + cos**2 == 1
    assert sin**2 + cos**2 != 1 + x**30


def test_two_series_may_both_call_their_function_y():
    assert (exp * sin)[3] == Fraction(1, 3)


def test_integral_undoes_derivative():
    assert cos.integral() == sin
    assert (sin / x).integral()[5] == Fraction(1, 600)


def test_composition_and_inverse():
    assert exp(exp - 1).coefficients(6) == [
        Fraction(b, factorial(n)) for n, b in enumerate([1, 1, 2, 5, 15, 52])
    ]
    lambert = (x * exp).inverse()
    assert lambert[5] == Fraction(5**4, factorial(5))
    assert lambert * exp(lambert) == x
    assert sin(2 * x) == 2 * sin * cos


def test_implicit_function():
    catalan = Series("w - x - w**2").implicit("w")
    assert catalan.coefficients(8)[1:] == [comb(2 * n, n) // (n + 1) for n in range(7)]


def test_several_variables():
    both = exp(x + t)
    assert both.variables == ("t", "x")
    assert both[2, 3] == Fraction(1, 12)
    assert both == exp * exp(t)
    assert both.extract("t", 2) == exp / 2


def test_parameters_stay_symbolic():
    growth = Series.from_equation("y' == a*y", "y(0) == 1", parameters={"a": 2})
    assert growth[3] == sympy.Symbol("a") ** 3 / 6


@pytest.mark.parametrize("series", [sin / cos, exp(exp - 1), (sin / x).integral(), (x * exp).inverse()])
def test_the_annihilator_holds_for_the_series_and_not_for_a_neighbour(series):
    equation = series.annihilator()
    y = sum(sympy.Rational(c) * sympy.Symbol("x") ** n for n, c in enumerate(series.coefficients(14)))
    for change, verdict in ((0, "zero"), (sympy.Symbol("x") ** 4, "nonzero")):
        left = Series(equation.removesuffix(" == 0"), [f"y(x) == {y + change}"])
        assert any(left.coefficients(10)) == (verdict == "nonzero")


def test_the_zero_test_gives_a_certificate():
    result = (sin**2 + cos**2 - 1).zero_test()
    assert zerocert.check(result).verdict == "zero"


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: 1 / x, "pole"),
        (lambda: exp(exp), "constant term"),
        (lambda: x / (sin**2 + cos**2 - 1), "zero"),
        (lambda: Series.from_equation("x*y' == 6*y", "y(0) == 0"), r"x\*\*6 is free"),
        (lambda: Series("f(x)"), "not defined"),
        (lambda: Series("log(x)"), "log"),
        (lambda: (x * t).derivative(), "which variable"),
        (lambda: (x**2).inverse(), "."),
    ],
)
def test_what_is_no_series_is_an_error(make, message):
    with pytest.raises(SeriesError, match=message):
        make()
