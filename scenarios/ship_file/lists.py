"""Rooms and openings from a list in a spreadsheet, as the entries that a ship file would hold."""

import re
from pathlib import Path
from typing import Any, NamedTuple

from hydro.support.errors import InputError
from scenarios.data_files.cells import ungrouped_number
from scenarios.data_files.listing import read_listing
from scenarios.spelling import suggestion

# Each column's headings, as words in any order and case.
_NAME = "name, room name, compartment, compartment name, space, space name, opening, opening name"
_EXTENTS = {
    "x low": "x from, x min, x aft, x start, x 1, aft, from",
    "x high": "x to, x max, x forward, x fwd, x fore, x end, x 2, forward, fwd, fore, to x",
    "frame low": "frame from, frame aft, frame min, frame start, frame 1",
    "frame high": "frame to, frame forward, frame fwd, frame fore, frame max, frame end, frame 2",
    "y low": "y from, y min, y start, y 1",
    "y high": "y to, y max, y end, y 2",
    "z low": "z from, z min, z bottom, z low, z lower, z start, z 1, bottom, floor",
    "z high": "z to, z max, z top, z high, z upper, z end, z 2, top",
}
_SHARED = {**_EXTENTS, "kind": "kind, type", "mirror": "mirror, mirrored"}
_COLUMNS = {
    "room": {"name": f"{_NAME}, room", **_SHARED, "permeability": "permeability, perm, mu, μ", "airtight": "airtight"},
    "opening": {
        "name": _NAME,
        **_SHARED,
        **{axis: axis for axis in ("x", "y", "z", "frame")},
        "room": "room, from room",
        "to": "to, to room",
        "discharge_coefficient": "discharge coefficient, cd",
        **{key: key for key in ("side", "area", "flap", "weathertight", "count", "spacing")},
    },
}
_TELLING = {"room": "permeability", "opening": "room"}  # the column that tells one list from the other
_IGNORED = {"no", "nr", "number", "id", "volume", "description"}
_IGNORED |= {"note", "notes", "remark", "remarks", "comment", "comments"}
_TEXTS = ("name", "room", "to")
_CHOICES = ("kind", "side")
_SWITCHES = ("mirror", "airtight", "flap", "weathertight")
_YES = ("yes", "y", "true", "x", "1")
_NO = ("no", "n", "false", "0")
_EMPTY = ("", "-", "–", "—")
_LENGTH_UNITS = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048}
_UNITS = {"area": {"m2": 1.0, "m²": 1.0}, "permeability": {"%": 0.01}}
_UNIT = re.compile(r"[(\[]\s*([^()\[\]]*?)\s*[)\]]\s*$|[ _/,](mm|cm|m|ft|m2|m²|%)$", re.IGNORECASE)
_WITH_UNIT = re.compile(r"(.*?\d)\s*(mm|cm|m|ft|m2|m²|%)")
_FRAME = re.compile(r"(?:#|fr(?:ame|\.)?)\s*(?=[-\d])", re.IGNORECASE)
_TOTAL = re.compile(r"(sub|grand )?totals?:?|sum:?", re.IGNORECASE)
_GROUPED = re.compile(r"-?[1-9]\d{0,2}[.,]\d{3}")


class Listed(NamedTuple):
    """A list's entries, and the number of each one's row."""

    entries: list[dict[str, Any]]
    rows: list[int]
    notices: list[str]


class _Column(NamedTuple):
    meaning: str
    heading: str
    unit: str | None


def read_list(path: Path, table: str) -> Listed:
    """The entries of [[room]] or [[opening]] that a file lists. Rows of one room's name are the boxes of that room."""
    meanings = {_words(heading): meaning for meaning, text in _COLUMNS[table].items() for heading in text.split(",")}

    def is_heading(row: list[str]) -> bool:
        known = [meanings.get(_words(_UNIT.sub("", cell))) for cell in row]
        return "name" in known and _TELLING[table] in known and len(set(known) - {None}) > 2

    listing = read_listing(path, is_heading, f"name, {_TELLING[table]}, x from, x to, z from and z to")
    listed = Listed([], [], listing.notices)
    number = None
    try:
        columns = _columns(listing.headings, meanings)
        for number, cells in listing.rows.items():
            if not _is_remark(cells, columns):
                _add(listed, _entry(_values(cells, columns), table), number, table)
    except ValueError as error:
        raise InputError(f"{path}: {f'row {number}: ' if number else ''}{error}") from None
    if not listed.entries:
        raise InputError(f"{path}: has no row under its headings. Check that it is the right file.")
    return listed


def _words(heading: str) -> frozenset[str]:
    apart = re.sub(r"^\s*([xyz])(?=min|max|aft|fwd|\d)", r"\1 ", heading.casefold())
    return frozenset("frame" if word == "fr" else word for word in re.findall(r"[^\W_]+", apart))


