"""The report's first screen: the questions that a reader brings, each with its answer."""

from typing import Literal, NamedTuple

from drybasin.summaries.model_test import is_qualified, mattering_assumptions
from drybasin.summaries.text import chance_text, minutes
from scenarios.model_test.case_runs import CaseResult, verdict_of
from scenarios.model_test.procedure import ModelTestResult
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.rules.registry import TITLES

Tone = Literal["good", "bad", "unsure", ""]  # the class that colours an answer
_TONES: dict[str, Tone] = {"survives": "good", "capsizes": "bad", "inconclusive": "unsure"}


class _Answer(NamedTuple):
    answer: str
    detail: str
    tone: Tone = ""


def answers(result: ModelTestResult) -> list[dict[str, str]]:
    """Each "question" with its short "answer", the "detail" under it, and the "tone" of its colour."""
    questions = {
        "Does it survive?": _survival(result),
        f"Does it meet {TITLES[result.rules]}?": _compliance(result),
        "Is it the resolution's test?": _conformity(result),
        "In what sea?": _sea(result),
        "In which damage?": _damage(result),
        "A pass in the basin?": _chance(result),
        "How firm is that?": _firmness(result),
    }
    return [{"question": question, **answer._asdict()} for question, answer in questions.items()]


def _survival(result: ModelTestResult) -> _Answer:
    runs = [run for case in result.cases for run in case.runs]
    survivals = sum(verdict_of(run) == "survives" for run in runs)
    detail = f"{survivals} of {len(runs)} runs survived" if runs else "lost in calm water"
    tone = _TONES[result.verdict]
    if result.verdict == "survives":
        has_too_few = min(len(case.runs) for case in result.cases) < BASIN_RUNS
        if has_too_few:
            detail += "; too few for a pass"
        if has_too_few or is_qualified(result):
            tone = "unsure"
    return _Answer(result.verdict.capitalize(), detail, tone)


def _compliance(result: ModelTestResult) -> _Answer:
    if result.meets_rules is None:
        return _Answer("Not known", result.rules_finding, "unsure")
    if result.meets_rules:
        return _Answer("Passes", result.rules_finding, "good")
    return _Answer(f"Fails {TITLES[result.rules]}", f"{result.rules_finding} No model test makes up for that.", "bad")


def _conformity(result: ModelTestResult) -> _Answer:
    if result.departures:
        return _Answer("No", " ".join(result.departures), "unsure")
    if result.meets_rules is None:
        return _Answer("Not known", "The limiting KG could not be found.", "unsure")
    return _Answer("Yes", "its damage cases, at no less than the limiting KG")


def _sea(result: ModelTestResult) -> _Answer:
    details = list(dict.fromkeys(f"Tp {sea.tp:.1f} s" for case in result.cases for sea in case.sea_states))
    if result.season:
        details.append(result.season)
    return _Answer(f"Hs {result.hs:g} m", ", ".join(details))


def _decisive_cases(result: ModelTestResult) -> list[CaseResult]:
    return [case for case in result.cases if case.verdict == result.verdict]


def _damage(result: ModelTestResult) -> _Answer:
    names = ", ".join(case.damage for case in _decisive_cases(result))
    detail = "; ".join(f"{case.damage}: {case.side}, x = {case.x:g} m, {case.verdict}" for case in result.cases)
    return _Answer(names, detail)


def _chance(result: ModelTestResult) -> _Answer:
    weakest = min(result.cases, key=lambda case: case.pass_probability.estimate)
    chance = weakest.pass_probability
    interval = f"95 % interval {chance_text(chance.low)} to {chance_text(chance.high)}"
    if len(result.cases) > 1:
        interval += f", for damage {weakest.damage}"
    return _Answer(chance_text(chance.estimate), f"{interval}; from the luck of the waves")


def _firmness(result: ModelTestResult) -> _Answer:
    if result.firmness is None:
        return _Answer("Not examined", f"{_margin(result)}--firmness varies the uncertain assumptions", "unsure")
    if result.firmness == "firm":
        return _Answer("Firm", "no uncertain assumption changes the verdict")
    return _Answer("Marginal", f"it depends on: {', '.join(mattering_assumptions(result))}", "unsure")


def _margin(result: ModelTestResult) -> str:
    """What the runs themselves show of the margin, as the first part of a sentence."""
    runs = [run for case in _decisive_cases(result) for run in case.runs]
    if not runs:
        return ""
    capsize_times = [run.simulated_seconds for run in runs if run.capsized]
    if capsize_times:
        return f"{len(capsize_times)} of {len(runs)} runs lost, the first at {minutes(min(capsize_times))} min; "
    return f"the greatest roll is {max(run.greatest_roll for run in runs):.0f}°; "
