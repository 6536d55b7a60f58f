"""The test's added heeling moment, as a basin applies it: by moving a weight across the model.

    M = (0, m·shift, 0) × g

The shift is that of G. The ship's inertia is left as it was.
"""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Wrench, cross, scale
from simulator.forces.force import Force, Instant
from simulator.setup import Setup


class HeelingMoment(NamedTuple):
    """A weight that has been moved across the ship."""

    mass_moment: float  # kg·m to port

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """A pure couple, which falls with the cosine of the heel."""
        now = instant.surroundings
        gravity = scale(now.up, -now.gravity)
        return Wrench(force=ZERO, moment=cross((0.0, self.mass_moment, 0.0), gravity))


def prepare(setup: Setup) -> Force:
    """The setup gives the moment as a shift of G, in metres."""
    return HeelingMoment(mass_moment=float(setup.weight_shift * setup.mass))
