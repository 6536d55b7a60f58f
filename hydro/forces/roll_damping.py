"""Viscous roll damping, as the time loop takes it.

    M = −b₁·p − b₂·p·|p|        for the roll rate p

Ikeda's methods give instead the equivalent linear damping B₄₄ at a roll amplitude φ and a frequency ω. The two
dissipate as much in a cycle when

    B₄₄(φ) = b₁ + 8/(3π) · ω·φ · b₂
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection

from hydro.sea.water import Water
from hydro.statics.solid import centroid_of, edges_of

HEAVE_DRAG = 0.5  # the drag coefficient of a hull that moves up and down: assumed, not measured
_FITTED_AMPLITUDES = np.radians(np.linspace(2, 15, 14))


class RollDamping(NamedTuple):
    """The moment is −linear · p − quadratic · p·|p|, for a roll rate p in rad/s."""

    linear: float  # N·m·s
    quadratic: float  # N·m·s²


def matched_damping(equivalent: Callable[[float], float], frequency: float) -> RollDamping:
    """The two terms that match B₄₄ from 2° to 15°, at `frequency` rad/s. `equivalent` takes an amplitude in radians."""
    totals = [equivalent(amplitude) for amplitude in _FITTED_AMPLITUDES.tolist()]
    equivalent_rates = 8 / (3 * np.pi) * frequency * _FITTED_AMPLITUDES
    quadratic, linear = np.polyfit(equivalent_rates, totals, 1)
    if linear < 0:  # then fit a line through the origin
        linear = 0.0
        quadratic = equivalent_rates @ totals / (equivalent_rates @ equivalent_rates)
    return RollDamping(linear=float(linear), quadratic=float(max(quadratic, 0.0)))


def multihull_roll_damping(waterplanes: list[CrossSection], water: Water) -> RollDamping:
    """Rolling lifts and lowers the hulls, each strip of which feels a drag: b₂ = ½ρ·Cd·∫|y|³ dA.

    The integral is over the hulls' `waterplanes` (m), with y measured from their common centroid.
    """
    whole = sum(waterplanes, CrossSection())
    start, end = edges_of(whole)
    # By Green's theorem it is −∮ y·|y|³/4 dx around the outline, which Gauss's rule gives edge by edge.
    nodes, weights = np.polynomial.legendre.leggauss(3)
    y = start[:, 1:] + (nodes + 1) / 2 * (end - start)[:, 1:] - centroid_of(whole)[1]
    edge_means = y * np.abs(y) ** 3 / 4 @ weights / 2
    third_moment = (start - end)[:, 0] @ edge_means
    return RollDamping(linear=0.0, quadratic=float(0.5 * water.density * HEAVE_DRAG * third_moment))
