"""Summaries of a damage stability check, and of limiting curves."""

import re
from collections.abc import Sequence

from rich.text import Text

from drybasin.summaries.mca import mca_lines
from drybasin.summaries.text import (
    Summary,
    criteria_table,
    decimals_to_tell_apart,
    heading,
    notice_lines,
    number,
    pass_word,
    table,
    undescribed_line,
    written_to,
)
from scenarios.rules.registry import TITLES
from scenarios.rules.stockholm import HIGHEST_HS
from scenarios.statics.check import BarrierHeight, CheckedCase, CheckResult, Stability, Stockholm
from scenarios.statics.limits import Limit, LimitCurves

_MOST_FAILURES_SHOWN = 3
_SHORT_NAMES = {
    "Range of positive GZ": "range",
    "Greatest GZ": "GZ",
    "GM in symmetrical flooding": "GM",
    "Margin line above water": "margin line",
    "Greatest GZ, intermediate stages": "intermediate GZ",
    "Range, intermediate stages": "intermediate range",
}
_SCREENING = "This is a screening calculation, not an approval. Intact stability is not judged."


def check_summary(result: CheckResult, every_case: bool = False, with_notices: bool = False) -> Summary:
    summary: Summary = [
        heading(f"{result.ship}, {result.loading}: damage stability"),
        f"{result.displacement:.0f} t, draught {result.draught:.2f} m, trim {number(result.trim, 2)} m, "
        f"KG {result.kg:.2f} m, intact GM {result.gm:.2f} m",
        *dict.fromkeys(
            f"Heeling moments: passengers {one.passengers:.0f}, launching {one.launching:.0f}, wind {one.wind:.0f} t·m"
            for one in result.heeling_moments.values()
        ),
        f"Main bulkheads at x = {', '.join(f'{x:g}' for x in result.main_bulkheads) or 'none'} m",
        "",
        *_case_table(result.cases, TITLES[result.rules]),
    ]
    for case in result.cases if every_case else noteworthy(result):
        summary += ["", *case_details(case, result.stockholm.hs)]
    summary += _fittings(result.stockholm)
    summary += ["", heading("Cases for the model test, MSC.141(76)")]
    summary += [f"{case.damage} ({case.side}, x = {case.x:g} m). {case.reason}" for case in result.test_cases]
    summary += mca_lines(result.mca)
    if with_notices and result.notices:
        summary += ["", *notice_lines(result.notices)]
    failures = sum(not case.passes for case in result.cases)
    count = f" in {failures} of {len(result.cases)} cases" if failures else f" in all {len(result.cases)} cases"
    return [
        *summary,
        "",
        Text.assemble(f"{TITLES[result.rules]}: ", pass_word(result.passes), count),
        _stockholm_line(result),
        *(
            Text.assemble(f"Season {one.name}, Hs {one.hs:g} m: ", pass_word(one.passes))
            for one in result.stockholm.seasons
        ),
        *undescribed_line(result.undescribed_volume),
        _SCREENING,
        *written_to(result.files),
    ]


def noteworthy(result: CheckResult) -> list[CheckedCase]:
    """The worst failures, the case that limits Hs, and the cases to test."""
    failures = sorted((case for case in result.cases if not case.passes), key=lambda case: round(case.margin, 3))
    worst = [case.damage for case in {case.rooms: case for case in reversed(failures)}.values()][::-1]
    names = [*worst[:_MOST_FAILURES_SHOWN], result.stockholm.limiting_damage, *(c.damage for c in result.test_cases)]
    return [case for name in dict.fromkeys(names) for case in result.cases if case.damage == name]


def _case_table(cases: Sequence[CheckedCase], rules: str) -> Summary:
    """A port case shares the row of a starboard one whose figures are the same."""
    rows: dict[tuple[str, ...], list[CheckedCase]] = {}
    for case in cases:
        figures = (
            number(case.x, 1),
            str(case.compartments),
            number(case.equilibrium.heel if case.equilibrium else None, 1),
            _range(case),
            number(case.area, 4),
            number(case.gz_max, 3),
            number(case.residual_freeboard, 2),
            number(case.stockholm.limiting_hs, 2),
        )
        rows.setdefault((*figures, _outcome(case).plain), []).append(case)
    headings = ("Damage", "x\n(m)", "Cpt", "Heel\n(°)", "Range\n(°)", "Area\n(m·rad)", "GZ max\n(m)", "Free-\nboard")
    return [
        table(
            (*headings, "Up to\nHs (m)", rules.replace(" ", "\n")),
            (
                [", ".join(case.damage for case in same), *figures[:-1], _outcome(same[0])]
                for figures, same in sorted(rows.items(), key=lambda row: row[1][0].x)
            ),
            left=(0, 9),
        ),
        "S is starboard, P port, /n a lesser extent and @x a moved centre. Cpt counts the main compartments. "
        "Wet means: with the water on deck.",
    ]


def _range(case: CheckedCase) -> str:
    missed = (one for one in case.criteria if one.value == case.range and not one.passes)
    return number(case.range, max((decimals_to_tell_apart(one.value, one.limit, 1) for one in missed), default=1))


