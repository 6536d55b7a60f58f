"""All the water inside the ship, and what would pass one link as things stand."""

from typing import NamedTuple

import numpy as np

from flooding.breach_laws import BreachLaws
from flooding.breach_laws.law import Crossing
from flooding.deck_friction import DeckFriction
from flooding.deck_grid import DeckGrid
from flooding.deck_water import cell_end
from flooding.links import LinkLaw, Links, space_at, tap_of
from flooding.orifice import Flow, Heads, add_strip, no_flow, scaled_flow, steady_transfer, through_flap
from flooding.room_water import Rooms, RoomWater, room_end
from flooding.shallow_water import DeckFlow
from flooding.spaces import End, SpaceKind, sea_end
from flooding.surroundings import Surroundings
from hydro.kernels.compiled import kernel
from hydro.kernels.methods import call_one
from hydro.kernels.vectors import dot, row


class Interior(NamedTuple):
    """What never changes during a run."""

    rooms: Rooms
    grid: DeckGrid
    friction: DeckFriction
    links: Links
    atmosphere: float  # its pressure, in metres of water
    air_speed: float  # of air through an orifice, over that of water under the same pressure


class Floodwater(NamedTuple):
    """What a run changes."""

    rooms: RoomWater
    deck: DeckFlow
    breach: BreachLaws
    sea_heads: np.ndarray  # (strip, end of the strip): m in this step, for the links to the sea
    passed: np.ndarray  # (tally, 2): m³ so far, from the first space to the second and back


class Passage(NamedTuple):
    """What goes through a link in one step, from its first space to its second."""

    flow: Flow
    volume: float  # m³ of water: no more than one space has, or than the other has room for
    speed: float  # m/s of its jet
    air_pressure: float  # m of water: the higher of the two spaces'


@kernel
def _end_at(interior: Interior, water: Floodwater, now: Surroundings, link: int, end: int) -> End:
    """The first space as the link sees it if `end` is 0, and the second if it is 1."""
    space = space_at(interior.links, link, end)
    if space.kind == SpaceKind.ROOM:
        return room_end(interior.rooms, water.rooms, now, space.number, tap_of(interior.links, link))
    if space.kind == SpaceKind.DECK_CELL:
        return cell_end(interior.grid, water.deck, now, space.number)
    return sea_end()


@kernel
def _heads(links: Links, sea_heads: np.ndarray, end: End, strip: int) -> Heads:
    """The heads of one space at the two ends of a strip, in metres."""
    if end.is_sea:
        return sea_heads[strip, 0], sea_heads[strip, 1]
    at_start = end.offset + dot(end.gradient, row(links.starts, strip))
    return at_start, at_start + dot(end.gradient, row(links.spans, strip))


@kernel
def _flow_through(links: Links, sea_heads: np.ndarray, link: int, first: End, second: End) -> Flow:
    """Bernoulli's integrals over all the strips of a link, between its two spaces."""
    flow = no_flow()
    for strip in range(links.first_strips[link], links.first_strips[link + 1]):
        flow = add_strip(
            flow,
            area=links.discharge_coefficients[link] * links.areas[strip],
            first=_heads(links, sea_heads, first, strip),
            second=_heads(links, sea_heads, second, strip),
            air_excess=first.air_pressure - second.air_pressure,
        )
    return flow


@kernel
def passage_through(interior: Interior, water: Floodwater, now: Surroundings, link: int, duration: float) -> Passage:
    """What the link of this number would pass in `duration` s, by its law. It moves nothing."""
    first = _end_at(interior, water, now, link, 0)
    second = _end_at(interior, water, now, link, 1)
    flow = _flow_through(interior.links, water.sea_heads, link, first, second)

    law = interior.links.laws[link]
    if law == LinkLaw.FLAP:
        flow = through_flap(flow)
    if law == LinkLaw.BREACH:
        if flow.water > 0.0:
            flow = scaled_flow(flow, interior.links.inflow_factors[link])
        crossing = Crossing(link=link, flow=flow, inside=second, gravity=now.gravity, duration=duration)
        transfer = call_one(water.breach.laws, water.breach.chosen, "transfer", (crossing,))
    else:
        transfer = steady_transfer(flow, first.surface, second.surface, now.gravity, duration)

    most_forth = min(first.water, second.room_left)
    most_back = min(second.water, first.room_left)
    return Passage(
        flow=flow,
        volume=min(max(transfer.volume, -most_back), most_forth),
        speed=transfer.speed,
        air_pressure=max(first.air_pressure, second.air_pressure),
    )
