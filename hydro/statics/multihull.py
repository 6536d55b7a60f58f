"""What sets a craft of several hulls apart."""

import numpy as np
from manifold3d import CrossSection, Manifold

from hydro.statics.hydrostatics import Position

_LEAST_SHARE = 0.02  # of the waterplane: a rudder or a strut that pierces the surface is no hull


def waterplanes(hull: Manifold, position: Position) -> list[CrossSection]:
    """The separate areas in which the hull pierces the surface at `position`, in metres along level axes."""
    to_level_axes = np.column_stack([position.axes, (0.0, 0.0, -position.level)])
    whole = hull.transform(to_level_axes).slice(0.0)
    return [part for part in whole.decompose() if part.area() > _LEAST_SHARE * whole.area()]


def is_multihull(hull: Manifold, position: Position) -> bool:
    """Whether it pierces the surface in more than one area, which is how the 1994 HSC Code defines it (2.1.3)."""
    return len(waterplanes(hull, position)) > 1
