"""Summaries of a run and of a model test."""

from collections.abc import Sequence
from itertools import groupby

from rich.text import Text

from drybasin.summaries.mca import mca_lines
from drybasin.summaries.text import (
    DISCLAIMER,
    Summary,
    chance_text,
    firmness_line,
    heading,
    minutes,
    number,
    pass_word,
    table,
    undescribed_line,
    verdict_word,
)
from scenarios.model_test.case_runs import CaseResult, verdict_of
from scenarios.model_test.procedure import ModelTestResult
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.rules.registry import TITLES
from scenarios.runs.run_result import RunResult

_HEADINGS = ("Seed", "Hs\n(m)", "Tp\n(s)", "Tz\n(s)", "Max roll\n(°)", "Max on\ndeck (t)", "Length\n(min)", "Outcome")


def run_summary(result: RunResult) -> Summary:
    about, sea = result.data.attrs, result.sea
    state = f"damage {about['damage']}" if "damage" in about else "intact"
    waves = f"Hs {sea.hs:.2f} m, Tp {number(sea.tp, 2)} s, Tz {number(sea.tz, 2)} s" if sea.hs else "calm"
    if result.capsized:
        outcome = f"Capsized at {result.time_to_capsize:.1f} s ({result.capsize_criterion} criterion)."
    else:
        settled = {True: ", and stationary", False: ", but not yet stationary", None: ""}[result.stationary]
        outcome = f"Afloat after {result.simulated_seconds:g} s{settled}."
    return [
        heading(f"{about['ship']}, {about['loading']}: {state}"),
        f"Sea: {waves}" + (f", built up over the first {result.build_up_seconds:g} s" if sea.hs else ""),
        heading(outcome),
        f"Greatest roll {result.greatest_roll:.1f}°, most water on deck {result.greatest_deck_water:.0f} t, "
        f"drift {abs(float(result.data.sway[-1])):.1f} m. Solved in {result.solver_seconds:.1f} s.",
        *_also_flooded(result.also_flooded),
        *_transient(result),
        *_overtopping([result]),
        f"Time series: {result.file}" if result.file else "Add --out FILE.nc to keep the time series.",
    ]


def _transient(result: RunResult) -> Summary:
    if result.transient_heel is None:
        return []
    filled = "never filled" if result.equalisation_time is None else f"equalised after {result.equalisation_time:.0f} s"
    return [
        f"Flooding from intact: transient heel {result.transient_heel:z.1f}° toward the damage; the rooms {filled}."
    ]


def _overtopping(runs: Sequence[RunResult]) -> Summary:
    most = {name: max(run.over_barriers[name] for run in runs) for name in runs[0].over_barriers}
    in_one = " in one run" if len(runs) > 1 else ""
    return [f"Most water over barrier {name}{in_one}: {tonnes:.1f} t" for name, tonnes in most.items()]


def all_notices(result: ModelTestResult) -> list[str]:
    """Notices that every case shares stand once; the others name their case."""
    shared = [text for text in result.cases[0].notices if all(text in case.notices for case in result.cases)]
    own = [f"{case.damage}: {text}" for case in result.cases for text in case.notices if text not in shared]
    first = (text for text in result.notices if text not in result._last_notices)
    return [*first, *shared, *own, *result._last_notices]


def model_test_summary(result: ModelTestResult) -> Summary:
    summary: Summary = [
        heading(f"{result.ship}: {result._method.title} model test at Hs {result.hs:g} m"),
        f"Loading {result.loading}: {result.displacement:.0f} t, intact GM {result.gm:.2f} m, KG {result.kg:.2f} m"
        + ("" if result.limiting_kg is None else f" ({TITLES[result.rules]} limit {result.limiting_kg:.2f} m)"),
    ]
    for case in result.cases:
        summary += ["", *case_summary(case)]
    summary += mca_lines(result.mca)
    mattering = (one.assumption for case in result.cases for one in case.variants if one.matters)
    fewest = min(sum(not run.extra_heel for run in case.runs) for case in result.cases)
    short = f", in only {fewest} of the {BASIN_RUNS} runs that the test asks for" if fewest < BASIN_RUNS else ""
    word = verdict_word(result.verdict, is_qualified=is_qualified(result))
    verdict = Text.assemble("Verdict: ", word, f" at Hs {result.hs:g} m")
    verdict += f" (season {result.season})" if result.season else ""
    summary += [
        "",
        verdict + (short if result.verdict == "survives" else "") + _proviso(result),
        rules_line(result),
        *(Text.assemble(("Not the resolution's test: ", "bold yellow"), text) for text in result.departures),
        *undescribed_line(result.undescribed_volume),
        firmness_line(result.firmness, mattering),
        DISCLAIMER,
    ]
    return summary + ([f"Report: {result.report}"] if result.report else [])


