"""The thrust of the water that leaves through the breach, at the rate Q and the speed v.

    F = ρ Q v,    inboard

Water that enters gives none of its own: the suction on the hull around the hole is as great as the momentum that it
brings. What then becomes of that momentum inside is in the forces of the floodwater and the deck water.
"""

from typing import NamedTuple

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench, scaled_wrench
from simulator.forces.force import Force, Instant, RunStart


class Jets(NamedTuple):
    """It has no data of its own. The water has been advanced before the forces are asked."""

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """In the ship's axes."""
        return scaled_wrench(instant.flood.jets, instant.density)


def start(prepared: None, run: RunStart) -> Force:
    """The force is the same in every run."""
    return Jets()
