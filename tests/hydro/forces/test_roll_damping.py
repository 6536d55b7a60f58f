import math
from dataclasses import replace

import pytest

from hydro.forces.simplified_ikeda import IkedaHull, equivalent_damping, ikeda_roll_damping
from hydro.sea.water import Water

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
