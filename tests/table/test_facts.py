"""The table's equations hold, its domains stop at the cuts, and the prover's values are the table's."""

from fractions import Fraction as F

import flint
import mpmath as mp
import pytest

from table.oracle import assert_holds, ends, region, term
from zerocert.special.values import VALUES
from zerocert_check.boxes import Box
from zerocert_check.errors import Imprecise, Undefined, Unsupported
from zerocert_check.intervals import Interval
from zerocert_check.region import Region
from zerocert_check.table import TABLE
from zerocert_check.terms import Application, derivative, variable
from zerocert_check.theorem import is_single_valued

COMPLEX = (F(2, 7), F(-1, 3))
EQUATIONS = {
    "reciprocal_gamma(z)": "shift reflection duplication triplication",
    "polygamma(0, z)": "shift reflection duplication triplication",
    "polygamma(2, z)": "shift reflection duplication triplication",
    "hyper([], [a], z)": "differential",
    "hyper([a, 1/3], [5/4], z/5)": "differential",
    "hyper([-3, a], [5/4], z)": "differential",
    "hyper([a], [5/4, 1/7], z)": "differential",
    "regularized_0F1(a, z)": "differential",
    "bessely(a, z)": "definition",
    "besselk(a, z)": "definition",
    "uppergamma(a, z)": "definition",
    "LambertW(z)": "definition",
}


@pytest.mark.parametrize("text", EQUATIONS)
def test_equations_hold(text):
    atom = term(text, "az")
    equations = atom.function.equations(*atom.children)
    assert sorted(equations) == sorted(EQUATIONS[text].split())
    for here in (region(a=F(3, 7), z=F(-8, 5)), region(a=COMPLEX, z=(F(-7, 5), F(1, 4)))):
        for name, zero in equations.items():
            here.require_meromorphic(zero)
            assert_holds(here.enclose(zero), 0, (text, name), width=1e-12)


def test_no_equation_is_left_out():
    tested = {text.partition("(")[0] for text in EQUATIONS}
    assert {name for (name, _), row in TABLE.items() if row._equations} == tested - {"hyper"}


def around(value, *, real, radius=F(1, 100)):
    box = region(z=value).boxes[variable("z")]
    return Region({variable("z"): box.widened(Interval.of(radius, box.precision), real=real)}, box.precision)


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("hyper([1/2, 1/3], [1/5], z)", 2),
        ("polylog(2, z)", 2),
        ("LambertW(z)", -1),
        ("uppergamma(1/3, z)", -1),
        ("bessely(0, z)", -1),
        ("besselk(0, z)", -1),
        ("Ci(z)", -1),
        ("Ei(z)", -1),
        ("elliptic_f(z, 3)", 1),
        ("elliptic_e(3, z)", 2),
        ("elliptic_pi(z, 1, 0)", 3),
    ],
)
def test_a_cut_is_admitted_for_real_arguments_only(text, place):
    around(place, real=True).require_meromorphic(term(text, "z"))
    with pytest.raises(Imprecise):
        around(place, real=False).require_meromorphic(term(text, "z"))


@pytest.mark.parametrize(
    ("text", "place", "side", "function"),
    [
        ("z**(1/3)", -2, 1, mp.cbrt),
        ("hyper([1/2, 1/4], [3/4], z)", 2, -1, lambda z: mp.hyp2f1(0.5, 0.25, 0.75, z)),
        ("uppergamma(1/4, z)", -1, 1, lambda z: mp.gammainc(0.25, z)),
        ("besselk(1/4, z)", -1, 1, lambda z: mp.besselk(0.25, z)),
        ("elliptic_f(1, z)", 3, -1, lambda z: mp.ellipf(1, z)),
        ("elliptic_e(3, z)", 2, -1, lambda z: mp.ellipe(3, z)),
        ("E1(z)", -2, 1, mp.e1),
    ],
)
def test_a_cut_may_be_met_from_its_principal_side_only(text, place, side, function):
    def touching(side):
        box = Box(Interval.of(place, 48), Interval(min(side, 0), max(side, 0), -40, 48))
        return Region({variable("z"): box}, 48)

    touching(side).require_meromorphic(term(text, "z"))
    with mp.workdps(40):
        for z in (mp.mpf(place), mp.mpc(place, side * 2**-40)):
            assert_holds(touching(side).enclose(term(text, "z")), function(z), text, width=0.01)
    with pytest.raises(Imprecise):
        touching(-side).require_meromorphic(term(text, "z"))


@pytest.mark.parametrize(
    ("text", "place"),
    [
        ("hyper([1/2, 1/3], [1/5], z)", 1),
        ("hyper([1/2], [z], 1/3)", -2),
        ("hyper([1/2], [z], 0)", -5000),
        ("hyper([z, 1], [2], 1)", 1),
        ("hyper([z, 1/2, 1/3], [2, 3], 1)", 0),
        ("hyper([-3, -1], [-2], z)", 0),
        ("hyper([1, 1], [], z)", 0),
        ("gegenbauer(1 + z, z - 1, 1)", 0),  # It is −2 at 0, but tends to −4/3.
        ("polylog(2, z)", 1),
        ("LambertW(z)", F(-37, 100)),
        ("uppergamma(1/3, z)", 0),
        ("bessely(0, z)", 0),
        ("polygamma(1, z)", -3),
        ("polygamma(0, z)", 0),
        ("polygamma(-1, z)", 1),
        ("hyper([1/2], [z], 1/3)", 0),
        ("elliptic_f(z, 1)", F(157, 100)),
        ("elliptic_f(pi/2 + I*z, 2)", 1),
        ("polygamma(z, 1)", 1),
        ("elliptic_f(z, 1)", 3),
        ("elliptic_f(z, 4)", F(52, 100)),
        ("elliptic_f(3, z)", 1),
        ("elliptic_f(pi/2 + I*z, 1/2)", 2),
    ],
)
def test_singular_points_are_refused(text, place):
    with pytest.raises((Imprecise, Unsupported)):
        around(place, real=True).require_meromorphic(term(text, "z"))


