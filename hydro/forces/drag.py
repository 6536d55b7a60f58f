"""Cross-flow drag on strips along the hull, which sets the speed of drift and damps yaw.

    F = −Σ ½ ρ · Cd · T · Δx · v·|v|

A strip has the length Δx and the draught T, and moves sideways through the water at the speed v.
"""

from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Vector, Wrench, add, cross, row
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from hydro.statics.solid import below, bounds_of, stood_on_stern

_STRIPS = 20  # along the hull
_LAYERS = 20  # of the draught, over which the orbital flow is averaged


class Drag(NamedTuple):
    """The strips of one hull at one floating position."""

    points: np.ndarray  # (strip, 3): where its force acts, m from G in level axes
    sway_factors: np.ndarray  # (strip): ½ρ·Cd·area, kg/m


def hull_drag(
    hull: Manifold, position: Position, centre: np.ndarray, coefficient: float, lever: float, water: Water
) -> Drag:
    """The strips of the hull as it floats at `position`, with the drag coefficient Cd given as `coefficient`.

    `centre` is G (m, in the ship's frame), and the drag acts `lever` metres above it.
    """
    wetted = stood_on_stern(below(hull, position.up, position.level))
    (_, _, aft), (_, _, fore) = bounds_of(wetted)
    spacing = (fore - aft) / _STRIPS
    stations = aft + spacing * (np.arange(_STRIPS) + 0.5)
    draughts = np.array([_summed_draught(wetted.slice(x)) for x in stations])
    return Drag(
        points=np.column_stack([stations - centre[0], np.zeros(_STRIPS), np.full(_STRIPS, lever)]),
        sway_factors=0.5 * water.density * coefficient * draughts * spacing,
    )


def _summed_draught(section: CrossSection) -> float:
    """Each hull of a multihull counts in full: in waves the flow reverses before one hull's wake reaches the next."""
    bounds = [part.bounds() for part in section.decompose()]
    return sum(top - bottom for _, bottom, _, top in bounds)


def orbital_flow(frequencies: np.ndarray, size: Vector, direction: Vector, water: Water) -> np.ndarray:
    """The mean velocity along y of the water that the hull displaces, in m/s per metre of elevation at G.

    There is one value for each of the frequencies (rad/s). `size` is the hull's length, breadth and draught (m), and
    `direction` the unit vector of the waves' travel.
    """
    length, breadth, draught = size
    wavenumbers = water.wavenumbers(frequencies)
    at_surface = direction[1] * water.gravity * wavenumbers / frequencies
    heights = -draught * (np.arange(_LAYERS) + 0.5) / _LAYERS
    mean_over_depth = water.decay(wavenumbers, heights).mean(axis=1)
    phase_spans = np.outer(wavenumbers, (direction[0] * length, direction[1] * breadth))
    mean_over_plan = np.sinc(phase_spans / (2 * np.pi)).prod(axis=1)
    return at_surface * mean_over_depth * mean_over_plan


@kernel
def drag_wrench(drag: Drag, velocity: Vector, spin: Vector) -> Wrench:
    """The drag for G's `velocity` through the water (m/s) and the ship's `spin` (rad/s).

    All are in level axes that turn with the heading.
    """
    sway_force = 0.0
    moment = ZERO
    for strip in range(len(drag.points)):
        point = row(drag.points, strip)
        cross_flow = velocity[1] + cross(spin, point)[1]
        force = -drag.sway_factors[strip] * cross_flow * abs(cross_flow)
        sway_force += force
        moment = add(moment, cross(point, (0.0, force, 0.0)))
    return Wrench((0.0, sway_force, 0.0), moment)
