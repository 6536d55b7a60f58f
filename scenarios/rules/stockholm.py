"""Water on deck: the Stockholm Agreement, as annex I of Directive 2003/25/EC states it.

With the residual freeboard fr and the significant wave height Hs in metres, the water's height is (1.1 and 1.3)

    hw = 0.5 m · clip((2.0 − fr) / 1.7, 0, 1) · clip((Hs − 1.5) / 2.5, 0, 1).

At every heel its surface lies hw above the lowest point of the deck's edge, or above the sea once that point is
immersed. The criteria for the residual GZ curve must hold with it.
"""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from flooding.barriers import Barrier
from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import ResidualCurve
from hydro.support.errors import InputError
from hydro.support.lazy import cached_property
from scenarios.rules.bisection import highest_passing
from scenarios.rules.criterion import Criterion, all_pass, at_least
from scenarios.rules.damage import Damage
from scenarios.rules.extent import damaged_range
from scenarios.rules.residual_stability import Assessment
from scenarios.rules.vehicle_deck import damaged_deck, spaces_on
from scenarios.ship.ship import Ship

_MOST_WATER = 0.5  # m (1.1)
_DRY_FREEBOARD = 2.0  # m, from which there is none
_FREEBOARD_SPAN = 1.7  # m below that, from which there is all of it

# Between these wave heights the water on deck grows from none to all (1.3).
LOWEST_HS = 1.5  # m
HIGHEST_HS = 4.0  # m
_HS_RESOLUTION = 0.01  # m, of a limiting wave height

_BARRIER_PER_WATER = 8  # a barrier's height over hw (2.3)
_LOWEST_BARRIER = 2.2  # m


def check_hs(hs: float) -> None:
    """Refuses a figure that cannot be a significant wave height in metres."""
    if not 0 <= hs <= 20:
        raise InputError(f"hs is {hs:g}; give the significant wave height in metres, from 0 to 20.")


def water_height(residual_freeboard: float, hs: float) -> float:
    """The height hw of the water on deck, for a residual freeboard and a significant wave height. All in metres."""
    by_freeboard = np.clip((_DRY_FREEBOARD - residual_freeboard) / _FREEBOARD_SPAN, 0, 1)
    by_sea = np.clip((hs - LOWEST_HS) / (HIGHEST_HS - LOWEST_HS), 0, 1)
    return float(_MOST_WATER * by_freeboard * by_sea)


def damage_water_height(damage: Damage, residual_freeboard: float, hs: float, exempt: Collection[str]) -> float:
    """The height hw in metres. It is zero unless the damage opens a vehicle deck that is not among the `exempt`."""
    opens_wet_deck = any(room.is_vehicle_deck and room.name not in exempt for room in damage.rooms)
    return water_height(residual_freeboard, hs) if opens_wet_deck else 0.0


def required_height(barrier: Barrier, hw: float) -> float:
    """How high a barrier must be to confine water of the height `hw` (2.3). Metres."""
    return max(_BARRIER_PER_WATER * hw, _LOWEST_BARRIER, barrier.hanging_deck or 0.0)


def with_water_on_deck(
    ship: Ship, damage: Damage, final: FloodedShip, hw: float, exempt: Collection[str]
) -> list[FloodedShip]:
    """The stages that follow when `hw` metres of water are put on the deck of the ship in its `final` state.

    The first has one surface over all flooded spaces on the damaged deck. In the others it spills into more (2.6).
    """
    if not hw > 0:  # NaN too, where the ship is lost
        return [final]
    deck = damaged_deck(ship, damage.rooms, damaged_range(ship, damage.x))
    not_exempt = [room for room in (*ship.rooms, *damage.rooms) if room.name not in exempt]
    with_water = replace(
        final,
        start=final.rest.roll if final.rest else 0.0,
        heaped=spaces_on(deck, not_exempt),
        heap_height=hw,
    )
    return with_water.stages()


@dataclass(frozen=True, eq=False)
class DeckWaterAssessment:
    """One damage case with the water that a sea puts on its deck."""

    dry: Assessment
    hs: float  # m, the significant wave height
    exempt: Collection[str]  # the rooms whose freeing ports excuse them

    @cached_property
    def hw(self) -> float:
        """The height of the water on deck, in metres."""
        return damage_water_height(self.dry.case, self.dry.least_freeboard, self.hs, self.exempt)

    @cached_property
    def _governing(self) -> tuple[FloodedShip, ResidualCurve | None]:
        """Rooms that the water on deck floods count where they harm, and not where they help."""
        dry = self.dry
        stages = with_water_on_deck(dry.ship, dry.case, dry.final, self.hw, self.exempt)
        first = stages[0]
        if first is dry.final:
            return first, dry.curve
        last = stages[-1]
        last_curve = dry.curve_of(last)
        if len(stages) > 1 and all_pass(dry.curve_criteria(last_curve)):
            first_curve = dry.curve_of(first, doomed=last.rooms)
            if not all_pass(dry.curve_criteria(first_curve)):
                return first, first_curve
        return last, last_curve

    @property
    def state(self) -> FloodedShip:
        """The stage with water on deck that governs."""
        return self._governing[0]

    @property
    def curve(self) -> ResidualCurve | None:
        """The GZ curve of that stage. None if the ship is lost."""
        return self._governing[1]

    @property
    def tonnes(self) -> float:
        """The water in the flooded spaces on deck, with the ship at rest. NaN without an equilibrium."""
        state = self.state
        if state.rest is None:
            return math.nan
        if not self.hw > 0:
            return 0.0
        wet_rooms = [room for room in state.rooms if state.holds_heap(room)]
        volume = state.volume_in(wet_rooms, state.body.heaped_level(state.rest))
        return volume * self.dry.ship.water.density / 1000

    @property
    def confining(self) -> list[Barrier]:
        """The barriers that stop short of the deckhead, and part the water from a dry compartment."""
        if not self.hw > 0:
            return []
        is_wet = self.state.holds_heap
        gaps = [passage for passage in self.state.passages if passage.kind == "barrier"]
        names = {gap.name for gap in gaps if is_wet(gap.room) != is_wet(gap.to)}
        return [barrier for barrier in self.dry.ship.barriers if barrier.name in names]

    @cached_property
    def criteria(self) -> tuple[Criterion, ...]:
        """Those of the GZ curve, and the height of each barrier that confines the water."""
        criteria = list(self.dry.curve_criteria(self.curve))
        for barrier in self.confining:
            required = required_height(barrier, self.hw)
            criteria.append(at_least(f"Height of {barrier.name}", "annex I, 2.3", barrier.height, required, "m"))
        return tuple(criteria)

    def limiting_hs(self) -> float | None:
        """The highest significant wave height, up to 4 m, in which the case passes. None if it fails without water."""
        brief = replace(self.dry, brief=True)

        def passes(hs: float) -> bool:
            trial = self if hs == self.hs else replace(self, dry=brief, hs=hs)
            return all_pass(trial.criteria)

        if passes(HIGHEST_HS):
            return HIGHEST_HS
        if not passes(LOWEST_HS):
            return None
        limit_steps = highest_passing(
            lambda steps: passes(steps * _HS_RESOLUTION),
            passing=round(LOWEST_HS / _HS_RESOLUTION),
            failing=round(HIGHEST_HS / _HS_RESOLUTION),
        )
        return round(limit_steps * _HS_RESOLUTION, 2)
