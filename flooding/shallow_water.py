"""The two-dimensional shallow-water equations on a deck, under any apparent gravity.

Finite volumes on a staggered grid, after Stelling and Duinmeijer (2003): water in the cells, velocities on
the faces. Each step is half a kick by pressure and gravity, a transport of mass and momentum with limited
slopes, and another half kick. Water at rest under a tilted surface feels no kick, even beside dry cells.

The water that is stored, and all that a surface at rest must balance, are in double precision. The rest is in
single precision. The cells are taken a block at a time, and only the blocks where water flows.
"""

import math
from typing import NamedTuple

import numpy as np

from flooding.deck_grid import DeckGrid, Faces
from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import LANES, Block, Lanes, block, greatest, single, true_lanes, where

FRICTION = 0.003  # bed stress over ρ·u²: Manning's 0.012 for a steel deck, at a depth of 0.1 m
_COURANT = 0.85
_MOST_SUBSTEPS = 500
_FILM = 1e-4  # of a cell's width: thinner water does not flow
# Water that reaches the deckhead rises on in a slot of this share of the cell's area (Preissmann's slot).
SLOT = 0.1
_SPARED = 1e-6  # of a cell's water, when it runs dry: more than rounding can take


class FaceFlow(NamedTuple):
    """The flow through the faces of one direction."""

    velocity: np.ndarray
    drive: np.ndarray  # apparent gravity in the plane of the deck, m/s²
    depth_slope: np.ndarray  # per cell
    slope_along: np.ndarray  # of the velocity, per face
    slope_aside: np.ndarray
    midway: np.ndarray  # velocity half a step on
    moved: np.ndarray  # water carried through the face in this step, in the units of `stored`


class DeckFlow(NamedTuple):
    stored: np.ndarray  # volume over the cell's whole area
    depth: np.ndarray  # up to the deckhead
    head: np.ndarray  # pressure on the floor, as a depth
    weight: np.ndarray  # apparent gravity normal to the deck, m/s²
    midway: np.ndarray  # depth half a step on
    allowed: np.ndarray  # the share of its outflow that a cell can supply
    along: FaceFlow
    across: FaceFlow
    awake: np.ndarray  # (block): whether water flows in it or beside it; if not, its faces hold only zeros
    blocks: np.ndarray  # working space: the first cells of those that are awake
    integrals: np.ndarray  # over the water as the last step left it, which `deck_water` keeps for the next


