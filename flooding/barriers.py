"""Barriers on the vehicle deck, and the compartments into which they divide it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import permutations

import numpy as np
from manifold3d import Manifold

from flooding.openings import Opening
from flooding.rooms import Room
from hydro.statics.solid import EVERYWHERE, bounds_of, box

_THICKNESS = 1e-5  # m, of the cut that divides a deck
_REACH = 1e-3  # m to either side, within which a room lies against a barrier
_LEAST_CONTACT = 100 * _REACH**2  # m² in plan: less of a room within that reach is only a corner
_SLIVER = 1e-6  # of a room's volume: a smaller piece is no compartment


@dataclass(frozen=True, eq=False)
class Barrier:
    """An upright wall: across the deck at x = `place` (axis 0), or along it at y = `place` (axis 1). In metres."""

    name: str
    axis: int
    place: float
    ends: tuple[float, float]  # along the other axis
    height: float  # above the deck
    hanging_deck: float | None  # height of a lowered hanging deck's underside above the deck
    rooms: tuple[Room, ...]  # that it stands in or between

    def slab(self, before: float, after: float) -> Manifold:
        """The space between two signed distances from the wall, at any height."""
        across = (self.place + before, self.place + after)
        along = (self.ends[0] - _THICKNESS, self.ends[1] + _THICKNESS)
        if self.axis == 0:
            return box(across, along, EVERYWHERE)
        return box(along, across, EVERYWHERE)

    def touches(self, room: Room) -> bool:
        """Whether the wall stands in a room, or against it."""
        contact = room.solid ^ self.slab(-_REACH, _REACH)
        return contact.volume() > _LEAST_CONTACT * room.height

    @cached_property
    def gaps(self) -> tuple[Opening, ...]:
        """The spaces between the wall's top and the deckhead, wherever it parts two rooms."""
        gaps = []
        for behind, ahead in permutations(self.rooms, 2):
            # A slice of the room ahead, moved back through the wall, meets the room behind where they share it.
            slice_ahead = ahead.solid ^ self.slab(_REACH, 2 * _REACH)
            moved_back = slice_ahead.translate(-3 * _REACH * np.eye(3)[self.axis])
            for shared in (behind.solid ^ moved_back).decompose():
                gap = self._gap_above(shared, behind, ahead)
                if gap is not None:
                    gaps.append(gap)
        return tuple(gaps)

    def _gap_above(self, shared: Manifold, behind: Room, ahead: Room) -> Opening | None:
        """The part above the wall's top of a thin slice that two rooms share, if there is any."""
        low, high = bounds_of(shared)
        crest = low[2] + self.height
        is_only_a_corner = shared.volume() <= _LEAST_CONTACT * (high[2] - low[2])
        if is_only_a_corner or crest >= high[2] - _REACH:
            return None

        aft, starboard, forward, port = shared.slice(crest).bounds()
        low = np.array([aft, starboard, crest])
        high = np.array([forward, port, high[2]])
        low[self.axis] = high[self.axis] = self.place
        size = high - low
        area = float(size[1 - self.axis] * size[2])
        return Opening(name=self.name, kind="barrier", room=behind, to=ahead, low=low, high=high, area=area)


def with_gaps(openings: Sequence[Opening], barriers: Sequence[Barrier]) -> tuple[Opening, ...]:
    """Every way for water into a room: the openings, and the gaps above the barriers."""
    gaps = [gap for barrier in barriers for gap in barrier.gaps]
    return (*openings, *gaps)


def divided(room: Room, barriers: Sequence[Barrier]) -> list[Room]:
    """The room's compartments, numbered from aft and from starboard; the room itself if it stays whole."""
    cut = room.solid
    for barrier in barriers:
        cut -= barrier.slab(-_THICKNESS, _THICKNESS)
        cut.volume()  # evaluates it: left to itself, manifold first joins the thin slabs, and loses them

    least_volume = _SLIVER * cut.volume()
    compartments = _pieces(cut, least_volume)
    if len(compartments) == len(_pieces(room.solid, least_volume)):
        return [room]
    compartments.sort(key=_aft_starboard_corner)
    return [
        replace(room, name=f"{room.name} ({number})", solid=compartment, part_of=room.name)
        for number, compartment in enumerate(compartments, start=1)
    ]


def _pieces(solid: Manifold, least_volume: float) -> list[Manifold]:
    return [piece for piece in solid.decompose() if piece.volume() > least_volume]


def _aft_starboard_corner(solid: Manifold) -> tuple[float, ...]:
    """To the centimetre, so that compartments abreast of each other tie in x."""
    low, _ = bounds_of(solid)
    return tuple(low[:2].round(2))
