"""One damage case, judged by SOLAS 90, regulation II-1/8, or by the ship's High-Speed Craft Code."""

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace

import numpy as np

from flooding.cross_flooding import Inflow, equalisation_time, inflows, prompt_stages
from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import COARSE_STEP, Enough, ResidualCurve
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE
from hydro.support.lazy import cached_property
from scenarios.rules.criterion import Criterion, all_pass, at_least, at_most
from scenarios.rules.curve_criteria import MonohullCriteria, MultihullCriteria
from scenarios.rules.damage import holed_ship, residual_freeboard
from scenarios.rules.damage_cases import DamageCase
from scenarios.rules.heeling_moments import HeelingMoments, heeling_moments
from scenarios.rules.hsc import HscFigures, hsc_figures
from scenarios.rules.rule_set import is_high_speed
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

ONE_COMPARTMENT_HEEL = 7.0
LONGEST_EQUALISATION = 15 * 60.0  # s (8.5)
TIME_TO_EQUALISE = "Time to equalise"
_CAPSIZED_HEEL, _CAPSIZED_PITCH = 20.0, 30.0  # degrees, at rest: the limits of the model test
_FILLINGS = (0.1, 0.25, 0.5, 0.75)  # intermediate stages, as shares of the final floodwater
_AREA = 0.015  # m·rad
_STAGE_RANGE, _STAGE_GZ = 7.0, 0.05
_STAGE_REACH = 15.0  # degrees: an intermediate curve that has passed is followed no further
_MARGIN_LINE = 0.076  # m under the bulkhead deck at side
_SYMMETRY = 1e-3  # m of heeling lever from the floodwater, with the ship upright


@dataclass(frozen=True, eq=False)
class LoadedShip:
    """A ship in one loading, with what all its damage cases share."""

    ship: Ship
    loading: Loading

    @cached_property
    def moments(self) -> dict[Side, HeelingMoments]:
        ship, code = self.ship, self.code
        # Annex 7 takes the wind at the lightest service draught, which the lightship's cannot exceed.
        draught = ship.tables.ship.lightship_draught if code and code.annex == 7 else None
        each = {side: heeling_moments(ship, self.loading, side, draught) for side in Side}
        return {side: replace(one, wind=code.wind_factor * one.wind) for side, one in each.items()} if code else each

    @property
    def code(self) -> HscFigures | None:
        """None under SOLAS 90."""
        return hsc_figures(self.ship) if is_high_speed(self.ship) else None

    @cached_property
    def margin_line(self) -> np.ndarray:
        return np.concatenate([self.ship.deck_edge(EVERYWHERE, side, _MARGIN_LINE) for side in Side])


