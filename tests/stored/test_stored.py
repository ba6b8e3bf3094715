"""Certificates of each released format stay accepted, with the same theorems.

The files are never edited or made again. A new format gets a new folder.
"""

import json
import shutil
from pathlib import Path

import pytest

from cli.running import zerocert
from zerocert import Archive, check
from zerocert_check import FORMAT, algebraic, rules
from zerocert_check.command import main as zerocert_check

STORED = Path(__file__).parent / "zerocert-1"
THEOREMS = json.loads((STORED / "theorems.json").read_text())


def rules_in(proof):
    for step in proof["steps"]:
        yield step["rule"]
        yield from rules_in(step["proof"]) if "proof" in step else ()


@pytest.mark.parametrize("file", THEOREMS)
def test_it_proves_the_same_theorem(file):
    theorem = check(STORED / file)
    assert f"{theorem.verdict}: {theorem}" == THEOREMS[file]


def test_every_file_is_listed_and_every_rule_is_used():
    files = sorted(STORED.glob("*/*.json"))
    assert {file.relative_to(STORED).as_posix() for file in files} == set(THEOREMS)
    used = {rule for file in files for rule in rules_in(json.loads(file.read_text()))}
    assert used == {*rules.RULES, "case", *algebraic.RULES, "sum"}


def test_the_archive_is_valid_and_is_read_as_before(tmp_path):
    archive = Archive(shutil.copytree(STORED / "archive", tmp_path / "archive"))
    assert archive.verify().problems == []
    (found,) = archive.search(formula="pi/4 + atan(1/239) == 4*atan(1/5)")
    assert found.name == "Machin's formula"
    assert len(archive.dependents("Squares of Jacobi's sn and cn")) == 1


def test_a_newer_format_gets_a_clear_message_from_every_command(tmp_path, capsys):
    newer = tmp_path / "newer.json"
    newer.write_text((STORED / "certificates/pythagoras.json").read_text().replace(FORMAT, "zerocert/99"))
    assert zerocert_check([str(newer)]) == 2
    messages = [capsys.readouterr().out]
    for words in (["explain"], ["archive", "add", "--dir", tmp_path / "archive"]):
        run = zerocert(*words, newer)
        assert run.status == 2
        messages.append(run.err)
    assert all("zerocert/99" in message and "newer zerocert" in message for message in messages)
