"""Workbooks, MATLAB, TDMS, NetCDF and HDF5 files, each through its usual library."""

import datetime
import logging
import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hydro.support.memory import check_memory
from hydro.support.threads import NETCDF
from scenarios.data_files.columns import Block, Column, clock, column
from scenarios.data_files.layout import HEAD_ROWS, Gatherer, find_layout, first_row_of_numbers

_UNIT_KEYS = ("units", "unit", "unit_string", "ni_unitdescription")
_MOST_MATRIX_COLUMNS = 1000
_SECOND = np.timedelta64(1, "s")


def read_workbook(path: Path) -> list[Block]:
    from python_calamine import CalamineWorkbook

    blocks = []
    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
        for name in book.sheet_names:
            rows = book.get_sheet_by_name(name).to_python(skip_empty_area=False)
            head, source = [list(map(_as_text, row)) for row in rows[:HEAD_ROWS]], f"{path}, sheet {name}"
            if (first := first_row_of_numbers(head)) is None:
                continue
            gatherer = Gatherer(source, find_layout(source, head[:first], head[first:]))
            if all(type(cell) is float for row in rows[first:] for cell in row):
                gatherer.parts.append(list(np.array(rows[first:]).T))
            else:
                gatherer.add_rows([list(map(_as_text, row)) for row in rows[first:]], first + 1)
            blocks.append(gatherer.block(name))
    return blocks


def _as_text(cell: object) -> str:
    if isinstance(cell, float):
        return f"{cell:.17e}"  # which cannot be taken for a number with a thousands mark
    return cell.isoformat() if isinstance(cell, datetime.datetime | datetime.time) else str(cell).strip()


def read_tdms(path: Path) -> list[Block]:
    from nptdms import TdmsFile
    from nptdms.log import log_manager

    log_manager.set_level(logging.ERROR)
    file, blocks = TdmsFile.read(path), []
    described = (channel.properties for group in file.groups() for channel in group.channels())
    starts = [about["wf_start_time"] for about in described if "wf_start_time" in about]
    for group in file.groups():
        timed: dict[tuple[Any, Any, int], list[Column]] = defaultdict(list)
        for channel in group.channels():
            if _is_series(values := channel[:]):
                about = channel.properties
                late = (about["wf_start_time"] - min(starts)) / _SECOND if "wf_start_time" in about else 0.0
                timing = (late + about.get("wf_start_offset", 0.0), about.get("wf_increment"), len(values))
                timed[timing].append(column(channel.name, values, _unit_in(about)))
        for (start, step, count), columns in timed.items():
            # An increment of one is what LabVIEW writes when it knows none.
            blocks.append(Block(group.name, [clock(start, step, count), *columns] if step and step != 1 else columns))
    if file.file_status.incomplete_final_segment:
        notice = f"{path}: is cut short, and was read as far as it goes. Copy it again if the run was longer."
        return [replace(block, notices=(notice,)) for block in blocks]
    return blocks


def read_netcdf(path: Path) -> list[Block]:
    from hydro.support.netcdf import load_netcdf  # xarray is slow to import

    data = load_netcdf(path, decode_times=False)
    found = []
    for name, variable in data.variables.items():
        if variable.ndim == 1 or "drybasin_version" not in data.attrs:
            unit = _unit_in(variable.attrs)
            labels = [data[one].values.astype(str).tolist() for one in variable.dims if data[one].dtype.kind in "OSU"]
            found += [("", one) for one in _columns_of(str(name), variable.values, unit, labels[0] if labels else [])]
    return _by_length(found)


def read_hdf5(path: Path) -> list[Block]:
    """NetCDF-4 with groups and MATLAB 7.3 files are HDF5 too."""
    import h5py

    found: list[tuple[str, Column]] = []

    def visit(place: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset) and item.ndim and "#" not in place and not _is_text(item.attrs):
            group, _, name = place.rpartition("/")
            names: Any = next((item.attrs[key] for key in ("names", "columns", "channels") if key in item.attrs), [])
            labels, values = _with_units(_texts(names), _units_in(item.attrs)), item[()]
            for key in ("_FillValue", "missing_value"):
                if values.dtype.names is None and key in item.attrs:
                    values = np.where(np.isin(values, item.attrs[key]), np.nan, values)
            if values.dtype.names is None:
                values = values * item.attrs.get("scale_factor", 1) + item.attrs.get("add_offset", 0)
            found.extend((group, one) for one in _columns_of(name, values, _unit_in(item.attrs), labels))

    with NETCDF, h5py.File(path, "r") as file:
        sizes: list[int] = []
        file.visititems(lambda _, item: sizes.append(math.prod(item.shape or ()) if _holds_numbers(item) else 0))
        check_memory(8 * sum(sizes), f"{path}: its datasets", "Export less of it.")
        file.visititems(lambda place, item: visit(place, item) if _holds_numbers(item) else None)
    return _by_length(found)


