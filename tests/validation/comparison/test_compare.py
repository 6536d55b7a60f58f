"""Simulated runs, saved as a laboratory would save them, must be found again."""

import numpy as np
import pytest

import drybasin
from tests.support import COARSE, export_as_laboratory

KEELS = {"bilge_keels.length": 40.0, "bilge_keels.height": 0.5}
TRUTH = {"model.roll_damping_factor": 1.6, "model.discharge_coefficient": 0.48}
CAMPAIGN = {"damage": "midship", "scale": 40, "probe_distance": 100}


def box(changes=()):
    return drybasin.load_ship("box-ferry", COARSE | KEELS | dict(changes))


@pytest.fixture(scope="module")
def records(tmp_path_factory):
    folder = tmp_path_factory.mktemp("basin")
    runs = (drybasin.run(box(TRUTH), damage="midship", hs=2.25, seed=seed, duration=900) for seed in (1, 2, 3))
    return [export_as_laboratory(run, folder / f"<b>run {run.seed}.csv") for run in runs]


def test_replay_follows_the_record_and_a_wrong_probe_distance_is_noticed(records, tmp_path):
    result = drybasin.compare(box(TRUTH), records[0], ensemble=3, out=tmp_path, **CAMPAIGN)
    (run,), (ensemble,) = result.runs, result.ensembles
    assert run.errors["roll"].early_correlation > 0.95
    assert run.errors["heave"].simulated.std == pytest.approx(run.errors["heave"].measured.std, rel=0.05)
    assert (ensemble.hs, ensemble.tp) == pytest.approx((2.25, 6.0), rel=0.06)
    assert (ensemble.measured_capsizes, ensemble.simulated_runs, ensemble.agree) == (0, 3, True)
    assert "&lt;b&gt;run 1.csv" in result.files[0].read_text(encoding="utf-8")
    assert not any("out of step" in notice for notice in result.notices)

    wrong = drybasin.compare(box(TRUTH), records[0], ensemble=0, window=(0, 400), **CAMPAIGN | {"probe_distance": 80})
    assert any("--probe-distance" in notice for notice in wrong.notices)


def test_an_empty_sway_and_a_lost_roll_are_noticed(tmp_path):
    time = np.arange(0, 200, 0.2)
    table = np.column_stack([time, np.sin(time) / 2, np.where(time < 150, np.cos(time), np.nan), np.nan * time])
    np.savetxt(tmp_path / "run.txt", table, header="t[s] wave[m] roll[deg] sway[m]")
    result = drybasin.compare(box(), tmp_path / "run.txt", damage="midship", probe_distance=0, ensemble=0)
    assert not result.runs[0].follows_track
    assert any("a capsize is not ruled out" in notice for notice in result.notices)


@pytest.mark.slow
def test_calibration_recovers_the_coefficients_and_helps_the_run_left_over(records):
    result = drybasin.compare(box(), records, calibrate_on=records[:2], ensemble=0, **CAMPAIGN)
    found = [result.calibration.roll_damping_factor.estimate, result.calibration.discharge_coefficient.estimate]
    assert found == pytest.approx(list(TRUTH.values()), rel=0.1)
    (other,) = (run for run in result.runs if not run.calibrated_on)
    before, after = (
        np.array([errors[name].rms_error for name in ("roll", "deck_water")])
        for errors in (other.errors, other.calibrated_errors)
    )
    assert (after < before).all()
