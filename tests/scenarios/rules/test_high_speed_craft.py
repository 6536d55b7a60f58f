import math

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq

import drybasin
from hydro.support.errors import InputError
from hydro.support.progress import no_progress
from scenarios.examples.catamaran_lines import hull_solid
from scenarios.model_test.programme import chosen_cases
from scenarios.rules import extent
from scenarios.rules.damage_cases import as_case
from scenarios.rules.damage_names import resolve_damage
from scenarios.rules.mca_summary import McaTank
from scenarios.rules.registry import criteria_notices
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.rules.stockholm import DeckWaterAssessment
from scenarios.ship.loading import resolve_loading
from tests.checks import case_named
from tests.support import append, condition_of, toml_table
from tests.twin_box import KG, VOLUME, write_twin_box

TONNES = 1.025 * VOLUME


@pytest.fixture
def twin(tmp_path):
    return write_twin_box(tmp_path)


@pytest.fixture(scope="module")
def checked(tmp_path_factory):
    changes = {"hsc.seasons": {"winter": 4.5, "summer": 2.75}, "hsc.double_bottom": {"S tank": "open"}}
    return drybasin.check(drybasin.load_ship(write_twin_box(tmp_path_factory.mktemp("twin")), changes), season="summer")


def wall_sided(heel, lost=0.0, volume=VOLUME, tcg=0.0, kg=KG):
    """GZ to starboard at a heel in radians, with `lost` metres of the starboard hull open to the sea."""
    area = 4 * (120 - lost)
    centre = 4 * lost * 8 / area  # to port
    radius = (area * (4**2 / 12 + 8**2) - area * centre**2) / volume
    upright = volume / area / 2 + radius - kg
    return math.sin(heel) * (upright + radius * math.tan(heel) ** 2 / 2) - (centre - tcg) * math.cos(heel)


def judged(source, changes=None, damage="middle"):
    ship = drybasin.load_ship(source, changes)
    return Assessment(LoadedShip(ship, resolve_loading(ship)), as_case(ship, resolve_damage(ship, damage)))


def criteria(*arguments):
    return {criterion.name: criterion for criterion in judged(*arguments).criteria()}


def test_twin_box_gz_is_the_closed_form(twin):
    ship = drybasin.load_ship(twin)
    heels = [2, 5, 10, 16]
    assert drybasin.gz(ship, angles=heels).gz == pytest.approx([wall_sided(math.radians(h)) for h in heels], abs=1e-6)
    damaged = drybasin.gz(ship, damage="middle", angles=heels)
    assert damaged.gz == pytest.approx([wall_sided(math.radians(h), 12) for h in heels], abs=1e-6)
    assert damaged.equilibrium.heel == pytest.approx(math.degrees(brentq(wall_sided, 0, 0.2, (12,))), abs=1e-4)
    # At 25° the port hull is clear of the water, and the other floats at 6 m.
    heel = math.radians(25)
    radius = 4**2 / 12 / 6
    flying = 8 * math.cos(heel) + math.sin(heel) * (3 + radius * (1 + math.tan(heel) ** 2 / 2) - KG)
    assert drybasin.gz(ship, angles=[25]).gz[0] == pytest.approx(flying, abs=1e-6)


@pytest.mark.parametrize(
    ("changes", "length", "depth"),
    [
        ({}, 3 + 0.225 * 1440 ** (1 / 3), 0.2 * 1440 ** (1 / 3)),
        ({"ship.subdivision_draught": 0.25}, 0.75 * 120 ** (1 / 3), 0.2 * 120 ** (1 / 3)),
        ({"hsc.rules": "hsc1994"}, 4.8, 3.0),
        ({"hsc.rules": "solas90"}, 4.8, 4.0),
        ({"hsc.damage_length": 7, "hsc.penetration": 5}, 7, 5),
    ],
)
def test_extent_follows_the_rules(twin, changes, length, depth):
    ship = drybasin.load_ship(twin, changes)
    assert extent.damage_length(ship) == pytest.approx(length)
    assert extent.penetration(ship) == pytest.approx(depth)


