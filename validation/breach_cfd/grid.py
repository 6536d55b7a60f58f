"""The cells of a case: where their edges lie, and which space each belongs to."""

import math
from dataclasses import dataclass
from enum import IntEnum
from functools import cached_property

import numpy as np

from validation.breach_cfd import cases
from validation.breach_cfd.cases import BREADTH, DRAUGHT, WATER_DEPTH, Case

Span = tuple[float, float, float, float]  # start, end, size of the first cell, size of the last

_FINE_SEA = 2.2  # m up-wave of the side: the cells there are the smallest, and heel with the ship
_GRADED_SEA = 14.0  # m up-wave of the side: beyond, the cells are of one size and do not heel
_LEE_END = 70.0
_CELLS_PER_WAVE = 32.5
_SHELLS = 50  # the steps in which a forced motion fades away from the ship
_SEA_PROBES = (0.92, 0.80, 0.68, 0.55, 0.43)  # wavelengths up-wave, to tell the incident wave from the reflected


class Space(IntEnum):
    SOLID = 0
    SEA = 1
    ROOM = 2  # with the trunk that vents it
    DECK = 3
    NOTCH = 4  # the damage's wedge, above the room


def half_length(z: np.ndarray) -> np.ndarray:
    """Of the opening in the side, at a height."""
    return cases.LENGTH_AT_LOAD_LINE / 2 + (z - cases.LOAD_LINE) * math.tan(cases.SIDE_SLOPE)


