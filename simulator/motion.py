"""The ship's motion at one instant."""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Axes, Vector, inward, outward
from hydro.potential_flow.radiation_memory import RadiationMemory, remember
from simulator.rigid_body import heading_axes


class Motion(NamedTuple):
    """G's position, velocity and acceleration are in the earth's axes, and the rates of rotation are in the ship's."""

    position: Vector  # m, from the still water at the wave probe
    attitude: Axes  # the earth's axes, seen from the ship
    velocity: Vector  # m/s
    spin: Vector  # rad/s
    acceleration: Vector  # m/s²
    spin_rate: Vector  # rad/s²


@kernel
def remember_motion(memory: RadiationMemory, step: int, motion: Motion) -> None:
    """Keep the velocities of the step with this number, in level axes that turn with the heading."""
    heading = heading_axes(motion.attitude)
    velocity = outward(heading, inward(motion.attitude, motion.velocity))
    spin = outward(heading, motion.spin)
    remember(memory, step, velocity, spin)
