"""Run a function in a warm worker process, under limits on time and memory.

A long FLINT call holds the interpreter lock and ignores signal handlers, so only another process can end it.
Workers are plain subprocesses: unlike those of `multiprocessing`, they never import the caller's main
module, and so they serve scripts without a main guard, notebooks and threads alike.

    run(function, *arguments, timeout=10)     one call
    with worker() as borrowed: ...            several calls to one process

The function must be importable, and its arguments and result must pickle.
"""

import atexit
import gc
import os
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeVar

from .process import DEFAULT_MEMORY, DEFAULT_TIMEOUT, Stopped, Worker

__all__ = [
    "DEFAULT_MEMORY",
    "DEFAULT_TIMEOUT",
    "Stopped",
    "Worker",
    "fork_worker",
    "run",
    "stop_workers",
    "worker",
]

T = TypeVar("T")


def run(
    function: Callable[..., T],
    *arguments: object,
    timeout: float | None = DEFAULT_TIMEOUT,
    memory: int | None = DEFAULT_MEMORY,
) -> T:
    """Return `function(*arguments)`, or raise what it raises, or raise `Stopped`."""
    with worker() as borrowed:
        return borrowed.call(function, *arguments, timeout=timeout, memory=memory)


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
            inherited.close_pipes()
    _living.clear()
    _idle.clear()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_disown)
