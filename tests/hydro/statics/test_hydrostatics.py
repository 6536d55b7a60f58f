import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from manifold3d import Manifold

from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError, Position
from hydro.statics.immersion import immersion
from hydro.statics.solid import below, box, corners_of

L, B, T, D = 100.0, 20.0, 6.0, 16.0
BARGE = corners_of(box((0, L), (-B / 2, B / 2), (0, D)))
BM = B**2 / (12 * T)
BML = L**2 / (12 * T)


def barge(kg, lcg=L / 2, tcg=0.0, draught=T):
    return FloatingBody([(BARGE, 1.0)], L * B * draught, np.array([lcg, tcg, kg]))


def test_moments_of_a_box_match_the_integrals_by_hand():
    volume, plane = immersion(corners_of(box((1, 3), (2, 5), (1, 9))), (0.0, 0.0, 1.0), 5.0)
    assert volume.size == pytest.approx(24)
    assert volume.first == pytest.approx((48, 84, 72))
    assert volume.squares == pytest.approx((104, 312, 248))
    assert volume.products == pytest.approx((252, 144, 168))
    assert plane.size == pytest.approx(6)
    assert plane.first == pytest.approx((12, 21, 30))
    assert plane.squares == pytest.approx((26, 78, 150))


@given(st.floats(-3, 3), st.floats(-0.7, 0.7), st.floats(-3, 3))
def test_immersed_volume_agrees_with_a_boolean_cut(roll, pitch, level):
    solid = Manifold.sphere(4.0).scale((2, 1, 1)) - Manifold.cube((3, 3, 3))
    up = Position(roll, pitch, level).up
    assert immersion(corners_of(solid), up, level)[0].size == pytest.approx(below(solid, up, level).volume())


@pytest.mark.parametrize("degrees", [-25, 3, 10, 30])
def test_wall_sided_formula(degrees):
    heel = math.radians(degrees)
    gm = T / 2 + BM - 7.0
    assert barge(7.0).righting_lever(heel) == pytest.approx(math.sin(heel) * (gm + BM / 2 * math.tan(heel) ** 2))


@pytest.mark.parametrize("leaning", [1.0, -1.0])
def test_negative_gm_lolls_to_the_wall_sided_angle(leaning):
    roll = barge(T / 2 + BM + 0.2).equilibrium(leaning=leaning).roll
    assert roll == pytest.approx(leaning * math.atan(math.sqrt(2 * 0.2 / BM)))


def test_weight_to_port_rolls_the_ship_to_port():
    assert barge(7.0, tcg=0.01).equilibrium().roll == pytest.approx(-0.01 / (T / 2 + BM - 7.0), rel=1e-3)


def test_weight_aft_trims_by_the_stern_about_the_middle():
    position = barge(7.0, lcg=L / 2 - 1).equilibrium()
    assert position.trim(L) == pytest.approx(L / (T / 2 + BML - 7.0), rel=1e-3)
    assert position.draught(L / 2) == pytest.approx(T)


@pytest.mark.parametrize(
    ("body", "reason"),
    [(barge(7.0, draught=D + 1), "sinks"), (barge(14.0), "capsizes"), (barge(7.0, lcg=95, draught=12), "bow")],
)
def test_no_equilibrium_says_why(body, reason):
    with pytest.raises(NoEquilibriumError, match=reason):
        body.equilibrium()
