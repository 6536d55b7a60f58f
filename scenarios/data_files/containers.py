"""Records in workbooks and in TDMS, NetCDF and HDF5 files. Each library is imported only when it is needed."""

import logging
import math
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from hydro.support.memory import check_memory
from hydro.support.threads import NETCDF
from scenarios.data_files.arrays import (
    TEXT_KINDS,
    GroupedColumn,
    blocks_by_length,
    columns_of,
    is_series,
    texts_in,
    unit_in,
    units_in,
    with_units,
)
from scenarios.data_files.columns import Block, Column, clock, column
from scenarios.data_files.gatherer import Gatherer
from scenarios.data_files.layout import HEAD_ROWS, find_layout, first_row_of_numbers
from scenarios.data_files.workbook import Rows, as_text, read_sheets

_SECOND = np.timedelta64(1, "s")
_BYTES_PER_NUMBER = 8


def read_workbook(path: Path) -> list[Block]:
    """Read one block from each sheet that holds a table of numbers."""
    blocks = []
    for name, rows in read_sheets(path):
        head = _as_texts(rows[:HEAD_ROWS])
        first = first_row_of_numbers(head)
        if first is None:
            continue
        source = f"{path}, sheet {name}"
        gatherer = Gatherer(source, find_layout(source, above=head[:first], body=head[first:]))
        body = rows[first:]
        if all(type(cell) is float for row in body for cell in row):
            gatherer.add_columns(list(np.array(body).T))
        else:
            gatherer.add_rows(_as_texts(body), first_line=first + 1)
        blocks.append(gatherer.block(name))
    return blocks


def _as_texts(rows: Rows) -> list[list[str]]:
    return [[as_text(cell) for cell in row] for row in rows]


class _Timing(NamedTuple):
    start: float  # s after the file's earliest channel
    step: float | None  # s
    samples: int


def read_tdms(path: Path) -> list[Block]:
    """Read a LabVIEW file. The channels of a group that were sampled alike make a block, with their clock."""
    from nptdms import TdmsFile
    from nptdms.log import log_manager

    log_manager.set_level(logging.ERROR)
    file = TdmsFile.read(path)
    channels = [channel for group in file.groups() for channel in group.channels()]
    starts = [channel.properties["wf_start_time"] for channel in channels if "wf_start_time" in channel.properties]
    earliest_start = min(starts, default=None)
    blocks = [block for group in file.groups() for block in _tdms_blocks(group, earliest_start)]
    if file.file_status.incomplete_final_segment:
        notice = f"{path}: is cut short, and was read as far as it goes. Copy it again if the run was longer."
        return [replace(block, notices=(notice,)) for block in blocks]
    return blocks


def _tdms_blocks(group: Any, earliest_start: np.datetime64 | None) -> list[Block]:
    sampled_alike: dict[_Timing, list[Column]] = defaultdict(list)
    for channel in group.channels():
        values = channel[:]
        if not is_series(values):
            continue
        properties = channel.properties
        start = properties.get("wf_start_offset", 0.0)
        if "wf_start_time" in properties:
            start = start + (properties["wf_start_time"] - earliest_start) / _SECOND
        timing = _Timing(start, properties.get("wf_increment"), len(values))
        sampled_alike[timing].append(column(channel.name, values, unit_in(properties)))

    blocks = []
    for (start, step, count), columns in sampled_alike.items():
        if step and step != 1:  # an increment of one is what LabVIEW writes when it knows none
            columns = [clock(start, step, count), *columns]
        blocks.append(Block(group.name, columns))
    return blocks


def read_netcdf(path: Path) -> list[Block]:
    """Read the variables at the root of a NetCDF file. Of drybasin's own results, only the vectors are read."""
    from hydro.support.netcdf import load_netcdf

    data = load_netcdf(path, decode_times=False)
    is_own_result = "drybasin_version" in data.attrs
    columns: list[GroupedColumn] = []
    for name, variable in data.variables.items():
        if is_own_result and variable.ndim != 1:
            continue
        # A dimension whose coordinates are texts names the columns of a matrix.
        labelled = [data[dimension] for dimension in variable.dims if data[dimension].dtype.kind in TEXT_KINDS]
        labels = labelled[0].values.astype(str).tolist() if labelled else []
        columns += [("", member) for member in columns_of(str(name), variable.values, unit_in(variable.attrs), labels)]
    return blocks_by_length(columns)


def read_netcdf4(path: Path) -> list[Block]:
    """Read a NetCDF-4 file; as HDF5 if it has groups, since the NetCDF reader sees only the root."""
    import h5py

    with NETCDF, h5py.File(path, "r") as file:
        has_groups = any(isinstance(item, h5py.Group) for item in file.values())
    return read_hdf5(path) if has_groups else read_netcdf(path)


def read_hdf5(path: Path) -> list[Block]:
    """Read the datasets of numbers in every group. NetCDF-4 and MATLAB 7.3 files are HDF5 too."""
    import h5py

    datasets = {}

    def note(place: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and (item.dtype.kind in "fiu" or item.dtype.names is not None):
            datasets[place] = item

    columns: list[GroupedColumn] = []
    with NETCDF, h5py.File(path, "r") as file:
        file.visititems(note)
        numbers = sum(math.prod(dataset.shape or ()) for dataset in datasets.values())
        check_memory(_BYTES_PER_NUMBER * numbers, f"{path}: its datasets", "Export less of it.")
        for place, dataset in datasets.items():
            is_internal = "#" in place  # as MATLAB's #refs# is
            if dataset.ndim == 0 or is_internal or _is_text(dataset.attrs):
                continue
            group, _, name = place.rpartition("/")
            members = columns_of(name, _unpacked(dataset), unit_in(dataset.attrs), _labels(dataset.attrs))
            columns += [(group, member) for member in members]
    return blocks_by_length(columns)


def _is_text(attributes: Mapping[str, Any]) -> bool:
    """MATLAB's characters, or a NetCDF dimension that has no values."""
    return attributes.get("MATLAB_class") == b"char" or "not a netCDF variable" in str(attributes.get("NAME"))


def _labels(attributes: Mapping[str, Any]) -> list[str]:
    for key in ("names", "columns", "channels"):
        if key in attributes:
            return with_units(texts_in(attributes[key]), units_in(attributes))
    return []


def _unpacked(dataset: Any) -> np.ndarray:
    """The values, with NetCDF's attributes for missing and for packed numbers applied."""
    values = dataset[()]
    if values.dtype.names is not None:
        return values
    for key in ("_FillValue", "missing_value"):
        if key in dataset.attrs:
            values = np.where(np.isin(values, dataset.attrs[key]), np.nan, values)
    return values * dataset.attrs.get("scale_factor", 1) + dataset.attrs.get("add_offset", 0)
