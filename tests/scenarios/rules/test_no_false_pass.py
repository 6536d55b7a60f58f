"""Slips of a ship file, and fine points of the rules, that must not turn a failure into a pass."""

import math

import pytest

import drybasin
from drybasin.summaries.check import check_summary
from drybasin.summaries.index import index_summary
from drybasin.summaries.text import criteria_table
from flooding.side import Side
from scenarios.rules import extent
from scenarios.rules.criterion import at_least
from scenarios.rules.damage_cases import damage_cases
from scenarios.rules.damage_names import resolve_damage
from scenarios.rules.heeling_moments import heeling_moments
from scenarios.ship.loading import resolve_loading
from tests.checks import DRAUGHT, case_named, checked, checked_alone
from tests.support import append, edit, printed, room_table, toml_table


@pytest.fixture(scope="module")
def box():
    return checked()


@pytest.fixture
def split(box_file):
    """The engine room has a bulkhead on the centreline."""
    edit(box_file, 'name = "engine room"\nx = [45.0, 60.0]', 'name = "engine S"\nx = [45.0, 60.0]\ny = [-11.0, 0.0]')
    edit(box_file, "kg = 7.8", "kg = 6.8")
    return append(box_file, room_table("engine P", 0.85, x=[45, 60], y=[0, 11], z=[0, 7.5]))


def with_hole(file, **keys):
    return append(file, toml_table("opening", name="hole", room="engine S", to="engine P", x=52, y=0, z=0.3, **keys))


def minutes_to_equalise(file, changes=None):
    case = checked_alone("S52.5", file, changes)
    return next(criterion.value for criterion in case.criteria if criterion.name == "Time to equalise")


@pytest.mark.parametrize("kind", ["door", "duct"])
def test_a_small_hole_takes_its_time_whatever_its_kind(split, kind):
    unequalised = checked(split).stockholm.limiting_hs
    result = checked(with_hole(split, kind=kind, area=0.002))
    assert unequalised == pytest.approx(2.2, abs=0.011)
    assert (result.stockholm.limiting_hs or 0) <= unequalised
    assert case_named(result, "midship").stockholm.limiting_hs == unequalised
    assert minutes_to_equalise(split) == pytest.approx(2212, abs=1)
    assert "earns no credit" in result.notices[0]


def test_a_large_door_equalises_as_a_duct_does(split):
    assert checked(with_hole(split, area=2.0)).stockholm.limiting_hs == 4


def test_a_door_of_unknown_size_earns_no_credit(split):
    result = checked(with_hole(split))
    assert not result.passes
    assert "has no area" in result.notices[0]


def test_a_room_whose_air_cannot_leave_does_not_equalise(split):
    result = checked(with_hole(split, kind="duct", area=0.5), {"room.engine P.airtight": True})
    case = case_named(result, "S52.5")
    assert not case.passes
    assert case.also_flooded == ()
    assert case.equilibrium.heel > 1
    assert "air cannot leave" in result.notices[0]


def test_a_small_vent_slows_the_water_as_one_more_area_in_series(split):
    free = minutes_to_equalise(with_hole(split, kind="duct", area=0.5))
    append(split, toml_table("opening", name="pipe", kind="vent", room="engine P", x=52, y=1, z=13, area=0.005))
    assert minutes_to_equalise(split) == pytest.approx(free * math.sqrt(1 + 1.225 / 1025 * 100**2))
    assert minutes_to_equalise(split, {"opening.pipe.area": 0.05}) == pytest.approx(free)
    assert minutes_to_equalise(split, {"opening.pipe.z": 2.0, "opening.pipe.flap": True}) == math.inf


def test_a_room_behind_another_fills_no_faster_than_the_first_hole_lets_it(split):
    append(split, room_table("trunk", x=[45, 60], y=[0, 0.1], z=[0, 7.5]))
    append(
        split, toml_table("opening", name="a", kind="duct", room="engine S", to="trunk", x=52, y=0, z=0.3, area=0.05)
    )
    append(split, toml_table("opening", name="b", kind="duct", room="trunk", to="engine P", x=52, y=0, z=0.3, area=5))
    assert minutes_to_equalise(split, {"room.engine P.y": [0.1, 11]}) == pytest.approx(2212 * 0.002 / 0.05, rel=0.03)


