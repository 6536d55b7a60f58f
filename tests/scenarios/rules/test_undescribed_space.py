"""Space that lies in no room never helps a ship to pass."""

import numpy as np
import pytest

import drybasin
from scenarios.rules.damage_names import resolve_damage, with_undescribed_space
from tests.checks import checked
from tests.support import append, edit, room_table, toml_table

DECK = '[[room]]\nname = "car deck"\nkind = "roro"\nx = [0.0, 120.0]\nz = [7.5, 14.0]\npermeability = 0.90\n'
INBOARD = {"y": [-6, 6], "z": [1.2, 7.5]}
NARROW = {"room.car deck.y": [-10, 10]}


def deck_table(name, **ranges):
    return room_table(name, 0.9, kind="roro", **ranges)


def strips(file):
    for name, y in (("starboard strip", [-11, -10]), ("port strip", [10, 11])):
        append(file, room_table(name, x=[0, 120], y=y, z=[7.5, 14]))
    return file


def test_a_deck_at_its_clear_width_is_no_better_than_with_the_strips_described(box_file):
    left_out = checked(box_file, NARROW)
    described = checked(strips(box_file), NARROW)
    assert described.stockholm.limiting_hs == pytest.approx(3.19, abs=0.011)
    assert left_out.stockholm.limiting_hs <= described.stockholm.limiting_hs
    assert left_out.undescribed_volume == pytest.approx(2 * 120 * 6.5)
    assert "780 m³ at x = 0.0 to 120.0 m, y = -11.0 to -10.0 m, z = 7.5 to 14.0 m" in left_out.notices[0]
    assert described.notices == ()


def test_space_that_is_declared_solid_gives_buoyancy_as_a_room_without_permeability_does(box_file):
    text = box_file.read_text(encoding="utf-8")
    declared = checked(append(box_file, toml_table("solid", name="foam", z=[7.5, 14])), NARROW)
    box_file.write_text(text, encoding="utf-8")
    tight = {f"room.{side} strip.permeability": 0.0 for side in ("port", "starboard")}
    filled = checked(strips(box_file), NARROW | tight)
    assert declared.stockholm.limiting_hs == filled.stockholm.limiting_hs == 4
    assert declared.notices == ()


def test_gz_draws_the_deck_as_described_and_says_so():
    narrow = drybasin.gz(drybasin.load_ship("box-ferry", NARROW), damage="midship", angles=[15])
    whole = drybasin.gz(drybasin.load_ship("box-ferry"), damage="midship", angles=[15])
    assert narrow.gz[0] > whole.gz[0] + 0.05
    assert "1560 m³ of the hull lies in no room, and keeps its buoyancy" in narrow.notices[0]


def test_a_room_that_is_left_out_floods_in_the_check_and_beside_a_named_damage(box_file):
    edit(box_file, '[[room]]\nname = "generator room"\nx = [60.0, 75.0]\nz = [0.0, 7.5]\npermeability = 0.85\n', "")
    ship = drybasin.load_ship(box_file)
    result = drybasin.check(ship)
    as_void = checked(changes={"room.generator room.permeability": 0.95})
    whole = next(case for case in result.cases if case.damage == "S60")
    assert whole.stockholm.limiting_hs == as_void.stockholm.limiting_hs
    assert "2475 m³ at x = 60.0 to 75.0 m" in result.notices[0]
    named = resolve_damage(ship, "midship")
    assert named.room_names == ("engine room", "car deck")
    fuller, half = with_undescribed_space(ship, named)
    assert fuller.room_names == ("engine room", "car deck", "undescribed space 1")
    assert half.room_names == ("engine room", "car deck", "undescribed space 1 (starboard)")
    assert resolve_damage(ship, "midship+half") == half
    assert resolve_damage(ship, "midship@61+").rooms == fuller.rooms


def test_wings_that_are_left_out_do_not_cross_flood_under_a_room(box_file):
    inboard = {f"room.{name} room.{axis}": ends for name in ("engine", "generator") for axis, ends in INBOARD.items()}
    left_out = drybasin.load_ship(box_file, inboard)
    assert not drybasin.check(left_out).passes
    for name, y in (("starboard wing", [-11, -6]), ("port wing", [6, 11])):
        append(box_file, room_table(name, x=[45, 75], y=y, z=[0, 7.5]))
    described = drybasin.load_ship(append(box_file, room_table("bottom", x=[45, 75], y=[-6, 6], z=[0, 1.2])), inboard)
    assert not drybasin.check(described).passes
    assert drybasin.index(left_out).attained <= drybasin.index(described).attained


def test_a_deck_whose_kind_is_left_out_still_carries_water(box_file):
    def limit(**kind):
        main = room_table("main", 0.9, x=[10, 120], z=[7.5, 14], **kind)
        box_file.write_text(bare + deck_table("aft", x=[0, 10], z=[7.5, 14]) + main, encoding="utf-8")
        return checked(box_file).stockholm.limiting_hs

    bare = edit(box_file, DECK, "").read_text(encoding="utf-8") + "\n"
    assert limit() == limit(kind="roro") < 4
    assert limit(kind="room") == 4


