"""The document, the statement, and the theorem that is printed."""

import pytest

from checker.certificates import certificate, changed, conforms, follows, reason, step, stored, suite
from zerocert_check import Theorem, Unreadable, check

X = {"x": "1"}


@suite("document", "terms")
def test_conformance(entry):
    conforms(entry)


@pytest.mark.parametrize("document", [[], {}, {"format": 1}, {"format": "other/1"}])
def test_other_documents_are_unreadable(document):
    with pytest.raises(Unreadable, match=r"^not a certificate: 'format' must be 'zerocert/1'$"):
        check(document)


def test_the_parts_of_a_theorem():
    spread = certificate("x\n  ==  x", X, follows())
    assert check(spread) == Theorem("zero", "x == x", "wherever both sides are defined")
    assert check(stored("nonzero-pole")) == Theorem("nonzero", "1/x == 0 is not an identity", "near x = 0")
    assert check(stored("document-depends")).verdict == "depends"


def test_a_constant_claim_keeps_its_point():
    assert check(certificate("1 == 1", X, follows())).scope == "near x = 1"


def test_depends_names_the_instance_of_its_refutation():
    document = {**stored("document-depends"), "claim": "(sqrt(x**2) - x)*f(x) == 0"}
    holds, fails = (case["proof"] for case in document["steps"])
    holds["instance"] = fails["instance"] = ["f(x) == 2"]
    holds["steps"][1]["cofactor"] = "sqrt(x**2) + x"
    assert str(check(document)) == (
        "(sqrt(x**2) - x)*f(x) == 0 near x = 1, for all analytic f for which it is defined"
        " but not near x = -1, with f(x) == 2"
    )


def test_the_cases_of_depends_keep_the_outer_clauses():
    document = stored("document-depends")
    assert reason({**document, "assume": ["x > 0"]}).startswith(
        "the nonzero case: the point is not strictly inside"
    )
    assert check({**document, "claim": "g == x", "where": ["g == sqrt(x**2)"]}).verdict == "depends"


@pytest.mark.parametrize(
    "bound", ["x > 0", "0 < x", "2 > x >= 1/2", "x <= oo", "-oo < x", "-oo < oo", "exp(x) > 2"]
)
def test_assumptions_that_the_point_meets(bound):
    assert check(certificate("x == x", X, follows(), assume=[bound])).verdict == "zero"


