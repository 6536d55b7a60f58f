"""The summary of the limiting curves."""

import math

from drybasin.summaries.text import STATICS_DISCLAIMER, Summary, heading, number, table, written_to
from scenarios.rules.registry import TITLES
from scenarios.statics.limits import Limit, LimitCurves


def limits_summary(result: LimitCurves) -> Summary:
    """A row for each trim and draught, with the highest KG and the least GM under each set of rules."""
    has_adjusted = any(point.adjusted for point in result.points)
    rules = TITLES[result.rules].split()[0]
    headings = ["Trim", "Draught", f"{rules}\nKG", "GM", "Set by", "Stockholm\nKG", "GM", "Set by"]
    if has_adjusted:
        headings += ["Adjusted\nKG", "GM"]

    rows = []
    for point in result.points:
        row = [number(point.trim, 2), number(point.draught, 2)]
        for limit in (point.solas90, point.stockholm):
            row += [*_kg_and_gm(limit), _set_by(limit)]
        if has_adjusted:
            row += _kg_and_gm(point.adjusted)
        rows.append(row)

    summary: Summary = [
        heading(f"{result.ship}: the highest KG and the least GM (m), with water on deck for Hs {result.hs:g} m"),
        table(headings, rows, left=(4, 7)),
    ]
    if any(point.solas90.kg is None for point in result.points):
        summary.append("A dash means that no KG passes.")
    summary.append(
        f"Loading {result.loading}: draught {result.draught:.2f} m, trim {number(result.trim, 2)} m, "
        f"KG {result.kg:.3f} m, GM {result.gm:.3f} m"
    )
    return [*summary, STATICS_DISCLAIMER, *written_to(result.files)]


def _kg_and_gm(limit: Limit | None) -> list[str]:
    if limit is None:
        return ["", ""]
    # The least GM is rounded up, so that the printed figure passes.
    least_gm = None if limit.gm is None else math.ceil(1000 * limit.gm - 1e-6) / 1000
    return [number(limit.kg, 3), number(least_gm, 3)]


def _set_by(limit: Limit | None) -> str:
    if limit is None:
        return ""
    return limit.damage or "intact GM"
