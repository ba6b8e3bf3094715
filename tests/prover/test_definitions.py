import pytest

from proving import decided

EXP = ("y' == y", "y(0) == 1")
JACOBI = ("s' == c*d", "c' == -s*d", "d' == -k**2*s*c", "s(0) == 0", "c(0) == 1", "d(0) == 1")


@pytest.mark.parametrize(
    ("claim", "where"),
    [
        ("y(x + t) == y(x)*y(t)", EXP),
        ("y == log(x)", ("x*y' == 1", "y(1) == 0")),
        ("y == sin(x)/x", ("x*y'' + 2*y' + x*y == 0", "y(0) == 1")),
        ("y == x**6", ("x*y' == 6*y", "y == x**6 + O(x**7)")),
        ("u == x*v", ("x*u' == v/x - u", "x*v' == -x*u - 3*v", "u == O(x**3)", "v == O(x**3)")),
        ("d**2 + k**2*s**2 == 1", JACOBI),
        ("y == tan(x)", ("atan(y) == x", "y(0) == 0")),
        ("y == exp(x)", ("(y' - y)**2 == 0", "y(0) == 1")),
        ("diff(w(x, t), t) == w(x, t)*diff(w(x, t), x)", ("w(x, t) == x + t*w(x, t)", "w(0, 0) == 0")),
    ],
)
def test_a_claim_about_defined_functions_is_proved_and_a_late_change_refuted(claim, where):
    assert decided(claim, *where).verdict == "zero"
    assert decided(f"{claim} + x**15", *where).verdict == "nonzero"


def test_a_divergent_series_gives_a_formal_theorem():
    result = decided("x**2*y'' + (2*x + 1)*y' == 1", "x**2*y' + y == x", "y(0) == 0")
    assert (result.verdict, result.scope) == ("zero", "as formal power series at x = 0")


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        (("x*y' == 6*y", "y(0) == 0"), "the coefficient of x**6 is free; give it"),
        (("x*y' == y + x", "y(0) == 0"), "has no solution"),
        (("y'' == y", "y(0) == 1"), "the coefficient of x**1 is free"),
        (("y'**2 + y**2 == 1", "y(0) == 1"), "the coefficient of x**2 is open"),
        (("y(0) == 1",), "no equation"),
        (("y == 1 + x*y",), "initial data are missing"),
        (("y' == sqrt(y)", "y(0) == 0"), "the equation of y is not seen to be analytic"),
        (("y(2*x) == 2*y", "y(0) == 0"), "composes"),
    ],
)
def test_a_definition_needs_exactly_one_solution(where, cause):
    result = decided("y == 0", *where)
    assert (result.verdict, cause in result.reason) == ("error", True)


@pytest.mark.parametrize("place", [{"x": 1}, {"assume": ["x > 0"]}])
def test_a_defined_function_is_not_followed_away_from_its_data(place):
    result = decided("y == exp(x)", *EXP, **place)
    assert (result.verdict, "known only near" in result.reason) == ("unknown", True)


@pytest.mark.parametrize(
    ("claim", "verdict"),
    [
        ("diff(f(g(x)), x) == f'(g(x))*g'(x)", "zero"),
        ("diff(f'''/f'''', x) == 1 - f'''*f'''''/f''''**2", "zero"),
        ("diff(f(x), x, 9) == 0", "nonzero"),
        ("f(x + t) == f(x) + f(t)", "nonzero"),
        ("sqrt(f(x)**2) == f(x)", "nonzero"),
        ("log(f(x)*g(x)) == log(f(x)) + log(g(x))", "nonzero"),
    ],
)
def test_arbitrary_functions(claim, verdict):
    assert decided(claim).verdict == verdict


def test_the_derivative_of_an_abbreviation_needs_it_analytic_around_the_argument():
    result = decided("f'(0) == -1", "f(t) == t*sqrt(-1 + I*t)*sqrt(-1 - I*t)")
    assert (result.verdict, "_near" in result.reason) == ("unknown", False)
    assert decided("f'(2) == 1/sqrt(8)", "f(t) == sqrt(t)").verdict == "zero"
