"""A ship as its file describes it: hull, rooms, loadings and damages."""

import math
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

import numpy as np
from manifold3d import Manifold

from flooding.barriers import Barrier, with_gaps
from flooding.openings import Opening
from flooding.rooms import Room
from flooding.side import Side
from hydro.sea.water import Water
from hydro.statics.solid import Range, below, bounds_of, corners_of, mesh_of
from hydro.support.errors import InputError
from scenarios.ship_file.deck_surface import DeckSurface
from scenarios.ship_file.faults import Faults, refusal, suggestion
from scenarios.ship_file.fittings import build_barriers, build_openings
from scenarios.ship_file.places import Places
from scenarios.ship_file.repair_notices import folded
from scenarios.ship_file.schema import DamageTable, LoadingTable, ShipFile
from scenarios.ship_file.undescribed import UndescribedSpace, doubtful_decks, with_undescribed

Entry = TypeVar("Entry", LoadingTable, DamageTable)
_SHELL_AND_FAIRING = 0.005  # of the breadth: what a mesh may exceed the moulded one by


@dataclass(frozen=True, eq=False)
class Ship:
    """A checked ship file with its geometry. `load_ship` makes one."""

    path: Path
    overrides: Mapping[str, Any]
    tables: ShipFile
    hull: Manifold
    deck: DeckSurface | None
    rooms: tuple[Room, ...]
    barriers: tuple[Barrier, ...]
    openings: tuple[Opening, ...]
    widening: float  # m that sponsons add to the breadth
    notices: tuple[str, ...]
    places: Places
    undivided: tuple[Room, ...] = ()  # the rooms before barriers divide the decks
    undescribed: tuple[UndescribedSpace, ...] = ()  # what `completed` has added to the rooms
    doubtful_decks: tuple[str, ...] = ()  # the rooms that it has taken for vehicle decks
    is_completed: bool = False

    @cached_property
    def completed(self) -> "Ship":
        """The ship that verdicts are given on: with the space that lies in no room able to flood.

        It is this very ship if the file describes the whole hull, or has no rooms at all.
        """
        if self.is_completed or not self.undivided:
            return self
        doubtful = doubtful_decks(self.tables, self.hull, self.deck, self.undivided)
        rooms = [
            replace(room, is_vehicle_deck=True, traps_air=False) if room in doubtful else room
            for room in self.undivided
        ]
        rooms, spaces = with_undescribed(self.tables, self.hull, self.deck, rooms)
        if not (spaces or doubtful):
            return self
        try:
            rooms, barriers = build_barriers(self.tables, rooms)
            openings = build_openings(self.tables, rooms)
        except Faults as error:
            raise refusal(str(self.path), list(map(self.places.located, error.faults))) from None
        return replace(
            self,
            rooms=tuple(rooms),
            barriers=barriers,
            openings=openings,
            undescribed=tuple(spaces),
            doubtful_decks=tuple(room.name for room in doubtful),
            is_completed=True,
        )

    @property
    def name(self) -> str:
        return self.tables.ship.name or self.path.stem

    @property
    def brief_notices(self) -> tuple[str, ...]:
        """The notices, with the routine repairs of each mesh in one line at the end."""
        return folded(self.notices)

    @property
    def loadings(self) -> tuple[str, ...]:
        """The names of the loadings. The first is the default."""
        return tuple(loading.name for loading in self.tables.loading)

    @property
    def damages(self) -> tuple[str, ...]:
        """The names of the damages."""
        return tuple(damage.name for damage in self.tables.damage)

    @property
    def length_overall(self) -> float:
        low, high = bounds_of(self.hull)
        return float(high[0] - low[0])

    @property
    def lbp(self) -> float:
        return self.tables.ship.lbp or float(bounds_of(self.hull)[1][0])

    @property
    def breadth(self) -> float:
        low, high = bounds_of(self.hull)
        given = self.tables.ship.breadth
        return given + self.widening if given else float(high[1] - low[1])

    @cached_property
    def subdivision_breadth(self) -> float:
        """B of regulation II-1/2. A given breadth counts unless the hull is plainly wider, up to its load line."""
        given = self.required("breadth", "a damage") + self.widening
        wetted = below(self.hull, (0, 0, 1), self.required("subdivision_draught", "a damage"))
        widest = float(np.ptp(bounds_of(wetted), axis=0)[1]) if not wetted.is_empty() else 0.0
        return widest if widest > (1 + _SHELL_AND_FAIRING) * given else given

    @property
    def water(self) -> Water:
        return Water(self.tables.water.density, self.tables.water.gravity, self.tables.model.water_depth or math.inf)

    @cached_property
    def corners(self) -> np.ndarray:
        return corners_of(self.hull)

    @cached_property
    def passages(self) -> tuple[Opening, ...]:
        return with_gaps(self.openings, self.barriers)

    @cached_property
    def rooms_on_deck(self) -> dict[Room, np.ndarray]:
        """The spaces on or above the bulkhead deck, each with its vertices there: those of a well are left out."""
        deck = self.deck
        return {room: mesh_of(room.solid - deck.beneath)[0] for room in self.rooms if deck and deck.carries(room.solid)}

    @property
    def rooms_with_freeing_ports(self) -> tuple[Room, ...]:
        """They give no buoyancy in any stability curve (Directive 2003/25/EC, annex II, 2.5.3)."""
        return tuple(dict.fromkeys(port.room for port in self.openings if port.kind == "freeing-port"))

    def deck_edge(self, x: Range, side: Side, drop: float = 0.0) -> np.ndarray:
        """Points on the side, `drop` metres under the bulkhead deck."""
        self.required("bulkhead_deck", "the freeboard")
        assert self.deck is not None
        return self.deck.edge(self.hull, x, side, drop)

    def fault(self, key: str, message: str) -> InputError:
        """An error that names the ship file, and a key in it with its line."""
        return refusal(str(self.path), [self.places.located(f"{key}: {message}")])

    def required(self, key: str, purpose: str) -> float:
        """A dimension from the [ship] table that only some jobs need."""
        value = getattr(self.tables.ship, key)
        if value is None:
            raise self.fault(f"ship.{key}", f"missing. Add it; {purpose} needs it.")
        return float(value)

    def entry(self, table: str, entries: Sequence[Entry], name: str) -> Entry:
        """The loading or damage of that name."""
        named = {entry.name: entry for entry in entries}
        name = unicodedata.normalize("NFC", name)
        if name not in named:
            raise InputError(f"{self.path}: there is no {table} named {name!r}. {suggestion(name, named)}")
        return named[name]

    def __repr__(self) -> str:
        return (
            f"Ship({self.name!r}, {self.lbp:g} × {self.breadth:g} m, {len(self.rooms)} rooms, "
            f"loadings {list(self.loadings)}, damages {list(self.damages)})"
        )
