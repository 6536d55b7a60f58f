"""A ship file against the records of its model."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np
import xarray as xr

from flooding.side import Side
from hydro.sea.sea_statistics import SeaStatistics
from hydro.support.errors import InputError
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress
from scenarios.presented import Presented
from scenarios.protocol.criteria import Capsize
from scenarios.protocol.seaway import GREATEST_HS, MOST_RUNS, check_sea
from scenarios.runs.design import Design
from scenarios.runs.experiment import ready_case
from scenarios.runs.run_dataset import described
from simulator.case import Case
from simulator.record import Record
from validation.comparison.calibration import Calibration, calibrate
from validation.comparison.ensemble import Ensemble, ensemble_for, same_seas
from validation.comparison.measures import COMPARED, ChannelErrors, channel_errors, paired
from validation.comparison.replay import Replay, prepare_replay, run_replay
from validation.records.judgement import capsize_in, ending_notices
from validation.records.measurement import Measurement
from validation.records.quality import Flag


@dataclass(frozen=True, eq=False)
class ComparedRun:
    """Times count from the record's first sample. A replay ends with the record, so a later capsize is not seen."""

    file: Path
    sea: SeaStatistics
    start: float  # of the comparison
    end: float
    follows_track: bool  # the ship met the waves where the model was, and not where it drifted itself
    measured_time_to_capsize: float | None
    simulated_time_to_capsize: float | None
    errors: dict[str, ChannelErrors]  # with the ship file as it is
    calibrated_on: bool
    calibrated_errors: dict[str, ChannelErrors] | None
    flags: tuple[Flag, ...]
    data: xr.Dataset = field(repr=False)


@dataclass(frozen=True, eq=False)
class ComparisonResult(Presented):
    """The ensembles use the ship file as it is."""

    ship: str
    loading: str
    damage: str | None
    runs: tuple[ComparedRun, ...]
    ensembles: tuple[Ensemble, ...]
    calibration: Calibration | None
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()


def compare_runs(
    design: Design,
    measurements: Sequence[Measurement],
    *,
    calibrate_on: Collection[Path],
    follow: bool,
    ensemble: int,
    seed: int,
    progress: Progress,
) -> ComparisonResult:
    check_sea(GREATEST_HS, seed)
    if not 0 <= ensemble <= MOST_RUNS:
        raise InputError(f"ensemble is {ensemble}; give 0 to {MOST_RUNS} seas.")
    for measurement in measurements:
        measurement.need("roll", "a comparison")
    replays = [prepare_replay(measurement, design.ship.water) for measurement in measurements]
    condition = design.condition
    if condition is None:
        raise design.ship.fault("damage", "the ship has no equilibrium in calm water. Check the loading and the rooms.")
    if side := measurements[0].settings.waves_from:
        if design.damage and side != design.damage.side:
            raise InputError(f"waves_from is {side}, but a damaged ship meets them on its damaged side. Leave it out.")
        condition = replace(condition, setup=replace(condition.setup, weather_side=Side(side)))
    case = ready_case(condition, progress)
    notices = [
        *condition.notices,
        *case.notices,
        *(n for one in measurements for n in one.notices),
        *design.ship.brief_notices,
    ]
    capsizes = {replay: capsize_in(replay.measurement, replay.sea) for replay in replays}
    notices += [notice for one, lost in capsizes.items() for notice in ending_notices(one.measurement, lost)]
    runs = in_parallel(lambda one: run_replay(case, one, follow), replays, "Replaying the measured waves", progress)
    calibration, again = None, list[Record | None]([None] * len(replays))
    if chosen := [replay for replay in replays if replay.measurement.path in calibrate_on]:
        calibration, fitted, remarks = calibrate(condition.setup, chosen, follow, progress)
        again = in_parallel(
            lambda one: run_replay(fitted, one, follow)[0], replays, "Replaying when calibrated", progress
        )
        notices += remarks + (["No run is left over to check the calibration on."] if chosen == replays else [])
    compared = [
        _compared(replay, capsizes[replay], *run, calibrated, replay in chosen, follow)
        for replay, run, calibrated in zip(replays, runs, again, strict=True)
    ]
    ensembles = _ensembles(case, replays, capsizes, ensemble, seed, progress, notices) if ensemble else []
    return ComparisonResult(
        ship=design.ship.name,
        loading=design.loading.name,
        damage=design.damage.name if design.damage else None,
        runs=tuple(compared),
        ensembles=tuple(ensembles),
        calibration=calibration,
        notices=tuple(dict.fromkeys(notices + [notice for run in compared for notice in _run_notices(run, follow)])),
    )