def _columns(headings: list[str], meanings: dict[frozenset[str], str]) -> dict[int, _Column | None]:
    """By their places. One that is known to say nothing of the ship is None, and one without a heading is left out."""
    columns: dict[int, _Column | None] = {}
    for place, heading in enumerate(headings):
        words = _words(_UNIT.sub("", heading))
        unit = _UNIT.search(heading)
        if words in meanings:
            if any(other and other.meaning == meanings[words] for other in columns.values()):
                raise ValueError(f"the column {heading!r} means the same as an earlier one. Keep one.")
            columns[place] = _Column(meanings[words], heading, unit and (unit[1] or unit[2] or "").casefold())
        elif heading == "#" or (len(words) == 1 and words <= _IGNORED):
            columns[place] = None
        elif heading:  # it may be a misspelt range, without which a room would take the full breadth
            usual = {" ".join(sorted(words, key=len)) for words in meanings}
            raise ValueError(f"the heading {heading!r} is not known. {suggestion(heading.lower(), sorted(usual))}")
    return columns


def _is_remark(cells: list[str], columns: dict[int, _Column | None]) -> bool:
    """A comment, a line of totals, or one that has only columns which are not read."""
    filled = {place: cell for place, cell in enumerate(cells) if cell not in _EMPTY}
    first = next(iter(filled.values()), "")
    is_comment = first.startswith("#") and not _FRAME.match(first) and len(filled) == 1
    return is_comment or bool(_TOTAL.fullmatch(first)) or not any(columns.get(place) for place in filled)


def _values(cells: list[str], columns: dict[int, _Column | None]) -> dict[str, Any]:
    values = {}
    for place, cell in enumerate(cells):
        if cell in _EMPTY:
            continue
        if place not in columns:
            raise ValueError(f"{cell!r} stands under no heading. Give its column one, such as notes.")
        if column := columns[place]:
            values[column.meaning] = _value(cell, column)
    return values


def _value(cell: str, column: _Column) -> Any:
    if column.meaning in _TEXTS:
        return " ".join(cell.split())
    if column.meaning in _CHOICES:
        return cell.casefold().replace("ro-ro", "roro").replace(" ", "-")
    if column.meaning in _SWITCHES:
        if cell.casefold() not in (*_YES, *_NO):
            raise ValueError(f"{column.heading} is {cell!r}. Write yes or no.")
        return cell.casefold() in _YES
    return _quantity(cell.replace("−", "-"), column)


def _quantity(cell: str, column: _Column) -> float | int | str:
    """A number in the ship file's unit. Other text is passed on, since it may be a frame or a parameter."""
    has_frames = column.meaning.startswith("frame") or column.unit in ("fr", "frame", "#")
    if _FRAME.match(cell) or (has_frames and not cell[0].isalpha()):
        return "#" + _FRAME.sub("", cell).replace(",", ".")
    with_unit = _WITH_UNIT.fullmatch(cell)
    digits, unit = with_unit.groups() if with_unit else (cell, column.unit)
    number = ungrouped_number(digits)
    if number is None:
        if unit in _LENGTH_UNITS and unit != "m" and re.search(r"(?<!\w)\d", cell):
            raise ValueError(f"{column.heading} is {cell!r}, but a formula is in metres. Write a number.")
        return cell
    if unit == "%" and not with_unit and 0 < number <= 1:  # as a workbook holds a cell that it shows as 95 %
        raise ValueError(f"{column.heading} is {cell}, which looks like a fraction. Take the % out of the heading.")
    if column.meaning == "count":
        return int(number) if number.is_integer() else number
    is_length = column.meaning[0] in "xyz" or column.meaning == "spacing"
    units = _LENGTH_UNITS if is_length else _UNITS.get(column.meaning, {})
    if unit not in (None, "", "-", *units):
        raise ValueError(f"{column.heading} cannot be in {unit}. Write it in {' or '.join(units) or 'no unit'}.")
    if unit in ("mm", "cm") and _GROUPED.fullmatch(digits):
        raise ValueError(f"{column.heading} is {cell!r}, which may be thousands. Write it without a mark between them.")
    return round(number * units.get(unit or "", 1.0), 9)


def _entry(values: dict[str, Any], table: str) -> dict[str, Any]:
    """With each pair of ends joined into a range."""
    if "name" not in values:
        raise ValueError(f"has no name. Give each {table} one.")
    for suffix in ("", " low", " high"):
        if f"frame{suffix}" in values:
            if f"x{suffix}" in values:
                raise ValueError("has both a frame and an x for the same place. Keep one.")
            values[f"x{suffix}"] = values.pop(f"frame{suffix}")
    for axis in "xyz":
        ends = [values.pop(f"{axis} {end}") for end in ("low", "high") if f"{axis} {end}" in values]
        if len(ends) == 1 or (ends and axis in values):
            raise ValueError(f"give both ends of {axis}, or neither.")
        if ends:
            values[axis] = ends[0] if table == "opening" and ends[0] == ends[1] else ends
    return values


def _add(listed: Listed, entry: dict[str, Any], row: int, table: str) -> None:
    """A room of the same name as the row above is one more box of that room."""
    last = listed.entries[-1] if listed.entries else {}
    if table != "room" or last.get("name") != entry["name"]:
        listed.entries.append(entry)
        listed.rows.append(row)
        return
    last.setdefault("boxes", [{axis: last.pop(axis) for axis in "xyz" if axis in last}])
    last["boxes"].append({axis: entry.pop(axis) for axis in "xyz" if axis in entry})
    for key, value in entry.items():
        if last.setdefault(key, value) != value:
            raise ValueError(
                f"gives {entry['name']!r} another {key} than the row above. Rename it, or make them equal."
            )
