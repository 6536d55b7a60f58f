"""A parameter study: the same wave trains at every point of a plan, gathered into one labelled dataset."""

import json
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from typing import Any

import numpy as np
import xarray as xr

from hydro.support.errors import DrybasinError, InputError, SimulationError
from scenarios.load_ship import with_overrides
from scenarios.presented import Presented
from scenarios.protocol.seaway import GAMMA, check_sea, seeds_of
from scenarios.rules.damage_names import resolve_damage
from scenarios.runs.design import Design
from scenarios.runs.experiment import check_duration
from scenarios.runs.run_dataset import described
from scenarios.runs.run_size import check_run_size
from scenarios.runs.runner import Runner
from scenarios.runs.trial import Outcome, Trial, failure_notices
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from scenarios.studies.sweep_plan import SEA_KEYS, SweepPlan, dimension_name
from simulator.setup import BEAM, check_heading

FORMAT_VERSION = 1

FIGURES = {
    "capsized": ("1", "1 if the run capsized, 0 if not, and missing if it failed"),
    "time_to_capsize": ("s", "time to capsize, since the waves began to build up"),
    "simulated_seconds": ("s", "length of the run"),
    "greatest_roll": ("degree", "greatest roll, to either side"),
    "mean_heel": ("degree", "mean heel toward the waves"),
    "roll_std": ("degree", "standard deviation of the roll"),
    "greatest_deck_water": ("t", "most water on deck"),
    "mean_deck_water": ("t", "mean water on deck"),
    "drift_speed": ("m s-1", "mean speed of the sideways drift"),
    "measured_hs": ("m", "significant wave height at the fixed probe"),
}
_SEA_UNITS = {"hs": "m", "tp": "s", "heading": "degree"}


@dataclass(frozen=True, eq=False)
class SweepResult(Presented):
    """`runs_done` were made now, and `runs_reused` found on disk."""

    ship: str
    damage: str | None
    varied: tuple[str, ...]
    runs_done: int
    runs_reused: int
    runs_failed: int
    data: xr.Dataset = field(repr=False)
    notices: tuple[str, ...]
    file: Path | None = None
    files: tuple[Path, ...] = ()


def run_sweep(
    ship: Ship,
    plan: SweepPlan,
    *,
    loading: str | None,
    damage: str | None,
    heeling_moment: bool,
    hs: float,
    duration: float,
    runs: int,
    seed: int,
    runner: Runner,
) -> SweepResult:
    check_duration(duration)
    seeds, by_design = seeds_of(seed, runs), defaultdict(list)
    for index, point in enumerate(plan.points):
        check_sea(point.get("hs", hs), seed, point.get("tp"), point.get("gamma", GAMMA))
        check_heading(point.get("heading", BEAM))
        by_design[repr({key: value for key, value in point.items() if key == "heading" or key not in SEA_KEYS})].append(
            index
        )
    figures = {name: np.full((len(plan.points), runs), np.nan) for name in FIGURES}
    failures = np.full((len(plan.points), runs), "", dtype=object)
    refusals: list[DrybasinError] = []

    def planned() -> Iterator[tuple[tuple[int, int], tuple[Design, Trial]]]:
        for indices in by_design.values():
            try:
                design = _design(ship, plan.points[indices[0]], loading, damage, heeling_moment)
                if design.condition:
                    check_run_size(design.condition, duration)
            except DrybasinError as error:
                failures[indices] = str(error)
                refusals.append(error)
                continue
            for index in indices:
                point = plan.points[index]
                sea = (
                    float(point.get("hs", hs)),
                    point.get("tp") and float(point["tp"]),
                    float(point.get("gamma", GAMMA)),
                )
                for run, own in enumerate(seeds):
                    yield (index, run), (design, Trial(sea[0], own, float(duration), *sea[1:]))

    task = f"Running {failures.size} runs"
    runner.progress(task, 0.0)
    for count, (place, outcome) in enumerate(runner.as_finished(planned()), start=1):
        _enter(figures, failures, place, outcome)
        runner.progress(task, count / failures.size)
    runner.progress(task, 1.0)
    failed = failures[failures != ""]
    if len(failed) == failures.size:
        raise refusals[0] if refusals else SimulationError(f"Every run failed. {failed[0]}")

    inputs = {"tables": ship.tables.model_dump(exclude_none=True), "loading": loading, "damage": damage, "hs": hs}
    inputs |= {"heeling_moment": heeling_moment, "duration": duration}
    return SweepResult(
        ship=ship.name,
        damage=damage,
        varied=tuple(plan.values),
        runs_done=runner.done,
        runs_reused=runner.reused,
        runs_failed=len(failed),
        data=_dataset(plan, seeds, figures, failures).assign_attrs(ship=ship.name, inputs=json.dumps(inputs)),
        notices=(*failure_notices(failed.tolist()), *_few(list(runner.notices)), *ship.brief_notices),
    )


def _design(ship: Ship, point: dict[str, Any], loading: str | None, damage: str | None, heeling_moment: bool) -> Design:
    changes = {key: value for key, value in point.items() if key not in SEA_KEYS}
    own = with_overrides(ship, changes) if changes else ship
    state = resolve_loading(own, loading)
    if unused := [
        key for key in changes if key.startswith("loading.") and key.rpartition(".")[0] != f"loading.{state.name}"
    ]:
        raise InputError(f"vary {unused[0]}: the sweep runs loading {state.name!r}. Choose the other with --loading.")
    case = None if damage is None else resolve_damage(own, damage)
    design = Design(own, state, case, heeling_moment, float(point.get("heading", BEAM)))
    _ = design.condition  # a fault of the input shows here
    return design


def _enter(figures: dict[str, np.ndarray], failures: np.ndarray, place: tuple[int, int], outcome: Outcome) -> None:
    if outcome.failure:
        failures[place] = outcome.failure
        return
    for name, values in figures.items():
        values[place] = getattr(outcome, name)


def _few(notices: list[str], most: int = 5) -> list[str]:
    return notices[:most] + ([f"{len(notices) - most} more notices are left out."] if len(notices) > most else [])


def _dataset(plan: SweepPlan, seeds: range, figures: dict[str, np.ndarray], failures: np.ndarray) -> xr.Dataset:
    dimensions, shape = (*map(dimension_name, plan.dimensions), "seed"), (*plan.shape, len(seeds))
    variables = {name: (dimensions, figures[name].reshape(shape), described(*text)) for name, text in FIGURES.items()}
    variables["failure"] = (
        dimensions,
        failures.reshape(shape),
        described("1", "why the run failed; empty if it did not"),
    )
    coordinates = {"seed": ("seed", np.array(seeds), described("1", "seed of the wave train"))}
    for key, values in plan.values.items():
        numeric = all(type(value) in (int, float) for value in values)
        labels = np.array(values if numeric else [v if isinstance(v, str) else json.dumps(v) for v in values])
        along = dimension_name(key) if key in plan.dimensions else "sample"
        coordinates[dimension_name(key)] = (along, labels, described(_SEA_UNITS.get(key, "as in the ship file"), key))
    data = xr.Dataset(
        variables, coordinates, {"format_version": FORMAT_VERSION, "drybasin_version": version("drybasin")}
    )
    made = data.capsized.count("seed")
    share = data.capsized.sum("seed") / made.where(made > 0)
    return data.assign(capsize_probability=share.assign_attrs(described("1", "share of the runs that capsized")))
