import math

import numpy as np
import pytest

from flooding.breach import Breach
from flooding.rooms import Room
from flooding.side import Side
from hydro.forces.drag import hull_drag
from hydro.forces.roll_damping import HEAVE_DRAG, multihull_roll_damping
from hydro.potential_flow.coefficients import Coefficients
from hydro.potential_flow.excitation import wave_excitation
from hydro.potential_flow.panel_mesh import panel_mesh
from hydro.potential_flow.radiation import fit_kernel
from hydro.potential_flow.resonance import HALVINGS, broadened, broadened_frequencies, frequencies_to_add
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from hydro.statics.multihull import is_multihull, waterplanes
from hydro.statics.solid import box
from tests.twin_box import SOLID

LEVEL = Position(roll=0.0, pitch=0.0, level=3.0)
CENTRE = np.array([30.0, 0.0, 7.0])
TRIMARAN = SOLID + box((-10, 70), (-2, 2), (0, 13))


def test_hulls_are_counted_in_the_waterplane():
    assert len(waterplanes(SOLID, LEVEL)) == 2
    assert len(waterplanes(TRIMARAN, LEVEL)) == 3
    assert not is_multihull(box((0, 60), (-10, 10), (0, 13)) + box((-2, -1), (-0.1, 0.1), (0, 5)), LEVEL)


@pytest.mark.parametrize("heel", [0, 6])
@pytest.mark.parametrize(("solid", "waterplane"), [(SOLID, 480), (TRIMARAN, 800)])
def test_lid_covers_each_hull_and_none_of_the_water_between(solid, waterplane, heel):
    position = Position.from_draught(3.0, 0.0, 60.0, math.radians(heel))
    mesh = panel_mesh(solid, position, 1.0)
    areas = np.cross(mesh.lid[:, 2] - mesh.lid[:, 0], mesh.lid[:, 3] - mesh.lid[:, 1])[:, 2] / 2
    whole = abs(areas.sum()) * (2 if mesh.mirrored else 1)
    assert whole == pytest.approx(waterplane / math.cos(position.roll), rel=1e-3)
    assert mesh.volume == pytest.approx(3 * waterplane, rel=1e-3)


def test_both_hulls_have_cross_flow_drag():
    drag = hull_drag(SOLID, LEVEL, CENTRE, 1.0, 0.0, Water())
    assert drag.sway_factors.sum() == pytest.approx(0.5 * 1025 * 2 * 60 * 3)


def test_roll_damping_is_the_drag_of_rising_and_falling_hulls():
    damping = multihull_roll_damping(waterplanes(SOLID, LEVEL), Water())
    assert damping.linear == 0
    assert damping.quadratic == pytest.approx(0.5 * 1025 * HEAVE_DRAG * 2 * 60 * (10**4 - 6**4) / 4)


def test_short_waves_push_on_the_weather_hull_alone():
    frequencies = np.linspace(0.2, 2, 5)
    beam = np.array([0.0, 1.0, 0.0])
    unsolved = Coefficients(
        frequencies=frequencies,
        added_mass=None,
        damping=None,
        infinite_added_mass=None,
        directions=beam[None],
        diffraction=np.zeros((1, 5, 6)),
        drift=np.zeros((1, 5, 3, 7, 7)),
        near_field=np.zeros((1, 5, 4, 7, 7)),
        gauges=None,
        radiated=None,
        diffracted=None,
        wavenumbers=None,
        time_scale=1.0,
    )
    excitation = wave_excitation(SOLID, LEVEL, CENTRE, unsolved, beam, Water())
    drift = excitation.mean_drift(np.array([50.0]), np.zeros((1, 6)))[0]
    assert drift == pytest.approx((0, 0.5 * 1025 * 9.81 * 60, 0), rel=1e-3, abs=1)


@pytest.mark.parametrize(("penetration", "inner"), [(3.0, 0.0), (5.0, 6 * (1 - 4 / 5))])
def test_opening_that_passes_through_a_hull_holes_its_inner_side_too(penetration, inner):
    breach = Breach(30.0, Side.STARBOARD, 10.0, 3.0, 6.0, penetration, 0.0, 0.5, SOLID)
    layers, _ = breach.opening(Room("void", box((20, 40), (-10, -6), (0, 6)), 1.0))
    outer_area = sum(layer.width * (layer.top - layer.bottom) for layer in layers if layer.y <= -6.1)
    inner_area = sum(layer.width * (layer.top - layer.bottom) for layer in layers if layer.y > -6.1)
    assert outer_area == pytest.approx(6 * 6, rel=0.01)
    assert inner_area == pytest.approx(6 * inner, rel=0.01)


def resonator(omega, width=0.012):
    """A and B of a passive mode at 1.53 rad/s, and the area under its B, which is 0.1·π/2."""
    s = -1j * omega[:, None, None]
    transfer = 0.1 * s / (s**2 + 2 * width * s + 1.53**2)
    return (0.3 - transfer.imag / omega[:, None, None]) * np.eye(6), transfer.real * np.eye(6)


def test_narrow_resonance_keeps_its_strength_and_fits_a_kernel():
    solved = coarse = np.arange(0.15, 2.6, 0.085)
    for _ in range(HALVINGS):
        solved = np.union1d(solved, frequencies_to_add(solved, *resonator(solved)))
    assert len(solved) < 2 * len(coarse)
    added, damping = resonator(solved)
    omega = broadened_frequencies(solved, 0.045)
    added = broadened(solved, added * solved[:, None, None], 0.045) / omega[:, None, None]
    damping = broadened(solved, damping, 0.045)
    assert np.trapezoid(damping[:, 1, 1], omega) == pytest.approx(0.1 * np.pi / 2, rel=0.02)
    away = np.abs(omega - 1.53) > 0.4
    assert added[away] == pytest.approx(resonator(omega[away])[0], abs=0.003)
    coefficients = Coefficients(
        frequencies=omega,
        added_mass=added,
        damping=damping,
        infinite_added_mass=0.3 * np.eye(6),
        directions=None,
        diffraction=None,
        drift=None,
        near_field=None,
        gauges=None,
        radiated=None,
        diffracted=None,
        wavenumbers=None,
        time_scale=1.0,
        memory=120.0,
    )
    assert fit_kernel(coefficients, 0.1).misfit(coefficients) < 0.03
