"""The limit on threads, tested by counting those that work at once."""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

from hydro.potential_flow.solver import bem_solver, import_capytaine
from hydro.support.parallel import all_threads_reserved, in_parallel, one_thread_reserved, thread_limit, thread_pool
from hydro.support.progress import no_progress

PATIENCE = 60  # s, before a test that would hang fails
CHANCE = 0.02  # s, for which a worker stays so that any that are too many can join it
SMALL_TABLE = {"tabulation_nr": 60, "tabulation_nz": 40, "tabulation_nb_integration_points": 51}


class Crowd:
    """Counts the threads that are inside at once."""

    def __init__(self):
        self.most = 0
        self._inside = 0
        self._lock = threading.Lock()

    @contextmanager
    def entered(self):
        with self._lock:
            self._inside += 1
            self.most = max(self.most, self._inside)
        yield
        with self._lock:
            self._inside -= 1

    def visit(self, _=None):
        with self.entered():
            threading.Event().wait(CHANCE)


def most_at_once(jobs):
    """The work goes on only in groups of `jobs`, so it fails if there are fewer threads."""
    crowd = Crowd()
    group = threading.Barrier(jobs, timeout=PATIENCE)

    def work(_):
        with crowd.entered():
            group.wait()
            threading.Event().wait(CHANCE)

    in_parallel(work, range(3 * jobs), "", no_progress)
    return crowd.most


def library_threads(user_api):
    return {library["num_threads"] for library in threadpool_info() if library["user_api"] == user_api}


def test_threads_that_call_together_each_keep_their_own_limit():
    all_limited = threading.Barrier(3, timeout=PATIENCE)

    def call(jobs):
        with thread_limit(jobs):
            all_limited.wait()
            return most_at_once(jobs)

    with ThreadPoolExecutor(3) as callers:
        assert list(callers.map(call, [1, 2, 3])) == [1, 2, 3]


def test_parallel_work_within_parallel_work_adds_no_threads():
    crowd = Crowd()
    with thread_limit(2):
        in_parallel(lambda _: in_parallel(crowd.visit, range(4), "", no_progress), range(4), "", no_progress)
    assert crowd.most <= 2


@pytest.mark.parametrize(("reserved", "most_in_pool"), [(one_thread_reserved, 2), (all_threads_reserved, 0)])
def test_pool_makes_way_for_the_caller(reserved, most_in_pool):
    crowd = Crowd()
    with thread_limit(3), thread_pool() as pool:
        with reserved():
            futures = [pool.submit(crowd.visit) for _ in range(6)]
            threading.Event().wait(4 * CHANCE)
            assert crowd.most <= most_in_pool
        for future in futures:
            future.result(PATIENCE)


@pytest.mark.parametrize(("jobs", "allowed_by_user", "expected"), [(1, 4, 1), (3, 4, 3), (3, 2, 2)])
def test_capytaine_and_linear_algebra_keep_to_the_limit(jobs, allowed_by_user, expected):
    import_capytaine()
    if not library_threads("openmp"):
        pytest.skip("this build of Capytaine has no OpenMP")
    with threadpool_limits(allowed_by_user):
        with thread_limit(jobs), bem_solver(**SMALL_TABLE):
            assert library_threads("openmp") == {expected}
            assert library_threads("blas") == {1}
        assert library_threads("openmp") == {allowed_by_user}
