"""Finding a table among titles and comments: where its numbers begin, and their names and units."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from hydro.support.errors import InputError
from scenarios.data_files.cells import decimal_mark, is_missing, is_number, is_stamp, number, seconds_of
from scenarios.data_files.columns import Block, column
from scenarios.data_files.units import unit_named

HEAD_ROWS = 1000  # in which the table must begin
_HEADING_ROWS = 8  # above the numbers, in which names and units are sought
Row = Sequence[str]


@dataclass(frozen=True)
class Layout:
    first: int  # the index of the first row of numbers
    headings: list[str]
    units: list[str]
    kinds: list[str]  # "number", "stamp" or "text"
    marks: list[str]  # the decimal mark of each column
    notices: tuple[str, ...]
    by_blanks: bool  # between which an empty cell cannot be seen


def count_values(row: Row) -> int:
    """How many cells hold a number or a time; none if the row is mostly text."""
    values = sum(is_number(cell) or is_stamp(cell) for cell in row)
    return values if values >= 2 and 2 * values >= sum(not is_missing(cell) for cell in row) else 0


def width_of(row: Row) -> int:
    return max((index + 1 for index, cell in enumerate(row) if cell), default=0)


def first_row_of_numbers(rows: Sequence[Row]) -> int | None:
    """The first from which rows of numbers follow one another: one among the titles does not count."""
    filled = [index for index, row in enumerate(rows) if width_of(row)]
    numeric = [index for index in filled if count_values(rows[index])]
    if not numeric:
        return None
    usual = Counter(len(rows[index]) for index in numeric).most_common(1)[0][0]
    full = {index for index in numeric if len(rows[index]) == usual}
    needed = min(3, len(full))
    place = next((n for n in range(len(filled)) if full.issuperset(filled[n : n + needed])), filled.index(min(full)))
    # Rows with gaps, just above, belong to the table.
    while place and all(is_number(c) or is_stamp(c) or is_missing(c) for c in rows[filled[place - 1]]):
        if not any(map(is_number, rows[filled[place - 1]])):
            break
        place -= 1
    return filled[place]


def find_layout(source: str, above: Sequence[Row], body: Sequence[Row], by_blanks: bool = False) -> Layout:
    """`above` are all the rows before the first of numbers, and `body` some from there on."""
    body = [row for row in body if count_values(row)]
    width = Counter(map(width_of, body)).most_common(1)[0][0]
    # The last column may have a name and no values. Between blanks, one name too many is rather a name in two words.
    names, units = _headings(source, above, width, max(map(len, body)) + (not by_blanks))
    cells = [[row[i] for row in body if i < len(row)] for i in range(len(names))]
    kinds = [_kind(own) for own in cells]
    usual, notices = decimal_mark(cell for own in cells for cell in own), []
    doubtful = next((c for own in cells for c in own if is_number(c) and re.search("[.,]", c)), None)
    if usual is None and doubtful:
        usual = "," if "," in doubtful else "."
        notices += [f"{source}: the comma in {doubtful!r} is read as a decimal mark."] if usual == "," else []
    if texts := [name for name, kind in zip(names, kinds, strict=True) if kind == "text" and name]:
        notices.append(f"{source}: columns of text are left out: {', '.join(texts)}.")
    marks = [decimal_mark(own) or usual or "." for own in cells]
    return Layout(len(above), names, units, kinds, marks, tuple(notices), by_blanks)


def _kind(cells: list[str]) -> str:
    filled = [cell for cell in cells if not is_missing(cell)]
    if 2 * sum(map(is_number, filled)) >= len(filled):
        return "number"
    return "stamp" if 2 * sum(map(is_stamp, filled)) >= len(filled) else "text"


def _is_units(row: Row) -> bool:
    filled = [cell for cell in row if cell]
    known = sum(bool(unit_named(cell)) or cell[0] in "[(" or cell in ("-", "V", "%") for cell in filled)
    return 2 * known > len(filled)


def _headings(source: str, above: Sequence[Row], width: int, most: int) -> tuple[list[str], list[str]]:
    near = [(n, row) for n, row in enumerate(above, start=1) if any(re.search(r"[\w°]", cell) for cell in row)]
    near = near[: -_HEADING_ROWS - 1 : -1]
    units = next((row for _, row in near if _is_units(row) and 2 * width_of(row) > width), ())
    worded = [(n, row) for n, row in near if row is not units and not count_values(row) and width_of(row) > 1]
    fitting = [row for _, row in worded if width <= len(row) and width_of(row) <= most]
    if not fitting and worded:
        line, row = max(worded, key=lambda pair: width_of(pair[1]))
        raise InputError(
            f"{source}: line {line} has {width_of(row)} names for {width} columns of numbers. Give each column "
            "one name, with no blank in it unless another separator is used, and no decimal commas between commas."
        )
    names = list(fitting[0]) if fitting else [f"column {n + 1}" for n in range(width)]
    names = names[: max(width, width_of(names))]
    if units and len(units) < width:  # between blanks, an empty cell cannot be seen
        raise InputError(f"{source}: has {len(units)} units for {width} columns. Write - for a column that has none.")
    return names, [*units, *[""] * len(names)][: len(names)]


class Gatherer:
    """Collects a table's rows, and what was wrong with them."""

    def __init__(self, source: str, layout: Layout) -> None:
        self.source, self.layout = source, layout
        self.parts: list[list[np.ndarray]] = []
        self._skipped: list[int] = []
        self._short: list[int] = []
        self._unreadable: list[str] = []

    def add_rows(self, rows: Sequence[Row], first_line: int) -> None:
        """Cell by cell. Rows of text are skipped, and text among numbers counts as missing."""
        layout, kept = self.layout, []
        for line, row in enumerate(rows, start=first_line):
            if not any(is_number(cell) or is_stamp(cell) for cell in row) or _is_remark(row):
                self._check_order(row, line)
                self._skipped += [line] if width_of(row) else []
            elif layout.by_blanks and len(row) < len(layout.headings):
                self._short.append(line)
            elif width_of(row) > len(layout.headings):
                raise InputError(
                    f"{self.source}: line {line} has {width_of(row)} values under {len(layout.headings)} names. "
                    "Mend or remove it."
                )
            else:
                kept.append([self._value(row, index, line) for index in range(len(layout.headings))])
        kinds = [float if kind == "number" else object for kind in layout.kinds]
        self.parts.append([np.array([row[i] for row in kept], dtype=kind) for i, kind in enumerate(kinds)])

    def _check_order(self, row: Row, line: int) -> None:
        """The headings may be repeated, but the columns must stay as they are."""
        own, headings = [cell for cell in row if cell], [name for name in self.layout.headings if name]
        if len(set(own) & set(headings)) > 1 and own != headings:
            raise InputError(f"{self.source}: line {line} begins a table with other columns. Save it as its own file.")

    def _value(self, row: Row, index: int, line: int) -> float | str:
        cell = row[index] if index < len(row) else ""
        if self.layout.kinds[index] != "number":
            return cell
        value = number(cell, self.layout.marks[index])
        if value is None:
            self._unreadable.append(f"{cell[:30]!r} on line {line}")
        return math.nan if value is None else value

    def block(self, name: str) -> Block:
        layout, columns, notices = self.layout, [], list(self.layout.notices)
        for index, (heading, unit, kind) in enumerate(zip(layout.headings, layout.units, layout.kinds, strict=True)):
            values = np.concatenate([part[index] for part in self.parts])
            if kind == "stamp":
                columns.append(replace(column(heading or "time", seconds_of(values), "s"), is_clock=True))
            elif kind == "number" and (heading or _holds_data(values)):
                columns.append(column(heading or f"column {index + 1}", values, unit))
        if self._skipped:
            notices.append(f"{self.source}: left out {len(self._skipped)} lines of text, from line {self._skipped[0]}.")
        if self._short:
            notices.append(
                f"{self.source}: left out {len(self._short)} lines with too few values, from line {self._short[0]}. "
                "Write NaN for a missing one."
            )
        if self._unreadable:
            notices.append(
                f"{self.source}: {len(self._unreadable)} cells hold no number and count as missing, "
                f"the first being {self._unreadable[0]}."
            )
        return Block(name, columns, tuple(notices))


def _is_remark(row: Row) -> bool:
    """A comment, or a footer such as a row of means."""
    words = [cell for cell in row if not (is_missing(cell) or is_number(cell) or is_stamp(cell))]
    opening = row[0].lower().rstrip(": ")
    return (
        (opening.startswith(("#", "%", "!", "//")) and not is_missing(opening))
        or opening in ("total", "sum", "mean", "average", "min", "max", "std")
        or 2 * len(words) > width_of(row)
    )


def _holds_data(values: np.ndarray) -> bool:
    """Whether a column without a name is more than empty, or the numbers of the rows."""
    return bool(np.isfinite(values).any() and not (np.diff(values) == 1).all())
