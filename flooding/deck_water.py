"""Water on the vehicle deck: what the sea and the ship do to it, and what it does to the ship."""

from typing import NamedTuple

import numpy as np

from flooding.deck_grid import DeckGrid, Faces
from flooding.shallow_water import DeckFlow, FaceFlow, advance_flow, still_water, update_depth
from flooding.surroundings import Surroundings, apparent_gravity
from hydro.kernels.compiled import kernel, merged_kernel
from hydro.kernels.lanes import LANES, Block, block, double, summed, true_lanes, where
from hydro.kernels.vectors import (
    ZERO,
    Axes,
    Vector,
    Wrench,
    add,
    add_scaled,
    cross,
    dot,
    row,
    scale,
    set_row,
    subtract,
    summed_lanes,
)
from hydro.statics.immersion import (
    Moments,
    add_moments,
    keep_moments,
    moments_in,
    no_moments,
    no_moments_in_lanes,
    point_moments,
    summed_moments,
)

_LEAST_WEIGHT = 0.1  # of g: the equations need water that presses on the deck


class DeckState(NamedTuple):
    """The water's volume, its momentum relative to the ship and the Coriolis wrench on it, per unit density."""

    moments: Moments
    momentum: Wrench
    coriolis: Wrench


class DeckLoad(NamedTuple):
    """The deck water in the middle of a step, per unit density."""

    moments: Moments
    sloshing: Wrench  # from its motion relative to the ship; its weight and inertia follow from `moments`
    stable: bool


def deck_at_rest(grid: DeckGrid, heads: np.ndarray) -> DeckFlow:
    """Still water with these heads over the floor, ready for its first step."""
    flow = still_water(grid, heads)
    _integrate(grid, flow)
    return flow


def filled_deck(grid: DeckGrid, up: Vector, levels: np.ndarray) -> DeckFlow:
    """Each room of the grid flooded up to its plane up · r = level."""
    surface = (np.append(levels, 0.0)[grid.room] - up[0] * grid.x - up[1] * grid.y) / up[2]
    return deck_at_rest(grid, surface - grid.floor)


@kernel
def _gravity_gradient(now: Surroundings, at_g: Vector) -> Axes:
    """The apparent gravity is linear in the place. These are the gradients of its three components."""
    x = subtract(apparent_gravity(now, (1.0, 0.0, 0.0)), at_g)
    y = subtract(apparent_gravity(now, (0.0, 1.0, 0.0)), at_g)
    z = subtract(apparent_gravity(now, (0.0, 0.0, 1.0)), at_g)
    return Axes((x[0], y[0], z[0]), (x[1], y[1], z[1]), (x[2], y[2], z[2]))


@kernel
def _centroid(grid: DeckGrid, flow: DeckFlow, c: Block) -> Vector:
    return grid.x[c], grid.y[c], grid.floor[c] + flow.depth[c] / 2


@kernel
def _find_weights(grid: DeckGrid, flow: DeckFlow, now: Surroundings, at_g: Vector, gradient: Axes) -> None:
    s, t, u, v = grid.along.stride, grid.across.stride, flow.along.velocity, flow.across.velocity
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        coriolis = now.spin[0] * (v[c] + v[c - t]) - now.spin[1] * (u[c] + u[c - s])
        weight = coriolis - (at_g[2] + dot(gradient.z, _centroid(grid, flow, c)))
        flow.weight[c] = max(weight, _LEAST_WEIGHT * now.gravity)


@kernel
def _find_drive(grid: DeckGrid, flow: DeckFlow, faces: Faces, own: FaceFlow, at_g: Vector, gradient: Axes) -> None:
    s, forward, to_port = faces.stride, scale(gradient.x, 0.5), scale(gradient.y, 0.5)
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        here, beyond = _centroid(grid, flow, c), _centroid(grid, flow, c + s)
        both, step = add(here, beyond), subtract(beyond, here)
        work = (at_g[0] + dot(forward, both)) * step[0] + (at_g[1] + dot(to_port, both)) * step[1]
        climb = (flow.weight[c] + flow.weight[c + s]) / 2 * (grid.floor[c + s] - grid.floor[c])
        own.drive[c] = (work - climb) * (1 / faces.spacing)


@kernel
def _mix_in(flow: DeckFlow, faces: Faces, own: FaceFlow, cell: int, added: float, velocity: float) -> None:
    """Give the faces of a cell the momentum of water that has just been added to it."""
    stride = faces.stride
    for face in (cell - stride, cell):
        if faces.aperture[face] > 0.0:
            own.velocity[face] += (
                (velocity - own.velocity[face]) * added / (flow.stored[face] + flow.stored[face + stride])
            )


