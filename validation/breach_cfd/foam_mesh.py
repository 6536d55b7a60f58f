"""A grid as OpenFOAM's polyMesh. The shell, the deck and the bulkheads are plates of no thickness."""

from collections.abc import Iterable
from pathlib import Path

import numpy as np

from validation.breach_cfd.cases import BREADTH, WATER_DEPTH
from validation.breach_cfd.grid import Grid, Space, half_length

Cell = tuple[int, ...]

PATCHES = ("inlet", "outlet", "sky", "floor", "sides", "ship")


def write_foam_file(path: Path, kind: str, body: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"FoamFile {{ version 2.0; format ascii; class {kind}; object {path.name}; }}\n{body}\n")


def foam_list(items: Iterable[object]) -> str:
    lines = [str(item) for item in items]
    return f"{len(lines)}\n(\n" + "\n".join(lines) + "\n)"


def write_mesh(folder: Path, grid: Grid) -> None:
    """OpenFOAM's wave maker takes z from the floor, so the points are raised by the water's depth."""
    is_fluid = grid.spaces != Space.SOLID
    numbers = np.cumsum(is_fluid).reshape(is_fluid.shape) - 1
    corners: dict[Cell, int] = {}
    inner: list[tuple[str, int]] = []  # each face with the cell that owns it
    neighbours: list[int] = []
    patches: dict[str, list[tuple[str, int]]] = {name: [] for name in PATCHES}
    for cell in zip(*np.nonzero(is_fluid), strict=True):
        for axis in (2, 1, 0):  # so that a cell's neighbours come in rising order
            for step in (1, -1):
                other = tuple(index + step * (n == axis) for n, index in enumerate(cell))
                patch = _patch_between(grid, cell, other, axis)
                if patch:
                    patches[patch].append((_face(corners, cell, axis, step), numbers[cell]))
                elif step > 0:
                    inner.append((_face(corners, cell, axis, step), numbers[cell]))
                    neighbours.append(numbers[other])

    faces = list(inner)
    boundary = []
    for name, members in patches.items():
        kind = "wall" if name == "ship" else "patch"
        boundary.append(f"{name} {{ type {kind}; nFaces {len(members)}; startFace {len(faces)}; }}")
        faces += members
    x, y, z = (edges[indices] for edges, indices in zip(grid.edges, np.transpose(list(corners)), strict=True))
    x, z = grid.heeled(x, z)
    points = (f"({a:.6f} {b:.6f} {c:.6f})" for a, b, c in zip(x, y, z + WATER_DEPTH, strict=True))
    shells = {name: cells for name, (_, cells) in grid.moving_shells().items()}
    zones = (
        f"{name} {{ type cellZone; cellLabels List<label> {foam_list(numbers[zone & is_fluid])}; }}"
        for name, zone in (grid.volume_zones() | grid.probe_zones() | shells).items()
    )
    mesh = folder / "constant/polyMesh"
    write_foam_file(mesh / "points", "vectorField", foam_list(points))
    write_foam_file(mesh / "faces", "faceList", foam_list(face for face, _ in faces))
    write_foam_file(mesh / "owner", "labelList", foam_list(owner for _, owner in faces))
    write_foam_file(mesh / "neighbour", "labelList", foam_list(neighbours))
    write_foam_file(mesh / "boundary", "polyBoundaryMesh", foam_list(boundary))
    write_foam_file(mesh / "cellZones", "regIOobject", foam_list(zones))


def _face(corners: dict[Cell, int], cell: Cell, axis: int, step: int) -> str:
    """The face on one side of a cell, with its normal outward. New corners are numbered as they are met."""
    points = []
    for u, v in [(0, 0), (1, 0), (1, 1), (0, 1)][::step]:
        corner = list(cell)
        corner[axis] += step > 0
        corner[(axis + 1) % 3] += u
        corner[(axis + 2) % 3] += v
        points.append(corners.setdefault(tuple(corner), len(corners)))
    return "4({} {} {} {})".format(*points)


def _patch_between(grid: Grid, cell: Cell, other: Cell, axis: int) -> str | None:
    """None where water can pass."""
    is_outside = not 0 <= other[axis] < grid.spaces.shape[axis]
    if not is_outside and _is_open(grid, cell, other, axis):
        return None
    if axis == 1 and (is_outside or grid.spaces[cell] == Space.SEA):
        return "sides"
    if not is_outside:
        return "ship"
    if axis == 0:
        return "inlet" if other[axis] < 0 else "outlet"
    if other[axis] < 0:
        return "floor"
    return "sky"


def _is_open(grid: Grid, cell: Cell, other: Cell, axis: int) -> bool:
    pair = {grid.spaces[cell], grid.spaces[other]}
    if len(pair) == 1 or pair == {Space.DECK, Space.NOTCH}:
        return True
    if Space.SOLID in pair:
        return False
    if Space.SEA in pair and axis == 0:
        x, y, z = (centres[cell] for centres in grid.centres)
        return bool(x < BREADTH / 2 and y < half_length(z))
    return bool(grid.case.room_width and grid.in_wedge[max(cell, other)])
