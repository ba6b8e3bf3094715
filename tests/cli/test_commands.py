import json
import os

import pytest

from cli.running import start, zerocert
from zerocert.cli import COMMANDS
from zerocert.points import read_point


@pytest.mark.parametrize(
    ("words", "verdict", "status"),
    [
        (["sin(2*x) == 2*sin(x)*cos(x)"], "zero", 0),
        (["sin(x) == x", "--at", "x=1/3"], "nonzero", 1),
        (["sqrt(x**2) == x"], "depends", 1),
        (["1/(sin(x)**2 + cos(x)**2 - 1) == 0"], "error", 2),
        (["x == 1", "--at", "x"], "error", 2),
        (["y == exp(x)", "--where", "y' == y", "--where", "y(0) == 1", "--at", "x=0"], "zero", 0),
        (["-x + x"], "zero", 0),
        (["-x"], "nonzero", 1),
        (["--x - x"], "zero", 0),
        (["-cos(x) + cos(-x)", "--at", "x=-1"], "zero", 0),
        (["--assume", "-1 < x < 1", "-omega + omega + x - x"], "zero", 0),
        (["--", "-o + o"], "zero", 0),
    ],
)
def test_the_verdict_gives_the_exit_status(words, verdict, status):
    run = zerocert("prove", "--json", *words)
    assert (run.verdicts, run.status) == ([verdict], status)


def test_the_claim_is_shown_as_it_was_understood():
    run = zerocert("prove", "sin^2(x) + cos^2(x) = 1")
    assert run.out.startswith("zero: ")
    assert "sin(x)**2 + cos(x)**2 == 1" in run.out


def test_a_certificate_is_written_and_explained_but_a_forgery_is_not(tmp_path):
    path = tmp_path / "new folder" / "proof.json"
    assert zerocert("prove", "exp(2*x) == exp(x)**2", "-o", path, "--json").lines[0]["certificate"] == str(
        path
    )
    text, latex = zerocert("explain", path), zerocert("explain", path, "--latex")
    assert (text.status, latex.status) == (0, 0)
    assert "exp" in text.out
    assert "\\" in latex.out
    path.write_text(json.dumps(json.loads(path.read_text()) | {"claim": "exp(2*x) == exp(x)"}))
    assert zerocert("explain", path)[:2] == (1, "")
    path.write_text("not JSON")
    assert zerocert("explain", path)[:2] == (2, "")


def test_the_verdict_survives_a_certificate_that_cannot_be_written(tmp_path):
    (tmp_path / "file").touch()
    run = zerocert("prove", "x == x", "-o", tmp_path / "file" / "proof.json")
    assert run.status == 2
    assert run.out.startswith("zero")
    assert "cannot write the certificate" in run.err


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["prove"], "CLAIM"),
        (["prove", "x", "--jsn"], "--json"),
        (["prove", "x", "--at"], "--at"),
        (["prove", "x", "--timeout", "-1"], "positive"),
        (["prove", "x", "--method", "magic"], "shackell-gcd"),
        (["prove", "x", "--syntax", "cobol"], "mathematica"),
        (["explain", "missing.json"], "cannot read"),
    ],
)
def test_a_misused_command_says_how(words, message):
    run = zerocert(*words)
    assert run.status == 2
    assert message in run.err


def test_help_lists_every_command():
    run = zerocert("--help")
    assert run.status == 0
    assert all(name in run.out for name in COMMANDS)


def test_a_bug_is_a_message_and_never_a_verdict(monkeypatch):
    monkeypatch.delenv("ZEROCERT_DEBUG", raising=False)
    monkeypatch.setattr("zerocert.api.prove", None)
    run = zerocert("prove", "x")
    assert (run.status, run.out) == (3, "")
    assert "bug in zerocert" in run.err


def test_a_simple_proof_starts_without_the_heavy_libraries():
    environment = os.environ | {"PYTHONPROFILEIMPORTTIME": "1", "PYTHONIOENCODING": "ascii"}
    with start("prove", "sin(x)² + cos(x)² = 1", env=environment) as process:
        out, err = process.communicate()
    assert (process.returncode, out[:5]) == (0, "zero:")
    imported = {line.rpartition("|")[2].strip() for line in err.splitlines()}
    assert "typer" in imported
    assert not imported & {"sympy", "networkx", "rich", "openpyxl", "jinja2"}


def test_points_as_people_type_them():
    typed = ["x=1/3, a -> f(1, 2); k == 2", "t: -1"]
    assert read_point(typed) == {"x": "1/3", "a": "f(1, 2)", "k": "2", "t": "-1"}
    with pytest.raises(ValueError, match="two values"):
        read_point(["x=1", "x=2"])
    with pytest.raises(ValueError, match="decimals with a point"):
        read_point(["x=0,5"])
