import json

import numpy as np
import pytest
import xarray as xr
from scipy.special import beta

import drybasin
from scenarios.runs import experiment
from tests.support import COARSE


def box(**changes):
    return drybasin.load_ship("box-ferry", {**COARSE, **changes})


def test_box_ferry_survives_a_low_sea():
    result = drybasin.test(drybasin.load_ship("box-ferry"), damage="midship", hs=1, quick=True)
    (case,) = result.cases
    assert result.verdict == "survives"
    assert len({run.seed for run in case.runs}) == 10
    assert all(run.stationary for run in case.runs)
    assert all(run.simulated_seconds >= run.build_up_seconds + 1800 for run in case.runs)
    assert case.pass_probability.estimate == pytest.approx(beta(20.5, 0.5) / beta(10.5, 0.5))


def test_the_test_chooses_its_case_and_can_run_at_the_limiting_kg():
    result = drybasin.test(box(), hs=1, runs=1, quick=True, at_limit=True)
    (case,) = result.cases
    assert case.damage == "midship"
    assert "least area" in case.reason
    assert result.kg == result.limiting_kg
    assert drybasin.check(box(**{"loading.departure.kg": result.kg})).passes is True
    assert drybasin.check(box(**{"loading.departure.kg": result.kg + 0.01})).passes is False
    assert json.loads(case.runs[0].data.attrs["inputs"])["loading"]["kg"] == result.kg


def test_high_kg_capsizes_through_water_building_up_on_deck():
    result = drybasin.test(
        drybasin.load_ship("box-ferry", {"loading.departure.kg": 9.0}), damage="midship", hs=3, quick=True
    )
    assert result.verdict == "capsizes"
    lost = [run for run in result.cases[0].runs if run.capsized]
    assert len(lost) >= 5
    for run in lost:
        water = run.data.deck_water.values
        roll = np.abs(run.data["roll"].values)
        assert water[0] == 0
        assert 100 < water[np.argmax(roll > 10)] < water[-1]
        assert run.time_to_capsize == run.simulated_seconds


def test_the_same_sea_leaves_that_ship_afloat_when_its_deck_is_shut():
    ship = box(**{"loading.departure.kg": 9.0, "damage.midship.rooms": ["engine room", "generator room"]})
    assert drybasin.test(ship, damage="midship", hs=3, runs=2, quick=True).verdict == "survives"


def test_result_does_not_depend_on_the_workers_and_a_run_repeats_it():
    ship = box(**{"loading.departure.kg": 8.6})
    one, three = (
        drybasin.test(ship, damage="midship", hs=3, runs=3, quick=True, seed=2, jobs=jobs).cases[0].runs
        for jobs in (1, 3)
    )
    for a, b in zip(one, three, strict=True):
        xr.testing.assert_identical(a.data, b.data)
    alone = drybasin.run(ship, damage="midship", hs=3, seed=one[1].seed, duration=60)
    xr.testing.assert_equal(alone.data["roll"], one[1].data["roll"].sel(time=alone.data.time))


def test_wave_train_is_the_same_for_any_ship_side_and_step():
    a = drybasin.run(box(), hs=2, seed=4, duration=100)
    b = drybasin.run(
        box(**{"damage.midship.side": "port", "model.time_step": 0.05}), damage="midship", hs=2, seed=4, duration=50
    )
    assert a.sea == b.sea
    assert b.data.wave_probe.values == pytest.approx(a.data.wave_probe.sel(time=b.data.time).values, abs=1e-9)


@pytest.mark.parametrize(
    ("settles_after", "verdict", "seconds"), [(2900, "survives", 3000), (1e9, "inconclusive", 7200)]
)
def test_run_is_extended_until_stationary(monkeypatch, settles_after, verdict, seconds):
    monkeypatch.setattr(experiment, "is_stationary", lambda time, *_: bool(time[-1] > settles_after))
    result = drybasin.test(box(), damage="midship", hs=1, runs=1, quick=True)
    run = result.cases[0].runs[0]
    assert result.verdict == verdict
    assert run.simulated_seconds - run.build_up_seconds == seconds


def test_ship_that_calm_water_capsizes_or_sinks_fails(tmp_path):
    capsizing = drybasin.test(box(**{"loading.departure.kg": 10.2}), damage="midship", hs=1, runs=1, quick=True)
    every_room = [room.name for room in box().rooms]
    sinking = drybasin.test(box(**{"damage.aft.rooms": every_room}), damage="aft", out=tmp_path)
    assert capsizing.verdict == "capsizes"
    assert sinking.verdict == "capsizes"
    assert capsizing.cases[0].runs[0].capsized
    assert "sinks in calm water" in sinking.report.read_text(encoding="utf-8")


@pytest.mark.parametrize("damage", [None, "midship"])
def test_run_file(tmp_path, damage):
    result = drybasin.run(box(), damage=damage, hs=2, seed=3, duration=30, out=tmp_path / "æ run.nc")
    with xr.open_dataset(result.file) as data:
        assert all({"units", "long_name"} <= set(data[name].attrs) for name in data.variables)
        assert float(data.time.diff("time").max()) <= 0.5
        assert data.floodwater.dims == ("time", "room")
        assert list(data.room.values) == (["engine room", "generator room", "car deck"] if damage else [])
        assert data.attrs["format_version"] == 1
        assert data.attrs["seed"] == 3
        assert data.attrs["build_up_seconds"] == 57
        inputs = json.loads(data.attrs["inputs"])
        assert inputs["loading"]["kg"] == 7.8
        assert inputs["sea"]["hs"] == 2
        assert inputs["model"]["panel_size"] == 2.75
        assert float(data.heave[0]) == pytest.approx(-1.349 if damage else 0, abs=0.002)
    with pytest.raises(drybasin.InputError, match="already exists"):
        drybasin.run(box(), out=result.file)


def test_every_public_name_exists():
    assert [name for name in drybasin.__all__ if getattr(drybasin, name).__name__ != name] == []
