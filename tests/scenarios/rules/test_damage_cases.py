import numpy as np
import pytest

from flooding.side import Side
from hydro.statics.solid import box
from hydro.support.errors import InputError
from scenarios.load_ship import load_ship
from scenarios.rules import extent
from scenarios.rules.damage_cases import damage_cases, main_bulkheads
from scenarios.rules.damage_names import resolve_damage
from scenarios.rules.limiting_kg import required_cases
from tests.support import append, edit, room_table, toml_table


def room_sets(cases, side=Side.STARBOARD):
    return {frozenset(case.room_names) for case in cases if case.side is side}


def test_box_ferry_has_each_compartment_and_each_pair_with_and_without_its_deck():
    cases = damage_cases(load_ship("box-ferry"))
    assert len(cases) == len({case.name for case in cases}) == 2 * (2 * (14 + 13) + 1)
    assert room_sets(cases) == room_sets(cases, Side.PORT)
    assert all(case.compartments == max(1, len(set(case.room_names) - {"car deck"})) for case in cases)
    assert all(case.lesser == (len(case.rooms) == 1 or not case.opens_deck) for case in cases)


@pytest.fixture
def subdivided(box_file):
    """A double bottom, a wing tank to starboard, and a narrow cofferdam, in way of the engine room."""
    edit(box_file, "x = [45.0, 60.0]\nz = [0.0, 7.5]", "x = [45.0, 58.0]\ny = [-8.0, 11.0]\nz = [1.5, 7.5]")
    append(box_file, room_table("bottom", x=[45, 58], z=[0, 1.5]))
    append(box_file, room_table("wing", x=[45, 58], y=[-11, -8], z=[1.5, 7.5]))
    return append(box_file, room_table("cofferdam", x=[58, 60], z=[0, 7.5]))


def test_every_random_damage_is_among_the_cases_and_every_case_occurs(subdivided):
    ship = load_ship(subdivided)
    random = np.random.default_rng(1)
    opened = set()
    for _ in range(4000):
        x = random.uniform(38, 66)
        length = random.uniform(0, 6.6)
        depth = random.uniform(0, 4.4)
        hole = box((x - length / 2, x + length / 2), (-12, -11 + depth), np.sort(random.uniform(-2, 10, 2)))
        opened.add(frozenset(room.name for room in ship.rooms if (room.solid ^ hole).volume() > 1e-9))
    cases = room_sets(damage_cases(ship))
    assert opened - {frozenset()} <= cases
    assert {rooms for rooms in cases if rooms & {"bottom", "wing", "cofferdam"}} <= opened


def test_a_full_case_floods_what_the_extent_reaches_from_its_centre():
    ship = load_ship("ropax")
    cases = damage_cases(ship)
    assert all(extent.rooms_reached(ship, c.x, c.side) == c.rooms for c in cases if not c.lesser and 5 < c.x < 160)
    assert not any({"lower hold", "centre casing"} & set(case.room_names) for case in cases)


@pytest.mark.parametrize(("inboard", "reached"), [(4.39, True), (4.4, False), (4.41, False)])
def test_bulkhead_inboard_of_a_fifth_of_the_breadth_stays_intact(subdivided, inboard, reached):
    changes = {"room.wing.y": [-11, -11 + inboard], "room.engine room.y": [-11 + inboard, 11]}
    assert any("engine room" in rooms for rooms in room_sets(damage_cases(load_ship(subdivided, changes)))) == reached


def test_one_compartment_standard_spares_the_main_bulkheads_but_not_a_close_pair(subdivided):
    one_compartment = {"ship.compartment_standard": 1, "ship.passengers": 380, "ship.persons": 399}
    cases = room_sets(required_cases(load_ship(subdivided, one_compartment)))
    assert {"cofferdam", "generator room", "car deck"} in cases
    assert not any({"void 1", "void 2"} <= rooms or {"wing", "generator room"} <= rooms for rooms in cases)
    assert {"void 1", "void 2"} in room_sets(
        required_cases(load_ship(subdivided, {**one_compartment, "ship.persons": 400}))
    )


def test_generated_names_are_accepted_as_damages():
    ship = load_ship("box-ferry")
    assert resolve_damage(ship, "P45").room_names == ("void 2", "engine room", "car deck")
    assert resolve_damage(ship, "S60/1").room_names == ("engine room", "generator room")
    with pytest.raises(InputError, match="drybasin check"):
        resolve_damage(ship, "S61")


def test_sponsons_add_buoyancy_and_their_breadth_deepens_the_damage_throughout(subdivided):
    changes = {"room.wing.y": [-11, -6.5], "room.engine room.y": [-6.5, 11]}
    before = load_ship(subdivided, changes)
    append(subdivided, '[[sponson]]\nname = "blister"\nx = [70, 110]\nz = [3, 8]\nwidth = 1.5\nbulkheads = [90]\n')
    after = load_ship(subdivided, changes)
    assert after.hull.volume() - before.hull.volume() == pytest.approx(2 * 40 * 5 * 1.5)
    assert after.breadth == pytest.approx(25)
    assert extent.penetration(after) == pytest.approx(5)
    assert not any("engine room" in rooms for rooms in room_sets(damage_cases(before)))
    assert any("engine room" in rooms for rooms in room_sets(damage_cases(after)))
    case = next(case for case in damage_cases(after) if case.name == "S79")
    assert case.room_names == ("void 3", "car deck", "blister (starboard 1)")
    assert case.compartments == 1


def test_division_between_wing_tanks_is_no_main_bulkhead(subdivided):
    append(subdivided, room_table("next wing", x=[52, 58], y=[-11, -6], z=[1.5, 7.5]))
    ship = load_ship(subdivided, {"room.wing.x": [45, 52], "room.wing.y": [-11, -6], "room.engine room.y": [-6, 11]})
    assert [x for x in main_bulkheads(ship) if 40 < x < 70] == [45, 58, 60]
    assert resolve_damage(ship, "S52").compartments == 1


@pytest.mark.parametrize(
    ("barriers", "compartments"),
    [
        ([{"x": 50}, {"y": 0}], 4),
        ([{"x": 50}, {"y": 2, "x": [0, 50]}], 3),
        ([{"x": 40}, {"x": 80}, {"y": -3, "x": [40, 80]}], 4),
        ([{"x": 40, "y": [-11, 0]}, {"x": 60, "y": [0, 11]}, {"y": 0, "x": [40, 60]}], 2),
        ([{"x": 40, "y": [-11, 0]}], 1),
    ],
)
def test_barriers_that_meet_divide_the_deck(box_file, barriers, compartments):
    for number, place in enumerate(barriers):
        append(box_file, toml_table("barrier", name=str(number), height=4, **place))
    decks = [room for room in load_ship(box_file).rooms if room.is_vehicle_deck]
    assert len(decks) == compartments
    assert sum(room.solid.volume() for room in decks) == pytest.approx(120 * 22 * 6.5, abs=0.1)
