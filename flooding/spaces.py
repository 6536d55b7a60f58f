"""All the spaces that can hold water, and what one of them looks like from a link."""

from typing import NamedTuple

import numpy as np

from flooding.deck_grid import DeckGrid
from flooding.flat_water import FlatRooms, FlatWater
from flooding.links import Links
from flooding.orifice import Flow, Heads, add_strip, exchanged_volume, no_flow
from flooding.shallow_water import SLOT, DeckFlow
from flooding.surroundings import Surroundings, apparent_gravity
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO, Vector, dot, row, scale

BRIMFUL = 0.999  # of a room's capacity


class Interior(NamedTuple):
    """What never changes during a run."""

    rooms: FlatRooms
    grid: DeckGrid
    links: Links
    atmosphere: float  # its pressure, in metres of water
    air_speed: float  # of air through an orifice, over that of water under the same pressure


class Floodwater(NamedTuple):
    rooms: FlatWater
    deck: DeckFlow
    sea_heads: np.ndarray  # (strip, 2): in this step, for the links to the outside
    passed: np.ndarray  # (tally, 2): m³ so far, from the first space to the second and back


class Passage(NamedTuple):
    """What goes through a link in one step, from its first space to its second."""

    flow: Flow
    volume: float  # m³ of water: no more than one space has, or than the other has room for
    air_pressure: float  # the higher of the two, as a head


class End(NamedTuple):
    """A space at one end of a link. Unless it is the sea, its head at a point is offset + gradient · point."""

    is_sea: bool
    offset: float
    gradient: Vector
    air: float  # pressure above the atmosphere's, as a head
    surface: float  # m³ that raise the head by a metre
    water: float  # m³ that it can give
    room_left: float  # m³ that it can take


@kernel
def _end_at(interior: Interior, water: Floodwater, now: Surroundings, space: int) -> End:
    rooms, grid, flat = interior.rooms, interior.grid, water.rooms
    if space < 0:
        return End(True, 0.0, ZERO, 0.0, np.inf, np.inf, np.inf)
    if space < len(flat.volumes):
        level, pressure, volume = flat.levels[space], flat.pressures[space], flat.volumes[space]
        down, capacity = scale(now.up, -1.0), rooms.capacities[space]
        # Where a pressure has been solved for, it keeps the room from overfilling.
        if rooms.traps_air[space]:
            surface = np.inf if volume > BRIMFUL * capacity else flat.surfaces[space]
            return End(False, level, down, pressure, surface, volume, np.inf)
        if pressure > 0.0:
            return End(False, level + pressure, down, 0.0, np.inf, volume, np.inf)
        return End(False, level, down, 0.0, flat.surfaces[space], volume, max(capacity - volume, 0.0))

    cell, area = space - len(flat.volumes), grid.along.spacing * grid.across.spacing
    head, heaviness = water.deck.head[cell], water.deck.weight[cell] / now.gravity
    top = (grid.x[cell], grid.y[cell], grid.floor[cell] + head)
    pull = scale(apparent_gravity(now, top), 1 / now.gravity)
    gradient = (pull[0], pull[1], -heaviness)
    surface = area * grid.porosity[cell] * (SLOT if head > grid.headroom[cell] else 1.0) / heaviness
    return End(False, -dot(gradient, top), gradient, 0.0, surface, area * water.deck.stored[cell], np.inf)


@kernel
def _heads(links: Links, water: Floodwater, end: End, strip: int) -> Heads:
    if end.is_sea:
        return water.sea_heads[strip, 0], water.sea_heads[strip, 1]
    start = end.offset + dot(end.gradient, row(links.starts, strip))
    return start, start + dot(end.gradient, row(links.spans, strip))


@kernel
def _flow_through(links: Links, water: Floodwater, link: int, first: End, second: End) -> Flow:
    flow = no_flow()
    for strip in range(links.first[link], links.first[link + 1]):
        heads = _heads(links, water, first, strip), _heads(links, water, second, strip)
        flow = add_strip(flow, links.areas[strip], heads[0], heads[1], first.air - second.air)
    if links.one_way[link]:
        return Flow(
            max(flow.water, 0.0), max(flow.air, 0.0), flow.first_conductance, flow.second_conductance, flow.thrust
        )
    return flow


@kernel
def passage_through(interior: Interior, water: Floodwater, now: Surroundings, link: int, duration: float) -> Passage:
    first = _end_at(interior, water, now, interior.links.spaces[link, 0])
    second = _end_at(interior, water, now, interior.links.spaces[link, 1])
    flow = _flow_through(interior.links, water, link, first, second)
    volume = exchanged_volume(flow, first.surface, second.surface, now.gravity, duration)
    volume = min(max(volume, -second.water, -first.room_left), first.water, second.room_left)
    return Passage(flow, volume, max(first.air, second.air))
