"""Normal forms equal their terms as FLINT's rational functions, and are 0 when the terms are."""

import random
from dataclasses import dataclass
from fractions import Fraction
from math import gcd

import flint
import pytest

from checker.arithmetic.formulas import X, Y, Z, random_formula, term
from zerocert_check import OverLimit, Rejected, polynomial
from zerocert_check.algebra import ZERO, Algebra
from zerocert_check.errors import Undefined
from zerocert_check.terms import derivative

RING = flint.fmpq_mpoly_ctx.get(("x", "y", "i", "r"), "lex")
x, y, i, r = RING.gens()
ONE = RING.constant(1)


def reduced(p):
    return p % (i**2 + 1) % (r**3 - 2)


@dataclass
class Quotient:
    """A rational function in x and y over Q(i, 2**(1/3))."""

    above: object
    below: object = None

    def __post_init__(self):
        self.above, self.below = reduced(self.above), ONE if self.below is None else reduced(self.below)
        if self.below == 0:
            raise ZeroDivisionError

    def __add__(self, other):
        return Quotient(self.above * other.below + other.above * self.below, self.below * other.below)

    def __sub__(self, other):
        return self + Quotient(-other.above, other.below)

    def __mul__(self, other):
        return Quotient(self.above * other.above, self.below * other.below)

    def __truediv__(self, other):
        return self * other**-1

    def __pow__(self, n):
        return Quotient(self.above**n, self.below**n) if n >= 0 else Quotient(self.below, self.above) ** -n

    def __eq__(self, other):
        return (self - other).above == 0


ATOMS = {term("x"): x, term("y"): y, term("I"): i, term("2**(1/3)"): r}
LEAVES = [
    (text, Quotient(value * ONE))
    for text, value in {
        "x": x,
        "y": y,
        "I": i,
        "(2**(1/3))": r,
        "(-3/4)": flint.fmpq(-3, 4),
        "(x + 1)": x + 1,
        "(2*x/3 - 4*y)": 2 * x / 3 - 4 * y,
        "(x*y + I*x)": x * y + i * x,
    }.items()
]


def value_of(form):
    value = Quotient(ONE * flint.fmpq(*form.scale.as_integer_ratio()))
    for factor, exponent in form.factors.items():
        total = 0 * ONE
        for packed, coefficient in factor.expanded.items():
            for index, n in polynomial.exponents(packed):
                coefficient *= ATOMS[factor.atoms[index]] ** n
            total += coefficient
        value *= Quotient(total) ** exponent
    return value


@pytest.mark.parametrize("seed", range(6))
def test_a_normal_form_equals_its_term(seed):
    draw, algebra = random.Random(seed), Algebra()
    for _ in range(40):
        text, value = random_formula(draw, LEAVES, 4)
        form = algebra.normal(term(text))
        assert value_of(form) == value == value_of(algebra.normal(form.term)), text
        assert algebra.cancels(form) == (value.above == 0)
        assert all(form.factors.values()) and all(gcd(*f.expanded.values()) == 1 for f in form.factors)


@pytest.mark.parametrize("seed", range(3))
def test_a_term_minus_its_expansion_is_zero(seed):
    draw = random.Random(seed)
    for _ in range(30):
        text, value = random_formula(draw, LEAVES, 3)
        quotient = f"({value.above})/({value.below})".replace("^", "**")
        expansion, algebra = term(quotient.replace("i", "I").replace("r", "(2**(1/3))")), Algebra()
        assert algebra.difference(algebra.normal(term(text)), algebra.normal(expansion)) == ZERO, text


@pytest.mark.parametrize("seed", range(3))
def test_derivatives(seed):
    draw, algebra = random.Random(seed), Algebra()
    for _ in range(40):
        text, value = random_formula(draw, LEAVES, 3)
        p, q = value.above, value.below
        expected = Quotient(p.derivative("x") * q - p * q.derivative("x"), q * q)
        assert value_of(algebra.normal(derivative(term(text), X))) == expected, text


def test_high_powers():
    form = Algebra().normal(term("(x - 2)**131 + 1"))
    assert value_of(form) == Quotient((x - 2) ** 131 + 1)
    for text in ("(x**300*y)**300", "x**30000*y**30000 + 1"):
        with pytest.raises(OverLimit, match="degree"):
            Algebra().normal(term(text))


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("(1 - x)/(x - 1)", "-1"),
        ("(6*x**2*y + 4*x*y)/(3*x + 2)", "2*x*y"),
        ("(x + 1)**900*y + (x + 1)**900*z", "(x + 1)**900*(y + z)"),
        ("1/sqrt(x)", "sqrt(x)/x"),
        ("sqrt(x)**2", "x"),
        ("(x**(1/3))**7", "x**2*x**(1/3)"),
        ("0*log(x) + y", "y"),
        ("x*(y - y)", "0"),
        ("(y - y)**0", "1"),
        ("(y - y)**2", "0"),
        ("(y + 2)/(x + 1) + 1/(y + 1) + 1/(z + 1) - y/(x + 1) - 2/(x + 1)", "1/(y + 1) + 1/(z + 1)"),
        ("1/(x + 1) - 1/(x + 2) - 1/(x + 1)/(x + 2) + 1/(y + z + 1)**2", "1/(y + z + 1)**2"),
    ],
)
def test_terms_with_one_form(left, right):
    algebra = Algebra()
    assert algebra.normal(term(left)) == algebra.normal(term(right))


