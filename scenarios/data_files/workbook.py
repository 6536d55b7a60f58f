"""The sheets of an Excel or OpenDocument workbook, as rows of cells."""

import datetime
import math
import posixpath
import re
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple
from xml.etree import ElementTree

Rows = list[list[Any]]  # an empty cell is ""
_LETTERS = 26
_REFERENCE = re.compile(r"\$?(?P<column>[A-Z]+)\$?(?P<row>\d+)")


def read_sheets(path: Path) -> Iterator[tuple[str, Rows]]:
    """Yield the name and the rows of each sheet, counted from its cell A1.

    A cell with an error, or with a formula that was never calculated, comes as empty. `survey` finds those.
    """
    from python_calamine import CalamineWorkbook

    with path.open("rb") as file:
        book = CalamineWorkbook.from_filelike(file)
        for name in book.sheet_names:
            yield name, book.get_sheet_by_name(name).to_python(skip_empty_area=False)


def as_text(cell: object) -> str:
    """Write a workbook's cell as a text file would hold it, without losing a digit."""
    if isinstance(cell, float) and math.isfinite(cell):
        # Without a point, which would pass for evidence of the decimal mark in the cells that hold text.
        mantissa, exponent = f"{cell:.17e}".split("e")
        return f"{mantissa.replace('.', '')}e{int(exponent) - 17}"
    if isinstance(cell, datetime.datetime | datetime.time):
        return cell.isoformat()
    return str(cell).strip()


class Survey(NamedTuple):
    """What the rows of a sheet do not tell, or tell only once they have filled the memory."""

    cells: int  # in all rows together, each up to its last cell
    span: int  # the cells of the rectangle from A1 that holds every value
    valueless: dict[tuple[int, int], str]  # the text of each error or uncalculated formula, by row and column from 0


def survey(path: Path) -> dict[str, Survey]:
    """Look through the XML of an .xlsx workbook, and return the survey of each sheet by its name."""
    with zipfile.ZipFile(path) as archive:
        return {name: _survey_sheet(archive, part) for name, part in _sheet_parts(archive).items()}


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    """The file within the archive that holds each sheet."""
    relationships = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relationship.get("Id"): relationship.get("Target", "") for relationship in relationships}
    parts = {}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        (identifier,) = (value for key, value in sheet.items() if key.endswith("}id"))
        parts[sheet.get("name", "")] = posixpath.normpath(posixpath.join("/xl", targets[identifier])).lstrip("/")
    return parts


def _survey_sheet(archive: zipfile.ZipFile, part: str) -> Survey:
    cells = height = width = 0
    valueless = {}
    row_number = 0
    with archive.open(part) as file:
        for _, row in ElementTree.iterparse(file):
            if not row.tag.endswith("}row"):
                continue
            # A row or a cell that does not say where it is follows the one before.
            row_number = int(row.get("r", row_number + 1))
            column_number = 0
            for cell in row.iterfind("{*}c"):
                column_number = _column_of(cell.get("r", "")) or column_number + 1
                has_content = len(cell) > 0  # and not only a style
                if has_content:
                    height = max(height, row_number)
                    width = max(width, column_number)
                if text := _instead_of_value(cell):
                    valueless[row_number - 1, column_number - 1] = text
            cells += column_number
            row.clear()
    return Survey(cells=cells, span=height * width, valueless=valueless)


def _column_of(reference: str) -> int | None:
    """28 for "AB7"."""
    match = _REFERENCE.fullmatch(reference.upper())
    if match is None:
        return None
    number = 0
    for letter in match["column"]:
        number = _LETTERS * number + ord(letter) - ord("A") + 1
    return number


def _instead_of_value(cell: ElementTree.Element) -> str | None:
    value = cell.findtext("{*}v")
    formula = cell.findtext("{*}f")
    if value:
        return value if cell.get("t") == "e" else None
    return None if formula is None else f"={formula}"
