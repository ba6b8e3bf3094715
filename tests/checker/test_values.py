"""The rules about values."""

import pytest

from checker.certificates import certificate, changed, conforms, follows, reason, step, suite
from zerocert_check import check

ZERO = "sin(1)**2 + cos(1)**2 - 1"
CONTAINS = "the enclosure contains 0"


@suite("nonzero", "enclosure", "radicand")
def test_conformance(entry):
    conforms(entry)


@pytest.mark.parametrize(
    ("name", "place", "fields", "expected"),
    [
        ("nonzero-constant", 0, {"precision": None}, CONTAINS),
        ("nonzero-reduced", 0, {"reduced": None}, CONTAINS),
        ("nonzero-witness", 0, {"at": None}, CONTAINS),
        ("nonzero-witness", 0, {"at": {"t": "2"}}, "'t' is not a variable"),
        ("nonzero-pole", 0, {"coefficient": [{"variable": "x", "order": 0}]}, CONTAINS),
        ("nonzero-pole", 0, {"coefficient": [{"variable": "x", "order": -2}]}, CONTAINS),
        ("nonzero-pole", 0, {"coefficient": [{"variable": "x", "order": 50_001}]}, "degree limit of 50000"),
        ("enclosure-equals", 0, {"term": "x"}, "a variable keeps its box, which says whether it is real"),
        (
            "enclosure-equals",
            0,
            {"term": "1/x", "equals": "1/x"},
            "an argument of a function may have a pole",
        ),
        ("enclosure-known", 2, {"known": None}, "the terms may differ"),
        ("radicand-zero", 1, {"degree": 1}, "there is no root of this degree"),
        ("radicand-zero", 1, {"degree": 1001}, "there is no root of this degree"),
        (
            "radicand-zero",
            1,
            {"degree": 3},
            "is at a branch point, or meets a cut and is not known to be real",
        ),
    ],
)
def test_steps_that_are_refused(name, place, fields, expected):
    assert reason(changed(name, place, **fields)).endswith(expected)


def test_a_step_has_the_precision_of_its_certificate():
    assert check({**changed("nonzero-constant", 0, precision=None), "precision": 128}).verdict == "nonzero"


def test_an_equal_term_removes_a_singularity():
    enclosure = step("enclosure", term="x/x", equals="1")
    assert check(certificate("exp(log(x/x)) == 1", {"x": "0"}, enclosure, follows())).verdict == "zero"


@pytest.mark.parametrize(
    "term", ["x/x + 0*(1/a)", "erf(a/a)*x/x", "sinc(x)", "(x + a)**2*x/x", "(x + a)**0*x/x"]
)
def test_divisors_that_cannot_hide_a_pole(term):
    steps = step("enclosure", term="a/a", equals="1"), step("enclosure", term=term, variable="x")
    document = certificate(f"exp({term}) == exp({term})", {"x": "0", "a": "0"}, *steps, follows())
    assert check(document).verdict == "zero"


@pytest.mark.parametrize("degree", [2, 1000])
def test_a_root_of_zero_is_zero(degree):
    steps = step("ritt", zero=ZERO), step("radicand", fact="s1", degree=degree)
    assert check(certificate(f"({ZERO})**(1/{degree})", {}, *steps, follows())).verdict == "zero"


def test_a_root_of_zero_is_enclosed_by_zero():
    steps = step("ritt", zero=ZERO), step("radicand", fact="s1", degree=2), follows()
    bounds = [f"-1/1000 < sqrt({ZERO}) < 1/1000"]
    assert check(certificate("1 == 1", {}, *steps, assume=bounds)).verdict == "zero"


def test_a_radicand_is_a_constant():
    steps = step("ritt", zero="x - x"), step("radicand", fact="s1", degree=2), follows()
    assert reason(certificate("sqrt(x - x)", {"x": "0"}, *steps)) == "the radicand must be a constant"
