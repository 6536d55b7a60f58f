"""The vehicle decks as one grid of cells, which the hull's outline and the casings may partly cover."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold

from flooding.rooms import Room
from hydro.kernels.lanes import LANES
from hydro.statics.solid import centroid_of, corners_of, polygon, rectangle
from hydro.support.errors import InputError

CELL_ASPECT = 3.0  # length over width: in beam seas the flow varies most across the deck
MOST_CELLS = 200_000
_GHOSTS = 3  # rows of closed cells around each deck, so that no stencil needs a bounds check
_LEAST_SHARE = 0.05  # of a cell's area
_STEEPEST_FLOOR = math.radians(30)
_HIGHEST_FLOOR = 0.4  # of the room's height


class Faces(NamedTuple):
    """The faces of one direction. Face c lies between cell c and cell c + stride."""

    stride: int
    spacing: float
    aperture: np.ndarray  # the share of the face that water can pass; 0 at a wall


class DeckGrid(NamedTuple):
    """Flat arrays over the cells, row by row from aft and deck by deck upward. Coordinates are from G."""

    start: int
    stop: int
    along: Faces
    across: Faces
    x: np.ndarray  # centroid of the cell's open part
    y: np.ndarray
    floor: np.ndarray
    porosity: np.ndarray  # open share of the cell's area, times the permeability
    inverse_porosity: np.ndarray  # 0 in a closed cell
    headroom: np.ndarray
    room: np.ndarray  # index of the room that the cell belongs to; -1 if closed


def _floor_triangles(corners: np.ndarray, room: Room) -> tuple[np.ndarray, np.ndarray]:
    """Those of a mesh that belong to the room's floor, and their areas in plan."""
    triangles = corners.reshape(-1, 3, 3)
    normals = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2
    low = triangles[:, :, 2].mean(axis=1) < room.floor + _HIGHEST_FLOOR * (room.ceiling - room.floor)
    floor = low & (-normals[:, 2] > math.cos(_STEEPEST_FLOOR) * np.linalg.norm(normals, axis=1))
    return triangles[floor], -normals[floor, 2]


def _has_level_floor(room: Room) -> bool:
    heights = _floor_triangles(room.corners, room)[0][:, :, 2]
    return bool(heights.size and heights.max() - room.floor < 1e-5 * (room.ceiling - room.floor))


def floor_plan(room: Room) -> CrossSection:
    if _has_level_floor(room):
        return room.solid.slice(room.floor + 1e-4 * (room.ceiling - room.floor))
    return CrossSection(list(np.ascontiguousarray(_floor_triangles(room.corners, room)[0][:, ::-1, :2])))


def deck_grid(rooms: Sequence[Room], cell_width: float, centre: np.ndarray, aspect: float = CELL_ASPECT) -> DeckGrid:
    """Walls between the rooms are closed."""
    if not rooms:
        return _closed_grid(0, 0, 1.0, 1.0)
    plans, levels = [floor_plan(room) for room in rooms], _levels(rooms)
    x0, y0, x1, y1 = sum(plans[1:], plans[0]).bounds()
    rows, columns = (max(2, round(n)) for n in ((x1 - x0) / (aspect * cell_width), (y1 - y0) / cell_width))
    if (cells := len(levels) * rows * columns) > MOST_CELLS:
        raise InputError(
            f"model.deck_cell: {cell_width:g} m makes {cells} cells, and the limit is {MOST_CELLS}. Enlarge it."
        )
    xs, ys = np.linspace(x0, x1, rows + 1), np.linspace(y0, y1, columns + 1)
    grid = _closed_grid(len(levels) * (rows + _GHOSTS) + _GHOSTS, columns + 1, xs[1] - x0, ys[1] - y0)
    shares, sloping = np.zeros(len(grid.x)), [not _has_level_floor(room) for room in rooms]

    for level, members in enumerate(levels):
        for i in range(rows):
            band = rectangle(xs[i : i + 2], (y0, y1))
            pieces = {index: piece for index in members if not (piece := plans[index] ^ band).is_empty()}
            strips = {index: rooms[index].solid ^ _prism(band, rooms[index]) for index in pieces}
            for j in range(columns if pieces else 0):
                outline = rectangle(xs[i : i + 2], ys[j : j + 2])
                parts = {index: piece ^ outline for index, piece in pieces.items()}
                opened = sum(parts.values(), CrossSection())
                if (share := opened.area() / outline.area()) < _LEAST_SHARE:
                    continue
                cell = (level * (rows + _GHOSTS) + _GHOSTS + i) * (columns + 1) + j
                owner = max(parts, key=lambda index: round(parts[index].area() / outline.area(), 3))
                room = rooms[owner]
                column = strips[owner] ^ _prism(parts[owner], room)
                shares[cell], grid.room[cell], grid.porosity[cell] = share, owner, share * room.permeability
                grid.x[cell], grid.y[cell] = centroid_of(opened) - centre[:2]
                grid.floor[cell] = (_mean_floor(column, room) if sloping[owner] else room.floor) - centre[2]
                grid.headroom[cell] = column.volume() / parts[owner].area()
    np.divide(1.0, grid.porosity, out=grid.inverse_porosity, where=grid.porosity > 0)

    for members in levels:
        whole = sum((plans[index] for index in members), CrossSection()).translate(tuple(-centre[:2]))
        for faces in (grid.along, grid.across):
            _open_faces(grid, faces, np.flatnonzero(np.isin(grid.room, members)), whole, shares)
    return grid


