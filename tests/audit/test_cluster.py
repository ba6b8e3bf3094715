"""A real scheduler and two worker processes, on loopback."""

import json
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

import psutil
import pytest

from audit.saving import json_lines
from cli.running import start, zerocert
from zerocert import check


def launch(stack, program, *options):
    command = [sys.executable, "-m", f"distributed.cli.{program}", "--host", "127.0.0.1", "--no-dashboard"]
    command += ["--dashboard-address", "127.0.0.1:0", *map(str, options)]
    process = stack.enter_context(
        subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    )
    stack.callback(process.kill)
    return process


def test_a_worker_killed_midway_costs_no_result(tmp_path):
    distributed = pytest.importorskip("distributed")
    rows = [{"id": n, "claim": f"exp({n}*x) == exp(x)**{n + n % 2}", "at": {"x": "1"}} for n in range(1, 41)]
    contact = tmp_path / "scheduler.json"
    with ExitStack() as stack:
        launch(stack, "dask_scheduler", "--port", 0, "--scheduler-file", contact)
        options = ("--scheduler-file", contact, "--no-nanny", "--nthreads", 1, "--local-directory", tmp_path)
        workers = [launch(stack, "dask_worker", *options, "--name", name) for name in ("doomed", "spared")]
        client = stack.enter_context(distributed.Client(scheduler_file=str(contact), timeout=120))
        client.wait_for_workers(2, timeout=120)
        addresses = {info["name"]: address for address, info in client.scheduler_info()["workers"].items()}
        audit = stack.enter_context(
            start("audit", "--scheduler", client.scheduler.address, "--json", "--out", tmp_path / "out")
        )
        stack.callback(audit.kill)

        audit.stdin.write(json_lines(rows[:20]))
        audit.stdin.flush()
        lines = [json.loads(audit.stdout.readline()) for _ in range(20)]
        # Frozen first, the worker is sure to hold unfinished claims when it is killed.
        psutil.Process(workers[0].pid).suspend()
        audit.stdin.write(json_lines(rows[20:]))
        audit.stdin.close()
        deadline = time.monotonic() + 60
        while not any(task.startswith("decide") for task in client.processing()[addresses["doomed"]]):
            assert time.monotonic() < deadline
            time.sleep(0.05)
        workers[0].kill()

        lines += map(json.loads, audit.stdout)
        assert audit.wait() == 1
        assert "Traceback" not in audit.stderr.read()
    assert [(line["id"], line["verdict"]) for line in lines] == [
        (n, "nonzero" if n % 2 else "zero") for n in range(1, 41)
    ]
    assert all(check(line["certificate"]).verdict == line["verdict"] for line in lines)


def test_an_absent_scheduler_or_dask_is_a_message(tmp_path, monkeypatch):
    pytest.importorskip("distributed")
    (tmp_path / "a.txt").write_text("x == x")
    monkeypatch.setattr("zerocert.audit.cluster._CONNECT_TIMEOUT", 0.2)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        words = ("audit", tmp_path / "a.txt", "--scheduler", f"tcp://127.0.0.1:{deaf.getsockname()[1]}")
        run = zerocert(*words)
        assert (run.status, "cannot reach a Dask scheduler" in run.err) == (2, True)
        monkeypatch.setitem(sys.modules, "distributed", None)
        assert "zerocert[dask]" in zerocert(*words).err
