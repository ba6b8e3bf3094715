"""A warm process that answers questions, and the processor time that each answer takes. Linux only."""

import ctypes
import os
import re
import select
import signal
import subprocess
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress

import psutil

_LIBC = ctypes.CDLL(None)
PATIENCE = 0.2  # seconds between looks at the clock of a process that says nothing


def _processor_time(pid: int) -> float:
    clock = ctypes.c_int()
    with suppress(OSError):
        if _LIBC.clock_getcpuclockid(pid, ctypes.byref(clock)) == 0:
            return time.clock_gettime(clock.value)
    return 0.0


class Dialogue:
    def __init__(self, command: Sequence[str]) -> None:
        self._folder = tempfile.TemporaryDirectory()
        self._process = psutil.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            cwd=self._folder.name,
            start_new_session=True,
        )

    def _family(self) -> list[int]:
        return [self._process.pid, *(child.pid for child in self._process.children(recursive=True))]

    def ask(self, question: str, answer: str, limit: float) -> tuple[re.Match[str] | None, float]:
        """The match of the answer's pattern and its seconds. No match means that the process must be closed."""
        before = {pid: _processor_time(pid) for pid in self._family()}
        self._process.stdin.write(question.encode() + b"\n")
        self._process.stdin.flush()
        heard, output, spent = "", self._process.stdout.fileno(), 0.0
        while spent < limit:
            if select.select([output], [], [], PATIENCE)[0]:
                if not (chunk := os.read(output, 1 << 20)):
                    break
                heard += chunk.decode(errors="replace")
            found = re.search(answer, heard)
            spent = sum(_processor_time(pid) - before.get(pid, 0) for pid in self._family())
            if found:
                return found, spent
        return None, spent

    def peak_megabytes(self) -> float:
        """Of the largest process, since it started."""
        peaks = [0.0]
        for pid in self._family():
            with suppress(OSError), open(f"/proc/{pid}/status") as status:
                peaks += [int(line.split()[1]) / 1024 for line in status if line.startswith("VmHWM")]
        return max(peaks)

    def close(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self._process.pid, signal.SIGKILL)
        self._process.communicate()
        self._folder.cleanup()
