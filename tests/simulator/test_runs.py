import math
import pickle

import numpy as np
import pytest
from scipy.signal import find_peaks

from hydro.sea.water import Water
from hydro.sea.waves import calm_water, jonswap_waves, regular_waves
from hydro.support.errors import InputError, SimulationError
from simulator.case import prepare_case
from simulator.simulation import Simulation
from simulator.time_loop import SAMPLES_PER_FRAME
from simulator.wave_loads import wave_loads
from tests.support import COARSE, append, case_of, condition_of, simulate, storm


@pytest.mark.parametrize(
    ("ship", "damage", "changes", "wet_deck"),
    [
        ("box-ferry", "midship", COARSE, False),
        ("box-ferry", "aft", {**COARSE, "model.deck_water": "flat"}, False),
        ("box-ferry", "midship", {**COARSE, "loading.departure.kg": 6.0, "loading.departure.tcg": -0.45}, True),
        ("ropax", "midship", {"model.panel_size": 3.0}, False),
    ],
)
def test_damaged_ship_stays_at_its_static_equilibrium_in_calm_water(ship, damage, changes, wet_deck):
    condition = condition_of(ship, damage, changes)
    setup = condition.setup
    record = simulate(prepare_case(setup), calm_water(), 1800)
    centre = setup.body.centre_of_gravity
    assert condition.has_equilibrium
    assert record.heave == pytest.approx(setup.floating.height_of(centre) - setup.intact.height_of(centre), abs=0.01)
    assert record.roll == pytest.approx(math.degrees(setup.floating.roll), abs=0.1)
    assert record.pitch == pytest.approx(math.degrees(setup.floating.pitch), abs=0.01)
    assert np.hypot(record.surge, record.sway).max() < 0.1
    assert (record.deck_water[-1] > 1) == wet_deck


def test_flooding_from_intact_ends_at_the_lost_buoyancy_draught():
    changes = {**COARSE, "roll_damping.linear": 1e8}
    record = simulate(case_of("box-ferry", "midship", changes, start="intact", heeling_moment=False), calm_water(), 600)
    sinkage = 5 * 120 / (120 - 0.85 * 30) - 5
    assert record.floodwater[0].sum() == pytest.approx(record.inflow[0])
    assert record.heave[-1] == pytest.approx(-sinkage, abs=0.005)
    assert record.floodwater[-1].sum() == pytest.approx(1.025 * 120 * 22 * sinkage, rel=0.003)


@pytest.fixture(scope="module")
def starboard_run():
    return simulate(case_of(damage="midship"), storm(), 300)


def test_water_is_conserved(starboard_run):
    record = starboard_run
    assert record.deck_water.max() > 50
    gained = record.floodwater.sum(axis=1) - record.inflow + record.outflow
    assert np.ptp(gained) < 1e-9 * record.inflow[-1]


def test_port_damage_mirrors_starboard(starboard_run):
    port = simulate(case_of(damage="midship", overrides={**COARSE, "damage.midship.side": "port"}), storm(), 300)
    assert starboard_run.sway[-1] > 50  # away from the damage
    is_early = port.time < 250  # later the deck's rounding, in single precision, has grown
    for name, sign in {"sway": -1, "roll": -1, "yaw": -1, "heave": 1, "pitch": 1, "wave_at_opening": 1}.items():
        mirrored = sign * getattr(starboard_run, name)
        assert getattr(port, name)[is_early] == pytest.approx(mirrored[is_early], abs=2e-3), name
    assert port.deck_water[is_early] == pytest.approx(starboard_run.deck_water[is_early], abs=0.1)


def test_run_depends_neither_on_its_stretches_nor_on_the_process(starboard_run):
    simulation = Simulation(pickle.loads(pickle.dumps(case_of(damage="midship"))), storm())
    for time in (0, 7.3, 100, 300):
        simulation.advance_to(time)
    assert np.array_equal(simulation.record().roll, starboard_run.roll)


def test_deck_frames_keep_their_times_through_stretches_and_a_cut():
    case = case_of(damage="midship")
    whole, pieces = (Simulation(case, storm(), with_frames=True) for _ in range(2))
    whole.advance_to(150)
    for time in (0, 7.3, 7.5, 100, 150):
        pieces.advance_to(time)
    record = pieces.record()
    assert np.array_equal(record.deck_frames, whole.record().deck_frames)
    assert np.corrcoef(record.deck_frames.sum(axis=1), record.deck_water[::SAMPLES_PER_FRAME])[0, 1] > 0.999
    cut = record.until(120.5)
    assert np.array_equal(cut.deck_frames, record.deck_frames[record.time[::SAMPLES_PER_FRAME] <= 120.5])


