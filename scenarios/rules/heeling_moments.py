"""The heeling moments of SOLAS 90, regulation II-1/8.2.3.4: given, or derived from the ship's arrangement."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

from flooding.side import Side
from hydro.statics.hydrostatics import Position
from hydro.statics.solid import EVERYWHERE, centroid_of, polygon, seen_from_side
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.loading_tables import MusterAreaTable, SurvivalCraftTable

_PERSON = 0.075  # t
_CROWDING = 4.0  # persons per m²
_WIND_PRESSURE = 120.0  # N/m²
_NEAR_THE_SIDE = 0.4  # of the breadth, from the centreline
_CROWD_ARM = 0.45  # of the breadth, where the decks are not known (SOLAS 2009, II-1/7-2.4.1.1)


@dataclass(frozen=True)
class HeelingMoments:
    """t·m, toward one side."""

    passengers: float
    launching: float
    wind: float

    @property
    def greatest(self) -> float:
        return max(self.passengers, self.launching, self.wind)


def heeling_moments(ship: Ship, loading: Loading, side: Side, wind_draught: float | None = None) -> HeelingMoments:
    """`wind_draught` is a level waterline from which to derive the wind, in place of the loading's."""
    table = ship.tables.heeling_moments
    if table is None:
        raise ship.fault(
            "heeling_moments",
            "missing. Add the table, with passengers, launching and wind in t·m (SOLAS 90, II-1/8.2.3.4).",
        )
    waterline = loading.upright if wind_draught is None else Position(0.0, 0.0, wind_draught)
    return HeelingMoments(
        passengers=_crowding(ship, table.muster_areas, side) if table.muster_areas else table.passengers or 0.0,
        launching=_launching(table.survival_craft, side) if table.survival_craft else table.launching or 0.0,
        wind=_wind(ship, table.profile, waterline) if table.profile else table.wind or 0.0,
    )


def moment_notices(ship: Ship) -> list[str]:
    """Where the file's data for the moments are incomplete, or a given moment looks too small."""
    table, notices = ship.tables.heeling_moments, []
    if table is None:
        return []
    passengers = ship.tables.ship.passengers or 0
    rule = f"{_PERSON:g} t at {_CROWD_ARM:g} B for each of the {passengers} passengers"
    areas = table.muster_areas or []
    if short := [side for side in Side if areas and _unplaced(ship, areas, side)]:
        room = min(_room_on(areas, side) for side in short)
        notices.append(
            f"The muster areas hold only {room:.0f} passengers on one side, so the crowding moment is at least that of "
            f"{rule}, {_simple_crowding(ship):.0f} t·m. List all the deck that they can stand on."
        )
    moment = min(_crowding(ship, areas, side) for side in Side) if areas else table.passengers or 0.0
    if moment < _simple_crowding(ship) / 2:
        notices.append(
            f"The crowding moment is {moment:.0f} t·m, though {rule} would give {_simple_crowding(ship):.0f} t·m. "
            f"Check heeling_moments.{'muster_areas' if areas else 'passengers'}."
        )
    notices += [
        f"No survival craft swings out to {side.value}, so that side is taken to have the other's."
        for side in Side
        if table.survival_craft and not _craft_on(table.survival_craft, side)
    ]
    return notices


def _simple_crowding(ship: Ship) -> float:
    return _PERSON * (ship.tables.ship.passengers or 0) * _CROWD_ARM * ship.breadth


def _strips(areas: list[MusterAreaTable], side: Side) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each area's inner and outer distance from the centreline toward a side, and its persons for each metre of it."""
    inner, outer = np.sort([np.multiply(area.y, side.y_sign) for area in areas]).T
    return inner, outer, np.array([_CROWDING * area.free * (area.x[1] - area.x[0]) for area in areas])


def _room_on(areas: list[MusterAreaTable], side: Side) -> float:
    inner, outer, density = _strips(areas, side)
    return float(density @ (outer.clip(0) - inner.clip(0)))


def _unplaced(ship: Ship, areas: list[MusterAreaTable], side: Side) -> float:
    """The passengers who find no room on one side, unless the areas show that they must stand beyond the centreline."""
    passengers = ship.required("passengers", "the moment of the muster areas")
    inner, outer, density = _strips(areas, side)
    spans_the_side = ((inner <= 0) & (outer > 0)).any() and outer.max() > _NEAR_THE_SIDE * ship.breadth
    if spans_the_side and density @ (outer - inner) >= passengers:
        return 0.0
    return max(passengers - _room_on(areas, side), 0.0)


def _crowding(ship: Ship, areas: list[MusterAreaTable], side: Side) -> float:
    """All passengers crowd to one side (8.2.3.4), and fill its areas from the side inward.

    Those beyond the centreline take nothing off the moment. Those for whom the areas leave no room stand at 0.45 B.
    """
    passengers = ship.required("passengers", "the moment of the muster areas")
    inner, outer, density = _strips(areas, side)

    def without_room(front: float) -> float:
        return passengers - density @ (outer - np.clip(front, inner, outer))

    front = 0.0 if without_room(0.0) >= 0 else brentq(without_room, 0.0, outer.max())
    moment = float(_PERSON * density @ (outer**2 - np.clip(front, inner, outer) ** 2) / 2)
    if unplaced := _unplaced(ship, areas, side):
        return max(moment + _PERSON * unplaced * _CROWD_ARM * ship.breadth, _simple_crowding(ship))
    return moment


def _craft_on(craft: list[SurvivalCraftTable], side: Side) -> list[SurvivalCraftTable]:
    return [one for one in craft if side.y_sign * one.swung_out > 0]


def _launching(craft: list[SurvivalCraftTable], side: Side) -> float:
    """The craft of the low side move out from their stowage, and their people from the centreline.

    A side for which the file lists none has those of the other.
    """
    moments = (
        one.count * (one.mass * (one.swung_out - one.stowed) + _PERSON * one.persons * one.swung_out)
        for one in _craft_on(craft, side) or craft
    )
    return abs(float(sum(moments)))


def _wind(ship: Ship, profile: list[list[float]], upright: Position) -> float:
    """On the hull and the profile together, above the intact waterline and about half the mean draught."""
    waterline = [(x, upright.draught(x)) for x in (-ship.lbp, 2 * ship.lbp)]
    air = polygon([*waterline, (2 * ship.lbp, EVERYWHERE[1]), (-ship.lbp, EVERYWHERE[1])])
    exposed = (seen_from_side(ship.hull) + polygon(np.array(profile))) ^ air
    lever = centroid_of(exposed)[1] - upright.draught(ship.lbp / 2) / 2
    return float(_WIND_PRESSURE * exposed.area() * lever / (1000 * ship.water.gravity))
