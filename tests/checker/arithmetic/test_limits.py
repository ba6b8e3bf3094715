"""Limits stop a check before the work is done, and hostile input meets one of them."""

import sys

import pytest

from checker.certificates import certificate, follows, step
from zerocert_check import Limits, OverLimit, check
from zerocert_check.limits import metered, spend, spend_on_number, within

POINT = dict.fromkeys("xyz", "1")


def test_a_limit_bounds_the_size_of_an_amount():
    with metered(Limits(order=3)):
        assert [within("order", n) for n in (3, -3)] == [3, -3]
        for amount in (4, -4):
            with pytest.raises(OverLimit, match="over the order limit of 3"):
                within("order", amount)
    assert within("order", 4) == 4


def test_work_adds_up_within_one_meter():
    with metered(Limits(work=10)) as outer:
        spend(4)
        with metered(Limits(work=10)):
            spend(10)
        spend(6)
        assert outer.work == 10
        with pytest.raises(OverLimit, match="over the work limit of 10"):
            spend(1)
    spend(10**30)


def test_long_numbers_cost_more_than_their_length():
    def cost(bits):
        with metered(Limits()) as meter:
            spend_on_number(bits)
        return meter.work

    assert 0 < cost(0) < cost(100) < cost(10**5) < cost(10**6) / 50


@pytest.mark.parametrize("error", [RecursionError, MemoryError])
def test_running_out_of_stack_or_memory_is_over_a_limit(error):
    with pytest.raises(OverLimit, match="too deeply"), metered(Limits()):
        raise error


def test_the_stack_stays_bounded():
    with metered(Limits()):
        assert sys.getrecursionlimit() < 10**6


def test_the_deepest_formula_allowed_can_be_checked():
    nested = "sin(" * 199 + "x" + ")" * 199
    assert check(certificate(f"{nested} == {nested}", {"x": "0"}, follows()), limits=Limits(nesting=200))


@pytest.mark.parametrize(
    ("claim", "limit"),
    [
        ("9**9**9**9", "bits"),
        ("(x + y + z + 1)**100000", "degree"),
        ("(" * 100_000, "nesting"),
        ("-" * 100_000 + "x", "nesting"),
        ("1e999999999999", "degree"),
        ("diff(exp(x), x, 10**12)", "order"),
        ("gamma(10**12)", "degree"),
        ("legendre(10**12, x)", "order"),
        ("polylog(-10**12, x)", "order"),
        ("uppergamma(10**12, x)", "order"),
        ("log(exp(exp(exp(exp(exp(x))))))", "precision"),
    ],
    ids=lambda value: value[:30],
)
def test_hostile_claims_are_refused_with_little_work(claim, limit):
    with pytest.raises(OverLimit, match=f"over the {limit} limit"):
        check(certificate(claim, POINT, follows()), limits=Limits(work=2_100_000))


@pytest.mark.parametrize(
    ("hostile", "limit"),
    [
        (
            step("separation", variable="x", bound=10**12, zeros=["_claim"], rows=[{"operators": [["1"]]}]),
            "order",
        ),
        (step("nonzero", nonzero="x", precision=10**12), "precision"),
        (step("nonzero", nonzero="x", coefficient=[{"variable": "x", "order": 10**12}]), "degree"),
        (step("ritt", zero="_claim", power=10**12), "degree"),
    ],
)
def test_hostile_steps_are_refused_with_little_work(hostile, limit):
    with pytest.raises(OverLimit, match=f"over the {limit} limit"):
        check(certificate("x - x", POINT, hostile), limits=Limits(work=10_000))
