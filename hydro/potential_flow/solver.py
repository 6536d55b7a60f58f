"""Capytaine, set up to give the same bits every time and to keep its table in drybasin's cache."""

import logging
import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from importlib.metadata import version
from types import ModuleType
from typing import Any

import numpy as np

from hydro.support.cache import Arrays, cache_folder, cached_arrays, digest
from hydro.support.parallel import all_threads_reserved, openmp_within_limit
from hydro.support.threads import SETTINGS

_TABLE = ("tabulated_r_range", "tabulated_z_range", "tabulated_integrals")
_CACHE_VARIABLE = "CAPYTAINE_CACHE_DIR"
_SOLVING = threading.RLock()


@cache
def import_capytaine() -> ModuleType:
    """Capytaine, kept from what its import otherwise does: log to standard output, and make a folder in the home."""
    with SETTINGS:
        placeholder = logging.NullHandler()
        logging.root.addHandler(placeholder)
        was_set = _CACHE_VARIABLE in os.environ
        try:
            os.environ.setdefault(_CACHE_VARIABLE, str(cache_folder("capytaine")))
            import capytaine
        finally:
            logging.root.removeHandler(placeholder)
            if not was_set:
                os.environ.pop(_CACHE_VARIABLE, None)
    logging.getLogger("capytaine").setLevel(logging.ERROR)
    return capytaine


@contextmanager
def bem_solver(**settings: Any) -> Iterator[Any]:
    """A solver to use within the block, which one thread enters at a time. `settings` are its Green function's."""
    capytaine = import_capytaine()
    green_function = _green_function_class()
    with all_threads_reserved(), _SOLVING, openmp_within_limit():
        yield capytaine.BEMSolver(green_function=green_function(tabulation_cache_dir=None, **settings))


@cache
def _green_function_class() -> type:
    """Capytaine's Green function, made repeatable. The class is defined late, since importing Capytaine is slow."""
    from capytaine import Delhommeau
    from capytaine.tools import prony_decomposition

    class RepeatableDelhommeau(Delhommeau):
        def _create_tabulation(self, *grid: float) -> None:
            """Capytaine's own file of the table is neither written whole nor checked."""
            create = super()._create_tabulation

            def computed() -> Arrays:
                create(*grid)
                return {name: getattr(self, name) for name in _TABLE}

            key = digest(version("capytaine"), self.floating_point_precision, self.tabulation_grid_shape, *grid)
            for name, values in cached_arrays("green-function", key, computed).items():
                setattr(self, name, values)

        def find_best_exponential_decomposition(self, dimensionless_wavenumber: float, **options: Any) -> Any:
            """In finite depth the fit is made at random points. Each fit draws the same, whatever came before it."""
            unseeded = prony_decomposition.RNG
            prony_decomposition.RNG = np.random.default_rng(0)
            try:
                return super().find_best_exponential_decomposition(dimensionless_wavenumber, **options)
            finally:
                prony_decomposition.RNG = unseeded

    return RepeatableDelhommeau
