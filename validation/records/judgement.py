"""A measured run, judged by the code that judges a simulated one."""

import math
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import xarray as xr

from hydro.sea.sea_statistics import SeaStatistics
from hydro.support.progress import Progress
from scenarios.presented import Presented
from scenarios.protocol.criteria import (
    HEEL_LIMIT,
    STATIONARY_MINUTES,
    Capsize,
    Verdict,
    capsize_of_run,
    is_stationary,
    verdict_from,
)
from scenarios.protocol.method import SeaState
from scenarios.protocol.sea_checks import probe_checks, sea_checks, spectrum_misfit
from scenarios.protocol.seaway import RUN_SECONDS
from scenarios.rules.criterion import Criterion, all_pass, at_least
from scenarios.runs.run_dataset import described
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from validation.records.measured_decay import DecayResult, decay_result, free_decay, viscous_part
from validation.records.measured_sea import MeasuredSea, measured_sea
from validation.records.measurement import Measurement
from validation.records.quality import Flag
from validation.records.recognition import Unknown, is_numbered_probe

_HARMLESS_GAP = 2.0  # s: too short to hide a roll past the limit


@dataclass(frozen=True)
class ChannelSummary:
    unit: str
    mean: float
    std: float
    least: float
    greatest: float
    column: str


@dataclass(frozen=True, eq=False)
class RecordResult(Presented):
    """At full scale, with times from the first sample. What the record does not allow to be said is None."""

    file: Path
    scale: float
    samples: int
    duration: float | None
    channels: dict[str, ChannelSummary]
    unknown: tuple[Unknown, ...]
    flags: tuple[Flag, ...]
    sea: SeaStatistics | None
    probes: dict[str, SeaStatistics]
    method: str
    nominal_hs: float | None
    nominal_sea: SeaState | None  # for that height, or else for the measured one
    spectrum_misfit: float | None  # the share of the energy that lies elsewhere than in the test's spectrum
    build_up_seconds: float | None
    capsized: bool | None
    capsize_criterion: str | None
    time_to_capsize: float | None
    stationary: bool | None
    checks: tuple[Criterion, ...]
    meets_protocol: bool | None
    verdict: Verdict | None
    roll_decay: DecayResult | None
    data: xr.Dataset = field(repr=False)
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()


def capsize_in(measurement: Measurement, sea: MeasuredSea | None) -> Capsize | None:
    time = measurement.need("time", "judging the run")
    pitch = measurement.bridged("pitch", time) if measurement.has("pitch") else 0 * time
    return capsize_of_run(
        time, measurement.bridged("roll", time), pitch, measurement.method.limits, sea.start if sea else 0.0
    )


def judge(measurement: Measurement, loaded: tuple[Ship, Loading] | None, progress: Progress) -> RecordResult:
    time, notices, sea = measurement.time, list(measurement.notices), measured_sea(measurement)
    rolls = time is not None and measurement.has("roll")
    capsize = capsize_in(measurement, sea) if rolls else None
    seen = rolls and (capsize is not None or not _has_long_gap(measurement, "roll"))
    notices += ending_notices(measurement, capsize) if rolls else []
    decay = None if capsize or not rolls else free_decay(measurement, sea, notices)
    viscous = viscous_part(measurement, decay, *loaded, progress, notices) if decay and loaded else None
    sea = None if decay else sea  # the probe then holds noise, or the model's own waves
    if loaded and not (decay or sea):
        notices.append(
            "No free decay of three cycles or more follows the largest roll. If there are several, give a --window."
        )
    displacement = loaded[1].displacement if loaded else measurement.displacement
    stationary = _stationary(measurement, sea, displacement, notices) if seen and not capsize else None
    others = {n: measured_sea(measurement, n) for n in measurement.channels if is_numbered_probe(n) and not decay}
    probes = {name: one.statistics for name, one in {"wave_probe": sea, **others}.items() if one}
    checks = _checks(measurement, sea, probes, capsize, notices) if sea and sea.is_irregular else ()
    nominal = measurement.settings.hs
    wanted = measurement.sea_state(nominal or sea.statistics.hs) if sea and checks else None
    lasted = sea is not None and sea.is_irregular and _minutes(sea) >= RUN_SECONDS / 60
    return RecordResult(
        file=measurement.path,
        scale=measurement.settings.scale,
        samples=measurement.samples,
        duration=None if time is None else float(time[-1]),
        channels={name: _summary(one.values, one.unit, one.column) for name, one in measurement.channels.items()},
        unknown=measurement.unknown,
        flags=measurement.flags,
        sea=sea.statistics if sea else None,
        probes=probes,
        method=measurement.method.name,
        nominal_hs=nominal,
        nominal_sea=wanted,
        spectrum_misfit=spectrum_misfit(sea.judged, sea.time[1], wanted) if sea and wanted else None,
        build_up_seconds=sea.start if sea else None,
        capsized=capsize is not None if seen else None,
        capsize_criterion=capsize.criterion if capsize else None,
        time_to_capsize=capsize.time if capsize else None,
        stationary=stationary,
        checks=checks,
        meets_protocol=_meets_protocol(checks, told=bool(nominal and seen), cut_short=bool(capsize) and not lasted),
        verdict=verdict_from(capsize is not None, stationary and lasted) if capsize or (rolls and checks) else None,
        roll_decay=decay_result(decay, measurement, viscous) if decay else None,
        data=_dataset(measurement),
        notices=tuple(notices),
    )


