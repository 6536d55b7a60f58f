"""The summary of the subdivision index."""

from typing import cast

from rich.text import Text

from drybasin.summaries.studies import interval
from drybasin.summaries.text import Rows, Summary, decimals_to_tell_apart, heading, number, pass_word, table, written_to
from scenarios.rules.static_estimates import TARGET_HS
from scenarios.subdivision.result import IndexCase, IndexResult, SimulatedIndex, StandardIndex
from scenarios.subdivision.standards import PARTIAL_SHARE, STANDARDS, Rules

_CASES_SHOWN = 10


def index_summary(result: IndexResult) -> Summary:
    sides = "the mean of both sides" if len(result.sides) > 1 else "both sides alike"
    regimes: Rows = (
        [one.name, "-" if one.passes is None else pass_word(one.passes), one.finding] for one in result.regimes
    )
    return [
        heading(f"{result.ship}: subdivision index by {title_of(result)}"),
        f"Ls {result.subdivision_length:.2f} m in {len(result.zones) - 1} zones, {sides}, {result.persons} persons",
        f"{len(result.cases)} cases at three draughts, whose probabilities sum to {result.p_sum:.6f}",
        "",
        *_draughts(result),
        "",
        *_weightiest(result),
        *(_simulated(result.simulated, result) if result.simulated else []),
        "",
        *_standards(result),
        f"Expected critical Hs: {result.expected_critical_hs:.2f} m, counting no case above {TARGET_HS:g} m",
        *(
            [f"With s normalised to Hs {result.hs:g} m, A is {result.attained_normalised:.4f}. No rule allows that."]
            if result.hs < TARGET_HS
            else []
        ),
        "",
        heading(f"Three regimes; the first two for {result.loading} at Hs {result.hs:g} m"),
        table(("Regime", "", "Finding"), regimes, left=(0, 1, 2)),
        "",
        *_verdicts(result),
        "This is a screening calculation, not an approval. Intact stability, bottom damage and the bow damage of "
        "regulation 8.1 are not judged.",
        *written_to(result.files),
    ]


def title_of(result: IndexResult) -> str:
    return next(one.title for one in result.standards if one.rules == result.rules)


def _draughts(result: IndexResult) -> Summary:
    wanted = PARTIAL_SHARE * result.required
    decimals = max(decimals_to_tell_apart(one.attained, wanted, 4) for one in result.draughts)
    rows: Rows = (
        [
            one.name,
            *(number(figure, 2) for figure in (one.draught, one.trim, one.kg, one.gm)),
            one.loading,
            number(one.attained, decimals),
            pass_word(one.passes),
        ]
        for one in result.draughts
    )
    least = f"0.9 R =\n{number(wanted, decimals)}"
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
    return [
        case.name,
        case.draught,
        "{:z.0f}–{:z.0f}".format(*case.x),
        number(case.p * case.v, 4),
        number(case.heel, 1),
        number(case.range, 1),
        number(case.gz_max, 3),
        "lost" if case.loss else number(case.critical_hs, 2),
        number(case.s, 3),
        number(case.shortfall, 4),
    ]


def _simulated(simulated: SimulatedIndex, result: IndexResult) -> Summary:
    rows = (
        [
            f"{one.case}\n{one.draught}",
            number(one.shortfall, 4),
            number(one.critical_hs, 2),
            number(one.s, 3),
            interval(one.simulated_hs),
            "{:.3f} ({:.3f} to {:.3f})".format(*vars(one.simulated_s).values()),
        ]
        for one in simulated.cases
    )
    headings = ("Case", "Of\n1 − A", "Formula\nHs (m)", "s", "Simulated\nHs", "s")
    return [
        "",
        heading("Simulated, each with the other cases that flood the same rooms"),
        *([table(headings, rows, left=(0, 4, 5))] if simulated.cases else []),
        "With these, A is {:.4f} ({:.4f} to {:.4f}), ".format(*vars(simulated.attained).values())
        + f"against {result.attained:.4f} by the formula. No rule allows that.",
        f"Of 1 − A = {1 - result.attained:z.4f}, {simulated.beyond_waves:z.4f} has s = 0 in any sea.",
    ]


def _standards(result: IndexResult) -> Summary:
    rows: Rows = (
        [one.title, *(number(index, 4) for index in one.partial), *_against(one.attained, one.required), _outcome(one)]
        for one in result.standards
    )
    return [table(("Rules", "As", "Ap", "Al", "A", "R", ""), rows, left=(0, 6))]


def _against(attained: float, required: float) -> tuple[str, str]:
    decimals = decimals_to_tell_apart(attained, required, 4)
    return number(attained, decimals), number(required, decimals)


def _fails_on_minor_damage(one: StandardIndex) -> bool:
    return not one.passes and one.attained >= one.required and min(one.partial) >= PARTIAL_SHARE * one.required


def _outcome(one: StandardIndex) -> Text:
    if _fails_on_minor_damage(one):
        return Text.assemble(pass_word(False), ": minor damage")
    is_index_alone = one.passes and not STANDARDS[cast(Rules, one.rules)].includes_minor_damage
    return Text.assemble("index " * is_index_alone, pass_word(one.passes))


def _verdicts(result: IndexResult) -> Summary:
    short = [one.name for one in result.draughts if not one.passes]
    partial = f", and below 0.9 R at: {', '.join(short)}" if short else ""
    index = " with A {} against R {}{}".format(*_against(result.attained, result.required), partial)
    minor = result.minor_damage
    chosen = next(one for one in result.standards if one.rules == result.rules)
    on_minor_damage = _fails_on_minor_damage(chosen)
    overall = Text.assemble(f"{chosen.title}: ", pass_word(False), ", since it asks for regulation 8.3 too")
    return [
        Text.assemble(f"{chosen.title}, index: ", pass_word(result.passes or on_minor_damage), index),
        Text.assemble(
            "Minor damage (8.3): ",
            pass_word(minor.passes),
            f" with s {number(minor.s, decimals_to_tell_apart(minor.s, 0.9, 3))} against 0.9 "
            f"({minor.case}, {minor.draught})",
        )
        if minor
        else "Minor damage (8.3): not judged with fewer than 400 persons",
        *([overall] if on_minor_damage else []),
    ]
