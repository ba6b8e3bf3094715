import random

import pytest
from flint import fmpq_mpoly_ctx, fmpz_mpoly_ctx, fmpz_mpoly_vec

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
from zerocert.methods.towers.ideals import Ideal, divided, integral

METHOD = "shackell-ideal"


@pytest.mark.parametrize(
    "name",
    [
        "shackell-complex",
        "shackell-power-false",
        "tan-inverse",
        "sine-triple",
        "jacobi-squares",
        "lotka-volterra",
        "catalan",
    ],
)
def test_papers(name):
    assert_expected(name, METHOD)


@pytest.mark.parametrize(
    ("kind", "seed"), [("first-order", 0), ("first-order", 2), ("second-order", 1), ("system", 1)]
)
def test_random_towers(kind, seed):
    assert_decides_random(kind, seed, METHOD)


@pytest.mark.parametrize("power", [3, 12])
def test_an_extraneous_factor_costs_a_derivative_for_each_degree(power):
    claim = at_zero(f"(y - exp(x**2))*(exp(x) + x**{power})", "y' == 2*x*y", "y(0) == 1")
    assert proved(claim, METHOD)[1].derivatives == power + 1


def test_the_basis_satisfies_a_first_order_system():
    where = ("w''' == w", "w(0) == 1", "w'(0) == 1", "w''(0) == 1")
    (step,) = rules(proved(at_zero("w == exp(x)", *where), METHOD)[0], "separation")
    assert len(step["zeros"]) >= 3 and step["bound"] == 0
    assert max(len(operator) for row in step["rows"] for operator in row["operators"]) == 2


def test_a_difference_beyond_the_look_ahead_is_found_by_the_chain():
    assert_differs(at_zero("y == exp(x) + x**200", "y' == y", "y(0) == 1"), METHOD)


@pytest.mark.parametrize("seed", range(10))
def test_groebner_bases_agree_with_flint(seed):
    generator = random.Random(seed)
    ring, integers = (kind.get(("t", 3), "degrevlex") for kind in (fmpq_mpoly_ctx, fmpz_mpoly_ctx))
    given = [
        ring.from_dict({tuple(generator.choices(range(3), k=3)): generator.randint(1, 5) for _ in range(3)})
        for _ in range(3)
    ]
    ideal = Ideal(ring)
    for polynomial in given:
        ideal.add(polynomial)
    whole = fmpz_mpoly_vec([integers.from_dict(integral(p)) for p in given], integers)
    expected = [ring.from_dict(g.to_dict()) for g in whole.buchberger_naive().autoreduction()]
    assert sorted(str(g / g.leading_coefficient()) for g in ideal.basis()) == sorted(
        str(g / g.leading_coefficient()) for g in expected
    )
    quotients, rest = divided(given[0], ideal.basis())
    assert not rest and sum(q * g for q, g in zip(quotients, ideal.basis(), strict=True)) == given[0]


def test_outside_its_class():
    assert_outside(paper("apery-square"), METHOD, "singular at the point")
