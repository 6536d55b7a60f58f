"""Buoyancy and the Froude–Krylov force: the pressure of the incident waves, over the hull that is wet at this instant.

    F = −∫ p n dS,    p / ρg = −z + Σ η_j cosh(k (h − d)) / cosh(k h)

The depth d is taken from the moving surface (Wheeler's stretching). The integral itself is in hydro/forces/pressure.py.
"""

from typing import NamedTuple

from hydro.forces.pressure import PressureMesh, Wetting, dry_hull, pressure_wrench
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench, scaled_wrench
from simulator.forces.force import Force, Instant, RunStart


class Pressure(NamedTuple):
    """On the whole hull, as if it were intact. The water in a flooded room is a load of its own."""

    hull: PressureMesh
    wetting: Wetting  # working space

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """In the ship's axes."""
        now = instant.surroundings
        in_heads = pressure_wrench(self.hull, self.wetting, instant.sea.field, now.up, now.down_wave, now.height)
        return scaled_wrench(in_heads, instant.density * now.gravity)


def start(prepared: None, run: RunStart) -> Force:
    """All runs share the mesh, and each has its own working space."""
    return Pressure(hull=run.model.hull, wetting=dry_hull(run.model.hull))
