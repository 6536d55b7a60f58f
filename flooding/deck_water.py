"""Water on the vehicle deck: what the sea and the ship do to it, and what it does to the ship.

The ship's motion enters the shallow-water equations as an apparent gravity g', which varies over the deck. Its part
along the deck drives the water. Its part into the deck, with the Coriolis force, is the water's weight w:

    w = −g'_z + 2 (ω_x v − ω_y u)

The ship takes the water's weight and inertia, which follow from the moments of its volume, and a sloshing load. With P
the momentum of the water relative to the ship, and likewise for the moment about G,

    F_sloshing = −dP/dt − 2 ω × P

All loads here are per unit density. `c` is a block of cells, as in `shallow_water`.
"""

from typing import NamedTuple

import numpy as np

from flooding.deck_friction import DeckFriction
from flooding.deck_grid import DeckGrid, Faces
from flooding.shallow_water import SLOT, DeckFlow, FaceFlow, advance_flow, still_water, update_depth
from flooding.spaces import End
from flooding.surroundings import LEAST_WEIGHT, Surroundings, apparent_gravity
from hydro.kernels.compiled import kernel, merged_kernel
from hydro.kernels.lanes import LANES, Block, block, double, summed, true_lanes, where
from hydro.kernels.vectors import (
    ZERO,
    Axes,
    Vector,
    Wrench,
    add,
    add_scaled,
    add_wrenches,
    cross,
    dot,
    row,
    scale,
    scaled_wrench,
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

_EVERY_LANE = 2**LANES - 1  # as `true_lanes` reports it
_FORWARD: Vector = (1.0, 0.0, 0.0)
_TO_PORT: Vector = (0.0, 1.0, 0.0)
_UPWARD: Vector = (0.0, 0.0, 1.0)

# `DeckFlow.integrals` has six rows of three. The first four are the volume's moments, which leave two places of the
# first row free: those hold ∫ u dV and ∫ v dV. The last two rows are ∫ u r dV and ∫ v r dV.
_FIRST_MOMENTUM_COLUMN = 1
_FIRST_LEVER_ROW = 4


class DeckState(NamedTuple):
    """The water on deck at one instant, per unit density."""

    moments: Moments  # of its volume
    momentum: Wrench  # linear and angular, relative to the ship
    coriolis: Wrench


class DeckLoad(NamedTuple):
    """The deck water in the middle of a step, per unit density."""

    moments: Moments
    sloshing: Wrench  # from its motion relative to the ship; its weight and inertia follow from `moments`
    stable: bool  # False if the flow could not be advanced


def deck_at_rest(grid: DeckGrid, heads: np.ndarray) -> DeckFlow:
    """Still water with these heads over each cell's floor, in metres, ready for its first step."""
    flow = still_water(grid, heads)
    _integrate(grid, flow)
    return flow


def filled_deck(grid: DeckGrid, up: Vector, levels: np.ndarray) -> DeckFlow:
    """Each room of the grid flooded up to its plane up · r = level, in metres from G."""
    cell_levels = np.append(levels, 0.0)[grid.room]  # a closed cell's room is −1, and it holds nothing
    surface = (cell_levels - up[0] * grid.x - up[1] * grid.y) / up[2]
    return deck_at_rest(grid, surface - grid.floor)


@kernel
def begin_deck_step(grid: DeckGrid, flow: DeckFlow, now: Surroundings) -> DeckState:
    """Set the apparent gravity for this step. Returns the water's state before any enters or leaves."""
    at_g = apparent_gravity(now, ZERO)
    gradient = _gravity_gradient(now, at_g)
    _find_weights(grid, flow, now, at_g, gradient)
    _find_drive(grid, flow, grid.along, flow.along, at_g, gradient)
    _find_drive(grid, flow, grid.across, flow.across, at_g, gradient)
    return _deck_state(flow.integrals, now.spin)


@merged_kernel
def finish_deck_step(
    grid: DeckGrid, flow: DeckFlow, before: DeckState, spin: Vector, duration: float, friction: DeckFriction
) -> DeckLoad:
    """Let the water flow for `duration` s. The ship takes the reaction to the momentum it has gained since `before`.

    `spin` is the ship's, in rad/s.
    """
    stable = advance_flow(grid, flow, duration, friction)
    _integrate(grid, flow)
    after = _deck_state(flow.integrals, spin)

    coriolis = scaled_wrench(add_wrenches(before.coriolis, after.coriolis), 0.5)
    momentum_lost = add_wrenches(before.momentum, scaled_wrench(after.momentum, -1.0))
    sloshing = add_wrenches(coriolis, scaled_wrench(momentum_lost, 1 / duration))
    half_of_before = add_moments(no_moments(), before.moments, 0.5)
    return DeckLoad(moments=add_moments(half_of_before, after.moments, 0.5), sloshing=sloshing, stable=stable)


@kernel
def cell_end(grid: DeckGrid, flow: DeckFlow, now: Surroundings, cell: int) -> End:
    """A cell as a link sees it. Its head is zero at its surface, and grows along the apparent gravity."""
    area = grid.along.spacing * grid.across.spacing
    head = flow.head[cell]
    heaviness = flow.weight[cell] / now.gravity
    top = (grid.x[cell], grid.y[cell], grid.floor[cell] + head)
    pull = scale(apparent_gravity(now, top), 1 / now.gravity)
    gradient = (pull[0], pull[1], -heaviness)
    free_share = SLOT if head > grid.headroom[cell] else 1.0
    return End(
        is_sea=False,
        offset=-dot(gradient, top),
        gradient=gradient,
        air_pressure=0.0,
        surface=area * grid.porosity[cell] * free_share / heaviness,
        water=area * flow.stored[cell],
        room_left=np.inf,
    )


@kernel
def pour(grid: DeckGrid, flow: DeckFlow, cell: int, volume: float, velocity: tuple[float, float]) -> None:
    """Add `volume` m³ to a cell, or take them away. What is added brings its `velocity` along, in m/s in plan."""
    added = volume / (grid.along.spacing * grid.across.spacing)
    flow.stored[cell] = max(flow.stored[cell] + added, 0.0)
    update_depth(grid, flow, cell)
    if added > 0.0:
        _mix_in(flow, grid.along, flow.along, cell, added, velocity[0])
        _mix_in(flow, grid.across, flow.across, cell, added, velocity[1])


@kernel
def room_volume(grid: DeckGrid, flow: DeckFlow, room: int) -> float:
    """The m³ of water in one room, by its number among those of the grid."""
    total = double(0.0)
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        total += where(grid.room[c] == room, flow.stored[c], 0.0)
    return summed(total) * grid.along.spacing * grid.across.spacing


@kernel
def _mix_in(flow: DeckFlow, faces: Faces, face_flow: FaceFlow, cell: int, added: float, velocity: float) -> None:
    """Give a cell's two faces of one direction the momentum of `added` m of water that came in at `velocity` m/s."""
    for face in (cell - faces.stride, cell):
        if faces.aperture[face] > 0.0:
            on_both_sides = flow.stored[face] + flow.stored[face + faces.stride]
            face_flow.velocity[face] += (velocity - face_flow.velocity[face]) * added / on_both_sides


@kernel
def _gravity_gradient(now: Surroundings, at_g: Vector) -> Axes:
    """The apparent gravity is `at_g` plus a linear function of the place. These are its three components' gradients."""
    per_x = subtract(apparent_gravity(now, _FORWARD), at_g)
    per_y = subtract(apparent_gravity(now, _TO_PORT), at_g)
    per_z = subtract(apparent_gravity(now, _UPWARD), at_g)
    return Axes(
        x=(per_x[0], per_y[0], per_z[0]),
        y=(per_x[1], per_y[1], per_z[1]),
        z=(per_x[2], per_y[2], per_z[2]),
    )


@kernel
def _centroid(grid: DeckGrid, flow: DeckFlow, c: Block) -> Vector:
    """The middle of the water in each cell of a block, in metres from G."""
    return grid.x[c], grid.y[c], grid.floor[c] + flow.depth[c] / 2


@kernel
def _find_weights(grid: DeckGrid, flow: DeckFlow, now: Surroundings, at_g: Vector, gradient: Axes) -> None:
    """Set each cell's apparent gravity into the deck, from its value at G in m/s² and its gradient."""
    u = flow.along.velocity
    v = flow.across.velocity
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        twice_u = u[c] + u[c - grid.along.stride]
        twice_v = v[c] + v[c - grid.across.stride]
        coriolis = now.spin[0] * twice_v - now.spin[1] * twice_u
        upward = at_g[2] + dot(gradient.z, _centroid(grid, flow, c))
        flow.weight[c] = max(coriolis - upward, LEAST_WEIGHT * now.gravity)


@kernel
def _find_drive(
    grid: DeckGrid, flow: DeckFlow, faces: Faces, face_flow: FaceFlow, at_g: Vector, gradient: Axes
) -> None:
    """Set the apparent gravity along the floor at the faces of one direction, from its value at G and its gradient.

    It is taken as the work done from one cell to the next, so that it balances a tilted surface at rest exactly.
    """
    stride = faces.stride
    half_gradient_x = scale(gradient.x, 0.5)
    half_gradient_y = scale(gradient.y, 0.5)
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        here = _centroid(grid, flow, c)
        beyond = _centroid(grid, flow, c + stride)
        twice_middle = add(here, beyond)
        path = subtract(beyond, here)
        forward = at_g[0] + dot(half_gradient_x, twice_middle)
        to_port = at_g[1] + dot(half_gradient_y, twice_middle)
        work = forward * path[0] + to_port * path[1]
        climb = (flow.weight[c] + flow.weight[c + stride]) / 2 * (grid.floor[c + stride] - grid.floor[c])
        face_flow.drive[c] = (work - climb) * (1 / faces.spacing)


@kernel
def _integrate(grid: DeckGrid, flow: DeckFlow) -> None:
    """Bring `flow.integrals` up to date."""
    _integrate_volume(grid, flow)
    _integrate_flow(grid, flow, grid.along, flow.along, 0)
    _integrate_flow(grid, flow, grid.across, flow.across, 1)


@kernel
def _integrate_volume(grid: DeckGrid, flow: DeckFlow) -> None:
    """Keep the moments of the water's volume."""
    total = no_moments_in_lanes()
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        is_dry = true_lanes(flow.stored[c] == 0.0) == _EVERY_LANE
        if not is_dry:
            total = add_moments(total, point_moments(_centroid(grid, flow, c)), flow.stored[c])
    area = grid.along.spacing * grid.across.spacing
    keep_moments(flow.integrals, add_moments(no_moments(), summed_moments(total), area))


@kernel
def _integrate_flow(grid: DeckGrid, flow: DeckFlow, faces: Faces, face_flow: FaceFlow, axis: int) -> None:
    """Keep ∫ u dV and ∫ u r dV, for the velocity u through the faces of one direction: `axis` 0 is x, and 1 is y."""
    stride = faces.stride
    total = double(0.0)
    lever = (double(0.0), double(0.0), double(0.0))
    for first in range(grid.start, grid.stop, LANES):
        if flow.awake[first // LANES]:
            c = block(first)
            twice_momentum = (flow.stored[c] + flow.stored[c + stride]) * face_flow.velocity[c]
            twice_middle = add(_centroid(grid, flow, c), _centroid(grid, flow, c + stride))
            total = total + twice_momentum
            lever = add_scaled(lever, twice_middle, twice_momentum)
    area = grid.along.spacing * grid.across.spacing
    flow.integrals[0, _FIRST_MOMENTUM_COLUMN + axis] = area / 2 * summed(total)
    set_row(flow.integrals, _FIRST_LEVER_ROW + axis, scale(summed_lanes(lever), area / 4))


@kernel
def _deck_state(integrals: np.ndarray, spin: Vector) -> DeckState:
    """The water's state from the integrals over it, in a ship that spins at `spin` rad/s."""
    momentum = (integrals[0, _FIRST_MOMENTUM_COLUMN], integrals[0, _FIRST_MOMENTUM_COLUMN + 1], 0.0)
    forward_lever = row(integrals, _FIRST_LEVER_ROW)
    port_lever = row(integrals, _FIRST_LEVER_ROW + 1)
    angular_momentum = add(cross(forward_lever, _FORWARD), cross(port_lever, _TO_PORT))
    deflection = add(cross(forward_lever, cross(spin, _FORWARD)), cross(port_lever, cross(spin, _TO_PORT)))
    return DeckState(
        moments=moments_in(integrals),
        momentum=Wrench(momentum, angular_momentum),
        coriolis=Wrench(scale(cross(spin, momentum), -2.0), scale(deflection, -2.0)),
    )
