"""Finite depth, the disturbed wave, drifting with the waves, and roll damping from a decay record."""

import math

import numpy as np
import pytest

import drybasin
from hydro.potential_flow.coefficients import solve_coefficients
from hydro.sea.water import Water
from hydro.sea.waves import calm_water, regular_waves
from hydro.support.progress import no_progress
from simulator.case import prepare_case
from tests.support import COARSE, case_of, condition_of, simulate
from validation.frequency_domain import capytaine_response
from validation.regular_waves import simulated_response


def test_dispersion_from_shallow_to_deep_water():
    frequencies = np.geomspace(0.01, 10, 50)
    water = Water(depth=12.0)
    k = water.wavenumbers(frequencies)
    assert 9.81 * k * np.tanh(12 * k) == pytest.approx(frequencies**2, rel=1e-12)
    assert water.group_ratio(k)[[0, -1]] == pytest.approx([1, 0.5], abs=1e-3)
    assert water.decay(k[20:21], np.array([-12.0])) == pytest.approx(1 / np.cosh(12 * k[20]))


@pytest.fixture(scope="module")
def shallow():
    return condition_of(
        "ropax", overrides={"model.panel_size": 2.0, "model.water_depth": 14, "roll_damping.linear": 1e8}
    ).setup


@pytest.mark.slow
def test_motions_in_finite_depth_are_capytaines(shallow):
    periods = np.array([6.0, 9.0, 13.0, 18.0])
    simulated = simulated_response(prepare_case(shallow), periods, 0.02)
    wanted = capytaine_response(shallow, periods, 1e8)
    assert simulated.motion[:, 1:4] / wanted.motion[:, 1:4] == pytest.approx(1, abs=0.04)


@pytest.mark.slow
def test_far_field_in_finite_depth_carries_off_the_energy_of_the_heave_damping(shallow):
    solved = solve_coefficients(
        shallow.hull, shallow.floating, shallow.body.centre_of_gravity, 2.0, shallow.water, no_progress
    )
    momentum = solved.frequencies * solved.damping[:, 2, 2] * solved.wavenumbers / 2
    assert (solved.drift[0, :, 1, 2, 2].real / momentum)[:10] == pytest.approx(1, abs=0.04)


def test_too_little_water_under_the_keel_is_refused():
    with pytest.raises(drybasin.InputError, match="water_depth"):
        case_of(overrides={**COARSE, "model.water_depth": 5.5})


@pytest.mark.parametrize("side", ["starboard", "port"])
def test_disturbed_wave_doubles_when_short_and_is_the_incident_one_when_long(side):
    changes = {**COARSE, "model.wave_at_opening": "disturbed", "damage.midship.side": side}
    case = case_of(damage="midship", overrides=changes, heeling_moment=False)
    for period, ratio in ((2.5, 2), (4.0, 2), (25.0, 1)):
        record = simulate(case, regular_waves(0.02, period, 10 * period, Water()), 40 * period)
        assert record.wave_at_opening[record.time > 30 * period].std() == pytest.approx(
            ratio * 0.01 / math.sqrt(2), rel=0.12
        )


@pytest.mark.slow
def test_disturbed_wave_is_capytaines_elevation_beside_the_moving_hull():
    setup = condition_of(
        overrides={"model.panel_size": 2.0, "model.wave_at_opening": "disturbed", "roll_damping.linear": 1e8}
    ).setup
    periods = np.array([5.5, 7.0, 9.0, 11.0])
    case = prepare_case(setup)
    wanted = capytaine_response(setup, periods, 1e8, gauge=(60.0, -11.6)).elevation
    for period, elevation in zip(periods, wanted, strict=True):
        record = simulate(case, regular_waves(0.02, period, 20 * period, Water()), 80 * period)
        late = record.time > 70 * period
        exact = 0.01 * (elevation * np.exp(-2j * math.pi * record.time[late] / period)).real
        assert record.wave_at_opening[late] == pytest.approx(exact, abs=6e-4)


def test_drift_speed_balances_the_drag_with_the_force_on_a_receding_wall():
    """Short waves on a wall that recedes at U push with ½ρg·a²·(1 − 4Uω/g)."""
    record = simulate(case_of(), regular_waves(0.4, 2.5, 25.0, Water()), 1500)
    speed = record.drift_speed[-500]
    assert speed**2 * 5 == pytest.approx(9.81 * 0.2**2 * (1 - 4 * speed * 2 * math.pi / 2.5 / 9.81), rel=0.06)


@pytest.fixture(scope="module")
def decay():
    given = {**COARSE, "roll_damping.linear": 1.5e7, "roll_damping.quadratic": 4e8}
    record = simulate(case_of(overrides=given, initial_heel=8.0), calm_water(), 200)
    # Held over for two seconds, with an offset and noise.
    roll = np.append(np.full(10, 8.0), record.roll) + 0.3
    roll += np.random.default_rng(0).normal(0, 0.02, len(roll))
    return 0.2 * np.arange(len(roll)), roll


def fitted(box_file, text, encoding="utf-8", **keys):
    (box_file.parent / "decay.csv").write_bytes(text.encode(encoding))
    keys = {"decay": "decay.csv", "time": "t", "roll": "φ", **keys}
    return case_of(
        box_file, overrides={**COARSE, **{f"roll_damping.{k}": v for k, v in keys.items()}}
    ).model.roll_damping


def test_damping_fitted_to_a_decay_is_the_viscous_part_alone(box_file, decay):
    plain = fitted(box_file, "t,φ\n" + "".join(f"{t},{roll}\n" for t, roll in zip(*decay, strict=True)))
    assert plain == pytest.approx((1.5e7, 4e8), rel=0.1)
    rows = (f"{t / 5};x;{math.radians(roll)};".replace(".", ",") for t, roll in zip(*decay, strict=True))
    text = "\r\n".join(["Decay test 12", "", '"T";note;"φ";', *rows, ";;;", ""])
    assert fitted(box_file, text, "utf-16", roll_unit="rad", scale=25) == pytest.approx(plain, rel=1e-4)


@pytest.mark.parametrize(
    ("spoil", "keys", "message"),
    [
        (lambda t, roll: (t, roll), {"roll": "phi"}, "no column named 'phi'"),
        (lambda t, roll: (t, np.radians(roll)), {}, "roll_unit"),
        (lambda t, roll: (t / 6, roll), {}, "period"),
        (lambda t, roll: (t[:60], roll[:60]), {}, "3 cycles"),
        (lambda t, roll: (t, np.random.default_rng(0).normal(0, 2, len(t))), {}, "free roll decay"),
        (lambda t, roll: (np.append(t, t.sum()), np.append(roll, 0)), {}, "jumps after"),
        (lambda t, roll: (t % 100, roll), {}, "does not increase"),
        (lambda t, roll: (t, np.where(t == 1, np.nan, roll)), {}, "row 6 of the numbers"),
    ],
)
def test_bad_decay_record_is_refused(box_file, decay, spoil, keys, message):
    with pytest.raises(drybasin.InputError, match=message):
        fitted(box_file, "t,φ\n" + "".join(f"{t},{roll}\n" for t, roll in zip(*spoil(*decay), strict=True)), **keys)
