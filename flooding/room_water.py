"""The account of the water and the air in each room that is one space, whichever model says where that water lies."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from flooding.links import Links
from flooding.options import FloodingOptions
from flooding.room_models import model_number, room_models
from flooding.room_models.model import RoomLoad
from flooding.rooms import Room
from flooding.spaces import End, SpaceKind, Tap
from flooding.surroundings import Surroundings
from hydro.kernels.compiled import kernel, merged_kernel
from hydro.kernels.methods import call_one
from hydro.kernels.vectors import ZERO, Vector, Wrench, add_wrenches
from hydro.statics.flotation import Meshes, packed
from hydro.statics.immersion import add_moments, immersion_of, no_moments

_BRIMFUL = 0.999  # of a room's capacity: from here on its surface no longer counts as free


class Rooms(NamedTuple):
    """What never changes during a run, with an element for each room."""

    capacities: np.ndarray  # m³ of water
    traps_air: np.ndarray
    link_counts: np.ndarray  # how many links end in it
    model_numbers: np.ndarray  # its model's place in ROOM_MODELS
    places: np.ndarray  # its own place among the rooms of that model


class RoomWater(NamedTuple):
    """What a run changes. The arrays have an element for each room."""

    volumes: np.ndarray  # m³
    pressures: np.ndarray  # m of water: of trapped air above the atmosphere's, or on the top of a full room
    air: np.ndarray  # m³ that the trapped air would fill at the atmosphere's pressure
    levels: np.ndarray  # m, of the surface above G
    surfaces: np.ndarray  # m²
    gains: np.ndarray  # m³ so far in this step
    models: tuple[Any, ...]  # a RoomModel for each of ROOM_MODELS


@dataclass(frozen=True, eq=False)
class PreparedRooms:
    """All that a case keeps of its rooms."""

    rooms: Rooms
    meshes: Meshes  # from G, with the permeabilities as their shares
    model_data: tuple[Any, ...]  # what the `prepare` of each of ROOM_MODELS gave

    def filled(self, up: Vector, levels: np.ndarray) -> RoomWater:
        """Each room flooded up to its plane up · r = level, under air at the atmosphere's pressure."""
        volumes = np.array([self._volume_under(room, up, level) for room, level in enumerate(levels)], dtype=float)
        models = [
            model.start(self.model_data[number], up, levels[self.rooms.model_numbers == number])
            for number, model in enumerate(room_models())
        ]
        return RoomWater(
            volumes=volumes,
            pressures=np.zeros(len(levels)),
            air=self.rooms.capacities - volumes,
            levels=levels.copy(),
            surfaces=np.zeros(len(levels)),
            gains=np.zeros(len(levels)),
            models=tuple(models),
        )

    def _volume_under(self, room: int, up: Vector, level: float) -> float:
        meshes = self.meshes
        body, _ = immersion_of(meshes.triangles, meshes.first[room], meshes.first[room + 1], up, level)
        return float(min(body.size * meshes.shares[room], self.rooms.capacities[room]))


def prepare_rooms(rooms: Sequence[Room], links: Links, centre: np.ndarray, options: FloodingOptions) -> PreparedRooms:
    """Give each room its model, and let the models measure them from G, which lies at `centre`."""
    model_numbers = np.array([model_number(room, options) for room in rooms], dtype=np.int64)
    places = np.zeros(len(rooms), dtype=np.int64)
    model_data = []
    for number, model in enumerate(room_models()):
        members = np.flatnonzero(model_numbers == number).tolist()
        places[members] = np.arange(len(members))
        model_data.append(model.prepare([rooms[member] for member in members], centre, options))

    linked_rooms = links.numbers[links.kinds == SpaceKind.ROOM]
    return PreparedRooms(
        rooms=Rooms(
            capacities=np.array([room.capacity for room in rooms], dtype=float),
            traps_air=np.array([room.traps_air for room in rooms], dtype=bool),
            link_counts=np.bincount(linked_rooms, minlength=len(rooms)).astype(np.int64),
            model_numbers=model_numbers,
            places=places,
        ),
        meshes=packed([(room.corners - centre, room.permeability) for room in rooms]),
        model_data=tuple(model_data),
    )


@merged_kernel
def settle_rooms(rooms: Rooms, water: RoomWater, now: Surroundings) -> None:
    """Find each room's level and surface at the start of a step."""
    for room in range(len(water.volumes)):
        arguments = (rooms.places[room], water.volumes[room], now)
        surface = call_one(water.models, rooms.model_numbers[room], "settle", arguments)
        water.levels[room] = surface.level
        water.surfaces[room] = surface.area
        water.gains[room] = 0.0


@kernel
def room_end(rooms: Rooms, water: RoomWater, now: Surroundings, room: int, tap: Tap) -> End:
    """A room as it is seen by a link."""
    head = call_one(water.models, rooms.model_numbers[room], "head", (rooms.places[room], water.levels[room], tap, now))
    volume = water.volumes[room]
    offset = head.offset
    surface = head.area
    air_pressure = 0.0
    room_left = np.inf  # where a pressure has been solved for, that keeps the room from overfilling

    if rooms.traps_air[room]:
        air_pressure = water.pressures[room]
        if volume > _BRIMFUL * rooms.capacities[room]:
            surface = np.inf
    elif water.pressures[room] > 0.0:  # it is pressed full
        offset += water.pressures[room]
        surface = np.inf
    else:
        room_left = max(rooms.capacities[room] - volume, 0.0)
    return End(
        is_sea=False,
        offset=offset,
        gradient=head.gradient,
        air_pressure=air_pressure,
        surface=surface,
        water=volume,
        room_left=room_left,
    )


@kernel
def add_to_room(rooms: Rooms, water: RoomWater, room: int, volume: float, tap: Tap) -> None:
    """Add `volume` m³ of water to a room, or take them away, so that the next link sees the new level."""
    is_brimful = water.volumes[room] >= _BRIMFUL * rooms.capacities[room]
    is_pressed = is_brimful and water.pressures[room] != 0.0
    water.volumes[room] += volume
    water.gains[room] += volume
    if not is_pressed:
        water.levels[room] += volume / water.surfaces[room]
        call_one(water.models, rooms.model_numbers[room], "take", (rooms.places[room], volume, tap))


@kernel
def step_rooms(rooms: Rooms, water: RoomWater, now: Surroundings, duration: float) -> RoomLoad:
    """Let each room's model finish a step of `duration` s. Returns the load of all their water."""
    moments = no_moments()
    sloshing = Wrench(ZERO, ZERO)
    for room in range(len(water.volumes)):
        arguments = (rooms.places[room], water.gains[room], now, duration)
        load = call_one(water.models, rooms.model_numbers[room], "step", arguments)
        moments = add_moments(moments, load.moments, 1.0)
        sloshing = add_wrenches(sloshing, load.sloshing)
    return RoomLoad(moments=moments, sloshing=sloshing)
