"""Tables of offsets: rows of x, y and z, or a matrix of half-breadths over stations and waterlines."""

import re
from collections import defaultdict
from itertools import chain
from pathlib import Path

import numpy as np

from hydro.meshes.loft import lofted
from hydro.meshes.mesh_file import LARGEST_COORDINATE
from hydro.meshes.table_cells import Cell, Row, read_rows
from hydro.support.errors import InputError

# For each coordinate, the headings that name it. The earlier wins, since "station" may be a mere number beside x.
_HEADINGS = (
    ("(?<![a-z])x(?![a-z])", "^(long|dist)", "^(station|stn|section|frame)"),
    ("(?<![a-z])y(?![a-z])", "^(half|hb|offset|trans)"),
    ("(?<![a-z])z(?![a-z])", "^(height|vert)", "^(waterline|wl)"),
)
_LABEL = re.compile(r"(?P<name>[a-z]*)[\s=:_]*(?P<number>-?\d+(?:[.,]\d+)?)\s*(?P<unit>m|mm|ft)?", re.IGNORECASE)

Sections = dict[float, list[tuple[float, float]]]  # y and z of the points at each x


class _TableError(Exception):
    """A fault in the table, to which the file's name is yet to be added."""


def read_offsets(path: Path) -> tuple[np.ndarray, list[str]]:
    """The triangles of both sides of the hull, and notices that say how the table was understood."""
    if not path.is_file():
        raise InputError(f"{path}: no such table of offsets. Paths are relative to the ship file.")
    rows, notices = read_rows(path)
    try:
        sections = _one_side(_sections(rows))
    except _TableError as error:
        raise InputError(f"{path}: {error}") from None
    heights = [z for points in sections.values() for _, z in points]
    notices.append(
        f"read {len(heights)} offsets at {len(sections)} stations from x = {min(sections):g} to {max(sections):g}, "
        f"with z from {min(heights):g} to {max(heights):g}. Straight lines join them, and cut inside a curved hull."
    )
    return lofted({x: np.array(points) for x, points in sections.items()}), notices


def _sections(rows: list[Row]) -> Sections:
    for index, row in enumerate(rows):
        if columns := _named_columns(row.cells):
            _check_headed(row, rows[index + 1 :])
            return _listed(rows[index + 1 :], columns)
        if sum(_position(cell) is not None for cell in row.cells) >= 2 and index + 1 < len(rows):
            if len(row.cells) == 3 and all(isinstance(cell, float) for cell in row.cells):
                return _listed(rows[index:], [0, 1, 2])
            return _matrix(row, rows[index + 1 :])
    raise _TableError(
        "holds no table of offsets. Give columns headed x, y and z, or half-breadths under a row of the "
        "waterlines' heights and beside a column of the stations' x."
    )


def _named_columns(cells: list[Cell]) -> list[int] | None:
    headings = [cell.lower() if isinstance(cell, str) and _position(cell) is None else "" for cell in cells]
    columns = []
    for patterns in _HEADINGS:
        named = (i for pattern in patterns for i, heading in enumerate(headings) if re.search(pattern, heading))
        columns.append(next(named, -1))
    return columns if min(columns) >= 0 and len(set(columns)) == 3 else None


def _check_headed(heading: Row, rows: list[Row]) -> None:
    last = max(column for column, cell in enumerate(heading.cells) if cell is not None)
    for row in rows:
        if any(isinstance(cell, float) for cell in row.cells[last + 1 :]):
            raise _TableError(
                f"row {row.number}: has more cells than there are headings. Head each column, and write a point "
                "for any decimal comma."
            )


def _number(row: Row, column: int, what: str) -> float:
    cell = row.cells[column]
    if not isinstance(cell, float) or not abs(cell) < LARGEST_COORDINATE:
        found = "empty" if cell is None else repr(cell)
        raise _TableError(f"row {row.number}: {what} is {found}. Write a number, or remove the row.")
    return cell


def _listed(rows: list[Row], columns: list[int]) -> Sections:
    """One point in each row. An empty x repeats the one above."""
    sections: Sections = defaultdict(list)
    if rows and all(isinstance(rows[0].cells[c], str) and not re.search(r"\d", str(rows[0].cells[c])) for c in columns):
        rows = rows[1:]  # the units
    x = None
    for row in rows:
        if x is None or row.cells[columns[0]] is not None:
            x = _number(row, columns[0], "x")
        sections[x].append((_number(row, columns[1], "y"), _number(row, columns[2], "z")))
    return sections


