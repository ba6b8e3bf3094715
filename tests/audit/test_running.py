import json
import os
import signal
from concurrent.futures import Future
from pathlib import Path

import psutil
import pytest

from audit.saving import json_lines
from cli import troubles
from cli.running import ends, start, zerocert
from zerocert import Result, check
from zerocert.audit import runner
from zerocert.audit.records import Record

TRUE, FALSE = "exp(2*x) == exp(x)**2", "exp(x) == 1 + x"
posix = pytest.mark.skipif(os.name != "posix", reason="needs signals or a terminal device")


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def audit(rows, *options):
    Path("claims.jsonl").write_text("".join(json.dumps(row) + "\n" for row in rows))
    return zerocert("audit", "claims.jsonl", "--jobs", 1, *options)


def test_json_has_a_line_for_each_claim_and_nothing_else():
    rows = [
        {"id": "t", "claim": TRUE},
        {"id": 2, "claim": FALSE},
        {"claim": "x +"},
        {"equation": "2*x*y' == y"},
    ]
    run = audit(rows, "--json", "--out", "out")
    assert run.verdicts == ["zero", "nonzero", "error", "algebraic"]
    proved, refuted, error, _ = run.lines
    assert list(proved) == ["id", "verdict", "scope", "certificate", "seconds", "reason"]
    assert (proved["id"], refuted["id"]) == ("t", 2)
    assert check(proved["certificate"]).scope == proved["scope"]
    assert check(refuted["certificate"]).verdict == "nonzero"
    assert error["certificate"] is None
    assert error["reason"].startswith("claims.jsonl, line 3: ")
    assert "4 claims: 1 zero, 1 algebraic, 1 nonzero, 1 error. 2 not as expected." in run.err


@pytest.mark.parametrize(
    ("row", "status"),
    [
        ({"claim": TRUE}, 0),
        ({"claim": FALSE}, 1),
        ({"claim": FALSE, "expect": "Nonzero"}, 0),
        ({"claim": FALSE, "expect": False}, 0),
        ({"claim": TRUE, "expect": "nonzero"}, 1),
        ({"claim": TRUE, "expect": "perhaps"}, 1),
        ({"claim": "x +"}, 1),
        ({"claim": "x +", "expect": "error"}, 0),
        ({"equation": "2*x*y' == y"}, 0),
        ({"equation": "y' == y"}, 1),
        ({"equation": "y' == y", "expect": "transcendental"}, 0),
    ],
)
def test_the_status_is_0_only_if_all_is_as_expected(row, status):
    assert audit([{"claim": TRUE}, row]).status == status


def test_quiet_lists_only_surprises_and_no_control_character_reaches_the_terminal():
    run = audit([{"id": "fine", "claim": TRUE}, {"id": "odd\x1b[2J\ud800", "claim": FALSE}], "--quiet")
    assert "fine" not in run.out
    assert "odd\\x1b[2J" in run.out


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["missing.csv"], "cannot read missing.csv"),
        (["."], "cannot read ."),
        (["--resume"], "--resume needs"),
        (["--csv", "claims.jsonl"], "is an input"),
        (["--encoding", "klingon"], "not an encoding"),
        (["--out", "claims.jsonl/out"], "claims.jsonl"),
    ],
)
def test_trouble_is_found_before_any_work(options, message):
    run = audit([{"claim": TRUE}], *options)
    assert (run.status, run.out) == (2, "")
    assert message in run.err


def test_a_hang_a_crash_and_a_memory_hog_cost_no_other_result(monkeypatch):
    monkeypatch.setattr("zerocert.api._read_and_decide", troubles.decide)
    rows = [{"claim": claim} for claim in ("crash", TRUE, "hoard", "bug", FALSE)]
    run = audit(rows, "--json", "--memory", 250, "--syntax", "zerocert")
    assert run.verdicts == ["unknown", "zero", "unknown", "unknown", "nonzero"]
    assert "crashed" in run.lines[0]["reason"]
    assert run.lines[2]["reason"] == "the memory limit of 250 MB was reached"
    assert "this and that" in run.lines[3]["reason"]
    run = audit([{"claim": "hang"}], "--timeout", 0.3, "--syntax", "zerocert")
    assert "unknown claims.jsonl, line 1: hang\n        the time limit of 0.3 s was reached" in run.out


