"""All that the report says, as plain data: what needs the ship is worked out here, once, and stored with the runs.

A section is a list of blocks. Most are text and tables. A `figure` block names a picture and holds what it is drawn
from, and a `run` or `film` block names a run's file.
"""

import json
import platform
import shlex
from collections.abc import Mapping
from dataclasses import asdict
from datetime import date
from importlib.metadata import version
from typing import Any

import numpy as np

from drybasin.pages.html import Block, blocks_of
from drybasin.reporting.answers import answers
from drybasin.reporting.checklist import checklist
from drybasin.reporting.model import basin_model, intact_trials
from drybasin.summaries.check import case_details
from drybasin.summaries.mca import mca_lines
from drybasin.summaries.model_test import all_notices, case_summary
from drybasin.summaries.text import (
    DISCLAIMER,
    Rows,
    Summary,
    heading,
    minutes,
    number,
    pass_word,
    table,
    undescribed_line,
)
from hydro.sea.sea_statistics import spectrum
from hydro.sea.waves import WaveTrain
from hydro.support.errors import InputError
from hydro.support.progress import Progress
from scenarios.examples import EXAMPLES
from scenarios.model_test.case_runs import CaseResult
from scenarios.model_test.procedure import ModelTestResult
from scenarios.model_test.protocol_run import FILMED_RUNS
from scenarios.protocol.method import SeaState
from scenarios.protocol.opening import breach_of
from scenarios.protocol.sea_checks import nominal_spectrum, probe_checks, sea_checks
from scenarios.protocol.seaway import probe_places, probe_record
from scenarios.rules.criterion import all_pass
from scenarios.rules.damage_cases import as_case
from scenarios.rules.limiting_kg import exempt_rooms
from scenarios.rules.registry import TITLES
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.runs.run_result import RunResult
from scenarios.ship.loading import Loading
from scenarios.ship.outlines import ship_outlines
from scenarios.ship.ship import Ship
from scenarios.ship_file.overrides import as_toml
from scenarios.statics.check import checked_case

FORMAT_VERSION = 1
_FILMED_CASES = 4
_LIBRARIES = ("drybasin", "capytaine", "manifold3d", "numba", "numpy", "scipy")
_LEFT_OUT = (
    "The sea is linear and long-crested. Breaking waves, wind, slamming and the shifting of cargo are not modelled. "
    "Water under the deck keeps a flat surface. The drift speed and the flow through the opening in waves are not "
    "validated."
)


def dossier_of(result: ModelTestResult, options: Mapping[str, Any], progress: Progress) -> dict[str, Any]:
    """The result's runs must have their files. `options` are those that the test was given, by their keywords."""
    design = result.cases[0]._design
    assert design is not None
    ship, loading = design.ship, design.loading
    sections = {
        "Visual record": [block for case in result.cases[:_FILMED_CASES] for block in _film(case, result)],
        "Runs": _runs(result),
        "Damage stability": _stability(result, ship, loading),
        "General arrangement": [block for case in result.cases for block in _arrangement(case, ship, result)],
        "Inclining and roll decay": intact_trials(design, progress),
        "Waves": _waves(result),
        "Motions": [block for case in result.cases for block in _motions(case, result, ship)],
        "Checklist": blocks_of(checklist(result, ship, loading)),
        "The physical model": blocks_of(basin_model(ship, loading, result.cases)),
        "Assumptions": blocks_of(_assumptions(result, ship, options)),
    }
    caveats = [DISCLAIMER, *undescribed_line(result.undescribed_volume)]
    caveats += ["Read the notices in the last section."] if all_notices(result) else []
    return {
        "format_version": FORMAT_VERSION,
        "title": f"{result.ship}, {result.loading}: simulated {result._method.title} model test",
        "answers": answers(result),
        "caveat": " ".join(map(str, caveats)),
        "sections": [{"title": title, "blocks": blocks} for title, blocks in sections.items() if blocks],
    }


def _figure(name: str, description: str, **data: Any) -> Block:
    return {"kind": "figure", "name": name, "alt": description, "data": data}


def _outcome(run: RunResult) -> str:
    if run.capsized:
        return f"capsized at {minutes(run.simulated_seconds)} min"
    return "survived" if run.stationary else "not stationary"


