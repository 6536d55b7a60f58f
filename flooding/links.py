"""The ways between the spaces that hold water: the breach, the openings, and the tops of barriers."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import NamedTuple

import numpy as np

from flooding.barriers import Barrier
from flooding.breach import Breach
from flooding.deck_grid import DeckGrid, floor_plan
from flooding.deck_walls import Weir
from flooding.openings import Opening
from flooding.rooms import Room
from hydro.statics.solid import rectangle

# A space is one of these, or else a flat room by its index, or a deck cell by its index after the rooms.
OUTSIDE, THROUGH_BREACH = -1, -2


class Links(NamedTuple):
    """Link i joins two spaces through the strips first[i] to first[i + 1]. Points are from G."""

    spaces: np.ndarray  # (link, 2)
    one_way: np.ndarray  # from the first space to the second
    tallies: np.ndarray  # which breach, opening or barrier the link is part of
    jets: np.ndarray  # (link, 2, 2): the direction in plan of water that enters each space
    first: np.ndarray
    starts: np.ndarray  # (strip, 3)
    spans: np.ndarray  # (strip, 3): from the start to the other end
    areas: np.ndarray  # already multiplied by the discharge coefficient
    counts: np.ndarray  # how many links each flat room has


class _Link(NamedTuple):
    spaces: tuple[int, int]
    tally: int
    one_way: bool = False
    jets: tuple[tuple[float, ...], ...] = ((0.0, 0.0), (0.0, 0.0))


@dataclass
class LinkBuilder:
    """Collects the strips of each link, in the ship's frame."""

    flat: Sequence[Room]
    sloshing: Sequence[Room]
    grid: DeckGrid
    centre: np.ndarray
    discharge: float
    piece: float  # m: wider openings are cut into strips
    strips: dict[_Link, list[tuple[np.ndarray, np.ndarray, float]]] = field(default_factory=lambda: defaultdict(list))

    def add_breach(self, breach: Breach, room: Room, tally: int) -> None:
        """On a sloshing deck the room's opening is shared among the cells that the triangle cuts."""
        layers, _ = breach.opening(room)
        jets = ((0.0, 0.0), (0.0, -breach.side.y_sign))
        shares = self._cut_cells(breach, room, layers[0][:2]) if room in self.sloshing else {self.flat.index(room): 1.0}
        for (space, share), layer in product(shares.items(), layers):
            start = np.array([layer.x, layer.y, layer.bottom])
            if room in self.sloshing:
                x, y, floor = self._cell_point(space)
                start = np.array([x, y, min(max(layer.bottom, floor), layer.top)])
            height, link = layer.top - start[2], _Link((THROUGH_BREACH, space), tally, jets=jets)
            self.strips[link].append((start, np.array([0, 0, height]), self.discharge * share * layer.width * height))

    def add_opening(self, opening: Opening, tally: int) -> None:
        discharge = self.discharge if opening.discharge_coefficient is None else opening.discharge_coefficient
        pieces = list(self._pieces(opening.low, opening.high))
        upright = opening.high[2] > opening.low[2]
        normal = (opening.high == opening.low)[:2] * upright
        for start, span in pieces:
            spaces = (self._space(opening.room, start + span / 2), self._space(opening.to, start + span / 2))
            jets = tuple(tuple(normal * self._toward(space, start)) for space in spaces)
            area = discharge * (opening.area or 0.0) / len(pieces)
            self.strips[_Link(spaces, tally, opening.flap, jets)].append((start, span, area))

    def add_weir(self, weir: Weir, tally: int) -> None:
        spaces = (len(self.flat) + weir.cell, len(self.flat) + weir.beyond)
        headroom = min(self.grid.headroom[weir.cell], self.grid.headroom[weir.beyond])
        foot, onward = np.mean([self._cell_point(space) for space in spaces], axis=0), np.eye(2)[weir.barrier.axis]
        crest, span = foot + np.array([0, 0, weir.barrier.height]), np.array([0, 0, headroom - weir.barrier.height])
        link = _Link(spaces, tally, jets=(tuple(-onward), tuple(onward)))
        self.strips[link].append((crest, span, self.discharge * weir.width * span[2]))

    def add_barrier(self, barrier: Barrier, tally: int) -> None:
        """Where it parts rooms that are not both on the grid."""
        for gap in barrier.gaps:
            pair = (gap.room, gap.to)
            if all(room in (*self.flat, *self.sloshing) for room in pair) and any(room in self.flat for room in pair):
                self.add_opening(gap, tally)

    def links(self) -> Links:
        strips = [strip for own in self.strips.values() for strip in own]
        spaces = np.array([link.spaces for link in self.strips], dtype=np.int64).reshape(-1, 2)
        return Links(
            spaces=spaces,
            one_way=np.array([link.one_way for link in self.strips], dtype=bool),
            tallies=np.array([link.tally for link in self.strips], dtype=np.int64),
            jets=np.array([link.jets for link in self.strips], dtype=float).reshape(-1, 2, 2),
            first=np.cumsum([0, *map(len, self.strips.values())], dtype=np.int64),
            starts=np.array([start for start, _, _ in strips], dtype=float).reshape(-1, 3) - self.centre,
            spans=np.array([span for _, span, _ in strips], dtype=float).reshape(-1, 3),
            areas=np.array([area for _, _, area in strips], dtype=float),
            counts=np.array([(spaces == room).sum() for room in range(len(self.flat))], dtype=np.int64),
        )

    def _pieces(self, low: np.ndarray, high: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The start and the span of strips that stand upright, or else lie across the ship."""
        size = high - low
        counts = np.maximum(np.ceil(size[:2] / self.piece), 1).astype(int)
        span = size * (0, 0, 1) if size[2] else size * (0, 1, 0) / counts[1]
        for place in product(*((np.arange(count) + 0.5) / count for count in counts)):
            yield low + size * (*place, 0.5) - span / 2, span

    def _cell_point(self, space: int) -> np.ndarray:
        cell = space - len(self.flat)
        return np.array([self.grid.x[cell], self.grid.y[cell], self.grid.floor[cell]]) + self.centre

    def _toward(self, space: int, point: np.ndarray) -> np.ndarray:
        return np.sign(self._cell_point(space) - point)[:2] if space >= len(self.flat) else np.zeros(2)

    def _space(self, room: Room | None, point: Sequence[float] | np.ndarray) -> int:
        if room is None or room in self.flat:
            return OUTSIDE if room is None else self.flat.index(room)
        distance = np.hypot(self.grid.x + self.centre[0] - point[0], self.grid.y + self.centre[1] - point[1])
        return len(self.flat) + int(np.where(self.grid.room == self.sloshing.index(room), distance, math.inf).argmin())

    def _cut_cells(self, breach: Breach, room: Room, mouth: Sequence[float]) -> dict[int, float]:
        notch, half = (
            breach.plan(room.floor) ^ floor_plan(room),
            np.array([self.grid.along.spacing, self.grid.across.spacing]) / 2,
        )
        areas = {}
        for cell in np.flatnonzero(self.grid.room == self.sloshing.index(room)).tolist():
            middle = self._cell_point(len(self.flat) + cell)[:2]
            if abs(middle[0] - breach.x) < breach.width(room.floor) + half[0]:
                areas[len(self.flat) + cell] = (
                    notch ^ rectangle(*np.column_stack([middle - half, middle + half]))
                ).area()
        total = sum(areas.values())
        return {space: area / total for space, area in areas.items() if area > 0} or {self._space(room, mouth): 1.0}
