import math

import numpy as np
import pytest
from scipy import stats

from hydro.sea.water import Water
from hydro.sea.waves import elevation_record
from hydro.support.errors import InputError
from scenarios.load_ship import load_ship
from scenarios.protocol.criteria import Capsize, find_capsize, is_stationary
from scenarios.protocol.model_checks import model_notices
from scenarios.protocol.probability import pass_probability
from scenarios.protocol.seaway import irregular_seaway
from scenarios.ship.loading import resolve_loading
from tests.support import condition_of, edit

TIME = np.arange(0, 1800.1, 0.5)
LEVEL = 0 * TIME
ROLLING = 4 * np.sin(2 * np.pi * TIME / 14)


@pytest.mark.parametrize(("hs", "seed"), [(0.5, 1), (1.5, 2), (2.75, 3), (4.0, 4), (4.0, 5), (6.0, 6)])
def test_seaway_meets_the_tolerances_at_three_probes_by_another_analysis(hs, seed):
    train = irregular_seaway(hs, seed, Water()).train
    tp = 4 * math.sqrt(hs)
    for wavelengths in (0, 5, 10):
        wave = elevation_record(
            train, wavelengths * 9.81 * tp**2 / (2 * np.pi), train.build_up + np.arange(0, 1800, 0.1)
        )
        frequency = np.fft.rfftfreq(len(wave), 0.1)
        power = np.abs(np.fft.rfft(wave)) ** 2
        smooth = np.convolve(power, np.hanning(round(300 / tp)), "same")
        assert hs <= 4 * wave.std() <= 1.025 * hs
        assert 1 / np.average(frequency, weights=smooth**4) == pytest.approx(tp, rel=0.025)
        assert 1800 / np.sum((wave[:-1] < 0) & (wave[1:] >= 0)) == pytest.approx(tp / 1.285, rel=0.05)


def test_seed_fixes_the_train():
    first, again, other = (elevation_record(irregular_seaway(3, seed, Water()).train, 0, TIME) for seed in (7, 7, 8))
    assert np.array_equal(first, again)
    assert abs(np.corrcoef(first, other)[0, 1]) < 0.3


@pytest.mark.parametrize("sign", [1, -1])
def test_one_roll_past_thirty_degrees_is_a_capsize(sign):
    assert find_capsize(TIME, sign * np.where(TIME == 500, 30.1, ROLLING), LEVEL) == Capsize(500, "roll")
    assert find_capsize(TIME, sign * np.where(TIME == 500, 29.9, ROLLING), LEVEL) is None


@pytest.mark.parametrize(
    ("heel", "seconds", "capsizes"), [(21, 185, True), (-21, 185, True), (21, 160, False), (19, 900, False)]
)
def test_steady_heel_needs_twenty_degrees_for_three_minutes(heel, seconds, capsizes):
    capsize = find_capsize(TIME, ROLLING + heel * (np.abs(TIME - 600 - seconds / 2) < seconds / 2), LEVEL)
    if capsizes:
        assert capsize.criterion == "steady heel"
        assert 765 < capsize.time < 785
    else:
        assert capsize is None


@pytest.mark.parametrize(
    ("heel", "water", "stationary"),
    [
        (LEVEL + 3, 300 + 100 * np.sin(TIME / 40), True),
        (8 * (1 - np.exp(-TIME / 150)), 500 * (1 - np.exp(-TIME / 150)), True),
        (-TIME / 600, LEVEL, False),
        (LEVEL, TIME / 10, False),
        (3 + 8 * (TIME > 1750), LEVEL, False),
    ],
)
def test_stationarity(heel, water, stationary):
    assert is_stationary(TIME, heel + ROLLING, water, 13530) == stationary


@pytest.mark.parametrize(("survivals", "runs"), [(10, 10), (7, 10), (0, 10), (99, 100)])
def test_pass_probability_against_sampling(survivals, runs):
    draws = stats.beta(survivals + 0.5, runs - survivals + 0.5).rvs(400_000, random_state=1) ** 10
    chance = pass_probability(survivals, runs)
    assert chance.estimate == pytest.approx(draws.mean(), abs=0.003)
    assert chance.low == pytest.approx(np.quantile(draws, 0.025), abs=0.003)
    assert chance.high == pytest.approx(np.quantile(draws, 0.975), abs=0.003)


DAMAGED_GM = 5 * 120 / 94.5 / 2 + 94.5 * 22**3 / 12 / 13200 - 7.8


@pytest.mark.parametrize("side", ["port", "starboard"])
@pytest.mark.parametrize(
    ("changes", "heel"),
    [
        ({}, 1.0),  # 270 t·m would give 0.66°
        ({"heeling_moments.launching": 1150}, math.degrees(1000 / 13530 / DAMAGED_GM)),
        ({"heeling_moments.wind": 5000}, 1.0),
        ({"heeling_moments.launching": 1150, "ship.existing": True}, 1.0),
    ],
)
def test_initial_heel_toward_the_damage(side, changes, heel):
    condition = condition_of(damage="midship", overrides={**changes, "damage.midship.side": side})
    assert condition.initial_heel == pytest.approx(heel, rel=0.005)
    assert (condition.setup.start.roll > 0) == (side == "starboard")


def test_list_away_from_the_damage_is_brought_to_one_degree_toward_it():
    condition = condition_of(damage="midship", overrides={"loading.departure.tcg": 0.1})
    assert condition.initial_heel == pytest.approx(1.0)
    assert condition.heeling_moment == pytest.approx(13530 * (0.1 + DAMAGED_GM * math.radians(1)), rel=0.002)


def test_moments_are_asked_for_only_when_needed(box_file):
    edit(box_file, "[heeling_moments]  # t·m\npassengers = 420.0\nlaunching = 260.0\nwind = 150.0", "")
    assert condition_of(box_file, "midship", heeling_moment=False).initial_heel == 0
    with pytest.raises(InputError, match="heeling_moments: missing"):
        condition_of(box_file, "midship")


@pytest.mark.parametrize(
    ("name", "changes", "paragraphs"),
    [
        ("ropax", {}, []),
        ("box-ferry", {}, ["3.2.1"]),
        ("ropax", {"loading.departure.kxx": 9.0, "loading.departure.kyy": 50.0}, ["3.2.5", "3.2.5"]),
    ],
)
def test_model_warnings(name, changes, paragraphs):
    ship = load_ship(name, changes)
    notices = model_notices(ship, resolve_loading(ship))
    for paragraph, notice in zip(paragraphs, notices, strict=True):
        assert paragraph in notice
