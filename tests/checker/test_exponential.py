"""The functional equation of exp, and its converse."""

import pytest

from checker.certificates import certificate, changed, conforms, follows, reason, step, suite
from zerocert_check import check


@suite("exponential")
def test_conformance(entry):
    conforms(entry)


@pytest.mark.parametrize(
    ("name", "fields", "expected"),
    [
        ("exponential-sum", {"concludes": "both"}, "'concludes' must be 'sum' or 'product'"),
        ("exponential-sum", {"power": -1}, "the power must be positive"),
        ("exponential-sum", {"power": 50_001}, "over the degree limit of 50000"),
        ("exponential-sum", {"power": None}, "the sum is not known to be 0"),
        ("exponential-known-power", {"power": 1}, "the product is not known to be 1"),
        ("exponential-product", {"exponents": {"1/(x - 1)": 0}}, "an argument of a function may have a pole"),
    ],
)
def test_steps_that_are_refused(name, fields, expected):
    assert reason(changed(name, 0, **fields)) == expected


def test_the_product_may_be_a_known_zero():
    root = step("gcd", zero="sqrt(x**2)/x - 1", multiple="s1", cofactor="sqrt(x**2) + x")
    logs = step("exponential", exponents={"log(sqrt(x**2)/x)": 1}, concludes="sum", power=1, known=["s2"])
    assert (
        check(certificate("log(sqrt(x**2)/x)", {"x": "1"}, step("ritt", zero="0"), root, logs)).verdict
        == "zero"
    )


def spread(radius):
    """The sum is 0, but as x is within 2**-64 of 0 its enclosure has this radius."""
    exponents = {f"{radius}*2**63*x": 1, f"{radius}*2**63*x + 0*log(2)": -1}
    same = step("congruence", **dict(zip(("left", "right"), (f"exp({w})" for w in exponents), strict=True)))
    total = step("exponential", exponents=exponents, concludes="sum", power=1)
    return certificate("1 == 1", {"x": "0"}, {**same, "rewrite": same["left"]}, total, follows())


def test_the_sum_must_be_below_six():
    assert check(spread("5.9")).verdict == "zero"
    assert reason(spread("6")) == "the sum may be a nonzero multiple of 2πi"