def _ensembles(
    case: Case,
    replays: list[Replay],
    capsizes: dict[Replay, Capsize | None],
    runs: int,
    seed: int,
    progress: Progress,
    notices: list[str],
) -> list[Ensemble]:
    found = []
    for group in same_seas(replays):
        try:
            found.append(ensemble_for(case, group, [capsizes[one] for one in group], runs, seed, progress))
        except InputError as error:
            notices.append(f"{group[0].measurement.path}: there is no ensemble for its sea: {error}")
    return found


def _compared(
    replay: Replay,
    measured: Capsize | None,
    record: Record,
    simulated: Capsize | None,
    calibrated: Record | None,
    calibrated_on: bool,
    follow: bool,
) -> ComparedRun:
    """What a model did after it capsized is left out of the errors."""
    last = measured.time if measured else replay.end
    return ComparedRun(
        file=replay.measurement.path,
        sea=replay.sea.statistics,
        start=replay.start,
        end=min(last, float(record.time[-1])),
        follows_track=follow and replay.measurement.has("sway"),
        measured_time_to_capsize=measured.time if measured else None,
        simulated_time_to_capsize=simulated.time if simulated else None,
        errors=channel_errors(replay, record.until(last)),
        calibrated_on=calibrated_on,
        calibrated_errors=channel_errors(replay, calibrated.until(last)) if calibrated else None,
        flags=tuple(flag for flag in replay.measurement.flags if flag.channel in ("time", "wave_probe", *COMPARED)),
        data=_dataset(replay, record, calibrated),
    )


def _dataset(replay: Replay, record: Record, calibrated: Record | None) -> xr.Dataset:
    time = np.arange(0, replay.end + 1e-9, record.time[1])
    sources = {"measured": paired(replay, replace(record, time=time))[0]}
    for label, own in (("simulated", record), ("calibrated", calibrated)):
        if own:
            sources[label] = {name: np.interp(time, own.time, getattr(own, name), right=np.nan) for name in COMPARED}
    variables = {
        name: (
            ("source", "time"),
            [one.get(name, np.nan * time) for one in sources.values()],
            described(unit, name.replace("_", " ")),
        )
        for name, unit in COMPARED.items()
    }
    wave = np.interp(time, replay.sea.time, replay.sea.elevation)
    return xr.Dataset(
        {**variables, "wave_probe": ("time", wave, described("m", "wave elevation at the laboratory's probe"))},
        {
            "time": ("time", time, described("s", "time since the record's first sample")),
            "source": ("source", list(sources), described("1", "where the series comes from")),
        },
    )


def _run_notices(run: ComparedRun, follow: bool) -> list[str]:
    notices = [
        f"{run.file}: {flag.channel} has a fault ({flag.kind}) from {flag.start:.1f} s. See `drybasin record`."
        for flag in run.flags
    ]
    if follow and not run.follows_track:
        notices.append(f"{run.file}: has no sway, so any error in the drift puts the replay out of step as it goes on.")
    heave, roll = run.errors.get("heave"), run.errors.get("roll")
    if heave and abs(heave.lag) > 0.1 * (run.sea.tp or 0.0):
        notices.append(
            f"{run.file}: the measured heave is out of step by {heave.lag:+.2g} s. Check --probe-distance, --up, "
            "and that all channels share one clock."
        )
    elif roll and roll.early_correlation < -0.5:
        notices.append(
            f"{run.file}: the measured roll runs against the simulated. Check its sign, and the damaged side."
        )
    return notices
