"""Water on deck: the Stockholm Agreement, as annex I of Directive 2003/25/EC states it."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace

import numpy as np

from flooding.barriers import Barrier
from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import ResidualCurve
from hydro.support.errors import InputError
from hydro.support.lazy import cached_property
from scenarios.rules.criterion import Criterion, all_pass, at_least
from scenarios.rules.damage import Damage
from scenarios.rules.extent import damaged_range
from scenarios.rules.residual_stability import Assessment
from scenarios.rules.vehicle_deck import damaged_deck, spaces_on
from scenarios.ship.ship import Ship

LOWEST_HS, HIGHEST_HS = 1.5, 4.0  # m: between them the water on deck grows from none to all
_HS_RESOLUTION = 0.01


def check_hs(hs: float) -> None:
    if not 0 <= hs <= 20:
        raise InputError(f"hs is {hs:g}; give the significant wave height in metres, from 0 to 20.")


def water_height(residual_freeboard: float, hs: float) -> float:
    """hw, by 1.1 and 1.3."""
    by_freeboard, by_sea = (2.0 - residual_freeboard) / 1.7, (hs - LOWEST_HS) / (HIGHEST_HS - LOWEST_HS)
    return float(0.5 * np.clip(by_freeboard, 0, 1) * np.clip(by_sea, 0, 1))


def damage_water_height(damage: Damage, residual_freeboard: float, hs: float, exempt: Collection[str]) -> float:
    """hw; none unless the damage opens a vehicle deck that is not exempt."""
    opened = any(room.is_vehicle_deck and room.name not in exempt for room in damage.rooms)
    return water_height(residual_freeboard, hs) if opened else 0.0


def required_height(barrier: Barrier, hw: float) -> float:
    """2.3"""
    return max(8 * hw, 2.2, barrier.hanging_deck or 0.0)


def with_water_on_deck(
    ship: Ship, damage: Damage, final: FloodedShip, hw: float, exempt: Collection[str]
) -> list[FloodedShip]:
    """One surface over all flooded spaces on the damaged deck; then the stages in which it spills into more (2.6)."""
    if not hw > 0:
        return [final]
    deck = damaged_deck(ship, damage.rooms, damaged_range(ship, damage.x))
    on_deck = spaces_on(deck, (room for room in (*ship.rooms, *damage.rooms) if room.name not in exempt))
    return replace(final, start=final.rest.roll if final.rest else 0.0, heaped=on_deck, heap_height=hw).stages()


@dataclass(frozen=True, eq=False)
class DeckWaterAssessment:
    """One damage case with the water that a sea of `hs` puts on its deck."""

    dry: Assessment
    hs: float
    exempt: Collection[str]

    @cached_property
    def hw(self) -> float:
        return damage_water_height(self.dry.case, self.dry.least_freeboard, self.hs, self.exempt)

    @cached_property
    def _governing(self) -> tuple[FloodedShip, ResidualCurve | None]:
        """Rooms that the water on deck floods count where they harm, and not where they help."""
        dry = self.dry
        first, *later = with_water_on_deck(dry.loaded.ship, dry.case, dry.final, self.hw, self.exempt)
        if first is dry.final:
            return first, dry.curve
        last = later[-1] if later else first
        curve = dry.curve_of(last)
        if later and all_pass(dry.curve_criteria(curve)):
            before = dry.curve_of(first, doomed=last.rooms)
            if not all_pass(dry.curve_criteria(before)):
                return first, before
        return last, curve

    @property
    def state(self) -> FloodedShip:
        return self._governing[0]

    @property
    def curve(self) -> ResidualCurve | None:
        return self._governing[1]

    @property
    def tonnes(self) -> float:
        """The water in the flooded spaces on deck, at rest with it; NaN where the ship is lost."""
        state = self.state
        if state.rest is None or not self.hw > 0:
            return 0.0 if state.rest else math.nan
        heaped = [room for room in state.rooms if state.holds_heap(room)]
        return state.volume_in(heaped, state.body.heaped_level(state.rest)) * self.dry.loaded.ship.water.density / 1000

    @property
    def confining(self) -> list[Barrier]:
        """The barriers that stop short of the deckhead, and part the water from a dry compartment."""
        wet = self.state.holds_heap
        names = {p.name for p in self.state.passages if p.kind == "barrier" and wet(p.room) != wet(p.to)}
        return [barrier for barrier in self.dry.loaded.ship.barriers if barrier.name in names and self.hw > 0]

    @cached_property
    def criteria(self) -> tuple[Criterion, ...]:
        return (
            *self.dry.curve_criteria(self.curve),
            *(
                at_least(f"Height of {one.name}", "annex I, 2.3", one.height, required_height(one, self.hw), "m")
                for one in self.confining
            ),
        )

    def limiting_hs(self) -> float | None:
        """The highest sea, up to 4 m, in which the case passes. None if it fails without water on deck."""
        brief = replace(self.dry, brief=True)

        def passes(hs: float) -> bool:
            return all_pass((self if hs == self.hs else replace(self, dry=brief, hs=hs)).criteria)

        if passes(HIGHEST_HS):
            return HIGHEST_HS
        low, high = (round(hs / _HS_RESOLUTION) for hs in (LOWEST_HS, HIGHEST_HS))
        if not passes(LOWEST_HS):
            return None
        while high - low > 1:
            middle = (low + high) // 2
            low, high = (middle, high) if passes(middle * _HS_RESOLUTION) else (low, middle)
        return round(low * _HS_RESOLUTION, 2)
