"""The paragraphs of the annex to MSC.141(76), and how the simulated test stands to each."""

from collections.abc import Iterator

from rich.text import Text

from drybasin.summaries.text import Rows, Summary, table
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

Item = tuple[str, str, bool | None, str]  # the paragraph, what it asks, whether it is met, and a remark
_STATES = {True: Text("met", style="green"), False: Text("not met", style="bold red"), None: Text("not applicable")}


def checklist(result: ModelTestResult, ship: Ship, loading: Loading) -> Summary:
    items = (*_model(result, ship, loading), *_procedure(result, ship))
    rows: Rows = ([paragraph, asked, _STATES[met], remark] for paragraph, asked, met, remark in items)
    preface = "The numbers are those of the annex to MSC.141(76). Not applicable means: to a numerical model."
    return [
        f"{preface} {result._method.departure_text}".rstrip(),
        table(("Paragraph", "Asks for", "State", "Remark"), rows, left=(0, 1, 2, 3)),
    ]


def _model(result: ModelTestResult, ship: Ship, loading: Loading) -> Iterator[Item]:
    revised, limit, rules = result._method.follows("3.1.1"), result.limiting_kg, TITLES[result.rules]
    yield "3.1.1", f"A ship that meets {rules}", bool(result.meets_rules), result.rules_finding
    known = f"the {rules} limit is " + ("not known" if limit is None else f"{limit:.2f} m")
    if limit is None and result.meets_rules is False:
        known = f"no KG meets {rules}"
    at_limit = limit is not None and result.kg > limit - KG_TOLERANCE and bool(result.meets_rules)
    yield "3.1.1", "The limiting KG", at_limit, f"KG is {result.kg:.2f} m, and {known}."
    chosen = f"They are those that {rules if revised else result._method.title} chooses."
    remark = chosen if result._is_asked_damage else f"The damage was given by name. {result.departures[0]}"
    yield "3.1.1", "The worst damage within ±35 % LBP, and within ±10 %", result._is_asked_damage and revised, remark
    yield "3.2.1", "A scale of 1:40 and a length of 3 m, or more", None, "The simulation is at full scale."
    low = height_notices(ship)
    yield "3.2.1", "A hull of three superstructure heights above the deck", not low, " ".join(low)
    yield "3.2.2", "A shell no thicker than 4 mm", None, "Walls have no thickness."
    yield "3.2.3", "Draught marks within 2 mm", None, "The draughts are calculated."
    yield (
        "3.2.4",
        "The permeabilities of the flooded spaces",
        True,
        "As in the ship file, spread evenly over each room.",
    )
    off = radii_notices(ship, loading)
    yield "3.2.5", "Radii of gyration of 0.35 to 0.4 B and 0.2 to 0.25 LOA", not off, " ".join(off)
    yield (
        "3.2.6",
        "Bulkheads, vents and cross-flooding",
        True,
        "As in the ship file. A room without a vent there breathes freely.",
    )
    yield "3.2.6", "Ducts of 500 mm² or more", None, "They are given for the physical model below."
    yield (
        "3.2.7",
        "The opening's shape, and all the case's rooms flooded",
        result._method.flare == 15,
        result._method.opening_text,
    )
    heels = [case.initial_heel for case in result.cases if case.initial_heel is not None]
    remark = (
        f"The initial heel is {' and '.join(dict.fromkeys(f'{heel:.1f}°' for heel in heels))}."
        if heels
        else "The ship does not float."
    )
    is_heeled = result._method.follows("3.3") and min(heels, default=0) > 0.99
    yield "3.3", "The added heeling moment, and 1° of heel or more", is_heeled, remark


def _procedure(result: ModelTestResult, ship: Ship) -> Iterator[Item]:
    runs = [(run, case.sea_states[run.sea_state - 1]) for case in result.cases for run in case.runs]
    revised, none = result._method.follows("4.1"), "" if runs else "No waves were run."
    remark = f"Hs {result.hs:g} m is taken to be that of the area of operation."
    yield "4.1", "JONSWAP waves with γ 3.3, Tp 4√Hs and Hs up to 4 m", revised and result.hs <= GREATEST_HS, remark
    yield "4.1.1, 4.1.2", "The basin's width and depth", None, "There are no walls."
    yield "4.1.3, 4.1.4", "Three probes, the first where the model starts", bool(runs), none
    agree = all(all_pass(probe_checks(run.probes)) for run, _ in runs)
    yield "4.1.5", "Hs and Tp within 5 % between the probes", bool(runs) and agree, none
    within = all(all_pass(sea_checks(run.sea, sea)) for run, sea in runs)
    yield "4.1.6", "Hs, Tp and Tz within their tolerances", bool(runs) and within, none
    free = ship.tables.model.drift == "free"
    yield "4.2", "Free drift in beam seas, with the damage facing them", free, "" if free else "The drift is held."
    yield "4.2.1", "Heading lines that only keep the heading", True, "They are a soft couple, with no sway force."
    yield "4.2.2", "A carriage that follows the drift", None, "There is none."
    fewest = min(len(case.runs) for case in result.cases)
    yield "4.3", "Ten wave trains or more", fewest >= BASIN_RUNS, f"There are {fewest} or more for each damage."
    unsettled = sum(not (run.capsized or run.stationary) for run, _ in runs)
    remark = (
        f"{unsettled} runs were not stationary after two hours." if unsettled else "A run ends when the ship capsizes."
    )
    yield "4.3", "30 minutes or more, until stationary", bool(runs) and not unsettled, none or remark
    yield "5", "Survival in every run", result.verdict == "survives", result._method.capsize_text
    yield "6.1", "A programme approved beforehand, and witnesses", None, "Nothing here is approved or witnessed."
    yield "6.2", "A report and a visual record", True, "This report, with its player."
