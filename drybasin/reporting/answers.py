"""The report's first screen."""

from drybasin.summaries.model_test import is_qualified
from drybasin.summaries.text import chance_text, minutes
from scenarios.model_test.case_runs import CaseResult, verdict_of
from scenarios.model_test.procedure import ModelTestResult
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.rules.registry import TITLES

_TONES = {"survives": "good", "capsizes": "bad", "inconclusive": "unsure"}


def answers(result: ModelTestResult) -> list[dict[str, str]]:
    runs = [run for case in result.cases for run in case.runs]
    survived = (
        f"{sum(verdict_of(run) == 'survives' for run in runs)} of {len(runs)} runs survived"
        if runs
        else "lost in calm water"
    )
    few = result.verdict == "survives" and min(len(case.runs) for case in result.cases) < BASIN_RUNS
    decisive = [case for case in result.cases if case.verdict == result.verdict]
    least = min(result.cases, key=lambda case: case.pass_probability.estimate)
    chance, several = least.pass_probability, f", for damage {least.damage}" * (len(result.cases) > 1)
    seas = dict.fromkeys(f"Tp {sea.tp:.1f} s" for case in result.cases for sea in case.sea_states)
    mattering = dict.fromkeys(one.assumption for case in result.cases for one in case.variants if one.matters)
    firmness = {
        None: ("Not examined", f"{_margin(decisive)}--firmness varies the uncertain assumptions", "unsure"),
        "firm": ("Firm", "no uncertain assumption changes the verdict", ""),
        "marginal": ("Marginal", f"it depends on: {', '.join(mattering)}", "unsure"),
    }[result.firmness]
    interval = f"{chance_text(chance.low)} to {chance_text(chance.high)}"
    rows = {
        "Does it survive?": (
            result.verdict.capitalize(),
            survived + "; too few for a pass" * few,
            "unsure" if result.verdict == "survives" and (few or is_qualified(result)) else _TONES[result.verdict],
        ),
        f"Does it meet {TITLES[result.rules]}?": _compliance(result),
        "Is it the resolution's test?": _conformity(result),
        "In what sea?": (f"Hs {result.hs:g} m", ", ".join([*seas, *filter(None, [result.season])]), ""),
        "In which damage?": (
            ", ".join(case.damage for case in decisive),
            "; ".join(f"{case.damage}: {case.side}, x = {case.x:g} m, {case.verdict}" for case in result.cases),
            "",
        ),
        "A pass in the basin?": (
            chance_text(chance.estimate),
            f"95 % interval {interval}{several}; from the luck of the waves",
            "",
        ),
        "How firm is that?": firmness,
    }
    return [dict(zip(("question", "answer", "detail", "tone"), (key, *row), strict=True)) for key, row in rows.items()]


def _compliance(result: ModelTestResult) -> tuple[str, str, str]:
    if result.meets_rules is None:
        return "Not known", result.rules_finding, "unsure"
    if result.meets_rules:
        return "Passes", result.rules_finding, "good"
    return f"Fails {TITLES[result.rules]}", f"{result.rules_finding} No model test makes up for that.", "bad"


def _conformity(result: ModelTestResult) -> tuple[str, str, str]:
    if result.departures:
        return "No", " ".join(result.departures), "unsure"
    if result.meets_rules is None:
        return "Not known", "The limiting KG could not be found.", "unsure"
    return "Yes", "its damage cases, at no less than the limiting KG", ""


def _margin(decisive: list[CaseResult]) -> str:
    """What the runs themselves show of it."""
    runs = [run for case in decisive for run in case.runs]
    if lost := [run.simulated_seconds for run in runs if run.capsized]:
        return f"{len(lost)} of {len(runs)} runs lost, the first at {minutes(min(lost))} min; "
    return f"the greatest roll is {max(run.greatest_roll for run in runs):.0f}°; " if runs else ""
