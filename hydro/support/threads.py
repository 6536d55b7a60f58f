"""Guards for the state that libraries share among all the threads of a process."""

import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from threadpoolctl import ThreadpoolController

NETCDF = threading.RLock()
"""Held from opening a NetCDF or HDF5 file until it is closed. Two threads in those libraries crash the process."""

SETTINGS = threading.RLock()
"""Held while a global setting is changed for a time: warning filters, standard streams, matplotlib's style.

Each such change restores what it found. Two that overlapped would leave one of them in force for good.
"""

_blas_lock = threading.Lock()
_blas_limits: list[Any] = []  # in the order in which they were set
_blas_users = 0  # the blocks of `one_blas_thread` that are open


@contextmanager
def without_warnings() -> Iterator[None]:
    """Silence all warnings within the block, which one thread enters at a time."""
    with SETTINGS, warnings.catch_warnings(action="ignore"):
        yield


@contextmanager
def one_blas_thread() -> Iterator[None]:
    """Keep linear algebra on one thread, so that its rounding does not depend on the number of cores.

    The limit is the whole process's, so it is lifted only when the last thread leaves its block.
    """
    global _blas_users
    with _blas_lock:
        libraries = ThreadpoolController().select(user_api="blas")
        if any(library["num_threads"] != 1 for library in libraries.info()):
            _blas_limits.append(libraries.limit(limits=1))
        _blas_users += 1
    try:
        yield
    finally:
        with _blas_lock:
            _blas_users -= 1
            while _blas_limits and not _blas_users:
                _blas_limits.pop().restore_original_limits()
