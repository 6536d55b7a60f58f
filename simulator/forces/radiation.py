"""The force of the waves that the ship has radiated so far: the memory term of Cummins' equation.

    F = −∫ K(τ) v(t − τ) dτ

The retardation kernel K is fitted to Capytaine's added mass and damping, in hydro/potential_flow/radiation.py.
"""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench
from hydro.potential_flow.radiation_memory import memory_wrench
from simulator.forces.force import Force, Instant, RunStart
from simulator.rigid_body import inward_wrench


class Radiation(NamedTuple):
    """It has no data of its own. The memory belongs to the sea, since a law for the breach may read it too."""

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """It acts in level axes that turn with the heading, and is returned in the ship's."""
        return inward_wrench(instant.heading, memory_wrench(instant.sea.memory, instant.sea.step))


def start(prepared: None, run: RunStart) -> Force:
    """The force is the same in every run."""
    return Radiation()
