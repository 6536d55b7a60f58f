"""Summaries of a screening and of the remedies."""

from rich.text import Text

from drybasin.summaries.loadings import stockholm_text
from drybasin.summaries.margin import interval, outlook_line
from drybasin.summaries.text import (
    DISCLAIMER,
    Cells,
    Summary,
    chance_text,
    heading,
    number,
    pass_word,
    table,
    verdict_word,
    written_to,
)
from scenarios.capsize_search.capsize_curve import Estimate
from scenarios.design.cures import LANE_WIDTH, Price
from scenarios.design.remedies import RemediesResult, Remedy
from scenarios.design.screening import ScreenedDesign, ScreenResult
from scenarios.rules.registry import TITLES

_COLUMNS = 3  # designs in one table, so that it fits a terminal
_OUTLOOK_STYLES = {"likely to pass": "green", "likely to fail": "bold red"}


def screen_summary(result: ScreenResult) -> Summary:
    """A column for each design."""
    summary: Summary = [heading(f"Screening at Hs {result.hs:g} m")]
    summary += [f"{place}. {design.ship}, {design.loading}" for place, design in enumerate(result.designs, start=1)]
    for first in range(0, len(result.designs), _COLUMNS):
        columns = [_column(design) for design in result.designs[first : first + _COLUMNS]]
        labels = [label for label in columns[0] if any(column[label] for column in columns)]
        rows: list[Cells] = [[label, *(column[label] for column in columns)] for label in labels]
        numbers = [str(first + place + 1) for place in range(len(columns))]
        summary.append(table(("Design", *numbers), rows, left=range(len(columns) + 1)))
    summary.append("")
    if any(design.gain for design in result.designs):
        summary.append("All met the same waves and assumptions, so a gain is known better than either passing Hs.")
    return [*summary, DISCLAIMER, *written_to(result.files)]


def _column(design: ScreenedDesign) -> dict[str, str | Text]:
    """By the rows' labels. What a quick screening has not found is empty."""
    index: str | Text = "-"
    if design.meets_index is not None:
        index = Text.assemble(pass_word(design.meets_index), f": A {design.attained:.3f}, R {design.required:.3f}")
    gain = _gain_text(design.gain, design.gain_over + 1) if design.gain and design.gain_over is not None else ""
    outlook: str | Text = ""
    if design.outlook and design.chance is not None:
        is_qualified = design.outlook == "likely to pass" and not design.meets_rules
        style = "yellow" if is_qualified else _OUTLOOK_STYLES.get(design.outlook, "yellow")
        outlook = Text.assemble((design.outlook, style), f", {chance_text(design.chance)}")
    return {
        "Displacement": f"{design.displacement:.0f} t",
        "KG, GM": f"{design.kg:.2f} m, {design.gm:.2f} m",
        "Static rules": Text.assemble(pass_word(design.meets_rules), f" {TITLES[design.rules]}"),
        "Limiting KG": "none" if design.limiting_kg is None else f"{number(design.limiting_kg, 3)} m",
        "Stockholm, up to": stockholm_text(design.stockholm_hs),
        "SOLAS 2020": index,
        "The test's runs": verdict_word(design.verdict, is_qualified=not design.meets_rules),
        "Governing damage": design.governing_damage,
        "Lost by": design.way_lost or "",
        "Passing Hs": interval(design.passing_hs, decimals=1) if design.passing_hs else "",
        "Gain": gain,
        "Outlook": outlook,
    }


def _gain_text(gain: Estimate, over: int) -> str:
    if gain.estimate is not None:
        return f"{gain.estimate:+z.1f} m over {over} (95 %: {gain.low:+z.1f} to {gain.high:+z.1f})"
    if gain.low is not None:
        return f"{gain.low:+z.1f} m or more over {over}"
    if gain.high is not None:
        return f"{gain.high:+z.1f} m or less over {over}"
    return f"not known: as {over}, beyond the searched heights"


def remedies_summary(result: RemediesResult) -> Summary:
    """The ship as it is, the cures that suffice, and those that do not."""
    rules = TITLES[result.rules]
    summary: Summary = [heading(f"{result.ship}, {result.loading}: remedies for Hs {result.hs:g} m")]
    if not result.meets_rules:
        finding = f". {result.rules_finding} No model test makes up for that, so each cure below must mend it too."
        summary.append(Text.assemble((f"The ship fails {rules}", "bold red"), finding))
    summary += [
        outlook_line(result.outlook, result.chance, is_qualified=not result.meets_rules),
        f"Damage {result.governing_damage} governs, with a passing Hs of {interval(result.passing_hs, decimals=1)}.",
    ]
    enough = [remedy for remedy in result.remedies if remedy.suffices]
    if not result.remedies:
        summary.append("She needs no cure.")
    elif enough:
        summary += [
            heading("Each of these suffices"),
            table(("Cure", "Size", "Price", "Chance"), map(_cure_row, enough), left=(0, 1, 2)),
            f"Lanes are {LANE_WIDTH:g} m wide. The new steel's weight is not counted, and only this loading is judged.",
        ]
    else:
        summary.append("No one cure suffices. Combine two in a variant, and screen that.")
    if len(enough) < len(result.remedies):
        summary.append(heading("These do not"))
        summary += [_refusal(remedy) for remedy in result.remedies if not remedy.suffices]
    return [*summary, "", DISCLAIMER, *written_to(result.files)]


def _cure_row(remedy: Remedy) -> Cells:
    return [remedy.cure, remedy.size or "", _price_text(remedy.price or Price()), chance_text(remedy.chance or 0.0)]


def _price_text(price: Price) -> str:
    parts = {
        f"{price.kg:.2f} m of KG": price.kg,
        f"{price.lane_metres:.0f} lane metres": price.lane_metres,
        f"{price.steel_area:.0f} m² of steel": price.steel_area,
    }
    return ", ".join(words for words, amount in parts.items() if amount)


def _refusal(remedy: Remedy) -> str:
    name = remedy.cure[0].upper() + remedy.cure[1:]
    if remedy.size is None:
        return f"{name}: {remedy.finding}."
    chance = "" if remedy.chance is None else f" ({chance_text(remedy.chance)})"
    return f"{name}, even {remedy.size}: {remedy.finding}{chance}."