@kernel
def pour(grid: DeckGrid, flow: DeckFlow, cell: int, volume: float, velocity: tuple[float, float]) -> None:
    """Add water to a cell, or take it away. What is added brings its momentum along."""
    added = volume / (grid.along.spacing * grid.across.spacing)
    flow.stored[cell] = max(flow.stored[cell] + added, 0.0)
    update_depth(grid, flow, cell)
    if added > 0.0:
        _mix_in(flow, grid.along, flow.along, cell, added, velocity[0])
        _mix_in(flow, grid.across, flow.across, cell, added, velocity[1])


@kernel
def _integrate_volume(grid: DeckGrid, flow: DeckFlow) -> None:
    """The first four rows of the integrals: the volume's moments."""
    total, area = no_moments_in_lanes(), grid.along.spacing * grid.across.spacing
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        if true_lanes(flow.stored[c] == 0.0) != 2**LANES - 1:
            total = add_moments(total, point_moments(_centroid(grid, flow, c)), flow.stored[c])
    keep_moments(flow.integrals, add_moments(no_moments(), summed_moments(total), area))


@kernel
def _integrate_flow(grid: DeckGrid, flow: DeckFlow, faces: Faces, own: FaceFlow, axis: int) -> None:
    """∫ u dV after the volume, and ∫ u·r dV in a row of its own, for the velocity u along an axis."""
    s, total, lever = faces.stride, double(0.0), (double(0.0), double(0.0), double(0.0))
    for first in range(grid.start, grid.stop, LANES):
        if flow.awake[first // LANES]:
            c = block(first)
            momentum = (flow.stored[c] + flow.stored[c + s]) * own.velocity[c]
            both = add(_centroid(grid, flow, c), _centroid(grid, flow, c + s))
            total, lever = total + momentum, add_scaled(lever, both, momentum)
    area = grid.along.spacing * grid.across.spacing
    flow.integrals[0, 1 + axis] = area / 2 * summed(total)
    set_row(flow.integrals, 4 + axis, scale(summed_lanes(lever), area / 4))


@kernel
def _integrate(grid: DeckGrid, flow: DeckFlow) -> None:
    _integrate_volume(grid, flow)
    _integrate_flow(grid, flow, grid.along, flow.along, 0)
    _integrate_flow(grid, flow, grid.across, flow.across, 1)


@kernel
def _deck_state(integrals: np.ndarray, spin: Vector) -> DeckState:
    (_, forward, to_port), forward_lever, port_lever = row(integrals, 0), row(integrals, 4), row(integrals, 5)
    x, y = (1.0, 0.0, 0.0), (0.0, 1.0, 0.0)
    linear = (forward, to_port, 0.0)
    deflection = add(cross(forward_lever, cross(spin, x)), cross(port_lever, cross(spin, y)))
    return DeckState(
        moments_in(integrals),
        Wrench(linear, add(cross(forward_lever, x), cross(port_lever, y))),
        Wrench(scale(cross(spin, linear), -2.0), scale(deflection, -2.0)),
    )


@kernel
def begin_deck_step(grid: DeckGrid, flow: DeckFlow, now: Surroundings) -> DeckState:
    """Set the apparent gravity for this step, before any water enters or leaves."""
    at_g = apparent_gravity(now, ZERO)
    gradient = _gravity_gradient(now, at_g)
    _find_weights(grid, flow, now, at_g, gradient)
    _find_drive(grid, flow, grid.along, flow.along, at_g, gradient)
    _find_drive(grid, flow, grid.across, flow.across, at_g, gradient)
    return _deck_state(flow.integrals, now.spin)


@merged_kernel
def finish_deck_step(
    grid: DeckGrid, flow: DeckFlow, before: DeckState, spin: Vector, duration: float, friction: float
) -> DeckLoad:
    """Let the water flow. The ship takes the reaction to whatever momentum the water has gained in the step."""
    stable = advance_flow(grid, flow, duration, friction)
    _integrate(grid, flow)
    after = _deck_state(flow.integrals, spin)
    force = scale(add(before.coriolis.force, after.coriolis.force), 0.5)
    moment = scale(add(before.coriolis.moment, after.coriolis.moment), 0.5)
    sloshing = Wrench(
        add_scaled(force, subtract(before.momentum.force, after.momentum.force), 1 / duration),
        add_scaled(moment, subtract(before.momentum.moment, after.momentum.moment), 1 / duration),
    )
    return DeckLoad(add_moments(add_moments(no_moments(), before.moments, 0.5), after.moments, 0.5), sloshing, stable)


@kernel
def room_volume(grid: DeckGrid, flow: DeckFlow, room: int) -> float:
    """m³ of water in one of the grid's rooms."""
    total = double(0.0)
    for first in range(grid.start, grid.stop, LANES):
        total += where(grid.room[block(first)] == room, flow.stored[block(first)], 0.0)
    return summed(total) * grid.along.spacing * grid.across.spacing
