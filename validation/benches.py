"""The simulator's parts, set up on their own: tanks that stand still or are shaken, and ships made in passing."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

import meshio
import numpy as np
from manifold3d import Manifold

from flooding.breach_laws import PreparedLaw, start_law
from flooding.deck_friction import NO_FRICTION, DeckFriction, deck_friction
from flooding.deck_grid import DeckGrid
from flooding.deck_water import begin_deck_step, deck_at_rest, finish_deck_step
from flooding.exchange import FloodStep, advance_floodwater
from flooding.floodwater import Floodwater
from flooding.interior import Arrangement, lay_out
from flooding.openings import USUAL_DISCHARGE, Opening
from flooding.options import FloodingOptions
from flooding.rooms import Room
from flooding.shallow_water import DeckFlow
from flooding.surroundings import Phasors, Sea, Surroundings
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import ZERO
from hydro.potential_flow.radiation_memory import RadiationMemory
from hydro.sea.water import VISCOSITY, Water
from hydro.sea.wave_field import wave_field
from hydro.sea.waves import WaveTrain, calm_water
from hydro.statics.solid import mesh_of
from hydro.support.errors import SimulationError
from scenarios.load_ship import load_ship
from scenarios.runs.condition import build_condition
from scenarios.ship.loading import resolve_loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.overrides import as_toml
from simulator.setup import Setup
from validation.evidence import Context

GRAVITY = Water().gravity
_FAR_BELOW = -1e3  # m: a sea that reaches no tank
_AT_OWN_SCALE = deck_friction(VISCOSITY)
_LONGEST_STEP = 0.1  # s, of a free flow


def standing(sea_level: float = _FAR_BELOW, heel: float = 0.0) -> Surroundings:
    """At rest at a heel in radians, in calm water whose surface lies `sea_level` m above the origin."""
    return Surroundings(
        gravity=GRAVITY,
        up=(0.0, math.sin(heel), math.cos(heel)),
        down_wave=(0.0, 1.0, 0.0),
        height=-float(sea_level),
        acceleration=ZERO,
        spin=ZERO,
        spin_rate=ZERO,
    )


def hole(
    room: Room, to: Room | None, point: Sequence[float], area: float, discharge: float = USUAL_DISCHARGE
) -> Opening:
    """A duct of `area` m² at one point, from a room to another or to the outside."""
    place = np.array(point, dtype=float)
    return Opening(
        name=f"{room.name} to {to.name if to else 'the outside'} at {point}",
        kind="duct",
        room=room,
        to=to,
        low=place,
        high=place,
        area=area,
        discharge_coefficient=discharge,
    )


def sea_without_ship(train: WaveTrain, water: Water, depth: float) -> Sea:
    """Space for a train's waves at the origin and down to `depth` m, with no ship that could radiate any."""
    no_memory = RadiationMemory(
        infinite_added_mass=np.zeros((6, 6)),
        weights=np.zeros((6, 6, 0)),
        coupled=np.zeros((6, 6), dtype=bool),
        history=np.zeros((6, 0)),
    )
    return Sea(
        phasors=Phasors(real=np.zeros(len(train.phases)), imaginary=np.zeros(len(train.phases))),
        field=wave_field(train.wavenumbers, highest=1.0, reach=1.0, depth=depth, water=water),
        memory=no_memory,
        step=0,
        distance=0.0,
        incident=0.0,
    )


@kernel
def _flow_freely(grid: DeckGrid, flow: DeckFlow, now: Surroundings, steps: int, duration: float) -> bool:
    """Take so many steps of `duration` s each, without links or friction. Returns False if one fails."""
    for _ in range(steps):
        before = begin_deck_step(grid, flow, now)
        load = finish_deck_step(grid, flow, before, ZERO, duration, NO_FRICTION)
        if not load.stable:
            return False
    return True


