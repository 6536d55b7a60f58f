import math
from dataclasses import replace

import numpy as np
import pytest
from scipy.optimize import brentq

import drybasin
from flooding.side import Side
from scenarios.rules.damage import holed_ship
from scenarios.rules.damage_names import resolve_damage
from scenarios.rules.heeling_moments import heeling_moments
from scenarios.rules.stockholm import water_height
from scenarios.ship.loading import resolve_loading
from tests.checks import DRAUGHT, case_named, checked, checked_alone
from tests.support import append, edit, room_table, toml_table


def criterion(state, paragraph):
    return next(judged for judged in state.criteria if judged.paragraph == paragraph)


@pytest.fixture(scope="module")
def box():
    return checked()


def section_lever(degrees, hw=0.0):
    """GZ of the box ferry's midship damage, from thin vertical strips of its cross-section."""
    y = np.linspace(-11, 11, 4401)[1::2]
    slope = math.tan(math.radians(degrees))

    def strips(draught):
        sea = draught + slope * y
        inner = np.maximum(sea, 7.5 + slope * (y - 11)) + hw / math.cos(math.radians(degrees))
        spans = [(120, 0, sea.clip(0, 14)), (-25.5, 0, sea.clip(0, 7.5)), (-108, 7.5, inner.clip(7.5, 14))]
        return [(length * (top - bottom) * 0.01, (top + bottom) / 2) for length, bottom, top in spans]

    parts = strips(brentq(lambda draught: sum(volume.sum() for volume, _ in strips(draught)) - 13200, 5, 13))
    across, up = (sum(volume @ (y if axis == 0 else z) for volume, z in parts) / 13200 for axis in (0, 1))
    return across * math.cos(math.radians(degrees)) + (up - 7.8) * math.sin(math.radians(degrees))


def test_box_ferry_passes_and_its_worst_case_is_amidships(box):
    (chosen,) = box.test_cases
    worst = min(box.cases, key=lambda case: case.area)
    assert box.passes
    assert chosen.damage == "midship"
    assert chosen.x == 60
    assert worst.x == 60
    heel = np.arange(0, 20, 0.05)
    levers = np.array([section_lever(angle) for angle in heel])
    assert worst.range == pytest.approx(heel[levers > 0].max(), abs=0.06)
    assert worst.area == pytest.approx(levers.clip(0).sum() * math.radians(0.05), abs=2e-5)
    assert worst.gz_max == pytest.approx(levers.max(), abs=3e-4)
    assert criterion(worst, "8.6.3").value == pytest.approx(7.5 - 0.076 - DRAUGHT, abs=1e-4)
    assert criterion(worst, "8.6.1").value == pytest.approx(DRAUGHT / 2 + 94.5 * 22**3 / 12 / 13200 - 7.8)


def test_a_case_is_judged_alone_as_in_the_whole_check(box):
    """The tests that need only one case rest on this."""
    assert checked_alone("midship") == case_named(box, "midship")


def test_box_ferry_meets_stockholm_in_a_restricted_sea(box):
    assert box.stockholm.passes is False
    assert box.stockholm.limiting_damage == "midship"
    assert box.stockholm.limiting_hs == pytest.approx(3.3, abs=0.05)
    assert checked(hs=box.stockholm.limiting_hs).stockholm.passes is True
    assert checked(hs=box.stockholm.limiting_hs + 0.01).stockholm.passes is False


@pytest.mark.parametrize(
    ("freeboard", "hs", "hw"), [(1.15, 2.75, 0.125), (0.3, 4, 0.5), (-1, 9, 0.5), (2, 4, 0), (0.3, 1.5, 0)]
)
def test_height_of_water_on_deck(freeboard, hs, hw):
    assert water_height(freeboard, hs) == pytest.approx(hw)


def test_water_on_deck_with_the_edge_dry_and_immersed():
    curve = drybasin.gz(drybasin.load_ship("box-ferry"), damage="midship", hs=4, angles=[1, 4, 9, 25])
    assert curve.gz == pytest.approx([section_lever(angle, curve.hw) for angle in curve.heel], abs=1e-4)


