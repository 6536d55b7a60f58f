import json
import math
from pathlib import Path

import numpy as np
import pytest

from drybasin import gz, hydrostatics, load_ship
from tests.support import edit

SHIPS = Path(__file__).parents[2] / "ships"
EXPECTED = json.loads((SHIPS / "expected.json").read_text(encoding="utf-8"))


def test_box_ferry_by_hand():
    result = hydrostatics(load_ship("box-ferry"))
    assert result.volume == pytest.approx(13200)
    assert result.displacement == pytest.approx(13530)
    assert result.lcb == pytest.approx(60)
    assert result.kb == pytest.approx(2.5)
    assert result.gm == pytest.approx(2.5 + 22**2 / 60 - 7.8)


def test_lost_buoyancy_by_hand():
    length = 120 - 0.85 * 30
    draught = 5 * 120 / length
    heel = math.radians(4)
    bm = length * 22**3 / 12 / 13200
    curve = gz(load_ship("box-ferry"), damage="midship", angles=[4])
    assert curve.rooms == ("engine room", "generator room", "car deck")
    assert curve.equilibrium.draught == pytest.approx(draught)
    assert curve.residual_freeboard == pytest.approx(7.5 - draught)
    assert curve.gz[0] == pytest.approx(math.sin(heel) * (draught / 2 + bm - 7.8 + bm / 2 * math.tan(heel) ** 2))


def test_loading_by_weight_floats_as_the_same_loading_by_draught(box_file):
    by_draught = hydrostatics(load_ship(box_file, {"loading.departure.trim": 1.5}))
    edit(box_file, "draught = 5.0\ntrim = 0.0", f"displacement = {by_draught.displacement}\nlcg = {by_draught.lcg}")
    by_weight = hydrostatics(load_ship(box_file, {"loading.departure.gm": by_draught.gm}))
    assert by_weight.draught == pytest.approx(5.0, abs=1e-4)
    assert by_weight.trim == pytest.approx(1.5, abs=1e-4)
    assert by_weight.kg == pytest.approx(7.8, abs=1e-4)
    assert by_draught.lcb == pytest.approx(60 - 1.5 * 120 / (12 * 5))


def test_heel_is_positive_toward_the_damage_on_either_side():
    curves = [
        gz(load_ship("ropax", {"damage.midship.side": side, "loading.departure.tcg": tcg}), damage="midship")
        for side, tcg in (("starboard", -0.05), ("port", 0.05))
    ]
    assert curves[0].equilibrium.heel > 0.5
    assert curves[1].equilibrium.heel == pytest.approx(curves[0].equilibrium.heel, abs=1e-3)
    assert curves[1].gz == pytest.approx(curves[0].gz, abs=1e-5)


def test_sinking_ship_is_reported_without_numbers():
    ship = load_ship("box-ferry")
    curve = gz(load_ship("box-ferry", {"damage.aft.rooms": [room.name for room in ship.rooms]}), damage="aft")
    assert curve.equilibrium is None
    assert curve.residual_freeboard is None
    assert np.isnan(curve.gz).all()
    assert "sinks" in curve.notices[0]


@pytest.mark.parametrize("expected", EXPECTED, ids=lambda row: f"{row['ship']} {row.get('damage')} {row.get('hs')}")
def test_reference_statics_within_two_millimetres(reference_ship, expected):
    ship = load_ship(reference_ship(expected["ship"]))
    upright = hydrostatics(ship)
    assert upright.volume == pytest.approx(expected["volume"], abs=2e-3)
    assert upright.lcb == pytest.approx(expected["lcb"], abs=2e-3)
    assert upright.kb == pytest.approx(expected["kb"], abs=2e-3)

    curve = gz(ship, damage=expected.get("damage"), hs=expected.get("hs"), angles=expected["heel"])
    assert curve.gz == pytest.approx(expected["gz"], abs=2e-3)
    if "damage" in expected:
        assert list(curve.rooms) == expected["rooms"]
        assert vars(curve.equilibrium) == pytest.approx(expected["equilibrium"], abs=2e-3)
        assert curve.residual_freeboard == pytest.approx(expected["residual_freeboard"], abs=2e-3)
        assert curve.hw == pytest.approx(expected["hw"], abs=2e-3)


def test_no_reference_case_is_missing():
    assert len(EXPECTED) >= 7


@pytest.mark.parametrize("name", sorted(file.name for file in SHIPS.glob("*.toml")))
def test_reference_ships_load_unchanged(reference_ship, name):
    assert hydrostatics(load_ship(reference_ship(name))).gm > 0
