"""When freeing ports excuse a deck compartment from water on deck (Directive 2003/25/EC, annex I, 2.5)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from flooding.openings import Opening
from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import bounds_of
from scenarios.rules.criterion import Criterion, all_pass, at_least, at_most
from scenarios.rules.residual_stability import Assessment
from scenarios.ship.ship import Ship

_AREA_PER_LENGTH = 0.3  # m²/m on each side
# The rule does not say what an even spread is. Here each quarter of the length has half its share or more.
_PARTS, _LEAST_SHARE = 4, 0.5


@dataclass(frozen=True)
class FreeingPorts:
    """The conditions for one deck compartment. It is exempt from water on deck if all of them hold."""

    room: str
    exempt: bool
    criteria: tuple[Criterion, ...]


def freeing_ports(ship: Ship, assessments: Sequence[Assessment]) -> tuple[FreeingPorts, ...]:
    """`assessments` are of all the ship's damage cases, since the worst freeboard decides."""
    found = []
    for room in ship.rooms_with_freeing_ports:
        ports = [port for port in ship.openings if port.kind == "freeing-port" and port.room is room]
        criteria = (*_arrangement(room, ports), _freeboard(room, ports, assessments))
        found.append(FreeingPorts(room.name, all_pass(criteria), criteria))
    return tuple(found)


def _arrangement(room: Room, ports: list[Opening]) -> list[Criterion]:
    (aft, starboard, _), (forward, port_side, _) = bounds_of(room.solid)
    edges, required = np.linspace(aft, forward, _PARTS + 1), _AREA_PER_LENGTH * (forward - aft)
    heights = {port: np.maximum(np.array([port.low[2], port.high[2]]) - _deck_at(room, port), 0.0) for port in ports}
    criteria = []
    for side in Side:
        own = [port for port in ports if side.y_sign * (port.low[1] - (starboard + port_side) / 2) > 0]
        areas = np.zeros(_PARTS) + sum(np.diff(edges.clip(p.low[0], p.high[0])) * np.ptp(heights[p]) for p in own)
        criteria += [
            at_least(f"Area of the ports, {side.value}", "annex I, 2.5.1", areas.sum(), required, "m²"),
            at_least(
                f"Least area in a quarter of the length, {side.value}",
                "annex I, 2.5",
                areas.min(),
                _LEAST_SHARE * required / _PARTS,
                "m²",
            ),
        ]
    sill, top = np.max(list(heights.values()), axis=0).round(4)
    return [
        *criteria,
        at_most("Highest sill above the deck", "annex I, 2.5.3", sill, 0.02, "m"),
        at_most("Highest upper edge above the deck", "annex I, 2.5.3", top, 0.6, "m"),
        at_least("Ports with non-return flaps", "annex I, 2.5.4", sum(port.flap for port in ports), len(ports), ""),
    ]


def _deck_at(room: Room, port: Opening) -> float:
    """Sought a little inboard too, since a port in a flared side stands outboard of the deck's edge."""
    x, y, _ = (port.low + port.high) / 2
    inboard = -math.copysign(0.02 * (room.ceiling - room.floor), y)
    heights = (room.heights_at(x, y + inboard * step) for step in range(6))
    return min((floor for floor, _ in filter(None, heights)), default=room.floor)


def _freeboard(room: Room, ports: list[Opening], assessments: Sequence[Assessment]) -> Criterion:
    """The least residual freeboard, or height of a sill, in the damages that open the compartment."""
    sills = np.concatenate([port.corners for port in ports])
    heights = [
        min(one.least_freeboard, one.final.rest.height_of(sills).min()) if one.final.rest else math.nan
        for assessment in assessments
        if room in assessment.case.rooms
        for one in assessment.endings
    ]
    least = np.min(heights) if heights else math.nan
    return at_least("Freeboard and sills above the damaged waterline", "annex I, 2.5.2", least, 1.0, "m")
