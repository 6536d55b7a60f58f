"""Reading and writing NetCDF, one thread at a time, and the names that the format allows."""

import math
import re
import unicodedata
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from hydro.support.memory import check_memory
from hydro.support.threads import NETCDF

LONGEST_NAME = 255  # bytes
_POINTER_BYTES = 8  # what a string of no fixed length takes at the least


def load_netcdf(file: Path, **options: Any) -> xr.Dataset:
    """The whole file, in memory and closed again. `options` are xarray's."""
    with NETCDF:
        _check_size(file)
        return xr.load_dataset(file, engine="netcdf4", decode_timedelta=False, **options)


def attributes_of(file: Path) -> dict[str, Any]:
    """The file's own attributes. No variable is read."""
    from netCDF4 import Dataset

    with NETCDF, Dataset(file) as data:
        return {name: data.getncattr(name) for name in data.ncattrs()}


def write_netcdf(file: Path, data: xr.Dataset) -> None:
    """Write `data` straight to `file`, in the NetCDF-4 format."""
    with NETCDF:
        data.to_netcdf(file, format="NETCDF4", engine="netcdf4")


def netcdf_name(name: str) -> str:
    """The name without control characters or a blank at its end, and led by a letter, a digit or an underscore."""
    plain = re.sub(r"[\x00-\x1f\x7f/]| $", "_", unicodedata.normalize("NFC", name))
    return plain if plain[:1].isalnum() else f"_{plain}"


def _check_size(file: Path) -> None:
    """A small file can declare any amount, since it may be compressed or left unfilled."""
    from netCDF4 import Dataset

    size = 0
    with Dataset(file) as data:
        for variable in data.variables.values():
            item_bytes = np.dtype(variable.dtype).itemsize or _POINTER_BYTES
            size += math.prod(variable.shape) * item_bytes
    check_memory(size, f"{file}: its variables", "Export less of it.")