def still_water(grid: DeckGrid, heads: np.ndarray) -> DeckFlow:
    """Water at rest, with these heads over the floor."""
    size = len(grid.x)

    def face_flow() -> FaceFlow:
        velocity, *others = np.zeros((6, size), dtype=np.float32)
        return FaceFlow(velocity, np.zeros(size), *others)

    heads = np.maximum(heads, 0.0)
    depths = np.minimum(heads, grid.headroom)
    stored = grid.porosity * (depths + SLOT * (heads - depths))
    (head, weight), (depth, midway, allowed) = np.zeros((2, size)), np.zeros((3, size), dtype=np.float32)
    awake, blocks = np.zeros(size // LANES, dtype=bool), np.zeros(size // LANES, dtype=np.int64)
    unknown = np.full((6, 3), np.nan)
    flow = DeckFlow(stored, depth, head, weight, midway, allowed, face_flow(), face_flow(), awake, blocks, unknown)
    _find_depths(grid, flow)
    return flow


@kernel
def update_depth(grid: DeckGrid, flow: DeckFlow, c: int | Block) -> None:
    """From what is stored in a cell, or in a block of them."""
    filled = flow.stored[c] * grid.inverse_porosity[c]
    flow.depth[c] = min(filled, grid.headroom[c])
    flow.head[c] = filled + max(filled - grid.headroom[c], 0.0) * (1 / SLOT - 1)


@kernel
def _find_depths(grid: DeckGrid, flow: DeckFlow) -> None:
    for first in range(grid.start, grid.stop, LANES):
        update_depth(grid, flow, block(first))


@kernel
def _come_to_rest(own: FaceFlow, c: Block) -> None:
    own.velocity[c] = own.midway[c] = own.moved[c] = own.slope_along[c] = own.slope_aside[c] = 0.0


@kernel
def _wake_blocks(grid: DeckGrid, flow: DeckFlow) -> int:
    """List and count the blocks within a cell of more than a film. No water passes their outer faces."""
    s, h, count = grid.along.stride, flow.depth, 0
    for first in range(grid.start, grid.stop, LANES):
        c, deepest = block(first), single(0.0)
        for row in (c - s, c, c + s):
            deepest = max(deepest, max(max(h[row - 1], h[row]), h[row + 1]))
        awake = true_lanes(deepest > _FILM * grid.across.spacing) != 0
        if flow.awake[first // LANES] and not awake:
            _come_to_rest(flow.along, c)
            _come_to_rest(flow.across, c)
        flow.awake[first // LANES], flow.blocks[count] = awake, first
        count += awake
    return count


@kernel
def _limited(values: np.ndarray, c: Block, stride: int) -> Lanes:
    """The monotonised central slope."""
    behind, ahead = values[c] - values[c - stride], values[c + stride] - values[c]
    return 2 * min(max((behind + ahead) / 4, min(max(behind, ahead), 0.0)), max(min(behind, ahead), 0.0))


@kernel
def _aside(other: FaceFlow, c: Block, s: int, t: int) -> Lanes:
    """The other direction's velocity at face c, where s is the face's stride and t the other one."""
    return (other.velocity[c] + other.velocity[c + s] + other.velocity[c - t] + other.velocity[c + s - t]) / 4


class _Direction(NamedTuple):
    """The faces of one direction and their flow, and then those of the other."""

    faces: Faces
    own: FaceFlow
    sides: Faces
    other: FaceFlow


@kernel
def _kick(flow: DeckFlow, way: _Direction, blocks: np.ndarray, dt: float, friction: float, film: float) -> None:
    faces, own, s = way.faces, way.own, way.faces.stride
    for first in blocks:
        c = block(first)
        u, v, here, beyond = (
            own.velocity[c],
            _aside(way.other, c, s, way.sides.stride),
            flow.depth[c],
            flow.depth[c + s],
        )
        pressure = (flow.weight[c] + flow.weight[c + s]) * (flow.head[c + s] - flow.head[c]) * (0.5 / faces.spacing)
        depth = (here + beyond) / 2 + film
        u = (u + dt * single(own.drive[c] - pressure)) * depth / (depth + dt * friction * math.sqrt(u * u + v * v))
        supplied = where(u > 0.0, here, beyond)
        own.velocity[c] = where(min(supplied - film, faces.aperture[c]) > 0.0, u, 0.0)


@kernel
def _predict(flow: DeckFlow, way: _Direction, c: Block, dt: float) -> Lanes:
    """Find this direction's slopes, and carry its velocities half a step on. Returns its part of the fall in depth."""
    own, s, t, u, aperture = way.own, way.faces.stride, way.sides.stride, way.own.velocity, way.faces.aperture
    depth_slope = where(min(aperture[c - s], aperture[c]) > 0.0, _limited(flow.depth, c, s), 0.0)
    slope_along = _limited(u, c, s)
    slope_aside = where(min(aperture[c - t], aperture[c + t]) > 0.0, _limited(u, c, t), 0.0)  # free slip
    along, aside = dt / 2 / way.faces.spacing, dt / 2 / way.sides.spacing
    midway = u[c] * (1 - along * slope_along) - aside * _aside(way.other, c, s, t) * slope_aside
    fall = along * ((u[c] + u[c - s]) / 2 * depth_slope + flow.depth[c] * (u[c] - u[c - s]))
    own.depth_slope[c], own.slope_along[c], own.slope_aside[c] = depth_slope, slope_along, slope_aside
    own.midway[c] = midway
    return fall


@kernel
def _upwind(midway: np.ndarray, slope: np.ndarray, c: Block, stride: int, flow: Lanes) -> Lanes:
    """The value that a flow carries between c and c + stride."""
    return where(flow > 0.0, midway[c] + slope[c] / 2, midway[c + stride] - slope[c + stride] / 2)


@kernel
def _flux(flow: DeckFlow, faces: Faces, own: FaceFlow, c: Block, dt: float) -> Lanes:
    depth = max(_upwind(flow.midway, own.depth_slope, c, faces.stride, own.midway[c]), 0.0)
    return dt / faces.spacing * faces.aperture[c] * depth * own.midway[c]


@kernel
def _move_water(grid: DeckGrid, flow: DeckFlow, blocks: np.ndarray, dt: float) -> None:
    """No cell gives more than it has, so depths stay non-negative and water is conserved to rounding."""
    s, t, x, y = grid.along.stride, grid.across.stride, flow.along.moved, flow.across.moved
    for first in blocks:
        c = block(first)
        x[c], y[c] = _flux(flow, grid.along, flow.along, c, dt), _flux(flow, grid.across, flow.across, c, dt)
    for first in blocks:
        c = block(first)
        leaving = max(x[c], 0.0) - min(x[c - s], 0.0) + max(y[c], 0.0) - min(y[c - t], 0.0)
        flow.allowed[c] = min(single(flow.stored[c]) * (1 - _SPARED) / (leaving + 1e-30), 1.0)
    for first in blocks:
        c = block(first)
        x[c] *= where(x[c] > 0.0, flow.allowed[c], flow.allowed[c + s])
        y[c] *= where(y[c] > 0.0, flow.allowed[c], flow.allowed[c + t])
    for first in blocks:
        c = block(first)
        flow.stored[c] = max(flow.stored[c] - x[c] + x[c - s] - y[c] + y[c - t], 0.0)
        update_depth(grid, flow, c)


@kernel
def _move_momentum(flow: DeckFlow, way: _Direction, blocks: np.ndarray) -> None:
    """Momentum rides on the same fluxes as the water, which gives bores their right speed."""
    own, other, s, t = way.own, way.other, way.faces.stride, way.sides.stride
    for first in blocks:
        c = block(first)
        # The fluxes and the mass are all twice those of the face's own volume.
        u, ahead, behind = own.velocity[c], own.moved[c] + own.moved[c + s], own.moved[c - s] + own.moved[c]
        left, right = other.moved[c] + other.moved[c + s], other.moved[c - t] + other.moved[c + s - t]
        gain = behind * (_upwind(own.midway, own.slope_along, c - s, s, behind) - u)
        gain -= ahead * (_upwind(own.midway, own.slope_along, c, s, ahead) - u)
        gain += right * (_upwind(own.midway, own.slope_aside, c - t, t, right) - u)
        gain -= left * (_upwind(own.midway, own.slope_aside, c, t, left) - u)
        leaving = max(ahead, 0.0) - min(behind, 0.0) + max(left, 0.0) - min(right, 0.0)
        mass = max(single(flow.stored[c] + flow.stored[c + s]), leaving) + 1e-30
        own.velocity[c] = u + where(way.faces.aperture[c] > 0.0, gain / mass, 0.0)


@kernel
def _stable_step(grid: DeckGrid, flow: DeckFlow, blocks: np.ndarray) -> float:
    per_dx, per_dy = 1 / grid.along.spacing, 1 / grid.across.spacing
    wave_squared, crossing = single(0.0), single(0.0)
    for first in blocks:
        c, depth = block(first), flow.depth[block(first)]
        stiffened = where(depth > 0.9 * single(grid.headroom[c]), depth * (1 / SLOT), depth)
        wave_squared = max(wave_squared, single(flow.weight[c]) * stiffened)
        crossing = max(crossing, abs(flow.along.velocity[c]) * per_dx + abs(flow.across.velocity[c]) * per_dy)
    return _COURANT / (math.sqrt(greatest(wave_squared) * (per_dx**2 + per_dy**2)) + greatest(crossing) + 1e-30)


@kernel
def advance_flow(grid: DeckGrid, flow: DeckFlow, duration: float, friction: float) -> bool:
    """Advance under the present `weight` and `drive`, in as many steps as stability asks. False if it fails."""
    along = _Direction(grid.along, flow.along, grid.across, flow.across)
    across = _Direction(grid.across, flow.across, grid.along, flow.along)
    remaining, owed, film = duration, 0.0, _FILM * grid.across.spacing
    while True:
        blocks, dt = flow.blocks[: _wake_blocks(grid, flow)], 0.0
        if remaining > 0.0:
            dt = remaining / np.ceil(remaining / _stable_step(grid, flow, blocks))
            if not dt > min(duration / _MOST_SUBSTEPS, 0.999 * remaining):
                return False
        _kick(flow, along, blocks, owed + dt / 2, friction, film)
        _kick(flow, across, blocks, owed + dt / 2, friction, film)
        if dt == 0.0:
            return True
        for first in blocks:
            c = block(first)
            flow.midway[c] = flow.depth[c] - _predict(flow, along, c, dt) - _predict(flow, across, c, dt)
        _move_water(grid, flow, blocks, dt)
        _move_momentum(flow, along, blocks)
        _move_momentum(flow, across, blocks)
        remaining, owed = remaining - dt, dt / 2
