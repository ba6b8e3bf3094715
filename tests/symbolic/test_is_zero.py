"""`is_zero` is True only for all that the assumptions allow, and False only by a value that they allow."""

import pytest
import sympy as sp
from sympy import atan, cos, exp, log, pi, sin, sqrt

from zerocert import Result, is_zero
from zerocert.symbolic.deciding import _covers

x, y = sp.symbols("x y")
p, q = sp.symbols("p q", positive=True)
r = sp.Symbol("r", real=True)
n = sp.Symbol("n", integer=True)
HIDDEN_ZERO = sin(x) ** 2 + cos(x) ** 2 - 1


@pytest.mark.parametrize(
    "expression",
    [
        0,
        sp.S.Zero,
        HIDDEN_ZERO,
        HIDDEN_ZERO.subs(x, n),
        HIDDEN_ZERO * exp(p),
        sqrt(3 + 2 * sqrt(2)) - 1 - sqrt(2),
        "sin 2x - 2 sin x cos x",
    ],
    ids=str,
)
def test_true_for_all_values(expression):
    assert is_zero(expression) is True


@pytest.mark.parametrize(
    "expression",
    [
        log(p * q) - log(p) - log(q),
        atan(p) + atan(1 / p) - pi / 2,
        atan(r) - sp.asin(r / sqrt(r**2 + 1)),
        sp.Abs(r**3 + r) - sp.Abs(r) * (r**2 + 1),
    ],
    ids=str,
)
def test_true_for_all_that_the_assumptions_allow(expression):
    assert is_zero(expression) is True


@pytest.mark.parametrize(
    "expression",
    [
        sqrt(x**2) - x,
        log(x * y) - log(x) - log(y),
        log(exp(x)) - x,
        sp.Abs(r) - r,
        atan(r) + atan(1 / r) - pi / 2,
        sp.asin(sin(p)) - p,
        sp.asin(sin(p / 10**6)) - p / 10**6,
        sqrt((p - 1000) ** 2) + p - 1000,
        log(exp(p * x)) - p * x,
        "sqrt(x**2) - x",
    ],
    ids=str,
)
def test_never_true_for_what_holds_in_part(expression):
    assert is_zero(expression) is not True


@pytest.mark.parametrize(
    "expression", [1, x, HIDDEN_ZERO + x**40 / 10**30, sin(n) - n, log(1 + exp(300)) - 300], ids=str
)
def test_false_for_what_is_not_identically_zero(expression):
    assert is_zero(expression) is False


def test_no_refutation_by_a_value_that_the_assumptions_exclude():
    even, imaginary = sp.Symbol("k", even=True), sp.Symbol("t", imaginary=True)
    positive = sp.Function("f", positive=True)(r)
    assert is_zero(sin(pi * n, evaluate=False)) is None
    assert is_zero(sin(pi * even / 2, evaluate=False)) is None
    assert is_zero(sp.Abs(exp(imaginary), evaluate=False) - 1) is not False
    assert is_zero(sp.Abs(positive, evaluate=False) - positive) is not False


@pytest.mark.parametrize(
    "expression",
    [
        sp.floor(x) - x,
        1 / HIDDEN_ZERO,
        0.1 * sin(x) ** 2 + (cos(x) ** 2 - 1) / 10,
        sp.Piecewise((HIDDEN_ZERO, sp.Ne(x, 1)), (1, True)),
        sp.nan,
        [1],
    ],
    ids=str,
)
def test_none_for_what_is_undefined_inexact_or_unsupported(expression):
    assert is_zero(expression) is None


@pytest.mark.parametrize(
    ("scope", "ranges", "covers"),
    [
        ("for x > 0, all real y", {"x": ">", "y": "real"}, True),
        ("for all real x", {"x": "<"}, True),
        ("for x > 0", {"x": "real"}, False),
        ("for x > 0", {"x": "<"}, False),
        ("for 0 < x < 1000", {"x": ">"}, False),
        ("for x > 1/2", {"x": ">"}, False),
        ("for all real x", {"x": "complex"}, False),
        ("for all real x", {}, False),
        ("for x > 0, near y = 1", {"x": ">", "y": "real"}, False),
        ("near x = 1", {"x": ">"}, False),
        ("as formal power series", {}, False),
    ],
)
def test_which_scopes_cover_the_assumptions(scope, ranges, covers):
    assert _covers(Result(verdict="zero", scope=scope), ranges) == covers


def test_the_end_of_a_closed_range_is_proved_apart():
    t = sp.Symbol("t", nonnegative=True)
    assert is_zero(sp.Abs(t, evaluate=False) - t) is True
    assert is_zero(sp.sign(t) - 1) is not True


def test_it_finds_the_pivots_of_a_matrix():
    matrix = sp.Matrix(
        [[HIDDEN_ZERO, 1, x], [0, 2 * cos(x), 2 * x * cos(x)], [0, sin(2 * x), 2 * x * sin(x) * cos(x)]]
    )
    assert matrix.rank(iszerofunc=is_zero) == 1
    assert matrix.rref(iszerofunc=is_zero)[1] == (1,)
    kernel = matrix.nullspace(iszerofunc=is_zero)
    assert len(kernel) == 2
    assert all(is_zero(entry) for vector in kernel for entry in matrix * vector)
    assert sp.Matrix([[sin(x), cos(x)], [cos(x), sin(x)]]).rank(iszerofunc=is_zero) == 2
