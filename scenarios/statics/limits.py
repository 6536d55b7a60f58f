"""Limiting KG and GM curves over draught and trim, and their adjustment after a model test."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from hydro.support.bounds import upper_bound
from hydro.support.errors import InputError
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress
from scenarios.presented import Presented
from scenarios.rules.limiting_kg import has_described_deck, limiting_kg
from scenarios.rules.registry import rules_of, title_of
from scenarios.rules.stockholm import check_hs
from scenarios.ship.loading import Loading, loading_at
from scenarios.ship.ship import Ship
from scenarios.statics.check_notices import arrangement_notices

_DRAUGHTS = 6  # evenly spaced, so that the knee of the adjusted curve is among them
_TRIM = 0.005  # of LBP, either way from the loading's
_KNEE = 0.6  # MSC.141(76), guidance note 3.4
_MOST_POINTS = 1000


@dataclass(frozen=True)
class Limit:
    """The highest KG and the least intact GM that pass, and the damage that sets them.

    KG and GM are None when no KG passes. The damage is None when only the intact GM sets the limit.
    """

    kg: float | None
    gm: float | None
    damage: str | None


@dataclass(frozen=True)
class LimitPoint:
    """`solas90` is the limit of the result's `rules`, which `stockholm` includes.

    `adjusted` is set at the tested trim only.
    """

    draught: float
    trim: float
    km: float
    solas90: Limit
    stockholm: Limit | None
    adjusted: Limit | None = None


@dataclass(frozen=True)
class LimitCurves(Presented):
    """Limits from damage stability alone: intact criteria may be stricter. Metres."""

    ship: str
    loading: str
    draught: float
    trim: float
    kg: float
    gm: float
    hs: float
    tested_gm: float | None
    points: tuple[LimitPoint, ...]
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()
    rules: str = "solas90"


def limit_curves(
    ship: Ship,
    loading: Loading,
    *,
    hs: float,
    draughts: Iterable[float] | None,
    trims: Iterable[float] | None,
    tested_gm: float | None,
    progress: Progress,
) -> LimitCurves:
    check_hs(hs)
    ship = ship.completed
    deepest = ship.required("subdivision_draught", "a limiting curve")
    if draughts is None:
        draughts = np.linspace(_lightest(ship), deepest, _DRAUGHTS)
    if trims is None:
        trims = loading.trim + _TRIM * ship.lbp * np.array([-1, 0, 1])
    draughts, trims = list(draughts), list(trims)
    if not (draughts and trims and all(0 < d < (ship.tables.ship.bulkhead_deck or math.inf) for d in draughts)):
        raise InputError("draughts: give one or more, between the baseline and the bulkhead deck, and a trim.")
    if not all(abs(trim) <= ship.lbp / 10 for trim in trims):
        raise InputError(f"trims: give metres by the stern, within ±{upper_bound(ship.lbp / 10)}.")
    if tested_gm is not None:
        if not 0 < tested_gm < ship.breadth:
            raise InputError(
                f"tested GM is {tested_gm:g}; give the intact GM, in metres, that the model survived with."
            )
        draughts, trims = [*draughts, _knee(ship), deepest], [*trims, loading.trim]
    grid = sorted({(_rounded(trim), _rounded(draught)) for trim in trims for draught in draughts})
    if len(grid) > _MOST_POINTS:
        raise InputError(f"draughts and trims make {len(grid)} points, and the limit is {_MOST_POINTS}. Give fewer.")

    has_deck = has_described_deck(ship)

    def point(place: tuple[float, float]) -> LimitPoint:
        state = loading_at(ship, loading, loading.kg, draught=place[1], trim=place[0])
        dry = wet = _limit(state, *limiting_kg(ship, state))
        if has_deck and dry.kg is not None:
            kg, damage = limiting_kg(ship, state, hs, dry.kg)
            wet = _limit(state, kg, damage or dry.damage)
        return LimitPoint(place[1], place[0], state.km, dry, wet if has_deck else None)

    points = in_parallel(point, grid, f"Finding the limits at {len(grid)} draughts and trims", progress)
    notices = arrangement_notices(ship, loading)
    if tested_gm is not None:
        points = _adjusted(ship, points, _rounded(loading.trim), tested_gm, notices)
    return LimitCurves(
        ship=ship.name,
        loading=loading.name,
        draught=loading.draught,
        trim=loading.trim,
        kg=loading.kg,
        gm=loading.gm,
        hs=hs,
        tested_gm=tested_gm,
        points=tuple(points),
        notices=(*notices, *ship.brief_notices),
        rules=rules_of(ship),
    )


def _rounded(value: float) -> float:
    return round(float(value), 4) + 0.0


def _limit(state: Loading, kg: float | None, damage: str | None) -> Limit:
    return Limit(kg, None if kg is None else state.km - kg, damage)


def _lightest(ship: Ship) -> float:
    lightest = ship.required("lightship_draught", "a limiting curve")
    if lightest >= ship.required("subdivision_draught", "a limiting curve"):
        raise ship.fault("ship.lightship_draught", "is not less than subdivision_draught. Check both.")
    return lightest


def _knee(ship: Ship) -> float:
    deepest = ship.required("subdivision_draught", "a limiting curve")
    return deepest - _KNEE * (deepest - _lightest(ship))


def _adjusted(
    ship: Ship, points: list[LimitPoint], trim: float, tested_gm: float, notices: list[str]
) -> list[LimitPoint]:
    """A straight line from the tested GM at the subdivision draught to the SOLAS 90 curve at the knee."""
    ends = [_rounded(_knee(ship)), _rounded(ship.required("subdivision_draught", "a limiting curve"))]
    solas = {point.draught: point.solas90.gm for point in points if point.trim == trim}
    at_knee, at_deepest = (solas[draught] for draught in ends)
    if at_knee is None or at_deepest is None:
        notices.append(f"There is no adjusted curve, because no KG meets {title_of(ship)} at one of its ends.")
        return points
    if tested_gm < at_deepest - 1e-3:
        notices.append(
            f"The tested GM is below the {at_deepest:.3f} m of {title_of(ship)}, which no model test can relax."
        )

    def adjusted(point: LimitPoint) -> LimitPoint:
        if point.trim != trim or point.solas90.gm is None or point.draught > ends[1]:
            return point
        line = float(np.interp(point.draught, ends, (at_knee, tested_gm), left=0.0))
        return replace(point, adjusted=Limit(point.km - line, line, None) if line > point.solas90.gm else point.solas90)

    return [adjusted(point) for point in points]
