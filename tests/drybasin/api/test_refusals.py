"""Sizes that are refused at once, limits that can be taken as printed, and names that NetCDF does not allow."""

import re

import h5py
import netCDF4
import pytest
import xarray as xr

import drybasin
from hydro.support import memory
from hydro.support.bounds import lower_bound, upper_bound
from scenarios.protocol.seaway import check_sea, regular_seaway, seeds_of
from scenarios.runs import design, experiment
from simulator.case import _check_depth
from tests.support import COARSE, case_of, condition_of


def box(**changes):
    return drybasin.load_ship("box-ferry", {**COARSE, **changes})


@pytest.mark.parametrize(
    "work",
    [
        lambda: drybasin.run(box(**{"model.deck_cell": 0.15}), damage="midship", hs=2, duration=360000),
        lambda: drybasin.test(box(**{"model.deck_cell": 0.07}), damage="midship", runs=30, quick=True),
    ],
    ids=["run", "test"],
)
def test_runs_too_large_for_memory_are_refused_before_any_solve(work, monkeypatch):
    monkeypatch.setattr(experiment, "prepare_case", None)
    with pytest.raises(drybasin.InputError, match=r"GB of memory.*enlarge model\.deck_cell"):
        work()


def test_estimate_is_near_what_a_run_keeps(monkeypatch):
    options = {"damage": "midship", "duration": 100}
    ship = box(**{"model.deck_cell": 0.5})
    kept = drybasin.run(ship, **options).data.nbytes
    monkeypatch.setattr(memory, "_MOST_BYTES", 2 * kept)
    drybasin.run(ship, **options)
    monkeypatch.setattr(memory, "_MOST_BYTES", kept)
    with pytest.raises(drybasin.InputError, match="of memory"):
        drybasin.run(ship, **options)


def test_panels_and_films_too_large_for_memory_are_refused(tmp_path, monkeypatch):
    run = drybasin.run(box(), damage="midship", duration=100)
    monkeypatch.setattr(memory, "_MOST_BYTES", 1e6)
    with pytest.raises(drybasin.InputError, match=r"panel_size: 1\.01 m makes \d+ panels"):
        case_of(overrides={"model.panel_size": 1.01})
    with pytest.raises(drybasin.InputError, match="its film would need"):
        drybasin.video(run, out=tmp_path / "a.gif")


def test_small_file_that_declares_endless_channels_is_refused(tmp_path):
    with h5py.File(tmp_path / "a.h5", "w") as file:
        file.create_dataset("roll", shape=(10**11,), dtype="f8", chunks=(1024,))
    with netCDF4.Dataset(tmp_path / "a.nc", "w") as file:
        file.createDimension("time", 10**11)
        file.createVariable("time", "f8", ("time",), chunksizes=(1024,))
    for name in ("a.h5", "a.nc"):
        with pytest.raises(drybasin.InputError, match=r"800\.00 GB of memory"):
            drybasin.record(tmp_path / name)


def test_endless_sweep_is_refused():
    with pytest.raises(drybasin.InputError, match="values at the most"):
        drybasin.sweep(box(), {"hs": range(10**12)})


def test_bounds_round_toward_the_permitted_side():
    assert upper_bound(0.4396, 2) == "0.43"
    assert lower_bound(0.4301, 2) == "0.44"
    assert upper_bound(0.3) == "0.3"
    assert lower_bound(0.3) == "0.3"
    assert upper_bound(1299.0, 2) == "1200"


def with_key(key, prepare):
    return lambda value: prepare(damage="midship", overrides={**COARSE, key: value})


NUMBER = r"(\d+(?:\.\d+)?)"
LIMITS = {
    "step for the ship": (with_key("model.time_step", case_of), 0.44, f"Use {NUMBER} s"),
    "longest step": (with_key("model.time_step", case_of), 0.6, f"step is {NUMBER} s"),
    "shortest step": (with_key("model.time_step", condition_of), 1e-5, f"choose {NUMBER} s"),
    "step for the waves": (
        lambda step: drybasin.run(box(**{"model.time_step": step}), regular=(0.1, 1.96), duration=1),
        0.3,
        f"step of {NUMBER} s",
    ),
    "panel size": (with_key("model.panel_size", condition_of), 9, f"choose {NUMBER} to {NUMBER} m"),
    "deck cell": (
        lambda cell: condition_of(overrides={"ship.breadth": 21.9, "model.deck_cell": cell}),
        9,
        f"choose {NUMBER} m",
    ),
    "radius": (with_key("loading.departure.kxx", condition_of), 0.35, f"metres: {NUMBER} to {NUMBER}"),
    "water depth": (
        with_key("model.water_depth", lambda **options: _check_depth(condition_of(**options).setup)),
        7,
        f"Give {NUMBER} m",
    ),
    "peak period": (lambda tp: check_sea(2, 1, tp), 1, f"give {NUMBER} to {NUMBER} s"),
    "wave height": (lambda height: regular_seaway(height, 4, box().water), 9, f"height of {NUMBER} m"),
    "seed": (
        lambda seed: [check_sea(2, train) for train in seeds_of(int(seed), 2)],
        2**63,
        f"from {NUMBER} to {NUMBER}",
    ),
    "trim": (lambda trim: drybasin.limits(box(), draughts=[5], trims=[trim]), 99, f"±{NUMBER}"),
}


@pytest.mark.parametrize("name", LIMITS)
def test_printed_limit_is_accepted(name):
    attempt, wrong, pattern = LIMITS[name]
    with pytest.raises(drybasin.InputError, match=pattern) as refusal:
        attempt(wrong)
    for limit in re.search(pattern, str(refusal.value)).groups():
        attempt(float(limit))


def test_sweep_of_a_room_whose_name_holds_a_line_break(tmp_path):
    ship = box(**{"room.engine room.name": "engine\nroom"})
    result = drybasin.sweep(ship, {"room.engine\nroom.permeability": [0.8, 0.9]}, runs=1, duration=5, out=tmp_path)
    assert xr.load_dataset(result.file)["room.engine_room.permeability"].values.tolist() == [0.8, 0.9]


@pytest.mark.parametrize(
    ("keys", "message"),
    [([f"room.{'a' * 300}.permeability"], "too long"), (["room.a/b.permeability", "room.a\tb.permeability"], "both")],
)
def test_keys_that_netcdf_cannot_name_are_refused_first(keys, message, monkeypatch):
    monkeypatch.setattr(design, "prepare_case", None)
    with pytest.raises(drybasin.InputError, match=message):
        drybasin.sweep(box(), dict.fromkeys(keys, (0.8, 0.9)))


@pytest.mark.filterwarnings("ignore:No font")
def test_record_keeps_channels_whose_headings_netcdf_does_not_allow(tmp_path):
    headings = ["time [s]", "roll [deg]", "a\x01b [m]", "a\x02b [m]", "c" * 300 + " [m]"]
    rows = [f"{step / 10},{step % 7},{step % 5},{step % 3},{step % 4}" for step in range(300)]
    (tmp_path / "lab.csv").write_text("\n".join([",".join(headings), *rows]), encoding="utf-8")
    result = drybasin.record(tmp_path / "lab.csv", out=tmp_path)
    assert len(xr.load_dataset(tmp_path / "record.nc")) == len(result.data) == 4
