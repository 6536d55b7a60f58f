"""Reading a run's NetCDF file."""

from pathlib import Path

import xarray as xr

from hydro.support.errors import InputError
from hydro.support.netcdf import load_netcdf
from hydro.support.seal import check_seal
from scenarios.runs.run_dataset import FORMAT_VERSION

_REMEDY = "Give a run that `drybasin run` or `test` wrote."


def read_run(file: Path, series_only: bool = False) -> xr.Dataset:
    """A run's dataset. With `series_only` the pictures of the deck water, which are most of it, are left out.

    A file without a checksum is taken on trust: it is from the first release, or the user has saved it anew.
    """
    if not file.is_file():
        raise InputError(f"{file}: no such file. {_REMEDY}")
    try:
        check_seal(file)
        data = load_netcdf(file, drop_variables=["deck_depth"] if series_only else None)
    except (OSError, ValueError, RuntimeError, AttributeError):  # the last is netCDF4's for a damaged attribute
        raise InputError(f"{file}: cannot be read as NetCDF. {_REMEDY}") from None
    if data.attrs.get("format_version", 0) > FORMAT_VERSION:
        raise InputError(f"{file}: its format is newer than this drybasin reads. Upgrade drybasin.")
    return data
