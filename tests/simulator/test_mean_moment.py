"""The waves' mean roll moment in whole runs, and the survivors that it heels to lee."""

import math

import numpy as np
import pytest

import drybasin
from hydro.sea.water import Water
from hydro.sea.waves import regular_waves
from scenarios.protocol.criteria import has_heeled_to_lee
from tests.support import COARSE, case_of, simulate

HELD = {**COARSE, "model.drift": "held", "roll_damping.linear": 3e8}
ROLL_STIFFNESS = 13530e3 * 9.81 * (2.5 + 22**2 / 60 - 7.8)  # N·m for a radian, of the intact box


def height_of_drift_force(changes):
    """Above the waterline, from the mean heel in waves that the side reflects. The lines pull at G, 2.8 m up."""
    case = case_of(overrides=HELD | changes)
    record = simulate(case, regular_waves(0.5, 3.0, 60.0, Water()), 900)
    late = record.time > 600
    force = case.model.restraint.stiffness[1] * record.sway[late].mean()
    return 2.8 - ROLL_STIFFNESS * np.radians(record.roll[late].mean()) / force


def test_a_wall_is_pushed_above_its_waterline_by_half_the_waves_depth_of_decay():
    assert height_of_drift_force({}) == pytest.approx(9.81 * (3.0 / (2 * math.pi)) ** 2 / 2, abs=0.3)


def test_a_given_height_overrides_the_computed_moment():
    assert height_of_drift_force({"model.drift_force_height": 12.0}) == pytest.approx(7.0, abs=0.3)


@pytest.mark.parametrize(
    ("at_rest", "final", "marked"), [(1, -4, True), (1, -0.5, False), (1, 6, False), (-3, -3.5, False), (-3, -5, True)]
)
def test_only_a_clear_heel_away_from_the_damage_is_marked(at_rest, final, marked):
    assert has_heeled_to_lee(at_rest, final) is marked


@pytest.mark.parametrize("side", ["starboard", "port"])
def test_a_test_says_which_runs_survive_heeled_to_lee(side):
    """A drift force high above the deck heels the ship away from the waves before much water comes in."""
    ship = drybasin.load_ship("box-ferry", {**COARSE, "model.drift_force_height": 30.0, "damage.midship.side": side})
    (case,) = drybasin.test(ship, damage="midship", hs=2, runs=1, quick=True).cases
    assert case.runs[0].heeled_to_lee
    assert case.runs[0].final_heel < -1
    assert any("1 of 1 runs survived heeled away" in notice for notice in case.notices)