def test_short_range_is_traded_against_area():
    case = checked_alone("midship", changes={"loading.departure.kg": 8.3})
    assert 10 < case.range < 15
    assert criterion(case, "8.2.3.2").limit == pytest.approx(0.015 * 15 / case.range)
    assert case.passes


def test_area_ends_at_22_degrees_for_one_compartment_and_27_for_two(box):
    for name, end in (("S52.5", 22), ("aft", 27)):
        heel = np.linspace(0, end, 89)
        levers = drybasin.gz(drybasin.load_ship("box-ferry"), damage=name, angles=heel).gz
        area = np.trapezoid(levers, np.radians(heel))
        assert criterion(case_named(box, name), "8.2.3.2").value == pytest.approx(area, rel=1e-3)


def test_the_greatest_moment_sets_the_required_lever():
    case = checked_alone("midship", changes={"heeling_moments.wind": 2400})
    assert criterion(case, "8.2.3.3").limit == pytest.approx(2400 / 13530 + 0.04)
    assert not case.passes


def test_heel_limits_and_a_list_away_from_the_damage():
    listed = {"loading.departure.kg": 6.0, "loading.departure.tcg": -0.6}
    toward = checked_alone("S52.5", changes=listed)
    away = checked_alone("P52.5", changes=listed)
    assert toward.equilibrium.heel == pytest.approx(-away.equilibrium.heel)
    assert away.area == pytest.approx(toward.area)
    assert away.range == pytest.approx(toward.range)
    assert criterion(away, "8.6.2").limit == 7
    assert not criterion(away, "8.6.2").passes
    assert criterion(checked_alone("aft", changes=listed), "8.6.2").limit == 12


def test_lost_ship_is_a_reported_failure_and_the_case_to_test():
    result = checked(changes={"loading.departure.kg": 9.8})
    case = case_named(result, "midship")
    assert not result.passes
    assert not case.passes
    assert case.loss == "capsizes"
    assert case.equilibrium is None
    assert result.stockholm.passes is False
    assert result.stockholm.limiting_hs is None
    assert "capsizes" in result.test_cases[0].reason


def test_intermediate_stage_has_the_free_surface_without_the_weight():
    """A tenth of the final floodwater: a wedge in the two rooms, by the wall-sided formulas."""
    ship = drybasin.load_ship("box-ferry")
    holed = holed_ship(ship, resolve_loading(ship), resolve_damage(ship, "midship"))
    water = 0.1 * 25.5 * 22 * DRAUGHT
    heel = math.radians(2)
    stage = replace(holed, filling=holed.rooms[:2], filled_volume=water)
    total = 13200 + water
    inertia = (120 - 25.5) * 22**3 / 12
    moment = total**2 / (2 * 120 * 22) - water**2 / (2 * 25.5 * 22) + inertia * (1 + math.tan(heel) ** 2 / 2)
    assert holed.volume_in(holed.rooms) == pytest.approx(10 * water)
    assert stage.body.righting_lever(heel) == pytest.approx((moment / 13200 - 7.8) * math.sin(heel), abs=1e-6)


def test_unprotected_opening_ends_the_range_or_floods_its_room(box_file):
    append(box_file, toml_table("opening", name="hatch", room="void 4", x=85.0, side="starboard", z=7.3))
    case = checked_alone("midship", box_file)
    assert case.range == pytest.approx(math.degrees(math.atan((7.3 - DRAUGHT) / 11)), abs=0.01)
    assert case.flooding_opening == "hatch"
    assert not case.passes
    assert checked_alone("P60", box_file).heels_away
    for tcg in (0.001, 0.05):  # a list away from the opening does not hide it
        assert not checked_alone("midship", box_file, {"loading.departure.tcg": tcg}).passes
    assert checked_alone("S87", box_file).flooding_opening is None  # the room is flooded already
    assert checked_alone("midship", box_file, {"opening.hatch.z": 6.0}).also_flooded == ("void 4",)
    assert checked(box_file, {"opening.hatch.flap": True}).passes