@pytest.mark.parametrize("bound", ["x < 0", "x >= 1", "0 < x < 1", "x > oo", "x < -oo", "oo < oo", "0 < 0"])
def test_assumptions_that_it_does_not(bound):
    document = certificate("x == x", X, follows(), assume=["x > 0", bound])
    assert reason(document) == "the point is not strictly inside the assumptions"


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"assume": ["x"]}, "an assumption must be an inequality"),
        ({"assume": ["0*(1/(x - 1)) < 1"]}, "an argument of a function may have a pole"),
        ({"assume": ["oo + 1 < x"]}, "'oo' at column 1 has no value or definition here"),
        ({"precision": 15}, "the precision must be at least 16 bits"),
        ({"precision": 20_001}, "over the precision limit of 20000"),
        (
            {"at": {"x": "0*log(0)"}},
            "an argument is at a branch point, or meets a cut and is not known to be real",
        ),
        ({"at": {"x": "t"}}, "'t' at column 1 has no value or definition here"),
        ({"at": {"pi": "3"}}, "'pi' is not a variable, and cannot be given a value"),
        ({"at": {"oo": "3"}}, "'oo' is not a variable, and cannot be given a value"),
        ({"at": {"x + 1": "3"}}, "'x + 1' is not a variable, and cannot be given a value"),
        ({"at": {"f": "3"}, "where": ["f == 1"]}, "'f' is not a variable, and cannot be given a value"),
        ({"at": {"_u": "3"}}, "the name '_u' starts with an underscore, which is kept for proofs"),
        ({"claim": "_claim"}, "the name '_claim' starts with an underscore, which is kept for proofs"),
        ({"claim": "sin'(x)"}, "'sin' at column 1 has no value or definition here"),
        ({"claim": "x{0}"}, "'x' has a fixed meaning, and cannot be the name of a new function"),
        ({"claim": "sin"}, "'sin' at column 1 has no value or definition here"),
        ({"claim": "f(x)"}, "'f' at column 1 has no value or definition here"),
        ({"claim": "sin([1], [2], x)"}, "'sin' at column 1 does not take 3 argument(s)"),
        ({"assume": ["_u > 0"]}, "the name '_u' starts with an underscore, which is kept for proofs"),
        ({"claim": "x'"}, "'x' has a fixed meaning, and cannot be the name of a new function"),
        ({"claim": "O'(x)"}, "'O' has a fixed meaning, and cannot be the name of a new function"),
        ({"claim": "sin(x, x)"}, "'sin' at column 1 does not take 2 argument(s)"),
        ({"claim": "hyper([1], x)"}, "'hyper' at column 1 does not take 2 argument(s)"),
        ({"claim": "diff(x)"}, "'diff' at column 1 does not take 1 argument(s)"),
        ({"claim": "[x, 1]"}, "a list may stand only as the parameters of hyper"),
        ({"claim": "f(x, x)", "where": ["f(t) == t"]}, "'f' at column 1 is a function of 1 variable(s)"),
        ({"claim": "f{1,0}(x)", "where": ["f(t) == t"]}, "'f' at column 1 is a function of 1 variable(s)"),
        ({"claim": "f'(x, x)", "where": ["f(s, t) == t"]}, "'f' at column 1 is a function of 2 variable(s)"),
        ({"where": ["g == 1", "f(g) == 1"]}, "'g' is a function, and cannot be the variable of another"),
        *(
            ({"where": [clause]}, "no step shows that `where` clause 1 has exactly one solution")
            for clause in (
                "f(t, t) == t",
                "f(t, pi) == t",
                "f' == 1",
                "f{1}(t) == 1",
                "f == 2*f",
                "sin(t) == t",
            )
        ),
        *(
            (
                {"claim": f"diff(x, {rest})"},
                "takes an expression and variables, each with an optional whole number",
            )
            for rest in ("2", "x, -1", "x, 1/2", "x, 1, 1", "2*x", "x, pi")
        ),
    ],
)
def test_statements_that_are_refused(fields, expected):
    assert reason({**certificate("x == x", X, follows()), **fields}).endswith(expected)


@pytest.mark.parametrize(
    "claim",
    [
        "diff(x**3, x, 0) == x**3",
        "diff(x**3, x, x) == 6*x",
        "diff(x**3, x, 2, x) == 6",
        "hyper(-1, 2, x) == 1 - x/2",
    ],
)
def test_notations(claim):
    assert check(certificate(claim, X, follows(), precision=16)).verdict == "zero"


def test_a_step_without_an_id_is_named_by_its_number():
    with pytest.raises(Exception, match=r"^step 2 \('gcd'\): the field 'id' is missing$"):
        check(changed("gcd-multiple", 1, id=None))


def test_the_claim_need_not_be_the_last_step():
    assert check(certificate("x == x", X, follows(), step("ritt", zero="0"))).verdict == "zero"


@pytest.mark.parametrize(
    ("claim", "where"),
    [
        ("f{1,0}(x, 3) == 6*x", "f(s, t) == s**2*t"),
        ("f'(x) == 0", "f(t) == t - t"),
        ("f(x) == x + O", "f(t) == t + O"),
        ("f(x) == x*gamma", "f(t) == t*gamma"),
    ],
)
def test_abbreviations(claim, where):
    assert (
        check(certificate(claim, {**X, "O": "1", "gamma": "2"}, follows(), where=[where])).verdict == "zero"
    )
