"""The linear wave force that the pressure integral does not hold.

    F = Re Σ X(ω_j) η_j

η_j is each component's complex elevation where G is now. X is Capytaine's whole wave force, less what the pressure
integral gives for the same wave: see simulator/wave_loads.py.
"""

from typing import NamedTuple

import numpy as np

from flooding.surroundings import superposed
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Wrench
from simulator.forces.force import Force, Instant, RunStart
from simulator.rigid_body import inward_wrench


class Diffraction(NamedTuple):
    """The transfer function X, shaped (mode, component), in N and N·m for a metre of elevation."""

    real: np.ndarray
    imaginary: np.ndarray

    @kernel
    def wrench(self, instant: Instant) -> Wrench:
        """It acts in level axes that turn with the heading, and is returned in the ship's."""

        def in_mode(mode: int) -> float:
            return superposed(instant.sea.phasors, self.real[mode], self.imaginary[mode])

        level = Wrench(force=(in_mode(0), in_mode(1), in_mode(2)), moment=(in_mode(3), in_mode(4), in_mode(5)))
        return inward_wrench(instant.heading, level)


def start(prepared: None, run: RunStart) -> Force:
    """Lay the transfer function out for the time loop."""
    transfer = run.wave_loads.diffraction
    return Diffraction(real=np.ascontiguousarray(transfer.real), imaginary=np.ascontiguousarray(transfer.imag))
