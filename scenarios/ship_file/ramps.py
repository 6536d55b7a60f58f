"""Ramps on a vehicle deck. Where one rises it is an obstacle, and where it descends the deck has a well."""

from collections.abc import Sequence

from manifold3d import Manifold

from hydro.statics.solid import EVERYWHERE, bounds_of, box
from scenarios.ship_file.deck_surface import deck_height
from scenarios.ship_file.space_tables import RampTable

_GREATEST_STEP = 0.5  # m between a ramp's end and its deck, which sheer and camber may make


def deck_under(ramp: RampTable, solids: dict[str, Manifold], decks: Sequence[str]) -> str | None:
    """The name of the vehicle deck that a ramp starts from: the one that it names, or else the lowest in its way."""
    shaft = box(ramp.x, ramp.y, EVERYWHERE)
    in_way = [name for name in decks if ramp.room in (None, name) and not (solids[name] ^ shaft).is_empty()]
    return min(in_way, key=lambda name: deck_height(solids[name]), default=None)


def meets_deck(ramp: RampTable, deck: Manifold) -> bool:
    """Whether a ramp's surface reaches the floor of its deck."""
    floor = deck_height(deck ^ box(ramp.x, ramp.y, EVERYWHERE))
    return min(ramp.z) - _GREATEST_STEP <= floor <= max(ramp.z) + _GREATEST_STEP


def cut_ramp(ramp: RampTable, deck: str, solids: dict[str, Manifold], hull: Manifold) -> Manifold:
    """Give the deck its well, at the cost of the rooms under it. Returns the space under the ramp that it loses."""
    (aft, forward), (at_aft, at_forward) = ramp.x, ramp.z
    slope = (at_forward - at_aft) / (forward - aft)
    normal = (-slope, 0.0, 1.0)
    offset = (at_aft - slope * aft) / (1 + slope**2) ** 0.5
    _, (_, _, ceiling) = bounds_of(solids[deck])
    middle = (deck_height(solids[deck]) + ceiling) / 2  # above the floor, whatever its sheer
    over_ramp, under_ramp = box(ramp.x, ramp.y, EVERYWHERE).split_by_plane(normal, offset)

    well = (over_ramp ^ hull).trim_by_plane((0.0, 0.0, -1.0), -middle)
    for name in solids:
        if name != deck and bounds_of(solids[name])[0][2] < deck_height(solids[deck]):
            solids[name] -= well
    obstacle = solids[deck] ^ under_ramp
    solids[deck] = (solids[deck] - under_ramp) + well
    return obstacle
