"""One step of the floodwater: through the links, one after another, and then across the decks."""

import math
from typing import NamedTuple

from flooding.deck_water import DeckLoad, begin_deck_step, finish_deck_step, pour
from flooding.flat_water import settle_rooms, with_half_the_gains
from flooding.links import OUTSIDE, THROUGH_BREACH
from flooding.orifice import Flow
from flooding.room_pressure import air_volume, solve_pressures, traps_air
from flooding.shallow_water import FRICTION
from flooding.spaces import BRIMFUL, Floodwater, Interior, passage_through
from flooding.surroundings import Surroundings, head_at_breach, head_outside
from hydro.kernels.compiled import kernel, merged_kernel
from hydro.kernels.vectors import add_scaled, row
from hydro.sea.wave_field import WaveField
from hydro.statics.immersion import Moments


class FloodLoad(NamedTuple):
    """In the middle of the step, per unit density."""

    flat: Moments
    deck: DeckLoad


@kernel
def _read_sea(interior: Interior, water: Floodwater, now: Surroundings, field: WaveField) -> None:
    links = interior.links
    for link in range(len(links.spaces)):
        if links.spaces[link, 0] == THROUGH_BREACH or links.spaces[link, 1] == OUTSIDE:
            for strip in range(links.first[link], links.first[link + 1]):
                for end in range(2):
                    point = add_scaled(row(links.starts, strip), row(links.spans, strip), float(end))
                    if links.spaces[link, 0] == THROUGH_BREACH:
                        water.sea_heads[strip, end] = head_at_breach(now, field, point)
                    else:
                        water.sea_heads[strip, end] = head_outside(now, field, point)


@kernel
def _deliver(interior: Interior, water: Floodwater, link: int, end: int, volume: float, speed: float) -> None:
    space, flat = interior.links.spaces[link, end], water.rooms
    if space >= len(flat.volumes):
        jet = speed * interior.links.jets[link, end, 0], speed * interior.links.jets[link, end, 1]
        pour(interior.grid, water.deck, space - len(flat.volumes), volume, jet)
    elif space >= 0:
        brimful = flat.volumes[space] >= BRIMFUL * interior.rooms.capacities[space] and flat.pressures[space] != 0.0
        flat.volumes[space] += volume
        flat.gains[space] += volume
        flat.levels[space] += 0.0 if brimful else volume / flat.surfaces[space]


@kernel
def _share_air(interior: Interior, water: Floodwater, link: int, flow: Flow, gravity: float, duration: float) -> None:
    """Between two rooms that trap it, no more air passes than would level their pressures."""
    a, b, flat = interior.links.spaces[link, 0], interior.links.spaces[link, 1], water.rooms
    in_a, in_b = (
        max(interior.rooms.capacities[a] - flat.volumes[a], 0.0),
        max(interior.rooms.capacities[b] - flat.volumes[b], 0.0),
    )
    passing = air_volume(interior, flow, max(flat.pressures[a], flat.pressures[b]), gravity, duration)
    levelling = (flat.air[a] * in_b - flat.air[b] * in_a) / (in_a + in_b + 1e-30)
    moved = min(max(passing, min(levelling, 0.0)), max(levelling, 0.0))
    flat.air[a] -= moved
    flat.air[b] += moved


@kernel
def _pass_through(interior: Interior, water: Floodwater, now: Surroundings, link: int, duration: float) -> None:
    links = interior.links
    a, b = links.spaces[link, 0], links.spaces[link, 1]
    flow, volume, _ = passage_through(interior, water, now, link, duration)
    if volume != 0.0:
        speed = math.sqrt(2 * now.gravity) * max(flow.thrust / flow.water, 0.0)
        for end in range(2):
            _deliver(interior, water, link, end, volume if end else -volume, speed)
        water.passed[links.tallies[link], 0 if volume > 0.0 else 1] += abs(volume)
    if traps_air(interior, a) and traps_air(interior, b):
        _share_air(interior, water, link, flow, now.gravity, duration)


@merged_kernel
def advance_floodwater(
    interior: Interior, water: Floodwater, now: Surroundings, field: WaveField, duration: float
) -> FloodLoad:
    flat = settle_rooms(interior.rooms, water.rooms, now.up)
    deck = begin_deck_step(interior.grid, water.deck, now)
    _read_sea(interior, water, now, field)
    solve_pressures(interior, water, now, duration)
    for link in range(len(interior.links.spaces)):
        _pass_through(interior, water, now, link, duration)
    load = finish_deck_step(interior.grid, water.deck, deck, now.spin, duration, FRICTION)
    return FloodLoad(with_half_the_gains(water.rooms, flat), load)