class Tanks:
    """Rooms and their floodwater, with no ship around them. They start dry, and turn about the origin.

    The cells of a deck are `cell` m wide, and `aspect` times as long. Without `sloshing`, a deck has no cells.
    """

    def __init__(
        self,
        arrangement: Arrangement,
        cell: float = 1.0,
        aspect: float = 1.0,
        sloshing: bool = True,
        friction: DeckFriction = _AT_OWN_SCALE,
        rooms_slosh: bool = True,
        sloshing_damping_factor: float = 1.0,
    ) -> None:
        options = FloodingOptions(
            discharge_coefficient=USUAL_DISCHARGE,
            cell_width=cell,
            friction=friction,
            cell_aspect=aspect,
            sloshing=sloshing,
            rooms_slosh=rooms_slosh,
            sloshing_damping_factor=sloshing_damping_factor,
        )
        self.layout = lay_out(arrangement, np.zeros(3), Water(), options)
        self.grid = self.layout.interior.grid
        self.water = self._filled((), 0.0)
        self._sea = sea_without_ship(calm_water(), Water(), depth=1.0)

    def _filled(self, names: Sequence[str], level: float) -> Floodwater:
        breach_law = start_law(PreparedLaw(name="incident", data=None), calm_water())
        return self.layout.filled(names, up=(0.0, 0.0, 1.0), level=level, breach=breach_law)

    def fill(self, names: Sequence[str], level: float) -> None:
        """Start anew, with the named rooms flooded to `level` m above the origin and the others dry."""
        self.water = self._filled(names, level)

    def set_heads(self, heads: np.ndarray) -> None:
        """Put still water on the grid, at these heights above each cell's floor, in metres."""
        self.water = self.water._replace(deck=deck_at_rest(self.grid, heads))

    def step(self, now: Surroundings, duration: float) -> FloodStep:
        """Advance by `duration` s, as one step of a run does. Returns the water's loads."""
        flood = advance_floodwater(self.layout.interior, self.water, now, self._sea, duration)
        if not flood.deck.stable:
            raise SimulationError("The shallow-water solver failed.")
        return flood

    def volumes_over(self, now: Surroundings, times: np.ndarray) -> np.ndarray:
        """The m³ in each room that is not on the grid, at times in seconds that begin with zero."""
        volumes = [self.water.rooms.volumes.copy()]
        for duration in np.diff(times):
            self.step(now, float(duration))
            volumes.append(self.water.rooms.volumes.copy())
        return np.array(volumes)

    def flow_freely(self, seconds: float, heel: float = 0.0) -> np.ndarray:
        """The depths in metres after a time at a heel in radians, without friction, as in closed-form solutions."""
        steps = math.ceil(seconds / _LONGEST_STEP)
        if not _flow_freely(self.grid, self.water.deck, standing(heel=heel), steps, seconds / steps):
            raise SimulationError("The shallow-water solver failed.")
        return np.minimum(self.water.deck.head, self.grid.headroom)  # unlike `depth`, in double precision

    def cell_at(self, x: float, y: float) -> int:
        """The number of the open cell that is nearest to a place in plan, in metres."""
        distances = np.hypot(self.grid.x - x, self.grid.y - y)
        return int(np.where(self.grid.room >= 0, distances, np.inf).argmin())


def basin(solid: Manifold, cell: float, aspect: float = 1.0, friction: DeckFriction = _AT_OWN_SCALE) -> Tanks:
    """One closed and empty deck of this shape, named basin."""
    deck = Room("basin", solid, permeability=1.0, is_vehicle_deck=True)
    return Tanks(Arrangement(holed=(deck,)), cell, aspect, friction=friction)


def made_ship(context: Context, hull: Manifold | str, keys: Mapping[str, Any]) -> Ship:
    """A ship with one loading, named a, read as a user's would be.

    `hull` is a solid, or a file of the data folder. `keys` are the rest of its ship file: whole tables, and
    single keys as for --set.
    """
    if isinstance(hull, str):
        mesh = context.data / hull
    else:
        mesh = context.scratch / "hull.ply"
        vertices, faces = mesh_of(hull)
        meshio.write_points_cells(mesh, vertices, [("triangle", faces.astype(np.int32))])
    file = context.scratch / "ship.toml"
    tables = "".join(f"{key} = {as_toml(value)}\n" for key, value in keys.items() if "." not in key)
    file.write_text(f'format = 1\n{tables}[[loading]]\nname = "a"\n', encoding="utf-8")
    overrides = {key: value for key, value in keys.items() if "." in key}
    return load_ship(file, {"hull.mesh": mesh.absolute().as_posix(), **overrides})


def intact_setup(ship: Ship, initial_heel: float | None = None) -> Setup:
    """The undamaged ship in its first loading, let go from its equilibrium or from `initial_heel` degrees."""
    return build_condition(ship, resolve_loading(ship), None, initial_heel=initial_heel).setup