def test_a_slow_leak_that_lowers_g_earns_no_credit(box_file):
    """A void double bottom fills from the generator room. It is all under water, so it adds to the GM."""
    edit(box_file, "x = [75.0, 83.0]\nz = [0.0, 7.5]", "x = [75.0, 83.0]\nz = [1.0, 7.5]")
    append(box_file, room_table("bottom", x=[75, 83], z=[0, 1]))

    def lever(changes):
        ship = drybasin.load_ship(box_file, {"loading.departure.draught": 3.5, "loading.departure.kg": 11.0} | changes)
        return drybasin.gz(ship, damage="S67.5", angles=[5]).gz[0]

    tight = lever({})
    append(box_file, toml_table("opening", name="leak", room="generator room", to="bottom", x=75, y=0, z=0.5, area=1))
    assert lever({}) > tight + 0.003
    assert lever({"opening.leak.area": 1e-4}) == pytest.approx(tight)


def test_water_lies_on_the_first_ro_ro_deck_though_that_is_under_the_bulkhead_deck(box_file, box):
    edit(box_file, "z = [7.5, 14.0]", "z = [7.5, 11.0]")
    append(box_file, room_table("upper deck", 0.9, kind="roro", x=[0, 120], z=[11, 14]))
    result = checked(box_file, {"ship.bulkhead_deck": 11.0})
    wet = case_named(result, "midship").stockholm
    assert wet.residual_freeboard == pytest.approx(7.5 - DRAUGHT)
    assert wet.hw == pytest.approx(0.5 * (2 - (7.5 - DRAUGHT)) / 1.7)
    assert result.stockholm.limiting_hs == box.stockholm.limiting_hs


def test_water_lies_on_the_first_ro_ro_deck_though_that_is_above_the_bulkhead_deck(box_file):
    edit(box_file, "z = [7.5, 14.0]", "z = [8.0, 14.0]")
    append(box_file, room_table("cofferdam", x=[0, 120], z=[7.5, 8]))
    assert checked_alone("midship", box_file).stockholm.residual_freeboard == pytest.approx(8 - DRAUGHT)


def test_a_low_permeability_takes_no_water_off_the_deck():
    def levers(permeability):
        ship = drybasin.load_ship("box-ferry", {"room.car deck.permeability": permeability})
        return drybasin.gz(ship, damage="midship", hs=4).gz

    assert levers(0.5) == pytest.approx(levers(0.9))


def test_the_damage_is_as_long_as_the_load_line_makes_it():
    """The load line of ropax is 175 m long, and its perpendiculars are 170 m apart."""
    ends = {"main engine room": [43, 51.2], "double bottom 2": [43, 51.2]}
    ends |= {"generator room": [51.2, 73], "double bottom 3": [51.2, 73]}
    ship = drybasin.load_ship("ropax", {f"room.{name}.x": x for name, x in ends.items()})
    assert extent.damage_length(ship) == pytest.approx(3 + 0.03 * 175)
    three = {"gear room", "main engine room", "generator room", "vehicle deck"}
    case = next(case for case in damage_cases(ship) if three <= set(case.room_names) and not case.lesser)
    assert "capsizes" in drybasin.gz(ship, damage=case.name).notices[0]


def test_a_breadth_that_is_too_small_does_not_make_the_damage_shallower():
    assert extent.penetration(drybasin.load_ship("box-ferry", {"ship.breadth": 21.0})) == pytest.approx(22 / 5)


@pytest.mark.parametrize(
    ("on_board", "passes", "asks"),
    [({}, False, True), ({"ship.persons": 420}, False, False), ({"ship.persons": 399}, True, False)],
)
def test_regulation_8_2_is_not_dropped_for_want_of_the_crew(on_board, passes, asks):
    changes = {"ship.passengers": 390, "ship.compartment_standard": 1, "loading.departure.kg": 8.6}
    result = checked(changes=changes | on_board)
    assert result.passes == passes
    assert any("Give ship.persons" in notice for notice in result.notices) == asks


def test_passengers_who_find_no_room_in_the_muster_areas_still_crowd():
    areas = [{"x": [50, 60], "y": [7, 11]}, {"x": [50, 60], "y": [-11, -7]}]
    result = checked(changes={"ship.passengers": 2000, "heeling_moments.muster_areas": areas})
    assert result.heeling_moments["port"].passengers == pytest.approx(0.075 * 2000 * 0.45 * 22)
    assert "hold only 160" in result.notices[0]


