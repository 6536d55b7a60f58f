"""The first screen's picture of the margin, as places along its axis in per cent. `margin.html` draws it."""

import math
from typing import Any

from drybasin.summaries.model_test import cases_by_margin
from scenarios.capsize_search.capsize_curve import Estimate
from scenarios.capsize_search.ladder import HEIGHTS
from scenarios.capsize_search.margin import height_of
from scenarios.model_test.procedure import ModelTestResult


def margin_chart(result: ModelTestResult) -> dict[str, Any] | None:
    """None for a quick test."""
    highest = math.ceil(max(HEIGHTS[-1], result.hs))

    def place(hs: float) -> float:
        return round(100 * hs / highest, 2)

    def bar(hs: Estimate) -> dict[str, Any]:
        """An estimate beyond the searched heights gets an arrow at their end."""
        mark = "●" if hs.estimate is not None else "▶" if hs.high is None else "◀"
        ends = (hs.low or 0.0, hs.high or highest)
        return {"low": place(ends[0]), "high": place(ends[1]), "place": place(height_of(hs)), "mark": mark}

    rows = []
    for case in cases_by_margin(result):
        if case.margin is None:
            return None
        static = case.margin.static_estimates
        estimates = {"△": static.sem, "□": static.solas2009, "▽": static.solas2020}
        rows.append(
            {
                "name": f"Damage {case.damage}",
                "passing": bar(case.margin.passing_hs),
                "critical": bar(case.margin.critical_hs),
                "static": [[mark, place(min(hs, highest))] for mark, hs in estimates.items() if hs is not None],
            }
        )
    return {
        "ticks": [[f"{hs} m" if hs == highest else str(hs), place(hs)] for hs in range(highest + 1)],
        "tested": [f"the route's Hs, {result.hs:g} m", place(result.hs)],
        "rows": rows,
    }
