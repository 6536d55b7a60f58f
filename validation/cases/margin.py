"""Whether the margin's intervals and the chance of a pass mean what they say, on ships with a known truth."""

from itertools import pairwise

import numpy as np

from scenarios.capsize_search.capsize_curve import Estimate
from scenarios.capsize_search.ladder import CRITICAL, LIKELY_PASS
from scenarios.capsize_search.odds import chance_of_passing
from scenarios.protocol.probability import BASIN_RUNS
from validation.evidence import Context, Evidence, absolute, versus, within_range
from validation.made_up_ships import ASSUMPTIONS, Truth, made_up_ship, searched, truth_of

_SHIPS = 48  # of which every third survives again in a higher sea
_TRUTHS = 40  # of each
_TESTED_HEIGHTS = 8  # of each
_LEAST_COVERAGE = 90  # %
_CHANCE_BANDS = (0.0, 0.05, 0.2, 0.5, 0.8, 0.95, 1.0)
_CHANCE_TOLERANCE = 0.1


def calibration(context: Context) -> Evidence:
    """Each ship is searched once, and what is found is held against many truths that the ranges allow."""
    random = np.random.default_rng(0)
    covered: dict[str, list[bool]] = {}
    chances = []  # that which is given, and the true one
    for number in range(_SHIPS):
        context.progress("Searching each ship", number / _SHIPS)
        ship = made_up_ship(random, is_monotonic=number % 3 > 0)
        curve, doubts = searched(ship, random)
        widened = doubts.widened(curve)
        truths = [truth_of(ship, random) for _ in range(_TRUTHS)]
        kind = "a curve that falls again" if ship.dip else "a rising curve"
        checks = (
            (f"critical Hs, of {kind}", widened.first_reaching(CRITICAL), CRITICAL, truths),
            (f"passing Hs, of {kind}", widened.passing(BASIN_RUNS), LIKELY_PASS, truths),
            ("critical Hs as assumed", curve.first_reaching(CRITICAL), CRITICAL, [_as_assumed(truths[0])]),
        )
        for name, estimate, probability, cases in checks:
            covered.setdefault(name, []).extend(_covers(estimate, truth.first_reaching(probability)) for truth in cases)
        for hs in random.uniform(0.5, 5.0, _TESTED_HEIGHTS):
            true_chance = np.mean([(1 - truth.probability(hs)) ** BASIN_RUNS for truth in truths])
            chances.append((chance_of_passing([curve], doubts, hs), true_chance))
    context.progress("Searching each ship", 1.0)

    given, true = np.transpose(chances)
    bands = [(given > low) & (given <= high) for low, high in pairwise(_CHANCE_BANDS)]
    mean_given, mean_true = (np.array([series[band].mean() for band in bands]) for series in (given, true))
    comparisons = [
        within_range(f"intervals that cover the {name}", _LEAST_COVERAGE, 100, 100 * float(np.mean(hits)), "%", 0)
        for name, hits in sorted(covered.items())
    ]
    comparisons.append(absolute("chance of a pass, in six bands", mean_true, mean_given, "", _CHANCE_TOLERANCE))
    return Evidence(comparisons, [versus("Chance that is given", "True chance", mean_given, mean_given, mean_true)])


def _as_assumed(truth: Truth) -> Truth:
    return Truth(truth.ship, places=np.zeros(ASSUMPTIONS), sea_factor=1.0)


def _covers(estimate: Estimate, truth: float) -> bool:
    """An end that is None lies beyond the searched range."""
    return (estimate.low or 0.0) <= truth <= (estimate.high or np.inf)