@dataclass(frozen=True)
class Grid:
    """A Cartesian grid in the ship's axes. Arrays have an entry for each cell, solid ones too."""

    case: Case

    @cached_property
    def edges(self) -> list[np.ndarray]:
        case = self.case
        sea_cell = case.wavelength / _CELLS_PER_WAVE
        across = [
            (-case.fetch, -_GRADED_SEA, sea_cell, sea_cell),
            (-_GRADED_SEA, -_FINE_SEA, min(sea_cell, 2.0), 0.55),
            (-_FINE_SEA, 5.5, 0.55, 0.55),
            (5.5, BREADTH, 0.6, 1.6),
            (BREADTH, _LEE_END, 1.6, 8.0),
        ]
        along = [
            (0.0, 4.95, 0.55, 0.55),
            (4.95, cases.ROOM_END, 0.7, 3.0),
            (cases.ROOM_END, cases.CHANNEL_END, 4.0, 5.0),
            (cases.CHANNEL_END, cases.DECK_END, 5.0, 7.0),
        ]
        upward = [
            (-WATER_DEPTH, -DRAUGHT, 5.0, 1.2),
            (-DRAUGHT, -2.6, 1.0, 0.4),
            (-2.6, case.freeboard, 0.33, 0.28),
            (case.freeboard, 3.5, 0.2, 0.33),
            (3.5, cases.TOP, 0.4, 1.5),
        ]
        return [_graded(spans, case.refinement) for spans in (across, along, upward)]

    @cached_property
    def centres(self) -> list[np.ndarray]:
        return list(np.meshgrid(*((edges[1:] + edges[:-1]) / 2 for edges in self.edges), indexing="ij"))

    @cached_property
    def in_hull(self) -> np.ndarray:
        x, _, z = self.centres
        return (x > 0) & (x < BREADTH) & (z > -DRAUGHT)

    @cached_property
    def in_wedge(self) -> np.ndarray:
        x, y, z = self.centres
        return self.in_hull & (x < cases.PENETRATION * (1 - y / half_length(z)))

    @cached_property
    def spaces(self) -> np.ndarray:
        case = self.case
        x, y, z = self.centres
        spaces = np.where(y < cases.CHANNEL_END, Space.SEA, Space.SOLID)
        spaces[self.in_hull] = Space.SOLID
        spaces[self.in_hull & (z > case.freeboard)] = Space.DECK
        if case.room_width:
            in_plan = self.in_hull & (x < case.room_width) & (y < cases.ROOM_END)
            spaces[in_plan & (z < case.ceiling)] = Space.ROOM
            if case.trunk:
                spaces[in_plan & (x > case.trunk[0]) & (x < case.trunk[1]) & (y > cases.TRUNK_START)] = Space.ROOM
            spaces[self.in_wedge & (z > case.ceiling)] = Space.NOTCH
        return spaces

    def heeled(self, x: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Where points lie in the basin. They turn with the ship, and less so toward the floor and the ends."""
        heel = math.radians(self.case.heel)
        share = _share_of_motion(x, z)
        turned_x = x * math.cos(heel) - z * math.sin(heel)
        turned_z = x * math.sin(heel) + z * math.cos(heel)
        return x + share * (turned_x - x), z + share * (turned_z - z)

    def moving_shells(self) -> dict[str, tuple[float, np.ndarray]]:
        """From the outermost inward: the share of the ship's forced motion that a shell takes, and its cells."""
        if not self.case.moves:
            return {}
        across, _, upward = self.edges
        at_corners = _share_of_motion(*np.meshgrid(across, upward, indexing="ij"))
        least = np.minimum(at_corners[:-1, :-1], at_corners[1:, :-1])  # a cell's lower corners move least
        numbers = np.broadcast_to(np.rint(_SHELLS * least).astype(int)[:, None, :], self.spaces.shape)
        return {f"shell_{n}": (n / _SHELLS, numbers == n) for n in np.unique(numbers).tolist() if n}

    def water_at_start(self) -> np.ndarray:
        """The share of each cell that holds water."""
        across, _, upward = self.edges
        level = np.zeros(self.spaces.shape)
        if self.case.deck_water:
            deck_edge = self.case.freeboard * math.cos(math.radians(self.case.heel))
            level[self.spaces == Space.DECK] = deck_edge + self.case.deck_water
        strips = (np.arange(8) + 0.5) / 8
        water = np.zeros(self.spaces.shape)
        for strip in strips:
            x = across[:-1] + strip * np.diff(across)
            _, heights = self.heeled(*np.meshgrid(x, upward, indexing="ij"))
            floors = heights[:, None, :-1]
            ceilings = heights[:, None, 1:]
            water += np.clip((level - floors) / (ceilings - floors), 0.0, 1.0) / len(strips)
        return water

    def volume_zones(self) -> dict[str, np.ndarray]:
        """The spaces whose water is recorded."""
        x, y, _ = self.centres
        deck = self.spaces == Space.DECK
        room = self.spaces == Space.ROOM
        zones = {
            "deck": deck,
            "deck_by_notch": deck & (x < 7.5) & (y < 7.5),
            "deck_lee_half": deck & (x > BREADTH / 2),
            "notch": self.spaces == Space.NOTCH,
            "room": room,
            "room_weather_half": room & (x < self.case.room_width / 2),
        }
        return {name: zone for name, zone in zones.items() if zone.any()}

    def probe_places(self) -> dict[str, tuple[float, float]]:
        """The (x, y) of each wave probe: the centre of the column of cells that it reads."""
        far = cases.CHANNEL_END - 1.0
        wanted = {f"sea_{number}": (-share * self.case.wavelength, far) for number, share in enumerate(_SEA_PROBES, 1)}
        wanted |= {"hull_far": (-0.1, far), "hull_near": (-0.1, 6.0), "mouth": (-0.1, 0.1)}
        if self.case.room_width:
            wanted["in_notch"] = (1.3, 0.1)
        across = self.centres[0][:, 0, 0]
        along = self.centres[1][0, :, 0]
        return {name: (_nearest(across, x), _nearest(along, y)) for name, (x, y) in wanted.items()}

    def probe_zones(self) -> dict[str, np.ndarray]:
        """Columns from the keel's depth upward. Those at the hull heel and move with it, as a probe on a model does."""
        x, y, z = self.centres
        return {name: (x == at[0]) & (y == at[1]) & (z > -DRAUGHT) for name, at in self.probe_places().items()}


def _share_of_motion(x: np.ndarray, z: np.ndarray) -> np.ndarray:
    """How far the grid's points follow the ship: wholly in it and beside it, and not at all at the floor and ends."""
    across = np.interp(x, (-_GRADED_SEA, -_FINE_SEA, BREADTH, _LEE_END), (0.0, 1.0, 1.0, 0.0))
    return across * np.interp(z, (-WATER_DEPTH, -DRAUGHT), (0.0, 1.0))


def _graded(spans: list[Span], refinement: float) -> np.ndarray:
    edges = [spans[0][0]]
    for start, end, first, last in spans:
        count = max(1, round(refinement * (end - start) / math.sqrt(first * last)))
        sizes = np.geomspace(first, last, count)
        edges += list(start + (end - start) * np.cumsum(sizes) / sizes.sum())
    return np.array(edges)


def _nearest(values: np.ndarray, wanted: float) -> float:
    return float(values[np.abs(values - wanted).argmin()])
