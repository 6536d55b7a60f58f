"""The mean loads that are integrated over the hull, from which the waves' mean roll moment is taken."""

import numpy as np

from hydro.sea.waves import WaveTrain
from scenarios.load_ship import load_ship
from simulator.case import Case, prepare_case
from simulator.rigid_body import SWAY
from simulator.steady_drift import drifting_at
from validation.benches import intact_setup
from validation.evidence import Context, Evidence, relative, versus


def _small_waves(case: Case, periods: np.ndarray) -> WaveTrain:
    frequencies = 2 * np.pi / periods
    wavenumbers = case.model.water.wavenumbers(frequencies)
    return WaveTrain(np.full(len(periods), 0.01), frequencies, wavenumbers, np.zeros(len(periods)), build_up=0.0)


def wall(context: Context) -> Evidence:
    """The side of the box ferry, held fixed in the shortest waves that Capytaine solves. Few pass under it."""
    case = prepare_case(intact_setup(load_ship("box-ferry", {"model.drift": "captive"})), context.progress)
    periods = np.array([2.8, 2.9, 3.0])
    train = _small_waves(case, periods)
    force, moment = case.excitation.mean_pressure_loads(train.frequencies, np.zeros((len(periods), 6)))
    heights = -moment / force + case.floating.height_of(case.centre)
    exact = 1 / (2 * train.wavenumbers)
    return Evidence(
        comparisons=[relative("height of the mean force", exact, heights, "m", tolerance=15)],
        panels=[versus("Period (s)", "Height above the waterline (m)", periods, exact, heights)],
    )


def against_far_field(context: Context) -> Evidence:
    """The mean sway force on both monohulls, free to move. The box's sharp bilges are the harder to integrate over."""
    periods = np.arange(3.5, 10.0, 0.25)
    comparisons = []
    panels = []
    for ship in ("ropax", "box-ferry"):
        case = prepare_case(intact_setup(load_ship(ship)), context.progress)
        train = _small_waves(case, periods)
        at_rest = drifting_at(case, train, speed=0.0)
        far = at_rest.drift[:, SWAY] / 1000
        near = case.excitation.mean_pressure_loads(train.frequencies, at_rest.motion)[0] / 1000
        comparisons.append(relative(f"mean sway force on {ship}", far, near, "kN/m²", tolerance=10, of=far.max()))
        panels.append(versus("Period (s)", "Mean force (kN/m²)", periods, far, near, title=ship))
    return Evidence(comparisons, panels)
