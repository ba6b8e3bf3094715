import pytest

from proving import decided

IDENTITIES = [
    "sin(3*x) == 3*sin(x) - 4*sin(x)**3",
    "tanh(x/2) == coth(x) - csch(x)",
    "sec(x)*csc(x) == tan(x) + cot(x)",
    "(x**a)**2*x**(1 - a) == x**(a + 1)",
    "diff(x**(x**x), x) == x**(x**x)*x**x*(1/x + log(x)*(log(x) + 1))",
    "diff(asech(x) + acsch(x), x) == -1/(x*sqrt(1 - x**2)) - 1/(x*sqrt(1 + x**2))",
    "diff(atan(x/sqrt(-3))/sqrt(-3), x) == 1/(x**2 - 3)",
    "(x - (-1)**(1/3))*(x + (-1)**(2/3)) == x**2 - x + 1",
    "sqrt(x + 1 + 2*sqrt(x)) == 1 + sqrt(x)",
    "log(x**2 + 1) == log(x + I) + log(x - I)",
    "2*atan(x) == asin(2*x/(1 + x**2))",
    "(x + sqrt(x**2 + 1))**(1/3) - (sqrt(x**2 + 1) - x)**(1/3) == 2*sinh(asinh(x)/3)",
]
CONSTANTS = [
    "cos(2*pi/7) + cos(4*pi/7) + cos(6*pi/7) == -1/2",
    "tan(3*pi/11) + 4*sin(2*pi/11) == sqrt(11)",
    "sqrt(5**(1/3) - 4**(1/3)) == (2**(1/3) + 20**(1/3) - 25**(1/3))/3",
    "44*atan(1/57) + 7*atan(1/239) - 12*atan(1/682) + 24*atan(1/12943) == pi/4",
    "(2 + 11*I)**(1/3) + (2 - 11*I)**(1/3) == 4",
    "I**I == exp(-pi/2)",
    "2**log(3) == 3**log(2)",
    "sqrt(sqrt(6) - sqrt(2)*sqrt(3)) == 0",
]


@pytest.mark.parametrize("claim", IDENTITIES)
def test_an_identity_is_proved_and_a_tiny_change_refuted(claim):
    at = {"x": "1/3"} | ({"a": "2/5"} if "**a" in claim else {})
    assert decided(claim, **at).verdict == "zero"
    assert decided(f"{claim} + (x - 1/3)**24/10**30", **at).verdict == "nonzero"


@pytest.mark.parametrize("claim", CONSTANTS)
def test_a_constant_is_proved_and_a_tiny_change_refuted(claim):
    assert decided(claim).verdict == "zero"
    assert decided(f"{claim} + 1/10**200").verdict == "nonzero"


def test_a_refutation_shows_both_values():
    assert "the left side is 1.414213562 and the right side is 2" in decided("sqrt(x) == x", x=2).reason


def test_a_constant_beyond_the_precision_limit_is_printed():
    result = decided("exp(exp(-10**6)) == 1")
    assert result.verdict == "unknown"
    assert "holds if this number is 0; it is below 10**-" in result.reason


@pytest.mark.parametrize(
    ("claim", "at", "cause"),
    [
        ("1/(sin(x)**2 + cos(x)**2 - 1) == 0", {}, "identically zero"),
        ("0/(log(2*x) - log(x) - log(2)) == 0", {"x": 1}, "identically zero"),
        ("sqrt(x) == sqrt(x)", {"x": 0}, "branch point"),
        ("sin(x) == (", {}, "column 12"),
    ],
)
def test_a_meaningless_claim_is_an_error(claim, at, cause):
    result = decided(claim, **at)
    assert (result.verdict, cause in result.reason) == ("error", True)


def test_a_pole_at_the_point_is_no_obstacle():
    assert decided("cot(x) - 1/x == (x*cos(x) - sin(x))/(x*sin(x))", x=0).verdict == "zero"


def test_a_function_of_sympy_is_not_taken_for_an_arbitrary_one():
    assert decided("zeta(2) == pi**2/6").verdict == "unknown"
