"""What the player and the video show of a run, frame by frame, taken from its stored fields."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr
from matplotlib.path import Path as Outline

from hydro.support.errors import InputError
from hydro.support.memory import check_memory
from simulator.time_loop import SAMPLES_PER_FRAME

COLOURS = {"sea": "#a9cbe8", "flood": "#1f6fb2", "hull": "#dfe3e7", "deck": "#f8f1de", "breach": "#c8372d"}
WET = 0.005  # m: thinner water is not drawn in plan
_WAVE_POINTS = 97
_BYTES_PER_DEPTH = 16  # with one copy
_FLAT_CELLS = (80, 24)  # on which water with a flat surface is drawn


@dataclass(frozen=True, eq=False)
class Strip:
    """A row of deck cells across the section. Its first and last cell are repeated at its ends."""

    cells: np.ndarray
    y: np.ndarray
    floor: np.ndarray


@dataclass(frozen=True, eq=False)
class FilmRoom:
    outlines: dict[str, Any]
    level: np.ndarray | None  # of a flat surface, above the still sea
    strips: list[Strip]


@dataclass(frozen=True, eq=False)
class Film:
    """Arrays are over the frames. The section is in the earth's axes: across from G to port, and up from the sea."""

    geometry: dict[str, Any]
    centre: tuple[float, float]  # y and z of G
    reach: float  # of the section, either way
    heights: tuple[float, float]
    time: np.ndarray
    roll: np.ndarray
    height: np.ndarray  # of the point of the section that is level with G
    deck_water: np.ndarray
    wave: np.ndarray  # (frame, point)
    rooms: list[FilmRoom]
    cells: np.ndarray  # (cell, x and y)
    cell_size: tuple[float, float]
    depths: np.ndarray  # (frame, cell)

    @property
    def deepest(self) -> float:
        """The top of the colour scale: a round depth."""
        depth = float(self.depths.max(initial=0.0))
        return next((step for step in (0.1, 0.2, 0.4, 1.0, 2.0) if depth <= step), 4.0)


def film_of(data: xr.Dataset, source: str, start: float = 0.0, end: float = np.inf) -> Film:
    if "geometry" not in data.attrs or "wave_amplitude" not in data:
        raise InputError(f"{source}: is not a run of drybasin. Give a file that `drybasin run` or `test` wrote.")
    geometry, loading = json.loads(data.attrs["geometry"]), json.loads(data.attrs["inputs"])["loading"]
    sloshes = bool(np.isnan(data.water_level.values).any())
    if sloshes and "deck_depth" not in data:
        raise InputError(
            f"{source}: holds no pictures of the deck water. Repeat it: drybasin run --seed {data.attrs.get('seed')}"
        )
    frames = data.isel(time=slice(None, None, SAMPLES_PER_FRAME))
    kept = np.flatnonzero((frames.time.values >= start) & (frames.time.values <= end))
    if len(kept) < 2:
        raise InputError(
            f"{source}: lasts {float(data.time[-1]):g} s, and has no two frames from {start:g} to {end:g} s."
        )
    cell_count = data.sizes["cell"] if sloshes else math.prod(_FLAT_CELLS)
    check_memory(
        _BYTES_PER_DEPTH * len(kept) * cell_count, f"{source}: its film", "Choose a part with --start and --end."
    )
    frames = frames.isel({"time": kept, "frame": kept} if sloshes else {"time": kept})
    centre = np.array([loading[key] for key in ("lcg", "tcg", "kg")])
    roll, pitch, yaw = (np.radians(frames[name].values) for name in ("roll", "pitch", "yaw"))
    height, ahead = frames.heave.values + geometry["intact_height"], geometry["x"] - centre[0]
    section = np.concatenate(geometry["hull"]["section"]) - centre[1:]
    radius = float(np.hypot(*section.T).max())
    levels = {name: frames.water_level.sel(room=name).values for name in data.room.values.tolist()}
    up = np.column_stack([-np.sin(pitch), np.sin(roll) * np.cos(pitch), np.cos(roll) * np.cos(pitch)])
    cells, depths, size = _sloshing(frames, geometry) if sloshes else _flat(geometry, levels, up, height, centre)
    lowest, highest = (f(height - ahead * np.sin(pitch) + f(section @ up[:, 1:].T, axis=0)) for f in (np.min, np.max))
    return Film(
        geometry=geometry,
        centre=(centre[1], centre[2]),
        reach=1.7 * radius,
        heights=(float(lowest) - 0.15 * radius, float(highest) + 0.25 * radius),
        time=frames.time.values,
        roll=frames["roll"].values,
        height=height - ahead * np.sin(pitch),
        deck_water=frames.deck_water.values,
        wave=_waves(frames, geometry["travel_sign"], frames.sway.values + ahead * np.sin(yaw), 1.7 * radius),
        rooms=[_room(room, levels.get(room["name"]), geometry["x"], cells, size) for room in geometry["rooms"]],
        cells=cells[:, :2],
        cell_size=size,
        depths=depths,
    )


