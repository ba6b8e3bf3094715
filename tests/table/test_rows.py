"""Every row, derivative and enclosure of the table agrees with mpmath, on each side of each cut and on it."""

from fractions import Fraction as F

import mpmath as mp
import pytest

from table.oracle import (
    ONE_ARGUMENT,
    WITH_ORDER,
    assert_holds,
    exact,
    number,
    points,
    polylog,
    region,
    term,
)
from zerocert_check.table import TABLE
from zerocert_check.terms import derivative, variable

COMPLEX = (F(2, 7), F(-1, 3))


@pytest.fixture(autouse=True)
def _digits():
    with mp.workdps(40):
        yield


def compare(text, function, places, slopes=1):
    """Values at all places, and derivatives in z along the real direction at every `slopes`-th one."""
    formula = term(text, "z")
    slope = derivative(formula, variable("z"))
    for index, place in enumerate(places):
        here, z = region(z=place), number(place)
        here.require_meromorphic(formula)
        assert_holds(here.enclose(formula), function(z), f"{text} at {place}")
        if index % slopes == 0 and not (isinstance(place, tuple) and place[0] == 0):
            step = mp.mpf(10) ** -12
            expected = (function(z + step) - function(z - step)) / (2 * step)
            found = here.enclose(slope).widened(
                here.enclose(term("10**-15")).real * abs(here.enclose(slope) + 9)
            )
            assert_holds(found, expected, f"the derivative of {text} at {place}")


@pytest.mark.parametrize("name", ONE_ARGUMENT)
def test_functions_of_one_argument(name):
    places = points(name)
    if name.startswith("elliptic"):
        places = [places[4], places[10]]
    compare(f"{name}(z)", ONE_ARGUMENT[name], places, slopes=3)


@pytest.mark.parametrize("order", [F(3, 7), COMPLEX, 0, -3])
@pytest.mark.parametrize("name", WITH_ORDER)
def test_functions_with_an_order(name, order):
    if name == "lowergamma" and order in (0, -3):
        order = F(-7, 3) + order
    places = points(name)
    places = places[:1] + places[22:25]
    if name in ("legendre", "chebyshevt", "chebyshevu") and not isinstance(order, int):
        places = [F(1, 5), places[1]] if order is COMPLEX else [(F(4, 5), F(1, 3))]
    compare(f"{name}({exact(order)}, z)", lambda z: WITH_ORDER[name](number(order), z), places, slopes=2)


@pytest.mark.parametrize("name", ["uppergamma", "expint", "bessely", "besselk", "regularized_0F1"])
@pytest.mark.parametrize("order", [-3, 0, 2, 1 + F(1, 10**20)])
def test_a_variable_order_at_an_integer(name, order):
    for z in (F(7, 5), F(-2, 3), COMPLEX):
        with mp.workdps(80):
            expected = WITH_ORDER[name](number(order), number(z))
        assert_holds(region(a=order, z=z).enclose(term(f"{name}(a, z)", "az")), expected, (name, order, z))


@pytest.mark.parametrize("order", [-3, -1, 0, 1, 2])
def test_polylog_of_integer_order(order):
    compare(f"polylog({order}, z)", lambda z: polylog(order, z), points(order)[10:13], slopes=4)


@pytest.mark.parametrize("order", [F(5, 3), F(-3, 2), COMPLEX])
def test_polylog_of_any_order_in_the_unit_disc(order):
    compare(f"polylog({exact(order)}, z)", lambda z: polylog(number(order), z), [F(-3, 5), COMPLEX])


@pytest.mark.parametrize("order", [0, 1, 2, 5])
def test_polygamma(order):
    compare(f"polygamma({order}, z)", lambda z: mp.psi(order, z), points(order)[::4], slopes=3)


@pytest.mark.parametrize(
    ("upper", "lower"),
    [
        ([], []),
        ([F(2, 3)], []),
        ([], [F(-7, 3)]),
        ([COMPLEX], [F(5, 4)]),
        ([F(1, 3), F(7, 5)], [F(-3, 4)]),
        ([1, COMPLEX], [F(9, 4)]),
        ([F(1, 2), 1], [F(3, 2), COMPLEX]),
        ([F(1, 3), F(1, 2), F(6, 5)], [F(7, 4), F(2, 7)]),
        ([-3, F(1, 2), 4], [-5]),
    ],
)
def test_hyper(upper, lower):
    text = f"hyper([{', '.join(map(exact, upper))}], [{', '.join(map(exact, lower))}], z)"
    places = points(len(upper))
    places = [F(1, 5), places[10], places[1], places[11]][: 2 if len(upper) == 3 else 4]
    compare(text, lambda z: mp.hyper(list(map(number, upper)), list(map(number, lower)), z), places, slopes=4)


@pytest.mark.parametrize("degree", [0, 4, F(7, 3)])
def test_orthogonal_polynomials_with_parameters(degree):
    n, a, b, places = number(degree), number("2/7"), number("-4/3"), [F(1, 5), (F(3, 4), F(1, 2))]
    compare(f"jacobi({degree}, 2/7, -4/3, z)", lambda z: mp.jacobi(n, a, b, z), places)
    compare(f"gegenbauer({degree}, 2/7, z)", lambda z: mp.gegenbauer(n, a, z), places)
    compare(f"assoc_laguerre({degree}, 2/7, z)", lambda z: mp.laguerre(n, a, z), places)


