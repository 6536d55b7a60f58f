"""The limiting curves agree with the check, and are adjusted as guidance note 3.4 says."""

import pytest

import drybasin
from tests.checks import checked, checked_alone

STEP = 0.005  # m, to which a limit is found


@pytest.fixture(scope="module")
def points():
    curves = drybasin.limits(drybasin.load_ship("box-ferry"), draughts=[3.9, 4.67], trims=[0], tested_gm=3.0)
    return dict(zip(("light", "knee", "middle", "deep"), curves.points, strict=True))


def loading(point, kg):
    return {"loading.departure.draught": point.draught, "loading.departure.kg": kg}


def test_the_adjusted_curve_is_that_of_the_rules_up_to_the_knee(points):
    assert points["knee"].draught == pytest.approx(5 - 0.6 * 1.1)
    assert points["light"].adjusted == points["light"].solas90
    assert points["knee"].adjusted == points["knee"].solas90


def test_the_adjusted_curve_runs_straight_from_the_knee_to_the_tested_gm(points):
    assert points["middle"].adjusted.gm == pytest.approx((points["knee"].solas90.gm + 3.0) / 2)
    assert points["deep"].adjusted.gm == pytest.approx(3.0)


@pytest.mark.parametrize("draught", ["middle", "deep"])
def test_every_case_passes_at_the_limit_and_its_own_damage_fails_above_it(points, draught):
    point = points[draught]
    limit = point.solas90
    assert checked(changes=loading(point, limit.kg)).passes
    assert not checked_alone(limit.damage, changes=loading(point, limit.kg + STEP)).passes


@pytest.mark.parametrize("draught", ["middle", "deep"])
def test_the_same_holds_with_water_on_deck(points, draught):
    point = points[draught]
    limit = point.stockholm
    assert checked(changes=loading(point, limit.kg)).stockholm.passes
    above = checked_alone(limit.damage, changes=loading(point, limit.kg + STEP))
    assert not (above.passes and above.stockholm.passes)


def test_no_kg_passes_when_the_margin_line_is_under_water():
    (point,) = drybasin.limits(drybasin.load_ship("box-ferry"), draughts=[5.9], trims=[0]).points
    assert point.solas90.kg is None
    assert point.stockholm.kg is None