def _waves(frames: xr.Dataset, travel_sign: float, sway: np.ndarray, reach: float) -> np.ndarray:
    """The incident waves, without what the hull reflects or radiates."""
    amplitudes, frequencies, wavenumbers, phases = (
        frames[f"wave_{n}"].values for n in ("amplitude", "frequency", "number", "phase")
    )
    time, build_up = frames.time.values, frames.attrs["build_up_seconds"]
    at_ship = np.exp(1j * (np.outer(travel_sign * sway, wavenumbers) - np.outer(time, frequencies) + phases))
    across = np.exp(1j * np.outer(wavenumbers, travel_sign * np.linspace(-reach, reach, _WAVE_POINTS)))
    growth = np.sin(np.pi / 2 * np.minimum(time / (build_up or 1.0), 1)) ** 2
    return growth[:, None] * ((at_ship * amplitudes) @ across).real


def _sloshing(frames: xr.Dataset, geometry: dict[str, Any]) -> tuple[np.ndarray, np.ndarray, tuple[float, float]]:
    """The cells' x, y and floor, their depths, and their size. An upper deck comes after a lower one."""
    cells = np.column_stack([frames[f"cell_{name}"].values for name in ("x", "y", "floor")])
    return cells, frames.deck_depth.values.astype(np.float32) / 1000, tuple(geometry["cell_size"])


def _flat(
    geometry: dict[str, Any], levels: dict[str, np.ndarray], up: np.ndarray, height: np.ndarray, centre: np.ndarray
) -> tuple[np.ndarray, np.ndarray, tuple[float, float]]:
    """The same where the water on deck keeps a flat surface."""
    corners = np.concatenate(geometry["hull"]["plan"])
    size = np.ptp(corners, axis=0) / _FLAT_CELLS
    grid = corners.min(axis=0) + size * (np.indices(_FLAT_CELLS).reshape(2, -1).T + 0.5)
    cells, depths = [np.empty((0, 3))], [np.empty((len(height), 0))]
    for room in (room for room in geometry["rooms"] if room["is_vehicle_deck"] and room["name"] in levels):
        inside = grid[_within(room["plan"], grid)]
        cells.append(np.column_stack([inside, np.full(len(inside), room["floor"])]))
        depths.append(((levels[room["name"]] - height)[:, None] - up @ (cells[-1] - centre).T) / up[:, 2:])
    return np.concatenate(cells), np.maximum(np.hstack(depths), 0.0), (size[0], size[1])


def _within(loops: list[Any], points: np.ndarray) -> np.ndarray:
    return sum((Outline(loop).contains_points(points) for loop in loops), np.zeros(len(points), dtype=int)) % 2 == 1


def _room(
    outlines: dict[str, Any], level: np.ndarray | None, x: float, cells: np.ndarray, size: tuple[float, float]
) -> FilmRoom:
    if level is None or not np.isnan(level).any() or not outlines["section"]:
        return FilmRoom(outlines, None if level is None or np.isnan(level).any() else level, [])
    top = np.concatenate(outlines["section"])[:, 1].max()
    own = (
        _within(outlines["plan"], cells[:, :2]) & (cells[:, 2] > outlines["floor"] - 1e-3) & (cells[:, 2] < top - 1e-3)
    )
    off = np.where(own, np.abs(cells[:, 0] - x - 0.01 * size[0]), np.inf)
    row = np.flatnonzero(own & (np.abs(cells[:, 0] - cells[off.argmin(), 0]) < 0.5 * size[0]))
    row, strips = row[np.argsort(cells[row, 1])], []
    for run in np.split(row, np.flatnonzero(np.diff(cells[row, 1]) > 1.6 * size[1]) + 1) if len(row) else ():
        padded = np.pad(run, 1, mode="edge")
        y = cells[padded, 1] + size[1] * np.pad(np.zeros(len(run)), 1, constant_values=(-0.6, 0.6))
        strips.append(Strip(padded, y, cells[padded, 2]))
    return FilmRoom(outlines, None, strips)
