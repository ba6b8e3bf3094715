"""The rule that widens a scope, and the signs on a cell."""

from fractions import Fraction

import pytest

from checker.certificates import certificate, changed, conforms, follows, reason, step, suite
from zerocert_check import Rejected, check
from zerocert_check.boxes import Box
from zerocert_check.cells import Cell
from zerocert_check.grammar import parse
from zerocert_check.scope import Scope
from zerocert_check.terms import variable

LINE, POSITIVE, NEGATIVE, UNIT, ORIGIN = (None, None), (0, None), (None, 0), (0, 1), (0, 0)


@suite("region")
def test_conformance(entry):
    conforms(entry)


@pytest.mark.parametrize(
    ("cuts", "expected"),
    [
        ({}, "a region needs an interval"),
        ({"t": ["0", "2"]}, "'t' is not a variable of the claim"),
        ({"x": ["0"]}, "an interval needs two ends"),
        ({"x": [0, 2]}, "a cut must be a string"),
        ({"x": ["0", "pi"]}, "a cut must be a rational number"),
        ({"x": ["0", "oo", "oo"]}, "'oo' at column 1 has no value or definition here"),
        ({"x": ["0", "-oo"]}, "'oo' at column 2 has no value or definition here"),
        ({"x": ["0", "10**1000 - 1"]}, "a cut is too long"),
        ({"x": ["0", "2", "2"]}, "the cuts must increase"),
        ({"x": ["0", "3", "2"]}, "the cuts must increase"),
        ({"x": ["1", "2"]}, "the value of x is not inside its interval"),
        ({"x": ["0", "1"]}, "the value of x is not inside its interval"),
    ],
)
def test_cuts_that_are_refused(cuts, expected):
    assert reason(changed("region-half-line", 2, cuts=cuts)) == expected


def test_the_longest_cut():
    assert check(changed("region-half-line", 2, cuts={"x": ["0", "10**1000 - 2"]})).scope.endswith("98")


def test_arbitrary_functions_have_no_region():
    steps = follows(), step("region", cuts={"x": ["0", "2"]})
    document = certificate("f(x) == f(x)", {"x": "1"}, *steps, instance=["f(x) == x"])
    assert reason(document) == "a claim with arbitrary functions has no region"


def test_a_refutation_is_not_widened():
    steps = step("nonzero", nonzero="_claim"), step("region", cuts={"x": ["0", "2"]})
    assert check(certificate("x == 0", {"x": "1"}, *steps, verdict="nonzero")).scope == "near x = 1"


def on(side, text):
    """A cell for x, with a real a near 2 and a complex z near 2, and a term."""
    x, a, z = map(variable, "xaz")
    two = Box.of(2, 64)
    boxes = {x: two, a: two.surroundings(real=True), z: two.surroundings(real=False)}
    ends = tuple(None if end is None else Fraction(end) for end in side)
    return Cell({x: ends}, boxes, 64), Scope({"x": x, "a": a, "z": z}, {}).term(parse(text))


@pytest.mark.parametrize(
    ("side", "text", "sign"),
    [
        (POSITIVE, "x", 1),
        (POSITIVE, "x - 1", 0),
        (POSITIVE, "-2/x**3", -1),
        (POSITIVE, "x - x", 0),
        (POSITIVE, "a*x + 1", 1),
        (POSITIVE, "z*x + 1", 0),
        (POSITIVE, "I*x", 0),
        (POSITIVE, "x + 0*z*log(z)", 1),
        (POSITIVE, "sqrt(x) + exp(-x)", 1),
        (POSITIVE, "log(1 + x)", 1),
        (POSITIVE, "log(x/(1 + x))", -1),
        (POSITIVE, "log(x)", 0),
        (POSITIVE, "Abs(x) + x", 1),
        (POSITIVE, "sin(x)", 0),
        (POSITIVE, "erf(x)**2 + 1", 0),
        (NEGATIVE, "x", -1),
        (NEGATIVE, "x**2", 1),
        (NEGATIVE, "x + 1", 0),
        (NEGATIVE, "sqrt(x)", 0),
        ((2, None), "x - 2", 1),
        ((2, None), "x - 3", 0),
        ((None, 2), "x - 2", -1),
        ((None, 2), "x - 1", 0),
        (UNIT, "x*(1 - x)", 1),
        (UNIT, "log(x)", -1),
        (UNIT, "2*x - 1", 0),
        (UNIT, "cos(x)", 1),
        ((2, 3), "(x - 2)*(x - 3)", -1),
        ((2, 3), "100*x - 201", 0),
        ((2, 3), "100*x - 299", 0),
        (ORIGIN, "x", 0),
        (ORIGIN, "x - 1/10**40", -1),
        (LINE, "x", 0),
        (LINE, "x**2", 0),
        (LINE, "x**2 + 1", 1),
        (LINE, "-x**4 - x**2 - a", -1),
        (LINE, "x**4 + x**2", 0),
        (LINE, "x**2 + log(1 + x**2)**2", 0),
        (LINE, "x**2 - 1", 0),
        (LINE, "x**3 + 1", 0),
        (LINE, "cosh(x)", 1),
    ],
)
def test_signs(side, text, sign):
    cell, term = on(side, text)
    assert cell.sign(term) == sign


@pytest.mark.parametrize(
    ("side", "text", "real"),
    [
        *((LINE, f"{name}(x)", True) for name in ("exp", "sin", "cos", "atan", "asinh", "sinh")),
        *((LINE, f"{name}(I*x)", False) for name in ("exp", "sin", "atan", "asinh", "asin")),
        (LINE, "asin(x)", False),
        (LINE, "log(x)", False),
        (LINE, "x + z", False),
        (NEGATIVE, "log(x)", False),
        (UNIT, "asin(x)", True),
        (UNIT, "asin(x + 1/4)", False),
        (NEGATIVE, "asin(x)", False),
        (LINE, "x + 0*log(x + I)", True),
        (UNIT, "sqrt(x)", True),
    ],
)
def test_real_terms(side, text, real):
    cell, term = on(side, text)
    assert cell.is_real(term) is real


@pytest.mark.parametrize(
    ("side", "text"),
    [
        (LINE, "1/x"),
        (LINE, "exp(atan(x))"),
        (LINE, "exp(1/(1 + x**2))"),
        (NEGATIVE, "log(x) + Abs(x) + cbrt(x)"),
        (UNIT, "exp(asin(x))"),
        (UNIT, "exp(1/(x + I)) + log(x + I) + asin(x/8 + I)"),
    ],
)
def test_terms_that_are_analytic(side, text):
    cell, term = on(side, text)
    cell.require_meromorphic(term)
    assert cell.meromorphic


@pytest.mark.parametrize(
    ("side", "text"),
    [
        (LINE, "exp(1/x)"),
        (LINE, "atan(1/x)"),
        (LINE, "atan(I*x)"),
        (LINE, "asin(x)"),
        (LINE, "Abs(x)"),
        (LINE, "log(1 + 0*(1/x))"),
        (POSITIVE, "polygamma(0, x - 1)"),
        (NEGATIVE, "polygamma(0, x)"),
        (ORIGIN, "sqrt(x**2)"),
    ],
)
def test_terms_that_are_not(side, text):
    cell, term = on(side, text)
    with pytest.raises(Rejected):
        cell.require_meromorphic(term)
