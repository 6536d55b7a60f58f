"""The factor s of a passenger ship with one set of rooms holed (regulation 7-2)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from flooding.cross_flooding import equalisation_time, inflows, prompt_stages, sealed
from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import COARSE_STEP, ResidualCurve
from flooding.side import Side
from scenarios.rules.damage import Damage, holed_ship
from scenarios.rules.stage_criteria import partly_filled
from scenarios.rules.static_estimates import RORO_TARGETS, TARGET_HS, USUAL_TARGETS, Targets, wave_factor
from scenarios.subdivision.damages import RoomSet
from scenarios.subdivision.draughts import Draught
from scenarios.subdivision.standards import Edition

_STAGE = Targets(gz=0.05, range=7.0)  # 7-2.2
_FREE_HEEL, _GREATEST_HEEL = 7.0, 15.0  # degrees (7-2.3)
_SPARE_LEVER = 0.04  # m (7-2.4)
_LONGEST_EQUALISATION = 600.0  # s


@dataclass(frozen=True)
class Survival:
    """What s is made of, for one final curve. Where the ship is lost, the curve's figures are NaN."""

    holed: RoomSet
    also_flooded: tuple[str, ...]
    loss: str | None  # why s is 0 whatever the curve
    s_intermediate: float | None  # None where the final stage leaves no s to lose
    heel: float = math.nan
    range: float = math.nan
    gz_max: float = math.nan
    flooding_opening: str | None = None
    critical_hs: float = 0.0
    k: float = 0.0
    s_moment: float = 0.0

    def s_final(self, limiting_hs: float = TARGET_HS) -> float:
        return self.k * wave_factor(self.critical_hs, limiting_hs)

    def s(self, limiting_hs: float = TARGET_HS) -> float:
        """7-2.1.1, or normalised to a lower sea."""
        return 0.0 if self.loss else min(self.s_intermediate or 0.0, self.s_final(limiting_hs) * self.s_moment)

    def rank(self) -> tuple[float, float]:
        """The worst comes first: by s, and among equals by the final stage."""
        return round(self.s(), 9), round(self.s_final() * self.s_moment, 9)


@dataclass(frozen=True, eq=False)
class Flooding:
    """One set of rooms holed at one draught, as far as the editions agree."""

    draught: Draught
    holed: RoomSet
    also_flooded: tuple[str, ...]
    involves_roro: bool
    loss: str | None
    curves: Sequence[ResidualCurve]  # that may govern the final stage
    s_intermediate: float | None
    equalisation: float | None  # s, where cross-flooding fills a room

    @property
    def is_hopeless(self) -> bool:
        """Whether s is 0 in both editions and in any sea."""
        return bool(self.loss) or not self.s_intermediate

    def survivals(self, edition: Edition) -> list[Survival]:
        lost = Survival(self.holed, self.also_flooded, self.loss, self.s_intermediate)
        targets = RORO_TARGETS if edition == 2020 and self.involves_roro else USUAL_TARGETS
        # The text of 2009 says "at the subdivision draught". The draught's own is that of 2020, and the stricter.
        displacement = self.draught.loading.displacement
        found = []
        for curve in self.curves:
            found.append(
                replace(
                    lost,
                    heel=abs(float(curve.heel[0])),
                    range=curve.range,
                    gz_max=curve.gz_max,
                    flooding_opening=curve.flooding_opening,
                    critical_hs=targets.critical_hs(curve),
                    k=_heel_factor(curve),
                    s_moment=_moment_factor(self.draught, curve, displacement),
                )
            )
        return found or [lost]


def _heel_factor(curve: ResidualCurve) -> float:
    """K (7-2.3)"""
    return math.sqrt(np.clip((_GREATEST_HEEL - abs(curve.heel[0])) / (_GREATEST_HEEL - _FREE_HEEL), 0, 1))


def _moment_factor(draught: Draught, curve: ResidualCurve, displacement: float) -> float:
    """7-2.4, with the moment toward the curve's own side."""
    moment = next(own.greatest for side, own in draught.moments.items() if side.roll_sign == curve.roll_sign)
    return min(max(curve.gz_max - _SPARE_LEVER, 0) * displacement / moment, 1.0) if moment else 1.0


def flood(draught: Draught, side: Side, rooms: RoomSet) -> Flooding:
    ship = draught.ship
    holed = holed_ship(ship, draught.loading.body, Damage("", math.nan, side, draught.rooms(rooms)))
    stages = holed.stages()
    spreading = inflows(stages, ship.water)
    seconds = equalisation_time(spreading)
    prompt = prompt_stages(stages, _LONGEST_EQUALISATION, ship.water)
    progressive = [inflow.room for inflow in spreading if not inflow.equalises]
    equalised = replace(holed, rooms=sealed(holed, progressive).stages()[-1].rooms) if spreading else holed
    if seconds is not None and seconds <= ship.tables.index.instant_equalisation:
        stages = equalised.stages()
    final = stages[-1]
    # Progressive flooding is not credited where it helps (explanatory notes to 7-2), nor is a slow equalisation.
    slow = [replace(holed, rooms=prompt[-1].rooms)] if prompt else []
    others = {frozenset(state.rooms): state for state in (equalised, *slow)}
    endings = [final, *(state for rooms, state in others.items() if rooms != set(final.rooms))]
    loss = next((state.loss for state in endings if state.loss), None)
    curves = [] if loss else [curve for state in endings for curve in state.curves(final.rooms)]
    hopeless = loss or any(not one.range * _heel_factor(one) * _moment_factor(draught, one, 1.0) for one in curves)
    earlier = [] if hopeless else stages[:-1]
    if not hopeless and ship.tables.index.partial_filling:
        earlier = [*partly_filled(ship, stages[0]), *earlier]
    return Flooding(
        draught=draught,
        holed=rooms,
        also_flooded=tuple(room.name for room in final.open_rooms if room.name not in rooms),
        involves_roro=not draught.roro_spaces.isdisjoint(final.rooms),
        loss=loss or _immersed_limit(draught, endings, earlier),
        curves=curves,
        s_intermediate=None if hopeless else _intermediate_factor(earlier, final),
        equalisation=seconds,
    )


def _intermediate_factor(stages: Sequence[FloodedShip], final: FloodedShip) -> float:
    """7-2.2"""
    least = 1.0
    for state in stages:
        curves = state.curves(final.rooms, _earns_all, COARSE_STEP)
        if not curves or any(abs(curve.heel[0]) > _GREATEST_HEEL for curve in curves):
            return 0.0
        for curve in curves:
            if not _earns_all(curve.heel.tolist(), curve.gz.tolist()):
                least = min(least, wave_factor(_STAGE.critical_hs(curve)))
    return least


def _earns_all(heels: Sequence[float], levers: Sequence[float]) -> bool:
    return heels[-1] - heels[0] >= _STAGE.range and max(levers) >= _STAGE.gz


def _immersed_limit(draught: Draught, endings: Sequence[FloodedShip], earlier: Sequence[FloodedShip]) -> str | None:
    """7-2.5.2 and 7-2.5.3"""
    for limit in draught.ship.tables.index.immersion_limits:
        for state in (*endings, *(earlier if limit.every_stage else ())):
            matters = not any(room.is_named(limit.room or "") for room in endings[0].rooms)
            if matters and state.rest and state.rest.height_of(np.array([limit.x, limit.y, limit.z])) < 0:
                return f"immerses {limit.name}"
    return None
