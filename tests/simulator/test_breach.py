"""The default law for the breach in whole runs, and the captive ship."""

import math
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import drybasin
from hydro.sea.water import Water
from hydro.sea.waves import calm_water, regular_waves
from simulator.case import prepare_case
from tests.support import COARSE, case_of, condition_of, simulate, storm

CAPTIVE = {**COARSE, "model.drift": "captive"}


def captive_at(heading, law="notch", damage="midship"):
    setup = condition_of(damage=damage, overrides={**CAPTIVE, "model.wave_at_opening": law}, heeling_moment=False).setup
    return prepare_case(replace(setup, heading=heading))


def last_waves(case, height, period):
    """The elevation at the opening, once the waves are grown."""
    record = simulate(case, regular_waves(height, period, 3 * period, Water()), 8 * period)
    return record.wave_at_opening[record.time > 4 * period]


def test_a_captive_ship_stays_at_its_damaged_equilibrium_and_floods_there():
    ship = drybasin.load_ship("box-ferry", CAPTIVE)
    run = drybasin.run(ship, damage="midship", regular=(3.0, 7.0), duration=60, heeling_moment=False)
    assert run.data.heave.values == pytest.approx(5 - 5 * 120 / (120 - 0.85 * 30), abs=1e-6)
    for motion in ("surge", "sway", "roll", "pitch", "yaw"):
        assert np.abs(run.data[motion]).max() < 1e-6
    assert run.greatest_deck_water > 10
    assert any("captive" in notice for notice in run.notices)


@pytest.mark.parametrize(
    "job", [drybasin.test, drybasin.boundary, drybasin.highest_kg, partial(drybasin.sweep, vary={"hs": [1.0]})]
)
def test_no_verdict_is_given_on_a_captive_ship(job):
    with pytest.raises(drybasin.InputError, match=r"model\.drift.*captive"):
        job(drybasin.load_ship("box-ferry", CAPTIVE), damage="midship")


def test_against_a_wall_the_crest_is_that_of_a_second_order_standing_wave():
    period = 4.5
    linear = last_waves(captive_at(90, "disturbed"), 1.5, period).max()
    elevation = last_waves(captive_at(90), 1.5, period)
    rise = (2 * math.pi / period) ** 2 / 9.81 * linear**2 / 2
    assert linear == pytest.approx(1.5, rel=0.12)
    assert [elevation.max(), elevation.min()] == pytest.approx([linear + rise, rise - linear], abs=0.04)


def test_short_waves_double_to_weather_pass_along_the_side_and_hardly_reach_the_lee():
    def over_incident(heading):
        return np.ptp(last_waves(captive_at(heading), 0.2, 4.5)) / 0.2

    assert over_incident(60) == pytest.approx(2, abs=0.3)
    assert over_incident(60) == pytest.approx(over_incident(120), rel=0.02)  # the box is the same at both ends
    assert over_incident(180) == pytest.approx(1, abs=0.4)
    assert over_incident(270) < 0.3


def test_slow_flooding_is_bernoullis():
    """Through a hole so small that nothing accelerates, the law must come down to the steady one."""

    def inflow(law):
        changes = {**CAPTIVE, "model.discharge_coefficient": 0.02, "model.wave_at_opening": law}
        return simulate(case_of(damage="midship", overrides=changes, start="intact"), calm_water(), 200).inflow[-1]

    assert inflow("notch") == pytest.approx(inflow("incident"), rel=0.005)


@pytest.mark.parametrize("deck_water", ["shallow-water", "flat"])
def test_the_factor_on_the_flow_onto_the_deck_scales_a_weirs_first_water(deck_water):
    """Low crests over a dry deck, under the steady law: nothing holds the flow back."""

    def gained(factor):
        keys = {"wave_at_opening": "incident", "deck_water": deck_water, "deck_inflow_factor": factor}
        changes = CAPTIVE | {f"model.{key}": value for key, value in keys.items()}
        case = case_of(damage="midship", overrides=changes, heeling_moment=False)
        return simulate(case, regular_waves(2.8, 8.0, 16.0, Water()), 30).deck_water.max()

    assert gained(1.0) > 0.1
    assert gained(0.5) / gained(0.25) == pytest.approx(2, rel=0.1)


def test_a_ship_whose_deck_edge_is_under_water_comes_to_rest_where_steady_flow_brings_it():
    """The room's water covers its opening, where the law adds inertia and throws water along the deck."""

    def last_roll(law):
        changes = {**COARSE, "loading.departure.draught": 5.95, "loading.departure.kg": 5, "model.wave_at_opening": law}
        record = simulate(case_of(damage="midship", overrides=changes), calm_water(), 600)
        assert record.deck_water[-1] > 1000
        return record.roll[record.time > 550]

    assert last_roll("notch") == pytest.approx(last_roll("incident").mean(), abs=0.03)


def test_a_flooded_ship_that_is_let_go_comes_to_rest_though_no_viscosity_damps_its_roll():
    changes = {**COARSE, "model.roll_damping_factor": 0, "model.drag_coefficient": 0}
    record = simulate(
        case_of(damage="midship", overrides=changes, initial_heel=3, heeling_moment=False), calm_water(), 900
    )
    ranges = [np.ptp(part) for part in np.array_split(record.roll, 6)]
    assert np.all(np.diff(ranges) < 0)


def test_water_that_leaves_pushes_the_ship_away_from_its_damage_with_the_jets_momentum():
    ship = drybasin.load_ship("box-ferry", CAPTIVE)
    data = drybasin.run(ship, damage="midship", regular=(1.0, 8.0), duration=40, heeling_moment=False, forces=True).data
    thrust = data.force.sel(source="jets", axis="y").values
    outflow = np.gradient(data.outflow.values, data.time.values) / 1.025
    jet_area = 0.6 * 6.35 * (6.6 + 2 * (6.35 / 2 - 5) * math.tan(math.radians(15)))
    assert thrust.min() == 0
    assert thrust.mean() == pytest.approx((1.025 * outflow**2 / jet_area).mean(), rel=0.25)


@pytest.mark.parametrize(("room_water", "over_slope"), [("sloshing", 1.0), ("flat", 2.0)])
def test_a_flooded_box_follows_a_long_wave_unless_its_water_is_kept_level(room_water, over_slope):
    """Level water pulls the ship over by the ratio of its GM without the free surface to that with it: about two."""
    period = 120.0
    changes = {**COARSE, "model.room_water": room_water, "model.drift": "free"}
    train = regular_waves(8.0, period, 3 * period, Water())
    record = simulate(case_of(damage="midship", overrides=changes, heeling_moment=False), train, 6 * period)
    roll = np.radians(np.ptp(record.roll[record.time > 4 * period])) / 2
    assert roll / (4.0 * train.wavenumbers[0]) == pytest.approx(over_slope, rel=0.15)


def test_the_water_on_deck_hardly_depends_on_the_time_step():
    def gained(step):
        case = case_of(damage="midship", overrides={**CAPTIVE, "model.time_step": step})
        return simulate(case, storm(), 200).deck_water[-1]

    assert gained(0.1) == pytest.approx(gained(0.025), rel=0.05)
