"""The report's sections on the runs: their film, their outcomes, their waves and their motions."""

from collections.abc import Sequence
from dataclasses import asdict

import numpy as np

from drybasin.pages.html import Block, blocks_of
from drybasin.summaries.model_test import case_summary
from drybasin.summaries.text import Cells, Summary, heading, minutes, number, pass_word, table
from hydro.sea.sea_statistics import spectrum
from hydro.sea.waves import WaveTrain
from scenarios.model_test.case_runs import CaseResult
from scenarios.model_test.procedure import ModelTestResult
from scenarios.model_test.protocol_run import FILMED_RUNS
from scenarios.protocol.method import SeaState
from scenarios.protocol.sea_checks import nominal_spectrum, probe_checks, sea_checks
from scenarios.protocol.seaway import probe_places, probe_record
from scenarios.rules.criterion import all_pass
from scenarios.runs.run_result import RunResult
from scenarios.ship.ship import Ship


def _outcome(run: RunResult) -> str:
    if run.capsized:
        return f"capsized at {minutes(run.simulated_seconds)} min"
    outcome = "survived" if run.stationary else "not stationary"
    return f"{outcome}, heeled to lee" if run.heeled_to_lee else outcome


def film_blocks(case: CaseResult, result: ModelTestResult) -> list[Block]:
    """The player of a case's first run that capsized, or else of the one that rolled most."""
    if not case.runs:
        return []
    filmed = case.runs[:FILMED_RUNS]
    capsized = [run for run in filmed if run.capsized]
    run = capsized[0] if capsized else max(filmed, key=lambda run: run.greatest_roll)
    assert run.file is not None
    return [
        *blocks_of([heading(f"Damage {case.damage}, seed {run.seed}: {_outcome(run)}")]),
        {"kind": "film", "file": run.file.name, "roll_limit": result._method.limits.roll},
    ]


def outcome_blocks(result: ModelTestResult) -> list[Block]:
    """The criteria of survival, each case's table of runs, and the picture of them all."""
    method = result._method
    return [
        *blocks_of([f"{method.survival_text} {method.capsize_text}"]),
        *blocks_of([part for case in result.cases for part in case_summary(case)]),
        {"kind": "overview"},
    ]


def wave_blocks(result: ModelTestResult) -> list[Block]:
    """What the three probes read in each wave train. Cases that met the same trains share a table."""
    runs_by_sea: dict[SeaState, dict[int | None, RunResult]] = {}  # and then by seed
    for case in result.cases:
        for run in case.runs:
            sea = case.sea_states[run.sea_state - 1]
            runs_by_sea.setdefault(sea, {})[run.seed] = run
    if not runs_by_sea:
        return []
    summary: Summary = [
        "Probe 1 stands where the ship starts, and 2 and 3 five and ten peak wavelengths down-wave. They read the "
        "undisturbed train for 30 minutes. The next section draws each run's three spectra against the nominal one."
    ]
    for sea, runs in runs_by_sea.items():
        summary += _probe_readings(sea, list(runs.values()))
    return blocks_of(summary)


def _probe_readings(sea: SeaState, runs: Sequence[RunResult]) -> Summary:
    tolerances = (("Hs", sea.hs_band, "m"), ("Tp", sea.tp_band, "s"), ("Tz", sea.tz_band, "s"))
    bands = [f"{name} {low:.2f} to {high:.2f} {unit}" for name, (low, high), unit in tolerances]
    rows: list[Cells] = []
    for run in runs:
        readings = [number(value, 2) for probe in run.probes for value in (probe.hs, probe.tp, probe.tz)]
        checks = [*sea_checks(run.sea, sea), *probe_checks(run.probes)]
        rows.append([str(run.seed), *readings, pass_word(all_pass(checks))])
    probe_headings = [f"{name} {probe}" for probe in (1, 2, 3) for name in ("Hs", "Tp", "Tz")]
    return [
        heading(f"JONSWAP with Hs {sea.hs:g} m, Tp {sea.tp:.2f} s and γ {sea.gamma:g}"),
        f"Probe 1 must read {', '.join(bands)}, and the others an Hs and Tp within 5 % of it.",
        table(("Seed", *probe_headings, "Tolerances"), rows, left=(10,)),
    ]


def motion_blocks(case: CaseResult, result: ModelTestResult, ship: Ship) -> list[Block]:
    """A picture of the records and the wave spectra of each of a case's first runs."""
    blocks = []
    for run in case.runs[:FILMED_RUNS]:
        assert run.file is not None
        blocks.append(
            {
                "kind": "run",
                "file": run.file.name,
                "title": f"Damage {case.damage}, seed {run.seed}: {_outcome(run)}",
                "limits": asdict(result._method.limits),
                "spectra": _spectra(run, case.sea_states[run.sea_state - 1], ship),
            }
        )
    left_out = len(case.runs) - FILMED_RUNS
    if left_out > 0:
        blocks += blocks_of([f"{left_out} more runs of damage {case.damage} are in their files."])
    return blocks


def _spectra(run: RunResult, sea: SeaState, ship: Ship) -> list[list[float]]:
    """Frequencies in Hz up to three times the peak's, then the nominal density and the probes' in m²/Hz."""
    components = [run.data[f"wave_{name}"].values for name in ("amplitude", "frequency", "number", "phase")]
    train = WaveTrain._make((*components, run.build_up_seconds))
    at_probes = [spectrum(*probe_record(train, place, sea.tp)) for place in probe_places(sea.tp, ship.water)]
    frequencies, _ = at_probes[0]
    shown = frequencies < 3 / sea.tp
    nominal = nominal_spectrum(frequencies[shown], sea)
    measured = [density[shown] for _, density in at_probes]
    return np.round([frequencies[shown], nominal, *measured], 5).tolist()
