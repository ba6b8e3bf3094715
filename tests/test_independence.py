"""The checker stands on the standard library alone, and computes exactly."""

import ast
import json
import subprocess
import sys
from pathlib import Path

import pytest

from proving import decided

CHECKER = Path(__file__).parents[1] / "checker"
MODULES = sorted(CHECKER.rglob("*.py"))
INEXACT = {"float", "complex", "cmath", "random"}
EXACT_MATH = {"ceil", "comb", "factorial", "floor", "gcd", "isqrt", "lcm", "perm", "prod"}


def faults(source):
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Import(names):
                roots = {alias.name.partition(".")[0] for alias in names}
                yield from (roots - sys.stdlib_module_names) | (roots & {"math", "importlib", *INEXACT})
            case ast.ImportFrom("math", names):
                yield from {alias.name for alias in names} - EXACT_MATH
            case ast.ImportFrom(module, level=0):
                yield from {module.partition(".")[0]} - (sys.stdlib_module_names - {"importlib", *INEXACT})
            case ast.Call(ast.Name("float" | "complex" | "eval" | "exec" | "__import__" as name)):
                yield name
            case ast.Constant(float() | complex() as number):
                yield number
            case ast.Assert():
                yield "assert"


def test_the_checker_has_no_foreign_import_no_floating_point_and_no_assert():
    found = {path.name: list(faults(path.read_text("utf-8"))) for path in MODULES}
    assert found
    assert {name: items for name, items in found.items() if items} == {}


@pytest.mark.parametrize(
    "source", ["import flint", "from zerocert.core import x", "from math import log", "x = 0.5", "assert x"]
)
def test_each_kind_of_fault_is_seen(source):
    assert list(faults(source))


def test_the_checker_runs_on_a_bare_interpreter(tmp_path):
    path = tmp_path / "proof.json"
    path.write_text(json.dumps(decided("erf(x) + erfc(x) == 1").certificate))
    command = [sys.executable, "-E", "-S", "-m", "zerocert_check", str(path)]
    run = subprocess.run(command, cwd=CHECKER, capture_output=True, text=True, check=True)
    assert "erf(x) + erfc(x) == 1" in run.stdout
