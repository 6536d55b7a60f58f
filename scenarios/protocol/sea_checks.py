"""A probe's readings against the resolution's tolerances (4.1.5 and 4.1.6), for a simulated or a measured sea."""

import math
from collections.abc import Sequence

import numpy as np

from hydro.sea.sea_statistics import SeaStatistics, spectrum
from hydro.sea.waves import jonswap_shape
from scenarios.protocol.method import SeaState
from scenarios.rules.criterion import Criterion, at_least, at_most


def sea_checks(reading: SeaStatistics, sea: SeaState) -> list[Criterion]:
    """A least and a most for Hs, Tp and Tz, in that order."""
    bands = (
        ("Hs", reading.hs, sea.hs_band, "m"),
        ("Tp", reading.tp, sea.tp_band, "s"),
        ("Tz", reading.tz, sea.tz_band, "s"),
    )
    return [
        check(name, "4.1.6", value or math.nan, limit, unit)
        for name, value, band, unit in bands
        for check, limit in zip((at_least, at_most), band, strict=True)
    ]


def probe_checks(probes: Sequence[SeaStatistics]) -> list[Criterion]:
    """The first probe is the one nearest to the wave maker."""
    readings = np.array([(probe.hs, probe.tp) for probe in probes], dtype=float)
    spread = 100 * np.abs(readings / readings[0] - 1).max(axis=0)
    return [
        at_most(f"Variation of {name} between probes", "4.1.5", v, 5, "%")
        for name, v in zip(("Hs", "Tp"), spread, strict=True)
    ]


def nominal_spectrum(frequencies: np.ndarray, sea: SeaState) -> np.ndarray:
    """m²/Hz at frequencies in Hz."""
    ratios, hs, tp, gamma = np.linspace(0.2, 20, 8000), sea.hs, sea.tp, sea.gamma
    area = np.trapezoid(jonswap_shape(ratios, gamma), ratios) / tp
    return hs**2 / 16 * jonswap_shape(np.maximum(frequencies * tp, 0.2), gamma) / area


def spectrum_misfit(record: np.ndarray, interval: float, sea: SeaState) -> float:
    """The share of the energy that would have to move for the record to have the test's spectrum."""
    frequencies, density = spectrum(record, interval)
    nominal = nominal_spectrum(frequencies, sea)
    return float(np.abs(density / density.sum() - nominal / nominal.sum()).sum() / 2)
