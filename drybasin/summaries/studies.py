"""Summaries of the survival boundary, the highest KG and a sweep."""

from collections.abc import Iterable

from drybasin.summaries.text import DISCLAIMER, Summary, firmness_line, heading, minutes, number, table, written_to
from scenarios.capsize_search.capsize_curve import Estimate
from scenarios.capsize_search.ladder import Tally
from scenarios.rules.registry import TITLES
from scenarios.studies.boundary import BoundaryResult
from scenarios.studies.highest_kg import HighestKgResult
from scenarios.studies.sweep import SweepResult, dimension_name

_MOST_ROWS = 40


def interval(found: Estimate) -> str:
    if found.estimate is None:
        return f"above {found.low:.2f} m" if found.high is None and found.low else f"below {number(found.high, 2)} m"
    low, high = ("beyond the range" if end is None else f"{end:.2f}" for end in (found.low, found.high))
    return f"{found.estimate:.2f} m (95 %: {low} to {high})"


def _tallies(label: str, points: Iterable[tuple[float, Tally]]) -> Summary:
    rows = (
        [
            f"{level:g}",
            str(one.runs),
            str(one.capsizes),
            "-" if one.median_time_to_capsize is None else minutes(one.median_time_to_capsize),
        ]
        for level, one in points
    )
    return [table((label, "Runs", "Capsizes", "Median time to\ncapsize (min)"), rows)]


def _runs(done: int, reused: int) -> str:
    return f"{done} runs were made" + (f", and {reused} reused." if reused else ".")


def boundary_summary(result: BoundaryResult) -> Summary:
    static, moment = result.static_estimates, "with" if result.heeling_moment else "without"
    solas = (f"{hs:.2f} m" + (" or more" if hs >= 4 else "") for hs in (static.solas2009, static.solas2020))
    safe = "at no searched Hs" if result.safe_hs is None else f"up to Hs {result.safe_hs:.2f} m"
    summary: Summary = [
        heading(f"{result.ship}, damage {result.damage}: KG {result.kg:.2f} m, {moment} the added heeling moment"),
        *_tallies("Hs (m)", ((point.hs, point) for point in result.points)),
    ]
    if result.variants:
        rows = ([one.change, interval(one.critical_hs), "matters" if one.matters else ""] for one in result.variants)
        summary += ["", table(("Assumption", "Critical Hs", ""), rows, left=(0, 1, 2))]
    return [
        *summary,
        "",
        heading(f"Critical Hs: {interval(result.critical_hs)}"),
        f"A basin test is likely to be passed {safe}.",
        "Static estimates, without the moment: SEM {} m, SOLAS 2009 {}, SOLAS 2020 {}".format(
            number(static.sem, 2), *solas
        ),
        firmness_line(result.firmness, (one.assumption for one in result.variants if one.matters)),
        DISCLAIMER,
        _runs(result.runs_done, result.runs_reused),
        *written_to(result.files),
    ]


def highest_kg_summary(result: HighestKgResult) -> Summary:
    summary: Summary = [heading(f"{result.ship}, at the draught and trim of {result.loading}: Hs {result.hs:g} m")]
    for case in result.cases:
        summary += ["", f"Damage {case.damage}: half of all tests pass at KG {interval(case.limit)}"]
        summary += _tallies("KG (m)", ((point.kg, point) for point in case.points))
    found = "none of those searched" if result.highest_kg is None else f"{result.highest_kg:.2f} m"
    gain = (
        ""
        if result.gain is None
        else f" A model test {'gains' if result.gain >= 0 else 'loses'} {abs(result.gain):.2f} m."
    )
    return [
        *summary,
        "",
        heading(f"Highest KG that is likely to pass the test: {found}"),
        f"Statically: Stockholm {number(result.stockholm_kg, 2)} m, "
        f"{TITLES[result.rules]} {number(result.solas90_kg, 2)} m.{gain}",
        DISCLAIMER,
        _runs(result.runs_done, result.runs_reused),
        *written_to(result.files),
    ]


def sweep_summary(result: SweepResult) -> Summary:
    data, keys = result.data, [dimension_name(key) for key in result.varied]
    means = data[["greatest_roll", "mean_deck_water"]].mean("seed")
    points = means.assign(lost=data.capsized.sum("seed"), made=data.capsized.count("seed")).to_dataframe().reset_index()
    rows = (
        [
            *(str(row[key]) for key in keys),
            f"{row['lost']:.0f} of {row['made']}",
            number(row["greatest_roll"], 1),
            number(row["mean_deck_water"], 0),
        ]
        for row in points.head(_MOST_ROWS).to_dict("records")
    )
    return [
        heading(f"{result.ship}, {f'damage {result.damage}' if result.damage else 'intact'}: means over the runs"),
        table((*result.varied, "Capsized", "Greatest\nroll (°)", "Deck\nwater (t)"), rows),
        *([f"... and {len(points) - _MOST_ROWS} more points."] if len(points) > _MOST_ROWS else []),
        _runs(result.runs_done, result.runs_reused),
        *written_to(result.files),
    ]
