"""Where runs are made: on this computer's cores, or on a Dask cluster. Both give the same bits."""

import pickle
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from typing import Any, Protocol

from threadpoolctl import threadpool_limits

from hydro.support.errors import InputError
from hydro.support.parallel import ThreadPool, thread_pool
from scenarios.runs.cluster_watch import ClusterError, ClusterWatch
from scenarios.runs.design import solver_digest
from scenarios.runs.task import Report, Task, no_report
from simulator.case import Case

_CONNECT_SECONDS = 15


class Workers(Protocol):
    """What a runner asks of the threads or the computers that make its runs."""

    def share(self, case: Case) -> Any:
        """Make a case known to the workers, and return the handle that stands for it."""

    def submit(self, handle: Any, task: Task, report: Report) -> Future:
        """Start a task on a shared case. The future gives what its `run` returns."""

    def count(self) -> int:
        """The number of runs that can go at once."""

    def watch(self) -> None:
        """Raise if a worker cannot make runs. It is called often while runs are awaited, and need not always look."""

    def check(self) -> None:
        """The same, looking at once. It is called when a run has failed in an unforeseen way."""


@contextmanager
def open_workers(scheduler: Any) -> Iterator[Workers]:
    """This computer's threads for None. Otherwise `scheduler` is a Dask scheduler's address, or a Dask client."""
    with ExitStack() as stack:
        if scheduler is None:
            yield _LocalWorkers(stack.enter_context(thread_pool()))
            return
        is_address = isinstance(scheduler, str)
        client = stack.enter_context(_connect(scheduler)) if is_address else scheduler
        workers = _ClusterWorkers(client)
        stack.callback(workers.close)
        yield workers


class _LocalWorkers:
    def __init__(self, pool: ThreadPool) -> None:
        self._pool = pool

    def share(self, case: Case) -> Case:
        return case

    def submit(self, handle: Case, task: Task, report: Report) -> Future:
        return self._pool.submit(task.run, handle, report)

    def count(self) -> int:
        return self._pool.size

    def watch(self) -> None:
        """Threads run this very code, so there is nothing to look for."""

    check = watch


class _ClusterWorkers:
    def __init__(self, client: Any) -> None:
        self._client = client
        self._watch = ClusterWatch(client)
        self._executor = client.get_executor(pure=False)

    def share(self, case: Case) -> Any:
        self._watch.wait_for_a_worker()
        # As a task and not as scattered data, so that the scheduler can make it again when a worker dies.
        return self._client.submit(bytes, pickle.dumps(case), pure=False)

    def submit(self, handle: Any, task: Task, report: Report) -> Future:
        return self._executor.submit(_run_remotely, handle, solver_digest(), task)

    def count(self) -> int:
        return max(sum(self._client.nthreads().values()), 1)

    def watch(self) -> None:
        self._watch.look_now_and_then()

    def check(self) -> None:
        self._watch.look()

    def close(self) -> None:
        self._executor.shutdown(wait=False)


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask. Install the extra with pip install ".[cluster]".') from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler {address}: no answer ({error}). Check the address, and that it runs.") from None


def _run_remotely(pickled_case: bytes, expected_digest: str, task: Task) -> Any:
    return task.run(_unpack(pickled_case, expected_digest), no_report)


@lru_cache(maxsize=4)
def _unpack(pickled_case: bytes, expected_digest: str) -> Case:
    """On each worker itself: one that was handed the case by another would skip this set-up, and round differently."""
    if expected_digest != solver_digest():
        raise ClusterError("A worker has other versions of drybasin or its libraries. Install the same everywhere.")
    threadpool_limits(1)
    return pickle.loads(pickled_case)
