"""The sea's instant reaction to the ship's acceleration: the added mass at infinite frequency in Cummins' equation.

    F = −A∞ a

A∞ is fitted together with the retardation kernel, in hydro/potential_flow/radiation.py.
"""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Vector, Wrench, dot, outward
from simulator.forces.force import InertialForce, Instant, RunStart
from simulator.rigid_body import inward_wrench


class AddedMass(NamedTuple):
    """It has no data of its own. The matrix is kept with the radiation's memory."""

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """All of this force goes with the acceleration."""
        return Wrench(ZERO, ZERO)

    @kernel
    def inertia(self, instant: Instant, acceleration: Vector, spin_rate: Vector) -> Wrench:
        """A∞ a, for m/s² and rad/s² in the ship's axes. The matrix is in level axes that turn with the heading."""
        matrix = instant.sea.memory.infinite_added_mass
        linear = outward(instant.heading, acceleration)
        angular = outward(instant.heading, spin_rate)

        def in_mode(mode: int) -> float:
            from_linear = dot((matrix[mode, 0], matrix[mode, 1], matrix[mode, 2]), linear)
            from_angular = dot((matrix[mode, 3], matrix[mode, 4], matrix[mode, 5]), angular)
            return from_linear + from_angular

        level = Wrench(force=(in_mode(0), in_mode(1), in_mode(2)), moment=(in_mode(3), in_mode(4), in_mode(5)))
        return inward_wrench(instant.heading, level)


def start(prepared: None, run: RunStart) -> InertialForce:
    """The force is the same in every run."""
    return AddedMass()
