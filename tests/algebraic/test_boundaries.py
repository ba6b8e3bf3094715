"""The conditions and limits of the rules for algebraic solutions, at the values where the answer changes."""

from fractions import Fraction

import pytest

from zerocert_check import Rejected, check
from zerocert_check.algebraic import reading
from zerocert_check.algebraic.forms import ONE, ZERO, X, power
from zerocert_check.algebraic.local import Point
from zerocert_check.algebraic.monodromy import Disc, Monodromy
from zerocert_check.errors import OverLimit
from zerocert_check.limits import Limits, metered

x = power(X)


def verdict(equation, claimed, *steps):
    certificate = {"format": "zerocert/1", "equation": equation, "verdict": claimed, "steps": list(steps)}
    return check(certificate).verdict


def test_a_long_rule_name_is_cut_short():
    with pytest.raises(Rejected, match=r"^step 1, rule 'a{29}: there is no such rule$"):
        verdict("y'", "algebraic", {"rule": "a" * 1000})


@pytest.mark.parametrize("at", ["0", "1", "2"])
def test_one_line_does_not_span_a_plane(at):
    # The solutions are x and exp(x).
    integrals = [{"radical": {"x": "-1"}, "form": "y"}]
    line = {"rule": "integrals", "equation": "x*y' - y", "at": "1", "integrals": integrals}
    with pytest.raises(Rejected, match="do not span all"):
        verdict("(x - 1)*y'' - x*y' + y", "algebraic", line, line, {"rule": "sum", "at": at})


@pytest.mark.parametrize("polynomial", ["1", "x + 1"])
def test_a_polynomial_without_the_unknown_gives_no_solution(polynomial):
    with pytest.raises(Rejected, match="lacks a root"):
        verdict("y' - y", "algebraic", {"rule": "riccati", "polynomial": polynomial, "at": "0"})


def test_the_smallest_moduli():
    def with_modulus(modulus):
        step = {"rule": "irrational-exponent", "point": "x", "modulus": modulus}
        golden = dict.fromkeys(["factor", "polynomial"], "r**2 - r - 1")
        return verdict("x**2*y'' - y", "transcendental", step | golden)

    assert with_modulus(2) == "transcendental"
    with pytest.raises(Rejected, match="has a root modulo"):
        with_modulus(1)
    with pytest.raises(Rejected, match="must be positive"):
        with_modulus(0)


@pytest.mark.parametrize(("equation", "weight"), [("y'' + y", 0), ("x*y'' + y", 1), ("x**2*y'' + y", 2)])
def test_the_weight_of_a_point(equation, weight):
    assert Point(reading.operator(equation), "x").weight == weight


def test_the_degrees_of_constants():
    assert (ZERO.degree(X), ONE.degree(X), ZERO.coefficients(X)) == (-1, 0, [])


def test_a_denominator_of_one_is_raised_to_a_power_without_work():
    with metered(Limits(work=0)):
        assert ONE**1000 == ONE


@pytest.mark.parametrize("sign", [1, -1])
def test_the_bits_limit_stops_an_evaluation(sign):
    # Before the last turn of Horner's rule the sum has 101 bits, and the power of the denominator has 2.
    form = (sign * 2**100 * ONE + power(X + 1)) * x + ONE
    with metered(Limits(bits=103)):
        assert form.at(X, Fraction(1, 2)) == sign * 2**100 * ONE + power(X + 1) + 2 * ONE
    with metered(Limits(bits=102)), pytest.raises(OverLimit, match="bits"):
        form.at(X, Fraction(1, 2))


@pytest.mark.parametrize("disc", [Disc(256), Disc(-256), Disc(0, 256), Disc(0, -256), Disc(0, 0, 256)])
def test_the_bits_limit_holds_for_each_part_of_a_disc(disc):
    with metered(Limits(bits=9)):
        assert disc.over(Disc(1))[:2] == disc[:2]
    with metered(Limits(bits=8)), pytest.raises(OverLimit, match="bits"):
        disc.over(Disc(1))


def test_the_terms_fix_the_precision():
    operator, step = reading.operator("y'"), {"terms": 10, "base": ["0", "0"]}
    with metered(Limits(precision=84, order=10)):
        assert Monodromy(operator, step).unit == 2**84
    for name, limit in [("precision", 83), ("order", 9)]:
        with metered(Limits(**{name: limit})), pytest.raises(OverLimit, match=name):
            Monodromy(operator, step)


@pytest.mark.parametrize(("text", "value"), [("0**0", 1), ("2**-1", Fraction(1, 2)), ("(-1/2)**-3", -8)])
def test_powers_that_are_not_positive(text, value):
    assert reading.number(text) == value


def test_the_unknown_may_have_the_power_zero_but_no_negative_one():
    assert reading.operator("y**0*y' - x**-2*y") == [-1 * ONE, x * x]
    with pytest.raises(Rejected, match="not one of the variables allowed"):
        reading.operator("y**-1*y'")
