"""The summary of the subdivision index."""

from typing import cast

from rich.text import Text

from drybasin.summaries.margin import interval
from drybasin.summaries.text import (
    Cells,
    Summary,
    decimals_to_tell_apart,
    heading,
    number,
    pass_word,
    table,
    written_to,
)
from scenarios.rules.static_estimates import TARGET_HS
from scenarios.subdivision.result import IndexCase, IndexResult, SimulatedIndex, StandardIndex
from scenarios.subdivision.standards import PARTIAL_SHARE, STANDARDS, Rules

_CASES_SHOWN = 10


def index_summary(result: IndexResult) -> Summary:
    """The partial indices, the cases that cost most, each standard's A and R, the three regimes, and the verdicts."""
    sides = "the mean of both sides" if len(result.sides) > 1 else "both sides alike"
    summary: Summary = [
        heading(f"{result.ship}: subdivision index by {title_of(result)}"),
        f"Ls {result.subdivision_length:.2f} m in {len(result.zones) - 1} zones, {sides}, {result.persons} persons",
        f"{len(result.cases)} cases at three draughts, whose probabilities sum to {result.p_sum:.6f}",
    ]
    summary += ["", *_draughts(result)]
    summary += ["", *_weightiest(result)]
    if result.simulated:
        summary += ["", *_simulated(result.simulated, result)]
    summary += ["", *_standards(result)]
    summary += ["", *_regimes(result)]
    summary += ["", *_verdicts(result)]
    summary.append(
        "This is a screening calculation, not an approval. Intact stability, bottom damage and the bow damage of "
        "regulation 8.1 are not judged."
    )
    return summary + written_to(result.files)


def title_of(result: IndexResult) -> str:
    """The title of the standard by which the ship is judged."""
    return _chosen_standard(result).title


def _chosen_standard(result: IndexResult) -> StandardIndex:
    return next(standard for standard in result.standards if standard.rules == result.rules)


def _draughts(result: IndexResult) -> Summary:
    least_partial = PARTIAL_SHARE * result.required
    decimals = max(decimals_to_tell_apart(draught.attained, least_partial, 4) for draught in result.draughts)
    rows: list[Cells] = []
    for draught in result.draughts:
        particulars = [number(figure, 2) for figure in (draught.draught, draught.trim, draught.kg, draught.gm)]
        attained = number(draught.attained, decimals)
        rows.append([draught.name, *particulars, draught.loading, attained, pass_word(draught.passes)])
    least = f"0.9 R =\n{number(least_partial, decimals)}"
    headings = ("Draught", "d\n(m)", "Trim\n(m)", "KG\n(m)", "GM\n(m)", "KG of", "Partial\nindex", least)
    return [table(headings, rows, left=(0, 5, 7))]


def _weightiest(result: IndexResult) -> Summary:
    cases = sorted((case for case in result.cases if case.shortfall > 0), key=lambda case: -case.shortfall)
    if not cases:
        return ["Every case has s = 1."]
    headings = (
        "Case",
        "Draught",
        "x (m)",
        "p·v",
        "Heel\n(°)",
        "Range\n(°)",
        "GZ max\n(m)",
        "Hs\n(m)",
        "s",
        "Of\n1 − A",
    )
    return [
        heading("The cases that weigh most in 1 − A"),
        table(headings, map(_case_row, cases[:_CASES_SHOWN]), left=(0, 1)),
        "A name gives the side, the zones, and the barrier and deck where the damage ends. Hs is the critical one.",
    ]


def _case_row(case: IndexCase) -> list[str]:
    aft, forward = case.x
    return [
        case.name,
        case.draught,
        f"{aft:z.0f}–{forward:z.0f}",
        number(case.p * case.v, 4),
        number(case.heel, 1),
        number(case.range, 1),
        number(case.gz_max, 3),
        "lost" if case.loss else number(case.critical_hs, 2),
        number(case.s, 3),
        number(case.shortfall, 4),
    ]


