"""The two-dimensional shallow-water equations on a deck, under any apparent gravity.

For the depth H and the velocity u relative to the deck, over a floor of height z_f and of porosity n,

    ∂(nH)/∂t + ∇·(nHu) = 0
    ∂u/∂t + u·∇u = f − w ∇(H + z_f) − c_f u|u| / H

The apparent gravity has the part f along the deck and w into it, and c_f is from `deck_friction`.

The scheme is finite volumes on a staggered grid, after Stelling and Duinmeijer (2003): water in the cells, velocities
on the faces. Each step is half a kick by pressure and gravity, a transport of mass and momentum with limited slopes,
and another half kick. Water at rest under a tilted surface feels no kick, even beside dry cells.

The water that is stored, and all that a surface at rest must balance, are in double precision. The rest is in single
precision. The cells are taken a block at a time, and only the blocks where water flows. In the stencils:

    c        a block of cells, or of the faces just beyond them. array[c] gives all their values at once
    c + s    the next cells or faces in the direction at hand
    c + t    the next ones in the other direction
    dt       a sub-step, in seconds
    blocks   the first cell of each block where water flows
"""

import math
from typing import NamedTuple

import numpy as np

from flooding.deck_friction import DeckFriction, resistance
from flooding.deck_grid import DeckGrid, Faces
from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import LANES, Block, Lanes, block, greatest, single, true_lanes, where

SLOT = 0.1  # of a cell's area: water that reaches the deckhead rises on in so narrow a slot (Preissmann's)
_NEAR_DECKHEAD = 0.9  # of the headroom: deeper water may enter the slot within a sub-step
_COURANT = 0.85
_MOST_SUBSTEPS = 500
_FILM = 1e-4  # of a cell's width: thinner water does not flow
_SPARED = 1e-6  # of a cell's water, when it runs dry: more than rounding can take
_TINY = 1e-30  # keeps a divisor from being zero


class FaceFlow(NamedTuple):
    """The flow through the faces of one direction. All but the first two are working space."""

    velocity: np.ndarray  # m/s
    drive: np.ndarray  # m/s²: apparent gravity along the floor
    depth_slope: np.ndarray  # m per cell
    slope_along: np.ndarray  # of the velocity, in m/s per face
    slope_aside: np.ndarray  # the same in the other direction
    midway: np.ndarray  # m/s: the velocity half a sub-step on
    moved: np.ndarray  # the water carried through the face in this sub-step, in the units of `stored`


class DeckFlow(NamedTuple):
    """The water on the grid. Unless noted, each array has an element for each cell."""

    stored: np.ndarray  # m: the volume over the cell's whole area
    depth: np.ndarray  # m, up to the deckhead
    head: np.ndarray  # m: the pressure on the floor, as a depth
    weight: np.ndarray  # m/s²: apparent gravity into the deck
    midway: np.ndarray  # m: the depth half a sub-step on
    allowed: np.ndarray  # the share of its outflow that a cell can supply
    along: FaceFlow
    across: FaceFlow
    awake: np.ndarray  # (block): whether water flows in it or beside it; if not, its faces hold only zeros
    blocks: np.ndarray  # working space: the first cells of those that are awake
    integrals: np.ndarray  # (6, 3): over the water as the last step left it, which `deck_water` keeps for the next


class _Direction(NamedTuple):
    """The faces of one direction and their flow, and then those of the other."""

    faces: Faces
    flow: FaceFlow
    side_faces: Faces
    side_flow: FaceFlow


