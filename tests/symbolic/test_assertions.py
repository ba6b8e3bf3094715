"""`assert_identity` passes on a proof and on nothing else."""

from fractions import Fraction

import pytest
import sympy as sp

import zerocert
from zerocert.testing import assert_identity

x = sp.Symbol("x")


@pytest.mark.parametrize(
    "sides",
    [
        ("sin(2x)", "2 sin x cos x"),
        ("sin(x)^2 + cos(x)^2 = 1",),
        ("1/2 - 1/3", Fraction(1, 6)),
        (sp.sin(x) ** 2, 1 - sp.cos(x) ** 2),
        (sp.sinh(x), "(e^x - e^-x)/2"),
        (x, x),
    ],
    ids=str,
)
def test_a_true_identity_passes_with_a_certificate(sides):
    assert zerocert.check(assert_identity(*sides))


def test_a_failure_shows_the_witness():
    witness = zerocert.prove("sin(2*x) == 2*sin(x)", at={"x": "1/3"}).reason
    with pytest.raises(AssertionError, match="the identity is false") as failure:
        assert_identity(sp.sin(2 * x), 2 * sp.sin(x), at={x: Fraction(1, 3)})
    assert "x = 1/3" in str(failure.value)
    assert witness in str(failure.value)


def test_zero_is_a_side_like_any_other():
    with pytest.raises(AssertionError, match="one equation"):
        assert_identity("x == x", 0)


@pytest.mark.parametrize(
    ("lhs", "options", "words"),
    [
        ("sinn(x)", {}, "did you mean sin"),
        ("sin(x)**2 + cos(x)**2", {"timeout": 1e-9}, "neither proved nor refuted"),
    ],
)
def test_an_error_or_no_verdict_fails_too(lhs, options, words):
    with pytest.raises(AssertionError, match=words):
        assert_identity(lhs, 1, **options)
