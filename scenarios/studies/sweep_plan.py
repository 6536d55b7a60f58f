"""The points of a sweep: a full grid, or a Latin hypercube."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from itertools import islice, product
from typing import Any

import numpy as np
from scipy.stats import qmc

from hydro.support.errors import InputError
from hydro.support.netcdf import LONGEST_NAME, netcdf_name
from scenarios.ship_file.overrides import plain

SEA_KEYS = ("hs", "tp", "gamma", "heading")
MOST_RUNS = 1_000_000


@dataclass(frozen=True)
class SweepPlan:
    """`points` are in the order of the flattened `shape`."""

    values: dict[str, list[Any]]  # along each key's own dimension, or along the samples
    dimensions: tuple[str, ...]
    shape: tuple[int, ...]
    points: list[dict[str, Any]]


def plan_sweep(vary: Mapping[str, Iterable[Any]], samples: int | None, runs: int, seed: int) -> SweepPlan:
    if not vary:
        raise InputError("Vary one key or more, such as loading.departure.kg=7.5,8,8.5.")
    values = {
        key: plain(list(islice(own, MOST_RUNS + 1)))
        if isinstance(own, Iterable) and not isinstance(own, str)
        else [own]
        for key, own in vary.items()
    }
    _check_names(values)
    for key, own in values.items():
        if len(own) > MOST_RUNS:
            raise InputError(f"vary {key}: give {MOST_RUNS} values at the most.")
        if not own or len({repr(float(v) if _is_number(v) else v) for v in own}) < len(own):
            raise InputError(f"vary {key}: give one value or more, each once.")
        if key in SEA_KEYS and not all(map(_is_number, own)):
            raise InputError(f"vary {key}: give numbers, with decimal points.")
    if samples is not None and samples < 1:
        raise InputError(f"samples is {samples}; give 1 or more.")
    count = samples or math.prod(map(len, values.values()))
    if not 1 <= runs <= 1000 or count * runs > MOST_RUNS:
        raise InputError(f"{count} points of {runs} runs: give 1 to 1000 runs, and {MOST_RUNS} at most in all.")
    if samples is None:
        points = [dict(zip(values, point, strict=True)) for point in product(*values.values())]
        return SweepPlan(values, tuple(values), tuple(map(len, values.values())), points)

    shares = qmc.LatinHypercube(len(values), seed=np.random.default_rng(seed)).random(samples).T
    drawn = {key: _drawn(own, share) for (key, own), share in zip(values.items(), shares, strict=True)}
    return SweepPlan(
        drawn, ("sample",), (samples,), [dict(zip(drawn, p, strict=True)) for p in zip(*drawn.values(), strict=True)]
    )


def dimension_name(key: str) -> str:
    """What the key is called in the dataset and its file."""
    return netcdf_name(key)


def _check_names(keys: Iterable[str]) -> None:
    seen: dict[str, str] = {}
    for key in keys:
        name = dimension_name(key)
        if len(name.encode(errors="replace")) > LONGEST_NAME:
            raise InputError(f"vary {key}: is too long for a NetCDF name, of {LONGEST_NAME} bytes. Shorten the name.")
        if seen.setdefault(name, key) != key:
            raise InputError(f"vary {key!r} and {seen[name]!r}: NetCDF would call both {name!r}. Rename one.")


def _is_number(value: Any) -> bool:
    return type(value) in (int, float)


def _drawn(values: list[Any], shares: np.ndarray) -> list[Any]:
    """Two numbers are the ends of a range. Any other values are drawn equally often."""
    if len(values) == 2 and all(map(_is_number, values)):
        return [float(f"{values[0] + share * (values[1] - values[0]):.6g}") for share in shares]
    return [values[int(share * len(values))] for share in shares]
