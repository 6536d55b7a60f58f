"""Results as CSV tables that a spreadsheet opens as they are."""

import csv
import math
from collections.abc import Iterable
from pathlib import Path
from typing import Any

Row = dict[str, Any]


def write_csv(path: Path, rows: Iterable[Row]) -> None:
    """With a byte-order mark, without which Excel misreads accents."""
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        writer = csv.writer(file)
        for index, row in enumerate(rows):
            writer.writerows(map(_cell, cells) for cells in ([row.values()] if index else [row, row.values()]))


def _cell(value: Any) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return str(value)
    if isinstance(value, float):
        return f"{value:z.6g}" if math.isfinite(value) else ""
    text = "; ".join(map(str, value)) if isinstance(value, tuple) else value or ""
    # A spreadsheet would take this for a formula.
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) or text.startswith(("\t", "\r")) else text