AMPLITUDES = [F(2, 5), F(-7, 5), F(11, 7), F(-9, 2), COMPLEX, (F(11, 7), F(1, 4)), (F(5, 2), F(-1, 3))]


@pytest.mark.parametrize("m", [F(2, 5), -3, F(7, 3), COMPLEX])
@pytest.mark.parametrize(("name", "function"), [("elliptic_f", mp.ellipf), ("elliptic_e", mp.ellipe)])
def test_incomplete_elliptic_integrals(name, function, m):
    compare(f"{name}(z, {exact(m)})", lambda z: function(z, number(m)), AMPLITUDES, slopes=3)
    compare(f"{name}(9/2, z)", lambda z: function(number("9/2"), z), [m])


def test_elliptic_integrals_of_the_third_kind():
    n, phi, m = number("3/7"), number("6/5"), number("-2/3")
    compare("elliptic_pi(3/7, z, -2/3)", lambda z: mp.ellippi(n, z, m), AMPLITUDES[:5], slopes=3)
    compare("elliptic_pi(z, 6/5, -2/3)", lambda z: mp.ellippi(z, phi, m), [-4, F(9, 10), COMPLEX])
    compare("elliptic_pi(3/7, 6/5, z)", lambda z: mp.ellippi(n, phi, z), [F(1, 2), COMPLEX])
    compare("elliptic_pi(z, -2/3)", lambda z: mp.ellippi(z, m), [F(1, 2), COMPLEX])


def test_functions_of_real_arguments():
    reals = [F(-7, 3), F(-1, 5), F(2, 3)]
    compare("Abs(z)", abs, reals)
    compare("sign(z)", mp.sign, reals)
    for other in ("-3/4", "5/3"):
        compare(f"atan2(z, {other})", lambda z, x=other: mp.atan2(z, number(x)), reals)
    compare("atan2(0, z)", lambda z: mp.atan2(0, z), reals)
    compare("log(z, -3)", lambda z: mp.log(z) / mp.log(-3), points(0))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("EulerGamma", lambda: +mp.euler),
        ("polygamma(0, 1)", lambda: mp.psi(0, 1)),
        ("gamma(1/2) + gamma(-7/2) + gamma(5)", lambda: mp.gamma(0.5) + mp.gamma(-3.5) + 24),
        ("gamma(17/3)", lambda: mp.gamma(number("17/3"))),
        ("reciprocal_gamma(-4)", lambda: 0),
        ("hyper([1/3, 1/5], [7/4], 1)", lambda: mp.hyp2f1(number("1/3"), number("1/5"), 1.75, 1)),
        ("hyper([1/3, 1/5], [7/4], 0)", lambda: 1),
        ("hyper([-2], [-2], 3)", lambda: mp.hyp1f1(-2, -2, 3)),
        ("elliptic_e(1)", lambda: 1),
        ("elliptic_f(pi/2, 1/3)", lambda: mp.ellipk(number("1/3"))),
        ("elliptic_e(-pi/2, 3)", lambda: -mp.ellipe(3)),
        ("elliptic_f(5, 0) + elliptic_e(0, 3) + elliptic_pi(0, 1, 1/2)", lambda: 5 + mp.ellipf(1, 0.5)),
        ("polylog(3, 1) + polylog(2, 1) + polylog(1/2, 0)", lambda: mp.zeta(3) + mp.zeta(2)),
        ("uppergamma(5/3, 0)", lambda: mp.gamma(number("5/3"))),
        ("expint(3, 0)", lambda: 0.5),
        ("LambertW(-1/E) + LambertW(-exp(-1)) + LambertW(0)", lambda: -2),
        ("LambertW(10**40)", lambda: mp.lambertw(10**40)),
        ("LambertW(-0.36787)", lambda: mp.lambertw(number("-0.36787"))),
        ("besselj(0, 0) + besselj(-3, 0) + besseli(1/2, 0)", lambda: 1),
        ("airyai(0) + airybiprime(0)", lambda: mp.airyai(0) + mp.airybi(0, 1)),
        ("erf(0) + Si(0) + li(0) + fresnelc(0) + sinc(0)", lambda: 1),
        ("acot(0) + acoth(0) + asin(1) + acosh(1)", lambda: mp.pi + mp.pi / 2 * 1j),
        ("polylog(4, -30)", lambda: mp.polylog(4, -30)),
        ("polylog(2, 0.99)", lambda: mp.polylog(2, number("0.99"))),
    ],
)
def test_special_values(text, value):
    here = region()
    here.require_meromorphic(term(text))
    assert_holds(here.enclose(term(text)), value(), text)


def test_no_row_is_left_out():
    others = "Abs sign atan2 polygamma polylog jacobi gegenbauer assoc_laguerre elliptic_f elliptic_pi"
    assert {name for name, _ in TABLE} == {*ONE_ARGUMENT, *WITH_ORDER, *others.split()}
