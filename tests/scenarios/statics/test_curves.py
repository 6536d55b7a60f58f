import json
import math

import numpy as np
import pytest

from drybasin import gz, hydrostatics, load_ship
from tests.support import edit


def test_box_ferry_by_hand():
    result = hydrostatics(load_ship("box-ferry"))
    assert (result.volume, result.displacement, result.lcb, result.kb) == pytest.approx((13200, 13530, 60, 2.5))
    assert result.gm == pytest.approx(2.5 + 22**2 / 60 - 7.8)


def test_lost_buoyancy_by_hand():
    length = 120 - 0.85 * 30
    draught, heel = 5 * 120 / length, math.radians(4)
    bm = length * 22**3 / 12 / 13200
    curve = gz(load_ship("box-ferry"), damage="midship", angles=[4])
    assert curve.rooms == ("engine room", "generator room", "car deck")
    assert (curve.equilibrium.draught, curve.residual_freeboard) == pytest.approx((draught, 7.5 - draught))
    assert curve.gz[0] == pytest.approx(math.sin(heel) * (draught / 2 + bm - 7.8 + bm / 2 * math.tan(heel) ** 2))


def test_loading_by_weight_floats_as_the_same_loading_by_draught(box_file):
    by_draught = hydrostatics(load_ship(box_file, {"loading.departure.trim": 1.5}))
    edit(box_file, "draught = 5.0\ntrim = 0.0", f"displacement = {by_draught.displacement}\nlcg = {by_draught.lcg}")
    by_weight = hydrostatics(load_ship(box_file, {"loading.departure.gm": by_draught.gm}))
    assert (by_weight.draught, by_weight.trim, by_weight.kg) == pytest.approx((5.0, 1.5, 7.8), abs=1e-4)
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
    assert (curve.equilibrium, curve.residual_freeboard) == (None, None)
    assert np.isnan(curve.gz).all()
    assert "sinks" in curve.notices[0]


def test_reference_statics_within_two_millimetres(reference_ships):
    rows = json.loads((reference_ships / "expected.json").read_text())
    assert len(rows) >= 7
    for row in rows:
        ship = load_ship(reference_ships / row["ship"])
        upright, curve = hydrostatics(ship), gz(ship, damage=row.get("damage"), hs=row.get("hs"), angles=row["heel"])
        assert (upright.volume, upright.lcb, upright.kb) == pytest.approx(
            (row["volume"], row["lcb"], row["kb"]), abs=2e-3
        )
        assert curve.gz == pytest.approx(row["gz"], abs=2e-3)
        if "damage" in row:
            assert list(curve.rooms) == row["rooms"]
            assert vars(curve.equilibrium) == pytest.approx(row["equilibrium"], abs=2e-3)
            assert (curve.residual_freeboard, curve.hw) == pytest.approx(
                (row["residual_freeboard"], row["hw"]), abs=2e-3
            )


def test_reference_ships_load_unchanged(reference_ships):
    assert all(hydrostatics(load_ship(file)).gm > 0 for file in reference_ships.glob("*.toml"))
