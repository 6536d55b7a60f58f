"""A list of named things, such as rooms, as rows of text under a row of headings. It is a text file or a workbook."""

import csv
import io
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from hydro.support.errors import InputError
from hydro.support.text_file import decoded
from scenarios.data_files.cells import BLANKS, SEPARATORS
from scenarios.data_files.grid import MOST_MEGABYTES, workbook_sheets


class Listing(NamedTuple):
    """The rows are those under the headings that hold anything, by their numbers as an editor shows them."""

    headings: list[str]
    rows: dict[int, list[str]]
    notices: list[str]


def read_listing(path: Path, is_heading: Callable[[list[str]], bool], wanted: str) -> Listing:
    """Read the table under the first row that `is_heading`. `wanted` says in an error what such a row holds."""
    if not path.is_file():
        raise InputError(f"{path}: no such file. Check the path.")
    suffix = path.suffix.lower()
    if suffix in (".xls", ".ods"):  # whose errors could not be told from empty cells
        raise InputError(f"{path}: this kind of workbook is not read. Save it as .xlsx or as CSV.")
    notices: list[str] = []
    if suffix in (".xlsx", ".xlsm"):
        sheets = workbook_sheets(path)
        tables = {name: [[_text_of(cell) for cell in row] for row in rows] for name, rows in sheets.items()}
    else:
        text, notices = decoded(path, MOST_MEGABYTES)
        separators = [separator for separator in SEPARATORS if separator != BLANKS]
        tables = {separator: _rows_of(text, separator) for separator in separators}

    headed = {name: table for name, table in tables.items() if any(map(is_heading, table))}
    if not headed:
        raise InputError(f"{path}: has no row of headings. Give it one with {wanted}.")
    if len(headed) > 1 and suffix.startswith(".xls"):
        raise InputError(f"{path}: the sheets {' and '.join(map(repr, headed))} each hold such a list. Keep one.")
    table = next(iter(headed.values()))
    first = next(index for index, row in enumerate(table) if is_heading(row))
    headings = table[first]
    below = enumerate(table[first + 1 :], start=first + 2)
    rows = {number: row for number, row in below if any(row) and row != headings}  # a page may repeat its headings
    if not suffix.startswith(".xls"):
        _check_widths(path, headings, rows)
    return Listing(headings, rows, notices)


def _text_of(cell: object) -> str:
    """A workbook's cell as it is shown, so that a room named 101 keeps that name."""
    return f"{cell:.15g}" if isinstance(cell, float) else str(cell).strip()


def _rows_of(text: str, separator: str) -> list[list[str]]:
    """A cell in quotes may hold a line break. A text that cannot be divided so has no rows."""
    lines = io.StringIO(text.replace("\0", ""))
    try:
        return [[cell.strip() for cell in row] for row in csv.reader(lines, delimiter=separator, skipinitialspace=True)]
    except csv.Error:
        return []


def _check_widths(path: Path, headings: list[str], rows: dict[int, list[str]]) -> None:
    """A decimal comma between commas, or one in a name, would move all the later cells."""
    for number, row in rows.items():
        if any(row[len(headings) :]):
            raise InputError(
                f"{path}: row {number}: has more cells than there are headings. Put quotes round a cell that holds a "
                "comma, or part the cells by semicolons."
            )
