import math
from dataclasses import replace

import numpy as np
import pytest

from flooding.barriers import Barrier, divided
from flooding.interior import Arrangement
from flooding.links import LinkLaw
from flooding.openings import Opening
from flooding.rooms import Room
from flooding.spaces import SpaceKind
from hydro.statics.solid import EVERYWHERE, box
from validation.benches import GRAVITY, Tanks, hole, standing

WEIR = 0.6 * 2 / 3 * math.sqrt(2 * GRAVITY)
ATMOSPHERE = 101_325 / (1025 * GRAVITY)
DECK = Room("deck", box((0, 30), (-10, 10), (0, 5)), 1.0, is_vehicle_deck=True)


def rectangle(room, to, x, y, z, **keys):
    low, high = np.array([np.broadcast_to(extent, 2) for extent in (x, y, z)], dtype=float).T
    return Opening("door", "door", room, to, low, high, float((high - low)[high > low].prod()), **keys)


def run(bench, seconds, now=None):
    for _ in range(round(10 * seconds)):
        load = bench.step(now or standing(), 0.1)
    return load


def walled_deck(axis, place, height, ends=EVERYWHERE, sloshing=True):
    barrier = Barrier("wall", axis, place, ends, height, None, ())
    parts = tuple(divided(DECK, [barrier]))
    arrangement = Arrangement(holed=parts[:1], barriers=(replace(barrier, rooms=parts),))
    return Tanks(arrangement, 1.0, 3.0, sloshing), parts


@pytest.mark.parametrize("sloshing", [True, False])
@pytest.mark.parametrize(("axis", "place", "length"), [(0, 12.0, 20), (0, 13.5, 20), (1, 0.5, 30), (1, -2.2, 30)])
def test_water_spills_over_a_barrier_as_over_a_weir_until_it_is_level_with_the_top(axis, place, length, sloshing):
    bench, parts = walled_deck(axis, place, 1.0, sloshing=sloshing)
    bench.fill([parts[0].name], 0.99)
    run(bench, 5)
    assert not bench.water.passed.any()

    bench.fill([parts[0].name], 1.1)
    bench.step(standing(), 0.001)
    assert bench.water.passed[1].sum() == pytest.approx(0.001 * WEIR * length * 0.1**1.5, rel=0.002)
    run(bench, 300)
    assert bench.water.passed[1].sum() == pytest.approx(0.1 * parts[0].solid.volume() / 5, rel=0.15)


def test_drowned_barrier_leaves_a_tilted_lake_at_rest():
    bench, parts = walled_deck(1, 0.5, 0.5)
    bench.set_heads(2 - bench.grid.y * math.tan(0.1))
    before = bench.water.deck.stored.copy()
    run(bench, 20, standing(heel=0.1))
    assert len(parts) == 2
    assert bench.water.deck.stored == pytest.approx(before, abs=1e-6)


def test_barrier_that_stops_short_of_the_side_turns_the_flow_without_dividing_the_deck():
    bench, parts = walled_deck(0, 15.0, 4.0, ends=(-11.0, 6.0))
    bench.set_heads(np.where(bench.grid.x < 15, 1.0, 0.0))
    run(bench, 1)
    beyond = bench.water.deck.depth * (bench.grid.x > 15)
    assert len(parts) == 1
    assert beyond[bench.grid.y < 0].sum() == 0
    assert beyond.sum() > 0


@pytest.mark.parametrize("flap", [True, False])
def test_freeing_port_drains_the_deck_and_its_flap_keeps_the_sea_out(flap):
    port = rectangle(DECK, None, (3, 9), -10, (0, 0.5), flap=flap)
    bench = Tanks(Arrangement(holed=(DECK,), openings=(port,)), 1.0, 3.0)
    stays_dry = run(bench, 5, standing(0.4)).deck.moments.size == 0
    assert stays_dry == flap
    bench.fill(["deck"], 0.3)
    bench.step(standing(), 0.001)
    assert bench.water.passed[1, 0] == pytest.approx(0.001 * WEIR * 6 * 0.3**1.5, rel=0.002)
    assert run(bench, 300, standing(heel=0.05)).deck.moments.size < 2


def test_water_floods_down_from_deck_to_deck_and_into_the_room_below():
    upper = Room("upper", box((0, 30), (-10, 10), (5, 9)), 0.9, is_vehicle_deck=True)
    hold = Room("hold", box((0, 30), (-10, 10), (-4, 0)), 0.5)
    hatches = (rectangle(upper, DECK, (3, 6), (-10, -8), 5), rectangle(DECK, hold, (21, 24), (-10, -8), 0))
    bench = Tanks(Arrangement(holed=(upper,), openings=hatches), 1.0, 3.0)
    bench.fill(["upper"], 5.5)
    load = run(bench, 400, standing(heel=0.05))
    assert load.rooms.moments.size + load.deck.moments.size == pytest.approx(270)
    assert load.rooms.moments.size > 0.99 * 270