def _film(case: CaseResult, result: ModelTestResult) -> list[Block]:
    """Of the first run that capsized, or else of the one that rolled most."""
    if not case.runs:
        return []
    run = max(case.runs[:FILMED_RUNS], key=lambda run: (run.capsized, run.capsized or run.greatest_roll))
    assert run.file is not None
    return [
        *blocks_of([heading(f"Damage {case.damage}, seed {run.seed}: {_outcome(run)}")]),
        {"kind": "film", "file": run.file.name, "roll_limit": result._method.limits.roll},
    ]


def _runs(result: ModelTestResult) -> list[Block]:
    method = result._method
    return [
        *blocks_of([f"{method.survival_text} {method.capsize_text}"]),
        *blocks_of([part for case in result.cases for part in case_summary(case)]),
        {"kind": "overview"},
    ]


def _stability(result: ModelTestResult, ship: Ship, loading: Loading) -> list[Block]:
    loaded, rules = LoadedShip(ship, loading), TITLES[result.rules]
    damages = [case._design.damage for case in result.cases if case._design and case._design.damage]
    try:
        exempt = exempt_rooms(loaded)
        cases = [checked_case(Assessment(loaded, as_case(ship, one)), result.hs, exempt) for one in damages]
    except InputError as error:
        return blocks_of([f"This could not be calculated. {error}"])
    rows: Rows = (
        [
            one.damage,
            *(number(getattr(one.equilibrium, name, None), 2) for name in ("heel", "draught", "trim")),
            number(result.hs, 2),
            number(one.stockholm.residual_freeboard, 2),
            number(one.stockholm.hw, 3),
            number(one.stockholm.deck_water, 0),
            pass_word(one.passes),
            pass_word(one.stockholm.passes),
        ]
        for one in cases
    )
    headings = (
        "Damage",
        "Heel (°)",
        "Draught (m)",
        "Trim (m)",
        "Hs (m)",
        "Residual freeboard (m)",
        "Water on deck (m)",
        "(t)",
        rules,
        "With the water",
    )
    summary: Summary = [
        f"Intact: {result.displacement:.0f} t, draught {loading.draught:.2f} m, trim {number(loading.trim, 2)} m, "
        f"KG {result.kg:.2f} m, GM {result.gm:.2f} m. The tested damages follow, by lost buoyancy and without the "
        "added heeling moment. The command drybasin check judges all the others.",
        table(headings, rows, left=(0, 8, 9)),
    ]
    details = [part for one in cases for part in case_details(one, result.hs)] + mca_lines(result.mca)
    curves = _figure(
        "residual curves", "The residual GZ curves", cases=list(map(asdict, cases)), hs=result.hs, rules=rules
    )
    return [*blocks_of(summary), curves, *blocks_of(details)]


def _arrangement(case: CaseResult, ship: Ship, result: ModelTestResult) -> list[Block]:
    assert case._design is not None and case._design.damage is not None
    loading, breach = case._design.loading, breach_of(ship, case._design.damage, result._method)
    text = (
        f"{result._method.opening_text} It is {breach.length:.2f} m long at the waterline and "
        f"{breach.penetration:.2f} m deep. It floods: {', '.join(case.rooms)}."
    )
    if case.also_flooded:
        text += f" Through openings or over barriers, water also reaches: {', '.join(case.also_flooded)}."
    waterline = [[x, loading.upright.draught(x)] for x in (0.0, ship.lbp)]
    return [
        *blocks_of([heading(f"Damage {case.damage}: {case.side}, x = {case.x:g} m"), text]),
        _figure(
            "arrangement",
            "Profile, plans and section",
            outlines=ship_outlines(ship, breach),
            flooded=(*case.rooms, *case.also_flooded),
            waterline=waterline,
        ),
    ]