def still_water(grid: DeckGrid, heads: np.ndarray) -> DeckFlow:
    """Water at rest, with these heads over each cell's floor, in metres."""
    cells = len(grid.x)
    heads = np.maximum(heads, 0.0)
    depths = np.minimum(heads, grid.headroom)
    depth, midway, allowed = np.zeros((3, cells), dtype=np.float32)
    flow = DeckFlow(
        stored=grid.porosity * (depths + SLOT * (heads - depths)),
        depth=depth,
        head=np.zeros(cells),
        weight=np.zeros(cells),
        midway=midway,
        allowed=allowed,
        along=_no_face_flow(cells),
        across=_no_face_flow(cells),
        awake=np.zeros(cells // LANES, dtype=bool),
        blocks=np.zeros(cells // LANES, dtype=np.int64),
        integrals=np.full((6, 3), np.nan),
    )
    _find_depths(grid, flow)
    return flow


def _no_face_flow(cells: int) -> FaceFlow:
    velocity, depth_slope, slope_along, slope_aside, midway, moved = np.zeros((6, cells), dtype=np.float32)
    return FaceFlow(
        velocity=velocity,
        drive=np.zeros(cells),
        depth_slope=depth_slope,
        slope_along=slope_along,
        slope_aside=slope_aside,
        midway=midway,
        moved=moved,
    )


@kernel
def advance_flow(grid: DeckGrid, flow: DeckFlow, duration: float, friction: DeckFriction) -> bool:
    """Advance by `duration` s under the present `weight` and `drive`, in as many sub-steps as stability asks.

    Returns False if that would take too many sub-steps.
    """
    along = _Direction(faces=grid.along, flow=flow.along, side_faces=grid.across, side_flow=flow.across)
    across = _Direction(faces=grid.across, flow=flow.across, side_faces=grid.along, side_flow=flow.along)
    film = _FILM * grid.across.spacing
    remaining = duration
    owed = 0.0  # the last sub-step's second half kick, which is given together with the next one's first
    while True:
        blocks = flow.blocks[: _wake_blocks(grid, flow)]
        dt = 0.0
        if remaining > 0.0:
            dt = remaining / np.ceil(remaining / _stable_step(grid, flow, blocks))
            shortest = min(duration / _MOST_SUBSTEPS, 0.999 * remaining)  # the last of the step may be any length
            if not dt > shortest:  # NaN fails too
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
        remaining -= dt
        owed = dt / 2


@kernel
def update_depth(grid: DeckGrid, flow: DeckFlow, c: int | Block) -> None:
    """Set the depth and the head from what is stored, in one cell or in a block of them."""
    filled = flow.stored[c] * grid.inverse_porosity[c]
    flow.depth[c] = min(filled, grid.headroom[c])
    flow.head[c] = filled + max(filled - grid.headroom[c], 0.0) * (1 / SLOT - 1)


@kernel
def _find_depths(grid: DeckGrid, flow: DeckFlow) -> None:
    """The same in every cell."""
    for first in range(grid.start, grid.stop, LANES):
        update_depth(grid, flow, block(first))


@kernel
def _wake_blocks(grid: DeckGrid, flow: DeckFlow) -> int:
    """List and count the blocks within a cell of more than a film. No water passes their outer faces."""
    s = grid.along.stride
    depth = flow.depth
    count = 0
    for first in range(grid.start, grid.stop, LANES):
        c = block(first)
        deepest = single(0.0)
        for row in (c - s, c, c + s):
            deepest = max(deepest, max(max(depth[row - 1], depth[row]), depth[row + 1]))
        awake = true_lanes(deepest > _FILM * grid.across.spacing) != 0
        if flow.awake[first // LANES] and not awake:
            _come_to_rest(flow.along, c)
            _come_to_rest(flow.across, c)
        flow.awake[first // LANES] = awake
        # Without a branch: a block that sleeps is overwritten by the next.
        flow.blocks[count] = first
        count += awake
    return count


@kernel
def _come_to_rest(face_flow: FaceFlow, c: Block) -> None:
    """Clear all that the neighbours of a block may read of its faces."""
    face_flow.velocity[c] = 0.0
    face_flow.midway[c] = 0.0
    face_flow.moved[c] = 0.0
    face_flow.slope_along[c] = 0.0
    face_flow.slope_aside[c] = 0.0


@kernel
def _stable_step(grid: DeckGrid, flow: DeckFlow, blocks: np.ndarray) -> float:
    """The longest sub-step in seconds that Courant's condition allows, for the fastest wave on the fastest flow."""
    per_dx = 1 / grid.along.spacing
    per_dy = 1 / grid.across.spacing
    wave_speed_squared = single(0.0)
    flow_rate = single(0.0)  # in cells a second
    for first in blocks:
        c = block(first)
        depth = flow.depth[c]
        stiffened = where(depth > _NEAR_DECKHEAD * single(grid.headroom[c]), depth * (1 / SLOT), depth)
        wave_speed_squared = max(wave_speed_squared, single(flow.weight[c]) * stiffened)
        flow_rate = max(flow_rate, abs(flow.along.velocity[c]) * per_dx + abs(flow.across.velocity[c]) * per_dy)
    wave_rate = math.sqrt(greatest(wave_speed_squared) * (per_dx**2 + per_dy**2))
    return _COURANT / (wave_rate + greatest(flow_rate) + _TINY)


@kernel
def _kick(flow: DeckFlow, way: _Direction, blocks: np.ndarray, dt: float, friction: DeckFriction, film: float) -> None:
    """Change one direction's velocities by gravity, pressure and friction. Water under `film` m deep stays put."""
    faces = way.faces
    s = faces.stride
    for first in blocks:
        c = block(first)
        u = way.flow.velocity[c]
        v = _velocity_aside(way.side_flow, c, s, way.side_faces.stride)
        here = flow.depth[c]
        beyond = flow.depth[c + s]
        pressure = (flow.weight[c] + flow.weight[c + s]) * (flow.head[c + s] - flow.head[c]) * (0.5 / faces.spacing)
        depth = (here + beyond) / 2 + film
        speed = math.sqrt(u * u + v * v)
        # The friction is implicit, so it never reverses a thin sheet.
        u = (u + dt * single(way.flow.drive[c] - pressure)) * depth / (depth + dt * resistance(friction, depth, speed))
        upstream_depth = where(u > 0.0, here, beyond)
        can_flow = min(upstream_depth - film, faces.aperture[c]) > 0.0
        way.flow.velocity[c] = where(can_flow, u, 0.0)


@kernel
def _velocity_aside(side_flow: FaceFlow, c: Block, s: int, t: int) -> Lanes:
    """The other direction's velocity at the faces c, in m/s: the mean of the four faces around each."""
    v = side_flow.velocity
    return (v[c] + v[c + s] + v[c - t] + v[c + s - t]) / 4


@kernel
def _limited_slope(values: np.ndarray, c: Block, stride: int) -> Lanes:
    """The monotonised central slope, per cell."""
    behind = values[c] - values[c - stride]
    ahead = values[c + stride] - values[c]
    # Half the slope lies between these two, which are both zero at a crest or a trough.
    least = min(max(behind, ahead), 0.0)
    most = max(min(behind, ahead), 0.0)
    return 2 * min(max((behind + ahead) / 4, least), most)


@kernel
def _predict(flow: DeckFlow, way: _Direction, c: Block, dt: float) -> Lanes:
    """Find one direction's slopes and its velocities half a sub-step on. Returns its part of the fall in depth."""
    s = way.faces.stride
    t = way.side_faces.stride
    u = way.flow.velocity
    aperture = way.faces.aperture
    # Beside a wall there is no slope: the water slips freely along it.
    depth_slope = where(min(aperture[c - s], aperture[c]) > 0.0, _limited_slope(flow.depth, c, s), 0.0)
    slope_along = _limited_slope(u, c, s)
    slope_aside = where(min(aperture[c - t], aperture[c + t]) > 0.0, _limited_slope(u, c, t), 0.0)

    along = dt / 2 / way.faces.spacing
    aside = dt / 2 / way.side_faces.spacing
    midway = u[c] * (1 - along * slope_along) - aside * _velocity_aside(way.side_flow, c, s, t) * slope_aside
    fall = along * ((u[c] + u[c - s]) / 2 * depth_slope + flow.depth[c] * (u[c] - u[c - s]))

    way.flow.depth_slope[c] = depth_slope
    way.flow.slope_along[c] = slope_along
    way.flow.slope_aside[c] = slope_aside
    way.flow.midway[c] = midway
    return fall


@kernel
def _upwind(midway: np.ndarray, slope: np.ndarray, c: Block, stride: int, flow: Lanes) -> Lanes:
    """The value that a flow of this sign carries between c and c + stride, from the values midway and their slopes."""
    return where(flow > 0.0, midway[c] + slope[c] / 2, midway[c + stride] - slope[c + stride] / 2)


@kernel
def _flux(flow: DeckFlow, faces: Faces, face_flow: FaceFlow, c: Block, dt: float) -> Lanes:
    """The water that the faces c would pass in a sub-step, in the units of `stored`."""
    depth = max(_upwind(flow.midway, face_flow.depth_slope, c, faces.stride, face_flow.midway[c]), 0.0)
    return dt / faces.spacing * faces.aperture[c] * depth * face_flow.midway[c]


@kernel
def _move_water(grid: DeckGrid, flow: DeckFlow, blocks: np.ndarray, dt: float) -> None:
    """No cell gives more than it has, so depths stay non-negative and water is conserved to rounding."""
    s = grid.along.stride
    t = grid.across.stride
    forward = flow.along.moved
    to_port = flow.across.moved
    for first in blocks:
        c = block(first)
        forward[c] = _flux(flow, grid.along, flow.along, c, dt)
        to_port[c] = _flux(flow, grid.across, flow.across, c, dt)
    for first in blocks:
        c = block(first)
        leaving = max(forward[c], 0.0) - min(forward[c - s], 0.0) + max(to_port[c], 0.0) - min(to_port[c - t], 0.0)
        flow.allowed[c] = min(single(flow.stored[c]) * (1 - _SPARED) / (leaving + _TINY), 1.0)
    for first in blocks:
        c = block(first)
        forward[c] *= where(forward[c] > 0.0, flow.allowed[c], flow.allowed[c + s])
        to_port[c] *= where(to_port[c] > 0.0, flow.allowed[c], flow.allowed[c + t])
    for first in blocks:
        c = block(first)
        flow.stored[c] = max(flow.stored[c] - forward[c] + forward[c - s] - to_port[c] + to_port[c - t], 0.0)
        update_depth(grid, flow, c)


@kernel
def _move_momentum(flow: DeckFlow, way: _Direction, blocks: np.ndarray) -> None:
    """One direction's momentum rides on the same fluxes as the water, which gives bores their right speed."""
    s = way.faces.stride
    t = way.side_faces.stride
    face_flow = way.flow
    moved_aside = way.side_flow.moved
    for first in blocks:
        c = block(first)
        u = face_flow.velocity[c]
        # The fluxes through the four sides of the volume around a face. They and its mass are all doubled.
        ahead = face_flow.moved[c] + face_flow.moved[c + s]
        behind = face_flow.moved[c - s] + face_flow.moved[c]
        left = moved_aside[c] + moved_aside[c + s]
        right = moved_aside[c - t] + moved_aside[c + s - t]

        gain = behind * (_upwind(face_flow.midway, face_flow.slope_along, c - s, s, behind) - u)
        gain -= ahead * (_upwind(face_flow.midway, face_flow.slope_along, c, s, ahead) - u)
        gain += right * (_upwind(face_flow.midway, face_flow.slope_aside, c - t, t, right) - u)
        gain -= left * (_upwind(face_flow.midway, face_flow.slope_aside, c, t, left) - u)
        leaving = max(ahead, 0.0) - min(behind, 0.0) + max(left, 0.0) - min(right, 0.0)
        mass = max(single(flow.stored[c] + flow.stored[c + s]), leaving) + _TINY
        face_flow.velocity[c] = u + where(way.faces.aperture[c] > 0.0, gain / mass, 0.0)
