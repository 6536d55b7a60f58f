"""Looking at folders of results, and making them as the first release did."""

import json

import xarray as xr

from drybasin.files.authorship import MANIFEST
from hydro.support.seal import without_seal


def contents(folder):
    """The bytes of each file in and under a folder, by its relative path."""
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in folder.rglob("*") if file.is_file()}


def without_checksums(folder):
    """Take out all that the first release did not write: the manifest, the checksums and the test's identity."""
    (folder / MANIFEST).unlink()
    for file in folder.iterdir():
        file.write_bytes(without_seal(file.read_bytes()))
        if file.suffix == ".nc":
            data = xr.load_dataset(file)
            data.attrs = {name: value for name, value in data.attrs.items() if name not in ("checksum", "test_id")}
            data.to_netcdf(file)
        if file.name == "dossier.json":
            fields = json.loads(file.read_bytes())
            kept = {name: value for name, value in fields.items() if name not in ("checksum", "test_id", "files")}
            file.write_text(json.dumps(kept), encoding="utf-8")
    return folder


def change_bytes(file, old, new):
    """Replace the first `old` in a file, which must hold it."""
    content = file.read_bytes()
    assert old in content
    file.write_bytes(content.replace(old, new, 1))
