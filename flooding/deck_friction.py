"""What holds back the water on deck: the floor's friction, and any vehicles.

A sheet of depth H and mean speed u has the Reynolds number Re = u H / ν. The floor's stress is ρ c_f u², with the
greater of the laminar film's c_f and that of a smooth turbulent one:

    c_f = max(3 / Re, 0.028 / Re^¼)

The first is Nusselt's parabolic profile, and the second is Blasius's law for a wide channel. They meet at Re = 510.
Vehicles take a further κ u² from the water's acceleration, at any depth.
"""

import math
from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import Lanes

_LAMINAR = 3.0
_BLASIUS = 0.028  # a pipe's 0.316 / 8, for a hydraulic diameter of four depths


class DeckFriction(NamedTuple):
    """It is the same on every deck."""

    viscosity: float  # m²/s, kinematic; zero if the coefficient is fixed
    fixed_coefficient: float  # c_f
    vehicle_drag: float  # κ, in 1/m
    factor: float  # on the floor's stress


NO_FRICTION = DeckFriction(viscosity=0.0, fixed_coefficient=0.0, vehicle_drag=0.0, factor=1.0)


def deck_friction(
    viscosity: float, fixed_coefficient: float | None = None, vehicle_drag: float = 0.0, factor: float = 1.0
) -> DeckFriction:
    """The law for a kinematic `viscosity` in m²/s, unless a `fixed_coefficient` takes its place."""
    if fixed_coefficient is None:
        return DeckFriction(float(viscosity), 0.0, float(vehicle_drag), float(factor))
    return DeckFriction(0.0, float(fixed_coefficient), float(vehicle_drag), float(factor))


@kernel
def resistance(friction: DeckFriction, depth: Lanes, speed: Lanes) -> Lanes:
    """The force on each m² of a sheet over ρ·u, in m/s, for a positive `depth` in metres and a `speed` in m/s."""
    viscous = friction.viscosity / depth
    turbulent = _BLASIUS * math.sqrt(speed * math.sqrt(viscous * speed))
    floor = max(_LAMINAR * viscous, turbulent) + friction.fixed_coefficient * speed
    return friction.factor * floor + friction.vehicle_drag * depth * speed
