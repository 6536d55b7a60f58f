"""The ship's own weight, which acts at G.

F = m g
"""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Wrench, scale
from simulator.forces.force import Force, Instant
from simulator.setup import Setup


class Weight(NamedTuple):
    """Of the ship without its floodwater."""

    mass: float  # kg

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """Straight down, in the ship's axes."""
        now = instant.surroundings
        return Wrench(force=scale(now.up, -now.gravity * self.mass), moment=ZERO)


def prepare(setup: Setup) -> Force:
    """The mass is that of the water that the intact ship displaces."""
    return Weight(mass=setup.mass)
