"""Arbitrary functions."""

import pytest

from checker.certificates import certificate, conforms, define, follows, reason, step, suite
from zerocert_check import check

SUPPOSE = step("arbitrary")


@suite("arbitrary")
def test_conformance(entry):
    conforms(entry)


def about(term, *steps, instance="f(x) == 1 + x"):
    return certificate(f"0*({term}) + f(x) == f(x)", {"x": "0"}, *steps, follows(), instance=[instance])


@pytest.mark.parametrize(
    ("instance", "expected"),
    [
        ("f(0) == 1", "an instance must look like `f(x) == 1 + x`"),
        ("f(x) == 1/x", "an instance must be a polynomial"),
        ("f(t) == x", "'x' at column 9 has no value or definition here"),
        ("g(x) == x", "'g' is not an arbitrary function of the claim"),
        ("f(f) == 1", "'f' is a function, and cannot be the variable of another"),
        ("f(s, t) == 1", "is a function of 2 variable(s)"),
    ],
)
def test_instances_that_are_refused(instance, expected):
    assert reason(about("1", instance=instance)).endswith(expected)


@pytest.mark.parametrize(
    "term", ["1/f", "1/f'", "log(f)", "exp(1/f)", "f(1/f - 1)", "1/(f - x)**2", "tan(f)"]
)
def test_what_needs_the_hypothesis(term):
    assert check(about(term, SUPPOSE)).verdict == "zero"
    assert reason(about(term))


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ("1/f''", "a term that must not be zero is identically zero"),
        ("1/(f(2*x) - 1 - 2*x)", "a term that must not be zero is identically zero"),
        ("log(f - 1)", "an argument is at a branch point, or meets a cut and is not known to be real"),
        ("f(1/(f - 1))", "an argument of a function may have a pole"),
    ],
)
def test_the_instance_must_meet_the_hypothesis(term, expected):
    assert reason(about(term, SUPPOSE)) == expected


@pytest.mark.parametrize("term", ["f**2", "f**0", "exp(f)"])
def test_only_divisors_are_supposed_nonzero(term):
    divided = step("ritt", zero="0/f")
    assert reason(about(term, SUPPOSE, divided)).endswith("has not been shown to be nonzero")


def test_a_supposed_divisor_makes_its_factors_nonzero():
    assert check(about("1/(x*f + f)", SUPPOSE, step("ritt", zero="0/f"))).verdict == "zero"


def test_only_the_arguments_of_atoms_are_supposed_holomorphic():
    used = step("ritt", zero="0*erf(1/f)")
    assert check(about("exp(1/f)", SUPPOSE, used)).verdict == "zero"
    assert reason(about("hyper(-1, 2, 1/f)", SUPPOSE, used)) == "the values of f{0} are not known"


def test_nothing_is_supposed_of_a_defined_function():
    document = {**about("y", define("y", 0), SUPPOSE), "where": ["y' == y", "y(0) == 1"]}
    assert check(document).scope == "near x = 0, for all analytic f for which it is defined"


def test_an_exponential_is_never_zero():
    assert check(about("1/exp(f)")).verdict == "zero"
