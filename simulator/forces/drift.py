"""The mean and slowly varying wave force that the other forces do not already hold.

By Newman's approximation, each pair of components acts with the mean of their two drift forces D:

    F = Re Σ_i Σ_j ½ (D_i + D_j) η_i η_j* = Re (Σ η_i)* (Σ D_j η_j)

η_j is each component's complex elevation where G is now. D comes from simulator/wave_loads.py.
"""

from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench, sum_of_products
from simulator.forces.force import Force, Instant, RunStart
from simulator.rigid_body import inward_wrench


class Drift(NamedTuple):
    """In surge, sway, roll and yaw."""

    means: np.ndarray  # (mode, component): N and N·m for a square metre of amplitude

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """It acts in level axes that turn with the heading, and is returned in the ship's."""
        phasors = instant.sea.phasors
        envelope_real = envelope_imaginary = 0.0
        for component in range(len(phasors.real)):
            envelope_real += phasors.real[component]
            envelope_imaginary += phasors.imaginary[component]

        def in_mode(mode: int) -> float:
            real = sum_of_products(self.means[mode], phasors.real)
            imaginary = sum_of_products(self.means[mode], phasors.imaginary)
            return envelope_real * real + envelope_imaginary * imaginary

        level = Wrench(force=(in_mode(0), in_mode(1), 0.0), moment=(in_mode(3), 0.0, in_mode(5)))
        return inward_wrench(instant.heading, level)


def start(prepared: None, run: RunStart) -> Force:
    """Lay the means out for the time loop."""
    return Drift(means=np.ascontiguousarray(run.wave_loads.drift))
