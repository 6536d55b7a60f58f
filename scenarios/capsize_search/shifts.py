"""How far the uncertain assumptions move a capsize curve, from a few runs in each of some drawn ships.

A drawn ship has every assumption at a place z from −1 to 1 in its range. Its curve is the usual one, moved along the
axis of the levels by

    s = α + β · z + τ n,    with n a standard normal number

β is each assumption's effect. α and τ take up what is not linear in z. All are in units of the axis's `usual_shift`,
with the priors

    α ~ Normal(0, 1),    β ~ Normal(0, λ) with λ one of ¼, ½, 1 and 2,    τ ~ |Normal(0, 1)|

which are drybasin's own. The posterior is drawn from by Gibbs's method, with each s on a grid.
"""

from dataclasses import dataclass

import numpy as np

SHIFTS = np.linspace(-12, 12, 161)  # the grid, in usual shifts
_EFFECT_SCALES = np.array([0.25, 0.5, 1.0, 2.0])  # λ
_SCATTERS = np.linspace(0.2, 4.0, 39)  # τ. A smaller one would fall between the points of the grid
_CHAINS = 40
_STEPS = 100  # of each chain
_KEPT = 25  # of those, the last


@dataclass(frozen=True, eq=False)
class Shifts:
    """The posterior, as equally likely draws, in usual shifts."""

    offsets: np.ndarray  # (draw): α
    effects: np.ndarray  # (draw, assumption): β
    scatters: np.ndarray  # (draw): τ
    of_ships: np.ndarray  # (draw, drawn ship): s

    def at(self, places: np.ndarray, random: np.random.Generator) -> np.ndarray:
        """The shift of a new ship for each row of `places`."""
        draw = random.integers(len(self.offsets), size=len(places))
        unexplained = self.scatters[draw] * random.standard_normal(len(places))
        return self.offsets[draw] + (self.effects[draw] * places).sum(axis=1) + unexplained


def fit_shifts(places: np.ndarray, log_likelihoods: np.ndarray) -> Shifts:
    """The same data give the same draws.

    `places` has a row for each drawn ship, and `log_likelihoods` that of its runs for each of SHIFTS.
    """
    random = np.random.default_rng(0)
    terms = np.column_stack([np.ones(len(places)), places])
    weights = np.zeros((_CHAINS, terms.shape[1]))  # α, and then β
    scatters = np.ones(_CHAINS)
    scales = np.ones(_CHAINS)
    kept = []
    for _ in range(_STEPS):
        misses = (SHIFTS - (weights @ terms.T)[..., None]) / scatters[:, None, None]
        shifts = SHIFTS[_choose(log_likelihoods - misses**2 / 2, random)]
        weights = _draw_weights(terms, shifts, scatters, scales, random)
        scatters = _draw_spread(shifts - weights @ terms.T, _SCATTERS, -(_SCATTERS**2) / 2, random)
        scales = _draw_spread(weights[:, 1:], _EFFECT_SCALES, np.zeros(len(_EFFECT_SCALES)), random)
        kept.append((weights[:, 0], weights[:, 1:], scatters, shifts))
    return Shifts(*(np.concatenate(draws) for draws in zip(*kept[-_KEPT:], strict=True)))


def _choose(log_weights: np.ndarray, random: np.random.Generator) -> np.ndarray:
    """A random index along the last axis."""
    cumulative = np.exp(log_weights - log_weights.max(axis=-1, keepdims=True)).cumsum(axis=-1)
    thresholds = random.random(cumulative.shape[:-1]) * cumulative[..., -1]
    return np.asarray((cumulative < thresholds[..., None]).sum(axis=-1))


def _draw_weights(
    terms: np.ndarray, shifts: np.ndarray, scatters: np.ndarray, scales: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    """α and β for each chain: a linear regression with a normal prior."""
    prior_spreads = np.ones((_CHAINS, terms.shape[1]))
    prior_spreads[:, 1:] = scales[:, None]
    precisions = terms.T @ terms / scatters[:, None, None] ** 2 + np.eye(terms.shape[1]) / prior_spreads[:, None] ** 2
    pulls = shifts @ terms / scatters[:, None] ** 2
    noise = np.linalg.cholesky(precisions) @ random.standard_normal((*pulls.shape, 1))
    return np.asarray(np.linalg.solve(precisions, pulls[..., None] + noise)[..., 0])


def _draw_spread(
    values: np.ndarray, candidates: np.ndarray, log_prior: np.ndarray, random: np.random.Generator
) -> np.ndarray:
    """For each chain, the standard deviation of its row of normal `values`, from among the `candidates`."""
    squares = (values**2).sum(axis=1, keepdims=True)
    log_likelihood = -values.shape[1] * np.log(candidates) - squares / (2 * candidates**2)
    return np.asarray(candidates[_choose(log_prior + log_likelihood, random)])