def test_division_by_zero():
    with pytest.raises(Undefined, match="identically zero"):
        Algebra().normal(term("1/(x - x)"))


def test_a_multiple_by_zero_has_no_factors():
    assert Algebra().normal(X).scaled(0) == ZERO


def test_which_factors_are_never_zero():
    algebra = Algebra()
    for text, expected in {
        "exp(x)": True,
        "sqrt(x)": True,
        "log(x)": False,
        "x": False,
        "1 + exp(x)": False,
    }.items():
        assert [factor.never_zero for factor in algebra.normal(term(text)).factors] == [expected]


def test_a_relation_applies_to_terms_seen_before():
    algebra, zero = Algebra(), term("z**3 - 2*x*z - x**2*z - x")
    assert algebra.normal(zero)
    algebra.relate(Z, 2, term("x*z + x"))
    assert algebra.normal(zero) and not algebra.normal(zero + term("x*z - x**2 + x"))
    assert list(algebra.normal(term("1/z")).factors.values()) == [-1]
    assert algebra.cancels(algebra.normal(term("(z - x)*(z + 1) - z")))


def test_a_product_of_nonzero_forms_may_cancel():
    algebra = Algebra()
    form = algebra.normal(term("(sqrt(x**2) - x)*(sqrt(x**2) + x)/y"))
    assert form and algebra.cancels(form) and not algebra.cancels(algebra.power(form, -1))


@pytest.mark.parametrize(
    ("hint", "expanded", "factored"),
    [
        ("(x - 1)*(x + 1)", "2 - 2*x**2", "-2*(x - 1)*(x + 1)"),
        ("3*(x - 1)*(x + 1)/y", "x**2 - 1", "(x - 1)*(x + 1)"),
        ("(x + 1)*(x + 2)*exp(y)", "x**2 + 3*x + 2", "(x + 1)*(x + 2)"),
        ("(sqrt(x**2) - x)*(sqrt(x**2) + x)", "x + 1", "x + 1"),
        ("(sqrt(x + 1) - 1)*(sqrt(x + 1) + 1)", "x", "x"),
        ("(sqrt(x + 2) - 1)*(sqrt(x + 2) + 1)*y", "x + 1", "x + 1"),
    ],
)
def test_a_hint_keeps_a_product_factored(hint, expanded, factored):
    algebra = Algebra()
    algebra.normal(term(expanded))
    algebra.prefer(term(hint))
    assert algebra.normal(term(expanded)) == algebra.normal(term(factored))


@pytest.mark.parametrize("seed", range(3))
def test_no_hint_changes_a_value(seed):
    draw = random.Random(seed)
    for _ in range(20):
        (a, u), (b, v), algebra = random_formula(draw, LEAVES, 2), random_formula(draw, LEAVES, 2), Algebra()
        algebra.prefer(term(f"({a} + 1)*({b} + x)"))
        assert value_of(algebra.normal(term(f"{a}*{b} + {a}*x + {b} + x"))) == (u + Quotient(ONE)) * (
            v + Quotient(x)
        )


def test_coefficients_in_an_atom():
    algebra = Algebra()
    found = algebra.coefficients(algebra.normal(term("x*(x**2 + y)/(3*y + 3)")), X)
    assert found == [algebra.normal(term(text)) for text in ("0", "y/(3*y + 3)", "0", "1/(3*y + 3)")]
    assert algebra.coefficients(ZERO, X) == []
    assert [form.scale for form in algebra.coefficients(algebra.normal(term("2/3")), Y)] == [Fraction(2, 3)]
    with pytest.raises(Rejected, match="denominator"):
        algebra.coefficients(algebra.normal(term("1/(x + 1)")), X)


@pytest.mark.parametrize("met", [(X, Y), (Y, X)])
def test_a_factor_has_a_positive_leading_coefficient_whichever_atom_was_met_first(met):
    algebra = Algebra()
    for atom in met:
        algebra.index(atom)
    assert [algebra.normal(term(text)).scale for text in ("x - y", "y - x", "y**2 - x + 1")] == [1, -1, -1]
