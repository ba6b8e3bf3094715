"""The rules that need only a differential field, and what the kernel sees to be nonzero."""

import pytest

from checker.certificates import certificate, changed, conforms, define, follows, reason, step, suite
from zerocert_check import check

ORIGIN = {"x": "0", "t": "0"}


@suite("ritt", "gcd", "congruence", "equation", "rewrite", "let", "factor")
def test_conformance(entry):
    conforms(entry)


@pytest.mark.parametrize(
    ("name", "place", "fields", "expected"),
    [
        ("ritt-power", 2, {"power": 0}, "the power must be positive"),
        ("ritt-power", 2, {"power": 1}, "the identity is false"),
        ("ritt-power", 2, {"power": None}, "the identity is false"),
        ("ritt-power", 2, {"power": 50_001}, "over the degree limit of 50000"),
        ("ritt-power", 2, {"multiplier": None}, "the identity is false"),
        ("ritt-power", 2, {"using": [{"fact": "s2", "derivative": ["pi"]}]}, "'pi' is not a variable"),
        ("gcd-nonzero", 0, {"variable": None}, "'' is not a variable"),
        ("gcd-nonzero", 0, {"operator": ["1", "-1"]}, "the identity is false"),
        ("gcd-divisor", 2, {"divisor": None}, "the field 'divisor' is missing"),
        ("congruence-normal", 0, {"left": "x"}, "'left' must be an application of a function"),
        ("congruence-known", 2, {"known": None}, "the arguments are not known to be equal"),
        ("rewrite-linear", 1, {"rewrite": "x"}, "only an atom can be rewritten"),
        ("rewrite-linear", 1, {"rewrite": "sin(x)"}, "only an atom can be rewritten"),
        ("rewrite-linear", 1, {"rewrite": "exp(x)"}, "the atom to be rewritten does not occur in the zero"),
        ("rewrite-linear", 1, {"rewrite": None}, "the identity is false"),
        ("let-name", 0, {"name": "_claim"}, "the name must start with an underscore"),
    ],
)
def test_steps_that_are_refused(name, place, fields, expected):
    assert reason(changed(name, place, **fields)) == expected


def test_a_name_is_given_once():
    let = step("let", name="_u", term="1")
    assert reason(certificate("1 == 1", {}, let, let, follows())) == "the name is taken"


def test_a_rewrite_applies_to_series_that_were_taken_before_it():
    coefficient = step(
        "nonzero", nonzero="exp(x)*erf(t + t + 1)", coefficient=[{"variable": "x", "order": 0}]
    )
    same = step("congruence", left="erf(t + t + 1)", right="erf(2*t + 1)", rewrite="erf(t + t + 1)")
    rows = [{"operators": [["-1", "1"]]}]
    separation = step("separation", variable="x", zeros=["_claim"], bound=0, rows=rows)
    claim = "exp(x)*erf(t + t + 1) == exp(x)*erf(2*t + 1)"
    assert check(certificate(claim, ORIGIN, coefficient, same, separation)).verdict == "zero"


@pytest.mark.parametrize(
    "divisor",
    ["x", "x*t**2", "x**2 - t", "x*exp(x) + t*exp(x)", "1/x + 1/t", "cos(x)", "x + x*erf(x)", "erf(x)**0"],
)
def test_divisors_that_are_seen_to_be_nonzero(divisor):
    assert check(certificate(f"0/({divisor}) == 0", ORIGIN, follows())).verdict == "zero"


@pytest.mark.parametrize(
    "divisor", ["erf(x)", "x*erf(x)", "erf(x)**2", "2*erf(x)**1", "x + erf(x)", "1/erf(x)"]
)
def test_divisors_that_need_a_step(divisor):
    document = certificate(f"0/({divisor}) == 0", ORIGIN, follows())
    assert reason(document) == "a term that must not be zero has not been shown to be nonzero"


def test_a_hint_makes_a_divisor_the_product_of_nonzero_factors():
    shown = step("nonzero", nonzero="erf(x) + x", at={"x": "1"})
    hint = step("factor", products=["(erf(x) + x)*(erf(x) + 1)"])
    claim = "0/(erf(x)**2 + x*erf(x) + erf(x) + x) == 0"
    assert check(certificate(claim, ORIGIN, shown, hint, follows())).verdict == "zero"
    assert reason(certificate(claim, ORIGIN, shown, follows())).endswith("has not been shown to be nonzero")


def test_the_multiple_is_the_product_and_not_its_negative():
    def divided(cofactor):
        zero = step("equation", of="LambertW(x)", name="definition")
        factor = step("gcd", zero="_claim", multiple="s1", cofactor=cofactor)
        return certificate("LambertW(x) == x/exp(LambertW(x))", {"x": "1"}, zero, factor)

    assert check(divided("exp(LambertW(x))")).verdict == "zero"
    assert reason(divided("-exp(LambertW(x))")) == "the product of divisor and cofactor is wrong"


def test_a_cubic_relation():
    steps = define("y", 0), step("equation", of="y", name="where 1", rewrite="y"), follows()
    where = ["y**3 == x*y**2 + 1", "y(0) == 1"]
    assert check(certificate("y**4 == x**2*y**2 + y + x", {"x": "0"}, *steps, where=where)).verdict == "zero"
    assert check(certificate("y**-1 == y**2 - x*y", {"x": "0"}, *steps, where=where)).verdict == "zero"


@pytest.mark.parametrize(
    ("hint", "true", "false"),
    [
        (
            "(I + 1)*(I*x + x + 2)",
            "I*x + I + 1 == (I + 1)*(I*x + x + 2)/2",
            "I*x + I + 1 == (I + 1)*(I*x + x + 2)*2",
        ),
        ("(sqrt(x) + x)*(sqrt(x) - x)", "1 - x == (sqrt(x) + x)*(sqrt(x) - x)/x", "1 - x == x - x**2"),
        (
            "(sqrt(x) + 1)*(sqrt(x) - 1)*x",
            "x - 1 == (sqrt(x) + 1)*(sqrt(x) - 1)",
            "x - 1 == (sqrt(x) + 1)*(sqrt(x) - 1)*x",
        ),
    ],
)
def test_a_hint_changes_no_value(hint, true, false):
    steps = step("factor", products=[hint]), follows()
    assert check(certificate(true, {"x": "2"}, *steps)).verdict == "zero"
    assert reason(certificate(false, {"x": "2"}, *steps)) == "the identity is false"


def test_fractions_that_cancel_leave_the_rest_of_a_sum():
    assert reason(certificate("1 + 1/(x + 1) == 1/(x + 1)", ORIGIN, follows())) == "the identity is false"