def _outcome(case: CheckedCase) -> Text:
    """With what fails: by the rules, or else with the water on deck."""
    if not case.passes:
        return Text.assemble(pass_word(False), f": {_failing(case)}")
    if not case.stockholm.passes:
        return Text.assemble(pass_word(True), f"; fails wet: {_failing(case.stockholm)}")
    return pass_word(True)


def _failing(state: Stability) -> str:
    names = (_SHORT_NAMES.get(one.name, one.name[0].lower() + one.name[1:]) for one in state.criteria if not one.passes)
    return state.loss or ", ".join(re.sub("area up to .*", "area", name) for name in names)


def case_details(case: CheckedCase, hs: float) -> Summary:
    summary: Summary = [
        heading(f"Damage {case.damage}: {case.side}, x = {case.x:g} m"),
        f"Opens: {', '.join(case.rooms)}",
        *_remarks(case),
        criteria_table(case.criteria),
    ]
    wet = case.stockholm
    if wet.hw > 0:
        summary.append(
            f"With {wet.hw:.3f} m of water on deck, for Hs {hs:g} m and freeboard {wet.residual_freeboard:.2f} m:"
        )
        summary += [
            *(remark for remark in _remarks(wet) if remark not in _remarks(case)),
            criteria_table(wet.criteria),
        ]
    return summary


def _remarks(state: Stability) -> list[str]:
    remarks = [f"Also flooded: {', '.join(state.also_flooded)}"] if state.also_flooded else []
    if state.loss and state.equilibrium:
        remarks.append(f"The ship {state.loss}: it comes to rest at {state.equilibrium.heel:.1f}°, past the limit.")
    elif state.loss:
        remarks.append(f"There is no equilibrium: the ship {state.loss}.")
    if state.heels_away:
        remarks.append("The curve away from the damage governs.")
    if state.flooding_opening:
        remarks.append(f"The range ends at {state.heel[-1]:.1f}°, where water reaches {state.flooding_opening}.")
    return remarks


def _fittings(stockholm: Stockholm) -> Summary:
    summary: Summary = []
    if stockholm.barriers:
        rows = map(_barrier_row, stockholm.barriers)
        summary += ["", table(("Barrier", "Height (m)", "Required (m)", ""), rows, left=(0, 3))]
    for ports in stockholm.freeing_ports:
        outcome = "exempt from water on deck" if ports.exempt else "not exempt"
        summary += ["", heading(f"Freeing ports of {ports.room}: {outcome}"), criteria_table(ports.criteria)]
    return summary


def _barrier_row(one: BarrierHeight) -> list[str | Text]:
    passes = one.height >= (one.required or 0) - 1e-9
    decimals = 2 if passes else decimals_to_tell_apart(one.height, one.required or 0, 2)
    return [one.name, number(one.height, decimals), number(one.required, decimals), pass_word(passes)]


def _stockholm_line(result: CheckResult) -> Text:
    stockholm = result.stockholm
    if stockholm.passes is None:
        return Text("Stockholm: not calculated, because no damage opens a vehicle deck of the ship file")
    if stockholm.limiting_hs is None and result.passes:
        limit = "with water in the space that lies in no room"
    elif stockholm.limiting_hs is None:
        limit = f"since it asks for {TITLES[result.rules]} in full"
    elif stockholm.limiting_hs == HIGHEST_HS:
        limit = "with no restriction on Hs"
    else:
        limit = f"and complies up to Hs {stockholm.limiting_hs:.2f} m (damage {stockholm.limiting_damage})"
    return Text.assemble("Stockholm: ", pass_word(stockholm.passes), f" at Hs {stockholm.hs:g} m, {limit}")


def limits_summary(result: LimitCurves) -> Summary:
    def cells(limit: Limit | None, with_damage: bool = True) -> list[str]:
        figures = ["", ""] if limit is None else [number(limit.kg, 3), number(limit.gm, 3)]
        return [*figures, limit.damage or "intact GM" if limit else ""] if with_damage else figures

    adjusted = any(point.adjusted for point in result.points)
    headings = [
        "Trim",
        "Draught",
        f"{TITLES[result.rules].split()[0]}\nKG",
        "GM",
        "Set by",
        "Stockholm\nKG",
        "GM",
        "Set by",
    ]
    rows = (
        [
            *(number(point.trim, 2), number(point.draught, 2), *cells(point.solas90), *cells(point.stockholm)),
            *(cells(point.adjusted, with_damage=False) if adjusted else []),
        ]
        for point in result.points
    )
    return [
        heading(f"{result.ship}: the highest KG and the least GM (m), with water on deck for Hs {result.hs:g} m"),
        table(headings + (["Adjusted\nKG", "GM"] if adjusted else []), rows, left=(4, 7)),
        *(["A dash means that no KG passes."] if any(point.solas90.kg is None for point in result.points) else []),
        f"Loading {result.loading}: draught {result.draught:.2f} m, trim {number(result.trim, 2)} m, "
        f"KG {result.kg:.3f} m, GM {result.gm:.3f} m",
        _SCREENING,
        *written_to(result.files),
    ]