def test_any_id_is_safe_as_a_file_name():
    names = [
        "same",
        "same",
        "SAME",
        "../../escape",
        "/etc/x",
        "a\\b",
        "CON",
        "..",
        "-rf",
        "é" * 400,
        "a\0b",
        1,
    ]
    run = audit([{"id": name, "claim": TRUE} for name in names], "--json", "--out", "deep/out")
    assert [line["id"] for line in run.lines] == names
    paths = [Path(line["certificate"]) for line in run.lines]
    assert len({path.name.lower() for path in paths}) == len(names)
    assert set(Path().rglob("*.json")) == set(paths) == set(Path("deep/out").glob("[a-zA-Z0-9]*.json"))


def test_outcomes_keep_their_order_and_little_is_read_ahead():
    futures, read = [], []

    def submit(record):
        futures.append(Future())
        if len(futures) % 3 == 0:
            for future in reversed(futures[-3:]):
                future.set_result(Result(verdict="unknown", reason=str(futures.index(future))))
        return futures[-1]

    records = (read.append(n) or Record(str(n)) for n in range(30))
    for n, outcome in enumerate(runner.audit(records, runner.Crew(submit, lambda: 3))):
        assert outcome.record.place == outcome.result.reason == str(n)
        assert len(read) <= n + 3
    assert n == 29


@posix
@pytest.mark.parametrize("stop", ["SIGINT", "SIGKILL"])
def test_resume_goes_on_without_loss_or_repeats(stop):
    rows = [{"id": n % 3, "claim": f"exp({n}*x) == exp(x)**{n}"} for n in range(2, 10)]
    with start("audit", "-", "--json", "--out", "out", "--jobs", 1) as process:
        process.stdin.write(json_lines(rows[:5]))
        process.stdin.flush()
        before = [json.loads(process.stdout.readline()) for _ in range(5)]
        workers = psutil.Process(process.pid).children()
        process.send_signal(getattr(signal, stop))
        message = process.stderr.read()
    if stop == "SIGINT":
        assert (process.returncode, message.count("\n")) == (130, 1)
        assert "--resume" in message
    assert workers
    assert all(map(ends, workers))
    with open("out/audit.journal", "ab") as journal:
        journal.write(b'{"key": "cut sho')
    run = audit(rows, "--json", "--out", "out", "--resume")
    assert (run.status, run.lines[:5], run.verdicts) == (0, before, ["zero"] * 8)
    assert "8 claims (5 from the earlier run)" in run.err
    assert "(8 from the earlier run)" in audit(rows, "--out", "out", "--resume").out
    assert len(list(Path("out").glob("*.json"))) == 8


def test_resume_decides_again_what_has_changed():
    rows = [{"id": name, "claim": TRUE} for name in ("kept", "edited", "damaged")]
    damaged = Path(audit(rows, "--json", "--out", "out").lines[2]["certificate"])
    damaged.write_text("{}")
    rows[1]["claim"] = FALSE
    run = audit([{"claim": "x == x"}, *rows], "--json", "--out", "out", "--resume")
    assert run.verdicts == ["zero", "zero", "nonzero", "zero"]
    assert "(1 from the earlier run)" in run.err
    assert check(damaged).verdict == "zero"


def test_resume_retries_an_unknown_only_under_other_limits(monkeypatch):
    rows, options = [{"claim": "bug - bug"}], ("--json", "--out", "out", "--resume", "--syntax", "zerocert")
    with monkeypatch.context() as patch:
        patch.setattr("zerocert.api._read_and_decide", troubles.decide)
        assert audit(rows, *options).verdicts == ["unknown"]
    assert audit(rows, *options).verdicts == ["unknown"]
    assert audit(rows, *options, "--timeout", 100).verdicts == ["zero"]


@posix
def test_a_terminal_gets_a_progress_bar_that_stays_out_of_the_json():
    Path("claims.txt").write_text(f"{TRUE}\nx == x\n")
    screen, terminal = os.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with start("audit", "claims.txt", "--json", "-j1", stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = b""
        while b"All as expected" not in shown:
            shown += os.read(screen, 4096)
        assert [json.loads(line)["verdict"] for line in process.stdout] == ["zero", "zero"]
    os.close(screen)
    assert b"Deciding" in shown
    assert b"2/2" in shown