@dataclass(frozen=True, eq=False)
class Assessment:
    """One damage case in one loading. When `brief`, curves end as soon as they have passed."""

    loaded: LoadedShip
    case: DamageCase
    brief: bool = False
    whole: "Assessment | None" = None  # where this one leaves out that one's slow flooding

    @cached_property
    def stages(self) -> list[FloodedShip]:
        if self.whole and self.whole._prompt_stages:
            return self.whole._prompt_stages
        return holed_ship(self.loaded.ship, self.loaded.loading.body, self.case).stages()

    @cached_property
    def inflows(self) -> list[Inflow]:
        """All the flooding through openings, the slow too."""
        return self.whole.inflows if self.whole else inflows(self.stages, self.loaded.ship.water)

    @cached_property
    def _prompt_stages(self) -> list[FloodedShip] | None:
        return prompt_stages(self.stages, LONGEST_EQUALISATION, self.loaded.ship.water)

    @cached_property
    def _before_slow_flooding(self) -> "Assessment | None":
        return replace(self, whole=self) if self._prompt_stages else None

    @property
    def endings(self) -> list["Assessment"]:
        """All that must pass. Flooding that takes over 15 minutes earns nothing: the state without it is final too."""
        return [self, self._before_slow_flooding] if self._before_slow_flooding else [self]

    @property
    def loss(self) -> str | None:
        return loss_of(self.final)

    @property
    def final(self) -> FloodedShip:
        return self.stages[-1]

    @cached_property
    def curve(self) -> ResidualCurve | None:
        return self.curve_of(self.final)

    @cached_property
    def residual_freeboard(self) -> float:
        return residual_freeboard(self.loaded.ship, self.case, self.final.rest) if self.final.rest else math.nan

    @cached_property
    def least_freeboard(self) -> float:
        """Wherever the damage may lie and open the same rooms (Directive 2003/25/EC, annex II, 1.1.2)."""
        rest, span = self.final.rest, self.case.span
        return residual_freeboard(self.loaded.ship, self.case, rest, span) if rest else math.nan

    @property
    def area_to_gz_max(self) -> float:
        """m·rad; NaN where the ship is lost."""
        return self.curve.area(self.curve.heel_at_gz_max) if self.curve else math.nan

    @cached_property
    def _standard(self) -> MonohullCriteria | MultihullCriteria:
        code, tonnes = self.loaded.code, self.final.intact.volume * self.loaded.ship.water.density / 1000
        moments = {side.roll_sign: one for side, one in self.loaded.moments.items()}
        if code and code.annex == 7:
            together = {sign: (one.wind + one.passengers) / tonnes for sign, one in moments.items()}
            wind = moments[1.0].wind / tonnes
            return MultihullCriteria(code.residual_area, code.roll_angle, code.wind_heel, wind, together)
        greatest = {sign: one.greatest / tonnes for sign, one in moments.items()}
        if code and code.annex == 8:
            return MonohullCriteria("annex 8, 2.1", code.residual_area, code.area_limit, greatest)
        area = code.residual_area if code else _AREA
        return MonohullCriteria("8.2.3", area, 22.0 if self.case.compartments == 1 else 27.0, greatest)

    def curve_of(self, state: FloodedShip, doomed: Collection[Room] = ()) -> ResidualCurve | None:
        """Where the ship may heel either way: a curve that fails, or else the one of less area. None if it is lost."""
        if loss_of(state):
            return None
        curves = state.curves(doomed, enough=self._standard.has_passed if self.brief else None)
        if len(curves) > 1 and self.loaded.ship.tables.heeling_moments:
            dry = state is self.final
            curves = [curve for curve in curves if not all_pass(self.curve_criteria(curve, dry))] or curves
        return min(curves, key=lambda curve: round(curve.area(), 6), default=None)

    def curve_criteria(self, curve: ResidualCurve | None, with_heel: bool = False) -> list[Criterion]:
        """Without the limits of heel, this is the part that also applies with water on deck."""
        return self._standard.judge(curve, curve.roll_sign if curve else self.case.side.roll_sign, with_heel)

    def criteria(self) -> Iterator[Criterion]:
        """The cheapest first, since a search may stop at the first failure."""
        yield from self.curve_criteria(self.curve, with_heel=True)
        code = self.loaded.code
        yield from self._code_criteria(code) if code else self._solas_criteria()

    def _solas_criteria(self) -> Iterator[Criterion]:
        final, loaded = self.final, self.loaded
        if loaded.ship.tables.ship.compartment_standard == 1 and self.case.crosses_subdivision:
            return  # regulation 8-2 asks no more of such a damage
        yield from self._metacentric_height()
        limit = ONE_COMPARTMENT_HEEL if self.case.compartments == 1 else 12.0
        yield at_most("Heel", "8.6.2", abs(final.heel), limit, "°")
        dry = final.rest.height_of(loaded.margin_line).min() if final.rest else math.nan
        intact = abs(loaded.loading.upright.height_of(loaded.margin_line).min())
        yield at_least("Margin line above water", "8.6.3", dry, 0.0, "m", scale=intact)
        yield from self._cross_flooding(at_most("Heel before equalisation", "8.5", abs(self.stages[0].heel), 15.0, "°"))
        yield from self._intermediate_stages("8.2.4", _STAGE_GZ, _STAGE_RANGE)

    def _code_criteria(self, code: HscFigures) -> Iterator[Criterion]:
        ship, rest, scale = self.loaded.ship, self.final.rest, self.loaded.loading.draught
        yield at_most("Inclination", "2.13", _inclination(self.final), code.inclination, "°")
        # An opening that water has reached on the way to the final state counts too.
        height = min(stage.height_of_openings(rest) for stage in self.stages) if rest else math.nan
        if height != math.inf:
            yield at_least("Openings above water", "2.6", height, code.opening_height, "m", scale=scale)
        if points := ship.tables.hsc.embarkation:
            height = rest.height_of(np.array(points)).min() if rest else math.nan
            yield at_least("Embarkation points above water", "2.6", height, 0.0, "m", scale=scale)
        first = _inclination(self.stages[0])
        yield from self._cross_flooding(
            at_most("Inclination before equalisation", "2.13", first, code.transient_inclination, "°")
        )
        paragraph = f"annex {code.annex}, 2" if code.annex else "8.2.4"
        yield from self._intermediate_stages(paragraph, code.stage_gz, code.stage_range)

    def _metacentric_height(self) -> Iterator[Criterion]:
        if self.final.loss in (None, "capsizes"):
            body = self.final.body
            upright = body.floating_at(0.0)
            if abs(body.centre_of_buoyancy(upright)[1]) < _SYMMETRY:
                gm = np.dot(body.metacentre(upright) - body.centre_of_gravity, upright.up)
                yield at_least("GM in symmetrical flooding", "8.6.1", gm, 0.05, "m")

    def _cross_flooding(self, before: Criterion) -> Iterator[Criterion]:
        seconds = equalisation_time(self.inflows)
        if seconds is not None:
            yield before
            yield at_most(TIME_TO_EQUALISE, before.paragraph, seconds / 60, LONGEST_EQUALISATION / 60, "min")

    def _intermediate_stages(self, paragraph: str, gz: float, reach: float) -> Iterator[Criterion]:
        """The holed rooms fill under one free surface; then each step of the spreading that follows."""
        if self.loss:
            return
        states = [*self.stages[:-1], *partly_filled(self.loaded.ship, self.stages[0])]
        enough = _stage_passed(gz, reach if self.brief else max(reach, _STAGE_REACH))
        each = (state.curves(self.final.rooms, enough, COARSE_STEP) for state in states)
        curves: list[ResidualCurve | None] = [curve for own in each for curve in own or (None,)]
        if curves:
            levers, ranges = np.transpose([(c.gz_max, c.range) if c else (math.nan, math.nan) for c in curves])
            yield at_least("Greatest GZ, intermediate stages", paragraph, levers.min(), gz, "m")
            yield at_least("Range, intermediate stages", paragraph, ranges.min(), reach, "°")


