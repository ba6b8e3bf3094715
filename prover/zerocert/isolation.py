"""Run a function in a warm worker process, under limits on time and memory.

A long FLINT call holds the interpreter lock and ignores signal handlers, so only another process can end it.
Workers are plain subprocesses: unlike those of `multiprocessing`, they never import the caller's main
module, and so they serve scripts without a main guard, notebooks and threads alike.

    run(function, *arguments, timeout=10)     one call
    with worker() as borrowed: ...            several calls to one process

The function must be importable, and its arguments and result must pickle.
"""

import atexit
import faulthandler
import gc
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
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import IO, Any, NoReturn, TypeVar, cast

T = TypeVar("T")

DEFAULT_TIMEOUT = 60.0  # seconds
DEFAULT_MEMORY = 1000  # megabytes of resident memory

_START_TIMEOUT = 120.0  # imports are not charged to a call, but they may not hang either
_FIRST_LOOK = 0.25  # quick calls never pay for a look at the worker's memory
_LOOK_EVERY = 0.05
_CALLS_BETWEEN_LOOKS = 200
_GRACE = 5.0  # a worker that nobody stops ends itself this long after its time limit
_BOOTSTRAP = (
    "import sys; sys.path[:] = sys.argv[2:]; import zerocert.isolation as i; i._serve(0, 1, int(sys.argv[1]))"
)


class Stopped(Exception):
    """The call gave no result: it passed a limit, or its worker died. The message says which."""


def run(
    function: Callable[..., T],
    *arguments: object,
    timeout: float | None = DEFAULT_TIMEOUT,
    memory: int | None = DEFAULT_MEMORY,
) -> T:
    """Return `function(*arguments)`, or raise what it raises, or raise `Stopped`."""
    with worker() as borrowed:
        return borrowed.call(function, *arguments, timeout=timeout, memory=memory)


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
                self._process = _Fork(requests, replies, output, lifeline, self._close_pipes)
            else:
                self._process = subprocess.Popen(
                    [sys.executable, "-c", _BOOTSTRAP, str(lifeline), *map(os.path.abspath, sys.path)],
                    stdin=requests,
                    stdout=replies,
                    stderr=output,
                    pass_fds=[lifeline] if os.name == "posix" else [],
                )
        except OSError:
            self._close_pipes()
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
            self.pid = self._exchange(_import, (missing,), _START_TIMEOUT, None, 0.0)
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
        self.load(getattr(function, "__module__", None) or __name__)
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
        self._close_pipes()

    def _close_pipes(self) -> None:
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
                _send(self._requests, request)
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
            while (reply := _receive(replies)) is not None:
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
                _serve(requests, replies, lifeline)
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


# The pool. Its operations are single calls on a list or a set, which are atomic.
_idle: list[Worker] = []
_living: set[Worker] = set()


@contextmanager
def worker() -> Iterator[Worker]:
    """Borrow an idle worker, or start one. Each thread gets its own."""
    borrowed = _take()
    try:
        yield borrowed
    finally:
        if borrowed.usable() and not borrowed.bloated:
            _idle.append(borrowed)
        else:
            _retire(borrowed)


def fork_worker() -> None:
    """Put a copy of this process in the pool, which spares it the imports made so far.

    This is for a command that has just started. Forking is safe only on Linux and without threads, so
    elsewhere it does nothing.
    """
    if sys.platform == "linux" and threading.active_count() == 1:
        gc.freeze()  # a collection would copy every shared page
        forked = Worker(fork=True)
        _living.add(forked)
        _idle.append(forked)


@atexit.register
def stop_workers() -> None:
    """End every worker. Calls in progress raise `Stopped`; later ones start new workers."""
    for living in list(_living):
        living.stop()
    with suppress(IndexError):
        while True:
            _retire(_idle.pop())


def _take() -> Worker:
    with suppress(IndexError):
        while not (found := _idle.pop()).usable():
            _retire(found)
        return found
    try:
        found = Worker()
    except OSError as error:
        raise Stopped(f"no worker could be started: {error}") from error
    _living.add(found)
    return found


def _retire(retired: Worker) -> None:
    _living.discard(retired)
    retired.close()


def _disown() -> None:
    """A forked child may not talk to its parent's workers, nor keep them alive."""
    for inherited in _living:
        with suppress(OSError):
            inherited._close_pipes()
    _living.clear()
    _idle.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown)


def _send(descriptor: int, message: bytes) -> None:
    rest = memoryview(len(message).to_bytes(8) + message)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


def _receive(stream: IO[bytes]) -> bytes | None:
    size = int.from_bytes(stream.read(8))
    message = stream.read(size)
    return message if 0 < size == len(message) else None


# What follows runs in the worker.


def _import(modules: list[str]) -> int:
    for module in modules:
        import_module(module)
    return os.getpid()  # on Windows, the process that was started may be only a launcher


def _serve(requests: int, replies: int, lifeline: int) -> NoReturn:
    replies = os.dup(replies)
    os.dup2(2, 1)  # whatever a library prints must reach neither the replies nor the user's output
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent decides what Ctrl-C means
    _die_with_parent(lifeline)
    with open(requests, "rb") as stream:
        while (request := _receive(stream)) is not None:
            _send(replies, _answer(request))
    os._exit(0)


def _die_with_parent(lifeline: int) -> None:
    """Have the kernel end this process when the parent's end of an unused pipe closes.

    This needs no interpreter lock, and unlike PR_SET_PDEATHSIG it outlasts the thread that started us.
    Other systems have no such signal: there an idle worker sees its requests end, and a busy one is
    ended by its own watchdog.
    """
    if sys.platform == "linux":
        import fcntl

        signal.signal(signal.SIGIO, signal.SIG_DFL)
        fcntl.fcntl(lifeline, fcntl.F_SETOWN, os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _answer(request: bytes) -> bytes:
    try:
        function, arguments, timeout = pickle.loads(request)
        if timeout is not None and timeout < 1e6:  # this watchdog is a C thread, free of the interpreter lock
            faulthandler.dump_traceback_later(max(timeout, 0) + _GRACE, exit=True, file=2)
        return pickle.dumps((True, function(*arguments)))
    except Exception as error:
        return _failure(error)
    finally:
        faulthandler.cancel_dump_traceback_later()


def _failure(error: Exception) -> bytes:
    import traceback

    error.add_note("In the worker:\n" + "".join(traceback.format_tb(error.__traceback__, limit=-20)))
    try:
        reply = pickle.dumps((False, error))
        pickle.loads(reply)
    except Exception:  # an exception with its own constructor may not survive the trip
        reply = pickle.dumps((False, RuntimeError(f"{type(error).__name__}: {error}")))
    return reply
