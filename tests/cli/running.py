"""Ways to run the command in a test."""

import io
import json
import subprocess
import sys
import time
from contextlib import redirect_stderr, redirect_stdout
from typing import NamedTuple

import psutil
import pytest

from zerocert.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]

    @property
    def verdicts(self):
        return [line["verdict"] for line in self.lines]


def zerocert(*words):
    """Run the command in this process, which keeps its workers warm from test to test."""
    with (
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
        pytest.MonkeyPatch.context() as patch,
        pytest.raises(SystemExit) as ended,
    ):
        patch.setattr("zerocert.isolation.fork_worker", lambda: None)
        main([str(word) for word in words])
    return Run(ended.value.code, out.getvalue(), err.getvalue())


def start(*words, **options):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(
        [sys.executable, "-m", "zerocert", *map(str, words)], text=True, **pipes | options
    )


def ends(process, seconds=10):
    """Whether a psutil process is gone, or only waits to be reaped, within the time."""
    deadline = time.monotonic() + seconds
    try:
        while process.status() != psutil.STATUS_ZOMBIE:
            if time.monotonic() > deadline:
                process.kill()
                return False
            time.sleep(0.02)
    except psutil.NoSuchProcess:
        pass
    return True
