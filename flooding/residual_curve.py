"""The positive part of a damaged ship's GZ curve: from its equilibrium until it vanishes or water finds a way in.

At each heel the ship is free to sink and to trim. A cubic spline through the levers gives the greatest GZ and the area.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq

from hydro.statics.flotation import Flotation
from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError, Position
from hydro.support.lazy import cached_property

# In degrees:
LAST_HEEL = 60.0  # from upright, at which a curve is cut off
STEP = 1.0
COARSE_STEP = 2.5
_FINE_RANGE = 20.0  # from rest: beyond it the steps are coarse
_HAIR = 0.01  # past rest, where the lever of a stable ship is surely positive
_END_TOLERANCE = 1e-3

_SEARCH_POINTS = 400  # among which the greatest GZ is sought

Enough = Callable[[Sequence[float], Sequence[float]], bool]
"""Told the heels and levers so far, says whether the rest of the curve is of no interest."""


@dataclass(frozen=True, eq=False)
class Inlets:
    """The corners of the openings through which water would reach a dry room."""

    names: tuple[str, ...]  # of each corner's opening
    points: np.ndarray  # (corner, 3): m in the ship's frame
    under_heap: np.ndarray  # whether each is reached by the heaped water, and not by the sea

    def clearances(self, body: FloatingBody, position: Position) -> np.ndarray:
        """The height of each above the water that can reach it, in metres."""
        above_sea = position.height_of(self.points)
        if not body.heaped:
            return above_sea
        heap_above_sea = body.heaped_level(position) - position.level
        return np.where(self.under_heap, above_sea - heap_above_sea, above_sea)


@dataclass(frozen=True, eq=False)
class ResidualCurve:
    """A GZ curve from the position of rest on, in the direction of `roll_sign`."""

    roll_sign: float
    heel: np.ndarray  # degrees from upright
    gz: np.ndarray  # m
    flooding_opening: str | None  # the opening whose immersion ends the curve

    @property
    def range(self) -> float:
        """The degrees from the position of rest to the end of the curve."""
        return float(self.heel[-1] - self.heel[0])

    @cached_property
    def _spline(self) -> CubicSpline:
        return CubicSpline(self.heel, self.gz)

    @cached_property
    def heel_at_gz_max(self) -> float:
        """The degrees from upright at which the lever is greatest."""
        if not self.range:
            return float(self.heel[0])
        heels = np.linspace(self.heel[0], self.heel[-1], _SEARCH_POINTS)
        return float(heels[self._spline(heels).argmax()])

    @property
    def gz_max(self) -> float:
        """The greatest lever, in metres."""
        return float(self._spline(self.heel_at_gz_max)) if self.range else 0.0

    def heels_above(self, lever: float) -> tuple[float, float] | None:
        """The degrees at which GZ first reaches `lever` m, and at which it falls below it again or the curve ends."""
        if not self.range or self.gz_max <= lever:
            return None
        crossings = self._spline.solve(lever, extrapolate=False) if lever > 0 else self.heel[:1]
        last = crossings[1] if len(crossings) > 1 else self.heel[-1]
        return float(crossings[0]), float(last)

    def area(self, up_to: float = math.inf) -> float:
        """The area under the curve in m·rad, up to a heel in degrees from upright."""
        end = min(up_to, self.heel[-1])
        if end > self.heel[0]:
            return max(math.radians(self._spline.integrate(self.heel[0], end)), 0.0)
        return 0.0


class _Point(NamedTuple):
    """The ship at one heel."""

    lever: float  # m
    clearances: np.ndarray  # m, of each inlet

    @property
    def reserve(self) -> float:
        """It is positive for as long as the curve goes on."""
        return min(self.lever, self.clearances.min(initial=math.inf))


class _Heeling:
    """Heels a body toward one side, in degrees. Each flotation is sought from the last."""

    def __init__(self, body: FloatingBody, sign: float, inlets: Inlets) -> None:
        self.body = body
        self.sign = sign
        self.inlets = inlets
        self.tried: dict[float, _Point] = {}  # each heel at which `reserve` has found the ship afloat
        self._last: Flotation | None = None

    def point_at(self, heel: float) -> _Point:
        roll = self.sign * math.radians(heel)
        flotation = self.body.flotation(roll, self._last)
        self._last = flotation
        clearances = np.empty(0)
        if self.inlets.names:
            clearances = self.inlets.clearances(self.body, Position(roll, flotation.pitch, flotation.level))
        return _Point(lever=self.sign * flotation.lever, clearances=clearances)

    def reserve(self, heel: float) -> float:
        try:
            self.tried[heel] = self.point_at(heel)
        except NoEquilibriumError:
            return -1.0
        return self.tried[heel].reserve

    def last_sound_heel(self, default: float) -> float:
        """The greatest heel tried at which the curve still goes on."""
        return max((heel for heel, point in self.tried.items() if point.reserve >= 0), default=default)

    def opening_immersed_after(self, end: float) -> str | None:
        """The deepest opening at the next heel tried after `end`, if it is under water."""
        beyond = min((heel for heel in self.tried if heel > end), default=end)
        if beyond not in self.tried:
            return None
        clearances = self.tried[beyond].clearances
        if clearances.min(initial=math.inf) < 0:
            return self.inlets.names[int(clearances.argmin())]
        return None


def residual_curve(
    body: FloatingBody, rest: Position, sign: float, inlets: Inlets, enough: Enough | None = None, step: float = STEP
) -> ResidualCurve:
    """Follow the curve from rest toward a sign of roll, `step` degrees at a time.

    It also ends where the ship would go down by one end, or as soon as `enough` says so.
    """
    heeling = _Heeling(body, sign, inlets)
    at_rest = sign * math.degrees(rest.roll)
    heels = [at_rest]
    levers = [0.0]
    flooding_opening = None
    while heels[-1] < LAST_HEEL and not (enough and enough(heels, levers)):
        stride = step if heels[-1] - at_rest < _FINE_RANGE else COARSE_STEP
        ahead = min(heels[-1] + stride, LAST_HEEL)
        if heeling.reserve(ahead) > 0:
            heels.append(ahead)
            levers.append(heeling.tried[ahead].lever)
            continue

        # The curve ends within this stride. The search leaves heels close to either side of the end in `tried`.
        behind = max(heels[-1], at_rest + _HAIR)
        if behind < ahead and heeling.reserve(behind) > 0:
            brentq(heeling.reserve, behind, ahead, xtol=_END_TOLERANCE)
        end = heeling.last_sound_heel(default=at_rest)
        flooding_opening = heeling.opening_immersed_after(end)
        if end > heels[-1]:
            if len(heels) > 1:  # even spacing at the end keeps the spline from ringing
                heels.pop()
                levers.pop()
            middle = (heels[-1] + end) / 2
            heels += [middle, end]
            levers += [heeling.point_at(middle).lever, heeling.tried[end].lever]
        break
    return ResidualCurve(roll_sign=sign, heel=np.array(heels), gz=np.array(levers), flooding_opening=flooding_opening)
