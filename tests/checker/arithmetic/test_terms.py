"""Terms fold numbers and share equal parts, but never lose an obligation."""

import gc
import weakref

import pytest

from checker.arithmetic.formulas import X, Y, term
from zerocert_check import Limits, OverLimit
from zerocert_check.errors import Undefined, Unsupported
from zerocert_check.limits import metered
from zerocert_check.region import Region
from zerocert_check.terms import (
    ONE,
    ZERO,
    Function,
    derivative,
    is_guard,
    substitute,
    subterms,
    variable,
    with_body,
)


@pytest.mark.parametrize(
    ("left", "right"),
    [
        ("x + (y + 2) + 1/2", "5/2 + y + x"),
        ("x*(3*y)/6", "y*x*0.5"),
        ("1*x + 0", "x"),
        ("(x**2)**-3", "x**-6"),
        ("x**1", "x"),
        ("0*x**2*(pi + y**0)", "0"),
        ("(-2/3)**-3", "-27/8"),
        ("0**0 + 0**2 + (-1)**(10**30)", "2"),
        ("exp(x) + log(x) + x**2 + x**3 + (x + y)*z", "z*(y + x) + x**3 + x**2 + log(x) + exp(x)"),
        ("exp(1) + exp(2) + exp(1/2) + exp(-1) + exp(-2)", "exp(-2) + exp(-1) + exp(1/2) + exp(2) + exp(1)"),
    ],
)
def test_equal_terms_are_one_object(left, right):
    assert term(left) is term(right)


@pytest.mark.parametrize(
    ("text", "kept"),
    [
        ("x/x", "1/x"),
        ("0/x", "1/x"),
        ("0*y*log(x)", "log(x)"),
        ("0*(1 + log(x))", "log(x)"),
        ("(1/x)**-1", "1/x"),
        ("(1/x)**0", "1/x"),
        ("exp(log(x))", "log(x)"),
        ("diff(log(x), y)", "log(x)"),
    ],
)
def test_an_obligation_is_never_cancelled(text, kept):
    assert term(kept) in subterms(term(text))


def test_a_guard_is_zero_times_something():
    assert [is_guard(term(text)) for text in ("0/x", "2/x", "0", "x + 0/x")] == [True, False, False, False]
    assert derivative(term("0*log(x)"), X) is ZERO


def test_operators_with_numbers():
    assert tuple(map(term, ["2 - x", "x - 2", "2/x", "x/2", "3*x + 2"])) == (
        2 - X,
        X - 2,
        2 / X,
        X / 2,
        2 + X * 3,
    )


def test_numbers_that_do_not_exist_or_do_not_fit():
    with pytest.raises(Undefined):
        term("0**-1")
    for text in ("2**1000001", "(1/2)**-1000001", "x**50001", "x**-50001", "2**600000*2**600000"):
        with pytest.raises(OverLimit):
            term(text)


def test_derivatives_of_applications():
    assert derivative(term("log(3*x + y)"), X) is term("3/(3*x + y)")
    assert derivative(term("besselk(y, x)"), X) is term("y/x*besselk(y, x) - besselk(y + 1, x)")
    assert derivative(term("log(x, y)"), X) is term("1/x/log(y)")
    assert derivative(term("x**0"), X) is ZERO
    with pytest.raises(Unsupported, match="argument 1"):
        derivative(term("besselk(y, x)"), Y)


def test_substitution_is_simultaneous_and_folds_numbers():
    assert substitute(term("x**2*exp(y) + y"), {X: Y, Y: X}) is term("y**2*exp(x) + x")
    assert substitute(term("(x + 1)**2*x"), {X: ONE}) is term("4")
    with pytest.raises(Undefined):
        substitute(term("0/x"), {X: ZERO})


def test_each_subterm_comes_once_and_after_its_parts():
    whole = term("sec(x + y)*(x + y)**2 + x")
    found = list(subterms(whole))
    assert len(set(found)) == len(found) == 7 and whole.variables == {X, Y}
    assert all(found.index(child) < found.index(part) for part in found for child in part.children)
    assert term("cos(x + y)") in set(subterms(whole, with_body)) - set(found)


def test_nothing_is_known_of_a_bare_function():
    f = Function("f")
    atom = f(X)
    assert (atom.body, f.partial(atom, 0), f.relation(atom), f.equations(X)) == (None, None, None, {})
    assert not f.is_entire(atom) and not f.never_zero
    with pytest.raises(Unsupported):
        Region({}, 64).enclose(f(1))


def test_a_term_and_its_derivative_are_freed():
    atom = term("exp(12345*x)")
    derivative(atom, X)
    reference = weakref.ref(atom)
    del atom
    gc.collect()
    assert reference() is None


def test_numbers_come_first_then_variables_by_name_then_deeper_terms():
    a, b, c, d = map(variable, ["alpha", "b", "longname_1", "longname_2"])
    assert (a.name, a.variables) == ("alpha", {a}) and c + d is d + c
    expected = (ONE, a, b, c, term("exp(x)"), term("exp(exp(x))"), term("log(1 + exp(x))"))
    assert sum(reversed(expected)).children == expected


def test_the_number_of_operands_is_limited():
    with pytest.raises(OverLimit, match="terms"), metered(Limits(terms=2)):
        term("x + y + z")
