import pytest

from methods.towers import (
    assert_decides_random,
    assert_differs,
    assert_expected,
    assert_outside,
    at_zero,
    paper,
    proved,
    rules,
)

METHOD = "shackell-elimination"


@pytest.mark.parametrize("name", ["tan-riccati", "sine-triple", "lemniscate-double", "vanishing-separant"])
def test_papers(name):
    assert_expected(name, METHOD)


@pytest.mark.parametrize("seed", range(4))
def test_random_towers(seed):
    assert_decides_random("second-order", seed, METHOD)


def test_the_worked_example_of_1993_needs_the_inner_induction():
    where = ("s'' == -s", "s(0) == 0", "s'(0) == 1", "w' == I*w", "w(0) == 1")
    steps, _ = proved(at_zero("w**2 - 2*I*w*s - 1", *where), METHOD)
    inner, outer = (step["zeros"][0] for step in rules(steps, "separation"))
    assert "s'(x)**2" in inner and "w(x)" not in inner
    assert "w(x)" in outer


def test_the_operator_has_the_order_of_the_equation():
    claim = at_zero("w == exp(x)", "w''' == w", "w(0) == 1", "w'(0) == 1", "w''(0) == 1")
    steps, tally = proved(claim, METHOD)
    (step,) = rules(steps, "separation")
    assert len(step["rows"][0]["operators"][0]) == 4
    assert tally.prefixes == [(3, 3)]


@pytest.mark.parametrize(("value", "slope", "holds"), [(1, 1, True), (2, 1, False), (1, -1, False)])
def test_the_loft_counts_the_initial_values_that_a_root_has(value, slope, holds):
    """The one root, v/x**20 = exp(x), solves the equation. Its loft is 2, 0 and 1."""
    where = ("v' == v + 20*x**19*exp(x)", "v(0) == 0", "w'' == w", f"w(0) == {value}", f"w'(0) == {slope}")
    claim = at_zero("x**20*w == v", *where)
    if holds:
        assert proved(claim, METHOD)[1].prefixes[-1].paper == 22
    else:
        assert_differs(claim, METHOD)


@pytest.mark.parametrize(
    ("name", "words"), [("sine-energy", "a derivative of s(x)"), ("resonant", "singular")]
)
def test_outside_its_class(name, words):
    assert_outside(paper(name), METHOD, words)
