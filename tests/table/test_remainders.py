"""Bounds on what an enclosure leaves out, tried where that is large enough to see."""

from contextlib import suppress
from fractions import Fraction as F

import mpmath as mp
import pytest

from table.oracle import assert_holds, ends, exact, number, region, term
from zerocert_check import Limits, OverLimit
from zerocert_check.errors import Imprecise
from zerocert_check.limits import metered
from zerocert_check.table import lambert
from zerocert_check.table.gamma import _log_gamma

TINY = F(1, 2**60)


@pytest.fixture(autouse=True)
def _digits():
    with mp.workdps(60):
        yield


def box_of(value, precision):
    return region(precision).enclose(term(exact(value)))


@pytest.mark.parametrize("order", [0, 1, 2, 5])
@pytest.mark.parametrize("w", [F(1, 2), 1, 2, (1, 1)])
def test_stirlings_remainder_where_the_series_is_poor(order, w):
    value, box = (
        mp.psi(order - 1, number(w)) if order else mp.loggamma(number(w)),
        _log_gamma(order, box_of(w, 50)),
    )
    assert_holds(box, value, w, width=mp.inf)
    omitted = abs(mp.bernoulli(14)) / (14 * 13) * mp.rf(13, order) / mp.re(number(w)) ** (13 + order)
    low, high = ends(box.real)
    assert abs((high - low) / (4 * omitted) - 1) < 0.01


@pytest.mark.parametrize(
    ("upper", "lower", "z"),
    [
        ([TINY, 300], [1], F(1, 5)),
        ([TINY, -F(601, 2)], [F(601, 2)], F(-3, 5)),
        ([TINY], [1], 50),
        ([1, 1], [F(-81, 2)], F(1, 2)),
        ([TINY], [F(-41, 2), 1], 300),
        ([TINY, 1], [1], F(13, 20)),
    ],
)
def test_a_series_whose_terms_grow_again_after_a_small_one(upper, lower, z):
    text = f"hyper([{', '.join(map(exact, upper))}], [{', '.join(map(exact, lower))}], {z})"
    value = mp.hyper([*map(number, upper)], [*map(number, lower)], number(z))
    assert_holds(region(24).enclose(term(text)), value, text, width=100)


def test_the_tail_of_a_series_is_complex_if_one_argument_is():
    for text in (f"hyper([{TINY}], [1], I/2)", f"polylog(1/2, I*{TINY})", f"polylog(I, {TINY})"):
        box = region(24).enclose(term(text))
        assert box.imag.low < box.imag.high


@pytest.mark.parametrize(
    "guess", ["-3", "-2 + 7*I", "-2 - 7*I", "-1 + 4*I", "-1 - 4*I", "-2 - I", "-1 + I/2", "9"]
)
def test_no_first_guess_leads_lambert_w_to_another_branch(guess, monkeypatch):
    monkeypatch.setattr(lambert, "_first_guess", lambda z: term(guess))
    hair, refused = F(1, 100), 13
    for z in [
        F(-1, 4),
        F(-1, 2),
        -2,
        -20,
        3,
        *((x, y) for x in (F(-1, 4), F(-1, 2), -2, -20) for y in (hair, -hair)),
    ]:
        with suppress(Imprecise, OverLimit), metered(Limits(precision=12)):
            assert_holds(lambert._enclose(box_of(z, 40)), mp.lambertw(number(z)), z, width=1)
            refused -= 1
    assert refused


@pytest.mark.parametrize("text", ["hyper([1/2, 1/3], [1/5], 1 + I/10**40)", "LambertW(-1/E + I/10**40)"])
def test_too_near_a_branch_point_there_is_no_enclosure(text):
    with pytest.raises(Imprecise):
        region(16).enclose(term(text))
