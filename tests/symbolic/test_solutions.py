"""The results of `integrate` and `dsolve`, right and wrong."""

import pytest
import sympy as sp
from sympy import Eq, cos, exp, sin

import zerocert
from zerocert import check_dsolve, check_integral

x, a, C1, C2 = sp.symbols("x a C1 C2")
y, z = sp.Function("y"), sp.Function("z")
OSCILLATOR = y(x).diff(x, 2) + y(x)


@pytest.mark.parametrize("integrand", [x * exp(x), sin(x) ** 3, 1 / (1 + x**2), sp.S.One], ids=str)
def test_an_antiderivative_is_proved_and_a_wrong_one_refuted(integrand):
    antiderivative = sp.integrate(integrand, x)
    assert check_integral(integrand, x, antiderivative).verdict == "zero"
    assert check_integral(integrand, x, antiderivative + x**9 / 10**20).verdict == "nonzero"


def test_the_certificate_holds_the_derivative_untaken():
    result = check_integral(cos(x), x, sin(x), at={x: 1})
    assert result.certificate["claim"] == "diff(sin(x), x) == cos(x)"
    assert zerocert.check(result)


def test_the_general_case_of_a_piecewise_answer_is_checked_and_said_so():
    result = check_integral(exp(a * x), x, sp.integrate(exp(a * x), x))
    assert result.verdict == "zero"
    assert any("only the general case" in note for note in result.notes)


@pytest.mark.parametrize("arguments", [("x", x, x), (x, 2 * x, x), (x**x, x, sp.Integral(x**x, x))], ids=str)
def test_what_is_no_antiderivative_is_an_error(arguments):
    assert check_integral(*arguments).verdict == "error"


def test_a_general_solution_is_proved_and_a_wrong_one_refuted():
    assert check_dsolve(OSCILLATOR, sp.dsolve(OSCILLATOR)).verdict == "zero"
    assert check_dsolve(OSCILLATOR, Eq(y(x), C1 * sin(x) + C2 * cos(2 * x))).verdict == "nonzero"


def test_each_equation_of_a_system_and_each_initial_condition_has_a_result():
    system = [Eq(y(x).diff(x), z(x)), Eq(z(x).diff(x), -y(x)), Eq(y(x).diff(x).subs(x, 0), 1), Eq(z(0), 2)]
    results = check_dsolve(system, [Eq(y(x), sin(x)), Eq(z(x), cos(x))])
    assert [result.verdict for result in results] == ["zero", "zero", "zero", "nonzero"]


def test_several_solutions_for_one_function_are_tried_in_turn():
    solutions = [Eq(y(x), 1 / (C1 - x)), Eq(y(x), 1 / (C1 + x))]
    results = check_dsolve(Eq(y(x).diff(x), y(x) ** 2), solutions)
    assert [result.verdict for result in results] == ["zero", "nonzero"]


def test_an_implicit_solution_is_checked_along_its_level_curves():
    circles = Eq(x**2 + y(x) ** 2, C1)
    assert check_dsolve(y(x) * y(x).diff(x, 2) + y(x).diff(x) ** 2 + 1, circles).verdict == "zero"
    assert check_dsolve(Eq(y(x).diff(x), x / y(x)), circles).verdict == "nonzero"


@pytest.mark.parametrize(
    "solution",
    [sin(x), [], Eq(z(x), sin(x)), Eq(y(x), C1 * x + sp.O(x**3)), Eq(y(x) ** 2, C1 * x), Eq(y(x) ** 2, x)],
    ids=str,
)
def test_a_solution_that_cannot_be_put_in_is_an_error_not_a_refutation(solution):
    result = check_dsolve(OSCILLATOR, solution)
    assert (result[0] if isinstance(result, list) else result).verdict == "error"
