"""A damaged ship at rest in calm water, as the water spreads through the openings that it reaches."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from flooding.openings import Opening
from flooding.residual_curve import STEP, Enough, Inlets, ResidualCurve, residual_curve
from flooding.rooms import Room
from hydro.statics.flotation import Part, packed, summed_immersion
from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError, Position
from hydro.support.lazy import cached_property

_NEARLY_UPRIGHT = math.radians(1)
DECK_PERMEABILITY = 0.9  # of a vehicle deck with the Stockholm water on it (MSC/Circ.649)


@dataclass(frozen=True, eq=False)
class FloodedShip:
    """`rooms` are open to the sea, apart from those among them that are `heaped` or `filling`."""

    intact: FloatingBody
    rooms: tuple[Room, ...]
    passages: Sequence[Opening]
    leaning: float  # the sign of a roll toward the damage
    start: float = 0.0  # the roll from which the ship settles
    unbuoyant: tuple[Room, ...] = ()  # open to the sea though the damage leaves them whole
    heaped: Mapping[Room, np.ndarray] = field(default_factory=dict)  # hold water on deck if they flood: their edges
    heap_height: float = 0.0
    filling: tuple[Room, ...] = ()  # these share one free surface
    filled_volume: float = 0.0

    @property
    def open_rooms(self) -> tuple[Room, ...]:
        return tuple(dict.fromkeys((*self.rooms, *self.unbuoyant)))

    def holds_heap(self, room: Room | None) -> bool:
        return room in self.rooms and room in self.heaped

    @cached_property
    def body(self) -> FloatingBody:
        heaped = [room for room in self.rooms if room in self.heaped]
        free = [room for room in self.open_rooms if room not in heaped and room not in self.filling]
        return replace(
            self.intact,
            parts=[*self.intact.parts, *(part for room in free for part in _lost(room))],
            heaped=[part for room in heaped for part in _lost(room, is_heaped=True)],
            heap_height=self.heap_height,
            heap_edges=[self.heaped[room] for room in heaped],
            held=[part for room in self.filling for part in room.parts()],
            held_volume=self.filled_volume,
        )

    @cached_property
    def _outcome(self) -> Position | str:
        try:
            return self.body.equilibrium(self.start, self.leaning)
        except NoEquilibriumError as error:
            return str(error)

    @property
    def rest(self) -> Position | None:
        return self._outcome if isinstance(self._outcome, Position) else None

    @property
    def loss(self) -> str | None:
        """Why there is no position of rest: the ship sinks, capsizes or goes down by one end."""
        return self._outcome if isinstance(self._outcome, str) else None

    @property
    def heel(self) -> float:
        """Degrees toward the damage; NaN without a position of rest."""
        return self.leaning * math.degrees(self.rest.roll) + 0.0 if self.rest else math.nan

    def volume_in(self, rooms: Iterable[Room], level: float | None = None) -> float:
        """m³ of water in flooded rooms at rest, up to a level or to the sea's."""
        assert self.rest is not None
        meshes = packed([(corners, -share) for room in rooms for corners, share in _lost(room, self.holds_heap(room))])
        return summed_immersion(meshes, self.rest.up, float(self.rest.level if level is None else level))[0].size

    def stages(self) -> list["FloodedShip"]:
        """This state, then each in which more rooms have flooded through immersed openings. The last is final."""
        position = self.rest or self._upright()
        ways = self.ways_in(self.rooms)
        if position is None or not ways:
            return [self]
        immersed = self._inlets(ways).clearances(self.body, position).reshape(len(ways), -1).min(axis=1) < 0
        reached = dict.fromkeys(room for (_, _, room), wet in zip(ways, immersed, strict=True) if wet)
        return [self, *replace(self, rooms=(*self.rooms, *reached)).stages()] if reached else [self]

    def height_of_openings(self, position: Position) -> float:
        """Above the water, of the lowest opening into a dry room. Cross-flooding ducts are meant to be immersed."""
        ways = self.ways_in(self.rooms)
        crossed = [room for passage, _, room in ways if passage.kind == "duct"]
        heights = (position.height_of(passage.corners).min() for passage, _, room in ways if room not in crossed)
        return float(min(heights, default=math.inf))

    def curves(
        self, doomed: Collection[Room] = (), enough: Enough | None = None, step: float = STEP
    ) -> list[ResidualCurve]:
        """The residual curves that may govern: toward the damage and toward any list, and either way from upright.

        An opening into a dry room ends them, unless that room is `doomed` to flood. There is none without rest.
        """
        if self.rest is None:
            return []
        inlets, roll = self._inlets(self.ways_in([*self.rooms, *doomed])), self.leaning * self.rest.roll
        away = roll < -1e-6 or (roll < _NEARLY_UPRIGHT and bool(inlets.names))
        signs = (self.leaning, -self.leaning) if away else (self.leaning,)
        return [self._curve_toward(sign, self.rest, inlets, enough, step) for sign in signs]

    def _curve_toward(
        self, sign: float, rest: Position, inlets: Inlets, enough: Enough | None, step: float
    ) -> ResidualCurve:
        if sign * rest.roll < -1e-6 or sign != self.leaning:  # a ship that lolls has another rest on this side
            try:
                rest = self.body.equilibrium(sign * max(sign * rest.roll, _NEARLY_UPRIGHT), sign)
            except NoEquilibriumError:
                return ResidualCurve(sign, np.zeros(1), np.zeros(1), None)
        return residual_curve(self.body, rest, sign, inlets, enough, step)

    def _upright(self) -> Position | None:
        try:
            return self.body.floating_at(0.0)
        except NoEquilibriumError:
            return None

    def ways_in(self, excepted: Collection[Room]) -> list[tuple[Opening, Room | None, Room]]:
        """Each opening from the sea or a flooded room into a room that is not `excepted`, with those two."""
        return [
            (passage, source, target)
            for passage in self.passages
            for source, target in passage.ways
            if (source is None or source in self.open_rooms) and target is not None and target not in excepted
            if target not in self.unbuoyant or (self.holds_heap(source) and target in self.heaped)
        ]

    def _inlets(self, ways: list[tuple[Opening, Room | None, Room]]) -> Inlets:
        return Inlets(
            names=tuple(passage.name for passage, _, _ in ways for _ in passage.corners),
            points=np.reshape([passage.corners for passage, _, _ in ways], (-1, 3)),
            under_heap=np.array([self.holds_heap(source) for passage, source, _ in ways for _ in passage.corners]),
        )


def _lost(room: Room, is_heaped: bool = False) -> list[Part]:
    """The buoyancy that a flooded room takes away."""
    least = DECK_PERMEABILITY if is_heaped and room.is_vehicle_deck else 0.0
    return [(corners, -share) for corners, share in room.parts(least)]
