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
from hydro.support.parallel import one_thread_reserved
from scenarios.load_ship import with_overrides
from scenarios.presented import Presented
from scenarios.protocol.seaway import GAMMA, check_sea, seeds_of
from scenarios.rules.damage_names import resolve_damage
from scenarios.runs.design import Design
from scenarios.runs.experiment import check_duration
from scenarios.runs.model_options import check_can_capsize
from scenarios.runs.run_dataset import described
from scenarios.runs.run_size import check_run_size
from scenarios.runs.runner import Runner
from scenarios.runs.task import Failure, failure_notices
from scenarios.runs.trial import Trial
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from scenarios.studies.sweep_plan import SEA_KEYS, Point, SweepPlan, dimension_name, is_number
from scenarios.studies.sweep_statics import STATICS, statics_of
from simulator.setup import BEAM, check_heading

FORMAT_VERSION = 1

# The fields of a run's `Outcome` that the dataset holds, each with its unit and its description.
FIGURES = {
    "capsized": ("1", "1 if the run capsized, 0 if not, and missing if it failed"),
    "time_to_capsize": ("s", "time to capsize, since the waves began to build up"),
    "simulated_seconds": ("s", "length of the run"),
    "greatest_roll": ("degree", "greatest roll, to either side"),
    "mean_heel": ("degree", "mean heel toward the waves"),
    "heeled_to_lee": ("1", "1 if the run survived heeled away from the damage"),
    "roll_std": ("degree", "standard deviation of the roll"),
    "greatest_deck_water": ("t", "most water on deck"),
    "mean_deck_water": ("t", "mean water on deck"),
    "drift_speed": ("m s-1", "mean speed of the sideways drift"),
    "measured_hs": ("m", "significant wave height at the fixed probe"),
}
_SEA_UNITS = {"hs": "m", "tp": "s", "heading": "degree"}
_MOST_NOTICES = 5  # of the designs, each of which may have its own


@dataclass(frozen=True, eq=False)
class SweepResult(Presented):
    """The figures of every run, in `data`. `runs_done` were made now, and `runs_reused` were found on disk."""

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
    """Make `runs` of `duration` (s) at each point of the plan, in a sea of `hs` (m) unless the plan varies that.

    A point whose ship file is at fault, or a run that goes wrong, is recorded as failed. It is an error if all are.
    """
    check_duration(duration)
    for point in plan.points:
        check_sea(point.get("hs", hs), seed, point.get("tp"), point.get("gamma", GAMMA))
        check_heading(point.get("heading", BEAM))
    seeds = seeds_of(seed, runs)
    shape = (len(plan.points), runs)
    figures = {name: np.full(shape, np.nan) for name in FIGURES}
    statics = {name: np.full(len(plan.points), np.nan) for name in STATICS}
    failures = np.full(shape, "", dtype=object)
    refusals: list[DrybasinError] = []

    def planned_runs() -> Iterator[tuple[tuple[int, int], tuple[Design, Trial]]]:
        """Each with its place in the tables. A design is made only when its turn comes, since there may be many."""
        for indices in _points_by_design(plan):
            try:
                with one_thread_reserved():
                    design = _design_at(plan.points[indices[0]], ship, loading, damage, heeling_moment)
                    if design.condition:  # a fault of the input shows here
                        check_run_size(design.condition, duration)
                    for name, figure in statics_of(design).items():
                        statics[name][indices] = figure
            except DrybasinError as error:
                failures[indices] = str(error)
                refusals.append(error)
                continue
            for index in indices:
                for number, train_seed in enumerate(seeds):
                    yield (index, number), (design, _trial_at(plan.points[index], hs, train_seed, duration))

    title = f"Running {failures.size} runs"
    runner.progress(title, 0.0)
    for count, (place, attempt) in enumerate(runner.as_finished(planned_runs()), start=1):
        if isinstance(attempt, Failure):
            failures[place] = attempt.message
        else:
            for name, table in figures.items():
                table[place] = getattr(attempt, name)
        runner.progress(title, count / failures.size)
    runner.progress(title, 1.0)

    messages = failures[failures != ""].tolist()
    if len(messages) == failures.size:
        raise refusals[0] if refusals else SimulationError(f"Every run failed. {messages[0]}")
    inputs = {
        "tables": ship.tables.model_dump(exclude_none=True),
        "loading": loading,
        "damage": damage,
        "hs": hs,
        "heeling_moment": heeling_moment,
        "duration": duration,
    }
    return SweepResult(
        ship=ship.name,
        damage=damage,
        varied=tuple(plan.values),
        runs_done=runner.done,
        runs_reused=runner.reused,
        runs_failed=len(messages),
        data=_dataset(plan, seeds, figures | statics, failures).assign_attrs(ship=ship.name, inputs=json.dumps(inputs)),
        notices=(*failure_notices(messages), *_first_few(list(runner.notices)), *ship.brief_notices),
    )


