import errno
import os
import tempfile

import numpy as np
import pytest
import xarray as xr

from hydro.kernels import compiled
from hydro.support.cache import cached_arrays, written_whole
from hydro.support.errors import CacheWarning, WriteError
from simulator.case import prepare_case
from tests.support import COARSE, case_of, condition_of


def no_space(*_, **__):
    raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))


@pytest.fixture
def lookup(tmp_path, monkeypatch):
    """Looks an entry up in an empty cache, and returns how often it has been computed."""
    monkeypatch.setenv("DRYBASIN_CACHE", str(tmp_path))
    calls = []

    def compute():
        calls.append(1)
        return {"a": np.arange(3), "b": np.ones(2)}

    def computations(key="key"):
        arrays = cached_arrays("kind", key, compute)
        assert {name: array.tolist() for name, array in arrays.items()} == {"a": [0, 1, 2], "b": [1, 1]}
        return len(calls)

    return computations


@pytest.mark.parametrize(
    "spoil",
    [
        lambda entry: entry.write_bytes(entry.read_bytes()[:50]),
        lambda entry: entry.write_bytes(b""),
        lambda entry: entry.write_bytes(entry.read_bytes().replace(np.ones(2).tobytes(), np.zeros(2).tobytes())),
        lambda entry: np.savez(entry, a=np.arange(3)),
        lambda entry: np.savez(entry, a=np.arange(4), b=np.ones(2)),
        lambda entry: entry.with_stem("other").replace(entry),
    ],
    ids=["cut short", "empty", "changed", "missing array", "wrong array", "another's"],
)
def test_entry_is_reused_and_a_corrupt_one_rebuilt(tmp_path, lookup, spoil):
    assert lookup("other") == 1
    assert lookup() == 2
    assert lookup() == 2
    spoil(tmp_path / "kind" / "key.npz")
    assert lookup() == 3
    assert lookup() == 3


def test_full_disk_loses_no_finished_work(tmp_path, lookup, monkeypatch):
    monkeypatch.setattr(np, "savez", no_space)
    with pytest.warns(CacheWarning, match="No space left.*DRYBASIN_CACHE"):
        assert lookup() == 1
        assert lookup() == 1
    assert list((tmp_path / "kind").iterdir()) == []


@pytest.fixture
def comes_from_cache(tmp_path, monkeypatch):
    """Defines a kernel as a new process would, calls it, and returns whether it came from the cache."""
    monkeypatch.setenv("DRYBASIN_CACHE", str(tmp_path))
    monkeypatch.setattr(compiled, "_machine_code_folder", lambda: tmp_path / "kernels")

    def plain(x):
        return 2 * x

    def from_cache():
        doubled = compiled.kernel(plain)
        assert doubled(1.5) == 3
        return bool(doubled._from_python.stats.cache_hits)

    return from_cache


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
def test_corrupt_machine_code_is_compiled_again(tmp_path, comes_from_cache, suffix):
    assert not comes_from_cache()
    assert comes_from_cache()
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(file.read_bytes()[:40] + bytes(200) + file.read_bytes()[240:])
    assert not comes_from_cache()
    assert comes_from_cache()


@pytest.mark.parametrize("failing", [(tempfile, "TemporaryFile"), (os, "replace")], ids=["from the start", "later"])
def test_kernels_run_without_their_cache(tmp_path, comes_from_cache, monkeypatch, failing):
    monkeypatch.setattr(*failing, no_space)
    with pytest.warns(CacheWarning):
        assert not comes_from_cache()
        assert not comes_from_cache()
    assert list(tmp_path.rglob("*.nb*")) == []


def test_failed_write_names_the_file_and_the_remedy(tmp_path):
    with (
        pytest.raises(WriteError, match=r"run\.nc: cannot be written.*folder is gone"),
        written_whole(tmp_path / "gone" / "run.nc") as partial,
    ):
        xr.Dataset().to_netcdf(partial, engine="netcdf4")
    with pytest.raises(WriteError, match=r"HDF error\)\. Check the path"), written_whole(tmp_path / "run.nc"):
        raise RuntimeError("NetCDF: HDF error")


def test_interrupted_write_leaves_nothing(tmp_path):
    with pytest.raises(KeyboardInterrupt), written_whole(tmp_path / "result") as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert list(tmp_path.iterdir()) == []


def test_another_kg_side_or_file_needs_no_new_solve(box_file):
    case_of(damage="midship")
    changes = {**COARSE, "loading.departure.kg": 8.7, "damage.midship.side": "port"}
    tasks = []
    prepare_case(condition_of(box_file, "midship", changes).setup, lambda task, _: tasks.append(task))
    assert tasks == []
