"""The operator type, against solutions that are known in closed form."""

from fractions import Fraction
from functools import reduce
from operator import mul
from random import Random

import pytest
import sympy

from zerocert.algebraic import EquationError, Operator

x = sympy.Symbol("x")
D = Operator("y'")
TETRAHEDRAL = Operator("48*x*(x - 1)*y'' + 8*(7*x - 3)*y' - y")
ICOSAHEDRAL = Operator("3600*x*(x - 1)*y'' + 600*(7*x - 3)*y' - 11*y")
AIRY = Operator("y'' - x*y")


def annihilator(function):
    """Of a function whose logarithmic derivative is rational."""
    return Operator([str(sympy.cancel(-function.diff(x) / function)), 1])


def random_operator(random, order):
    def coefficient():
        return f"({random.randint(1, 5)}*x**2 + {random.randint(-5, 5)})/(x + {random.randint(0, 2)})"

    return Operator([coefficient() for _ in range(order + 1)])


def test_text_and_coefficients_give_the_same_operator():
    assert (
        Operator("x*y'' + y'/2") == Operator([0, Fraction(1, 2), "x"]) == Operator("x*y'' == -diff(y, x)/2")
    )
    assert Operator("y'/x + y/(2*x**2)").equation == "2*x*y' + y == 0"
    assert Operator([0, 0]).order == -1


def test_composition_does_not_commute():
    assert D * Operator(["x"]) - Operator(["x"]) * D == Operator([1])


@pytest.mark.parametrize("seed", range(5))
def test_ring_laws(seed):
    random = Random(seed)
    a, b, c = (random_operator(random, order) for order in (3, 2, 1))
    quotient, remainder = divmod(a, b)
    assert quotient * b + remainder == a and remainder.order < b.order
    assert (a * b)("1/(x - 7)") == a(b("1/(x - 7)"))
    assert (b * c).adjoint() == c.adjoint() * b.adjoint()
    assert (a * c).gcrd(b * c) == c.monic()
    assert Operator(str(a)) == a


def test_singular_points_and_exponents():
    assert [place.name for place in TETRAHEDRAL.singular_points()] == ["x", "x - 1", "infinity"]
    found = [TETRAHEDRAL.exponents(point) for point in (0, 1, "infinity", Fraction(1, 2))]
    assert [str(exponents) for exponents in found] == ["[0, 1/2]", "[0, 1/3]", "[-1/12, 1/4]", "[0, 1]"]


def test_infinity_may_be_ordinary():
    assert [place.name for place in Operator("x*y'' + 2*y'").singular_points()] == ["x"]


def test_irrational_points_and_exponents():
    assert Operator("(x**2 + 1)*y' - y").exponents("x**2 + 1") == [-sympy.Symbol("alpha") / 2]
    assert Operator("(x**2 - 1)*y'' + x*y' - 2*y").exponents("infinity") == [-sympy.sqrt(2), sympy.sqrt(2)]
    with pytest.raises(ValueError, match="irreducible"):
        TETRAHEDRAL.exponents("x**2 - 1")


def test_the_criterion_of_fuchs():
    assert TETRAHEDRAL.is_fuchsian()
    assert not AIRY.is_fuchsian()
    assert [place.is_regular for place in Operator("x**2*y' - y").places] == [False, True]


def test_apparent_points_and_logarithms():
    assert Operator("x*y'' - 2*y'").places[0].is_apparent
    assert not Operator("x*y'' - y' + y").places[0].is_apparent


def test_rational_solutions():
    operator = annihilator(1 / (x**2 + 1)).lclm(annihilator(x**3), annihilator(sympy.sqrt(x)), AIRY)
    found = operator.rational_solutions()
    assert len(found) == 2 and not any(map(operator, found))
    assert TETRAHEDRAL.rational_solutions() == []


def test_exponential_solutions():
    factors = [annihilator(f) for f in (sympy.cbrt(x) * (x + 2), (x**2 - 2) ** sympy.Rational(-2, 5))]
    assert {Operator([-rate, 1]) for rate in TETRAHEDRAL.lclm(*factors).exponential_solutions()} == {*factors}


def test_exponential_solutions_that_are_not_algebraic():
    arctangent = Operator("y' - y/(x**2 + 1)")
    assert [Operator([-rate, 1]) for rate in (TETRAHEDRAL * arctangent).exponential_solutions()] == [
        arctangent
    ]


def test_least_common_left_multiple():
    assert D.lclm(Operator("y' - y")) == Operator("y'' - y'")
    assert TETRAHEDRAL.lclm(D * TETRAHEDRAL) == (D * TETRAHEDRAL).monic()


def test_symmetric_products_and_powers():
    sine = Operator("y'' + y")
    assert sine.symmetric_power(2) == sine.symmetric_product(sine) == Operator("y''' + 4*y'")
    assert sine.symmetric_product(Operator("y' - y")) == Operator("y'' - 2*y' + 2*y")
    assert AIRY.symmetric_power(2) == Operator("y''' - 4*x*y' - 2*y")
    assert AIRY.symmetric_power(0) == D


def test_image():
    assert AIRY.image(D) == Operator("y'' - y'/x - x*y")


@pytest.mark.parametrize(
    ("operator", "orders"),
    [
        (TETRAHEDRAL, [2]),
        (D * D * D, [1, 1, 1]),
        (Operator("x*y' - y/3") * TETRAHEDRAL, [1, 2]),
        (TETRAHEDRAL * TETRAHEDRAL, [2, 2]),
        (TETRAHEDRAL.lclm(ICOSAHEDRAL), [2, 2]),
        (ICOSAHEDRAL * TETRAHEDRAL * TETRAHEDRAL, [2, 2, 2]),
        (TETRAHEDRAL.lclm(TETRAHEDRAL.image(D)), [2, 2]),
        (TETRAHEDRAL.symmetric_power(4), [1, 1, 3]),
        (Operator("x**2*y'' + x*y' - 2*y"), [2]),  # it has factors over Q(√2) only
    ],
    ids=range(9),
)
def test_factor(operator, orders):
    factors = operator.factor()
    assert sorted(factor.order for factor in factors) == orders
    assert reduce(mul, factors) == operator


@pytest.mark.parametrize("method", [Operator.factor, Operator.exponential_solutions])
def test_tools_for_fuchsian_operators_refuse_others(method):
    with pytest.raises(ValueError, match="irregular at infinity"):
        method(AIRY)


def test_bad_operators():
    with pytest.raises(EquationError, match="not homogeneous"):
        Operator("y' + 1")
    with pytest.raises(EquationError, match="not a rational function"):
        Operator(["y", 1])
    with pytest.raises(ZeroDivisionError):
        divmod(D, Operator([]))