def _levels(rooms: Sequence[Room]) -> list[list[int]]:
    """The indices of the rooms of each deck."""
    levels: list[list[int]] = []
    for index in sorted(range(len(rooms)), key=lambda index: rooms[index].floor):
        if levels and rooms[index].floor < min((rooms[i].floor + rooms[i].ceiling) / 2 for i in levels[-1]):
            levels[-1].append(index)
        else:
            levels.append([index])
    return [sorted(members) for members in levels]


def _mean_floor(column: Manifold, room: Room) -> float:
    triangles, areas = _floor_triangles(corners_of(column), room)
    return float(np.average(triangles[:, :, 2].mean(axis=1), weights=areas))


def _prism(plan: CrossSection, room: Room) -> Manifold:
    height = room.ceiling - room.floor
    return Manifold.extrude(plan, 3 * height).translate((0.0, 0.0, room.floor - height))


def _closed_grid(rows: int, columns: int, dx: float, dy: float) -> DeckGrid:
    stop = (rows - _GHOSTS) * columns
    while rows * columns <= stop + LANES + columns and rows:  # the last block's stencil must fit
        rows += 1
    size = rows * columns
    return DeckGrid(
        start=(_GHOSTS - 1) * columns,
        stop=stop,
        along=Faces(columns, float(dx), np.zeros(size, dtype=np.float32)),
        across=Faces(1, float(dy), np.zeros(size, dtype=np.float32)),
        x=np.zeros(size),
        y=np.zeros(size),
        floor=np.zeros(size),
        porosity=np.zeros(size),
        inverse_porosity=np.zeros(size),
        headroom=np.zeros(size),
        room=np.full(size, -1, dtype=np.int32),
    )


def _open_faces(grid: DeckGrid, faces: Faces, cells: np.ndarray, plan: CrossSection, shares: np.ndarray) -> None:
    for cell in cells.tolist():
        beyond = cell + faces.stride
        if grid.room[cell] != grid.room[beyond]:
            continue
        # A casing thinner than a cell must still stop the flow.
        if min(shares[cell], shares[beyond]) < 1 - 1e-9 and _obstructed(grid, cell, beyond, plan):
            continue
        # No wider than the smaller cell, so that a sliver at the deck's edge does not limit the time step.
        faces.aperture[cell] = min(grid.porosity[cell], grid.porosity[beyond])


def _obstructed(grid: DeckGrid, cell: int, beyond: int, plan: CrossSection) -> bool:
    a, b = np.array([grid.x[cell], grid.y[cell]]), np.array([grid.x[beyond], grid.y[beyond]])
    aside = (b - a)[::-1] * (1, -1) * 1e-4
    path = polygon(np.array([a - aside, b - aside, b + aside, a + aside]))
    return not math.isclose((path ^ plan).area(), path.area(), rel_tol=1e-3)
