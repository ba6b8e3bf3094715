"""At literal arguments the table gives exact values, and leaves an atom where it has none."""

import pytest

from table.oracle import region, term
from zerocert_check.algebra import Algebra
from zerocert_check.errors import Imprecise, Undefined, Unsupported
from zerocert_check.terms import subterms, with_body


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("I**2", "-1"),
        ("exp(0)", "1"),
        ("exp(I*pi/2)", "I"),
        ("exp(log(z))", "z"),
        ("exp(log(z)/3)", "z**(1/3)"),
        ("exp(log(z)/1000)**1000", "z"),
        ("(z**(1/1000))**1000", "z"),
        ("z**(1/1001)", "exp(log(z)/1001)"),
        ("E**z", "exp(z)"),
        ("log(1)", "0"),
        ("cbrt(0)", "0"),
        ("cbrt(1)", "1"),
        ("sqrt(9/25)", "3/5"),
        ("sqrt(-9/4)", "3*I/2"),
        ("Abs(-2/3)", "2/3"),
        ("sign(0)", "0"),
        ("sign(1)", "1"),
        ("gamma(1)", "1"),
        ("gamma(-1/2)", "-2*sqrt(pi)"),
        ("gamma(7/3)", "4*gamma(1/3)/9"),
        ("digamma(1)", "-EulerGamma"),
        ("hyper([1/2], [1/3], 0)", "1"),
        ("hyper([0], [0], z)", "1"),
        ("hyper([-1, 2, 3], [], z)", "1 - 6*z"),
        ("regularized_0F1(z, 0)", "1/gamma(z)"),
        ("uppergamma(1/3, 0)", "gamma(1/3)"),
        ("uppergamma(1, z)", "exp(-z)"),
        ("uppergamma(3, z)", "exp(-z)*(z**2 + 2*z + 2)"),
        ("uppergamma(0, z)", "E1(z)"),
        ("uppergamma(-1, z)", "exp(-z)/z - E1(z)"),
        ("uppergamma(-2, z)", "(E1(z) + exp(-z)*(1/z**2 - 1/z))/2"),
        ("hyper([-1, -2], [z], 1)", "1 + 2/z"),
        ("expint(3/2, 0)", "2"),
        ("polylog(z, 0)", "0"),
        ("polylog(2, 1)", "polygamma(1, 1)"),
        ("elliptic_f(0, z) + elliptic_pi(z, 0, 1/2)", "0"),
        ("elliptic_e(z, 0)", "z"),
        ("LambertW(0) + erf(0) + entire_Ein(0)", "0"),
        ("assoc_laguerre(0, -5, z)", "1"),
        ("assoc_laguerre(1, -5, z)", "-4 - z"),
        ("assoc_laguerre(-1, 1/2, z)", "0"),
    ],
)
def test_exact_values(text, value):
    assert not Algebra().normal(term(text, "z") - term(value, "z"))


@pytest.mark.parametrize(
    "text",
    [
        "exp(2*log(z)/3)",
        "exp(z*log(z)/3)",
        "exp(log(z)*exp(exp(z))/3)",
        "exp(1/3 + log(z))",
        "exp(log(z)/1001)",
        "log(z)",
        "sqrt(2/9)",
        "4**(1/4)",
        "polygamma(1, 1)",
        "polygamma(0, 2)",
        "hyper([1/2, 1/3, 1/4], [2, 3], 1)",
        "uppergamma(-1/2, 0)",
        "uppergamma(z, 0)",
        "polylog(1/2, 1)",
        "LambertW(1/E)",
    ],
)
def test_atoms(text):
    assert term(text, "z").body is None


@pytest.mark.parametrize(
    "text",
    ["uppergamma(0, 0)", "expint(1, 0)", "polylog(1, 1)", "polylog(0, 1)", "Abs(I)", "sign(1 + I)"],
)
def test_what_has_no_value(text):
    for use in (region().require_meromorphic, region().enclose):
        with pytest.raises((Imprecise, Undefined, Unsupported)):
            use(term(text))


@pytest.mark.parametrize(
    ("text", "real"),
    [
        ("asin(1) + asin(-1/3) + atan(5) + atan2(1, -2) + sin(2) + cos(2)", True),
        ("Ei(-2) + Si(-2) + Ci(2) + fresnelc(2) + fresnels(2) + gamma(-1/3) + digamma(1/3)", True),
        ("besselk(1, 2) + uppergamma(1/3, 2) + LambertW(-1/3) + polylog(1/2, 1/3) + elliptic_k(-1)", True),
        ("Ci(1/2) + besselk(1/3, 1/2)", True),
        ("atan2(I, 2)", False),
        ("hyper([I], [1], 1/2)", False),
        ("polylog(I, 1/2)", False),
    ],
)
def test_what_is_known_to_be_real(text, real):
    assert region(40).enclose(term(text)).is_real == real


def test_a_series_keeps_its_denominators_up_to_its_latest_end():
    assert term("1/(z + 1)", "z") in subterms(term("hyper([-1, -2], [z], 3)", "z"), with_body)
