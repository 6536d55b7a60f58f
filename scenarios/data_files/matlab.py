"""MATLAB files before version 7.3, through SciPy. Later ones are HDF5."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from scenarios.data_files.arrays import GroupedColumn, blocks_by_length, columns_of, is_series, texts_in, with_units
from scenarios.data_files.columns import Block, column

_HOLDS_NAMES = re.compile("name|chan|head|label|col")


def read_matlab(path: Path) -> list[Block]:
    """Read vectors, structures, and matrices whose columns are named by a list of texts beside them."""
    from scipy.io import loadmat

    return blocks_by_length(_columns_in("", loadmat(path, simplify_cells=True)))


def _columns_in(group: str, variables: Mapping[str, Any]) -> Iterator[GroupedColumn]:
    """`variables` are those of the file, or the fields of the structure at the path `group`."""
    names, units = _names_and_units(variables)
    series = [value for value in variables.values() if isinstance(value, np.ndarray) and is_series(value)]
    if len(series) == 1 and len(names) == 1:  # one channel, as a structure of its name, unit and values
        parent = group.rpartition("/")[0]
        yield parent, column(names[0], series[0], units[0] if units else None)
        return
    for name, value in variables.items():
        inner_group = f"{group}/{name}".lstrip("/")
        if isinstance(value, dict):
            yield from _columns_in(inner_group, value)
        elif isinstance(value, list):
            for number, item in enumerate(value, start=1):
                if isinstance(item, dict):
                    yield from _columns_in(f"{inner_group}({number})", item)
        elif isinstance(value, np.ndarray):
            for member in columns_of(name, value, unit=None, labels=with_units(names, units)):
                yield group, member


def _names_and_units(variables: Mapping[str, Any]) -> tuple[list[str], list[str]]:
    """The first lists of texts whose own names say that they hold the channels' names, and their units."""
    lists = {name.lower(): texts_in(value) for name, value in variables.items() if not name.startswith("__")}
    names: list[str] = []
    units: list[str] = []
    for variable, texts in lists.items():
        if "unit" in variable:
            units = units or texts
        elif _HOLDS_NAMES.search(variable):
            names = names or texts
    return names, units
