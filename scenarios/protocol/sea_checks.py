"""A probe's readings against the resolution's tolerances (4.1.5 and 4.1.6), for a simulated or a measured sea."""

import math
from collections.abc import Sequence

import numpy as np

from hydro.sea.sea_statistics import SeaStatistics, spectrum
from hydro.sea.waves import jonswap_shape
from scenarios.protocol.method import Band, SeaState
from scenarios.rules.criterion import Criterion, at_least, at_most

_GREATEST_VARIATION = 5  # per cent, between probes (4.1.5)

# Frequencies over that of the peak, between which a spectrum has its energy.
_LOWEST_RATIO = 0.2
_HIGHEST_RATIO = 20
_RATIO_STEPS = 8000


def sea_checks(reading: SeaStatistics, sea: SeaState) -> list[Criterion]:
    """A least and a most for Hs, Tp and Tz, in that order. A period that could not be read fails both."""
    return [
        *_within("Hs", reading.hs, sea.hs_band, "m"),
        *_within("Tp", reading.tp, sea.tp_band, "s"),
        *_within("Tz", reading.tz, sea.tz_band, "s"),
    ]


def _within(name: str, reading: float | None, band: Band, unit: str) -> list[Criterion]:
    value = reading or math.nan
    least, most = band
    return [at_least(name, "4.1.6", value, least, unit), at_most(name, "4.1.6", value, most, unit)]


def probe_checks(probes: Sequence[SeaStatistics]) -> list[Criterion]:
    """How far Hs and Tp differ from those at the first probe, which is the one nearest to the wave maker."""
    readings = np.array([(probe.hs, probe.tp) for probe in probes], dtype=float)
    hs_variation, tp_variation = 100 * np.abs(readings / readings[0] - 1).max(axis=0)
    return [
        at_most("Variation of Hs between probes", "4.1.5", hs_variation, _GREATEST_VARIATION, "%"),
        at_most("Variation of Tp between probes", "4.1.5", tp_variation, _GREATEST_VARIATION, "%"),
    ]


def nominal_spectrum(frequencies: np.ndarray, sea: SeaState) -> np.ndarray:
    """The sea state's JONSWAP spectrum in m²/Hz, at `frequencies` in Hz. Its area is Hs²/16."""
    ratios = np.linspace(_LOWEST_RATIO, _HIGHEST_RATIO, _RATIO_STEPS)
    area_of_shape = np.trapezoid(jonswap_shape(ratios, sea.gamma), ratios) / sea.tp
    shape = jonswap_shape(np.maximum(frequencies * sea.tp, _LOWEST_RATIO), sea.gamma)
    return sea.hs**2 / 16 * shape / area_of_shape


def spectrum_misfit(record: np.ndarray, interval: float, sea: SeaState) -> float:
    """The share of the energy that would have to move for a record to have the sea state's spectrum.

    The `record` is of the elevation in metres, with a sample every `interval` seconds.
    """
    frequencies, density = spectrum(record, interval)
    nominal = nominal_spectrum(frequencies, sea)
    return float(np.abs(density / density.sum() - nominal / nominal.sum()).sum() / 2)