@pytest.mark.parametrize(
    ("text", "place", "error"),
    [
        ("elliptic_f(z, 1/2)", 2**200, Imprecise),
        ("elliptic_pi(1/5, 1, z)", 2, Unsupported),
        ("elliptic_pi(z, 1, 1/5)", 2, Unsupported),
        ("elliptic_pi(1/9, 1 + I*z, 1/9)", 1, Unsupported),
        ("polylog(1/2, z)", -1, Unsupported),
        ("hyper([1, 1, 1], [], z)", 0, Unsupported),
    ],
)
def test_where_there_is_no_enclosure(text, place, error):
    with pytest.raises(error):
        around(place, real=True).enclose(term(text, "z"))


@pytest.mark.parametrize("text", ["hyper([z], [1/2], 3)", "hyper([1/2], [z], 3)", "hyper([1, 1], [z], 1/2)"])
def test_hyper_has_no_derivative_in_a_parameter(text):
    with pytest.raises(Unsupported):
        derivative(term(text, "z"), variable("z"))


@pytest.mark.parametrize(
    ("text", "place"),
    [("hyper([1/2], [1/3], z)", 1), ("elliptic_f(z, 1)", F(3, 2)), ("gegenbauer(z, 3, 1/2)", 6)],
)
def test_regular_points_are_admitted(text, place):
    around(place, real=False, radius=F(1, 10**4)).require_meromorphic(term(text, "z"))


def test_a_pole_of_gamma_is_a_division_by_zero():
    with pytest.raises((Imprecise, Undefined)):
        region().enclose(term("gamma(-2)"))


@pytest.mark.parametrize(
    ("text", "entire"),
    [
        ("gamma(z)*erf(z)*Si(z)*airyai(z)*besselj(2, z)", True),
        ("hyper([z], [1/2], z)", True),
        ("hyper([1/2], [z], 1)", False),
        ("hyper([1/2], [z, 2], 1)", False),
        ("hyper([1/2, 1], [3], z)", False),
        ("hyper([-2, z], [z], 3)*uppergamma(2, z)*polylog(-1, z)", True),
        ("hyper([z, 5], [1], 1)", False),  # 0 by Gauss's sum where that converges, but −4 at z = −1
        ("gegenbauer(z, 0, 1)", False),  # 0, but 1 at z = 0
        ("besselj(1/2, z)", False),
        ("Ci(z)", False),
        ("LambertW(z)", False),
    ],
)
def test_which_functions_are_single_valued(text, entire):
    assert is_single_valued(term(text, "z")) == entire


@pytest.mark.parametrize(
    ("text", "function"),
    [
        ("gamma(z)", mp.gamma),
        ("polygamma(1, z)", lambda z: mp.psi(1, z)),
        ("LambertW(z)", mp.lambertw),
        ("polylog(2, z)", lambda z: mp.polylog(2, z)),
        ("elliptic_e(z, 1/2)", lambda z: mp.ellipe(z, 0.5)),
        ("besselk(z, 3/2)", lambda z: mp.besselk(z, 1.5)),
    ],
)
def test_an_enclosure_covers_its_whole_box(text, function):
    with mp.workdps(40):
        here = around((F(-3, 4), F(1, 2)), real=False, radius=F(1, 10**5))
        box, found = here.boxes[variable("z")], here.enclose(term(text, "z"))
        for corner in (mp.mpc(x, y) for x in ends(box.real) for y in ends(box.imag)):
            assert_holds(found, function(corner), text, width=1)


BASIC = {
    "EulerGamma": "EulerGamma",
    "LambertW": "LambertW(z)",
    "besselk": "besselk(1/3, z)",
    "bessely": "bessely(1/3, z)",
    "elliptic_e": "elliptic_e(z, 3)",
    "elliptic_f": "elliptic_f(z, 3)",
    "elliptic_pi": "elliptic_pi(1/5, z, 1/3)",
    "entire_Ein": "entire_Ein(z)",
    "erf": "erf(z)",
    "polygamma": "polygamma(2, z)",
    "polylog": "polylog(2, -z)",
    "reciprocal_gamma": "reciprocal_gamma(z)",
    "regularized_0F1": "regularized_0F1(-2, z)",
    "uppergamma": "uppergamma(1/3, z)",
}


@pytest.mark.parametrize("name", VALUES)
def test_the_prover_evaluates_on_the_same_branches(name):
    def ball(box):
        return flint.acb(
            *(
                flint.arb((x.low, x.exponent)).union(flint.arb((x.high, x.exponent)))
                for x in (box.real, box.imag)
            )
        )

    atom = term(BASIC[name], "z")
    assert isinstance(atom, Application) and atom.body is None and atom.function.name == name
    for here in (region(z=F(-9, 4)), region(z=COMPLEX)):
        value = VALUES[name](*(ball(here.enclose(argument)) for argument in atom.children))
        assert value.overlaps(ball(here.enclose(atom))) and value.rad() < 1e-6
