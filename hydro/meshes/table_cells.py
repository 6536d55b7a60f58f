"""The cells of a table in a text file or an Excel workbook."""

import csv
import io
import re
from pathlib import Path
from typing import Any, NamedTuple

from hydro.support.errors import InputError
from hydro.support.text_file import content_of, decoded
from hydro.support.threads import without_warnings

MOST_MEGABYTES = 20
MOST_CELLS = 1_000_000
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)(e[-+]?\d+)?", re.IGNORECASE)
_COMMENT = re.compile(r"#(?!#*$|[A-Z/0]+[!?]?$)")  # but not a spreadsheet's #N/A or #REF!
_BLANKS = ("", "-", "–", "—")

Cell = float | str | None


class Row(NamedTuple):
    number: int  # from 1, as an editor shows it
    cells: list[Cell]


def read_rows(path: Path) -> tuple[list[Row], list[str]]:
    """The rows that hold anything, all as long as the longest and without the empty columns; and notices."""
    if path.suffix.lower() in (".xls", ".ods"):
        raise InputError(f"{path}: this kind of workbook is not read. Save it as .xlsx or as CSV.")
    table, notices = _workbook(path) if path.suffix.lower() in (".xlsx", ".xlsm") else (_text(path), [])
    rows = [Row(number, [_cell(value) for value in values]) for number, values in enumerate(table, start=1)]
    rows = [
        row for row in rows if any(cell is not None for cell in row.cells) and not _COMMENT.match(str(row.cells[0]))
    ]
    columns = sorted({column for row in rows for column, cell in enumerate(row.cells) if cell is not None})
    _check_count(path, len(rows) * len(columns))
    _check_decimal_marks(path, table)
    return [Row(n, [cells[c] if c < len(cells) else None for c in columns]) for n, cells in rows], notices


def _cell(value: object) -> Cell:
    text = "" if value is None else str(value).strip().replace("−", "-")
    if _NUMBER.fullmatch(text):
        return float(text.replace(",", "."))
    return None if text in _BLANKS else text


def _check_count(path: Path, cells: int) -> None:
    if cells > MOST_CELLS:
        raise InputError(f"{path}: has more than {MOST_CELLS:,} cells, which is the limit. Give fewer offsets.")


def _check_decimal_marks(path: Path, table: list[list[object]]) -> None:
    first: dict[str, str] = {}
    for number, values in enumerate(table, start=1):
        for value in values:
            if isinstance(value, str) and _NUMBER.fullmatch(value.strip()):
                first.update(
                    {mark: f"{value!r} in row {number}" for mark in ".," if mark in value and mark not in first}
                )
    if len(first) == 2:
        raise InputError(
            f"{path}: has both {first['.']} and {first[',']}, so it is not clear which is the decimal mark. "
            "Write all numbers alike, with no mark between the thousands."
        )


def _text(path: Path) -> list[list[object]]:
    lines = decoded(path, MOST_MEGABYTES)[0].split("\n")
    numeric = [line for line in lines if re.match(r"[\s\"',;|]*[-+−]?[.,]?\d", line)] or lines
    # A comma comes last, since it may be the decimal mark between any of the others.
    for delimiter in "\t;|,":
        if 2 * sum(delimiter in line.strip(" ") for line in numeric) > len(numeric):
            if delimiter == "," and all(re.fullmatch(r"\s*(-?\d+(,\d+)?\s+){2,}-?[\d,]+\s*", line) for line in numeric):
                break
            try:
                return [list(next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))) for line in lines]
            except csv.Error as error:
                raise InputError(f"{path}: is not a table of text ({error}). Save it as CSV.") from None
    # Between spaces a unit in brackets still belongs to its heading.
    table: list[list[object]] = [list(re.split(r"\s+(?![\s(\[])", line.strip())) for line in lines]
    counts = {n: len(row) for n, row in enumerate(table, start=1) if isinstance(_cell(row[0]), float)}
    most = max(counts.values(), default=0)
    first = min([*counts, *(n for n, row in enumerate(table, start=1) if len(row) == most)], default=0)
    # The first may be the headings of a matrix, without a corner.
    if short := [n for n, count in counts.items() if count < most - (n == first)]:
        raise InputError(
            f"{path}: row {short[0]}: has fewer cells than others, and spaces do not tell which is missing. "
            "Write a dash for an empty cell."
        )
    return table


def _workbook(path: Path) -> tuple[list[list[object]], list[str]]:
    """The sheet with "offset" in its name, or else the first that holds numbers."""
    import openpyxl  # slow to import

    content, sheets = content_of(path, MOST_MEGABYTES), {}
    try:
        with without_warnings():  # about styles and extensions, which are of no concern here
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=only) for only in (True, False)
            )
            for sheet in values.worksheets:
                table = _sheet(path, sheet, formulas[sheet.title])
                if any(isinstance(_cell(value), float) for row in table for value in row):
                    sheets[sheet.title] = table
    except InputError:
        raise
    except Exception as error:  # openpyxl raises anything at a damaged file
        raise InputError(f"{path}: cannot be read as a workbook. Save it again as .xlsx or as CSV.") from error
    name = next((name for name in sheets if "offset" in name.lower()), next(iter(sheets), ""))
    return sheets.get(name, []), [f"read the sheet {name!r}, and no other."] if len(sheets) > 1 else []


def _sheet(path: Path, values: Any, formulas: Any) -> list[list[object]]:
    """A formula that was never calculated stays as its text, lest it be taken for an empty cell."""
    table, cells = [], 0
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some programs declare them wrongly
    for row, written in zip(values.values, formulas.values, strict=True):
        table.append([text if value is None else value for value, text in zip(row, written, strict=True)])
        _check_count(path, cells := cells + len(row))
    return table
