"""The water in the rooms, which the ship carries as a mass that is fixed in it for the step.

    F = ρ ∫ (g − a − dω/dt × r − ω × (ω × r)) dV + F_sloshing

Each room's model, in flooding/room_models, says where the water lies and what its sloshing adds.
"""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, Wrench, add_wrenches, scale, scaled_wrench
from simulator.forces.force import InertialForce, Instant, RunStart
from simulator.rigid_body import body_wrench, inertial_wrench


class WaterInRooms(NamedTuple):
    """It has no data of its own. The water has been advanced before the forces are asked."""

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """The water's weight, its centrifugal load and its sloshing."""
        now = instant.surroundings
        water = instant.flood.rooms
        carried = body_wrench(water.moments, scale(now.up, -now.gravity), now.spin)
        return scaled_wrench(add_wrenches(carried, water.sloshing), instant.density)

    @kernel
    def inertia(self, instant: Instant, acceleration: Vector, spin_rate: Vector) -> Wrench:
        """What it takes to accelerate the water with the ship, at m/s² and rad/s² in the ship's axes."""
        return scaled_wrench(inertial_wrench(instant.flood.rooms.moments, acceleration, spin_rate), instant.density)


def start(prepared: None, run: RunStart) -> InertialForce:
    """The force is the same in every run."""
    return WaterInRooms()