@pytest.mark.parametrize(
    ("changes", "wind"), [({}, 100), ({"hsc.wind_speed": 13}, 25), ({"hsc.rules": "hsc1994"}, 100)]
)
def test_annex_7_by_the_closed_form(twin, changes, wind):
    def crossing(moment):
        return brentq(lambda heel: wall_sided(heel, 12) - moment / TONNES, 0, 0.2)

    start = crossing(wind + 400)  # launching does not count
    area = quad(lambda heel: wall_sided(heel, 12) - (wind + 400) / TONNES, start, start + math.radians(15))[0]
    by_name = criteria(twin, changes)
    assert by_name["Area above wind and crowding"].value == pytest.approx(area, rel=2e-3)
    assert by_name["Heel in steady wind"].value == pytest.approx(math.degrees(crossing(wind)), abs=1e-3)
    assert by_name["Heel in steady wind"].limit == (20 if "hsc.rules" in changes else 15)
    assert "Margin line above water" not in by_name


def test_a_lever_above_the_whole_curve_fails(twin):
    by_name = criteria(twin, {"heeling_moments.wind": 12 * TONNES})
    assert not by_name["Area above wind and crowding"].passes
    assert not by_name["Heel in steady wind"].passes


def test_inclination_counts_trim_too(twin):
    assessment = judged(twin, damage="S12")
    rest = assessment.final.rest
    inclination = next(criterion for criterion in assessment.criteria() if criterion.name == "Inclination")
    assert inclination.value == pytest.approx(math.degrees(math.hypot(rest.roll, rest.pitch)), rel=0.01)
    assert inclination.value > 1.05 * assessment.final.heel


@pytest.mark.parametrize(
    ("z", "changes", "passes"),
    [(5.5, {}, False), (5.5, {"hsc.worst_hs": 2.5}, True), (4.5, {"hsc.rules": "hsc1994"}, True), (3.5, {}, False)],
)
def test_openings_keep_their_distance_from_the_water(twin, z, changes, passes):
    """The water stands at 4.0 m there. An opening that it has already passed fails too."""
    append(twin, toml_table("opening", name="vent", kind="vent", room="S1", x=20, y=-10, z=z))
    assert criteria(twin, changes)["Openings above water"].passes == passes


def test_monohull_takes_annex_8_or_solas():
    names = {rules: criteria("box-ferry", {"hsc.rules": rules}, "S52.5") for rules in ("hsc2000", "hsc1994")}
    assert names["hsc2000"]["Area up to 27°"].paragraph == "annex 8, 2.1.2"
    assert names["hsc1994"]["Area up to 22°"].paragraph == "8.2.3.2"
    assert names["hsc2000"]["Greatest GZ"].limit == pytest.approx(0.1)


def test_worst_case_is_by_the_area_up_to_the_greatest_gz(checked):
    def area(case):
        peak = int(np.argmax(case.gz)) + 1
        return math.radians(np.trapezoid(case.gz[:peak], case.heel[:peak]))

    assert [case.area_to_gz_max for case in checked.cases] == pytest.approx(list(map(area, checked.cases)), abs=0.15)
    holed = [c for c in checked.cases if "deck" in c.rooms and len(c.rooms) > 1 and 9 <= c.x <= 51]
    chosen = next(case for case in holed if case.damage == checked.test_cases[0].damage)
    assert chosen.area_to_gz_max == pytest.approx(min(case.area_to_gz_max for case in holed), abs=1e-5)


def test_midship_case_is_that_of_the_least_freeboard(checked):
    worst, midship = checked.test_cases
    within = [case for case in checked.cases if 24 <= case.x <= 36]
    chosen = next(case for case in within if case.damage == midship.damage)
    assert worst.x == 12
    assert chosen.residual_freeboard == pytest.approx(min(case.residual_freeboard for case in within))


def test_summary_for_the_mca(checked):
    mca = checked.mca
    case = case_named(checked, "S24")
    row = case_named(mca, "S24")
    assert checked.rules == "hsc2000"
    assert mca.hs == 2.75
    assert mca.season == "summer"
    assert len(mca.cases) == len(checked.cases)
    assert mca.tested == ("S12", "S24")
    assert mca.double_bottom == (McaTank("S24", "S tank", "open"),)
    assert 0.3 < row.residual_freeboard < 2
    assert row.hw == pytest.approx(0.5 * (2 - row.residual_freeboard) / 1.7 / 2)
    assert not checked.passes  # an end sinks too deep
    assert not any(season.passes for season in checked.stockholm.seasons)
    assert not any("Heel" in criterion.name for criterion in case.stockholm.criteria)


