import pytest

from methods.towers import (
    PAPERS,
    assert_decides_random,
    assert_differs,
    assert_expected,
    at_zero,
    paper,
    proved,
    rules,
)
from zerocert.engine import decide
from zerocert.methods.towers import equations
from zerocert.model import Claim

METHOD = "ritt"


@pytest.mark.parametrize("name", [name for name, record in PAPERS.items() if record["expect"] == "zero"])
def test_papers(name):
    assert_expected(name, METHOD)


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", ["first-order", "second-order", "singular", "divergent", "system"])
def test_random_towers(kind, seed):
    assert_decides_random(kind, seed, METHOD)


def test_the_certificate_reads_no_more_than_the_paper():
    """Q = x²·(s'² + s² − 1) has σ = 2: five coefficients, of which the x² accounts for two."""
    assert proved(paper("sine-energy"), METHOD)[1].prefixes == [(3, 1)]
    for name in ("resonant", "apery-square", "chord-diagrams", "bernoulli"):
        assert all(ours <= theirs for theirs, ours in proved(paper(name), METHOD)[1].prefixes)


@pytest.mark.parametrize(("last", "holds"), [("", True), (" + x**24", False)])
def test_root_separation_reaches_a_late_resonance(last, holds):
    claim = at_zero("y == 1 + x", "x*y' == 24*y - 24 - 23*x", f"y == 1 + x{last} + O(x**25)")
    if holds:
        assert rules(proved(claim, METHOD)[0], "separation")[0]["bound"] == 24
    else:
        assert_differs(claim, METHOD)


def test_a_resonance_in_a_system():
    where = ["x*u' == 20*v", "x*v' == 20*u"]
    proved(at_zero("u == 0", *where, "u == O(x**21)", "v == O(x**21)"), METHOD)
    assert_differs(at_zero("u == 0", *where, "u == x**20 + O(x**21)", "v == x**20 + O(x**21)"), METHOD)


def test_a_separant_that_vanishes():
    """As a polynomial in w, exp(x) and exp(2*x) it is irreducible, yet w is a double root of it."""
    claim = at_zero("w**2 - 2*w*exp(x) + exp(2*x)", "w' == w", "w(0) == 1")
    assert all("w(x)**2" not in step["zeros"][0] for step in rules(proved(claim, METHOD)[0], "separation"))


def test_an_initial_in_a_system_that_only_looks_zero():
    """The initial u is x**20. Taking it for zero leads to a contradiction, which must not refute the claim."""
    where = ("u' == 20*x**19 + v - exp(x)", "v' == v + u - x**20", "u(0) == 0", "v(0) == 1")
    proved(at_zero("u*(v - exp(x)) + u**2 == x**40", *where), METHOD)


@pytest.mark.parametrize("claim", ["ZERO*y**2 + y == exp(x)", "(x + ZERO)*y == x*exp(x)"])
def test_a_zero_in_another_variable_is_proved_by_the_same_method(claim):
    where = ("s'' == -s", "s(0) == 0", "s'(0) == 1", "y' == y", "y(0) == 1")
    steps, _ = proved(at_zero(claim.replace("ZERO", "(s(t)**2 + s'(t)**2 - 1)"), *where, t="0"), METHOD)
    assert [step["variable"] for step in rules(steps, "separation")] == ["t", "x"]


def test_the_dominant_hermite_form_is_used_where_rows_start_alike(monkeypatch):
    applied, apply = [], equations.LinearSystem._apply
    monkeypatch.setattr(equations.LinearSystem, "_apply", lambda *both: applied.append(apply(*both)))
    where = ("x*u' == exp(x) - u + x*(v - 1)", "x*v' == 1 - v + u - (exp(x) - 1)/x", "u(0) == 1", "v(0) == 1")
    proved(at_zero("x*u == exp(x) - 1", *where), METHOD)
    assert applied


def test_coefficients_that_satisfy_no_equation():
    where = ("y' == y*digamma(1 + x)", "y(0) == 1")
    proved(at_zero("y == gamma(1 + x)", *where), METHOD)
    assert_differs(at_zero("y == gamma(1 + x) + x**18*digamma(1 + x)", *where), METHOD)


def test_an_undecided_constant_is_named():
    claim = Claim(claim="x**2*hyper((1, 1, 1), (3/2, 2), x**2) == asin(x)**2", at={"x": "3/4"})
    result = decide(claim, method=METHOD)
    assert result.verdict == "unknown" and "this number is 0" in result.reason