def loss_of(state: FloodedShip) -> str | None:
    """How the ship is lost, if it is. One that comes to rest on its side has capsized, whatever GZ it has there."""
    if state.rest is None:
        return state.loss
    if abs(math.degrees(state.rest.pitch)) > _CAPSIZED_PITCH:
        return f"goes down by the {'bow' if state.rest.pitch > 0 else 'stern'}"
    return "capsizes" if abs(state.heel) > _CAPSIZED_HEEL else None


def partly_filled(ship: Ship, holed: FloodedShip) -> list[FloodedShip]:
    """The stages in which the holed rooms fill. Spaces on the bulkhead deck stay open to the sea in all of them."""
    filling = tuple(room for room in holed.rooms if room not in ship.rooms_on_deck)
    volume = holed.volume_in(filling) if holed.rest else 0.0
    return [replace(holed, filling=filling, filled_volume=share * volume) for share in _FILLINGS if volume]


def _inclination(state: FloodedShip) -> float:
    """Degrees from the horizontal, in any direction."""
    return math.degrees(math.acos(min(state.rest.up[2], 1.0))) if state.rest else math.nan


def _stage_passed(gz: float, reach: float) -> Enough:
    return lambda heels, levers: heels[-1] - heels[0] > reach - 1e-10 and max(levers) > 1.01 * gz
