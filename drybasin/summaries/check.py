"""The summary of a damage stability check."""

import re
from collections.abc import Sequence

from rich.text import Text

from drybasin.summaries.mca import mca_lines
from drybasin.summaries.text import (
    STATICS_DISCLAIMER,
    Cells,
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
from scenarios.statics.check_result import BarrierHeight, CheckedCase, CheckResult, Stability, Stockholm

_MOST_FAILURES_SHOWN = 3
_SHORT_NAMES = {
    "Range of positive GZ": "range",
    "Greatest GZ": "GZ",
    "GM in symmetrical flooding": "GM",
    "Margin line above water": "margin line",
    "Greatest GZ, intermediate stages": "intermediate GZ",
    "Range, intermediate stages": "intermediate range",
}


def check_summary(result: CheckResult, every_case: bool = False, with_notices: bool = False) -> Summary:
    """The loading, a table of all the cases, the criteria of the noteworthy ones or of every one, and the verdicts."""
    summary = _particulars(result)
    summary += ["", *_case_table(result.cases, TITLES[result.rules])]
    detailed = result.cases if every_case else noteworthy(result)
    for case in detailed:
        summary += ["", *case_details(case, result.stockholm.hs)]
    summary += _fittings(result.stockholm)
    summary += ["", heading("Cases for the model test, MSC.141(76)")]
    summary += [f"{case.damage} ({case.side}, x = {case.x:g} m). {case.reason}" for case in result.test_cases]
    summary += mca_lines(result.mca)
    if with_notices and result.notices:
        summary += ["", *notice_lines(result.notices)]
    return [*summary, "", *_verdicts(result), STATICS_DISCLAIMER, *written_to(result.files)]


def _particulars(result: CheckResult) -> Summary:
    moment_lines = [
        f"Heeling moments: passengers {moments.passengers:.0f}, launching {moments.launching:.0f}, "
        f"wind {moments.wind:.0f} t·m"
        for moments in result.heeling_moments.values()
    ]
    bulkheads = ", ".join(f"{x:g}" for x in result.main_bulkheads) or "none"
    return [
        heading(f"{result.ship}, {result.loading}: damage stability"),
        f"{result.displacement:.0f} t, draught {result.draught:.2f} m, trim {number(result.trim, 2)} m, "
        f"KG {result.kg:.2f} m, intact GM {result.gm:.2f} m",
        *dict.fromkeys(moment_lines),  # once, if the two sides are alike
        f"Main bulkheads at x = {bulkheads} m",
    ]


def _verdicts(result: CheckResult) -> Summary:
    failures = sum(not case.passes for case in result.cases)
    count = f" in {failures} of {len(result.cases)} cases" if failures else f" in all {len(result.cases)} cases"
    summary: Summary = [
        Text.assemble(f"{TITLES[result.rules]}: ", pass_word(result.passes), count),
        _stockholm_line(result),
    ]
    for season in result.stockholm.seasons:
        summary.append(Text.assemble(f"Season {season.name}, Hs {season.hs:g} m: ", pass_word(season.passes)))
    return summary + undescribed_line(result.undescribed_volume)


def noteworthy(result: CheckResult) -> list[CheckedCase]:
    """The worst failures, the case that limits Hs, and the cases to test."""
    failures = [case for case in result.cases if not case.passes]
    failures.sort(key=lambda case: round(case.margin, 3))
    # Of failures that flood the same rooms, the worst stands for all.
    by_rooms = {case.rooms: case.damage for case in reversed(failures)}
    worst_first = list(reversed(by_rooms.values()))
    names = [
        *worst_first[:_MOST_FAILURES_SHOWN],
        result.stockholm.limiting_damage,
        *(case.damage for case in result.test_cases),
    ]
    return [case for name in dict.fromkeys(names) for case in result.cases if case.damage == name]


def _case_table(cases: Sequence[CheckedCase], rules: str) -> Summary:
    """A port case shares the row of a starboard one whose figures are the same."""
    groups: dict[tuple[str, ...], list[CheckedCase]] = {}
    for case in cases:
        groups.setdefault((*_figures(case), _outcome(case).plain), []).append(case)
    rows: list[Cells] = []
    for alike in sorted(groups.values(), key=lambda alike: alike[0].x):
        names = ", ".join(case.damage for case in alike)
        rows.append([names, *_figures(alike[0]), _outcome(alike[0])])
    headings = ("Damage", "x\n(m)", "Cpt", "Heel\n(°)", "Range\n(°)", "Area\n(m·rad)", "GZ max\n(m)", "Free-\nboard")
    return [
        table((*headings, "Up to\nHs (m)", rules.replace(" ", "\n")), rows, left=(0, 9)),
        "S is starboard, P port, /n a lesser extent and @x a moved centre. Cpt counts the main compartments. "
        "Wet means: with the water on deck.",
    ]


def _figures(case: CheckedCase) -> list[str]:
    return [
        number(case.x, 1),
        str(case.compartments),
        number(case.equilibrium.heel if case.equilibrium else None, 1),
        _range(case),
        number(case.area, 4),
        number(case.gz_max, 3),
        number(case.residual_freeboard, 2),
        number(case.stockholm.limiting_hs, 2),
    ]


def _range(case: CheckedCase) -> str:
    """The range in degrees, with as many decimals as show that it misses a limit."""
    decimals = 1
    for criterion in case.criteria:
        if criterion.value == case.range and not criterion.passes:
            decimals = max(decimals, decimals_to_tell_apart(criterion.value, criterion.limit, 1))
    return number(case.range, decimals)


def _outcome(case: CheckedCase) -> Text:
    """With what fails: by the rules, or else with the water on deck."""
    if not case.passes:
        return Text.assemble(pass_word(False), f": {_failing(case)}")
    if not case.stockholm.passes:
        return Text.assemble(pass_word(True), f"; fails wet: {_failing(case.stockholm)}")
    return pass_word(True)


def _failing(state: Stability) -> str:
    if state.loss:
        return state.loss
    return ", ".join(_short_name(criterion.name) for criterion in state.criteria if not criterion.passes)


def _short_name(name: str) -> str:
    if name in _SHORT_NAMES:
        return _SHORT_NAMES[name]
    return re.sub("area up to .*", "area", name[0].lower() + name[1:])


def case_details(case: CheckedCase, hs: float) -> Summary:
    """A case's flooded rooms and its criteria, and those with the water on deck that `hs`, in m, asks for."""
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
        summary += [remark for remark in _remarks(wet) if remark not in _remarks(case)]
        summary.append(criteria_table(wet.criteria))
    return summary


def _remarks(state: Stability) -> list[str]:
    remarks = []
    if state.also_flooded:
        remarks.append(f"Also flooded: {', '.join(state.also_flooded)}")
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


def _barrier_row(barrier: BarrierHeight) -> Cells:
    required = barrier.required or 0
    passes = barrier.height >= required - 1e-9
    decimals = 2 if passes else decimals_to_tell_apart(barrier.height, required, 2)
    return [barrier.name, number(barrier.height, decimals), number(barrier.required, decimals), pass_word(passes)]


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
