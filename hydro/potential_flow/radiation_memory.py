"""The velocities that the radiated waves remember, and their convolution with the retardation kernel.

    F_memory(t) = −Σ weights[n] · v(t − n·Δt)

This is the integral in Cummins' equation, with the weights that `radiation` fits.
"""

from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import SUM_STRIDE, Vector, Wrench, sum_of_products
from hydro.potential_flow.radiation import RadiationKernel

_ROUNDING = 1e-12  # of two modes' own weights: a coupling between them that is no larger is left out


class RadiationMemory(NamedTuple):
    """A kernel laid out for the time loop, with the velocities that it remembers."""

    infinite_added_mass: np.ndarray  # (force, motion)
    weights: np.ndarray  # (force, motion, lag)
    coupled: np.ndarray  # (force, motion): in a symmetric ship, only half of them are
    history: np.ndarray  # (motion, lag): a ring, stored twice over so that the latest stretch is always contiguous


def empty_memory(fitted: RadiationKernel) -> RadiationMemory:
    """The memory of a ship that has been at rest until now."""
    filling = -len(fitted.weights) % SUM_STRIDE
    weights = np.pad(fitted.weights, ((0, filling), (0, 0), (0, 0)))
    largest = np.abs(weights).max(axis=0)
    return RadiationMemory(
        infinite_added_mass=np.ascontiguousarray(fitted.infinite_added_mass),
        weights=np.ascontiguousarray(weights.transpose(1, 2, 0)),
        coupled=largest > _ROUNDING * np.sqrt(np.outer(largest.diagonal(), largest.diagonal())),
        history=np.zeros((6, 2 * len(weights))),
    )


@kernel
def remember(memory: RadiationMemory, step: int, velocity: Vector, spin: Vector) -> None:
    """Store G's `velocity` (m/s) and the `spin` (rad/s) of time step number `step`.

    Both are in level axes that turn with the heading.
    """
    lags = memory.weights.shape[2]
    for place in range(-step % lags, 2 * lags, lags):
        for axis in range(3):
            memory.history[axis, place] = velocity[axis]
            memory.history[3 + axis, place] = spin[axis]


@kernel
def convolved(memory: RadiationMemory, step: int, weights: np.ndarray, coupled: np.ndarray) -> float:
    """The sum of the velocities remembered up to time step number `step`, with `weights` shaped (motion, lag).

    Only the motions for which `coupled` is true count.
    """
    newest = -step % memory.weights.shape[2]
    total = 0.0
    for motion in range(len(weights)):
        if coupled[motion]:
            total += sum_of_products(weights[motion], memory.history[motion][newest:])
    return total


@kernel
def memory_wrench(memory: RadiationMemory, step: int) -> Wrench:
    """The force and moment of the waves radiated up to time step number `step`, in the axes of `remember`."""

    def load(mode: int) -> float:
        return -convolved(memory, step, memory.weights[mode], memory.coupled[mode])

    force = (load(0), load(1), load(2))
    moment = (load(3), load(4), load(5))
    return Wrench(force, moment)
