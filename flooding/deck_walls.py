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


class Weir(NamedTuple):
    """A barrier's top between two cells."""

    barrier: Barrier
    cell: int
    beyond: int
    width: float


def raise_walls(
    grid: DeckGrid,
    rooms: Sequence[Room],
    barriers: Sequence[Barrier],
    breach: Breach | None,
    holed: Collection[Room],
    centre: np.ndarray,
) -> list[Weir]:
    """Set the apertures of the faces at walls. A wall lies on the cell faces nearest to it."""
    weirs, places = [], np.column_stack([grid.x, grid.y]) + centre[:2]
    for axis, faces in enumerate((grid.along, grid.across)):
        width = (grid.across, grid.along)[axis].spacing
        for cell in np.flatnonzero(grid.room >= 0).tolist():
            beyond = cell + faces.stride
            if grid.room[beyond] < 0:
                continue
            pair, ends = (rooms[grid.room[cell]], rooms[grid.room[beyond]]), places[[cell, beyond]]
            barrier = next((b for b in barriers if b.axis == axis and _parts(b, pair, ends, faces.spacing)), None)
            if barrier is None and pair[0] is pair[1]:
                continue
            middle, cut = ends.mean(axis=0), 0.0
            middle[axis] = barrier.place if barrier else middle[axis]
            if breach and all(room in holed for room in pair):
                cut = _share_within(breach.plan(grid.floor[cell] + centre[2]), middle, axis, width)
            porosity = min(grid.porosity[cell], grid.porosity[beyond])
            faces.aperture[cell] = cut * porosity
            if barrier and cut < 1 and barrier.height < min(grid.headroom[cell], grid.headroom[beyond]):
                weirs.append(Weir(barrier, cell, beyond, (1 - cut) * width * porosity / pair[0].permeability))
    return weirs


def _parts(barrier: Barrier, pair: tuple[Room, Room], ends: np.ndarray, spacing: float) -> bool:
    """Whether the barrier stands between two neighbouring cells."""
    across, along = ends[:, barrier.axis] - barrier.place, ends[:, 1 - barrier.axis].mean()
    if not (barrier.ends[0] <= along <= barrier.ends[1] and all(room in barrier.rooms for room in pair)):
        return False
    if pair[0] is not pair[1]:
        return bool(abs(across.mean()) < spacing)
    if not across[0] < 1e-6 * spacing <= across[1]:
        return False
    # Where the barrier divides two rooms, the face between their cells stands for it instead.
    sides = (np.roll([barrier.place + offset * spacing, along], barrier.axis) for offset in (-0.01, 0.01))
    return all(pair[0].heights_at(*side) for side in sides)


def _share_within(notch: CrossSection, middle: np.ndarray, axis: int, width: float) -> float:
    half = np.roll([1e-4 * width, width / 2], axis)
    face = rectangle(*np.column_stack([middle - half, middle + half]))
    return round((face ^ notch).area() / face.area(), 6)
