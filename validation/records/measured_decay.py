"""The period and the damping of a measured roll decay."""

import math
from dataclasses import dataclass, replace

import numpy as np

from hydro.forces.roll_decay import RollDecay, fit_decay
from hydro.support.errors import InputError
from hydro.support.progress import Progress
from scenarios.runs.condition import build_condition
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from simulator.case import prepare_case
from validation.records.measured_sea import MeasuredSea
from validation.records.measurement import Measurement

_DECAY_SAMPLES = 3000
_CALM_SLOPE = 0.01  # of the waves, over the first amplitude of a decay: at resonance they are magnified many times
_RADIATED_SLOPE = 0.05  # steeper waves are not the model's own


@dataclass(frozen=True)
class ViscousDamping:
    """For the ship file's [roll_damping]: N·m·s and N·m·s²."""

    linear: float
    quadratic: float


@dataclass(frozen=True)
class DecayResult:
    """All the damping, as in φ″ + linear·φ′ + quadratic·φ′|φ′| + (2π/period)²·φ = 0 with φ in radians."""

    period: float
    amplitude: float  # degrees, at the start
    linear: float  # 1/s
    quadratic: float
    viscous: ViscousDamping | None = None


def free_decay(measurement: Measurement, sea: MeasuredSea | None, notices: list[str]) -> RollDecay | None:
    """The fit, if the roll dies out freely after its largest angle."""
    time, roll = measurement.need("time", "a decay"), measurement.need("roll", "a decay")
    kept = np.flatnonzero(np.isfinite(roll))[:: max(len(time) // _DECAY_SAMPLES, 1)]
    swing, slope = np.radians(roll[kept] - np.median(roll[kept])), 0.0
    if sea and sea.statistics.tp and sea.statistics.tp > 20 * measurement.step:  # shorter waves are noise
        slope = (2 * math.pi / sea.statistics.tp) ** 2 / 9.81 * sea.statistics.hs / 2
    if slope > _RADIATED_SLOPE * np.abs(swing).max() or not _dies_down(swing):
        return None
    try:
        decay = fit_decay(time[kept], np.radians(roll[kept]), "")
    except (InputError, ValueError):
        return None
    if decay.envelope(time[-1:])[0] >= 0.9 * decay.amplitude:
        return None
    if slope > _CALM_SLOPE * decay.amplitude:
        notices.append(
            f"The roll dies out as in a decay, but {measurement.channels['wave_probe'].column!r} shows waves. "
            'If they are the model\'s own, give --names "COLUMN=ignore" for each probe.'
        )
        return None
    return decay


def _dies_down(swing: np.ndarray) -> bool:
    """A first look, since the fit is slow to give up on a steady roll."""
    first, _, last = np.array_split(swing[np.abs(swing).argmax() :], 3)
    return len(last) > 0 and bool(last.std() < 0.95 * first.std())


def decay_result(decay: RollDecay, measurement: Measurement, viscous: ViscousDamping | None) -> DecayResult:
    time, roll = measurement.need("time", "a decay"), measurement.need("roll", "a decay")
    period = decay.mean_period(float(time[-1] - time[np.nanargmax(np.abs(roll - np.nanmedian(roll)))]))
    return DecayResult(period, math.degrees(decay.amplitude), decay.linear, decay.quadratic, viscous)


def viscous_part(
    measurement: Measurement, decay: RollDecay, ship: Ship, loading: Loading, progress: Progress, notices: list[str]
) -> ViscousDamping:
    setup = build_condition(ship, loading, None).setup
    setup = replace(setup, roll_damping=decay, options=replace(setup.options, roll_damping_factor=1.0))
    try:
        case = prepare_case(setup, progress)
    except InputError as error:  # which speaks of a decay that the ship file names
        reworded = str(error).replace("roll_damping.decay", str(measurement.path))
        raise InputError(reworded.replace("roll_damping.scale", "--scale")) from None
    notices += case.notices
    return ViscousDamping(*case.model.roll_damping)