def test_water_on_deck_in_tonnes_is_a_wedge(twin):
    wet = DeckWaterAssessment(judged(twin, {"loading.full.draught": 5.0}), 4.0, ())
    heel = wet.state.rest.roll
    assert wet.hw > 0.1
    assert wet.tonnes == pytest.approx(1.025 * 0.9 * 60 * wet.hw**2 / math.sin(2 * heel), rel=1e-4)


def test_seasons_are_judged_by_the_limiting_hs():
    """The box ferry complies up to Hs 3.29 m."""
    ship = drybasin.load_ship("box-ferry", {"hsc.seasons": {"winter": 3.5, "summer": 3.0}})
    result = drybasin.check(ship, season="winter")
    assert result.stockholm.hs == 3.5
    assert result.stockholm.passes is False
    assert result.mca is None
    assert {season.name: season.passes for season in result.stockholm.seasons} == {"winter": False, "summer": True}


def test_solid_double_bottom_stays_out_of_the_tested_damage(twin):
    ship = drybasin.load_ship(twin, {"hsc.double_bottom": {"S tank": "solid", "P tank": "solid"}})
    assert resolve_damage(ship, "middle").room_names == ("S2", "deck")
    chosen = chosen_cases(ship, resolve_loading(ship), no_progress)
    assert not any("tank" in name for choice in chosen for name in choice.damage.room_names)


@pytest.mark.parametrize("density", [1025, 2050])
def test_ballast_leaves_a_holed_tank(twin, density):
    changes = {"hsc.double_bottom": {"S tank": "ballast"}, "hsc.ballast_density": density}
    ballast = 48 * density / 1025
    left = VOLUME - ballast
    weight = {"volume": left, "tcg": 8 * ballast / left, "kg": (VOLUME * KG - 0.5 * ballast) / left}
    curve = drybasin.gz(drybasin.load_ship(twin, changes), damage="middle", angles=[8])
    assert curve.gz[0] == pytest.approx(wall_sided(math.radians(8), 12, **weight), abs=1e-6)
    heel = brentq(lambda heel: wall_sided(heel, 12, **weight), -0.2, 0.2)
    setup = condition_of(twin, "middle", changes, heeling_moment=False).setup
    assert setup.body.volume == pytest.approx(left, abs=1e-6)
    assert setup.start.roll == pytest.approx(heel, abs=1e-6)


def test_a_figure_that_the_file_gives_is_no_longer_unconfirmed(twin):
    before, after = (criteria_notices(drybasin.load_ship(twin, c))[0] for c in ({}, {"hsc.residual_area": 0.03}))
    assert "residual_area 0.028 m·rad" in before
    assert "residual_area" not in after
    assert criteria(twin, {"hsc.residual_area": 0.03})["Area above wind and crowding"].limit == 0.03


@pytest.mark.parametrize(
    ("changes", "options", "message"),
    [
        ({}, {"rules": "hsc"}, "rules is 'hsc'"),
        ({}, {"season": "summer"}, "no season named 'summer'"),
        ({"hsc.seasons": {"summer": 2}}, {"season": "summer", "hs": 2}, "not both"),
        ({"hsc.double_bottom": {"S tnak": "solid"}}, {}, "no room named 'S tnak'"),
        ({"hsc.double_bottom": {"S tank": "full"}}, {}, "hsc.double_bottom.S tank"),
    ],
)
def test_bad_input(twin, changes, options, message):
    with pytest.raises(InputError, match=message):
        drybasin.check(drybasin.load_ship(twin, changes), **options)


def test_bundled_catamaran_mesh_is_that_of_its_lines():
    hull, lines = drybasin.load_ship("catamaran").hull, hull_solid()
    assert (hull - lines).volume() + (lines - hull).volume() < 1e-5 * lines.volume()
