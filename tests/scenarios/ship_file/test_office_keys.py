"""A ship as a design office has it: frames, parameters, mirrored rooms, plans, ramps, weights and tanks."""

import math

import numpy as np
import pytest

import drybasin
from scenarios.examples import EXAMPLES
from tests.support import COARSE, case_of

HULL = str(EXAMPLES["box-ferry"].with_suffix(".stl"))  # 120 × 22 × 14 m
DECK = {"name": "deck", "kind": "roro", "x": [0, 120], "z": [7.5, 14], "permeability": 0.9}
TANK = {"name": "tank S", "x": [50, 70], "y": [-11, -5], "z": [0, 4], "permeability": 1.0}


def ship_of(overrides=None, **tables):
    particulars = {"lbp": 120, "breadth": 22, "bulkhead_deck": 7.5, "subdivision_draught": 5}
    loading = [{"name": "a", "draught": 5, "kg": 7}]
    return drybasin.load_ship(
        {"format": 1, "ship": particulars, "hull": {"mesh": HULL}, "loading": loading, **tables}, overrides
    )


def room(name="a", **keys):
    return {"name": name, "z": [0, 7.5], "permeability": 0.95, **keys}


def bounds(ship, name):
    (found,) = (room for room in ship.rooms if room.name == name)
    return np.reshape(found.solid.bounding_box(), (2, 3)).T.round(6).tolist()


def volumes(ship):
    return {room.name: room.solid.volume() for room in ship.rooms}


@pytest.mark.parametrize(
    ("written", "x"),
    [("#0", 3), ("#-4", 1), ("#10", 8), ("#20", 15), ("#25.5", 20.5), ("#30 + 0.3", 25.3), ("(#10 + #20) / 2", 11.5)],
)
def test_a_frame_lies_where_the_spacings_add_up_to(written, x):
    frames = {"spacing": 0.5, "changes": [[10, 0.7], [20, 1.0]], "origin": 3}
    assert bounds(ship_of(frames=frames, room=[room(x=[written, 100])]), "a")[0] == [x, 100]


def test_one_parameter_moves_a_bulkhead_for_all_that_it_bounds():
    rooms = [room("aft", x=[0, "wall"]), room("fore", x=["wall", "next_wall"])]
    tables = {"parameters": {"wall": "#50", "next_wall": "wall + 12"}, "frames": {"spacing": 0.6}, "room": rooms}
    assert bounds(ship_of(**tables), "fore")[0] == [30, 42]
    moved = ship_of({"parameters.wall": 35}, **tables)
    assert (bounds(moved, "aft")[0], bounds(moved, "fore")[0]) == ([0, 35], [35, 47])
    with pytest.raises(drybasin.InputError, match=r"no parameter named 'wal'.*Did you mean 'wall'"):
        ship_of({"parameters.wal": 35}, **tables)


def test_a_parameter_that_moves_nothing_is_noticed():
    ship = ship_of(parameters={"used": 30, "idle": "other", "other": 1}, room=[room(x=[0, "used"])])
    assert [notice.split("parameters.")[1].split()[0] for notice in ship.notices] == ["idle", "other"]


@pytest.mark.parametrize(
    ("written", "message"),
    [
        ("wal", "no parameter 'wal'. Did you mean 'wall'"),
        ("#12", r"Add \[frames\]"),
        ("wall / 0", "divides by zero"),
        ("wall ** 9", "cannot be worked out"),
        ("__import__('os').getcwd()", "cannot be worked out"),
        ("wall, 5", "cannot be worked out"),
        ("loop", "rests on itself"),
    ],
)
def test_a_faulty_formula_is_refused_by_its_key(written, message):
    parameters = {"wall": 30, "loop": "loop + 1"} if written == "loop" else {"wall": 30}
    with pytest.raises(drybasin.InputError, match=rf"room\.a\.x.*{message}"):
        ship_of(parameters=parameters, room=[room(x=[0, written])])


