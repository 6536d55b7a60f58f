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

Summary = list[RenderableType]  # paragraphs and tables, in order; "" is a blank line
Cells = list[str | Text]  # of a table's row
Rows = Iterable[Cells]

DISCLAIMER = (
    "This is a screening estimate, not an approval. It holds only for the tested loading, and the capsize "
    "prediction has not been checked against a measured damaged ship."
)
STATICS_DISCLAIMER = "This is a screening calculation, not an approval. Intact stability is not judged."
_DECIMALS_BY_UNIT = {"m·rad": 4, "m": 3, "m²": 2, "s": 2, "": 0}


def console(stderr: bool = False) -> Console:
    """A terminal that prints text as it is, on standard output or on standard error."""
    return Console(stderr=stderr, markup=False, emoji=False, highlight=False)


def heading(text: str) -> Text:
    """A line in bold, which a page makes a heading."""
    return Text(text, style="bold")


def number(value: float | None, decimals: int) -> str:
    """Fixed decimals, with no minus sign on a zero and a dash for what is unknown."""
    return "-" if value is None or math.isnan(value) else f"{value:z.{decimals}f}"


def decimals_to_tell_apart(value: float, limit: float, least: int) -> int:
    """The decimals, `least` or more, at which a figure that misses its limit does not read the same as that."""
    for decimals in range(least, 10):
        if number(value, decimals) != number(limit, decimals):
            return decimals
    return least


def significant(value: float, digits: int = 3) -> str:
    """A figure to so many significant digits. Large ones are written out, and NaN is a dash."""
    if math.isnan(value):
        return "-"
    if 10**digits - 1 <= abs(value) < 1e9:
        return f"{value:z.0f}"
    return f"{value:z.{digits}g}"


def chance_text(chance: float) -> str:
    """A probability in per cent, never rounded to a certainty."""
    if 0 < chance < 0.005:
        return "<1 %"
    if 0.995 <= chance < 1:
        return ">99 %"
    return f"{100 * chance:.0f} %"


def minutes(seconds: float) -> str:
    """A time as minutes and seconds, such as 12:05."""
    whole_minutes, rest = divmod(round(seconds), 60)
    return f"{whole_minutes}:{rest:02}"


def damage_text(damage: str | None) -> str:
    """The state of a ship for a title: "intact", or "damage" and its name."""
    return "intact" if damage is None else f"damage {damage}"


def table(headings: Sequence[str], rows: Iterable[Sequence[str | Text]], left: Sequence[int] = ()) -> Table:
    """A table whose columns are aligned right, apart from those numbered in `left`, from 0."""
    result = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for column, title in enumerate(headings):
        result.add_column(Text(title), justify="left" if column in left else "right", overflow="fold")
    for row in rows:
        result.add_row(*(Text(cell) if isinstance(cell, str) else cell for cell in row))
    return result


def firmness_lines(firmness: str | None, mattering: Iterable[str]) -> Summary:
    """The sentence on how firm a result is, if that was examined. `mattering` names the changes that alter it."""
    if firmness is None:
        return []
    if firmness == "firm":
        return ["This is firm: none of the uncertain assumptions changes it."]
    return [f"This is marginal. It depends on: {', '.join(dict.fromkeys(mattering))}."]


class TerminalOnly(str):
    """A line that pages leave out."""


def written_to(files: Sequence[Path]) -> Summary:
    """The line that lists the files of one folder that a command wrote, if it wrote any."""
    if not files:
        return []
    names = ", ".join(file.name for file in files)
    return [TerminalOnly(f"Wrote {names} to {files[0].parent}")]


def notice_lines(notices: Iterable[str]) -> Summary:
    """A line for each different notice."""
    return [Text.assemble(("Notice: ", "yellow"), notice) for notice in dict.fromkeys(notices)]


def undescribed_line(volume: float) -> Summary:
    """The line that goes beside a verdict, if it takes a `volume` in m³ to flood that lies in no room."""
    if not volume:
        return []
    return [f"This takes {significant(volume)} m³ that lie in no room to flood; a notice says where."]


def verdict_word(verdict: str, is_qualified: bool = False) -> Text:
    """A verdict in its colour. A survival that `is_qualified` is not green."""
    styles = {"survives": "bold yellow" if is_qualified else "bold green", "capsizes": "bold red"}
    return Text(verdict, style=styles.get(verdict.lower(), "bold yellow"))


def pass_word(passes: bool) -> Text:
    """ "passes" in green, or "FAILS" in red."""
    return Text("passes", style="green") if passes else Text("FAILS", style="bold red")


def criteria_table(criteria: Iterable["Criterion"]) -> Table:
    """Each criterion with its value, its limit and its outcome."""
    headings = ("Criterion", "Paragraph", "Value", "Limit", "Unit", "")
    return table(headings, map(_criterion_row, criteria), left=(0, 1, 4, 5))


def _criterion_row(criterion: "Criterion") -> Cells:
    decimals = _DECIMALS_BY_UNIT.get(criterion.unit, 1)
    if not criterion.passes:
        decimals = decimals_to_tell_apart(criterion.value, criterion.limit, decimals)
    value = "never" if criterion.value == math.inf else number(criterion.value, decimals)
    relation = "≥" if criterion.relation == ">=" else "≤"
    limit = f"{relation} {number(criterion.limit, decimals)}"
    return [criterion.name, criterion.paragraph, value, limit, criterion.unit, pass_word(criterion.passes)]