def _waves(result: ModelTestResult) -> list[Block]:
    """Cases that met the same trains share a table."""
    by_sea: dict[SeaState, dict[int | None, RunResult]] = {}
    for case in result.cases:
        for run in case.runs:
            by_sea.setdefault(case.sea_states[run.sea_state - 1], {})[run.seed] = run
    summary: Summary = []
    for sea, runs in by_sea.items():
        bands = (
            f"{name} {low:.2f} to {high:.2f} {unit}"
            for name, (low, high), unit in (
                ("Hs", sea.hs_band, "m"),
                ("Tp", sea.tp_band, "s"),
                ("Tz", sea.tz_band, "s"),
            )
        )
        rows: Rows = (
            [
                str(seed),
                *(number(value, 2) for probe in run.probes for value in (probe.hs, probe.tp, probe.tz)),
                pass_word(all_pass([*sea_checks(run.sea, sea), *probe_checks(run.probes)])),
            ]
            for seed, run in runs.items()
        )
        headings = ("Seed", *(f"{name} {probe}" for probe in "123" for name in ("Hs", "Tp", "Tz")), "Tolerances")
        summary += [
            heading(f"JONSWAP with Hs {sea.hs:g} m, Tp {sea.tp:.2f} s and γ {sea.gamma:g}"),
            f"Probe 1 must read {', '.join(bands)}, and the others an Hs and Tp within 5 % of it.",
            table(headings, rows, left=(10,)),
        ]
    text = (
        "Probe 1 stands where the ship starts, and 2 and 3 five and ten peak wavelengths down-wave. They read the "
        "undisturbed train for 30 minutes. The next section draws each run's three spectra against the nominal one."
    )
    return blocks_of([text, *summary]) if summary else []


def _motions(case: CaseResult, result: ModelTestResult, ship: Ship) -> list[Block]:
    blocks = []
    for run in case.runs[:FILMED_RUNS]:
        sea, data = case.sea_states[run.sea_state - 1], run.data
        components = (data[f"wave_{name}"].values for name in ("amplitude", "frequency", "number", "phase"))
        train = WaveTrain._make((*components, run.build_up_seconds))
        spectra = [spectrum(*probe_record(train, place, sea.tp)) for place in probe_places(sea.tp, ship.water)]
        shown = spectra[0][0] < 3 / sea.tp
        frequencies = spectra[0][0][shown]
        densities = [
            nominal_spectrum(frequencies, sea),
            *(density[shown] for _, density in spectra),
        ]
        assert run.file is not None
        blocks.append(
            {
                "kind": "run",
                "file": run.file.name,
                "title": f"Damage {case.damage}, seed {run.seed}: {_outcome(run)}",
                "limits": asdict(result._method.limits),
                "spectra": np.round([frequencies, *densities], 5).tolist(),
            }
        )
    more = len(case.runs) - FILMED_RUNS
    return blocks + blocks_of([f"{more} more runs of damage {case.damage} are in their files."] if more > 0 else [])


def _assumptions(result: ModelTestResult, ship: Ship, options: Mapping[str, Any]) -> Summary:
    rows = [
        [f"model.{key}", "by default" if value is None else as_toml(value)]
        for key, value in ship.tables.model.model_dump().items()
    ]
    if run := next((run for case in result.cases for run in case.runs), None):
        inputs = json.loads(run.data.attrs["inputs"])
        used = {f"model.{key}": f"{value:.4g}" for key, value in inputs["model"].items() if isinstance(value, float)}
        rows = [[key, used.get(key, text)] for key, text in rows]
        source = "as given or fitted" if ship.tables.roll_damping else "estimated"
        rows.append(
            [
                f"viscous roll damping, {source}",
                "{linear:.3g} N·m·s, {quadratic:.3g} N·m·s²".format(**inputs["roll_damping"]),
            ]
        )
    seeds = [f"{case.damage}: {case.runs[0].seed} to {case.runs[-1].seed}" for case in result.cases if case.runs]
    notices: Summary = [heading("Notices"), *all_notices(result)]
    return [
        *(notices if notices[1:] else []),
        heading("The simulation"),
        _LEFT_OUT,
        table(("Setting", "Value"), rows, left=(0, 1)),
        heading("To repeat it"),
        _command(ship, options) + "\n",
        f"Seeds of the wave trains: {'; '.join(seeds) or 'none'}.",
        f"Run on {date.today()} with {', '.join(f'{name} {version(name)}' for name in _LIBRARIES)} and Python "
        f"{platform.python_version()}.",
    ]


def _command(ship: Ship, options: Mapping[str, Any]) -> str:
    example = next((name for name, path in EXAMPLES.items() if path.resolve() == ship.path), None)
    words = ["drybasin", "test", example or str(ship.path)]
    for key, value in options.items():
        flag = f"--{key.replace('_', '-')}"
        words += [] if value is None or value is False else [flag] if value is True else [flag, str(value)]
    return shlex.join(
        words + [word for key, value in ship.overrides.items() for word in ("--set", f"{key}={as_toml(value)}")]
    )
