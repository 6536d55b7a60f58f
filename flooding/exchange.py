"""One step of the floodwater: through the links, one after another, and then within the rooms and across the decks.

No link takes more water than there is, and what one space loses the other gains. So water is conserved to rounding.
"""

from typing import NamedTuple

from flooding.deck_water import DeckLoad, begin_deck_step, finish_deck_step, pour
from flooding.floodwater import Floodwater, Interior, Passage, passage_through
from flooding.links import LinkLaw, Links, space_at, tap_of
from flooding.room_models.model import RoomLoad
from flooding.room_pressure import joins_trapped_air, share_air, solve_pressures
from flooding.room_water import add_to_room, settle_rooms, step_rooms
from flooding.spaces import SpaceKind
from flooding.surroundings import Sea, Surroundings, head_outside
from hydro.kernels.compiled import kernel, merged_kernel
from hydro.kernels.methods import call_one
from hydro.kernels.vectors import ZERO, Vector, Wrench, add_scaled, add_wrenches, cross, row, scale


class FloodStep(NamedTuple):
    """The outcome of a step. The loads are those in its middle, per unit density."""

    rooms: RoomLoad
    deck: DeckLoad
    jets: Wrench  # the reaction to the water that leaves for the sea
    wave_at_opening: float  # m, the elevation that the law for the breach saw


@merged_kernel
def advance_floodwater(
    interior: Interior, water: Floodwater, now: Surroundings, sea: Sea, duration: float
) -> FloodStep:
    """Move all the water on by `duration` s, in a step that is centred on the instant of `now` and `sea`."""
    settle_rooms(interior.rooms, water.rooms, now)
    deck_before = begin_deck_step(interior.grid, water.deck, now)
    wave_at_opening = call_one(water.breach.laws, water.breach.chosen, "begin_step", (now, sea, duration))
    _read_sea(interior, water, now, sea)

    solve_pressures(interior, water, now, duration)
    jets = Wrench(ZERO, ZERO)
    for link in range(len(interior.links.laws)):
        passage = _pass_through(interior, water, now, link, duration)
        jets = add_wrenches(jets, _jet_reaction(interior.links, link, passage, duration))

    return FloodStep(
        rooms=step_rooms(interior.rooms, water.rooms, now, duration),
        deck=finish_deck_step(interior.grid, water.deck, deck_before, now.spin, duration, interior.friction),
        jets=jets,
        wave_at_opening=wave_at_opening,
    )


@kernel
def _read_sea(interior: Interior, water: Floodwater, now: Surroundings, sea: Sea) -> None:
    """Keep the sea's head at both ends of every strip that leads to it."""
    links = interior.links
    for link in range(len(links.laws)):
        is_breach = links.kinds[link, 0] == SpaceKind.SEA_AT_BREACH
        if not (is_breach or links.kinds[link, 1] == SpaceKind.SEA):
            continue
        for strip in range(links.first_strips[link], links.first_strips[link + 1]):
            for end in range(2):
                point = add_scaled(row(links.starts, strip), row(links.spans, strip), float(end))
                if is_breach:
                    head = call_one(water.breach.laws, water.breach.chosen, "head", (now, sea, point))
                else:
                    head = head_outside(now, sea.field, point)
                water.sea_heads[strip, end] = head


@kernel
def _pass_through(interior: Interior, water: Floodwater, now: Surroundings, link: int, duration: float) -> Passage:
    """Move the water and the air that pass the link of this number in `duration` s."""
    links = interior.links
    passage = passage_through(interior, water, now, link, duration)
    if passage.volume != 0.0:
        for end in range(2):
            gain = passage.volume if end == 1 else -passage.volume
            _deliver(interior, water, link, end, gain, passage.speed)
        way = 0 if passage.volume > 0.0 else 1
        water.passed[links.tallies[link], way] += abs(passage.volume)
    if links.laws[link] == LinkLaw.BREACH:
        call_one(water.breach.laws, water.breach.chosen, "note_passed", (link, passage.volume, duration))
    if joins_trapped_air(interior, link):
        share_air(interior, water, link, passage.flow, now.gravity, duration)
    return passage


@kernel
def _jet_reaction(links: Links, link: int, passage: Passage, duration: float) -> Wrench:
    """The thrust over density of water that leaves through the breach in a step of `duration` s.

    Water that enters gives none: the suction on the hull around the hole is as great as the momentum that it brings.
    """
    if links.laws[link] != LinkLaw.BREACH or passage.volume >= 0.0:
        return Wrench(ZERO, ZERO)
    inboard = (links.jets[link, 1, 0], links.jets[link, 1, 1], 0.0)
    force = scale(inboard, -passage.volume / duration * passage.speed)
    return Wrench(force, cross(_middle_of_wet_part(links, link, passage.flow.wet_area), force))


@kernel
def _middle_of_wet_part(links: Links, link: int, wet_area: float) -> Vector:
    """The point of a link of the breach that has half of its effective `wet_area` below it. Its strips run upward."""
    left = wet_area / 2 / links.discharge_coefficients[link]
    for strip in range(links.first_strips[link], links.first_strips[link + 1]):
        if left < links.areas[strip]:
            return add_scaled(row(links.starts, strip), row(links.spans, strip), left / links.areas[strip])
        left -= links.areas[strip]
    return row(links.middles, link)


@kernel
def _deliver(interior: Interior, water: Floodwater, link: int, end: int, volume: float, speed: float) -> None:
    """Give `volume` m³ to the space at one end of a link, or take them from it. The jet has `speed` m/s."""
    space = space_at(interior.links, link, end)
    if space.kind == SpaceKind.ROOM:
        add_to_room(interior.rooms, water.rooms, space.number, volume, tap_of(interior.links, link))
    elif space.kind == SpaceKind.DECK_CELL:
        jets = interior.links.jets
        velocity = (speed * jets[link, end, 0], speed * jets[link, end, 1])
        pour(interior.grid, water.deck, space.number, volume, velocity)
