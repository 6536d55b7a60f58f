"""Hydrostatics and GZ curves of a ship, in the units that users meet."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import Path

from flooding.flooded_ship import FloodedShip
from flooding.side import Side
from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError, Position
from hydro.support.errors import InputError
from scenarios.presented import Presented
from scenarios.rules.damage import holed_ship, residual_freeboard
from scenarios.rules.damage_names import on_described_decks, resolve_damage
from scenarios.rules.limiting_kg import exempt_rooms
from scenarios.rules.registry import extent_notices
from scenarios.rules.residual_stability import LoadedShip, loss_of
from scenarios.rules.slow_flooding import slow_flooding_notices, worse_ending
from scenarios.rules.stockholm import check_hs, damage_water_height, with_water_on_deck
from scenarios.rules.undescribed_notices import damage_notices
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship

DEFAULT_ANGLES = (*range(0, 20, 2), *range(20, 61, 5))


@dataclass(frozen=True)
class Hydrostatics:
    """The intact ship, held upright. Metres, m², m³ and tonnes."""

    ship: str
    loading: str
    volume: float
    displacement: float
    draught: float
    trim: float
    waterplane_area: float
    lcb: float
    lcg: float
    kb: float
    km: float
    kg: float
    gm: float
    notices: tuple[str, ...]


@dataclass(frozen=True)
class Equilibrium:
    """A floating position. Heel is in degrees, positive toward the damage, or to starboard when intact."""

    heel: float
    draught: float
    trim: float


@dataclass(frozen=True)
class GzCurve(Presented):
    """Righting levers (m) against heel (degrees). A lever is NaN where the ship cannot float at that heel."""

    ship: str
    loading: str
    damage: str | None
    rooms: tuple[str, ...]
    also_flooded: tuple[str, ...]  # through openings, or for want of buoyancy behind freeing ports
    heel: tuple[float, ...]
    gz: tuple[float, ...]
    equilibrium: Equilibrium | None
    residual_freeboard: float | None
    hs: float | None
    hw: float  # m of water on deck included in the levers
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()


def hydrostatics(ship: Ship, *, loading: str | None = None) -> Hydrostatics:
    """The hydrostatic particulars of the intact ship."""
    state = resolve_loading(ship, loading)
    lcb, _, kb = state.body.centre_of_buoyancy(state.upright).tolist()
    notices = list(ship.notices)
    if state.gm <= 0:
        notices.append(f"GM is {state.gm:.3f} m: the intact ship is unstable upright. Check kg.")
    return Hydrostatics(
        ship=ship.name,
        loading=state.name,
        volume=state.body.volume,
        displacement=state.displacement,
        draught=state.draught,
        trim=state.trim,
        waterplane_area=state.body.immersion(state.upright)[1].size,
        lcb=lcb,
        lcg=float(state.body.centre_of_gravity[0]),
        kb=kb,
        km=state.km,
        kg=state.kg,
        gm=state.gm,
        notices=tuple(notices),
    )


def equilibrium_of(ship: Ship, position: Position, side: Side) -> Equilibrium:
    heel = side.roll_sign * math.degrees(position.roll) + 0.0
    return Equilibrium(heel, position.draught(ship.lbp / 2), position.trim(ship.lbp))


def gz_curve(
    ship: Ship, damage: str | None, loading: str | None, hs: float | None, angles: Iterable[float] | None
) -> GzCurve:
    heel = tuple(float(angle) for angle in (DEFAULT_ANGLES if angles is None else angles))
    if not heel or not all(abs(angle) <= 180 for angle in heel):
        raise InputError("angles: give one or more angles of heel from -180 to 180 degrees.")
    if hs is not None and damage is None:
        raise InputError("hs puts water on a damaged deck, so name a damage too.")
    state = resolve_loading(ship, loading)
    case, notices = None, []
    if damage is not None:
        whole = resolve_damage(ship, damage)
        ship, case = on_described_decks(ship, whole)
        notices += damage_notices(ship, whole, decks_are_described=not ship.is_completed)
    side = case.side if case else Side.STARBOARD
    if case:
        stages = holed_ship(ship, state.body, case).stages()
        final = worse_ending(stages, ship.water)
    else:
        final = FloodedShip(state.body, ship.rooms_with_freeing_ports, (), side.roll_sign)
    freeboard = residual_freeboard(ship, case, final.rest) if case and final.rest else None

    hw, shown = 0.0, final
    if case:
        notices += [*slow_flooding_notices(case.name, stages, ship.water), *extent_notices(ship)]
    if final.loss:
        notices.append(f"There is no equilibrium: the ship {final.loss} in calm water.")
    elif loss_of(final):
        notices.append(f"The ship comes to rest past the capsize limits: by the rules it {loss_of(final)}.")
    if case and hs is not None:
        check_hs(hs)
        exempt = exempt_rooms(LoadedShip(ship, state))
        # Without an equilibrium there is no freeboard, and the most water is taken.
        hw = damage_water_height(case, freeboard or 0.0, hs, exempt)
        shown = with_water_on_deck(ship, case, final, hw, exempt)[-1]
    notices += [
        f"The range ends at {curve.roll_sign * side.roll_sign * curve.heel[-1]:.1f}°, where water reaches {opening!r}."
        for curve in (shown.curves() if shown.passages else ())
        if (opening := curve.flooding_opening)
    ]
    return GzCurve(
        ship=ship.name,
        loading=state.name,
        damage=case.name if case else None,
        rooms=case.room_names if case else (),
        also_flooded=tuple(room.name for room in shown.open_rooms if not (case and room in case.rooms)),
        heel=heel,
        gz=tuple(_lever(shown.body, side.roll_sign, angle) for angle in heel),
        equilibrium=equilibrium_of(ship, final.rest, side) if final.rest else None,
        residual_freeboard=freeboard,
        hs=hs,
        hw=hw,
        notices=(*notices, *ship.brief_notices),
    )


def _lever(body: FloatingBody, toward: float, heel: float) -> float:
    try:
        return toward * body.righting_lever(toward * math.radians(heel))
    except NoEquilibriumError:
        return math.nan
