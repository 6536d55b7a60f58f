"""Results as CSV tables that a spreadsheet opens as they are."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Row = dict[str, Any]  # each value under its column's heading


def write_csv(path: Path, rows: Iterable[Row]) -> None:
    """Write the rows under the first one's keys. It has a byte-order mark, or Excel would misread accents."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        for index, row in enumerate(rows):
            if index == 0:
                writer.writerow(map(_cell, row.keys()))
            writer.writerow(map(_cell, row.values()))


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return f"{value:z.6g}" if math.isfinite(value) else ""
    if isinstance(value, tuple):
        return _as_text("; ".join(map(str, value)))
    return _as_text(value or "")


def _as_text(text: str) -> str:
    """With an apostrophe before it, if a spreadsheet would take it for a formula."""
    is_like_formula = text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r"))
    return f"'{text}" if is_like_formula else text
