"""A certificate from the prover, changed so that it states something false."""

import pytest

from proving import decided
from zerocert_check import CheckError, check

SINE = ("s'' == -s", "s(0) == 0", "s'(0) == 1")


@pytest.mark.parametrize(
    ("claim", "where", "at", "change"),
    [
        (
            "sin(2*x) == 2*sin(x)*cos(x)",
            (),
            {"x": 1},
            {"claim": "sin(2*x) == 2*sin(x)*cos(x) + x**40/10**30"},
        ),
        ("sqrt(x**2) == x", (), {"x": 1}, {"at": {"x": "-1"}}),
        ("atan(x) + atan(1/x) == pi/2", (), {"x": 2}, {"at": {"x": "-2"}}),
        ("s**2 + s'**2 == 1", SINE, {"x": 0}, {"where": [*SINE[:2], "s'(0) == 2"]}),
        ("s == sin(x)", SINE, {"x": 0}, {"where": ["s'' == s", *SINE[1:]]}),
        ("exp(x)*exp(-x) == 1", (), {"x": 0}, {"verdict": "nonzero"}),
        ("exp(x) == 1 + x", (), {"x": 0}, {"verdict": "zero"}),
        ("exp(x) == 1 + x", (), {"x": 0}, {"claim": "exp(x) == exp(x/2)**2"}),
        ("exp(x)*exp(-x) == 1", (), {"x": 0}, {"steps": []}),
    ],
)
def test_the_checker_rejects_it_and_names_the_step(claim, where, at, change):
    certificate = decided(claim, *where, **at).certificate
    with pytest.raises(CheckError, match=r"step '\w+'.*: \w|there are no steps"):
        check(certificate | change)
