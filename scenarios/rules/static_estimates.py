"""The critical wave height of a damage case, from formulas that were fitted to basin tests.

None includes the model test's added heeling moment.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import ResidualCurve
from hydro.statics.hydrostatics import NoEquilibriumError, Position
from scenarios.rules.residual_stability import loss_of

TARGET_HS = 4.0  # m: hardly any collision has happened in a higher sea


class Targets(NamedTuple):
    """The GZ in metres and the range in degrees that earn s = 1 (SOLAS II-1/7-2)."""

    gz: float
    range: float

    def critical_hs(self, curve: ResidualCurve) -> float:
        """The wave height that s implies (Cichowicz, Olufsen and Vassalos, equation 4)."""
        return TARGET_HS * min(curve.gz_max / self.gz, 1) * min(curve.range / self.range, 1)


USUAL_TARGETS, RORO_TARGETS = Targets(0.12, 16.0), Targets(0.20, 20.0)  # the second since SOLAS 2020


def wave_factor(critical_hs: float, limiting_hs: float = TARGET_HS) -> float:
    """The chance that the sea is below the critical one, on a route with a limit (the same, equations 3 and 6)."""
    return min(critical_hs / min(limiting_hs, TARGET_HS), 1.0) ** 0.25


@dataclass(frozen=True)
class StaticEstimates:
    """Hs in metres. The SOLAS formulas stop at 4, which means 4 or more. `sem` is None where it does not apply."""

    sem: float | None
    solas2009: float
    solas2020: float


def static_estimates(final: FloodedShip) -> StaticEstimates:
    curve = min(final.curves(), key=lambda curve: curve.area(), default=None)
    if curve is None or curve.range == 0 or loss_of(final):
        return StaticEstimates(0.0, 0.0, 0.0)
    sem = _static_equivalent(final, curve.roll_sign, curve.heel_at_gz_max)
    return StaticEstimates(sem, USUAL_TARGETS.critical_hs(curve), RORO_TARGETS.critical_hs(curve))


def _static_equivalent(final: FloodedShip, sign: float, heel: float) -> float | None:
    """The water on a shut deck that holds the ship at the heel of its greatest GZ is 0.085·Hs^1.3 above the sea."""
    decks, roll = tuple(room for room in final.rooms if room.is_vehicle_deck), sign * math.radians(heel)

    def lever(volume: float) -> float:
        try:
            return sign * replace(final, filling=decks, filled_volume=volume).body.righting_lever(roll)
        except NoEquilibriumError:
            return -1.0

    volumes = sum(room.permeability * room.solid.volume() for room in decks) * np.linspace(0, 1, 201)
    first = next((index for index, volume in enumerate(volumes) if lever(volume) < 0), 0)
    if first == 0:
        return None
    volume = brentq(lever, volumes[first - 1], volumes[first])
    found = replace(final, filling=decks, filled_volume=volume).body.flotation(roll)
    position = Position(roll, found.pitch, found.level)
    return float((max(float(position.height_of(np.array(found.held_pivot))), 0.0) / 0.085) ** (1 / 1.3))
