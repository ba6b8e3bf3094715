"""Conditions of the kernel, scopes and regions that no whole certificate of the suite depends on alone."""

from fractions import Fraction

import pytest

from checker.arithmetic.formulas import X, term
from checker.certificates import certificate, define, follows, reason, step
from zerocert_check import Limits, OverLimit, Rejected, check
from zerocert_check.cells import Cell
from zerocert_check.errors import Imprecise, Unsupported
from zerocert_check.kernel import Kernel, Library
from zerocert_check.proof import run
from zerocert_check.region import Region
from zerocert_check.rules.separation import indicial_row

ORIGIN = {"x": "0", "y": "0"}


def kernel_at(at, *steps, where=()):
    kernel = Kernel({"claim": "0", "at": at, "where": list(where)}, Library({}, None))
    for number, given in enumerate(steps):
        run(kernel, {"id": str(number), **given})
    return kernel


def test_a_term_is_admitted_when_it_is_read_or_normalised():
    with pytest.raises(Imprecise):
        kernel_at(ORIGIN).read("log(x)")
    with pytest.raises(Imprecise):
        kernel_at(ORIGIN).normal(term("log(x)"))


def test_a_pole_inside_a_row_is_seen():
    with pytest.raises(Imprecise, match="pole"):
        Region(kernel_at(ORIGIN).boxes, 64).require_holomorphic(term("coth(x)"))


def test_a_zeroth_power_is_no_denominator():
    kernel = kernel_at(ORIGIN)
    kernel.require_holomorphic(term("log(2 + x)*(log(1 + x) + y)**0"))
    kernel.require_holomorphic(term("log(1 + x)**0"))
    kernel.remove_singularity(term("sin(x)/x*(x + y)**0"), X)
    where = ["w' == w*(x + y)**0", "w(0) == 1"]
    assert check(certificate("w(0) == 1", ORIGIN, define("w", 0, parameters=["y"]), follows(), where=where))


def test_a_divisor_that_is_seen_to_be_nonzero_is_not_multiplied_out():
    kernel_at(ORIGIN).require_divisor(term("(x + y + 1)**40000 + 1"))


def test_a_rewrite_keeps_each_lower_power_and_renews_the_series():
    kernel, zero = kernel_at(ORIGIN), term("exp(y)**3 - 5*exp(y)**2 + 4")
    assert kernel.expansion(X).of(zero).at(0)
    kernel.rewrite(zero, term("exp(y)"))
    assert not kernel.normal(zero) and not kernel.expansion(X).of(zero).at(0)


@pytest.mark.parametrize(("operator", "valuation"), [(["exp(x) - 1"], 1), (["0", "exp(x) - 1 - x"], 1)])
def test_no_order_is_skipped_in_the_valuation_of_a_row(operator, valuation):
    kernel = kernel_at(ORIGIN)
    assert indicial_row(kernel, kernel.expansion(X), [list(map(term, operator))])[0] == valuation


def test_an_abbreviation_is_differentiated_in_one_variable_of_two():
    kernel = kernel_at(ORIGIN, where=["w(x, y) == x**2*y"])
    assert not kernel.normal(kernel.read("w{1,0}(x, y) - 2*x*y"))


def test_an_implicit_function_has_its_given_value_at_one_point_only():
    kernel = kernel_at(
        ORIGIN, define("w", 0, variables="xy"), where=["w(x, y) == x + y + w(x, y)**2", "w(0, 0) == 0"]
    )
    assert not kernel.normal(kernel.read("w(0, 0)"))
    assert kernel.normal(kernel.read("w(0, y)")) and kernel.normal(kernel.read("w(x, 0)"))


def test_a_solution_is_enclosed_at_its_base_point_only_and_may_leave_the_real_line():
    kernel = kernel_at(ORIGIN, define("w", 0), where=["w' == I*w", "w(0) == -1"])
    with pytest.raises(Imprecise, match="cut"):
        kernel.read("log(w)")
    with pytest.raises(Unsupported, match="near its base point"):
        Region({}, 64).enclose(kernel.read("w"))


def test_initial_data_at_a_constant_that_is_no_rational_number():
    where = ["w' == w", "w(log(pi)) == 1"]
    assert check(certificate("w(log(pi)) == 1", {"x": "log(pi)"}, define("w", 0), follows(), where=where))


def test_names_that_mean_nothing():
    with pytest.raises(Rejected, match="no value or definition"):
        term("sin")
    assert not kernel_at(ORIGIN, where=["f() == 1"]).statement.abbreviations


def test_signs_and_cuts_on_a_bounded_cell():
    def cell(low, high):
        return Cell({X: (Fraction(low), Fraction(high))}, {}, 64)

    cell(-2, -1).require_meromorphic(term("besselk(0, x)"))
    assert cell(0, 1).sign(term("exp(x) - log(x)")) == 1 == -cell(0, 1).sign(term("log(x) - exp(x)"))


def test_limits_on_cuts_orders_and_lemmas():
    too_long = step("region", cuts={"x": ["-10**1000", "1"]})
    assert reason(certificate("x == x", ORIGIN, follows(), too_long)) == "a cut is too long"
    with pytest.raises(OverLimit, match="order"):
        kernel_at(ORIGIN, define("w", 0, variables="xy"), where=["w{1,0}(x, y) == 0", "w(0, y) == y"]).read(
            "w{2000,1}(x, y)"
        )
    nested = certificate("0", {}, follows())
    for _ in range(3):
        nested = certificate("0", {}, step("lemma", proof=nested))
    assert check(nested, limits=Limits(nesting=3))
    assert reason(nested, limits=Limits(nesting=2)) == "over the nesting limit of 2"