def test_halving_the_time_step_changes_little(starboard_run):
    fine = simulate(case_of(damage="midship", overrides={**COARSE, "model.time_step": 0.05}), storm(), 150)
    assert fine.roll == pytest.approx(starboard_run.roll[: len(fine.roll)], abs=0.15)
    assert fine.deck_water[-1] == pytest.approx(starboard_run.deck_water[len(fine.roll) - 1], rel=0.05)


def test_wave_at_the_opening_takes_its_phase_from_where_the_ship_has_drifted():
    train = regular_waves(2.0, 6.0, 30.0, Water())
    record = simulate(case_of(overrides={**COARSE, "model.wave_at_opening": "incident"}), train, 300)
    place = record.sway - 11 * np.cos(np.radians(record.roll)) + 2.8 * np.sin(np.radians(record.roll))
    exact = np.cos(train.wavenumbers[0] * place - train.frequencies[0] * record.time)
    assert record.sway[-1] > 2 * math.pi / train.wavenumbers[0]
    assert record.wave_at_opening[200:] == pytest.approx(exact[200:], abs=0.01)


def decay_peaks(changes):
    record = simulate(case_of(overrides={**COARSE, **changes}, initial_heel=3.0), calm_water(), 200)
    peaks = find_peaks(record.roll)[0]
    return np.diff(record.time[peaks]).mean(), np.radians(record.roll[peaks])


def test_given_roll_damping_takes_the_energy_that_theory_says():
    period, free = decay_peaks({"roll_damping.linear": 0})
    assert np.all(np.diff(free) < 1e-4)
    omega = 2 * math.pi / period
    stiffness = 13530e3 * 9.81 * (2.5 + 22**2 / 60 - 7.8)
    _, linear = decay_peaks({"roll_damping.linear": 2e7})
    decrement = np.log(linear[0] / linear[5] * free[5] / free[0]) / 5
    assert decrement == pytest.approx(math.pi * 2e7 * omega / stiffness, rel=0.04)
    _, quadratic = decay_peaks({"roll_damping.quadratic": 1e9})
    # With the radiation's decrement δ as well, 1/amplitude grows by δ/amplitude + q in each cycle.
    growth = free[0] / free[5]
    q = (1 / quadratic[5] - growth / quadratic[0]) * math.log(growth) / 5 / (growth - 1)
    assert q == pytest.approx(8 / 3 * 1e9 * omega**2 / stiffness, rel=0.04)


def test_centre_casing_displaces_deck_water_and_stays_dry(box_file):
    append(box_file, '[[casing]]\nname = "trunk"\nx = [20.0, 100.0]\ny = [-2.0, 2.0]\n')
    case = case_of(box_file, "midship")
    grid = case.model.interior.grid
    area = grid.porosity.sum() * grid.along.spacing * grid.across.spacing
    assert area == pytest.approx(0.9 * (120 * 22 - 80 * 4), rel=0.002)
    assert "trunk" not in case.layout.rooms


def test_room_pressed_full_exchanges_nothing(box_file):
    append(box_file, '[[room]]\nname = "bottom"\nx = [45.0, 60.0]\nz = [0.0, 1.5]\npermeability = 0.95\n')
    record = simulate(case_of(box_file, "midship", {**COARSE, "room.engine room.z": [1.5, 7.5]}), storm(2.0), 200)
    assert record.floodwater[:, record.rooms.index("bottom")] == pytest.approx(1.025 * 0.95 * 15 * 22 * 1.5)


def test_numerical_blow_up_is_an_error_and_not_a_capsize():
    case = case_of(overrides={**COARSE, "roll_damping.linear": 1e12}, initial_heel=5.0)
    with pytest.raises(SimulationError, match="numerically wrong"):
        Simulation(case, calm_water(), math.radians(30)).advance_to(60)


def test_time_step_too_long_for_the_ship_is_refused():
    with pytest.raises(InputError, match="time_step"):
        case_of(overrides={**COARSE, "model.time_step": 0.5})


def test_mean_moment_of_a_sea_does_not_depend_on_where_its_components_fall():
    """The box has no bilge keels, and its sharp resonance at 16.5 s lies within this spectrum."""
    case = case_of(damage="midship")
    trains = [jonswap_waves(4, 12, 1.0, 40.0, Water(), np.random.default_rng(seed)) for seed in range(6)]
    means = [wave_loads(case, train).drift[3] @ train.amplitudes**2 for train in trains]
    assert np.ptp(means) < 13530e3 * 9.81 * 1.7 * math.radians(0.1)  # N·m, at the damaged GM of 1.7 m
