"""Decide many claims at once, and hand back the outcomes in input order."""

import os
import queue
import threading
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from typing import NamedTuple

from .. import isolation
from ..model import Result
from .folder import Folder
from .records import InputError, Record
from .results import Outcome
from .settings import Settings

_LEAD = 5_000  # how far the audit may run ahead of a slow claim, with the outcomes waiting in memory


class Crew(NamedTuple):
    """Whatever decides claims: threads that each drive a worker, or a cluster."""

    submit: Callable[[Record], Future[Result]]
    capacity: Callable[[], int]
    """How many claims it should have in hand, to be kept busy."""


def cores() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@contextmanager
def threads(jobs: int) -> Iterator[ThreadPoolExecutor]:
    """Threads that drive workers. An interruption stops the workers instead of waiting for them."""
    pool = ThreadPoolExecutor(jobs)
    try:
        yield pool
    except BaseException:
        closer = threading.Thread(target=lambda: pool.shutdown(cancel_futures=True))
        closer.start()
        while closer.is_alive():  # again and again, since a thread may be about to start a worker
            isolation.stop_workers()
            closer.join(0.05)
        raise
    pool.shutdown()


@contextmanager
def local_crew(settings: Settings, jobs: int) -> Iterator[Crew]:
    with threads(jobs) as pool:
        yield Crew(lambda record: pool.submit(settings.decide, record), lambda: 4 * jobs)


def without_blocking(records: Iterable[Record]) -> Iterator[Record | None]:
    """The records of a pipe, with None whenever its writer pauses, so that results need not wait for it."""
    arrivals: queue.Queue[Record | Exception] = queue.Queue(100)

    def read() -> None:
        try:
            for record in records:
                arrivals.put(record)
            arrivals.put(StopIteration())
        except Exception as error:
            arrivals.put(error)

    threading.Thread(target=read, daemon=True).start()
    while True:
        try:
            arrival = arrivals.get(timeout=0.02)
        except queue.Empty:
            yield None
            continue
        if isinstance(arrival, StopIteration):
            return
        if isinstance(arrival, Exception):
            raise arrival
        yield arrival


def audit(
    records: Iterable[Record | None],
    crew: Crew,
    folder: Folder | None = None,
    finished: Callable[[], None] = lambda: None,
) -> Iterator[Outcome]:
    """The outcome of each record, in order. Each is stored, and `finished` called, as soon as it is known."""
    running: dict[Future[Result], tuple[int, str, Record]] = {}
    completed: queue.SimpleQueue[Future[Result]] = queue.SimpleQueue()
    waiting: dict[int, Outcome] = {}
    started = delivered = 0

    def start(record: Record) -> None:
        if record.problem:
            return settle(started, Outcome(record, Result(verdict="error", reason=record.problem)))
        key = folder.key(record) if folder else ""
        if folder and (earlier := folder.recall(key, record)):
            return settle(started, earlier)
        future = crew.submit(record)
        running[future] = started, key, record
        future.add_done_callback(completed.put)

    def collect() -> None:
        try:
            future = completed.get(timeout=0.5)  # Windows delivers Ctrl-C only between waits
        except queue.Empty:
            return
        position, key, record = running.pop(future)
        result = future.result()
        certificate = folder.store(key, record, result) if folder else None
        settle(position, Outcome(record, result.model_copy(update={"certificate": None}), certificate))

    def settle(position: int, outcome: Outcome) -> None:
        waiting[position] = outcome
        finished()

    source: Iterator[Record | None] | None = iter(records)
    failure = None
    while source or running:
        if source and completed.empty() and len(running) < crew.capacity() and len(waiting) < _LEAD:
            try:
                if record := next(source):
                    start(record)
                    started += 1
            except StopIteration:
                source = None
            except InputError as error:  # what has been read is still decided
                source, failure = None, error
        else:
            collect()
        while delivered in waiting:
            yield waiting.pop(delivered)
            delivered += 1
    if failure:
        raise failure
