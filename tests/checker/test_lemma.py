"""The rules that use another proof."""

import pytest

from checker.certificates import certificate, changed, conforms, define, follows, reason, step, stored, suite
from zerocert_check import Limits, check, cited
from zerocert_check.document import digest

ROOT = stored("gcd-multiple")


@suite("lemma", "continuation")
def test_conformance(entry):
    conforms(entry)


def citing(*steps):
    return certificate(ROOT["claim"], ROOT["at"], *steps)


@pytest.mark.parametrize("rule", ["lemma", "continuation"])
def test_a_lemma_is_found_by_its_digest(rule):
    document = citing(step(rule, hash=digest(ROOT)))
    assert str(check(document, lemmas={digest(ROOT): ROOT})) == "sqrt(x**2) == x near x = 1"
    assert reason(document, lemmas={digest(ROOT): stored("let-name")}) == "the lemma does not have this hash"


def test_the_digests_that_are_cited():
    inner = citing(step("continuation", hash="b"), step("lemma", hash="a"), step("ritt", hash="c"))
    assert cited(citing(step("lemma", hash="a"), step("lemma", proof=inner))) == ["a", "b"]


@pytest.mark.parametrize(
    ("name", "fields", "expected"),
    [
        ("lemma-same-variable", {"substitution": {"t": "x"}}, "that is not a variable of the lemma"),
        ("lemma-same-variable", {"proof": {**ROOT, "format": "zerocert/2"}}, "not a lemma"),
        ("lemma-same-variable", {"proof": {**ROOT, "equation": "y' == 0"}}, "not a lemma"),
        ("lemma-same-variable", {"proof": None}, "the field 'proof' is missing"),
        ("continuation-path", {"path": [{"t": "1"}]}, "'t' is not a variable of the lemma"),
        ("continuation-path", {"path": [{"x": 1}]}, "a value must be a string"),
        ("continuation-path", {"path": [{"x": "-1"}]}, "meets a cut and is not known to be real"),
    ],
)
def test_steps_that_are_refused(name, fields, expected):
    assert reason(changed(name, 0, **fields)).endswith(expected)


def test_a_real_vertex_stays_on_a_cut():
    assert check(changed("continuation-on-cut", 0, path=[{"x": "-2"}])).verdict == "zero"


def test_a_vertex_keeps_the_variables_that_it_does_not_move():
    claim, at = "diff(log(x)*log(t), x) == log(t)/x", {"x": "1", "t": "1"}
    path = [{"x": "1 + I"}, {"x": "-1 + I"}, {"t": "2"}]
    continuation = step("continuation", proof=certificate(claim, at, follows()), path=path)
    assert check(certificate(claim, {"x": "-2 + I", "t": "2"}, continuation)).verdict == "zero"


def test_a_lemma_without_where_serves_any_proof():
    steps = define("y", 0, simple="y' - y"), step("lemma", proof=ROOT, substitution={"x": "x + 1"}), follows()
    document = certificate("1 == 1", {"x": "0"}, *steps, where=["y' == y", "y(0) == 1"])
    assert reason(document) == "no step shows that `where` clause 1 has exactly one solution"


def test_the_functions_of_a_lemma_must_be_defined_here():
    document = stored("lemma-defined")
    assert reason({**document, "steps": document["steps"][1:]}).endswith("has no value or definition here")


def test_a_function_of_the_lemma_is_not_arbitrary_here():
    where = ["x*y' + y == 0"]
    lemma = stored("separation-no-coefficient")
    document = certificate(
        "y == 0", {"x": "0"}, step("lemma", proof=lemma), where=where, instance=["y(x) == 1"]
    )
    assert reason(document) == "a function of the lemma is arbitrary here"


def test_the_nesting_of_lemmas_is_limited_but_not_their_number():
    nested = [ROOT]
    for _ in range(6):
        nested.append(citing(step("lemma", proof=nested[-1])))
    limits = Limits(nesting=5)
    assert check(citing(*(step("lemma", proof=proof) for proof in nested)), limits=limits).verdict == "zero"
    assert check(nested[5], limits=limits).verdict == "zero"
    assert reason(nested[6], limits=limits) == "over the nesting limit of 5"
