"""Water that sloshes in a room, by what must hold at any filling and heel."""

import math

import numpy as np
import pytest

from flooding.interior import Arrangement
from flooding.rooms import Room
from hydro.statics.solid import box
from validation.benches import GRAVITY, Tanks, hole, standing

PLAIN = box((-15, 15), (-11, 11), (-6, 2))
L_SHAPED = PLAIN - box((0, 16), (0, 12), (-7, 3))
U_SHAPED = PLAIN - box((-16, 16), (-6, 6), (-4.5, 3))
STEP = 0.1


def filled(solid, level, permeability=1.0, **options):
    bench = Tanks(Arrangement(holed=(Room("room", solid, permeability),)), **options)
    bench.fill(["room"], level)
    return bench


def centres_under(bench, now, seconds):
    """The water's centroid in each step."""
    loads = [bench.step(now, STEP).rooms.moments for _ in range(round(seconds / STEP))]
    return np.array([np.divide(load.first, load.size) for load in loads])


@pytest.mark.parametrize("depth", [0.5, 6.0])
def test_a_tilted_surface_swings_at_the_period_of_linear_theory(depth):
    y = centres_under(filled(PLAIN, depth - 6), standing(heel=0.002), 100)[:, 1]
    rises = np.flatnonzero((y[:-1] < y.mean()) & (y[1:] >= y.mean()))
    wavenumber = math.pi / 22
    period = 2 * math.pi / math.sqrt(GRAVITY * wavenumber * math.tanh(wavenumber * depth))
    assert STEP * np.diff(rises).mean() == pytest.approx(period, rel=0.02)


@pytest.mark.parametrize("solid", [PLAIN, L_SHAPED], ids=["plain", "L"])
@pytest.mark.parametrize(("level", "heel"), [(-5.95, 5), (-2.0, 3), (-2.0, 35), (1.9, 5), (1.999, 20), (3.0, 10)])
def test_after_a_sudden_heel_it_only_loses_energy_and_ends_where_level_water_lies(solid, level, heel):
    now = standing(heel=math.radians(heel))
    centres = centres_under(filled(solid, level, permeability=0.85), now, 300)
    at_rest = centres_under(filled(solid, level, permeability=0.85, rooms_slosh=False), now, STEP)[0]
    heights = (centres - at_rest) @ now.up
    assert heights.min() > -1e-6
    assert heights.max() <= heights[0] + 1e-6
    assert heights[-300:].max() <= 0.01 * heights[0] + 1e-6


@pytest.mark.parametrize("factor", [1.0, 3.0])
def test_a_bare_rooms_sloshing_dies_out_at_its_damping_ratio(factor):
    y = centres_under(filled(PLAIN, 0.0, sloshing_damping_factor=factor), standing(heel=0.002), 70)[:, 1]
    frequency = math.sqrt(GRAVITY * math.pi / 22 * math.tanh(math.pi / 22 * 6))
    five_cycles = round(5 * 2 * math.pi / frequency / STEP)
    left = np.ptp(y[five_cycles:][:70]) / np.ptp(y[:70])
    assert left == pytest.approx(math.exp(-2 * math.pi * 5 * 0.01 * factor), rel=0.05)


def test_under_a_steady_side_acceleration_it_lies_normal_to_the_apparent_gravity():
    pushed = standing()._replace(acceleration=(0.0, 0.05 * GRAVITY, 0.0))
    y = centres_under(filled(PLAIN, -2.0, permeability=0.6), pushed, 300)[-300:, 1].mean()
    assert y == pytest.approx(-0.05 * 22**2 / (12 * 4), rel=0.01)


def test_the_ship_takes_exactly_the_momentum_that_the_water_gains():
    bench = filled(PLAIN, -2.0)
    loads = [bench.step(standing(heel=0.02), STEP).rooms for _ in range(16)]
    momentum = (loads[-1].moments.first[1] - loads[-2].moments.first[1]) / STEP
    impulse = STEP * sum(load.sloshing.force[1] for load in loads[:-1])
    assert impulse == pytest.approx(-momentum, rel=0.005)


def test_two_joined_wing_tanks_do_not_ring_as_an_open_tank_would():
    centres = centres_under(filled(U_SHAPED, -2.0), standing(heel=0.05), 20)
    assert np.ptp(centres, axis=0).max() < 1e-6


@pytest.mark.parametrize(("level", "height"), [(-9.0, -6.0), (9.0, 2.0)], ids=["dry", "full"])
def test_the_level_of_a_room_without_a_surface_is_its_floor_or_its_top_however_it_is_shaken(level, height):
    bench = filled(PLAIN, level)
    for _ in range(3):
        bench.step(standing()._replace(acceleration=(0.0, 2.0, 0.0)), STEP)
    assert bench.water.rooms.levels[0] == pytest.approx(height)


def test_contents_damp_it():
    def left_after_a_minute(permeability):
        y = centres_under(filled(PLAIN, -2.0, permeability), standing(heel=0.05), 70)[:, 1]
        return np.ptp(y[-100:]) / np.ptp(y[:100])

    assert left_after_a_minute(0.6) < left_after_a_minute(0.85) < left_after_a_minute(1.0) < 1


def test_water_heaps_up_on_the_side_where_it_enters_and_then_comes_to_rest():
    room = Room("room", PLAIN, 1.0)
    bench = Tanks(Arrangement(openings=(hole(room, None, (0, -11, -3), 20),)))
    bench.fill(["room"], -2.0)
    y = centres_under(bench, standing(sea_level=0.0), 600)[:, 1]
    assert y[10] < -0.02
    assert bench.water.rooms.volumes[0] == pytest.approx(30 * 22 * 6, rel=1e-4)
    assert np.abs(y[-100:]).max() < 1e-3
