"""Finished runs on disk, each under a digest of all that it was made from, so that none can be stale.

A few figures are kept as JSON, and time series as NetCDF. Each file holds its key and a checksum, so one that is
damaged, edited or renamed is made anew.
"""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

import xarray as xr

from hydro.support.cache import written_whole
from hydro.support.netcdf import load_netcdf, write_netcdf
from hydro.support.seal import Seal, fields_are_intact, seal, seal_of, sealed_fields

Content = dict[str, Any] | xr.Dataset
"""A run's result as the store takes it: the fields of a JSON object, or a dataset."""

_OWN_FIELDS = ("key", "notices", "failure", "checksum")  # which the store adds to a JSON object


class StoredRun(NamedTuple):
    """A result, and the notices of the design that was run, which a resumed study repeats."""

    content: Content
    notices: tuple[str, ...]


@dataclass(frozen=True)
class RunStore:
    """A folder of finished runs. Without a folder it keeps nothing."""

    folder: Path | None = None

    def load(self, key: str) -> StoredRun | None:
        """The run that is kept under `key`. One that failed, or whose file cannot be trusted, counts as missing."""
        if self.folder is None:
            return None
        try:
            return _load_dataset(self.folder / f"{key}.nc", key) or _load_fields(self.folder / f"{key}.json", key)
        except (OSError, ValueError, TypeError, KeyError, RuntimeError):
            return None

    def keep(self, key: str, content: Content, notices: tuple[str, ...]) -> None:
        """Write a result under `key`, whole or not at all."""
        if isinstance(content, xr.Dataset):
            self._write_dataset(key, content.assign_attrs(key=key, notices=json.dumps(notices)))
        else:
            self._write_fields(key, {"failure": None, **content, "notices": notices})

    def keep_failure(self, key: str, message: str) -> None:
        """Note why a run failed, for the user to read. The run is tried again next time."""
        self._write_fields(key, {"failure": message})

    def _write_fields(self, key: str, fields: dict[str, Any]) -> None:
        if self.folder is None:
            return
        text = json.dumps(sealed_fields({**fields, "key": key}))
        self.folder.mkdir(parents=True, exist_ok=True)
        with written_whole(self.folder / f"{key}.json") as partial:
            partial.write_text(text, encoding="utf-8")

    def _write_dataset(self, key: str, data: xr.Dataset) -> None:
        if self.folder is None:
            return
        self.folder.mkdir(parents=True, exist_ok=True)
        with written_whole(self.folder / f"{key}.nc") as partial:
            write_netcdf(partial, data)
            seal(partial)


def _load_fields(file: Path, key: str) -> StoredRun | None:
    fields = json.loads(file.read_bytes())
    if not fields_are_intact(fields) or fields["key"] != key or fields["failure"] is not None:
        return None
    content = {name: value for name, value in fields.items() if name not in _OWN_FIELDS}
    return StoredRun(content, tuple(fields["notices"]))


def _load_dataset(file: Path, key: str) -> StoredRun | None:
    if not is_intact(file):  # first, since damage can crash the NetCDF library
        return None
    data = load_netcdf(file).drop_encoding()
    if data.attrs.pop("key") != key:
        return None
    notices = json.loads(data.attrs.pop("notices"))
    return StoredRun(data, tuple(notices))


def is_stored_name(file: Path) -> bool:
    """Whether a file is named as the store names its own."""
    return re.fullmatch(r"[0-9a-f]{24}\.(json|nc)", file.name) is not None


def is_intact(file: Path) -> bool:
    """Whether a file of the store is there, and passes its checksum."""
    try:
        if file.suffix == ".json":
            return fields_are_intact(json.loads(file.read_bytes()))
        return seal_of(file) is Seal.INTACT
    except (OSError, ValueError):
        return False
