"""Equations through the commands: algebraic, audit, explain, archive and zerocert-check."""

import json
import subprocess
import sys

import pytest

TETRAHEDRAL = "x*(1-x)*y'' + (1/2 - 7/6*x)*y' + 1/48*y == 0"


def run(*arguments, module="zerocert"):
    command = [sys.executable, "-m", module, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def test_a_certificate_is_checked_explained_and_archived(tmp_path):
    file, archive = tmp_path / "gauss.json", tmp_path / "archive"
    decided = run("algebraic", TETRAHEDRAL, "-o", file)
    assert decided.returncode == 0 and "tetrahedral" in decided.stdout
    assert run("--require", "algebraic", file, module="zerocert_check").returncode == 0
    assert "Beukers" in run("explain", file).stdout
    assert run("archive", "add", file, "--dir", archive).returncode == 0
    assert run("archive", "verify", "--dir", archive).returncode == 0


@pytest.mark.parametrize(
    ("equation", "verdict", "status"), [("y'' == x*y", "transcendental", 1), ("y' == sin(x)*y", "error", 2)]
)
def test_exit_status(equation, verdict, status):
    finished = run("algebraic", equation, "--json")
    assert (json.loads(finished.stdout)["verdict"], finished.returncode) == (verdict, status)


def test_audit_mixes_equations_and_claims(tmp_path):
    lines = [
        {"equation": "2*x*y' == y"},
        {"claim": "x - x"},
        {"equation": "y' == y"},
        {"equation": "y' == a*y"},
    ]
    (tmp_path / "in.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))
    finished = run("audit", tmp_path / "in.jsonl", "--out", tmp_path / "out", "--jobs", 1, "--json")
    verdicts = [json.loads(line)["verdict"] for line in finished.stdout.splitlines()]
    assert verdicts == ["algebraic", "zero", "transcendental", "error"]


def test_the_rules_are_loaded_only_for_an_equation():
    code = "import sys, zerocert_check.command; sys.exit('zerocert_check.algebraic' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0
