"""The summary of a check of every loading."""

from drybasin.summaries.check import check_summary
from drybasin.summaries.text import STATICS_DISCLAIMER, Cells, Summary, TerminalOnly, heading, number, pass_word, table
from scenarios.rules.registry import TITLES
from scenarios.rules.stockholm import HIGHEST_HS
from scenarios.statics.check_result import CheckedLoadings, CheckResult


def loadings_summary(result: CheckedLoadings, every_case: bool = False) -> Summary:
    """A row for each loading. With `every_case`, each one's whole summary comes first."""
    first = result.loadings[0]
    summary = [part for each in result.loadings if every_case for part in (*check_summary(each, every_case), "")]
    headings = (
        "Loading",
        "Draught\n(m)",
        "KG\n(m)",
        "GM\n(m)",
        TITLES[first.rules],
        "Weakest\ndamage",
        "Stockholm,\nup to",
    )
    summary += [
        heading(f"{result.ship}: all {len(result.loadings)} loadings"),
        table(headings, map(_row, result.loadings), left=(0, 4, 5, 6)),
        STATICS_DISCLAIMER,
    ]
    if first.files:
        summary.append(TerminalOnly(f"Wrote a folder for each to {first.files[0].parent.parent}"))
    return summary


def _row(result: CheckResult) -> Cells:
    return [
        result.loading,
        *(number(figure, 2) for figure in (result.draught, result.kg, result.gm)),
        pass_word(result.passes),
        min(result.cases, key=lambda case: (case.passes, case.margin)).damage,
        stockholm_text(result.stockholm.limiting_hs),
    ]


def stockholm_text(limiting_hs: float | None) -> str:
    """The highest sea that the calculation allows, to follow the words "up to"."""
    if limiting_hs is None:
        return "no Hs"
    return "any Hs" if limiting_hs >= HIGHEST_HS else f"Hs {limiting_hs:.2f} m"