def read_netcdf4(path: Path) -> list[Block]:
    """The NetCDF reader sees only the root of a file with groups."""
    import h5py

    with NETCDF, h5py.File(path, "r") as file:
        grouped = any(isinstance(item, h5py.Group) for item in file.values())
    return read_hdf5(path) if grouped else read_netcdf(path)


def _holds_numbers(item: Any) -> bool:
    return hasattr(item, "dtype") and (item.dtype.kind in "fiu" or item.dtype.names is not None)


def _is_text(attributes: Mapping[str, Any]) -> bool:
    """MATLAB's characters, or a NetCDF dimension that has no values."""
    return attributes.get("MATLAB_class") == b"char" or "not a netCDF variable" in str(attributes.get("NAME"))


def read_matlab(path: Path) -> list[Block]:
    from scipy.io import loadmat

    return _by_length(_matlab_columns("", loadmat(path, simplify_cells=True)))


def _matlab_columns(group: str, variables: Mapping[str, Any]) -> Iterator[tuple[str, Column]]:
    """Vectors, structures, and matrices whose columns are named by a list of texts beside them."""
    lists = {name.lower(): _texts(value) for name, value in variables.items() if not name.startswith("__")}
    units = next((texts for name, texts in lists.items() if "unit" in name and texts), [])
    names = next(
        (
            texts
            for name, texts in lists.items()
            if "unit" not in name and re.search("name|chan|head|label|col", name) and texts
        ),
        [],
    )
    series = [name for name, value in variables.items() if isinstance(value, np.ndarray) and _is_series(value)]
    if len(series) == 1 and len(names) == 1:  # one channel, as a structure of its name, unit and values
        yield group.rpartition("/")[0], column(names[0], variables[series[0]], units[0] if units else None)
        return
    for name, value in variables.items():
        inner = f"{group}/{name}".lstrip("/")
        if isinstance(value, dict):
            yield from _matlab_columns(inner, value)
        elif isinstance(value, list):
            for index, item in enumerate(value, start=1):
                yield from _matlab_columns(f"{inner}({index})", item) if isinstance(item, dict) else ()
        elif isinstance(value, np.ndarray):
            yield from ((group, one) for one in _columns_of(name, value, None, _with_units(names, units)))


def _with_units(names: list[str], units: list[str]) -> list[str]:
    return [f"{a} [{b}]" for a, b in zip(names, units, strict=True)] if len(names) == len(units) else names


def _texts(value: Any) -> list[str]:
    items = [item.decode(errors="replace") if isinstance(item, bytes) else item for item in _few(value)]
    return [item.strip() for item in items] if all(isinstance(item, str) for item in items) else []


def _few(value: Any) -> list[Any]:
    if isinstance(value, np.ndarray):
        # MATLAB gives an empty text as an empty array.
        return ["" if np.size(item) == 0 else item for item in value.ravel()] if value.dtype.kind in "OSU" else []
    return list(value) if isinstance(value, list) else [value]


def _units_in(attributes: Mapping[str, Any]) -> list[str]:
    """One, or one for each column of a matrix. A time's epoch is dropped."""
    units = (_texts(attributes[key]) for key in attributes if key.lower() in _UNIT_KEYS)
    return [re.sub(r"\s+since\s.*", "", unit) for unit in next(filter(None, units), [])]


def _unit_in(attributes: Mapping[str, Any]) -> str | None:
    return units[0] if len(units := _units_in(attributes)) == 1 else None


def _is_series(values: np.ndarray) -> bool:
    return values.ndim == 1 and len(values) > 1 and values.dtype.kind in "fiumM"


def _columns_of(name: str, values: np.ndarray, unit: str | None, labels: list[str]) -> list[Column]:
    """A vector, the fields of a table, or a matrix along its longer side."""
    values = np.squeeze(values)
    if values.dtype.names:
        return [column(field, values[field]) for field in values.dtype.names if _is_series(values[field])]
    if values.ndim != 2:
        return [column(name, values, unit)] if _is_series(values) else []
    rows = values.T if len(values) > values.shape[1] else values
    if not 0 < len(rows) <= _MOST_MATRIX_COLUMNS or not _is_series(rows[0]):
        return []
    headings = labels if len(labels) == len(rows) else [f"{name} {index + 1}" for index in range(len(rows))]
    return [column(heading, row, unit) for heading, row in zip(headings, rows, strict=True)]


def _by_length(found: Iterable[tuple[str, Column]]) -> list[Block]:
    blocks: dict[tuple[str, int], list[Column]] = defaultdict(list)
    for group, one in found:
        blocks[group, len(one.values)].append(one)
    return [Block(group, columns) for (group, _), columns in blocks.items()]