def test_a_twin_is_the_mirror_image_and_its_opening_joins_the_twins():
    rooms = [room("wing 1 S", x=[50, 60], y=[-11, "-side"], mirror=True), room("hold", x=[50, 60], y=["-side", "side"])]
    door = {"name": "door", "room": "wing 1 S", "to": "hold", "x": [52, 54], "y": "-side", "z": [1, 3], "mirror": True}
    ship = ship_of({"room.wing 1 P.permeability": 0.5}, parameters={"side": 6}, room=rooms, opening=[door])
    assert bounds(ship, "wing 1 P") == [[50, 60], [6, 11], [0, 7.5]]
    assert [room.permeability for room in ship.rooms] == [0.95, 0.5, 0.95]
    twin = ship.openings[1]
    assert (twin.name, twin.room.name, twin.to.name, twin.low[1]) == ("door (mirrored)", "wing 1 P", "hold", 6)


def test_a_room_by_its_plan():
    triangle = room("wedge P", plan=[[10, 1], [30, 1], [10, 7]], mirror=True)
    ship = ship_of(room=[triangle])
    assert volumes(ship) == pytest.approx({"wedge P": 20 * 6 / 2 * 7.5, "wedge S": 20 * 6 / 2 * 7.5})
    assert bounds(ship, "wedge S")[1] == [-7, -1]
    with pytest.raises(drybasin.InputError, match="crosses itself"):
        ship_of(room=[room(plan=[[0, 0], [10, 0], [0, 5], [20, 8]])])


def test_a_rising_ramp_is_an_obstacle_and_a_falling_one_a_well():
    ramps = [
        {"name": "up", "x": [10, 40], "y": [7, 11], "z": [7.5, 12.5]},
        {"name": "down", "x": [60, 80], "y": [-2, 2], "z": [4.5, 7.5]},
    ]
    ship = ship_of(room=[DECK, room("hold", x=[0, 120])], ramp=ramps)
    obstacle, well = 30 * 4 * 5 / 2, 20 * 4 * 3 / 2
    expected = {"deck": 120 * 22 * 6.5 - obstacle + well, "hold": 120 * 22 * 7.5 - well, "up": obstacle}
    assert volumes(ship) == pytest.approx(expected)
    assert ship.completed is ship  # no space is left in no room


def test_a_ramp_must_meet_its_deck_and_its_well_is_no_room():
    ramp = {"name": "down", "x": [60, 80], "y": [-2, 2], "z": [0, 3]}
    with pytest.raises(drybasin.InputError, match="does not reach the floor of 'deck'"):
        ship_of(room=[DECK], ramp=[ramp])
    door = {"name": "door", "room": "down", "x": 60, "y": [-2, 2], "z": [5, 7]}
    with pytest.raises(drybasin.InputError, match="A well is part of its deck"):
        ship_of(room=[DECK], ramp=[{**ramp, "z": [4.5, 7.5]}], opening=[door])


def test_the_water_on_deck_finds_a_well(box_file):
    ramp = {"x": [70, 100], "y": [-10, -5], "z": [7.5, 5.5]}
    grid = case_of(box_file, "midship", {**COARSE, "ramp.down": ramp}).model.interior.grid
    assert np.ptp(grid.floor[grid.room >= 0]) == pytest.approx(2, abs=0.3)  # between the cells' centres


def test_draughts_aft_and_forward():
    found = drybasin.hydrostatics(ship_of(loading=[{"name": "a", "draught_aft": 5.4, "draught_forward": 4.6, "kg": 7}]))
    assert (found.draught, found.trim, found.displacement) == pytest.approx((5, 0.8, 120 * 22 * 5 * 1.025))


def test_a_free_surface_moment_raises_the_kg():
    loading = [{"name": "a", "draught": 5, "kg": 7, "free_surface_moment": 1353}]
    assert drybasin.hydrostatics(ship_of(loading=loading)).kg == pytest.approx(7.1)


