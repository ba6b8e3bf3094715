"""The conformance suite as a whole."""

import json
import re
import subprocess
import sys

import pytest

from checker.certificates import CONFORMANCE, MANIFEST
from checker.surgery import sole_check
from zerocert_check import Limits, check
from zerocert_check.rules import RULES

FORGERIES = [entry for entry in MANIFEST if entry["expect"] == "reject"]
SPECIFICATION = (CONFORMANCE.parent / "SPEC.md").read_text()
KINDS = {"empty", "unreached", "reference", "definition", "bound", "arithmetic", "condition", "open"}


def test_the_manifest_lists_each_file_once():
    files = [
        f"{folder}/{path.name}"
        for folder in ("accept", "reject")
        for path in (CONFORMANCE / folder).iterdir()
    ]
    assert sorted(entry["file"] for entry in MANIFEST) == sorted(files)


@pytest.mark.parametrize("expect", ["accept", "reject"])
def test_every_rule_is_covered(expect):
    covered = {entry["rule"] for entry in MANIFEST if entry["expect"] == expect}
    assert covered == {*RULES, "rewrite", "document", "terms"}


def test_every_kind_of_forgery_is_covered():
    assert {entry["kind"] for entry in FORGERIES} == KINDS


def test_every_rule_is_specified():
    headings = " ".join(line for line in SPECIFICATION.splitlines() if line.startswith("### "))
    assert [rule for rule in RULES if f"`{rule}`" not in headings] == []


def test_each_forgery_marked_alone_passes_without_one_check():
    marked = [entry["file"] for entry in FORGERIES if entry["alone"]]
    assert [name for name in marked if not sole_check((CONFORMANCE / name).read_bytes())] == []


def test_the_verdicts_are_the_same_without_assertions():
    command = [sys.executable, "-O", "-m", "zerocert_check", "--json", "accept", "reject"]
    done = subprocess.run(command, cwd=CONFORMANCE, capture_output=True, text=True, check=False)
    found = {
        line["file"]: (line["theorem"], line["reason"]) for line in map(json.loads, done.stdout.splitlines())
    }
    assert found == {entry["file"]: (entry.get("theorem"), entry.get("reason")) for entry in MANIFEST}
    assert (done.returncode != 0, done.stderr) == (True, "")


def test_the_example_of_the_specification_is_accepted():
    (example,) = re.findall(r"```json\n(.*?)```", SPECIFICATION, re.DOTALL)
    assert str(check(json.loads(example))) == "with y' == 2*x*y, y(0) == 1: y == exp(x**2) near x = 0"


def test_the_specification_states_the_limits():
    rows = re.findall(r"^\| `(\w+)` \| ([\d,]+) \|", SPECIFICATION, re.MULTILINE)
    assert {name: int(value.replace(",", "")) for name, value in rows} == Limits()._asdict()
