"""The parent's side of one worker: start it, call it, watch its time and memory, and say why it died."""

import math
import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from . import serving

T = TypeVar("T")

DEFAULT_TIMEOUT = 60.0  # seconds
DEFAULT_MEMORY = 1000  # megabytes of resident memory

_START_TIMEOUT = 120.0  # imports are not charged to a call, but they may not hang either
_FIRST_LOOK = 0.25  # quick calls never pay for a look at the worker's memory
_LOOK_EVERY = 0.05
_CALLS_BETWEEN_LOOKS = 200
_BOOTSTRAP = (
    "import sys; sys.path[:] = sys.argv[2:]; "
    "from zerocert.isolation.serving import serve; serve(0, 1, int(sys.argv[1]))"
)


class Stopped(Exception):
    """The call gave no result: it passed a limit, or its worker died. The message says which."""


class Worker:
    """A process that answers one call at a time. Once it has been stopped, every call raises `Stopped`."""

    def __init__(self, *, fork: bool = False) -> None:
        requests, self._requests = os.pipe()
        self._replies, replies = os.pipe()
        self._output, output = os.pipe()
        lifeline, self._lifeline = os.pipe()
        self._process: subprocess.Popen[bytes] | _Fork
        try:
            if fork:
                self._process = _Fork(requests, replies, output, lifeline, self.close_pipes)
            else:
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _BOOTSTRAP, str(lifeline), *map(os.path.abspath, sys.path)],
                    stdin=requests,
                    stdout=replies,
                    stderr=output,
                    pass_fds=[lifeline] if os.name == "posix" else [],
                )
        except OSError:
            self.close_pipes()
            raise
        finally:
            for descriptor in (requests, replies, output, lifeline):
                os.close(descriptor)
        self.pid = self._process.pid
        self.bloated = False  # earlier calls left so much in memory that the next would not get its due
        self._imported: set[str] = set()
        self._calls = 0
        self._stopped = False
        self._inbox: queue.SimpleQueue[bytes | None] = queue.SimpleQueue()
        self._last_words: deque[bytes] = deque(maxlen=2)
        # Threads, because Windows cannot wait on a pipe with a time limit.
        self._listeners = [threading.Thread(target=f, daemon=True) for f in (self._listen, self._overhear)]
        for listener in self._listeners:
            listener.start()

    def load(self, *modules: str) -> None:
        """Import modules in the worker, so that no call's time limit has to cover them."""
        if missing := [module for module in modules if module not in self._imported]:
            self.pid = self._exchange(serving.load, (missing,), _START_TIMEOUT, None, 0.0)
            self._imported.update(missing)

    def call(
        self,
        function: Callable[..., T],
        *arguments: object,
        timeout: float | None = DEFAULT_TIMEOUT,
        memory: int | None = DEFAULT_MEMORY,
        spent: float = 0.0,
    ) -> T:
        """As `run`. `spent` is the part of the time limit that earlier calls have used."""
        self.load(getattr(function, "__module__", None) or serving.__name__)
        return cast(T, self._exchange(function, arguments, timeout, memory, spent))

    def usable(self) -> bool:
        return not self._stopped and self._process.poll() is None

    def stop(self) -> None:
        """End the process at once. Any thread may do this."""
        self._stopped = True
        self._process.kill()

    def close(self) -> None:
        """End the process and release its pipes. Only the thread that holds the worker may do this."""
        self.stop()
        self._process.wait()
        for listener in self._listeners:
            listener.join(1)
        self.close_pipes()

    def close_pipes(self) -> None:
        for descriptor in (self._requests, self._replies, self._output, self._lifeline):
            os.close(descriptor)

    def _exchange(
        self, function: object, arguments: object, timeout: float | None, memory: int | None, spent: float
    ) -> Any:
        if self._stopped:
            raise Stopped("the worker was stopped")
        request = pickle.dumps((function, arguments, timeout))
        try:
            with suppress(OSError):  # the worker is dead, and waiting finds out why
                serving.send(self._requests, request)
            reply = self._wait(timeout, memory, spent)
        except BaseException:  # also Ctrl-C: the late reply must not answer the next call
            self.stop()
            raise
        succeeded, value = pickle.loads(reply)
        if succeeded:
            return value
        if isinstance(value, MemoryError):
            self.stop()
            raise Stopped("the worker ran out of memory")
        raise value

    def _wait(self, timeout: float | None, memory: int | None, spent: float) -> bytes:
        deadline = time.monotonic() + (math.inf if timeout is None else timeout - spent)
        pause = _FIRST_LOOK
        while True:
            try:
                reply = self._inbox.get(timeout=max(0.0, min(pause, deadline - time.monotonic())))
                break
            except queue.Empty:
                if time.monotonic() >= deadline:
                    raise Stopped(f"the time limit of {timeout:g} s was reached") from None
                if memory and self._megabytes() > memory:
                    raise Stopped(f"the memory limit of {memory} MB was reached") from None
                pause = _LOOK_EVERY
        if reply is None:
            self._inbox.put(None)
            raise Stopped(self._cause_of_death())
        self._calls += 1
        if memory and (pause == _LOOK_EVERY or self._calls % _CALLS_BETWEEN_LOOKS == 0):
            self.bloated = self._megabytes() > memory / 2
        return reply

    def _megabytes(self) -> float:
        import psutil

        try:
            return psutil.Process(self.pid).memory_info().rss / 1e6
        except psutil.Error:
            return 0.0

    def _cause_of_death(self) -> str:
        status = self._process.wait()
        self._listeners[1].join(1)
        words = " ".join(b" ".join(self._last_words).decode(errors="replace").split())[:300]
        if "allocate memory" in words:  # how FLINT and GMP give up
            return "the worker ran out of memory"
        cause = (signal.strsignal(-status) or f"signal {-status}") if status < 0 else f"exit status {status}"
        return f"the worker crashed ({cause})" + (f": {words}" if words else "")

    def _listen(self) -> None:
        with open(self._replies, "rb", closefd=False) as replies:
            while (reply := serving.receive(replies)) is not None:
                self._inbox.put(reply)
        self._inbox.put(None)

    def _overhear(self) -> None:
        with open(self._output, "rb", closefd=False) as output:
            self._last_words.extend(output)


class _Fork:
    """A worker made by `fork`, with the part of `subprocess.Popen` that `Worker` uses."""

    def __init__(self, requests: int, replies: int, output: int, lifeline: int, detach: Callable[[], None]):
        self.status: int | None = None
        self.pid = os.fork()
        if self.pid == 0:
            try:
                detach()
                os.dup2(output, 2)
                serving.serve(requests, replies, lifeline)
            finally:
                os._exit(1)

    def poll(self, flags: int = 1) -> int | None:
        if self.status is None:
            pid, status = os.waitpid(self.pid, flags and os.WNOHANG)
            if pid:
                self.status = os.waitstatus_to_exitcode(status)
        return self.status

    def wait(self) -> int:
        return self.poll(0) or 0

    def kill(self) -> None:
        if self.status is None:
            os.kill(self.pid, signal.SIGKILL)