def test_each_link_knows_its_spaces_its_law_and_its_coefficient():
    hold = Room("hold", box((0, 30), (-10, 10), (-4, 0)), 1.0)
    port = rectangle(DECK, None, (3, 4), -10, (0, 0.5), flap=True)
    duct = hole(hold, DECK, (15, 0, 0), area=2.0, discharge=0.4)
    links = Tanks(Arrangement(holed=(DECK,), openings=(port, duct)), 1.0, 3.0).layout.interior.links
    assert links.kinds.tolist() == [[SpaceKind.DECK_CELL, SpaceKind.SEA], [SpaceKind.ROOM, SpaceKind.DECK_CELL]]
    assert links.laws.tolist() == [LinkLaw.FLAP, LinkLaw.ORIFICE]
    assert links.discharge_coefficients.tolist() == [0.6, 0.4]
    assert links.areas.tolist() == [0.5, 2.0]


def tank(name, x, **keys):
    return Room(name, box(x, (0, 10), (0, 3)), 1.0, **keys)


def test_two_rooms_that_share_their_trapped_air_compress_it_together():
    wet = tank("wet", (0, 10), traps_air=True)
    dry = tank("dry", (10, 14), traps_air=True)
    bench = Tanks(Arrangement(openings=(hole(wet, None, (5, 5, 0), 1.0), rectangle(wet, dry, 10, (4, 5), (2.7, 3)))))
    run(bench, 200, standing(6.0))
    # By Boyle's law, (atmosphere + 6 − h)(420 − 100h) is constant.
    level = np.roots([100, -(100 * (ATMOSPHERE + 6) + 420), 420 * 6]).min()
    assert bench.water.rooms.volumes == pytest.approx([100 * level, 0], rel=1e-3)
    assert bench.water.rooms.pressures == pytest.approx(6 - level, rel=1e-3)


def test_air_bubbles_out_until_the_water_inside_covers_the_hole():
    room = tank("room", (0, 10), traps_air=True)
    bench = Tanks(Arrangement(openings=(rectangle(room, None, 0, (4, 6), (0, 2.5)),)))
    run(bench, 400, standing(4.0))
    assert bench.water.rooms.volumes == pytest.approx(250, rel=0.02)


def test_rooms_pressed_full_pass_the_flow_on_as_orifices_in_series_and_do_not_chatter():
    a = tank("a", (0, 10))
    b = tank("b", (10, 20))
    c = Room("c", box((20, 30), (0, 10), (0, 9)), 1.0)
    holes = (hole(a, None, (0, 5, 1), 2.0), hole(a, b, (10, 5, 1), 1.0), hole(b, c, (20, 5, 0), 0.5))
    bench = Tanks(Arrangement(openings=holes))
    time = np.arange(0, 400, 0.1)
    bench.fill(["a", "b"], 8.0)
    volumes = bench.volumes_over(standing(8.0), time)
    area = 0.6 / math.sqrt(1 / 4 + 1 + 4)
    level = 8 - np.maximum(math.sqrt(8) - area * math.sqrt(2 * GRAVITY) * time / 200, 0) ** 2
    assert volumes[:, 2] == pytest.approx(100 * level, abs=4)
    assert volumes[:, :2] == pytest.approx(300, abs=0.5)


@pytest.mark.parametrize("seed", range(8))
def test_any_chain_of_rooms_conserves_water_and_comes_to_rest(seed):
    random = np.random.default_rng(seed)
    heights = random.uniform(0, 0.4, 3)
    areas = random.uniform(5, 20, 3)
    traps_air = random.random(3) < 0.4
    sea = random.uniform(1, 12)
    rooms = [tank(str(i), (10 * i, 10 * i + 10), traps_air=traps_air[i]) for i in range(3)]
    seaward = [None, *rooms]
    holes = [hole(rooms[i], seaward[i], (10 * i, 5, heights[i]), areas[i]) for i in range(3)]
    bench = Tanks(Arrangement(openings=tuple(holes)))
    volumes = bench.volumes_over(standing(sea), np.arange(0, 700, 0.1))  # until the sloshing has died away
    assert volumes[-1].sum() == pytest.approx(bench.water.passed[1, 1] - bench.water.passed[1, 0], abs=1e-8)
    assert volumes.min() >= -1e-9
    assert volumes.max() <= 300 * 1.02  # for a step, as a room is pressed full
    assert volumes[-1].max() <= 300 + 1e-3
    assert np.abs(np.diff(volumes[-100:], axis=0)).max() < 1e-3
