"""A small table, read whole and with its empty cells in their places, as a table of offsets needs it.

A record may lose a cell and carry on with a notice. Here a lost cell would change the hull, so whatever is no number
stays as text, for the caller to refuse.
"""

import re
from pathlib import Path
from typing import NamedTuple

from hydro.support.errors import InputError
from hydro.support.text_file import content_of, decoded
from scenarios.data_files.cells import BLANKS, SEPARATORS, split_line, ungrouped_number
from scenarios.data_files.workbook import Rows, read_sheets, survey

MOST_MEGABYTES = 20
MOST_CELLS = 1_000_000
_LARGEST_SPAN = 20 * MOST_CELLS  # a sheet is read as a full rectangle, however few of its cells hold anything
_EMPTY = ("", "-", "–", "—")
_COMMENT = re.compile(r"#(?!#*$|[A-Z/0]+[!?]?$)")  # but not a spreadsheet's #N/A or #REF!
_BEGINS_WITH_NUMBER = re.compile(r"[\s\"',;|]*[-+−]?[.,]?\d")
_DECIMAL_COMMAS_BETWEEN_BLANKS = re.compile(r"\s*(-?\d+(,\d+)?\s+){2,}-?[\d,]+\s*")
_BLANKS_BETWEEN_CELLS = re.compile(r"\s+(?![\s(\[])")  # a unit in brackets still belongs to its heading

Cell = float | str | None


class Row(NamedTuple):
    """One row of a table. An empty cell is None."""

    number: int  # from 1, as an editor shows it
    cells: list[Cell]


def read_rows(path: Path) -> tuple[list[Row], list[str]]:
    """Return the rows that hold anything, all as long as the longest and without the empty columns, and notices."""
    suffix = path.suffix.lower()
    if suffix in (".xls", ".ods"):  # whose errors could not be told from empty cells
        raise InputError(f"{path}: this kind of workbook is not read. Save it as .xlsx or as CSV.")
    notices: list[str] = []
    if suffix in (".xlsx", ".xlsm"):
        table, notices = _from_workbook(path)
    else:
        table = _from_text(path)

    rows = []
    filled_columns: set[int] = set()
    for number, written in enumerate(table, start=1):
        cells = [_cell(value) for value in written]
        filled = [column for column, cell in enumerate(cells) if cell is not None]
        if filled and not _COMMENT.match(str(cells[0])):
            rows.append(Row(number, cells))
            filled_columns.update(filled)
    _check_count(path, len(rows) * len(filled_columns))
    _check_decimal_marks(path, table)
    columns = sorted(filled_columns)
    return [_in_columns(row, columns) for row in rows], notices


def _in_columns(row: Row, columns: list[int]) -> Row:
    return Row(row.number, [row.cells[column] if column < len(row.cells) else None for column in columns])


def _cell(value: object) -> Cell:
    text = str(value).strip().replace("−", "-")
    if text in _EMPTY:
        return None
    number = ungrouped_number(text)
    return text if number is None else number


def _holds_number(value: object) -> bool:
    return isinstance(_cell(value), float)


def _check_count(path: Path, cells: int, most: int = MOST_CELLS) -> None:
    if cells > most:
        raise InputError(f"{path}: has more than {MOST_CELLS:,} cells, which is the limit. Give fewer rows.")


def _check_decimal_marks(path: Path, table: Rows) -> None:
    """With both marks in one table, either may part the thousands."""
    first_use: dict[str, str] = {}
    for number, row in enumerate(table, start=1):
        for value in row:
            if not (isinstance(value, str) and _holds_number(value)):
                continue
            for mark in ".,":
                if mark in value:
                    first_use.setdefault(mark, f"{value!r} in row {number}")
    if len(first_use) == 2:
        raise InputError(
            f"{path}: has both {first_use['.']} and {first_use[',']}, so it is not clear which is the decimal mark. "
            "Write all numbers alike, with no mark between the thousands."
        )


def _from_text(path: Path) -> Rows:
    text, _ = decoded(path, MOST_MEGABYTES)
    lines = text.split("\n")
    separator = _separator(lines)
    if separator != BLANKS:
        return [split_line(line, separator) for line in lines]
    table = [_BLANKS_BETWEEN_CELLS.split(line.strip()) for line in lines]
    _check_no_cell_is_lost(path, table)
    return table


def _separator(lines: list[str]) -> str:
    """The first that most lines of numbers hold. A row may have a single number among its dashes and empty cells."""
    numeric = [line for line in lines if _BEGINS_WITH_NUMBER.match(line)] or lines
    for separator in SEPARATORS:
        if separator == "," and all(map(_DECIMAL_COMMAS_BETWEEN_BLANKS.fullmatch, numeric)):
            continue
        holding = sum(separator in line for line in numeric)
        if holding > len(numeric) / 2:
            return separator
    return BLANKS


def _check_no_cell_is_lost(path: Path, table: Rows) -> None:
    widths = {number: len(row) for number, row in enumerate(table, start=1) if _holds_number(row[0])}
    if not widths:
        return
    full_width = max(widths.values())
    first_full = next(number for number, row in enumerate(table, start=1) if len(row) == full_width)
    first_row = min(first_full, *widths)
    for number, width in widths.items():
        # The first may be the headings of a matrix, without a corner.
        needed = full_width - 1 if number == first_row else full_width
        if width < needed:
            raise InputError(
                f"{path}: row {number}: has fewer cells than others, and spaces do not tell which is missing. "
                "Write a dash for an empty cell."
            )


def _from_workbook(path: Path) -> tuple[Rows, list[str]]:
    """The sheet with "offset" in its name, or else the first that holds numbers."""
    sheets = workbook_sheets(path)
    if not sheets:
        return [], []
    named = [name for name in sheets if "offset" in name.lower()]
    name = (named or list(sheets))[0]
    notices = [f"read the sheet {name!r}, and no other."] if len(sheets) > 1 else []
    return sheets[name], notices


def workbook_sheets(path: Path) -> dict[str, Rows]:
    """The sheets of an .xlsx workbook that hold numbers, by their names."""
    content_of(path, MOST_MEGABYTES)  # which refuses a file that is too large, or unreadable
    try:
        return _sheets_with_numbers(path)
    except InputError:
        raise
    except Exception as error:  # the libraries raise anything at a damaged file
        raise InputError(f"{path}: cannot be read as a workbook. Save it again as .xlsx or as CSV.") from error


def _sheets_with_numbers(path: Path) -> dict[str, Rows]:
    """An error, or a formula that was never calculated, stays as its text, lest it be taken for an empty cell."""
    surveys = survey(path)
    for sheet in surveys.values():
        _check_count(path, sheet.cells)
        _check_count(path, sheet.span, _LARGEST_SPAN)
    sheets = {}
    for name, rows in read_sheets(path):
        for (row, column), text in surveys[name].valueless.items():
            _put(rows, row, column, text)
        if any(_holds_number(value) for cells in rows for value in cells):
            sheets[name] = rows
    return sheets


def _put(rows: Rows, row: int, column: int, text: str) -> None:
    """The cell may lie beyond the last that has a value."""
    while len(rows) <= row:
        rows.append([])
    while len(rows[row]) <= column:
        rows[row].append("")
    rows[row][column] = text
