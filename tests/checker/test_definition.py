"""Definitions, their prefixes, and multiple roots."""

import pytest

from checker.certificates import certificate, changed, conforms, define, follows, reason, step, stored, suite
from zerocert_check import check

POINT = {"x": "0", "t": "0", "a": "1"}
IMPLICIT = define("w", 0, variables="xt")
TWO = define("u", 0, variables="xt")


@suite("definition", "prefix", "multiplicity")
def test_conformance(entry):
    conforms(entry)


def defined(where, *steps, claim="1 == 1"):
    return certificate(claim, POINT, *(steps or [define("y", 0)]), follows(), where=where)


@pytest.mark.parametrize(
    ("name", "place", "fields", "expected"),
    [
        ("definition-ordinary", 0, {"functions": [], "equations": []}, "one equation each"),
        ("definition-ordinary", 0, {"equations": [0, 1]}, "one equation each"),
        ("prefix-system", 0, {"functions": ["s", "s"]}, "one equation each"),
        ("prefix-system", 0, {"equations": [0, 0]}, "one equation each"),
        ("definition-ordinary", 0, {"functions": ["z"]}, "a function is not new"),
        ("definition-ordinary", 0, {"equations": [1]}, "an equation is unknown, or was used"),
        ("definition-formal-stays", 2, {"equations": [0]}, "an equation is unknown, or was used"),
        ("definition-ordinary", 0, {"variables": []}, "the variables must be distinct"),
        ("definition-ordinary", 0, {"variables": ["x", "x"]}, "the variables must be distinct"),
        ("definition-parameter", 0, {"parameters": ["a", "a"]}, "a parameter is repeated"),
        ("definition-two-variables", 0, {"parameters": ["t"]}, "a parameter is repeated"),
        (
            "definition-two-variables",
            0,
            {"parameters": ["x"]},
            "the statement lists the parameters of a function",
        ),
        ("definition-combine", 0, {"combine": None}, "the indicial polynomial is zero"),
        ("definition-combine", 0, {"combine": [{"row": 2, "adds": 0}]}, "two different rows are needed"),
        ("definition-combine", 0, {"combine": [{"row": 0, "adds": -1}]}, "two different rows are needed"),
        ("prefix-system", 0, {"simple": "s"}, "only a single equation can be replaced by a simple one"),
        ("definition-implicit", 0, {"simple": "x"}, "only a single equation can be replaced by a simple one"),
        ("prefix-system", 1, {"coefficients": {}}, "'' is not a defined series"),
        ("prefix-system", 1, {"coefficients": {"s": ["1"]}}, "equally many for each unknown"),
        ("prefix-system", 1, {"coefficients": {"s": [1], "c": [0]}}, "a coefficient must be a string"),
        ("definition-parameter", 1, {"coefficients": {"y": ["x"]}}, "depends on more than the parameters"),
        (
            "definition-singular",
            1,
            {"coefficients": {"y": ["1", "1"]}},
            "the residual is not zero at order 4",
        ),
        ("prefix-known", 3, {"known": None}, "the residual is not zero at order 0"),
        ("multiplicity-double", 0, {"further": ["2"]}, "the indicial polynomial is zero"),
        ("multiplicity-double", 0, {"further": ["x"]}, "depends on more than the parameters"),
        ("multiplicity-double", 2, {"degree": 0}, "the degree must be positive"),
        (
            "multiplicity-double",
            2,
            {"degree": 1},
            "the leading terms are not homogeneous of the given degree",
        ),
        ("multiplicity-double", 2, {"degree": 3}, "the root may have a lower multiplicity"),
        ("multiplicity-double", 2, {"degree": 2001}, "over the order limit of 2000"),
        ("multiplicity-double", 2, {"function": "z"}, "'z' is not a defined series"),
        ("multiplicity-known", 5, {"known": ["s3", "s4"]}, "the root may have a lower multiplicity"),
    ],
)
def test_steps_that_are_refused(name, place, fields, expected):
    assert reason(changed(name, place, **fields)).endswith(expected)


@pytest.mark.parametrize(
    ("datum", "expected"),
    [
        ("y == O(x) + 1", "a prefix must end in + O(x**n)"),
        ("y == 2*O(x)", "a prefix must end in + O(x**n)"),
        ("y == O(x) + exp(x)", "a prefix must end in + O(x**n)"),
        ("y == 1 - O(x)", "a prefix must end in + O(x**n)"),
        ("y == 1 + O(x, x)", "a prefix must end in + O(x**n)"),
        ("y == 1 + O(2*x)", "O(…) must hold a power of x, or of x minus a number"),
        ("y == 1 + O(x**-1)", "O(…) must hold a power of x, or of x minus a number"),
        ("y == 1 + O(x**2001)", "over the order limit of 2000"),
        ("y(t) == 1 + O(x)", "a prefix must be that of the function"),
        ("y{0}(0) == 1", "initial data must have a function on the left"),
        ("y(0) == x", "a coefficient depends on more than the parameters"),
        ("y(0, 0) == 1", "data must keep the other variables"),
        ("y == 1 + O(x**0)", "the indicial polynomial may have the root 0"),
    ],
)
def test_data_that_are_refused(datum, expected):
    assert reason(defined(["y' == y", datum])) == expected


