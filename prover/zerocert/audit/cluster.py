"""The same audit on a Dask cluster.

Each task drives an isolated worker on its machine, so the limits hold there too, and no claim can bring down
a Dask worker. If one is lost anyway, the scheduler gives its claims to another.
"""

import logging
import time
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import contextmanager, suppress
from typing import Any

from ..model import Result
from .records import Record, Warn
from .runner import Crew
from .settings import Settings

_CONNECT_TIMEOUT = 10  # seconds
_RECOUNT_EVERY = 5  # seconds; a cluster may grow or shrink


class ClusterError(Exception):
    """The cluster cannot be used, or can be no longer."""


@contextmanager
def cluster_crew(address: str, settings: Settings, jobs: int | None, warn: Warn) -> Iterator[Crew]:
    try:
        import distributed
    except ImportError as error:
        raise ClusterError("--scheduler needs Dask: pip install 'zerocert[dask]'") from error
    for noisy in ("distributed", "tornado", "asyncio"):  # they log tracebacks for what is reported here
        logger = logging.getLogger(noisy)
        logger.handlers, logger.propagate = [logging.NullHandler()], False
    connect: Any = distributed.Client  # it has no annotations
    try:
        client = connect(address, timeout=_CONNECT_TIMEOUT, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise ClusterError(f"cannot reach a Dask scheduler at {address}: {error}") from error
    try:
        cluster = _Cluster(client, address, settings, jobs)
        if not cluster.threads():
            warn(f"the scheduler at {address} has no workers yet; waiting for one")
        yield Crew(cluster.submit, cluster.capacity)
    finally:
        with suppress(Exception):
            client.close(timeout=2)


class _Cluster:
    def __init__(self, client: Any, address: str, settings: Settings, jobs: int | None) -> None:
        self._client, self._address, self._settings, self._jobs = client, address, settings, jobs
        self._threads = 0
        self._counted = float("-inf")

    def threads(self) -> int:
        if time.monotonic() - self._counted > _RECOUNT_EVERY:
            try:
                self._threads = sum(self._client.nthreads().values())
            except Exception as error:
                raise self._lost(error) from error
            self._counted = time.monotonic()
        return self._threads

    def capacity(self) -> int:
        return self._jobs or 8 * max(1, self.threads())

    def submit(self, record: Record) -> Future[Result]:
        from distributed import KilledWorker

        local: Future[Result] = Future()

        def fetch(remote: Any) -> None:
            try:
                local.set_result(remote.result())
            except KilledWorker:
                local.set_result(Result(verdict="unknown", reason="each Dask worker that took it was lost"))
            except BaseException as error:  # a cancellation, too, must not leave the audit waiting
                local.set_exception(self._lost(error))

        try:
            self._client.submit(Settings.decide, self._settings, record, pure=False).add_done_callback(fetch)
        except Exception as error:
            raise self._lost(error) from error
        return local

    def _lost(self, error: BaseException) -> ClusterError:
        cause = str(error).strip().partition("\n")[0] or type(error).__name__
        return ClusterError(
            f"the cluster at {self._address} failed: {cause} "
            "(its scheduler and workers must be running, each with this version of zerocert)"
        )
