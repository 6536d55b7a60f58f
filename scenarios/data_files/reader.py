"""Opening a file of measurements by what it holds, whatever its name."""

from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np

from hydro.support.errors import InputError
from hydro.support.seal import check_seal
from scenarios.data_files import containers
from scenarios.data_files.columns import Block
from scenarios.data_files.delimited import read_delimited
from scenarios.ship_file.faults import suggestion

MOST_BYTES = 4 * 10**9
_HDF5 = b"\x89HDF\r\n\x1a\n"


def read_blocks(path: Path) -> list[Block]:
    if not path.is_file():
        raise InputError(f"{path}: no such file. Check the path.")
    if (size := path.stat().st_size) > MOST_BYTES:
        raise InputError(f"{path}: has {size / 1e9:.1f} GB, and the limit is {MOST_BYTES / 1e9:g}. Export less of it.")
    try:
        check_seal(path)
        kind, read = _format_of(path)
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check its permissions.") from None
    try:
        blocks = read(path)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # these libraries raise anything on a damaged file
        raise InputError(f"{path}: cannot be read as {kind} ({error}). Export it again.") from error
    if not any(block.columns for block in blocks):
        raise InputError(f"{path}: holds no columns of numbers. Export the channels as plain vectors or as a table.")
    return [block for block in blocks if block.columns]


def _format_of(path: Path) -> tuple[str, Callable[[Path], list[Block]]]:
    with path.open("rb") as file:
        start = file.read(520)
    if start.startswith(b"CDF") and start[3:4] in b"\1\2\5":
        return "NetCDF", containers.read_netcdf
    if _HDF5 in (start[:8], start[512:]):
        is_netcdf = path.suffix.lower().startswith(".nc")
        return "NetCDF or HDF5", containers.read_netcdf4 if is_netcdf else containers.read_hdf5
    if start.startswith(b"MATLAB") or path.suffix.lower() == ".mat":
        return "a MATLAB file", containers.read_matlab
    if start.startswith(b"TDSm"):
        return "TDMS", containers.read_tdms
    if start.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        return "a workbook", containers.read_workbook
    return "delimited text", read_delimited


def read_columns(path: Path, names: Sequence[str]) -> list[np.ndarray]:
    """The columns of these headings, which must have no gaps."""
    columns, found = [one for block in read_blocks(path) for one in block.columns], []
    for name in names:
        named = [one for one in columns if one.heading == name] or [one for one in columns if one.is_called(name)]
        if not named:
            known = [one.heading for one in columns]
            raise InputError(f"{path}: there is no column named {name!r}. {suggestion(name, known)}")
        if len(named) > 1:
            raise InputError(f"{path}: names {name!r} twice. Rename one.")
        if (missing := np.flatnonzero(np.isnan(named[0].values))).size:
            raise InputError(
                f"{path}: row {missing[0] + 1} of the numbers has no {name}. Write one, or remove the row."
            )
        found.append(named[0].values)
    if len(set(map(len, found))) > 1:
        raise InputError(f"{path}: {' and '.join(names)} differ in length. Name columns of one table.")
    return found
