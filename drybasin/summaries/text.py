"""The pieces that summaries are made of. Users' text is never read as markup."""

import math
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from rich import box
from rich.console import Console, RenderableType
from rich.table import Table
from rich.text import Text

if TYPE_CHECKING:
    from scenarios.rules.criterion import Criterion

Summary = list[RenderableType]
Rows = Iterable[list[str | Text]]

DISCLAIMER = (
    "This is a screening estimate, not an approval. It holds only for the tested loading, and the capsize "
    "prediction has not been checked against a measured damaged ship."
)


def console(stderr: bool = False) -> Console:
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def heading(text: str) -> Text:
    return Text(text, style="bold")


def number(value: float | None, decimals: int) -> str:
    """Fixed decimals, with no minus sign on a zero and a dash for what is unknown."""
    return "-" if value is None or math.isnan(value) else f"{value:z.{decimals}f}"


def decimals_to_tell_apart(value: float, limit: float, least: int) -> int:
    """So that a figure that misses its limit never reads the same as that."""
    return next((count for count in range(least, 10) if number(value, count) != number(limit, count)), least)


def significant(value: float, digits: int = 3) -> str:
    """Large numbers are written out."""
    return (
        "-" if math.isnan(value) else f"{value:z.0f}" if 10**digits - 1 <= abs(value) < 1e9 else f"{value:z.{digits}g}"
    )


def chance_text(chance: float) -> str:
    """Never rounded to a certainty."""
    return "<1 %" if 0 < chance < 0.005 else ">99 %" if 0.995 <= chance < 1 else f"{100 * chance:.0f} %"


def minutes(seconds: float) -> str:
    return "{}:{:02}".format(*divmod(round(seconds), 60))


def table(headings: Sequence[str], rows: Iterable[Sequence[str | Text]], left: Sequence[int] = ()) -> Table:
    """Columns are aligned right, apart from those numbered in `left`."""
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column, title in enumerate(headings):
        result.add_column(Text(title), justify="left" if column in left else "right", overflow="fold")
    for row in rows:
        result.add_row(*(Text(cell) if isinstance(cell, str) else cell for cell in row))
    return result


def firmness_line(firmness: str | None, mattering: Iterable[str]) -> str:
    if firmness is None:
        return "How far this depends on the uncertain assumptions was not examined; --firmness does that."
    if firmness == "firm":
        return "This is firm: none of the uncertain assumptions changes it."
    return f"This is marginal. It depends on: {', '.join(dict.fromkeys(mattering))}."


class TerminalOnly(str):
    """A line that pages leave out."""


def written_to(files: Sequence[Path]) -> Summary:
    return [TerminalOnly(f"Wrote {', '.join(file.name for file in files)} to {files[0].parent}")] if files else []


def notice_lines(notices: Iterable[str]) -> Summary:
    return [Text.assemble(("Notice: ", "yellow"), notice) for notice in dict.fromkeys(notices)]


def undescribed_line(volume: float) -> Summary:
    """For beside a verdict."""
    return [f"This takes {significant(volume)} m³ that lie in no room to flood; a notice says where."] if volume else []


def verdict_word(verdict: str, is_qualified: bool = False) -> Text:
    """A survival that `is_qualified` is not green."""
    styles = {"survives": "bold yellow" if is_qualified else "bold green", "capsizes": "bold red"}
    return Text(verdict, style=styles.get(verdict.lower(), "bold yellow"))


def pass_word(passes: bool) -> Text:
    return Text("passes", style="green") if passes else Text("FAILS", style="bold red")


def criteria_table(criteria: Iterable["Criterion"]) -> Table:
    return table(
        ("Criterion", "Paragraph", "Value", "Limit", "Unit", ""), map(_criterion_row, criteria), left=(0, 1, 4, 5)
    )


def _criterion_row(one: "Criterion") -> list[str | Text]:
    decimals = {"m·rad": 4, "m": 3, "m²": 2, "s": 2, "": 0}.get(one.unit, 1)
    if not one.passes:
        decimals = decimals_to_tell_apart(one.value, one.limit, decimals)
    value = "never" if one.value == math.inf else number(one.value, decimals)
    limit = f"{'≥' if one.relation == '>=' else '≤'} {number(one.limit, decimals)}"
    return [one.name, one.paragraph, value, limit, one.unit, pass_word(one.passes)]
