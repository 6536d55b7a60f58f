"""Independent pieces of work, on all cores. Threads are enough, because the kernels release the GIL."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from hydro.support.errors import InputError
from hydro.support.progress import Progress
from hydro.support.threads import one_blas_thread

Item = TypeVar("Item")
Result = TypeVar("Result")

_THREADS_PER_CORE = 4


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def threads_for(jobs: int | None) -> int:
    """Each thread holds a run in memory, and more of them than cores gain nothing."""
    return min(jobs or cores(), _THREADS_PER_CORE * cores())


def check_jobs(jobs: int | None) -> None:
    if jobs is not None and jobs < 1:
        raise InputError(f"jobs is {jobs}; give 1 or more, or leave it out to use every core.")


def in_parallel(work: Callable[[Item], Result], items: Sequence[Item], task: str, progress: Progress) -> list[Result]:
    """The results in the items' order. An error abandons the work that has not begun."""
    progress(task, 0.0)
    results = []
    with one_blas_thread(), ThreadPoolExecutor(cores()) as pool:
        for result in pool.map(work, items):
            results.append(result)
            progress(task, len(results) / len(items))
    return results
