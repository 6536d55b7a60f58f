import csv
import json

import pytest
from typer.testing import CliRunner

import drybasin
from drybasin.cli import app
from tests import barge
from tests.support import append, toml_table


@pytest.fixture
def small(box_file):
    return barge.with_rooms(box_file, *barge.holds_under_a_car_deck((0, 35, 85, 120), permeability=0.5))


def test_the_command_prints_and_writes_one_consistent_result(small, tmp_path):
    ran = CliRunner().invoke(app, ["index", str(small), "--hs", "2", "--json", "--out", str(tmp_path / "out")])
    result = json.loads(ran.stdout)
    cases = result["cases"]
    assert result["rules"] == "solas2020"
    assert result["p_sum"] == pytest.approx(1, abs=1e-9)
    assert result["required"] == pytest.approx(600 / 7580 + 0.66923)
    assert result["attained"] == pytest.approx(sum(case["weight"] * case["s"] for case in cases))
    assert result["attained"] < result["attained_normalised"] < 1
    assert result["attained"] <= (result["expected_critical_hs"] / 4) ** 0.25  # Jensen's inequality
    assert [regime["name"] for regime in result["regimes"]] == ["Stockholm", "Model test", "SOLAS 2020"]
    assert result["minor_damage"]["s"] == min(case["s"] for case in cases if case["zones"][1] - case["zones"][0] < 2)

    with (tmp_path / "out" / "index-cases.csv").open(encoding="utf-8-sig") as file:
        assert [float(row["s"]) for row in csv.DictReader(file)] == pytest.approx([c["s"] for c in cases], abs=1e-6)
    assert sorted(map(str, (tmp_path / "out").glob("[!.]*"))) == sorted(result["files"])
    with pytest.raises(drybasin.InputError, match="already holds results"):
        drybasin.index(drybasin.load_ship(small), out=tmp_path / "out")


def test_one_poor_draught_fails_a_ship_whose_index_is_enough(box_file):
    barge.with_rooms(box_file, *barge.holds_under_a_car_deck((0, 40, 80, 120), permeability=0.2))
    append(box_file, toml_table("loading", name="top-heavy", draught=3.9, kg=13.5))
    result = drybasin.index(drybasin.load_ship(box_file, {"index.partial_filling": False}), rules="solas2009")
    assert result.required == pytest.approx(1 - 5000 / (120 + 2.5 * 1200 + 15225))
    assert result.attained > result.required
    deepest, partial, light = result.draughts
    assert deepest.passes
    assert partial.passes
    assert not light.passes
    assert not result.passes


@pytest.mark.parametrize("options", [{"rules": "solas90"}, {"hs": 0}, {"simulate": -1}, {"most_runs": 3}, {"jobs": 0}])
def test_bad_options_are_refused(options):
    with pytest.raises(drybasin.InputError):
        drybasin.index(drybasin.load_ship("box-ferry"), **options)


def test_fewer_persons_than_passengers_are_refused():
    with pytest.raises(drybasin.InputError, match="100 is fewer than the 600 passengers"):
        drybasin.index(drybasin.load_ship("box-ferry", {"ship.persons": 100}))


def test_what_is_not_judged_is_said(small):
    few = {"ship.passengers": 100, "index.partial_filling": False}
    result = drybasin.index(drybasin.load_ship(small, few))
    assert result.required == 0.722
    assert result.minor_damage is None
    assert result.regimes[-1].finding.endswith("the smaller damage for fewer is not judged")
    assert result.regimes[-1].passes is None
    assert any("no opening ends a GZ curve" in notice for notice in result.notices)
    limit = {"index.immersion_limits": [{"name": "stair", "x": 60, "y": 0, "z": 8}]}
    with_limit = drybasin.index(drybasin.load_ship(small, few | limit))
    assert not any("no opening ends" in notice for notice in with_limit.notices)


def test_a_high_speed_craft_is_refused():
    with pytest.raises(drybasin.InputError, match="has no subdivision index"):
        drybasin.index(drybasin.load_ship("box-ferry", {"hsc.rules": "hsc2000"}))