def by_weights(filling):
    weights = [{"mass": 3000, "lcg": 60, "kg": 9, "tcg": 0.5, "free_surface_moment": 200}]
    return ship_of(
        lightship={"mass": 10000, "lcg": 60, "kg": 7},
        loading=[{"name": "a", "weights": weights, "tanks": [{"room": "tank S", "filling": filling, "density": 850}]}],
        room=[TANK],
        damage=[{"name": "tank", "x": 60, "side": "starboard", "rooms": ["tank S"]}],
    )


@pytest.mark.parametrize(("filling", "free_surface"), [(0.5, 0.85 * 20 * 6**3 / 12), (1.0, 0.0)])
def test_the_weights_add_up_with_the_tanks_and_their_free_surfaces(filling, free_surface):
    liquid = 0.85 * 20 * 6 * 4 * filling
    mass = 13000 + liquid
    found = drybasin.hydrostatics(by_weights(filling))
    assert found.displacement == pytest.approx(mass)
    assert found.kg == pytest.approx((70000 + 27000 + liquid * 2 * filling + 200 + free_surface) / mass)


def test_a_holed_tank_loses_its_liquid_and_its_free_surface_to_the_sea():
    """By hand: the tank lies wholly under water, so the box is wall-sided with 480 m³ less buoyancy at y = −8 m."""
    volume = 13000 / 1.025
    hull_volume = volume + 480
    draught = hull_volume / (120 * 22)
    kb = (hull_volume * draught / 2 - 480 * 2) / volume
    bm = 120 * 22**3 / 12 / volume
    gm = kb + bm - (70000 + 27000 + 200) / 13000
    offset = 480 * 8 / volume - 3000 * 0.5 / 13000  # of B to port of G
    tangent = max(np.roots([bm / 2, 0, gm, -offset]).real)
    at_rest = drybasin.gz(by_weights(0.5), damage="tank").equilibrium
    assert at_rest.heel == pytest.approx(math.degrees(math.atan(tangent)), abs=1e-3)
    assert at_rest.draught == pytest.approx(draught, abs=1e-4)


@pytest.mark.parametrize(
    ("loading", "message"),
    [
        ({"weights": []}, r"Give \[lightship\]"),
        ({"draught": 5, "kg": 7, "tanks": [{"room": "tank", "filling": 1}]}, "no room 'tank'. Did you mean 'tank S'"),
        ({"draught_aft": 5, "kg": 7}, "draught_aft and draught_forward"),
    ],
)
def test_a_faulty_loading_is_refused(loading, message):
    with pytest.raises(drybasin.InputError, match=message):
        drybasin.hydrostatics(ship_of(loading=[{"name": "a", **loading}], room=[TANK]))


def test_a_weathertight_opening_ends_no_range_but_floods_its_room_if_it_lies_under_water():
    def changes(z, weathertight):
        keys = {"room": "void 2", "x": [39, 41], "side": "starboard", "z": [z, z + 0.4], "weathertight": weathertight}
        return {**COARSE, "opening.port": keys}

    def curve(z, weathertight):
        cases = drybasin.check(drybasin.load_ship("box-ferry", changes(z, weathertight))).cases
        return next(case for case in cases if case.damage == "midship")

    assert curve(7.0, False).flooding_opening == "port"
    assert curve(7.0, True).range == pytest.approx(16.6, abs=0.1)  # as without it
    assert curve(5.8, True).also_flooded == ("void 2",)
    assert case_of("box-ferry", "midship", changes(7.0, True)).layout.openings == ()
    assert case_of("box-ferry", "midship", changes(5.8, True)).layout.openings == ("port",)


def test_every_loading_is_checked(tmp_path):
    ship = drybasin.load_ship("box-ferry", {"loading.tender": {"draught": 5, "kg": 9.3}})
    result = drybasin.check(ship, loading="all", out=tmp_path)
    assert [(each.loading, each.passes) for each in result.loadings] == [("departure", True), ("tender", False)]
    assert result.passes is False
    assert (tmp_path / "2-tender" / "check.html").is_file()
