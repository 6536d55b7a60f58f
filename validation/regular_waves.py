"""The time loop's response to small regular waves, measured as a basin would."""

import math

import numpy as np

from hydro.sea.waves import WaveTrain, regular_waves
from simulator.case import Case
from simulator.record import Record
from simulator.simulation import Simulation
from validation.frequency_domain import LinearResponse

# The stages of a run, in wave periods.
_BUILD_UP = 30
_SETTLING = 120
_MEASURED = 30


def simulated_record(case: Case, train: WaveTrain, seconds: float) -> Record:
    """The record of a run that lasts so long, with no criterion to stop it."""
    simulation = Simulation(case, train)
    simulation.advance_to(seconds)
    return simulation.record()


def simulated_response(case: Case, periods: np.ndarray, height: float) -> LinearResponse:
    """The first harmonics of the motions, and the mean force on the spring of a held ship (else zero).

    The waves have each of `periods` in s in turn, and are `height` m from trough to crest.
    """
    motions, drifts = zip(*(_response_at(case, period, height) for period in periods), strict=True)
    return LinearResponse(periods=periods, motion=np.array(motions), drift=np.array(drifts))


def _response_at(case: Case, period: float, height: float) -> tuple[np.ndarray, float]:
    model = case.model
    train = regular_waves(height, period, _BUILD_UP * period, model.water)
    record = simulated_record(case, train, (_BUILD_UP + _SETTLING + _MEASURED) * period)

    steady = record.time >= record.time[-1] - _MEASURED * period
    time = record.time[steady]
    rotations = np.radians([record.roll, record.pitch, record.yaw])
    motions = np.column_stack([record.surge, record.sway, record.heave, *rotations])[steady]

    # The ship drifts, so the wave's phase is taken at its mean place, which a parabola in time describes.
    parabola = np.vander((time - time.mean()) / np.ptp(time), 3)
    along_waves = motions[:, :3] @ model.direction
    mean_place = parabola @ np.linalg.lstsq(parabola, along_waves, rcond=None)[0]
    phase = train.wavenumbers[0] * mean_place - 2 * math.pi * time / period

    basis = np.column_stack([np.cos(phase), -np.sin(phase), parabola])
    fit = np.linalg.lstsq(basis, motions, rcond=None)[0]  # (term, mode)
    amplitude = height / 2
    first_harmonics = (fit[0] + 1j * fit[1]) / amplitude
    mean_sway = model.travel_sign * (parabola @ fit[2:, 1]).mean()
    return first_harmonics, model.restraint.stiffness[1] * mean_sway / amplitude**2
