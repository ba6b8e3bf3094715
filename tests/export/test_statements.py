"""What the export says, and what it refuses. None of this needs Coq."""

import json
import re

import pytest

import zerocert
from cli.running import zerocert as run
from export.claims import STATEMENTS, decided, exported, formula


@pytest.mark.parametrize("line", STATEMENTS)
def test_the_theorem_reads_like_the_claim(line):
    assert [*map(formula, exported(line).theorems)] == [STATEMENTS[line]]


@pytest.mark.parametrize("line", STATEMENTS)
def test_hypotheses_come_with_an_example(line):
    statement = STATEMENTS[line].replace("R -> R", "")
    assert ("Example hypotheses_hold" in exported(line).source) == (" -> " in statement)


def test_a_claim_that_depends_on_the_point_gets_both_theorems():
    file = exported("sqrt(x**2) == x")
    identity, refutation = map(formula, file.theorems)
    assert identity == "forall x : R, 0 < x -> sqrt (x ^ 2) = x"
    assert re.fullmatch(r"exists x : R, x = -.* sqrt \(x \^ 2\) <> x", refutation)
    assert file.omitted == ()


def test_a_failure_at_a_complex_point_is_left_out_with_a_note():
    file = exported("log(x*y) == log(x) + log(y)")
    assert [*map(formula, file.theorems)] == ["forall x y : R, 0 < x -> 0 < y -> ln (x * y) = ln x + ln y"]
    (note,) = file.omitted
    assert note.startswith("the refutation was not exported: the claim is not real at x = -")


@pytest.mark.parametrize(
    ("line", "reason"),
    [
        ("exp(I*pi) == -1", "has I in it"),
        ("erf(-x) == -erf(x)", "the function erf"),
        ("sqrt(x)**2 == x; @x=-1", "not real at x = -1, where x is negative"),
        # In Coq ln (-1) = 0, so an export would refute a convention and not the claim.
        ("log(-1) == 1", "not real, since -1 is negative"),
        ("acot(0) == pi/2", "branch point"),
        ("y*x == sin(x); x*y'' + 2*y' + x*y == 0; y == 1 + O(x**2)", "singular point"),
        ("f(x, t) == f(x, t)", "several variables"),
        ("f(2*x) == 2*f(x)", "arbitrary function"),
        ("diff(y**2, x, 2) == 4*y**2; y' == y; y(0) == 1", "differentiated twice"),
        ("x**10000 == (x**100)**100", "too large"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(line, reason, tmp_path):
    certificate = tmp_path / "claim.json"
    certificate.write_text(json.dumps(decided(line).certificate))
    done = run("export", "--to", "coq", certificate, "-o", tmp_path / "out" / "Claim.v")
    assert (done.status, done.out) == (3, "")
    assert reason in done.err
    assert list(tmp_path.iterdir()) == [certificate]


def test_a_verdict_on_algebraic_solutions_is_refused():
    with pytest.raises(zerocert.NotExported, match="algebraic"):
        zerocert.to_coq(zerocert.decide_algebraic("2*x*y' == y"))


def test_a_forged_certificate_is_rejected():
    forged = decided("sin(x)**2 + cos(x)**2 == 1").certificate | {"claim": "sin(x)**2 + cos(x)**2 == 2"}
    with pytest.raises(zerocert.CheckError):
        zerocert.to_coq(forged)
