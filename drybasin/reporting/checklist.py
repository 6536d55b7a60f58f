"""The paragraphs of the annex to MSC.141(76), and how the simulated test stands to each."""

from collections.abc import Iterator
from typing import NamedTuple

from rich.text import Text

from drybasin.reporting.plain_words import without_hints
from drybasin.summaries.text import Cells, Summary, table
from scenarios.model_test.procedure import ModelTestResult
from scenarios.protocol.departures import KG_TOLERANCE
from scenarios.protocol.model_checks import height_notices, radii_notices
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.protocol.sea_checks import probe_checks, sea_checks
from scenarios.protocol.seaway import GREATEST_HS
from scenarios.rules.criterion import all_pass
from scenarios.rules.registry import TITLES
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_NOT_APPLICABLE = None
_STATES = {
    True: Text("met", style="green"),
    False: Text("not met", style="bold red"),
    _NOT_APPLICABLE: Text("not applicable"),
}
_RESOLUTION_FLARE = 15  # degrees, of the opening's sides
_LEAST_HEEL = 0.99  # degrees: the 1° of 3.3, with room for rounding


class _Item(NamedTuple):
    paragraph: str
    asks_for: str
    met: bool | None
    remark: str


def checklist(result: ModelTestResult, ship: Ship, loading: Loading) -> Summary:
    """A table of what each paragraph asks for, and whether this test meets it."""
    items = (
        *_ship_and_damage(result),
        *_model(result, ship, loading),
        *_heel(result),
        *_waves(result),
        *_conduct(result, ship),
    )
    rows: list[Cells] = [
        [item.paragraph, item.asks_for, _STATES[item.met], without_hints(item.remark)] for item in items
    ]
    preface = "The numbers are those of the annex to MSC.141(76). Not applicable means: to a numerical model."
    return [
        f"{preface} {result._method.departure_text}".rstrip(),
        table(("Paragraph", "Asks for", "State", "Remark"), rows, left=(0, 1, 2, 3)),
    ]


def _ship_and_damage(result: ModelTestResult) -> Iterator[_Item]:
    rules = TITLES[result.rules]
    meets_rules = bool(result.meets_rules)
    yield _Item("3.1.1", f"A ship that meets {rules}", meets_rules, result.rules_finding)

    limit = result.limiting_kg
    if limit is not None:
        about_limit = f"the {rules} limit is {limit:.3f} m"
    elif result.meets_rules is False:
        about_limit = f"no KG meets {rules}"
    else:
        about_limit = f"the {rules} limit is not known"
    is_at_limit = meets_rules and limit is not None and result.kg > limit - KG_TOLERANCE
    yield _Item("3.1.1", "The limiting KG", is_at_limit, f"KG is {result.kg:.2f} m, and {about_limit}.")

    follows_resolution = result._method.follows("3.1.1")
    if result._is_asked_damage:
        chooser = rules if follows_resolution else result._method.title
        remark = f"They are those that {chooser} chooses."
    else:
        remark = f"The damage was given by name. {result.departures[0]}"
    is_worst = result._is_asked_damage and follows_resolution
    yield _Item("3.1.1", "The worst damage within ±35 % LBP, and within ±10 %", is_worst, remark)


def _model(result: ModelTestResult, ship: Ship, loading: Loading) -> Iterator[_Item]:
    remark = "The simulation is at full scale."
    yield _Item("3.2.1", "A scale of 1:40 and a length of 3 m, or more", _NOT_APPLICABLE, remark)

    faults = height_notices(ship)
    yield _Item("3.2.1", "A hull of three superstructure heights above the deck", not faults, " ".join(faults))
    yield _Item("3.2.2", "A shell no thicker than 4 mm", _NOT_APPLICABLE, "Walls have no thickness.")
    yield _Item("3.2.3", "Draught marks within 2 mm", _NOT_APPLICABLE, "The draughts are calculated.")

    remark = "As in the ship file, spread evenly over each room."
    yield _Item("3.2.4", "The permeabilities of the flooded spaces", True, remark)

    faults = radii_notices(ship, loading)
    yield _Item("3.2.5", "Radii of gyration of 0.35 to 0.4 B and 0.2 to 0.25 LOA", not faults, " ".join(faults))

    remark = "As in the ship file. A room without a vent there breathes freely."
    yield _Item("3.2.6", "Bulkheads, vents and cross-flooding", True, remark)
    yield _Item("3.2.6", "Ducts of 500 mm² or more", _NOT_APPLICABLE, "They are given for the physical model below.")

    has_shape = result._method.flare == _RESOLUTION_FLARE
    yield _Item(
        "3.2.7", "The opening's shape, and all the case's rooms flooded", has_shape, result._method.opening_text
    )


