import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from hydro.forces import sectional_ikeda
from hydro.forces.simplified_ikeda import IkedaHull, equivalent_damping, ikeda_roll_damping
from hydro.sea.water import Water
from tests.support import condition_of

TANKER = IkedaHull(
    length=300, breadth=50, draught=12.5, block=0.65, midship=0.98, kg=15.0, keel_length=60.0, keel_height=1.25
)
FERRY = IkedaHull(
    length=170, breadth=27.8, draught=6.25, block=0.60, midship=0.96, kg=12.5, keel_length=51.0, keel_height=0.417
)


# Non-dimensional friction, eddy and bilge-keel parts at 10°, from the package rolldecay-estimators 0.6.0.
@pytest.mark.parametrize(
    ("hull", "frequency", "expected"),
    [(TANKER, 0.6, (1.48798e-5, 9.95030e-4, 5.65270e-3)), (FERRY, 0.57532, (3.69280e-5, 1.54328e-3, 8.21042e-3))],
)
def test_ikeda_matches_another_implementation(hull, frequency, expected):
    time_scale = math.sqrt(hull.breadth / (2 * 9.81))
    unit = 1025 * hull.block * hull.length * hull.breadth**3 * hull.draught / time_scale
    parts = equivalent_damping(hull, frequency / time_scale, math.radians(10), Water())
    assert [part / unit for part in parts] == pytest.approx(expected, rel=1e-3)


def test_linear_and_quadratic_terms_dissipate_as_much_as_the_method():
    (linear, quadratic), notices = ikeda_roll_damping(FERRY, 0.48, Water())
    amplitude = math.radians(9)
    equivalent = linear + 8 / (3 * math.pi) * 0.48 * amplitude * quadratic
    assert equivalent == pytest.approx(sum(equivalent_damping(FERRY, 0.48, amplitude, Water())), rel=0.05)
    assert notices == []


def test_a_box_is_out_of_range_and_never_gets_negative_damping():
    damping, notices = ikeda_roll_damping(replace(FERRY, block=1.0, midship=1.0, keel_length=0), 0.5, Water())
    assert min(damping) >= 0
    assert "block coefficient 1 " in notices[0]


def sectional_parts(name, degrees, **overrides):
    setup = condition_of(name, overrides=overrides).setup
    return sectional_ikeda.equivalent_damping(setup.roll_damping, 0.45, math.radians(degrees), Water())


def test_the_sectional_method_agrees_with_its_regression_on_a_hull_near_that_range():
    regression = condition_of("ropax", overrides={"model.roll_damping_method": "simplified"}).setup.roll_damping
    _, eddies, bilge_keels = equivalent_damping(regression, 0.45, math.radians(10), Water())
    assert sectional_parts("ropax", 10)[1:] == pytest.approx((eddies, bilge_keels), rel=0.2)


def test_a_boxs_friction_is_that_of_a_stokes_layer_at_the_models_scale():
    """The bottom, 7.8 m under G, and the two sides, 11 m from it, each slide at that distance times the roll rate."""
    swept = 120 * (22 * 7.8**2 + 2 * 5 * 11**2)
    stokes = 1025 * math.sqrt(0.45 * 1.14e-6 / 2) * swept
    assert sectional_parts("box-ferry", 5, **{"model.scale": 1})[0] == pytest.approx(stokes, rel=0.12)
    assert sectional_parts("box-ferry", 5)[0] == pytest.approx(stokes * 40**0.75, rel=0.12)


def test_a_sharp_bilge_sheds_far_more_than_a_round_one_and_a_half_circle_nothing():
    def eddies(fullness):
        return sectional_ikeda.eddy_coefficient(sectional_ikeda.Section(2.0, 1.0, fullness, 0.0))

    assert eddies(1.0) > 5 * eddies(0.99) > 0
    assert eddies(math.pi / 4) < 1e-3 * eddies(1.0)


@given(st.floats(0.05, 40), st.floats(0.05, 1), st.floats(-20, 0.8), st.floats(0.01, 0.3))
def test_any_section_has_finite_damping_that_is_not_negative(breadth, fullness, axis, keel_height):
    section = sectional_ikeda.Section(breadth, 1.0, fullness, min(axis, 0.8 * fullness), swept=1.0)
    hull = sectional_ikeda.SectionalHull((section,), 1.0, (1.0,), keel_height, 1e-6)
    assert all(0 <= part < math.inf for part in sectional_ikeda.equivalent_damping(hull, 0.5, 0.1, Water()))