def _points_by_design(plan: SweepPlan) -> list[list[int]]:
    """The points' indices, in groups that differ only in the sea's spectrum and so share one prepared case."""
    groups = defaultdict(list)
    for index, point in enumerate(plan.points):
        of_design = {key: value for key, value in point.items() if key == "heading" or key not in SEA_KEYS}
        groups[repr(of_design)].append(index)
    return list(groups.values())


def _design_at(point: Point, ship: Ship, loading_name: str | None, damage: str | None, heeling_moment: bool) -> Design:
    changes = {key: value for key, value in point.items() if key not in SEA_KEYS}
    if changes:
        ship = with_overrides(ship, changes)
    check_can_capsize(ship)
    loading = resolve_loading(ship, loading_name)
    for key in changes:
        if key.startswith("loading.") and f"loading.{loading.name}" not in (key, key.rpartition(".")[0]):
            raise InputError(f"vary {key}: the sweep runs loading {loading.name!r}. Choose the other with --loading.")
    return Design(
        ship=ship,
        loading=loading,
        damage=None if damage is None else resolve_damage(ship, damage),
        heeling_moment=heeling_moment,
        heading=float(point.get("heading", BEAM)),
    )


def _trial_at(point: Point, usual_hs: float, seed: int, duration: float) -> Trial:
    """With floats throughout, so that a run at Hs 2 is stored as the one at 2.0."""
    return Trial(
        hs=float(point.get("hs", usual_hs)),
        seed=seed,
        duration=float(duration),
        tp=float(point["tp"]) if "tp" in point else None,
        gamma=float(point.get("gamma", GAMMA)),
    )


def _first_few(notices: list[str]) -> list[str]:
    left_out = len(notices) - _MOST_NOTICES
    if left_out <= 0:
        return notices
    return [*notices[:_MOST_NOTICES], f"{left_out} more notices are left out."]


def _dataset(plan: SweepPlan, seeds: range, figures: dict[str, np.ndarray], failures: np.ndarray) -> xr.Dataset:
    dimensions = (*map(dimension_name, plan.dimensions), "seed")
    shape = (*plan.shape, len(seeds))
    variables = {}
    for name, (unit, description) in FIGURES.items():
        variables[name] = (dimensions, figures[name].reshape(shape), described(unit, description))
    for name, (unit, description) in STATICS.items():
        variables[name] = (dimensions[:-1], figures[name].reshape(plan.shape), described(unit, description))
    about_failures = described("1", "why the run failed; empty if it did not")
    variables["failure"] = (dimensions, failures.reshape(shape), about_failures)

    coordinates = {"seed": ("seed", np.array(seeds), described("1", "seed of the wave train"))}
    for key, values in plan.values.items():
        along = dimension_name(key) if key in plan.dimensions else "sample"
        unit = _SEA_UNITS.get(key, "as in the ship file")
        coordinates[dimension_name(key)] = (along, _labels(values), described(unit, key))

    attributes = {"format_version": FORMAT_VERSION, "drybasin_version": version("drybasin")}
    data = xr.Dataset(variables, coords=coordinates, attrs=attributes)
    finished_runs = data.capsized.count("seed")
    share = data.capsized.sum("seed") / finished_runs.where(finished_runs > 0)
    return data.assign(capsize_probability=share.assign_attrs(described("1", "share of the runs that capsized")))


def _labels(values: list[Any]) -> np.ndarray:
    """Numbers if all the values are, and otherwise text."""
    if all(map(is_number, values)):
        return np.array(values)
    return np.array([value if isinstance(value, str) else json.dumps(value) for value in values])
