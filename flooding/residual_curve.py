"""The positive part of a damaged ship's GZ curve: from its equilibrium until it vanishes or water finds a way in."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from hydro.statics.flotation import Flotation
from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError, Position
from hydro.support.lazy import cached_property

LAST_HEEL = 60.0  # degrees from upright at which a curve is cut off
STEP, COARSE_STEP = 1.0, 2.5  # degrees
_HAIR = 0.01  # degrees

Enough = Callable[[Sequence[float], Sequence[float]], bool]
"""Told the heels and levers so far, says whether the rest of the curve is of no interest."""


@dataclass(frozen=True, eq=False)
class Inlets:
    """The corners of the openings through which water would reach a dry room."""

    names: tuple[str, ...]
    points: np.ndarray
    under_heap: np.ndarray  # whether each is reached by the heaped water, and not by the sea

    def clearances(self, body: FloatingBody, position: Position) -> np.ndarray:
        """The height of each above the water that can reach it."""
        heights = position.height_of(self.points)
        return heights - self.under_heap * (body.heaped_level(position) - position.level if body.heaped else 0.0)


@dataclass(frozen=True, eq=False)
class ResidualCurve:
    """Degrees from upright and metres, in the direction of `roll_sign`."""

    roll_sign: float
    heel: np.ndarray
    gz: np.ndarray
    flooding_opening: str | None  # the opening whose immersion ends the curve

    @property
    def range(self) -> float:
        return float(self.heel[-1] - self.heel[0])

    @cached_property
    def _spline(self) -> CubicSpline:
        return CubicSpline(self.heel, self.gz)

    @cached_property
    def heel_at_gz_max(self) -> float:
        heels = np.linspace(self.heel[0], self.heel[-1], 400)
        return float(heels[self._spline(heels).argmax() if self.range else 0])

    @property
    def gz_max(self) -> float:
        return float(self._spline(self.heel_at_gz_max)) if self.range else 0.0

    def heels_above(self, lever: float) -> tuple[float, float] | None:
        """Where GZ first reaches a constant lever, and where it falls below it again or the curve ends."""
        if not self.range or self.gz_max <= lever:
            return None
        crossings = self._spline.solve(lever, extrapolate=False) if lever > 0 else self.heel[:1]
        return float(crossings[0]), float(crossings[1] if len(crossings) > 1 else self.heel[-1])

    def area(self, up_to: float = math.inf) -> float:
        """m·rad, up to a heel."""
        end = min(up_to, self.heel[-1])
        return max(math.radians(self._spline.integrate(self.heel[0], end)), 0.0) if end > self.heel[0] else 0.0


def residual_curve(
    body: FloatingBody, rest: Position, sign: float, inlets: Inlets, enough: Enough | None = None, step: float = STEP
) -> ResidualCurve:
    """Follow the curve from rest toward a sign of roll. It also ends where the ship would go down by one end."""
    heels, levers, opening = [sign * math.degrees(rest.roll)], [0.0], None
    near: Flotation | None = None

    def state(heel: float) -> tuple[float, np.ndarray]:
        nonlocal near
        roll = sign * math.radians(heel)
        near = body.flotation(roll, near)
        clearances = inlets.clearances(body, Position(roll, near.pitch, near.level)) if inlets.names else np.empty(0)
        return sign * near.lever, clearances

    def reserve(heel: float) -> float:
        try:
            lever, clearances = state(heel)
        except NoEquilibriumError:
            return -1.0
        reached[heel] = lever, clearances
        return min(lever, clearances.min(initial=math.inf))

    reached: dict[float, tuple[float, np.ndarray]] = {}
    while heels[-1] < LAST_HEEL and not (enough and enough(heels, levers)):
        ahead = min(heels[-1] + (step if heels[-1] - heels[0] < 20 else COARSE_STEP), LAST_HEEL)
        if reserve(ahead) > 0:
            heels.append(ahead)
            levers.append(reached[ahead][0])
            continue
        behind = max(heels[-1], heels[0] + _HAIR)
        if behind < ahead and reserve(behind) > 0:
            brentq(reserve, behind, ahead, xtol=1e-3)
        end = max((heel for heel, (gz, gaps) in reached.items() if min([gz, *gaps]) >= 0), default=heels[0])
        beyond = min((heel for heel in reached if heel > end), default=end)
        if beyond in reached and reached[beyond][1].min(initial=1.0) < 0:
            opening = inlets.names[int(reached[beyond][1].argmin())]
        if end > heels[-1]:
            if len(heels) > 1:  # even spacing at the end keeps the spline from ringing
                del heels[-1], levers[-1]
            middle = (heels[-1] + end) / 2
            heels, levers = [*heels, middle, end], [*levers, state(middle)[0], reached[end][0]]
        break
    return ResidualCurve(sign, np.array(heels), np.array(levers), opening)