def is_qualified(result: ModelTestResult) -> bool:
    """Whether a survival would still not be a pass of the resolution's test."""
    return not result.meets_rules or bool(result.departures)


def _proviso(result: ModelTestResult) -> str:
    fails = result.verdict == "survives" and result.meets_rules is False
    return f", but the ship fails {TITLES[result.rules]}" if fails else ""


def rules_line(result: ModelTestResult) -> Text:
    title = TITLES[result.rules]
    if result.meets_rules is None:
        return Text.assemble(f"{title}: ", ("not known", "bold yellow"), f". {result.rules_finding}")
    no_cure = "" if result.meets_rules else " No model test makes up for that."
    return Text.assemble(f"{title}: ", pass_word(result.meets_rules), f". {result.rules_finding}{no_cure}")


def _also_flooded(rooms: Sequence[str]) -> Summary:
    return [f"Water also reaches: {', '.join(rooms)}"] if rooms else []


def case_summary(case: CaseResult) -> Summary:
    summary: Summary = [
        heading(f"Damage {case.damage}: {case.side}, x = {case.x:g} m"),
        f"Why this case: {case.reason[0].lower()}{case.reason[1:]}",
        f"Flooded: {', '.join(case.rooms)}",
        *_also_flooded(case.also_flooded),
    ]
    if case.runs:
        summary += [
            f"Initial heel {number(case.initial_heel, 1)}°, under an added moment of {case.heeling_moment:.0f} t·m",
            *_run_tables(case),
            *_overtopping(case.runs),
        ]
    variants = [[one.change, str(one.capsizes), one.verdict] for one in case.variants]
    survivals, chance = [verdict_of(run) for run in case.runs].count("survives"), case.pass_probability
    return [
        *summary,
        Text.assemble(verdict_word(case.verdict.capitalize()), f": {survivals} of {len(case.runs)} runs survived."),
        f"Chance that ten runs in a basin all survive: {chance_text(chance.estimate)} "
        f"(95 % interval {chance_text(chance.low)} to {chance_text(chance.high)})",
        *([table(("Assumption", "Capsizes", "Verdict"), variants, left=(0, 2))] if variants else []),
    ]


def _run_tables(case: CaseResult) -> Summary:
    """The 1995 method's runs are told apart by their sea state and extra heel, and by the heel that they end with."""
    if case.roll_period is None:
        return [table(_HEADINGS, map(_run_row, case.runs), left=(7,))]
    summary: Summary = [f"Damaged roll period {case.roll_period:.1f} s"]
    for (which, extra), runs in groupby(case.runs, lambda run: (run.sea_state, run.extra_heel)):
        sea, heeled = case.sea_states[which - 1], f", with {extra:g}° more heel" if extra else ""
        summary += [
            f"Sea state {sea.number}: Tp {sea.tp:.2f} s, γ {sea.gamma:g}{heeled}",
            table(_HEADINGS, (_run_row(run, with_heel=True) for run in runs), left=(7,)),
        ]
    return summary


def _run_row(run: RunResult, with_heel: bool = False) -> list[str]:
    afloat = "survived" if run.stationary else "not stationary"
    afloat += f" at {run.final_heel:z.1f}°" if with_heel else ""
    return [
        str(run.seed),
        *(number(value, 2) for value in (run.sea.hs, run.sea.tp, run.sea.tz)),
        number(run.greatest_roll, 1),
        number(run.greatest_deck_water, 0),
        minutes(run.simulated_seconds),
        f"capsized ({run.capsize_criterion})" if run.capsized else afloat,
    ]
