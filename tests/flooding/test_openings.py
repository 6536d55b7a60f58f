import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from flooding.breach import Breach
from flooding.orifice import add_strip, exchanged_volume, no_flow
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import box

NONE = no_flow()
TAN_15 = math.tan(math.radians(15))
BREACH = Breach(60.0, Side.STARBOARD, 11.0, 5.0, 6.6, 4.4, math.radians(15), 1.0)


def flow(outside, inside, height=2.0):
    """Through a slot 1 m wide from z = 0, between two levels."""
    return add_strip(NONE, height, (outside, outside - height), (inside, inside - height), 0.0)


def test_submerged_orifice_weir_and_drowned_weir():
    assert flow(7.0, 3.0).water == pytest.approx(2 * math.sqrt(4))
    assert flow(1.5, -1.0).water == pytest.approx(2 / 3 * 1.5**1.5)
    assert flow(1.5, 0.5).water == pytest.approx(0.5 * 1 + 2 / 3 * 1)


@given(*[st.floats(-3, 3)] * 4)
def test_any_heads_match_quadrature_and_reverse_with_the_flow(a, b, c, d):
    along = np.linspace(0, 1, 200_001)
    difference = np.maximum(a + (b - a) * along, 0) - np.maximum(c + (d - c) * along, 0)
    inward = add_strip(NONE, 1.0, (a, b), (c, d), 0.0).water
    assert inward == pytest.approx(np.mean(np.sign(difference) * np.sqrt(np.abs(difference))), abs=1e-4)
    assert add_strip(NONE, 1.0, (c, d), (a, b), 0.0).water == pytest.approx(-inward)


@pytest.mark.parametrize("step", [0.1, 7.0])
def test_tank_fills_as_torricelli_says_and_does_not_chatter(step):
    area = 100.0
    levels = [3.0]
    for _ in range(round(70 / step)):
        levels.append(levels[-1] + exchanged_volume(flow(7.0, levels[-1]), np.inf, area, 9.81, step) / area)
    root = np.maximum(2 - 2 * math.sqrt(2 * 9.81) / (2 * area) * step * np.arange(len(levels)), 0)
    assert levels == pytest.approx(7 - root**2, abs=1e-9)


def assert_opening(x, y, z, area, is_widened):
    layers, widened = BREACH.opening(Room("room", box(x, y, z), 1.0))
    assert sum(layer.width * (layer.top - layer.bottom) for layer in layers) == pytest.approx(area)
    assert widened == is_widened


def test_trapezoid_has_the_statutory_length_at_the_waterline_and_widens_upward():
    assert [BREACH.width(z) for z in (-1, 0, 5, 10)] == pytest.approx([0, 6.6 - 10 * TAN_15, 6.6, 6.6 + 10 * TAN_15])


def test_rooms_either_side_of_a_bulkhead_share_the_trapezoid():
    whole = 7.5 * (6.6 + 2 * (3.75 - 5) * TAN_15)
    assert_opening((45, 61), (-11, 11), (-2, 7.5), area=whole / 2 + 7.5, is_widened=False)
    assert_opening((61, 75), (-11, 11), (0, 7.5), area=whole / 2 - 7.5, is_widened=False)


def test_inboard_room_is_opened_by_the_triangles_width_there():
    assert_opening((40, 80), (-8.8, 11), (4, 6), area=2 * 6.6 / 2, is_widened=False)


@pytest.mark.parametrize(("x", "y"), [((40, 80), (-6.8, 11)), ((40, 80), (-5, 11)), ((90, 100), (-11, 11))])
def test_nicked_or_missed_room_gets_the_least_slot(x, y):
    assert_opening(x, y, (4, 6), area=2 * 1.0, is_widened=True)
