import pytest

from proving import decided


@pytest.mark.parametrize(
    "claim",
    [
        "sqrt(x**2) == x",
        "atan(x) + atan(1/x) == pi/2",
        "log(x*y) == log(x) + log(y)",
        "asin(sin(x)) == x",
        "sqrt((x - 1000)**2) == 1000 - x",
        "Abs(x + y) == Abs(x) + Abs(y)",
        "sqrt(x + 2*sqrt(x - 1)) + sqrt(x - 2*sqrt(x - 1)) == 2",
    ],
)
def test_a_claim_that_holds_on_some_branches_depends(claim):
    assert decided(claim).verdict == "depends"


@pytest.mark.parametrize(
    ("claim", "assume", "scope"),
    [
        ("sin(2*x) == 2*sin(x)*cos(x)", [], "wherever both sides are defined"),
        ("sqrt(8) == 2*sqrt(2)", [], "exactly"),
        ("sqrt(x)**2 == x", [], "near x = 1/3"),
        ("atan(x) + atan(1/x) == pi/2", ["x > 0"], "for x > 0"),
        ("atan(x) + atan(1/x) == -pi/2", ["x < 0"], "for x < 0"),
        ("sqrt(x*y) == sqrt(x)*sqrt(y)", ["x > 0", "y > 0"], "for x > 0, y > 0"),
        ("asin(x) == atan(x/sqrt(1 - x**2))", ["-1 < x < 1"], "for -1 < x < 1"),
        ("sqrt(x**2) == x", ["x > 10**30"], f"for x > {10**30}"),
        ("sqrt(x**2) == x", ["0 < x < 1/10**30"], f"for 0 < x < 1/{10**30}"),
        ("log(x**a) == a*log(x)", ["x > 0"], "for x > 0, near a = 2/5"),
    ],
)
def test_the_scope_is_as_wide_as_was_shown(claim, assume, scope):
    result = decided(claim, assume=assume)
    assert (result.verdict, result.scope) == ("zero", scope)


def test_a_bound_that_is_too_wide_does_not_give_zero():
    assert decided("sqrt(x**2) == x", assume=["x > -1"]).verdict == "depends"


@pytest.mark.parametrize(("sign", "verdict"), [("+", "zero"), ("-", "nonzero")])
def test_a_real_argument_on_a_cut_takes_the_principal_value(sign, verdict):
    assert decided(f"log(x) == log(-x) {sign} I*pi", x=-1).verdict == verdict


def test_each_side_of_a_cut_has_its_own_verdict():
    claim = "log(x) == log(-x) + I*pi"
    assert decided(claim, x="-1 + I/10**20").verdict == "zero"
    assert decided(claim, x="-1 - I/10**20").verdict == "nonzero"


def test_the_chosen_point_is_named():
    assert "x = 1/3 was chosen" in decided("exp(log(x)) == x").notes[0]
