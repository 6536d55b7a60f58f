"""The time loop's response to small regular waves, measured as a basin would."""

import math

import numpy as np

from hydro.sea.waves import regular_waves
from simulator.case import Case
from simulator.simulation import Simulation
from validation.frequency_domain import LinearResponse

_BUILD_UP, _SETTLING, _MEASURED = 30, 120, 30  # wave periods


def simulated_response(case: Case, periods: np.ndarray, height: float) -> LinearResponse:
    """First harmonics of the motions, and the mean force on the spring of a held ship (else zero)."""
    motions, drifts = [], []
    for period in periods:
        train = regular_waves(height, period, _BUILD_UP * period, case.model.water)
        simulation = Simulation(case, train)
        simulation.advance_to((_BUILD_UP + _SETTLING + _MEASURED) * period)
        record = simulation.record()
        steady = record.time >= record.time[-1] - _MEASURED * period
        time = record.time[steady]
        series = np.column_stack(
            [record.surge, record.sway, record.heave, *np.radians([record.roll, record.pitch, record.yaw])]
        )[steady]
        slow = np.vander((time - time.mean()) / np.ptp(time), 3)
        mean_place = slow @ np.linalg.lstsq(slow, series[:, :3] @ case.model.direction, rcond=None)[0]
        phase = train.wavenumbers[0] * mean_place - 2 * math.pi * time / period
        fit = np.linalg.lstsq(np.column_stack([np.cos(phase), -np.sin(phase), slow]), series, rcond=None)[0]
        motions.append((fit[0] + 1j * fit[1]) / (height / 2))
        offset = case.model.travel_sign * (slow @ fit[2:, 1]).mean()
        drifts.append(case.model.restraint.stiffness[1] * offset / (height / 2) ** 2)
    return LinearResponse(periods, np.array(motions), np.array(drifts))
