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
    tagged,
)

METHOD = "shackell-gcd"
HIDDEN_POWER = ("v' == v + 20*x**19*exp(x)", "v(0) == 0")  # v = x**20*exp(x)


@pytest.mark.parametrize("name", [*tagged("first-order"), "tan-inverse", "catalan", "hermite-generating"])
def test_papers(name):
    assert_expected(name, METHOD)


@pytest.mark.parametrize("seed", range(6))
def test_random_towers(seed):
    assert_decides_random("first-order", seed, METHOD)


@pytest.mark.parametrize("power", [2, 20, 2000])
def test_an_extraneous_factor_costs_no_derivative(power):
    claim = at_zero(f"(y - exp(x**2))*(exp(x) + x**{power})", "y' == 2*x*y", "y(0) == 1")
    steps, tally = proved(claim, METHOD)
    assert tally.derivatives == 1
    assert f"x**{power}" in rules(steps, "gcd")[-1]["cofactor"]


def test_the_worked_example_of_1989_finds_its_gcd():
    where = ("m' == 1/(1 + x)", "m(0) == 0", "w' == w/(1 + x)", "w(0) == 1")
    steps, _ = proved(at_zero("w**2 + w*(m - 2*(1 + x)) - m*(1 + x) + (1 + x)**2", *where), METHOD)
    ((divisor,),) = (step["zeros"] for step in rules(steps, "separation"))
    assert "m(" not in divisor and "**" not in divisor
    assert "m(x)" in rules(steps, "gcd")[-1]["cofactor"]


def test_no_structure_theorem_is_used():
    steps, _ = proved(paper("shackell-complex"), METHOD)
    assert {step["rule"] for step in steps} <= {"separation", "ritt", "gcd"}
    assert rules(steps, "separation")


def test_a_repeated_root():
    proved(at_zero("(w - exp(x))**3*(w + x)", "w' == w", "w(0) == 1"), METHOD)


def test_the_initial_value_is_read_beyond_a_vanishing_coefficient():
    _, tally = proved(at_zero("x**20*w == v", *HIDDEN_POWER, "w' == w", "w(0) == 1"), METHOD)
    assert tally.prefixes[-1].paper == 21
    assert_differs(at_zero("x**20*w == v", *HIDDEN_POWER, "w' == w", "w(0) == 2"), METHOD)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("sine-energy", "has order 2"),
        ("lotka-volterra", "solve a system"),
        ("bernoulli", "singular at the point"),
        ("gamma-base", "no algebraic differential equation"),
    ],
)
def test_outside_its_class(name, words):
    assert_outside(paper(name), METHOD, words)
