"""The analytic rule."""

import pytest

from checker.certificates import certificate, changed, conforms, reason, step, suite
from zerocert_check import Limits, check

ZERO = "exp(x)**2 - exp(2*x)"


@suite("separation")
def test_conformance(entry):
    conforms(entry)


def separated(claim, operator, bound, **fields):
    rows = [{"operators": [operator]}]
    separation = step("separation", variable="x", zeros=["_claim"], bound=bound, rows=rows, **fields)
    return certificate(claim, {"x": "0", "a": "2"}, separation)


@pytest.mark.parametrize("root", [0, 1, 2, 3, 4, 7, 8, 9])
def test_the_least_bound_is_the_largest_root(root):
    claim, operator = f"x**{root}*({ZERO})", [f"-{root} - 2*x", "x"]
    assert check(separated(claim, operator, root)).verdict == "zero"
    expected = f"the indicial polynomial may have the root {root}, above the bound"
    assert reason(separated(claim, operator, root - 1)) == expected


@pytest.mark.parametrize(
    ("operator", "root"),
    [
        (["0", "0", "0", "1"], 2),
        (["1", "1/x**2"], 0),
        (["-15/x", "3"], 5),
        (["-3*sin(x)**2", "x*(2 - 2*cos(x))"], 3),
        (["6", "-4*x", "x**2"], 3),
        (["-a**2", "a**2*x"], 1),
        (["-a", "x"], 2),
        (["-3*(a - 2)", "(a - 2)*x"], 3),
    ],
)
def test_indicial_polynomials(operator, root):
    assert check(separated("x - x", operator, root)).verdict == "zero"
    assert f"may have the root {root}," in reason(separated("x - x", operator, -1))


def test_each_row_has_its_own_valuation():
    """The indicial matrix is [[N, 2], [2, N - 3]], whose determinant has the roots 4 and -1."""
    rows = [{"operators": [["0", "1"], ["2/x"]]}, {"operators": [["2*x"], ["-3*x", "x**2"]]}]
    separation = step("separation", variable="x", zeros=["_claim", "0"], bound=3, rows=rows)
    assert "may have the root 4," in reason(certificate("x - x", {"x": "0"}, separation))


@pytest.mark.parametrize(
    ("name", "fields", "expected"),
    [
        ("separation-first-order", {"bound": -2}, "the bound must be at least -1"),
        ("separation-first-order", {"variable": "t"}, "'t' is not a variable"),
        ("separation-first-order", {"zeros": [], "rows": []}, "one row for each zero, and at least one"),
        (
            "separation-first-order",
            {"rows": [{"operators": []}]},
            "a row must have one operator for each zero",
        ),
        ("separation-first-order", {"rows": [{"operators": [[1]]}]}, "a coefficient must be a string"),
        ("separation-known", {"known": None}, "coefficient 0 is not known to be zero"),
        ("separation-witness", {"at": {"a": "3"}}, "may have the root 3, above the bound"),
        ("separation-witness", {"precision": 15}, "the precision must be at least 16 bits"),
    ],
)
def test_steps_that_are_refused(name, fields, expected):
    assert reason(changed(name, -1, **fields)).endswith(expected)


def test_the_search_for_a_valuation_ends():
    document = separated("x - x", [ZERO], 0)
    assert reason(document, limits=Limits(order=10)) == "over the order limit of 10"


def test_a_row_may_leave_out_a_zero():
    rows = [{"operators": [["-2", "1"], []]}, {"operators": [["0"], ["1"]]}]
    separation = step("separation", variable="x", zeros=["_claim", "0"], bound=0, rows=rows)
    assert check(certificate(ZERO, {"x": "0"}, separation)).verdict == "zero"
