"""Where a study's runs are made: on this computer's cores, or on a Dask cluster."""

import pickle
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from threadpoolctl import threadpool_limits

from hydro.support.errors import DrybasinError, InputError
from hydro.support.parallel import check_jobs, threads_for
from hydro.support.threads import one_blas_thread
from scenarios.runs.cluster_watch import ClusterWatch
from scenarios.runs.design import solver_digest
from scenarios.runs.trial import Outcome, Trial, run_trial
from simulator.case import Case

_CONNECT_SECONDS = 15


@dataclass(frozen=True)
class Workers:
    share: Callable[[Case], Any]  # makes a case known to them, and returns what stands for it
    submit: Callable[[Any, Trial], Future[Outcome]]
    count: Callable[[], int]
    watch: Callable[[], None] = lambda: None  # while runs are awaited: raises if a worker cannot make them
    check: Callable[[], None] = lambda: None  # the same at once, when a run has failed


@contextmanager
def workers_for(jobs: int | None, scheduler: Any) -> Iterator[Workers]:
    """`scheduler` is None, a Dask scheduler's address, or a Dask client."""
    check_jobs(jobs)
    if scheduler is not None:
        with _cluster(scheduler) as workers:
            yield workers
        return
    count = threads_for(jobs)
    pool = ThreadPoolExecutor(count)
    try:
        with one_blas_thread():
            yield Workers(lambda case: case, lambda case, trial: pool.submit(run_trial, case, trial), lambda: count)
    finally:
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(scheduler: Any) -> Iterator[Workers]:
    with ExitStack() as stack:
        client = stack.enter_context(_connected(scheduler)) if isinstance(scheduler, str) else scheduler
        watch = ClusterWatch(client)
        pool, solver = client.get_executor(pure=False), solver_digest()

        def share(case: Case) -> Any:
            watch.wait_for_a_worker()
            # As a task and not as scattered data, so that the scheduler can make it again when a worker dies.
            return client.submit(bytes, pickle.dumps(case), pure=False)

        try:
            yield Workers(
                share=share,
                submit=lambda case, trial: pool.submit(_run_remotely, case, solver, trial),
                count=lambda: max(sum(client.nthreads().values()), 1),
                watch=watch.look_now_and_then,
                check=watch.look,
            )
        finally:
            pool.shutdown(wait=False)


def _connected(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        raise InputError('A scheduler needs Dask. Install the extra with pip install ".[cluster]".') from None
    try:
        return Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"scheduler {address}: no answer ({error}). Check the address, and that it runs.") from None


def _run_remotely(case: bytes, solver: str, trial: Trial) -> Outcome:
    return run_trial(_unpacked(case, solver), trial)


@lru_cache(maxsize=4)
def _unpacked(case: bytes, solver: str) -> Case:
    """On each worker itself: one that was handed the case by another would skip this set-up, and round differently."""
    if solver != solver_digest():
        raise DrybasinError("A worker has other versions of drybasin or its libraries. Install the same everywhere.")
    threadpool_limits(1)
    return pickle.loads(case)
