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

METHOD = "shackell-induction"


@pytest.mark.parametrize("name", [name for name in tagged("higher-order") if name not in tagged("singular")])
def test_papers(name):
    assert_expected(name, METHOD)


@pytest.mark.parametrize(("kind", "seed"), [("first-order", 6), *(("second-order", n) for n in (5, 6, 7))])
def test_random_towers(kind, seed):
    assert_decides_random(kind, seed, METHOD)


def test_only_the_initial_values_from_the_leader_on_are_read():
    where = ("w''' == w", "w(0) == 1", "w'(0) == 1", "w''(0) == 1")
    steps, tally = proved(at_zero("w' == w", *where), METHOD)
    assert len(rules(steps, "separation")[0]["rows"][0]["operators"][0]) == 3
    assert tally.derivatives == 2


def test_a_leading_coefficient_that_is_zero_is_dropped():
    where = ("s'' == -s", "s(0) == 0", "s'(0) == 1", "w'' == w", "w(0) == 1", "w'(0) == 1")
    steps, _ = proved(at_zero("(s'**2 + s**2 - 1)*w'**3 + w' - w", *where), METHOD)
    assert len(rules(steps, "ritt")[-1]["using"]) == 2
    assert_differs(at_zero("(s'**2 + s**2 - 1 + x**25)*w'**3 + w' - w", *where), METHOD)


@pytest.mark.parametrize(("name", "words"), [("jacobi-squares", "system"), ("euler-divergent", "singular")])
def test_outside_its_class(name, words):
    assert_outside(paper(name), METHOD, words)
