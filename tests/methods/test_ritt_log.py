import pytest

from methods.towers import assert_decides_random, assert_differs, assert_expected, at_zero, paper, proved

METHOD = "ritt-log"


@pytest.mark.parametrize(
    "name",
    [
        "kummer-from-equation",
        "painleve-2-backlund",
        "jacobi-double",
        "resonant",
        "chord-diagrams",
        "gamma-base",
    ],
)
def test_papers(name):
    assert_expected(name, METHOD)


@pytest.mark.parametrize("kind", ["first-order", "second-order", "singular", "divergent"])
def test_random_towers(kind):
    assert_decides_random(kind, 2, METHOD)


def test_the_newton_degree_waits_for_a_separant_that_vanishes_at_the_point():
    claim = at_zero("w**2 == x**6*(1 + x)", "x*w' == w*(3 + x/(2 + 2*x))", "w == x**3 + O(x**4)")
    assert proved(claim, METHOD)[1].prefixes == [(7, 7)]


def test_an_exponent_that_is_a_parameter():
    where = ("y'' == y", "y(0) == 1", "y'(0) == 1")
    proved(at_zero("x*y' - a*y == (x - a)*exp(x)", *where, a="7"), METHOD)
    assert_differs(at_zero("x*y' - a*y == (x - a)*exp(x) + (a - 7)*x**20", *where, a="7"), METHOD)


def test_the_newton_degree_sees_a_late_resonance():
    assert_differs(at_zero("y == 0", "x*y' == 24*y", "y == x**24 + O(x**25)"), METHOD)


def test_it_reads_fewer_coefficients_than_root_separation():
    logarithmic, plain = (proved(paper("resonant"), method)[1].prefixes[-1] for method in (METHOD, "ritt"))
    assert logarithmic.certificate == plain.certificate <= logarithmic.paper < plain.paper