def _simulated(simulated: SimulatedIndex, result: IndexResult) -> Summary:
    summary: Summary = [heading("Simulated, each with the other cases that flood the same rooms")]
    rows = [
        [
            f"{case.case}\n{case.draught}",
            number(case.shortfall, 4),
            number(case.critical_hs, 2),
            number(case.s, 3),
            interval(case.simulated_hs),
            f"{case.simulated_s.estimate:.3f} ({case.simulated_s.low:.3f} to {case.simulated_s.high:.3f})",
        ]
        for case in simulated.cases
    ]
    if rows:
        headings = ("Case", "Of\n1 − A", "Formula\nHs (m)", "s", "Simulated\nHs", "s")
        summary.append(table(headings, rows, left=(0, 4, 5)))
    attained = simulated.attained
    return [
        *summary,
        f"With these, A is {attained.estimate:.4f} ({attained.low:.4f} to {attained.high:.4f}), "
        f"against {result.attained:.4f} by the formula. No rule allows that.",
        f"Of 1 − A = {1 - result.attained:z.4f}, {simulated.beyond_waves:z.4f} has s = 0 in any sea.",
    ]


def _standards(result: IndexResult) -> Summary:
    rows: list[Cells] = []
    for standard in result.standards:
        partial = [number(index, 4) for index in standard.partial]
        attained, required = _told_apart(standard.attained, standard.required)
        rows.append([standard.title, *partial, attained, required, _outcome(standard)])
    summary: Summary = [
        table(("Rules", "As", "Ap", "Al", "A", "R", ""), rows, left=(0, 6)),
        f"Expected critical Hs: {result.expected_critical_hs:.2f} m, counting no case above {TARGET_HS:g} m",
    ]
    if result.hs < TARGET_HS:
        summary.append(
            f"With s normalised to Hs {result.hs:g} m, A is {result.attained_normalised:.4f}. No rule allows that."
        )
    return summary


def _regimes(result: IndexResult) -> Summary:
    rows: list[Cells] = []
    for regime in result.regimes:
        outcome = "-" if regime.passes is None else pass_word(regime.passes)
        rows.append([regime.name, outcome, regime.finding])
    return [
        heading(f"Three regimes; the first two for {result.loading} at Hs {result.hs:g} m"),
        table(("Regime", "", "Finding"), rows, left=(0, 1, 2)),
    ]


def _told_apart(attained: float, required: float) -> tuple[str, str]:
    decimals = decimals_to_tell_apart(attained, required, 4)
    return number(attained, decimals), number(required, decimals)


def _fails_on_minor_damage(standard: StandardIndex) -> bool:
    """Whether it fails though its index is high enough, in all and at each draught."""
    meets_required = standard.attained >= standard.required
    meets_partial = min(standard.partial) >= PARTIAL_SHARE * standard.required
    return meets_required and meets_partial and not standard.passes


def _outcome(standard: StandardIndex) -> Text:
    if _fails_on_minor_damage(standard):
        return Text.assemble(pass_word(False), ": minor damage")
    is_index_alone = standard.passes and not STANDARDS[cast(Rules, standard.rules)].includes_minor_damage
    return Text.assemble("index " if is_index_alone else "", pass_word(standard.passes))


def _verdicts(result: IndexResult) -> Summary:
    attained, required = _told_apart(result.attained, result.required)
    figures = f" with A {attained} against R {required}"
    failing_draughts = [draught.name for draught in result.draughts if not draught.passes]
    if failing_draughts:
        figures += f", and below 0.9 R at: {', '.join(failing_draughts)}"

    standard = _chosen_standard(result)
    fails_on_minor_damage = _fails_on_minor_damage(standard)
    summary: Summary = [
        Text.assemble(f"{standard.title}, index: ", pass_word(result.passes or fails_on_minor_damage), figures),
        _minor_damage_line(result),
    ]
    if fails_on_minor_damage:
        summary.append(Text.assemble(f"{standard.title}: ", pass_word(False), ", since it asks for regulation 8.3 too"))
    return summary


def _minor_damage_line(result: IndexResult) -> str | Text:
    minor = result.minor_damage
    if not minor:
        return "Minor damage (8.3): not judged with fewer than 400 persons"
    survival = number(minor.s, decimals_to_tell_apart(minor.s, 0.9, 3))
    figures = f" with s {survival} against 0.9 ({minor.case}, {minor.draught})"
    return Text.assemble("Minor damage (8.3): ", pass_word(minor.passes), figures)
