"""The velocities that the radiated waves remember, and their convolution with the retardation kernel."""

from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import SUM_STRIDE, Vector, Wrench, sum_of_products
from hydro.potential_flow.radiation import RadiationKernel

_ROUNDING = 1e-12


class RadiationMemory(NamedTuple):
    """A kernel laid out for the time loop, with the velocities that it remembers."""

    infinite_added_mass: np.ndarray
    weights: np.ndarray  # (force, motion, lag)
    coupled: np.ndarray  # (force, motion): in a symmetric ship, only half of them are
    history: np.ndarray  # (motion, lag): a ring, stored twice over so that the latest stretch is always contiguous


def empty_memory(fitted: RadiationKernel) -> RadiationMemory:
    weights = np.pad(fitted.weights, ((0, -len(fitted.weights) % SUM_STRIDE), (0, 0), (0, 0)))
    size = np.abs(weights).max(axis=0)
    return RadiationMemory(
        infinite_added_mass=np.ascontiguousarray(fitted.infinite_added_mass),
        weights=np.ascontiguousarray(weights.transpose(1, 2, 0)),
        coupled=size > _ROUNDING * np.sqrt(np.outer(size.diagonal(), size.diagonal())),
        history=np.zeros((6, 2 * len(weights))),
    )


@kernel
def remember(memory: RadiationMemory, step: int, velocity: Vector, spin: Vector) -> None:
    """Store the motion of this step, in level axes that turn with the heading."""
    lags = memory.weights.shape[2]
    for place in range(-step % lags, 2 * lags, lags):
        for axis in range(3):
            memory.history[axis, place], memory.history[3 + axis, place] = velocity[axis], spin[axis]


@kernel
def convolved(memory: RadiationMemory, step: int, weights: np.ndarray, coupled: np.ndarray) -> float:
    """The sum of the remembered velocities with weights shaped (motion, lag), over the motions that are coupled."""
    newest, total = -step % memory.weights.shape[2], 0.0
    for motion in range(len(weights)):
        if coupled[motion]:
            total += sum_of_products(weights[motion], memory.history[motion][newest:])
    return total


@kernel
def memory_wrench(memory: RadiationMemory, step: int) -> Wrench:
    """The force of the waves radiated so far."""

    def force(mode: int) -> float:
        return -convolved(memory, step, memory.weights[mode], memory.coupled[mode])

    return Wrench((force(0), force(1), force(2)), (force(3), force(4), force(5)))