def test_cross_flooding(box_file):
    edit(box_file, "x = [29.0, 37.0]\nz", "x = [29.0, 37.0]\ny = [-11.0, -6.0]\nz")
    append(box_file, room_table("other wing", x=[29, 37], y=[6, 11], z=[0, 7.5]))
    append(
        box_file,
        toml_table("opening", name="duct", kind="duct", room="void 1", to="other wing", x=33, y=0, z=0, area=0.2),
    )
    case = checked_alone("S33", box_file)
    before, time = (judged for judged in case.criteria if judged.paragraph == "8.5")
    assert case.also_flooded == ("other wing",)
    assert case.equilibrium.heel == 0
    assert before.value > 2
    depth = case.equilibrium.draught + case.equilibrium.trim * 27 / 120
    assert 60 * time.value == pytest.approx(
        2 * 0.95 * 40 * depth / (0.6 * 0.2 * math.sqrt(2 * 9.81 * depth)), rel=0.015
    )
    assert not checked_alone("S33", box_file, {"opening.duct.area": 0.02}).passes


def with_barriers(file, places, **keys):
    for place in places:
        append(file, toml_table("barrier", name=f"at {place}", x=place, **keys))
    return file


def test_barriers_confine_the_water_and_a_damaged_one_does_not(box_file):
    result = checked(with_barriers(box_file, (30, 60, 90), height=5.0))
    case = case_named(result, "midship")
    assert case.rooms == ("engine room", "generator room", "car deck (2)", "car deck (3)")
    assert result.stockholm.passes is True
    assert result.stockholm.limiting_hs == 4

    # The same as one room of that length, whatever stands inside it.
    edit(
        box_file,
        'name = "car deck"\nkind = "roro"\nx = [0.0, 120.0]',
        'name = "car deck"\nkind = "roro"\nx = [30.0, 90.0]',
    )
    box_file.write_text(box_file.read_text(encoding="utf-8").split("[[barrier]]")[0], encoding="utf-8")
    single = drybasin.gz(drybasin.load_ship(box_file), damage="midship", hs=4, angles=case.stockholm.heel)
    assert case.stockholm.gz == pytest.approx(single.gz, abs=1e-4)


def test_barrier_heights(box_file):
    with_barriers(box_file, (18,), height=2.5)
    with_barriers(box_file, (70,), height=3.0, hanging_deck=3.2)
    result = checked(box_file)
    hw = max(
        case.stockholm.hw
        for case in result.cases
        if case.rooms[-2:] != ("car deck (1)", "car deck (2)") and case.x < 66
    )
    assert 8 * hw > 2.2
    assert [barrier.required for barrier in result.stockholm.barriers] == pytest.approx([8 * hw, 3.2])
    assert result.stockholm.passes is False
    assert result.stockholm.limiting_hs == 1.5


def test_water_over_a_barrier_ends_the_range(box_file):
    case = checked_alone("midship", with_barriers(box_file, (30, 90), height=1.0))
    wet = case.stockholm
    curve = drybasin.gz(drybasin.load_ship(box_file), damage="midship", hs=4)
    assert {case.flooding_opening, wet.flooding_opening} <= {"at 30", "at 90"}
    assert wet.heel[-1] < case.heel[-1] - 1
    assert case.heel[-1] == pytest.approx(math.degrees(math.atan((8.5 - DRAUGHT) / 11)), abs=0.4)
    assert f"{wet.heel[-1]:.1f}°" in curve.notices[0]


PORTS = {"kind": "freeing-port", "room": "car deck", "side": "both", "x": [1, 7], "z": [7.5, 8.05], "flap": True}
LIGHT = {"loading.departure.draught": 4.6}


@pytest.mark.parametrize(
    ("changes", "failing"),
    [
        (LIGHT, None),
        ({}, "Freeboard"),
        ({**LIGHT, "opening.ports.x": [1, 6]}, "Area"),
        ({**LIGHT, "opening.ports.x": [1, 6], "opening.ports.z": [7.3, 8.05]}, "Area"),
        ({**LIGHT, "opening.ports.spacing": 6.5}, "Least area"),
        ({**LIGHT, "opening.ports.side": "port"}, "Area"),
        ({**LIGHT, "opening.ports.z": [7.53, 8.08]}, "Highest sill"),
        ({**LIGHT, "opening.ports.z": [7.5, 8.15]}, "Highest upper"),
        ({**LIGHT, "opening.ports.flap": False}, "Ports with"),
    ],
)
def test_freeing_ports_exempt_only_if_every_condition_holds(box_file, changes, failing):
    append(box_file, toml_table("opening", name="ports", count=12, spacing=10, **PORTS))
    result = checked(box_file, changes)
    (ports,) = result.stockholm.freeing_ports
    failed = [condition.name for condition in ports.criteria if not condition.passes]
    hw = case_named(result, "midship").stockholm.hw
    if failing is None:
        assert ports.exempt
        assert hw == 0
        assert not failed
    else:
        assert not ports.exempt
        assert hw > 0
        assert failed[0].startswith(failing)
    assert case_named(result, "S60/1").area == pytest.approx(case_named(result, "midship").area)  # no buoyancy


