"""The functions that run the ship in waves."""

from dataclasses import replace
from pathlib import Path

from drybasin.api.progress import progress_bars
from drybasin.files.claim import (
    PathName,
    Results,
    claim_file,
    claim_folder,
)
from drybasin.files.inputs import ship_inputs
from drybasin.files.model_test import REPORT, TEST_FILES, UNFINISHED
from drybasin.files.runs import read_run
from drybasin.files.writers import write_text
from drybasin.plots.drawing import drawing
from drybasin.reporting.identity import identified
from hydro.support.errors import InputError
from hydro.support.netcdf import write_netcdf
from scenarios.load_ship import under_rules
from scenarios.model_test.procedure import ModelTestResult, run_model_test
from scenarios.model_test.programme import at_limiting_kg
from scenarios.protocol.method import MethodName
from scenarios.protocol.seaway import GREATEST_HS, RUN_SECONDS
from scenarios.rules.seasons import wave_height
from scenarios.runs.condition import Start
from scenarios.runs.experiment import RunResult
from scenarios.runs.single_run import AsInTest, choose_seaway, single_run
from scenarios.runs.store import RunStore
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship


def run(
    ship: Ship,
    *,
    damage: str | None = None,
    loading: str | None = None,
    hs: float | None = None,
    regular: tuple[float, float] | None = None,
    seed: int = 1,
    duration: float = RUN_SECONDS,
    initial_heel: float | None = None,
    start: Start = "flooded",
    heeling_moment: bool = True,
    forces: bool = False,
    at_limit: bool = False,
    rules: str | None = None,
    method: MethodName = "msc141",
    sea_state: int = 1,
    extra_heel: float = 0.0,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
) -> RunResult:
    """Simulate one run in beam seas, which come from the damaged side, or from starboard when intact.

    `hs` (m) gives the test's seaway and `regular` a (height, period); with neither the water is calm.
    `duration` (s) counts from the end of the waves' build-up. `initial_heel` is the roll at which the ship
    is let go, in degrees and starboard down. `forces` adds each force on its own to the result's `data`, and `out`
    names a NetCDF file for that.

    A run of a model test is repeated by its damage, Hs and seed, with the test's `at_limit`, `rules` and `method`.
    Those of the 1995 method also have a `sea_state`, 1 or 2, and an `extra_heel` in degrees.
    """
    ship = under_rules(ship, rules)
    seaway = choose_seaway(hs, regular, seed, ship.water)
    with claim_file(out, overwrite, ship_inputs(ship)) as claim, progress_bars(progress) as bars:
        state = resolve_loading(ship, loading)
        result = single_run(
            ship,
            seaway,
            loading=at_limiting_kg(ship, state, bars) if at_limit else state,
            damage=damage,
            duration=duration,
            initial_heel=initial_heel,
            start=start,
            heeling_moment=heeling_moment,
            forces=forces,
            as_in_test=AsInTest(method, sea_state, extra_heel),
            progress=bars,
        )
        return result if claim is None else replace(result, file=claim.write(write_netcdf, result.data))


def test(
    ship: Ship,
    *,
    damage: str | None = None,
    loading: str | None = None,
    at_limit: bool = False,
    hs: float | None = None,
    season: str | None = None,
    method: MethodName = "msc141",
    rules: str | None = None,
    runs: int | None = None,
    seed: int = 0,
    firmness: bool = False,
    jobs: int | None = None,
    out: PathName | None = None,
    overwrite: bool = False,
    progress: bool = False,
) -> ModelTestResult:
    """Run the model test on one damage, or on the worst cases as the method and the rules choose them.

    Hs is by default 4 m, or that of a `season` of the ship file. `runs` are for each sea state: by default ten for
    MSC.141(76), and five for the 1995 method. `rules` are by default the ship file's, or else SOLAS 90.
    `at_limit` replaces the loading's KG by the limit of the rules at its draught and trim. `jobs` runs go at once, by
    default one on each core; the result does not depend on it. `out` names a folder for the runs' NetCDF files,
    the overview picture and the report; an interrupted test resumes there. `firmness` repeats the runs under the
    uncertain assumptions.
    """
    ship, hs = under_rules(ship, rules), wave_height(ship, hs, season, GREATEST_HS)
    state = resolve_loading(ship, loading)
    with claim_folder(out, TEST_FILES, overwrite, ship_inputs(ship)) as folder, progress_bars(progress) as bars:
        store = RunStore(folder.path / UNFINISHED if folder else None)
        result = run_model_test(
            ship,
            state,
            damage=damage,
            at_limit=at_limit,
            hs=hs,
            runs=runs,
            seed=seed,
            firmness=firmness,
            jobs=jobs,
            store=store,
            method=method,
            season=season,
            progress=bars,
        )
        result = identified(result)
        if folder is None:
            return result
        with drawing():
            from drybasin.outputs.simulation import save_test  # matplotlib is slow to import

        options = {"damage": damage, "loading": loading, "at_limit": at_limit, "hs": None if season else hs}
        options |= {"season": season, "method": method, "rules": rules, "runs": runs, "seed": seed}
        options |= {"firmness": firmness}
        return save_test(result, folder, options, bars)


def report(folder: PathName, *, out: PathName | None = None, overwrite: bool = False) -> Path:
    """Make a test's report again from its folder, without running anything. Returns the page's path.

    By default it replaces the folder's own `report.html`, unless that has been edited.
    """
    folder = Path(folder).expanduser().absolute()
    if out is not None:
        inputs = [file for file in TEST_FILES.found_in(folder) if file.name != REPORT]
        with claim_file(out, overwrite, inputs) as file:
            assert file is not None
            return file.write(write_text, _report_page(folder))
    with claim_folder(folder, Results((REPORT,)), overwrite=True) as claim:
        assert claim is not None
        return claim.write(REPORT, write_text, _report_page(folder))


@drawing()
def _report_page(folder: Path) -> str:
    from drybasin.reporting.page import report_page  # matplotlib is slow to import

    return report_page(folder)


def video(
    run: RunResult | PathName,
    *,
    out: PathName | None = None,
    start: float | None = None,
    end: float | None = None,
    speed: float = 10.0,
    overwrite: bool = False,
    progress: bool = False,
) -> Path:
    """Film a run, or a run's file, at `speed` times real time from `start` to `end` (s). Returns the video's path.

    `out` ends in .mp4 or .gif, and is by default beside the file. A GIF is by default of the run's last 240 frames.
    """
    with drawing():
        from drybasin.film.video import default_suffix, write_video  # matplotlib is slow to import

    source = run.file if isinstance(run, RunResult) else Path(run).expanduser()
    if out is None and source is None:
        raise InputError("out: name the video's file, since this run has none of its own.")
    data = run.data if isinstance(run, RunResult) else read_run(Path(run).expanduser())
    out = out or Path(str(source)).with_suffix(default_suffix())
    with claim_file(out, overwrite, [source]) as claim, progress_bars(progress) as bars:
        assert claim is not None
        write_video(data, str(source or "the run"), claim, start, end, speed, bars)
        return claim.path


test.__test__ = False  # type: ignore[attr-defined]  # or pytest would collect it from users' test modules