def test_gz_opens_a_deck_that_only_its_undescribed_part_brings_into_the_damage():
    ship = drybasin.load_ship("box-ferry", {"room.car deck.x": [80, 120]})
    curve = drybasin.gz(ship, damage="midship", hs=4)
    assert curve.rooms == resolve_damage(ship, "midship").room_names
    assert curve.hw > 0.2


def test_space_beyond_the_reach_of_a_damage_changes_nothing(box_file):
    edit(box_file, "x = [29.0, 37.0]\nz", "x = [29.0, 37.0]\ny = [-11.0, -5.0]\nz")
    result = checked(append(box_file, room_table("port wing", x=[29, 37], y=[5, 11], z=[0, 7.5])))
    assert not any("undescribed" in name for case in result.cases for name in case.rooms)
    assert result.notices == ()


def test_a_gap_as_thin_as_a_bulkhead_is_no_space():
    assert drybasin.load_ship("box-ferry", {"room.void 1.x": [29.0, 36.98]}).completed.undescribed == ()


def test_space_over_two_decks_keeps_their_wall_and_a_gap_between_them_does_not(box_file):
    edit(box_file, DECK, deck_table("aft", x=[0, 50], z=[7.5, 12]) + deck_table("fore", x=[50, 120], z=[7.5, 12]))

    def decks(changes):
        rooms = drybasin.load_ship(box_file, changes).completed.rooms
        return {room.name: room.solid.volume() / (22 * 6.5) for room in rooms if room.is_vehicle_deck}

    assert decks({"room.aft.y": [-9, 9]}) == pytest.approx({"aft": 50, "fore": 70})
    assert decks({"room.aft.x": [0, 45]}) == pytest.approx({"aft + fore": 120})


def test_the_limiting_kg_and_the_index_are_no_better_for_a_short_deck():
    short, whole = (drybasin.load_ship("box-ferry", changes) for changes in ({"room.car deck.x": [40, 80]}, {}))
    limits = [drybasin.limits(ship, draughts=[5], trims=[0]).points[0] for ship in (short, whole)]
    assert limits[0].solas90.kg <= limits[1].solas90.kg
    assert limits[0].stockholm.kg <= limits[1].stockholm.kg
    assert drybasin.index(short).attained <= drybasin.index(whole).attained + 1e-3  # the zones differ


def random_arrangement(random):
    """The vehicle decks of a box ferry, each as its ranges; its barriers; and other keys."""
    changes = {"loading.departure.kg": random.uniform(7.2, 8.6), "loading.departure.draught": random.uniform(4.7, 5.0)}
    whole = {"x": [0.0, 120.0], "y": [-11.0, 11.0], "z": [7.5, 14.0]}
    wall = float(random.choice([30, 52, 80]))
    layouts = {
        "one": [whole],
        "barriers": [whole],
        "in line": [{**whole, "x": [0.0, wall]}, {**whole, "x": [wall, 120.0]}],
        "stacked": [{**whole, "z": [7.5, 11.0]}, {**whole, "z": [11.0, 14.0]}],
        "under the bulkhead deck": [{**whole, "z": [7.5, 11.0]}, {**whole, "z": [11.0, 14.0]}],
    }
    layout = str(random.choice(list(layouts)))
    if layout == "under the bulkhead deck":
        changes["ship.bulkhead_deck"] = 11.0
    barrier = toml_table("barrier", name="gate", x=wall, height=random.uniform(2.0, 4.5))
    barriers = barrier if layout == "barriers" else ""
    return layouts[layout], barriers, changes


def shrunk(decks, random, may_leave_out):
    """One deck is left out, or moved in by millimetres to metres on some of its six sides."""
    chosen = random.integers(len(decks))
    if may_leave_out and random.random() < 0.2:
        return [deck for number, deck in enumerate(decks) if number != chosen]
    deck = {axis: list(ends) for axis, ends in decks[chosen].items()}
    for side in random.choice(6, size=random.integers(1, 4), replace=False):
        ends = deck["xyz"[side // 2]]
        end = side % 2
        ends[end] += (-1) ** end * 0.24 * np.ptp(ends) * random.choice([1.0, random.uniform(0.005, 1.0)])
    return [deck if number == chosen else other for number, other in enumerate(decks)]


def verdicts(file, bare, decks, barriers, changes):
    tables = "".join(deck_table(f"deck {number}", **ranges) for number, ranges in enumerate(decks))
    file.write_text(bare + tables + barriers, encoding="utf-8")
    result = checked(file, changes)
    return {
        "SOLAS 90": result.passes,
        "Stockholm": bool(result.stockholm.passes),
        "Hs": result.stockholm.limiting_hs or 0,
    }


@pytest.mark.parametrize("seed", range(12))
def test_leaving_out_or_shrinking_a_vehicle_deck_never_improves_a_verdict(box_file, seed):
    random = np.random.default_rng(seed)
    bare = edit(box_file, DECK, "").read_text(encoding="utf-8") + "\n"
    decks, barriers, changes = random_arrangement(random)
    whole = verdicts(box_file, bare, decks, barriers, changes)
    less = verdicts(box_file, bare, shrunk(decks, random, may_leave_out=not barriers), barriers, changes)
    assert [name for name in whole if less[name] > whole[name]] == []