def test_a_token_freeing_port_does_not_excuse_the_barrier_beside_it(box_file):
    append(box_file, toml_table("opening", name="ports", count=3, spacing=50, **{**PORTS, "x": [10, 10.5]}))
    result = checked(with_barriers(box_file, (40, 80), height=0.1))
    assert result.stockholm.passes is False
    assert all(barrier.required >= 2.2 for barrier in result.stockholm.barriers)


def test_a_well_in_the_vehicle_deck_leaves_the_water_above_the_decks_edge(box_file, box):
    edit(
        box_file,
        "x = [0.0, 120.0]\nz = [7.5, 14.0]",
        "boxes = [{x = [0, 120], z = [7.5, 14]}, {x = [0, 1], z = [7, 7.5]}]",
    )
    result = checked(box_file, {"room.store 1.z": [0, 7]})
    assert result.stockholm.limiting_hs == pytest.approx(box.stockholm.limiting_hs, abs=0.2)


def test_a_slight_list_away_from_the_damage_changes_little_even_with_a_loll(box):
    listed = checked(changes={"loading.departure.tcg": 0.001})
    assert listed.stockholm.limiting_hs == pytest.approx(box.stockholm.limiting_hs, abs=0.06)


def test_case_just_outside_the_range_is_tested_where_the_opening_still_reaches_it():
    changes = {"room.store 2.x": [7, 16], "room.store 3.x": [16, 28], "room.store 4.x": [28, 29]}
    changes |= {f"room.{name}.permeability": 0.3 for name in ("engine room", "generator room")}
    changes |= {f"room.{name}.permeability": 0.95 for name in ("store 2", "store 3")}
    chosen = checked(changes=changes).test_cases[0]
    assert chosen.damage == "S16@18"
    assert chosen.x == pytest.approx(18)
    assert "moved" in chosen.reason


def test_heeling_moments_by_hand():
    craft = {"mass": 5, "persons": 100, "stowed": 9, "swung_out": 13, "count": 2}
    changes = {
        "heeling_moments.muster_areas": [{"x": [0, 10], "y": [-11, 11]}, {"x": [20, 60], "y": [9, 11], "free": 0.5}],
        "heeling_moments.survival_craft": [craft, {**craft, "stowed": -9, "swung_out": -12, "count": 1}],
        "heeling_moments.profile": [[20, 10], [100, 10], [100, 20], [20, 20]],
        "ship.passengers": 520,
    }
    ship = drybasin.load_ship("box-ferry", changes)
    port, starboard = (heeling_moments(ship, resolve_loading(ship), side) for side in (Side.PORT, Side.STARBOARD))
    assert port.passengers == pytest.approx(0.075 * (160 * 10 + 360 * 6.5))
    assert starboard.passengers == pytest.approx(0.075 * 440 * 5.5)
    assert port.launching == pytest.approx(2 * (5 * 4 + 7.5 * 13))
    assert starboard.launching == pytest.approx(5 * 3 + 7.5 * 12)
    assert port.wind == pytest.approx(120 * (120 * 9 * (9.5 - 2.5) + 80 * 6 * (17 - 2.5)) / 9810)


def test_ropax_is_marginal_and_needs_two_tests():
    result = checked("ropax")
    assert result.passes
    assert result.stockholm.passes is False
    assert result.notices == ()
    first, second = result.test_cases
    for chosen, share in ((first, 0.35), (second, 0.1)):
        within = [case.area for case in result.cases if abs(case.x - 85) <= share * 170]
        assert case_named(result, chosen.damage).area == pytest.approx(min(within), abs=1e-5)
    assert abs(first.x - 85) > 17 >= abs(second.x - 85)
