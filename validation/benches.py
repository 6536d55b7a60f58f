"""The simulator's parts, set up on their own: tanks that stand still or are shaken, and ships made in passing."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import meshio
import numpy as np
from manifold3d import Manifold

from flooding.deck_grid import DeckGrid
from flooding.deck_water import begin_deck_step, deck_at_rest, finish_deck_step
from flooding.exchange import FloodLoad, advance_floodwater
from flooding.interior import Arrangement, lay_out
from flooding.openings import Opening
from flooding.rooms import Room
from flooding.shallow_water import DeckFlow
from flooding.surroundings import SeaAtBreach, Surroundings
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO
from hydro.sea.water import Water
from hydro.sea.wave_field import wave_field
from hydro.statics.solid import mesh_of
from hydro.support.errors import SimulationError
from scenarios.load_ship import load_ship
from scenarios.runs.condition import build_condition
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from simulator.setup import Setup
from validation.evidence import Context

GRAVITY = Water().gravity


def standing(sea_level: float = -1e3, heel: float = 0.0) -> Surroundings:
    """At rest in calm water, with the sea at a height above the origin."""
    up = (0.0, math.sin(heel), math.cos(heel))
    return Surroundings(
        GRAVITY, up, (0.0, 1.0, 0.0), -float(sea_level), ZERO, ZERO, ZERO, SeaAtBreach(0.0, 0.0, 0.0, 0.0)
    )


def hole(room: Room, to: Room | None, point: Sequence[float], area: float, discharge: float = 0.6) -> Opening:
    place = np.array(point, dtype=float)
    return Opening(
        f"{room.name} to {to.name if to else 'the outside'} at {point}", "duct", room, to, place, place, area, discharge
    )


@kernel
def _flow_freely(grid: DeckGrid, flow: DeckFlow, now: Surroundings, steps: int, duration: float) -> bool:
    for _ in range(steps):
        if not finish_deck_step(grid, flow, begin_deck_step(grid, flow, now), ZERO, duration, 0.0).stable:
            return False
    return True


class Tanks:
    """Rooms and their floodwater, with no ship around them. They start dry."""

    def __init__(self, arrangement: Arrangement, cell: float = 1.0, aspect: float = 1.0, sloshing: bool = True) -> None:
        self.layout = lay_out(
            arrangement, np.zeros(3), Water(), discharge=0.6, cell_width=cell, aspect=aspect, sloshing=sloshing
        )
        self.water = self.layout.filled((), (0.0, 0.0, 1.0), 0.0)
        self.grid = self.layout.interior.grid
        self._calm = wave_field(np.zeros(0), 1.0, 1.0, 1.0, Water())

    def fill(self, names: Sequence[str], level: float) -> None:
        self.water = self.layout.filled(names, (0.0, 0.0, 1.0), level)

    def set_heads(self, heads: np.ndarray) -> None:
        """Still water on the grid, at these heights above the floor."""
        self.water = self.water._replace(deck=deck_at_rest(self.grid, heads))

    def step(self, now: Surroundings, duration: float) -> FloodLoad:
        load = advance_floodwater(self.layout.interior, self.water, now, self._calm, duration)
        if not load.deck.stable:
            raise SimulationError("The shallow-water solver failed.")
        return load

    def volumes_over(self, now: Surroundings, times: np.ndarray) -> np.ndarray:
        """m³ in each flat room at times that begin with zero."""
        volumes = [self.water.rooms.volumes.copy()]
        for duration in np.diff(times):
            self.step(now, float(duration))
            volumes.append(self.water.rooms.volumes.copy())
        return np.array(volumes)

    def flow_freely(self, seconds: float, heel: float = 0.0) -> np.ndarray:
        """The depths after a time without friction, as the closed-form solutions have it."""
        steps = math.ceil(seconds / 0.1)
        if not _flow_freely(self.grid, self.water.deck, standing(heel=heel), steps, seconds / steps):
            raise SimulationError("The shallow-water solver failed.")
        return np.minimum(self.water.deck.head, self.grid.headroom)  # unlike `depth`, in double precision

    def cell_at(self, x: float, y: float) -> int:
        return int(np.where(self.grid.room >= 0, np.hypot(self.grid.x - x, self.grid.y - y), np.inf).argmin())


def basin(solid: Manifold, cell: float, aspect: float = 1.0) -> Tanks:
    return Tanks(Arrangement(holed=(Room("basin", solid, 1.0, is_vehicle_deck=True),)), cell, aspect)


def made_ship(context: Context, hull: Manifold | str, keys: Mapping[str, Any]) -> Ship:
    """A ship with one loading, named a, read as a user's would be. `hull` is a solid, or a file of the data folder."""
    mesh = context.data / hull if isinstance(hull, str) else context.scratch / "hull.ply"
    if not isinstance(hull, str):
        vertices, faces = mesh_of(hull)
        meshio.write_points_cells(mesh, vertices, [("triangle", faces.astype(np.int32))])
    file = context.scratch / "ship.toml"
    file.write_text('format = 1\n[[loading]]\nname = "a"\n', encoding="utf-8")
    return load_ship(file, {"hull.mesh": mesh.absolute().as_posix(), **keys})


def intact_setup(ship: Ship, initial_heel: float | None = None) -> Setup:
    return build_condition(ship, resolve_loading(ship), None, initial_heel=initial_heel).setup
