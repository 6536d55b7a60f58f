import re
from pathlib import Path

import numpy as np
import pytest

import drybasin
from hydro.support.progress import no_progress
from scenarios.load_ship import load_ship
from scenarios.rules.damage import holed_ship
from scenarios.rules.static_estimates import static_estimates
from tests.support import COARSE, condition_of
from validation.critical_sea import SeaTrials
from validation.evidence import absolute, on_average, relative, within_factor, within_range
from validation.fleet import design_of, loading_keys
from validation.suite import CASES

# The others take minutes of Capytaine, or third-party files.
SLOW = ("kernel", "regular-waves", "reflecting-wall", "wall-moment", "near-field", "margin")
QUICK = [case.name for case in CASES if case.group == "theory" and case.name not in SLOW]


@pytest.mark.parametrize("name", [*QUICK, "roll-damper"])
def test_case_meets_its_tolerances(name):
    (case,) = drybasin.validate(cases=[name]).cases
    assert case.comparisons
    assert [comparison for comparison in case.comparisons if not comparison.passes] == []


def test_case_without_its_files_is_listed_as_not_run_and_the_others_are_drawn(tmp_path):
    ritter, bores = drybasin.validate(data=tmp_path, cases=["ritter", "bores"], out=tmp_path / "out").cases
    assert ritter.status == "met"
    assert ritter.plot.is_file()
    assert bores.status == "not run"
    assert bores.plot is None
    assert "series5" in (tmp_path / "out" / "validation.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("compare", [absolute, relative, on_average])
@pytest.mark.parametrize("wrong", [(1.0, 2.1), (np.nan, 2.0)])
def test_a_wrong_or_missing_number_fails_a_comparison(compare, wrong):
    assert not compare("", np.array([1.0, 2.0]), np.array(wrong), "", tolerance=0.05).passes


@pytest.mark.parametrize(
    ("reference", "result", "passes"),
    [
        (10, 14.9, True),
        (10, 6.5, False),
        (-20, -15, True),
        (-20, 20, False),
        (0.2, 1.1, True),
        (0, 1.2, False),
        (1, np.nan, False),
    ],
)
def test_a_factor_holds_both_ways_and_gives_way_to_a_difference_only_near_zero(reference, result, passes):
    assert within_factor("", reference, result, "m³", factor=1.5, slack=1.0).passes is passes


@pytest.mark.parametrize(("result", "error"), [(2.5, 0.0), (4.0, 1.0), (1.5, -0.5)])
def test_a_range_is_missed_by_the_distance_to_its_nearer_end(result, error):
    assert within_range("", 2.0, 3.0, result, "m", tolerance=0.75).error == error
    assert within_range("", 2.0, 3.0, result, "m", tolerance=0.75, may_be_lower=True).error == max(error, 0.0)
    assert not within_range("", 2.0, 3.0, np.nan, "m", tolerance=0.75).passes


def test_the_critical_sea_of_a_tender_box_lies_among_the_formulas_where_it_did():
    """SOLAS 2020 gives 0.66 m and the SEM 2.35 m. The narrower bound only shows a change of the physics."""
    ship = load_ship("box-ferry", COARSE)
    trials = SeaTrials(design_of(ship, "midship", loading_keys(ship, 5.3, 8.3)), no_progress)
    critical_hs = trials.critical_hs(runs=6)
    assert 0.66 < critical_hs < 2.35
    assert critical_hs == pytest.approx(1.15, abs=0.15)


def test_the_manual_lists_every_case():
    manual = (Path(__file__).parents[3] / "docs" / "validation.md").read_text(encoding="utf-8")
    assert {case.name for case in CASES} <= set(re.findall(r"^\| ([\w-]+) \|", manual, re.MULTILINE))


def test_static_estimates_for_the_box_ferry():
    """SEM's 3.7 m is from an independent calculation; the SOLAS figure follows from GZ 0.21 m and a range of 16.6°."""
    condition = condition_of(damage="midship")
    estimates = static_estimates(holed_ship(condition.ship, condition.loading, condition.damage))
    assert estimates.sem == pytest.approx(3.7, abs=0.06)
    assert estimates.solas2009 == pytest.approx(4, abs=0.06)
    assert estimates.solas2020 == pytest.approx(4 * 16.6 / 20, abs=0.06)


def test_critical_sea_is_the_lowest_crossing_of_a_curve_that_falls_again(monkeypatch):
    trials = SeaTrials(design_of(load_ship("box-ferry"), "midship", COARSE), no_progress)
    monkeypatch.setattr(trials, "share_capsized", lambda hs, _: float(np.interp(hs, [2, 2.75, 3.5, 5], [0, 0.9, 0, 1])))
    assert trials.critical_hs(20) == pytest.approx(2 + 0.75 * 5 / 9)
