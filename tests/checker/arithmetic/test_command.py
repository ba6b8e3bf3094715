"""The command `zerocert-check`: what it prints, and its exit status."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import zerocert_check
from checker.certificates import certificate, follows, step
from zerocert_check.command import main
from zerocert_check.document import canonical, digest

AT = {"x": "1"}
TRUE = certificate("(x + 1)**2 == x**2 + 2*x + 1", AT, follows())
THEOREM = "(x + 1)**2 == x**2 + 2*x + 1 wherever both sides are defined"
FILES = {
    "true": canonical(TRUE),
    "refuted": canonical(certificate("x == 2", AT, step("nonzero", nonzero="_claim"), verdict="nonzero")),
    "forged": canonical(certificate("x == 2", AT, follows())),
    "broken": b"{",
    "huge": canonical(certificate("x**60000 == x**60000", AT, follows())),
}


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, data in FILES.items():
        Path(name).write_bytes(data)

    def run(line):
        status = main(line.split())
        return status, "".join(capsys.readouterr())

    return run


def store(path, document):
    Path(path).parent.mkdir(parents=True, exist_ok=True)
    Path(path).write_bytes(canonical(document))


@pytest.mark.parametrize(
    ("line", "status", "output"),
    [
        ("true", 0, f"true: zero: {THEOREM}\n"),
        ("refuted", 0, "refuted: nonzero: x == 2 is not an identity near x = 1\n"),
        ("forged", 1, "forged: NOT VALID: step 's1' ('ritt'): "),
        ("broken", 2, "broken: NOT VALID: not JSON"),
        ("absent", 2, "absent: NOT VALID: cannot be read: No such file"),
        ("huge", 3, "over the degree limit of 50000"),
        ("true forged refuted", 1, "refuted: nonzero"),
        ("huge broken true", 3, THEOREM),
        ("--require zero true", 0, THEOREM),
        ("--require zero true refuted", 1, "refuted: NOT VALID: the verdict is nonzero"),
        ("--require nonzero refuted", 0, "refuted: nonzero"),
        ("--limit degree=60000 huge", 0, "huge: zero"),
        ("--limit degree=60000 --limit work=10 huge", 3, "over the work limit of 10"),
        ("--limit size=10 true", 3, "over the size limit of 10"),
        ("--limit size=999999999999999 true", 0, THEOREM),
    ],
)
def test_statuses(run, line, status, output):
    found, text = run(line)
    assert found == status and output in text


def test_json(run):
    status, text = run("--json --require zero true refuted")
    assert status == 1
    assert [json.loads(line) for line in text.splitlines()] == [
        {"file": "true", "valid": True, "theorem": THEOREM, "reason": None},
        {"file": "refuted", "valid": False, "theorem": None, "reason": "the verdict is nonzero"},
    ]


@pytest.mark.parametrize(
    "line",
    [
        "",
        "--require true true",
        *(f"--limit {text} true" for text in ("speed=1", "size", "size=-1", f"size={10**15}")),
    ],
)
def test_wrong_usage(run, line):
    with pytest.raises(SystemExit) as caught:
        run(line)
    assert caught.value.code == 2


def test_a_folder_is_searched_in_order_and_must_hold_a_certificate(run):
    assert run(".") == (2, "zerocert-check: no certificate was found\n")
    for name in ("b.json", "a/deep/c.json"):
        store(name, TRUE)
    assert run(".") == (0, f"a/deep/c.json: zero: {THEOREM}\nb.json: zero: {THEOREM}\n")


def test_a_folder_that_cannot_be_searched_is_not_passed_over(run, monkeypatch):
    for name in ("open.json", "closed/hidden.json"):
        store(name, TRUE)
    Path("loop").symlink_to(".")
    monkeypatch.setattr(os, "access", lambda path, mode: path.name != "closed" or not mode)
    status, text = run(".")
    assert status == 2 and text.startswith("closed: NOT VALID: cannot be read") and text.count("\n") == 2


def test_the_status_counts_every_file_when_nobody_reads_the_output(run, monkeypatch):
    reading, writing = os.pipe()
    os.close(reading)
    with open(writing, "w") as output, monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", output)
        assert main(["true", "huge"]) == 3


def test_a_file_name_cannot_forge_a_line(run):
    store("odd/a\nb\x1bé.json", TRUE)
    assert run("odd") == (0, f"odd/a\\nb\\x1b\\xe9.json: zero: {THEOREM}\n")


def test_lemmas_are_found_by_digest(run):
    def citing(cited):
        return certificate(TRUE["claim"], AT, step("lemma", hash=digest(cited)), follows("s1"))

    middle = citing(TRUE)
    store("proofs/top.json", citing(middle))
    store(f"proofs/{digest(middle)}.json", middle)
    store(f"library/{digest(TRUE)}.json", TRUE)
    assert "is missing" in run("proofs/top.json")[1]
    assert run("--lemmas library proofs/top.json") == (0, f"proofs/top.json: zero: {THEOREM}\n")
    assert run("proofs library")[0] == 0
    store(f"library/{digest(TRUE)}.json", citing(middle))
    assert "does not have this hash" in run("--lemmas library proofs/top.json")[1]


def test_a_citation_is_no_path(run):
    Path("broken.json").write_bytes(FILES["broken"])
    store("citing.json", certificate("0", {}, step("lemma", hash="broken")))
    status, text = run("citing.json")
    assert status == 1 and "is missing" in text


def test_a_gigabyte_is_refused_unread(run):
    os.truncate("true", 10**9)
    assert run("true") == (3, "true: NOT VALID: over the size limit of 32000000\n")


def test_a_pipe_is_read_up_to_the_limit(run):
    for limit, status in ((len(FILES["true"]), 0), (len(FILES["true"]) - 1, 3)):
        reading, writing = os.pipe()
        os.write(writing, FILES["true"])
        os.close(writing)
        assert run(f"--limit size={limit} /dev/fd/{reading}")[0] == status
        os.close(reading)


@pytest.mark.parametrize("flags", [[], ["-O"]])
def test_on_a_bare_interpreter(run, flags):
    """With no site packages, with or without assertions, and with no traceback for hostile input."""
    store("brackets", certificate("(" * 100_000, {}, follows()))
    command = [sys.executable, "-S", *flags, "-m", "zerocert_check", "--json", "brackets", *FILES]
    environment = {"PYTHONPATH": str(Path(zerocert_check.__file__).parents[1])}
    done = subprocess.run(command, env=environment, capture_output=True, text=True, check=False)
    assert (done.returncode, done.stderr) == (3, "")
    assert [json.loads(line)["valid"] for line in done.stdout.splitlines()] == [False, True, True] + [
        False
    ] * 3
