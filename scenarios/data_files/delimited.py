"""Text tables, in any common separator, decimal mark and encoding. Long ones are read a piece at a time."""

import csv
import io
import re
import unicodedata
from collections.abc import Iterator
from itertools import chain, islice
from pathlib import Path

import numpy as np

from hydro.support.errors import InputError
from hydro.support.text_file import encoding_of
from hydro.support.threads import without_warnings
from scenarios.data_files.columns import Block
from scenarios.data_files.layout import (
    HEAD_ROWS,
    Gatherer,
    Layout,
    count_values,
    find_layout,
    first_row_of_numbers,
    width_of,
)

_SEPARATORS = ("\t", ";", "|", ",", " ")
_PIECE_LINES = 20_000
_FEW_LINES = 200  # are read cell by cell
_SNIFFED_BYTES = 200_000


def read_delimited(path: Path) -> list[Block]:
    with path.open("rb") as file:
        start = file.read(_SNIFFED_BYTES)
    encoding, notices = encoding_of(start), []
    if encoding == "utf-8-sig" and "\ufffd" in start.decode(encoding, errors="replace")[:-1]:
        encoding = "cp1252"
        notices.append(f"{path}: is not UTF-8, and was read as Windows-1252. Check the accents in names.")
    with path.open(encoding=encoding, errors="replace") as text:
        head = list(islice(text, HEAD_ROWS))
        separator, layout = _sniffed(path, head)
        gatherer, lines, line = Gatherer(str(path), layout), chain(head[layout.first :], text), layout.first + 1
        while piece := list(islice(lines, _PIECE_LINES)):
            _gather(gatherer, piece, line, separator)
            line += len(piece)
    block = gatherer.block("")
    return [Block("", block.columns, (*notices, *block.notices))]


def _cells(line: str, separator: str) -> list[str]:
    line = line.strip(" \n\x1a\0\ufeff")
    if separator == " " and '"' not in line:
        return line.split()
    if '"' not in line:
        return [cell.strip() for cell in line.split(separator)]
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])]
    except csv.Error:
        return [line]


def _sniffed(path: Path, head: list[str]) -> tuple[str, Layout]:
    sample = head[:: max(len(head) // 50, 1)]
    separator = max(_SEPARATORS, key=lambda mark: sum(count_values(_cells(line, mark)) > 0 for line in sample))
    rows = [_cells(line, separator) for line in head]
    first = first_row_of_numbers(rows)
    if first is None:
        raise InputError(
            f"{path}: no table of two or more columns of numbers begins in its first {HEAD_ROWS} lines. "
            "Save the record as delimited text, Excel, MATLAB, TDMS, NetCDF or HDF5."
        )
    body = rows[first : first + _FEW_LINES]
    width = max(width_of(row) for row in body if count_values(row))
    above = [_heading_cells(line, separator, width) for line in head[:first]]
    return separator, find_layout(str(path), above, body, by_blanks=separator == " ")


def _heading_cells(line: str, separator: str, width: int) -> list[str]:
    """The first way of dividing the line that gives a name for each column."""
    line = re.sub(r"^\ufeff?(#+|%+|!|//) *", "", unicodedata.normalize("NFC", line))

    def ways() -> Iterator[list[str]]:
        yield _cells(line, separator)
        if separator == " ":
            yield re.findall(r"[^\s\[(]*\s*[\[(][^\])]*[\])]|\S+", line.strip())
            yield re.findall(r"\S[^\[(]*[\[(][^\])]*[\])]", line)
            yield re.split(r"\s{2,}|\t", line.strip())
            yield from (_cells(line, other) for other in _SEPARATORS)

    return [cell.strip() for cell in next((way for way in ways() if len(way) == width), next(ways()))]


def _gather(gatherer: Gatherer, lines: list[str], first_line: int, separator: str) -> None:
    """Quickly where the lines are regular. Others are narrowed down, and then read cell by cell."""
    if len(lines) <= _FEW_LINES:
        gatherer.add_rows([_cells(line, separator) for line in lines], first_line)
    elif columns := _regular_columns(lines, separator, gatherer.layout):
        gatherer.parts.append(columns)
    else:
        step = max(len(lines) // 10, _FEW_LINES)
        for start in range(0, len(lines), step):
            _gather(gatherer, lines[start : start + step], first_line + start, separator)


def _regular_columns(lines: list[str], separator: str, layout: Layout) -> list[np.ndarray] | None:
    import pandas as pd  # which is slow to import

    try:
        with without_warnings():
            table = pd.read_csv(
                io.StringIO("".join(lines)),
                sep=r"\s+" if separator == " " else separator,
                decimal=layout.marks[layout.kinds.index("number")],
                header=None,
                skipinitialspace=True,
                dtype={index: float if kind == "number" else str for index, kind in enumerate(layout.kinds)},
            ).dropna(how="all")
    except ValueError:
        return None
    width = len(layout.kinds)
    if table.shape[1] < width or table.iloc[:, width:].notna().any(axis=None):
        return None
    if layout.by_blanks and table[width - 1].isna().any() and any(0 < len(line.split()) < width for line in lines):
        return None
    return [table[index].to_numpy() for index in range(width)]