def test_muster_areas_that_are_entered_too_narrow_do_not_shrink_the_crowd():
    changes = {"ship.passengers": 2000, "heeling_moments.muster_areas": [{"x": [0, 120], "y": [-2.5, 2.5]}]}
    ship = drybasin.load_ship("box-ferry", changes)
    assert heeling_moments(ship, resolve_loading(ship), Side.PORT).passengers == pytest.approx(1485)


def test_survival_craft_that_are_listed_for_one_side_count_on_both():
    craft = [{"mass": 5, "persons": 100, "stowed": 9, "swung_out": 13}]
    ship = drybasin.load_ship("box-ferry", {"heeling_moments.survival_craft": craft})
    assert heeling_moments(ship, resolve_loading(ship), Side.STARBOARD).launching == pytest.approx(5 * 4 + 7.5 * 13)


def test_s_moment_of_2009_takes_the_displacement_of_its_own_draught(box_file):
    append(box_file, toml_table("loading", name="light", draught=3.9, kg=10.9))
    changes = {"index.light_loading": "light", "heeling_moments.passengers": 1410, "loading.departure.kg": 8.6}
    result = drybasin.index(drybasin.load_ship(box_file, changes), rules="solas2009")
    case = next(case for case in result.cases if case.draught == "light" and 0.2 < case.s_moment < 0.9)
    assert case.s_moment == pytest.approx((case.gz_max - 0.04) * 1.025 * 120 * 22 * 3.9 / 1410)


def test_the_directive_asks_for_the_minor_damage_too():
    changes = {"loading.departure.kg": 8.3, "ship.persons": 620}
    result = drybasin.index(drybasin.load_ship("box-ferry", changes), rules="eu2023")
    assert result.attained > result.required
    assert not result.minor_damage.passes
    assert not result.passes
    assert {standard.rules: standard.passes for standard in result.standards}["eu2023"] is False
    assert "Directive 2023/946: FAILS, since it asks for regulation 8.3 too" in printed(index_summary(result))


def test_an_index_whose_verdict_turns_on_the_crew_counts_a_large_one():
    """390 passengers need no minor damage, which this ship fails. With ten of a crew they do."""
    result = drybasin.index(drybasin.load_ship("box-ferry", {"loading.departure.kg": 8.3, "ship.passengers": 390}))
    assert result.regimes[-1].passes is False
    assert "Give ship.persons" in result.notices[0]


def test_a_figure_that_fails_has_the_digits_to_show_it():
    row = printed([criteria_table([at_least("Range of positive GZ", "8.2.3.1", 9.9963, 10.0, "°")])])
    assert "9.996" in row
    assert "≥ 10.000" in row


def test_each_failing_row_names_what_fails(box):
    rows = printed(check_summary(checked(changes={"loading.departure.kg": 8.6}))).splitlines()
    assert next(row for row in rows if row.startswith("midship")).rstrip().endswith("FAILS: area")
    assert "passes; fails wet: " in printed(check_summary(box))


def test_a_ship_that_comes_to_rest_on_its_side_is_the_worst_case(box_file):
    """A tight upper deck holds her up at a great heel, where her GZ curve has more area than any other."""
    edit(box_file, "z = [7.5, 14.0]", "z = [7.5, 10.5]")
    append(box_file, toml_table("solid", name="upper deck", z=[10.5, 14]))
    result = checked(box_file, {"loading.departure.kg": 8.0, "loading.departure.tcg": -0.3})
    case = case_named(result, result.test_cases[0].damage)
    assert case.damage == "midship"
    assert case.equilibrium.heel > 20
    assert case.loss == "capsizes"
    assert not any(criterion.passes for criterion in case.criteria if criterion.paragraph.startswith("8.2.3"))


def test_a_generated_name_never_stands_for_a_listed_damage_as_well(box_file):
    ship = drybasin.load_ship(append(box_file, toml_table("damage", name="S45", x=52.0, side="starboard")))
    for case in damage_cases(ship):
        named = resolve_damage(ship, case.name)
        assert named.x == case.x
        assert named.side == case.side
        assert named.rooms == case.rooms


def test_a_moved_centre_must_still_reach_the_rooms():
    ship = drybasin.load_ship("box-ferry")
    assert resolve_damage(ship, "midship@62.5").rooms == resolve_damage(ship, "midship").rooms
    with pytest.raises(drybasin.InputError, match=r"from 56\.7 to 63\.3 m"):
        resolve_damage(ship, "midship@70")
