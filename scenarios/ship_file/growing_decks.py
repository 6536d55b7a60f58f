"""Giving the vehicle decks the undescribed space that borders them, since no known wall keeps their water out of it."""

from dataclasses import dataclass, replace

from manifold3d import Manifold

from flooding.rooms import Room
from hydro.statics.solid import EVERYWHERE, bounds_of, box
from scenarios.ship_file.bodies import FILM, HEADROOM, X, Y, Z, bodies_of, size_of, touches, union


@dataclass(eq=False)
class GrowingDeck:
    """One or more described decks that have become one space, and what has been added to them."""

    rooms: list[Room]
    added: Manifold

    @property
    def described(self) -> Manifold:
        """The space that the ship file gives these decks."""
        return union(room.solid for room in self.rooms)

    @property
    def whole(self) -> Manifold:
        """That space, and all that has been added so far."""
        return self.described + self.added

    @property
    def floor(self) -> float:
        """The height of the lowest floor above the baseline, m."""
        return min(room.floor for room in self.rooms)

    def as_room(self) -> Room:
        """Return the whole as one room, with the greatest permeability of its decks."""
        names = tuple(room.name for room in self.rooms)
        return replace(
            self.rooms[0],
            name=" + ".join(names),
            solid=self.whole,
            permeability=max(room.permeability for room in self.rooms),
            assumed=self.added,
            joined=names,
        )


def grow(decks: list[GrowingDeck], space: Manifold, breadth: float) -> Manifold:
    """Give the decks the parts of `space` that border them, and return the rest. `breadth` is the hull's, in metres.

    Each takes first what is over it and then what is beside it, so that a wall between two decks is carried on to the
    hull. A gap between two decks leaves no wall that is known, and joins them: one of them then leaves `decks`.
    """
    film = FILM * breadth
    for axis in (Z, Y):
        for deck in sorted(decks, key=lambda deck: -deck.floor):
            if deck not in decks:  # another has taken it in meanwhile
                continue
            reach = _reach(deck, axis)
            for part in bodies_of(space ^ reach, film):
                if touches(part, deck.whole, axis, film):
                    _add(decks, deck, part, axis, film)
                    space -= part
    for part in bodies_of(space, film):
        bordering = [deck for deck in decks if _may_join(part, deck, breadth)]
        if bordering:
            lowest = min(bordering, key=lambda deck: deck.floor)
            _add(decks, lowest, part, X, film)
            space -= part
    return space


def _reach(deck: GrowingDeck, axis: int) -> Manifold:
    """All that is over a deck, for the axis Z; or else all that is abreast of it and above its floor."""
    (aft, _, _), (forward, _, _) = bounds_of(deck.described)
    abreast = box((aft, forward), EVERYWHERE, (deck.floor, EVERYWHERE[1]))
    if axis != Z:
        return abreast
    return abreast ^ Manifold.extrude(deck.described.project(), EVERYWHERE[1])


def _may_join(part: Manifold, deck: GrowingDeck, breadth: float) -> bool:
    """What has room for vehicles under a deck is another deck, and no part of that one."""
    film = FILM * breadth
    _, (_, _, top) = bounds_of(part)
    has_headroom = size_of(part)[Z] >= HEADROOM * breadth
    if has_headroom and top <= deck.floor + film:
        return False
    return any(touches(part, deck.whole, axis, film) for axis in (X, Y, Z))


def _add(decks: list[GrowingDeck], taker: GrowingDeck, part: Manifold, axis: int, film: float) -> None:
    """The part brings with it every deck of the same tier that it meets along a level axis."""
    taker.added += part
    if axis == Z:
        return
    others = [deck for deck in decks if deck is not taker]
    for other in others:
        if _share_a_tier(taker.rooms[0], other.rooms[0]) and touches(part, other.described, axis, film):
            taker.rooms += other.rooms
            taker.added += other.added
            decks.remove(other)


def _share_a_tier(first: Room, second: Room) -> bool:
    common_height = min(first.ceiling, second.ceiling) - max(first.floor, second.floor)
    lesser_height = min(room.ceiling - room.floor for room in (first, second))
    return common_height > lesser_height / 2
