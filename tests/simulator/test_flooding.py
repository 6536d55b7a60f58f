"""Whole ships with openings, barriers and shaped decks."""

import math

import numpy as np
import pytest

import drybasin
from hydro.sea.waves import calm_water
from simulator.case import prepare_case
from tests.support import COARSE, append, case_of, condition_of, edit, room_table, simulate, storm, toml_table


def conserved(record):
    return np.ptp(record.floodwater.sum(axis=1) - record.inflow + record.outflow) < 1e-9 * record.inflow[-1]


@pytest.fixture
def wing_tanks(box_file):
    edit(box_file, "x = [29.0, 37.0]\nz", "x = [29.0, 37.0]\ny = [-11.0, -6.0]\nz")
    append(box_file, room_table("far wing", x=[29, 37], y=[6, 11], z=[0, 7.5]))
    return append(
        box_file,
        toml_table("opening", name="duct", kind="duct", room="void 1", to="far wing", x=33, y=0, z=0, area=0.5),
    )


def test_cross_flooding_from_intact_heels_the_ship_and_then_equalises_in_the_formulas_time(wing_tanks):
    ship = drybasin.load_ship(wing_tanks, {**COARSE, "roll_damping.linear": 2e8})
    static = next(case for case in drybasin.check(ship).cases if case.damage == "S33")
    before, minutes = (criterion.value for criterion in static.criteria if criterion.paragraph == "8.5")
    run = drybasin.run(ship, damage="S33", start="intact", heeling_moment=False, duration=400)
    assert 0.8 * before < run.transient_heel < 2 * before
    # With a head that falls linearly, 99 % of the water has crossed after 90 % of the time.
    assert run.equalisation_time == pytest.approx(0.9 * 60 * minutes, rel=0.06)
    assert float(run.data["roll"][-1]) == pytest.approx(0, abs=0.05)
    assert float(run.data.through_opening[-1, 0]) == pytest.approx(float(run.data.floodwater.sel(room="far wing")[-1]))


def test_trapped_air_stops_the_cross_flooding_and_a_narrow_vent_slows_it(wing_tanks):
    def run(changes):
        ship = drybasin.load_ship(wing_tanks, {**COARSE, "roll_damping.linear": 2e8, **changes})
        return drybasin.run(ship, damage="S33", start="intact", heeling_moment=False, duration=500)

    free = run({})
    shut = run({"room.far wing.airtight": True})
    share = float(shut.data.floodwater.sel(room="far wing")[-1]) / (1.025 * 0.95 * 300)
    assert shut.equalisation_time is None
    assert float(shut.data.air_pressure.sel(room="far wing")[-1]) == pytest.approx(
        101.325 * share / (1 - share), rel=1e-3
    )
    append(wing_tanks, toml_table("opening", name="air", kind="vent", room="far wing", x=33, y=10, z=14, area=0.015))
    slowed = math.sqrt(1 + 1.225 / 1025 * (0.5 / 0.015) ** 2)
    assert run({}).equalisation_time / free.equalisation_time == pytest.approx(slowed, rel=0.1)


def test_opening_without_a_size_is_refused_for_a_run_that_can_reach_it(box_file):
    append(box_file, toml_table("opening", name="door", room="void 2", to="void 3", kind="vent", x=40, y=0, z=7))
    assert condition_of(box_file, "midship")
    with pytest.raises(drybasin.InputError, match=r"opening\.door\.area: missing"):
        condition_of(box_file, "aft")


def test_barriers_ports_a_hatch_and_a_second_deck_conserve_water_in_a_storm(box_file):
    edit(box_file, "z = [7.5, 14.0]", "z = [7.5, 11.0]")
    append(box_file, room_table("upper deck", kind="roro", x=[0, 120], z=[11, 14]))
    append(
        box_file,
        toml_table("barrier", name="low", x=80, height=0.2) + toml_table("barrier", name="high", x=40, height=3.5),
    )
    append(box_file, toml_table("opening", name="hatch", room="car deck", to="void 4", x=[85, 87], y=[-11, -9], z=7.5))
    ports = {"kind": "freeing-port", "room": "car deck", "side": "both", "x": [42, 44], "z": [7.5, 8], "flap": True}
    append(box_file, toml_table("opening", name="ports", **ports))
    record = simulate(case_of(box_file, "midship"), storm(4.0), 200)
    water = dict(zip(record.rooms, record.floodwater[-1], strict=True))
    assert conserved(record)
    assert record.over_barrier[-1, record.barriers.index("low")] + 1e-9 >= water["car deck (3)"] + water["void 4"] > 1
    assert water["void 4"] > 0
    assert water.get("car deck (1)", 0) == 0
    assert "upper deck" in water
    assert np.all(np.diff(record.through_opening[:, record.openings.index("ports")]) >= 0)
    assert record.through_opening[-1, record.openings.index("ports")] > 1


def test_side_casing_narrows_the_way_onto_the_deck(box_file):
    bare = simulate(case_of(box_file, "midship"), storm(), 120)
    append(box_file, toml_table("casing", name="side", x=[30, 90], y=[-11, -8]))
    cased = simulate(case_of(box_file, "midship"), storm(), 120)
    assert conserved(cased)
    assert cased.floodwater[:, cased.rooms.index("side")].max() > 1
    assert 0 < cased.deck_water.mean() < 0.6 * bare.deck_water.mean()


SHAPED = {**COARSE, "ship.sheer": [[0, 0.6], [40, 0], [70, 0], [120, 1.0]], "ship.camber": 0.3}


def test_rooms_follow_a_deck_with_sheer_and_camber():
    ship = drybasin.load_ship("box-ferry", SHAPED)
    rise = 22 * (0.6 * 20 + 1.0 * 25) + 120 * 22 * 0.3 * 2 / 3
    assert ship.rooms[-1].solid.volume() == pytest.approx(120 * 22 * 6.5 - rise, abs=5)
    assert sum(room.solid.volume() for room in ship.rooms) == pytest.approx(ship.hull.volume())
    level = drybasin.gz(drybasin.load_ship("box-ferry"), damage="S14").residual_freeboard
    shaped = drybasin.gz(ship, damage="S14").residual_freeboard
    assert 0.3 < shaped - level < 0.45


def test_shaped_deck_that_is_awash_stays_at_its_static_equilibrium_and_keeps_its_water_in_a_storm():
    condition = condition_of(
        "box-ferry", "midship", {**SHAPED, "loading.departure.kg": 6.0, "loading.departure.tcg": -0.45}
    )
    case = prepare_case(condition.setup)
    record = simulate(case, calm_water(), 600)
    assert case.notices == ()
    assert record.deck_water.min() > 5
    assert record.roll == pytest.approx(condition.initial_heel, abs=0.1)
    assert conserved(simulate(case, storm(1.5), 200))
