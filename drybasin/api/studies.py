"""The functions that make many runs."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from drybasin.api.progress import progress_bars
from drybasin.files.claim import (
    FolderClaim,
    PathName,
    share_folder,
)
from drybasin.outputs.studies import save_boundary, save_highest_kg, save_sweep, store_in
from scenarios.protocol.seaway import GREATEST_HS, RUN_SECONDS
from scenarios.rules.damage_names import resolve_damage
from scenarios.runs.design import Design
from scenarios.runs.runner import Runner
from scenarios.runs.workers import workers_for
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from scenarios.studies.boundary import BoundaryResult, find_boundary
from scenarios.studies.highest_kg import HighestKgResult, find_highest_kg
from scenarios.studies.sweep import SweepResult, run_sweep
from scenarios.studies.sweep_plan import plan_sweep


@contextmanager
def _study(
    out: PathName | None, jobs: int | None, scheduler: Any, progress: bool
) -> Iterator[tuple[Runner, FolderClaim | None]]:
    folder = share_folder(out)
    store = store_in(folder)
    with workers_for(jobs, scheduler) as workers, progress_bars(progress) as bars:
        yield Runner(workers, store, bars), folder


def boundary(
    ship: Ship,
    *,
    damage: str,
    loading: str | None = None,
    heeling_moment: bool = True,
    precision: float = 0.15,
    most_runs: int = 288,
    seed: int = 0,
    firmness: bool = False,
    jobs: int | None = None,
    scheduler: Any = None,
    out: PathName | None = None,
    progress: bool = False,
) -> BoundaryResult:
    """The probability of capsize within 30 minutes against Hs, from 0.5 to 6 m, and the critical Hs.

    The search ends when that is known to ± `precision` (m, 95 %), or after `most_runs`. `firmness` repeats it under
    the uncertain assumptions. `scheduler` is a Dask scheduler's address, or a client. `out` names a folder for the
    results, whose finished runs are reused.
    """
    design = Design(ship, resolve_loading(ship, loading), resolve_damage(ship, damage), heeling_moment)
    with _study(out, jobs, scheduler, progress) as (runner, folder):
        result = find_boundary(
            design, precision=precision, most_runs=most_runs, seed=seed, firmness=firmness, runner=runner
        )
    return result if folder is None else save_boundary(result, folder)


def highest_kg(
    ship: Ship,
    *,
    damage: str | None = None,
    loading: str | None = None,
    hs: float = GREATEST_HS,
    most_runs: int = 192,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: Any = None,
    out: PathName | None = None,
    progress: bool = False,
) -> HighestKgResult:
    """The highest KG with which the model test at `hs` is more likely than not to be passed.

    Without a `damage`, for the test's own cases. `most_runs` is for each case. The rest is as for `boundary`.
    """
    state = resolve_loading(ship, loading)
    with _study(out, jobs, scheduler, progress) as (runner, folder):
        result = find_highest_kg(ship, state, damage=damage, hs=hs, most_runs=most_runs, seed=seed, runner=runner)
    return result if folder is None else save_highest_kg(result, folder)


def sweep(
    ship: Ship,
    vary: Mapping[str, Iterable[Any]],
    *,
    damage: str | None = None,
    loading: str | None = None,
    heeling_moment: bool = True,
    hs: float = GREATEST_HS,
    duration: float = RUN_SECONDS,
    runs: int = 10,
    samples: int | None = None,
    seed: int = 0,
    jobs: int | None = None,
    scheduler: Any = None,
    out: PathName | None = None,
    progress: bool = False,
) -> SweepResult:
    """Run the same `runs` wave trains at every combination of the values in `vary`.

    Its keys are those of the ship file, or `hs`, `tp`, `gamma` and `heading`. With `samples`, a Latin hypercube of
    so many points is drawn instead, and two numbers are the ends of a range. The rest is as for `boundary`.
    """
    plan = plan_sweep(vary, samples, runs, seed)
    with _study(out, jobs, scheduler, progress) as (runner, folder):
        result = run_sweep(
            ship,
            plan,
            loading=loading,
            damage=damage,
            heeling_moment=heeling_moment,
            hs=hs,
            duration=duration,
            runs=runs,
            seed=seed,
            runner=runner,
        )
    return result if folder is None else save_sweep(result, folder)
