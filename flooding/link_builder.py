"""Cuts the breach, the openings and the barriers into strips, and finds the spaces that each strip joins."""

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
from flooding.links import LinkLaw, Links
from flooding.openings import Opening
from flooding.options import FloodingOptions
from flooding.rooms import Room
from flooding.spaces import SEA, SEA_AT_BREACH, Space, SpaceKind
from hydro.statics.solid import rectangle

_UP = np.array([0.0, 0.0, 1.0])


class _Link(NamedTuple):
    """Strips that agree in all of these make one link."""

    spaces: tuple[Space, ...]
    law: LinkLaw
    discharge_coefficient: float
    tally: int
    jets: tuple[tuple[float, ...], ...]
    inflow_factor: float = 1.0


class _Strip(NamedTuple):
    start: np.ndarray
    span: np.ndarray
    area: float


@dataclass
class LinkBuilder:
    """Collects the strips of each link, in the ship's frame. A `tally` numbers what the flow is counted under."""

    rooms: Sequence[Room]  # that are one space each
    decks: Sequence[Room]  # that are on the grid
    grid: DeckGrid
    centre: np.ndarray  # G
    options: FloodingOptions
    _strips: dict[_Link, list[_Strip]] = field(default_factory=lambda: defaultdict(list))

    def add_breach(self, breach: Breach, room: Room, is_floor_cut: bool, tally: int) -> None:
        """Add a room's part of the breach. On a deck it is shared among the cells that the triangle cuts.

        `is_floor_cut` says that the breach also opens a room under this one.
        """
        layers, _ = breach.opening(room)
        if room in self.decks:
            shares = self._cut_cells(breach, room, mouth=(layers[0].x, layers[0].y))
        else:
            shares = {Space(SpaceKind.ROOM, self.rooms.index(room)): 1.0}

        spreads = is_floor_cut and room in self.decks and self.options.breach_law.spreads_jets
        for space, share in shares.items():
            turn = self._turn_of_jet(breach, room, space.number) if spreads else 0.0
            link = _Link(
                spaces=(SEA_AT_BREACH, space),
                law=LinkLaw.BREACH,
                discharge_coefficient=self.options.discharge_coefficient,
                tally=tally,
                jets=((0.0, 0.0), (math.sin(turn), -breach.side.y_sign * math.cos(turn))),
                inflow_factor=self.options.deck_inflow_factor if room.is_vehicle_deck else 1.0,
            )
            for layer in layers:
                start = np.array([layer.x, layer.y, layer.bottom])
                if space.kind == SpaceKind.DECK_CELL:
                    x, y, floor = self._cell_point(space.number)
                    start = np.array([x, y, min(max(layer.bottom, floor), layer.top)])
                height = layer.top - start[2]
                self._strips[link].append(_Strip(start, height * _UP, area=share * layer.width * height))

    def add_opening(self, opening: Opening, tally: int) -> None:
        """Add a door, duct, vent or freeing port."""
        discharge_coefficient = opening.discharge_coefficient
        if discharge_coefficient is None:
            discharge_coefficient = self.options.discharge_coefficient
        # Only an upright opening sends a jet along the deck. It is normal to the opening.
        is_upright = opening.high[2] > opening.low[2]
        normal = (opening.high == opening.low)[:2].astype(float) if is_upright else np.zeros(2)

        pieces = list(self._pieces(opening.low, opening.high))
        for start, span in pieces:
            middle = start + span / 2
            spaces = (self._space(opening.room, middle), self._space(opening.to, middle))
            link = _Link(
                spaces=spaces,
                law=LinkLaw.FLAP if opening.flap else LinkLaw.ORIFICE,
                discharge_coefficient=discharge_coefficient,
                tally=tally,
                jets=tuple(tuple(normal * self._toward(space, start)) for space in spaces),
            )
            self._strips[link].append(_Strip(start, span, area=(opening.area or 0.0) / len(pieces)))

    def add_weir(self, weir: Weir, tally: int) -> None:
        """Add the gap between a barrier's top and the deckhead, from one cell to the next."""
        foot = (self._cell_point(weir.cell) + self._cell_point(weir.beyond)) / 2
        crest = foot + weir.barrier.height * _UP
        gap = min(self.grid.headroom[weir.cell], self.grid.headroom[weir.beyond]) - weir.barrier.height
        onward = np.eye(2)[weir.barrier.axis]
        link = _Link(
            spaces=(Space(SpaceKind.DECK_CELL, weir.cell), Space(SpaceKind.DECK_CELL, weir.beyond)),
            law=LinkLaw.ORIFICE,
            discharge_coefficient=self.options.discharge_coefficient,
            tally=tally,
            jets=(tuple(-onward), tuple(onward)),
        )
        self._strips[link].append(_Strip(crest, gap * _UP, area=weir.width * gap))

    def add_barrier(self, barrier: Barrier, tally: int) -> None:
        """Add the gaps above a barrier, where it parts rooms that are not both on the grid."""
        for gap in barrier.gaps:
            sides = (gap.room, gap.to)
            both_can_flood = all(room in self.rooms or room in self.decks for room in sides)
            both_on_grid = all(room in self.decks for room in sides)
            if both_can_flood and not both_on_grid:
                self.add_opening(gap, tally)

    def links(self) -> Links:
        """All that has been added, as arrays. Water passes the links in this order."""
        links = list(self._strips)
        strips = [strip for link in links for strip in self._strips[link]]
        spaces = np.array([link.spaces for link in links], dtype=np.int64).reshape(-1, 2, 2)
        see_sloshing = [link.law != LinkLaw.BREACH or self.options.breach_law.sees_sloshing for link in links]
        return Links(
            kinds=spaces[:, :, 0].copy(),
            numbers=spaces[:, :, 1].copy(),
            laws=np.array([link.law for link in links], dtype=np.int64),
            discharge_coefficients=np.array([link.discharge_coefficient for link in links], dtype=float),
            inflow_factors=np.array([link.inflow_factor for link in links], dtype=float),
            tallies=np.array([link.tally for link in links], dtype=np.int64),
            jets=np.array([link.jets for link in links], dtype=float).reshape(-1, 2, 2),
            middles=np.array([self._middle(link) for link in links], dtype=float).reshape(-1, 3) - self.centre,
            see_sloshing=np.array(see_sloshing, dtype=bool),
            first_strips=np.cumsum([0, *(len(self._strips[link]) for link in links)], dtype=np.int64),
            starts=np.array([strip.start for strip in strips], dtype=float).reshape(-1, 3) - self.centre,
            spans=np.array([strip.span for strip in strips], dtype=float).reshape(-1, 3),
            areas=np.array([strip.area for strip in strips], dtype=float),
        )

    def _middle(self, link: _Link) -> np.ndarray:
        return np.mean([strip.start + strip.span / 2 for strip in self._strips[link]], axis=0)

    def _pieces(self, low: np.ndarray, high: np.ndarray) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """The start and the span of each strip of a rectangle. They stand upright, or else lie across the ship."""
        size = high - low
        along, across = np.maximum(np.ceil(size[:2] / self.options.cell_width), 1).astype(int)
        span = size * _UP if size[2] else size * (0, 1, 0) / across
        for i, j in product(range(along), range(across)):
            middle = low + size * ((i + 0.5) / along, (j + 0.5) / across, 0.5)
            yield middle - span / 2, span

    def _cell_point(self, cell: int) -> np.ndarray:
        """The middle of a cell's floor."""
        return np.array([self.grid.x[cell], self.grid.y[cell], self.grid.floor[cell]]) + self.centre

    def _turn_of_jet(self, breach: Breach, deck: Room, cell: int) -> float:
        """From straight inboard toward the bow, in radians: halfway to the normal of the cut edge beside a cell.

        The stream through the mouth and the fall over that edge then count alike, as they do in the computations.
        """
        forward = self._cell_point(cell)[0] - breach.x
        share_of_cell = np.clip(2 * forward / self.grid.along.spacing, -1, 1)  # one at the apex has both edges
        return float(share_of_cell * math.atan2(breach.penetration, breach.width(deck.floor) / 2) / 2)

    def _toward(self, space: Space, point: np.ndarray) -> np.ndarray:
        """The signs of x and y from a point to a cell. No other space keeps a jet's momentum."""
        if space.kind != SpaceKind.DECK_CELL:
            return np.zeros(2)
        return np.sign(self._cell_point(space.number) - point)[:2]

    def _space(self, room: Room | None, point: Sequence[float] | np.ndarray) -> Space:
        """The space of a room that is nearest to a point. None is the outside."""
        if room is None:
            return SEA
        if room in self.rooms:
            return Space(SpaceKind.ROOM, self.rooms.index(room))
        distances = np.hypot(self.grid.x + self.centre[0] - point[0], self.grid.y + self.centre[1] - point[1])
        is_in_room = self.grid.room == self.decks.index(room)
        return Space(SpaceKind.DECK_CELL, int(np.where(is_in_room, distances, math.inf).argmin()))

    def _cut_cells(self, breach: Breach, deck: Room, mouth: Sequence[float]) -> dict[Space, float]:
        """Each cell's share of the notch in a deck. If the notch misses the deck, the cell at `mouth` takes all."""
        notch = breach.plan(deck.floor) ^ floor_plan(deck)
        half_length = self.grid.along.spacing / 2
        half_width = self.grid.across.spacing / 2
        areas = {}
        for cell in np.flatnonzero(self.grid.room == self.decks.index(deck)).tolist():
            x, y, _ = self._cell_point(cell)
            if abs(x - breach.x) >= breach.width(deck.floor) + half_length:
                continue
            outline = rectangle((x - half_length, x + half_length), (y - half_width, y + half_width))
            area = (notch ^ outline).area()
            if area > 0:
                areas[Space(SpaceKind.DECK_CELL, cell)] = area
        if not areas:
            return {self._space(deck, mouth): 1.0}
        total = sum(areas.values())
        return {space: area / total for space, area in areas.items()}