def ending_notices(measurement: Measurement, capsize: Capsize | None) -> list[str]:
    """What leaves a doubt that the model stayed upright."""
    if capsize:
        return []
    path, notices = measurement.path, []
    if _has_long_gap(measurement, "roll"):
        notices.append(
            f"{path}: the roll is missing for {measurement.longest_gap('roll'):.1f} s, so a capsize is not ruled out."
        )
    last = abs(float(measurement.bridged("roll", measurement.need("time", "judging the run")[-1:])[0]))
    if last >= HEEL_LIMIT:
        notices.append(
            f"{path}: ends at a roll of {last:.1f}°, short of a capsize. It may have been stopped during one."
        )
    return notices


def _meets_protocol(checks: tuple[Criterion, ...], told: bool, cut_short: bool) -> bool | None:
    """The waves before an early capsize are too few to hold to the tolerances."""
    if not checks or cut_short or (all_pass(checks) and not told):
        return None
    return all_pass(checks)


def _has_long_gap(measurement: Measurement, channel: str) -> bool:
    return measurement.longest_gap(channel) > max(_HARMLESS_GAP, 3 * measurement.step)


def _minutes(sea: MeasuredSea) -> float:
    """Of waves, rounded down to a tenth, with a second's grace for the sampling."""
    return (sea.end - sea.start + 1) // 6 / 10


def _summary(values: np.ndarray, unit: str, column: str) -> ChannelSummary:
    known = values[np.isfinite(values)] if np.isfinite(values).any() else np.array([math.nan])
    return ChannelSummary(unit, float(known.mean()), float(known.std()), float(known.min()), float(known.max()), column)


def _stationary(
    measurement: Measurement, sea: MeasuredSea | None, displacement: float | None, notices: list[str]
) -> bool | None:
    time = measurement.need("time", "judging the run")
    time = time[time <= sea.end] if sea else time
    if time[-1] - (sea.start if sea else 0.0) < 60 * STATIONARY_MINUTES:
        return None
    weighed = measurement.has("deck_water") and displacement is not None
    if not weighed:
        lack = "the ship is not given" if measurement.has("deck_water") else "there is no deck_water"
        notices.append(f"Stationarity is judged on the heel alone, since {lack}.")
    water = measurement.bridged("deck_water", time) if weighed else 0 * time
    return is_stationary(time, measurement.bridged("roll", time), water, displacement or 1.0)


def _checks(
    measurement: Measurement,
    sea: MeasuredSea,
    probes: dict[str, SeaStatistics],
    capsize: Capsize | None,
    notices: list[str],
) -> tuple[Criterion, ...]:
    nominal, minutes = measurement.settings.hs, _minutes(sea)
    checks = sea_checks(sea.statistics, measurement.sea_state(nominal or sea.statistics.hs))[0 if nominal else 2 :]
    checks += probe_checks(list(probes.values())) if len(probes) > 1 and not measurement.has("roll") else []
    if nominal is None:
        notices.append("Give --hs, the height that the run was meant to have. The periods are held to the measured Hs.")
    if minutes < RUN_SECONDS / 60:
        notices.append(
            f"The waves last {minutes:.1f} min. The tolerances are meant for 30, over which Hs and Tp scatter less."
        )
    if _has_long_gap(measurement, "wave_probe"):
        notices.append("The wave record has a long gap, which lowers its Hs. Choose a --window without it.")
    return (
        *checks,
        *([] if capsize else [at_least("Length of the run", "4.3", minutes, RUN_SECONDS / 60, "min")]),
    )


def _dataset(measurement: Measurement) -> xr.Dataset:
    along, time = "sample" if measurement.time is None else "time", measurement.time
    return xr.Dataset(
        {
            name: (along, one.values, described(one.unit, f"from the column {one.column}"))
            for name, one in measurement.channels.items()
        },
        coords={} if time is None else {"time": ("time", time, described("s", "time since the first sample"))},
        attrs={"source": measurement.path.name, "scale": measurement.settings.scale},
    )