def _position(cell: Cell) -> float | None:
    """The number in a heading such as 1.5, "z = 1.5" or "WL 1.5 m"."""
    if isinstance(cell, str):
        found = _LABEL.fullmatch(cell)
        return float(found["number"].replace(",", ".")) if found else None
    return cell


def _positions(cells: list[Cell], rows: list[int]) -> list[float]:
    places = []
    for cell, row in zip(cells, rows, strict=True):
        place = _position(cell)
        if place is None or not abs(place) < LARGEST_COORDINATE:
            raise _not_a_place(cell, row)
        if place in places:
            raise _TableError(f"row {row}: the heading {place:g} comes twice. Give each station and waterline once.")
        places.append(place)
    labels = [_LABEL.fullmatch(cell) for cell in cells if isinstance(cell, str)]
    is_named = any(label and label["name"].lower() not in ("", "x", "z") and not label["unit"] for label in labels)
    if is_named and (np.abs(np.diff(places)) == 1).all():
        raise _TableError(
            f"row {rows[0]}: {cells[0]!r} and the rest may be counts or distances. Write each one's x or z alone."
        )
    return places


def _side_column(heading: Row, first: int) -> int:
    """Which of the columns before the half-breadths holds the places. Others may only number them."""
    patterns = [*chain.from_iterable(zip(_HEADINGS[0], _HEADINGS[2], strict=True)), r"^(no|nr|number|name)\b"]
    ranks = []
    for cell in heading.cells[:first]:
        ranks.append(next((n for n, pattern in enumerate(patterns) if re.search(pattern, str(cell).lower())), -1))
        if first > 1 and ranks[-1] < 0:
            raise _not_a_place(cell, heading.number)
    return int(np.argmin(ranks))


def _not_a_place(cell: Cell, row: int) -> _TableError:
    return _TableError(
        f"row {row}: {'an empty heading' if cell is None else repr(cell)} is not the place of a station or a "
        "waterline. Write its x or z, or use columns headed x, y and z."
    )


def _matrix(heading: Row, rows: list[Row]) -> Sections:
    """Stations run down and waterlines across, or the other way about: the stations span the more."""
    if all(row.cells[-1] is not None for row in rows) and heading.cells[-1] is None:
        heading = Row(heading.number, [None, *heading.cells[:-1]])  # between spaces, an empty corner is lost
    first = next(i for i, cell in enumerate(heading.cells) if i and _position(cell) is not None)
    side, columns = _side_column(heading, first), range(first, len(heading.cells))
    across = _positions(heading.cells[first:], [heading.number] * len(columns))
    down = _positions([row.cells[side] for row in rows], [row.number for row in rows])
    if np.ptp(down) == np.ptp(across):
        raise _TableError("its rows and its columns span the same, so it is not clear which are the stations.")
    sections: Sections = defaultdict(list)
    for row, place in zip(rows, down, strict=True):
        for column, other in zip(columns, across, strict=True):
            x, z = (place, other) if np.ptp(down) > np.ptp(across) else (other, place)
            if row.cells[column] is not None:
                sections[x].append((_number(row, column, f"the half-breadth at x = {x:g}, z = {z:g}"), z))
    waterlines = min(down, across, key=np.ptp)
    for x, points in sections.items():
        points.sort(key=lambda point: point[1])
        if gaps := [z for z in waterlines if points[0][1] < z < points[-1][1] and z not in {p[1] for p in points}]:
            raise _TableError(
                f"the half-breadth at x = {x:g}, z = {gaps[0]:g} is empty, between two that are given. "
                "Write it, as 0 if the hull has no breadth there."
            )
    return sections


def _one_side(sections: Sections) -> Sections:
    """Half-breadths, from a table of either side or of both."""
    if len(sections) < 2 or max(map(len, sections.values())) < 2:
        raise _TableError("has fewer than two stations, or no station with two points. Give the whole hull.")
    breadths = [y for points in sections.values() for y, _ in points]
    if min(breadths) == max(breadths) == 0:
        raise _TableError("has no half-breadth but 0. Check which column is y.")
    if min(breadths) >= 0 or max(breadths) <= 0:
        return {x: [(abs(y), z) for y, z in points] for x, points in sections.items()}
    for x, points in sections.items():
        if odd := [(y, z) for y, z in points if (-y, z) not in points]:
            y, z = min(odd)
            raise _TableError(
                f"has y of both signs, but y = {y:g} at x = {x:g}, z = {z:g} has no mirror image. "
                "Give the half-breadths of one side, or a hull that is not symmetric as a mesh."
            )
    return {x: list(dict.fromkeys(point for point in points if point[0] >= 0)) for x, points in sections.items()}
