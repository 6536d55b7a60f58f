"""The report's first screen: the questions that a reader brings, each with its answer."""

from typing import Literal, NamedTuple

from drybasin.reporting.plain_words import without_hints
from drybasin.summaries.margin import cause_text, stands_out
from drybasin.summaries.model_test import is_qualified, mattering_assumptions
from drybasin.summaries.text import chance_text
from scenarios.capsize_search.margin import Margin
from scenarios.capsize_search.odds import LIKELY
from scenarios.model_test.case_runs import verdict_of
from scenarios.model_test.procedure import ModelTestResult
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.rules.registry import TITLES

Tone = Literal["good", "bad", "unsure", ""]  # the class that colours an answer
_TONES: dict[str, Tone] = {
    "survives": "good",
    "capsizes": "bad",
    "inconclusive": "unsure",
    "likely to pass": "good",
    "likely to fail": "bad",
    "too close to call": "unsure",
}


class _Answer(NamedTuple):
    answer: str
    detail: str
    tone: Tone = ""


def headlines(result: ModelTestResult) -> list[dict[str, str]]:
    """The answers that stand above the picture of the margin, in the form of `answers`."""
    return _as_data(
        {
            "A pass in the basin?": _outlook(result),
            "Does it survive?": _survival(result),
            "Which damage governs, and why?": _damage(result),
        }
    )


def answers(result: ModelTestResult) -> list[dict[str, str]]:
    """Each "question" with its short "answer", the "detail" under it, and the "tone" of its colour."""
    questions = {
        f"Does it meet {TITLES[result.rules]}?": _compliance(result),
        "Is it the resolution's test?": _conformity(result),
        "In what sea?": _sea(result),
    }
    margin = result.governing_case.margin
    if margin and margin.as_assumed.estimate is not None:
        questions["What to measure first?"] = _to_measure(margin)
    if result.firmness:
        questions["How firm is the verdict?"] = _firmness(result)
    return _as_data(questions)


def _as_data(questions: dict[str, _Answer]) -> list[dict[str, str]]:
    return [{"question": question, **answer._asdict()} for question, answer in questions.items()]


def _outlook(result: ModelTestResult) -> _Answer:
    if result.outlook is None or result.chance is None:
        return _Answer("Not estimated", "this was a quick test, which finds no margin", "unsure")
    detail = f"a chance of {chance_text(result.chance)}, with the luck of the waves and the doubts in the model"
    tone = _TONES[result.outlook]
    if result.outlook == "too close to call" and result.chance >= LIKELY:
        detail += "; but she has not survived every run up to this sea"
    if result.meets_rules is False:
        detail += f"; but she fails {TITLES[result.rules]}"
    return _Answer(result.outlook.capitalize(), detail, "unsure" if tone == "good" and is_qualified(result) else tone)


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
        return _Answer("No", without_hints(" ".join(result.departures)), "unsure")
    if result.meets_rules is None:
        return _Answer("Not known", "The limiting KG could not be found.", "unsure")
    return _Answer("Yes", "its damage cases, at no less than the limiting KG")


def _sea(result: ModelTestResult) -> _Answer:
    details = list(dict.fromkeys(f"Tp {sea.tp:.1f} s" for case in result.cases for sea in case.sea_states))
    if result.season:
        details.append(result.season)
    return _Answer(f"Hs {result.hs:g} m", ", ".join(details))


def _damage(result: ModelTestResult) -> _Answer:
    case = result.governing_case
    detail = f"{case.side}, x = {case.x:g} m"
    if case.explanation and case.explanation.way_lost:
        detail += f": {cause_text(case.explanation)}"
    return _Answer(case.damage, detail)


def _to_measure(margin: Margin) -> _Answer:
    first = margin.influences[0]
    detail = f"its range moves the critical Hs by about {abs(first.effect.estimate or 0.0):.1f} m each way"
    if not stands_out(first):
        detail += ", but others may matter as much"
    return _Answer(first.assumption.capitalize(), detail)


def _firmness(result: ModelTestResult) -> _Answer:
    if result.firmness == "firm":
        return _Answer("Firm", "no uncertain assumption changes the verdict")
    return _Answer("Marginal", f"it depends on: {', '.join(mattering_assumptions(result))}", "unsure")