def _heel(result: ModelTestResult) -> Iterator[_Item]:
    heels = [case.initial_heel for case in result.cases if case.initial_heel is not None]
    different = dict.fromkeys(f"{heel:.1f}°" for heel in heels)
    remark = f"The initial heel is {' and '.join(different)}." if heels else "The ship does not float."
    is_heeled = result._method.follows("3.3") and min(heels, default=0) > _LEAST_HEEL
    yield _Item("3.3", "The added heeling moment, and 1° of heel or more", is_heeled, remark)


def _waves(result: ModelTestResult) -> Iterator[_Item]:
    has_spectrum = result._method.follows("4.1") and result.hs <= GREATEST_HS
    remark = f"Hs {result.hs:g} m is taken to be that of the area of operation."
    yield _Item("4.1", "JONSWAP waves with γ 3.3, Tp 4√Hs and Hs up to 4 m", has_spectrum, remark)
    yield _Item("4.1.1, 4.1.2", "The basin's width and depth", _NOT_APPLICABLE, "There are no walls.")

    runs = [(run, case.sea_states[run.sea_state - 1]) for case in result.cases for run in case.runs]
    has_runs = bool(runs)
    probes_agree = all(all_pass(probe_checks(run.probes)) for run, _ in runs)
    seas_are_right = all(all_pass(sea_checks(run.sea, nominal)) for run, nominal in runs)
    remark = "" if has_runs else "No waves were run."
    yield _Item("4.1.3, 4.1.4", "Three probes, the first where the model starts", has_runs, remark)
    yield _Item("4.1.5", "Hs and Tp within 5 % between the probes", has_runs and probes_agree, remark)
    yield _Item("4.1.6", "Hs, Tp and Tz within their tolerances", has_runs and seas_are_right, remark)


def _conduct(result: ModelTestResult, ship: Ship) -> Iterator[_Item]:
    drifts_freely = ship.tables.model.drift == "free"
    remark = "" if drifts_freely else "The drift is held."
    yield _Item("4.2", "Free drift in beam seas, with the damage facing them", drifts_freely, remark)

    remark = "They are a soft couple, with no sway force."
    yield _Item("4.2.1", "Heading lines that only keep the heading", True, remark)
    yield _Item("4.2.2", "A carriage that follows the drift", _NOT_APPLICABLE, "There is none.")

    fewest = min(len(case.runs) for case in result.cases)
    yield _Item("4.3", "Ten wave trains or more", fewest >= BASIN_RUNS, f"There are {fewest} or more for each damage.")

    runs = [run for case in result.cases for run in case.runs]
    unsettled = sum(not (run.capsized or run.stationary) for run in runs)
    if not runs:
        remark = "No waves were run."
    elif unsettled:
        remark = f"{unsettled} runs were not stationary after two hours."
    else:
        remark = "A run ends when the ship capsizes."
    yield _Item("4.3", "30 minutes or more, until stationary", bool(runs) and not unsettled, remark)

    yield _Item("5", "Survival in every run", result.verdict == "survives", result._method.capsize_text)
    remark = "Nothing here is approved or witnessed."
    yield _Item("6.1", "A programme approved beforehand, and witnesses", _NOT_APPLICABLE, remark)
    yield _Item("6.2", "A report and a visual record", True, "This report, with its player.")
