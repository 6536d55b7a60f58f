"""Cross-flow drag on strips along the hull, which sets the speed of drift and damps yaw."""

from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Vector, Wrench, add, cross, row
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from hydro.statics.solid import below, bounds_of, stood_on_stern

_STRIPS = 20


class Drag(NamedTuple):
    points: np.ndarray  # where each strip's force acts: from G, in level axes
    sway_factors: np.ndarray  # ½ρ·Cd·area of each strip


def hull_drag(
    hull: Manifold, position: Position, centre: np.ndarray, coefficient: float, lever: float, water: Water
) -> Drag:
    """The drag of the hull as it floats, acting `lever` metres above G."""
    wetted = stood_on_stern(below(hull, position.up, position.level))
    low, high = bounds_of(wetted)
    spacing = (high[2] - low[2]) / _STRIPS
    stations = low[2] + spacing * (np.arange(_STRIPS) + 0.5)
    sections = [wetted.slice(x) for x in stations]
    # Each hull of a multihull counts in full: in waves the flow reverses before one hull's wake reaches the next.
    depths = np.array([sum(part.bounds()[3] - part.bounds()[1] for part in s.decompose()) for s in sections])
    points = np.column_stack([stations - centre[0], np.zeros(_STRIPS), np.full(_STRIPS, lever)])
    return Drag(points, 0.5 * water.density * coefficient * depths * spacing)


def orbital_flow(frequencies: np.ndarray, size: Vector, direction: Vector, water: Water) -> np.ndarray:
    """The velocity of the water that the hull displaces, along y and per metre of elevation at G.

    `size` is the hull's length, breadth and draught.
    """
    length, breadth, draught = size
    wavenumbers = water.wavenumbers(frequencies)
    over_depth = water.decay(wavenumbers, -draught * (np.arange(_STRIPS) + 0.5) / _STRIPS).mean(axis=1)
    over_plan = np.sinc(np.outer(wavenumbers, (direction[0] * length, direction[1] * breadth)) / (2 * np.pi)).prod(
        axis=1
    )
    return direction[1] * water.gravity * wavenumbers / frequencies * over_depth * over_plan


@kernel
def drag_wrench(drag: Drag, velocity: Vector, spin: Vector) -> Wrench:
    """In level axes that turn with the heading. The velocity is that of G through the water."""
    sway, moment = 0.0, ZERO
    for strip in range(len(drag.points)):
        point = row(drag.points, strip)
        across = velocity[1] + cross(spin, point)[1]
        force = -drag.sway_factors[strip] * across * abs(across)
        sway += force
        moment = add(moment, cross(point, (0.0, force, 0.0)))
    return Wrench((0.0, sway, 0.0), moment)
