"""Barriers and bulkheads on the deck's grid: the faces that they close, and those that the breach opens again."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection

from flooding.barriers import Barrier
from flooding.breach import Breach
from flooding.deck_grid import DeckGrid
from flooding.rooms import Room
from hydro.statics.solid import rectangle

# In cells:
_ROUNDING = 1e-6  # a centroid so near to a barrier counts as behind it
_BESIDE = 0.01  # how far from a barrier the room on each side is looked for
_FACE_THICKNESS = 1e-4  # half that of the rectangle that stands for a face


class Weir(NamedTuple):
    """A barrier's top between two cells."""

    barrier: Barrier
    cell: int
    beyond: int
    width: float  # m


def raise_walls(
    grid: DeckGrid,
    rooms: Sequence[Room],
    barriers: Sequence[Barrier],
    breach: Breach | None,
    holed: Collection[Room],
    centre: np.ndarray,
) -> list[Weir]:
    """Set the apertures of the faces at walls, and return the places where water can spill over them.

    `rooms` are those of the grid, and `centre` is G. A wall lies on the cell faces nearest to it.
    """
    weirs = []
    centroids = np.column_stack([grid.x, grid.y]) + centre[:2]
    for axis, faces, width in ((0, grid.along, grid.across.spacing), (1, grid.across, grid.along.spacing)):
        crossing = [barrier for barrier in barriers if barrier.axis == axis]
        for cell in np.flatnonzero(grid.room >= 0).tolist():
            beyond = cell + faces.stride
            if grid.room[beyond] < 0:
                continue
            pair = (rooms[grid.room[cell]], rooms[grid.room[beyond]])
            ends = centroids[[cell, beyond]]
            barrier = _barrier_between(crossing, pair, ends, faces.spacing)
            if barrier is None and pair[0] is pair[1]:
                continue

            middle = ends.mean(axis=0)
            if barrier:
                middle[axis] = barrier.place
            cut_away = 0.0
            if breach and all(room in holed for room in pair):
                cut_away = _share_within(breach.plan(grid.floor[cell] + centre[2]), middle, axis, width)
            porosity = min(grid.porosity[cell], grid.porosity[beyond])
            faces.aperture[cell] = cut_away * porosity

            headroom = min(grid.headroom[cell], grid.headroom[beyond])
            if barrier and cut_away < 1 and barrier.height < headroom:
                # Vehicles do not narrow the barrier's top, but a casing or the ship's side does.
                crest_width = (1 - cut_away) * width * porosity / pair[0].permeability
                weirs.append(Weir(barrier=barrier, cell=cell, beyond=beyond, width=crest_width))
    return weirs


def _barrier_between(
    barriers: Sequence[Barrier], pair: tuple[Room, Room], ends: np.ndarray, spacing: float
) -> Barrier | None:
    """The first barrier that stands between two neighbouring cells, of these rooms and with these centroids."""
    for barrier in barriers:
        if _stands_between(barrier, pair, ends, spacing):
            return barrier
    return None


def _stands_between(barrier: Barrier, pair: tuple[Room, Room], ends: np.ndarray, spacing: float) -> bool:
    offsets = ends[:, barrier.axis] - barrier.place
    along = ends[:, 1 - barrier.axis].mean()
    is_within_ends = barrier.ends[0] <= along <= barrier.ends[1]
    if not is_within_ends or any(room not in barrier.rooms for room in pair):
        return False
    if pair[0] is not pair[1]:
        return bool(abs(offsets.mean()) < spacing)
    if not offsets[0] < _ROUNDING * spacing <= offsets[1]:
        return False

    # Where the barrier divides two rooms, the face between their cells stands for it instead.
    for side in (-1, 1):
        x, y = _in_plan(barrier.axis, across=barrier.place + side * _BESIDE * spacing, along=along)
        if pair[0].heights_at(x, y) is None:
            return False
    return True


def _share_within(notch: CrossSection, middle: np.ndarray, axis: int, width: float) -> float:
    """The share of a face that lies in the notch. The face is `width` m wide, and normal to `axis`."""
    x, y = middle
    half_x, half_y = _in_plan(axis, across=_FACE_THICKNESS * width, along=width / 2)
    face = rectangle((x - half_x, x + half_x), (y - half_y, y + half_y))
    return round((face ^ notch).area() / face.area(), 6)


def _in_plan(axis: int, across: float, along: float) -> tuple[float, float]:
    """x and y, from the coordinates across and along a wall that is normal to `axis`."""
    return (across, along) if axis == 0 else (along, across)