@pytest.mark.parametrize(
    ("where", "steps", "expected"),
    [
        (["(x*y')**2 + y == 0"], [], "the leading terms are not linear"),
        (["w(x, t) == x", "w(0, 0, 0) == 0"], [IMPLICIT], "expected a value at a point"),
        (["w(x, t) == x", "w(0, 0) == 0", "w(0, 0) == 1"], [IMPLICIT], "data must keep the other variables"),
        (["w(x, t) == x", "w(0, 0) == O(x)"], [IMPLICIT], "a prefix must be that of the function"),
        (
            ["Abs(w(x, t)) == 1 + I*x", "w(0, 0) == 1"],
            [IMPLICIT],
            "the argument of Abs is not known to be real",
        ),
        (["w(x, t) == x", "w'(0, 0) == 0"], [IMPLICIT], "expected a value at a point"),
        (["2*x == t", "w(0, 0) == 0"], [IMPLICIT], "an implicit function takes one equation"),
        (
            ["w(x, t) == x", "2*v(x, t) == t", "w(0, 0) == 0"],
            [define("wv", 0, 1, variables="xt")],
            "an implicit function takes one equation",
        ),
        (
            ["w(x, t) == x", "w(0, 0) == 0"],
            [IMPLICIT, step("prefix", coefficients={"w": ["1"]})],
            "'w' is not a defined series",
        ),
        (
            ["w(x, t) == x", "w(0, 0) == 0"],
            [IMPLICIT, step("ritt", zero="w{0,1}(x, t)")],
            "write the derivatives of w with diff",
        ),
        (
            ["y' == y", "y(0) == 1"],
            [define("y", 0), step("multiplicity", function="y", degree=1)],
            "the function was not defined by a simple equation",
        ),
        (
            ["y' == y", "y(0) == 1", "0*z(x) == 1"],
            [define("y", 0, simple="y' - y"), define("z", 0)],
            "an equation is unknown, or was used",
        ),
        (
            ["y' == a*y", "y(0) == 1"],
            [define("y", 0, simple="y' - y")],
            "an equation has a parameter that is not listed",
        ),
        (
            ["y' == y", "y(0) == 1"],
            [step("let", name="_y", term="1"), define("y", 0)],
            "the name '_y' is taken",
        ),
        (
            ["u{1,0}(x, t) == 0", "u(0, t) == t"],
            [TWO, step("ritt", zero="0*u(x, t + 1)")],
            "u is used away from its base point",
        ),
        (
            ["y' == y", "y(0) == 1"],
            [define("y", 0), step("ritt", zero="0*y(1/x)")],
            "an argument of a function may have a pole",
        ),
    ],
)
def test_definitions_that_are_refused(where, steps, expected):
    assert reason(defined(where, *steps)) == expected


@pytest.mark.parametrize(
    ("where", "formal"),
    [
        (["y' == y", "y(0) == 1"], False),
        (["x*y'' + y' + x*y == 0", "y(0) == 1"], False),
        (["y**2 == 1 + x", "y(0) == -1"], False),
        (["y' == 1/y", "y(0) == 1"], False),
        (["y' == x/sin(y)", "y == x + O(x**2)"], False),
        (["x**2*y'' + (3*x - 1)*y' + y == 0", "y(0) == 1"], True),
    ],
)
def test_which_series_are_known_to_converge(where, formal):
    assert check(defined(where)).scope.startswith("as formal power series at " if formal else "near ")


def test_a_formal_theorem_without_a_point():
    document = certificate(
        "y(0) == 0", {}, define("y", 0), follows(), where=["x**2*y' + y == x", "y(0) == 0"]
    )
    assert check(document).scope == "as formal power series"


@pytest.mark.parametrize("root", [1, 2, 3, 4])
def test_the_data_must_reach_past_the_last_root(root):
    equation = f"x*y' == {root}*y"
    assert check(defined([equation, f"y == O(x**{root + 1})"])).verdict == "zero"
    assert reason(defined([equation, f"y == O(x**{root})"])) == "the indicial polynomial may have the root 0"


def test_the_indicial_polynomial_of_a_second_order_equation():
    """x**5 and x**-1 solve it, and one coefficient is given."""
    assert reason(defined(["x**2*y'' == 3*x*y' + 5*y", "y(0) == 0"])).endswith("may have the root 4")


def test_data_in_two_variables():
    where = ["u{2,0}(x, t) == 0", "u'(0, t) == t", "u(x, t) == 1 + O(x)"]
    assert check(defined(where, TWO, claim="u{1,1}(0, t) + u(0, t) == 2")).verdict == "zero"
    where = ["u{1,0}(x, t) == 0", "u(x, t) == t + O(x)"]
    assert check(defined(where, TWO, claim="u(0, t) == t")).verdict == "zero"


def test_an_implicit_function_away_from_the_origin_with_a_parameter():
    where = ["w(x, t)**2 == a**2*(x + t)", "w(1, 3) == 2*a"]
    steps = {**IMPLICIT, "parameters": ["a"]}, follows()
    claim = "diff(w(x, t), a)*w(x, t) + 0/w(x, t) + w(1, 3) == a*(x + t) + 2*a"
    assert check(certificate(claim, {"x": "1", "t": "3", "a": "1"}, *steps, where=where)).verdict == "zero"


def test_the_equation_of_a_multiple_root_may_be_used_by_a_lemma_afterwards():
    document = stored("multiplicity-double")
    cited = {"id": "cited", "rule": "lemma", "proof": stored("multiplicity-double")}
    assert check({**document, "steps": [*document["steps"][:3], cited]}).verdict == "zero"


def test_further_coefficients_may_hold_parameters():
    simple = define("y", 0, parameters=["a"], simple="y' - a*y", further=["a"])
    zero = step("equation", of="y(_y)", name="simple", rewrite="y'(_y)")
    steps = simple, zero, step("multiplicity", function="y", degree=2)
    assert check(defined(["(y' - a*y)**2 == 0", "y(0) == 1"], *steps, claim="y'(0) == a")).verdict == "zero"
