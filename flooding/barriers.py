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


@dataclass(frozen=True, eq=False)
class Barrier:
    """An upright wall: across the deck at x = `place` (axis 0), or along it at y = `place` (axis 1)."""

    name: str
    axis: int
    place: float
    ends: tuple[float, float]
    height: float  # above the deck
    hanging_deck: float | None  # height of a lowered hanging deck's underside above the deck
    rooms: tuple[Room, ...]  # that it stands in or between

    def slab(self, before: float, after: float) -> Manifold:
        """The space between two distances from the wall, at any height."""
        across, ends = (self.place + before, self.place + after), (self.ends[0] - _THICKNESS, self.ends[1] + _THICKNESS)
        return box(across, ends, EVERYWHERE) if self.axis == 0 else box(ends, across, EVERYWHERE)

    def touches(self, room: Room) -> bool:
        return (room.solid ^ self.slab(-_REACH, _REACH)).volume() > 100 * _REACH**2 * (room.ceiling - room.floor)

    @cached_property
    def gaps(self) -> tuple[Opening, ...]:
        """The spaces between the wall's top and the deckhead, wherever it parts two rooms."""
        found = []
        for behind, ahead in permutations(self.rooms, 2):
            beyond = (ahead.solid ^ self.slab(_REACH, 2 * _REACH)).translate(-3 * _REACH * np.eye(3)[self.axis])
            for wall in (behind.solid ^ beyond).decompose():
                low, high = bounds_of(wall)
                crest = low[2] + self.height
                if wall.volume() > 100 * _REACH**2 * (high[2] - low[2]) and crest < high[2] - _REACH:
                    low[:2], high[:2] = np.reshape(wall.slice(crest).bounds(), (2, 2))
                    low[2], low[self.axis], high[self.axis] = crest, self.place, self.place
                    area = float((high - low)[[1 - self.axis, 2]].prod())
                    found.append(Opening(self.name, "barrier", behind, ahead, low, high, area))
        return tuple(found)


def with_gaps(openings: Sequence[Opening], barriers: Sequence[Barrier]) -> tuple[Opening, ...]:
    """Every way for water into a room: the openings, and the gaps above the barriers."""
    return (*openings, *(gap for barrier in barriers for gap in barrier.gaps))


def divided(room: Room, barriers: Sequence[Barrier]) -> list[Room]:
    """The room's compartments, numbered from aft and from starboard; the room itself if it stays whole."""
    cut = room.solid
    for barrier in barriers:
        cut -= barrier.slab(-_THICKNESS, _THICKNESS)
        cut.volume()  # evaluates it: left to itself, manifold first joins the thin slabs, and loses them
    parts, before = ([p for p in solid.decompose() if p.volume() > 1e-6 * cut.volume()] for solid in (cut, room.solid))
    if len(parts) == len(before):
        return [room]
    parts.sort(key=lambda part: tuple(bounds_of(part)[0][:2].round(2)))
    return [
        replace(room, name=f"{room.name} ({number})", solid=part, part_of=room.name)
        for number, part in enumerate(parts, start=1)
    ]
