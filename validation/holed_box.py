"""drybasin's floodwater in the box of the Navier–Stokes computations, which is moved and wetted as it is there.

No motion is solved for. The box's frame has its baseline at z = 0, and the waves come from starboard.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from manifold3d import Manifold

from flooding.breach import Breach
from flooding.breach_laws import PreparedLaw, law_named, start_law, traits_of
from flooding.breach_laws.law import BreachSite
from flooding.deck_friction import NO_FRICTION
from flooding.deck_water import deck_at_rest, room_volume
from flooding.exchange import advance_floodwater
from flooding.floodwater import Floodwater, Interior
from flooding.interior import Arrangement, lay_out
from flooding.openings import USUAL_DISCHARGE
from flooding.options import FloodingOptions
from flooding.rooms import Room
from flooding.side import Side
from flooding.surroundings import Sea, Surroundings
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import scale
from hydro.potential_flow.disturbed_wave import Disturbance
from hydro.sea.wave_field import update_field
from hydro.sea.waves import WaveTrain, elevation, elevation_record, fill_phasors
from hydro.statics.solid import box
from hydro.support.errors import SimulationError
from simulator.setup import default_options
from validation.benches import sea_without_ship
from validation.breach_cfd import cases
from validation.breach_cfd.cases import BREADTH, DRAUGHT, Case
from validation.breach_cfd.readings import WATER, Readings

_SIDE = -BREADTH / 2  # y of the weather side
_TOP = DRAUGHT + cases.TOP
_USUAL = default_options(BREADTH, WATER)
# The wave at the hull is given. It counts as half incident and half reflected, as it is at a wall.
_WALL = Disturbance(frequencies=np.array([1e-6]), reflection=np.ones(1), weights=np.zeros((0, 0)))


class Volumes(NamedTuple):
    """m³, at the times of the computation's table."""

    deck: np.ndarray
    room: np.ndarray
    lee_half: np.ndarray = np.zeros(0)  # of the deck, where it is recorded


class HoledBox:
    """One case, under one of the laws for the breach."""

    def __init__(self, readings: Readings, law: str, rooms_slosh: bool = True) -> None:
        case = readings.case
        self.readings = readings
        self.law = law
        self.centre = np.array([0.0, 0.0, DRAUGHT + _SIDE * math.tan(math.radians(case.heel))])  # it rolls about this
        self.arrangement = _arrangement(case)
        options = FloodingOptions(
            discharge_coefficient=USUAL_DISCHARGE,
            cell_width=_USUAL.deck_cell,
            friction=NO_FRICTION,  # as in the computations
            rooms_slosh=rooms_slosh,
            breach_law=traits_of(law),
        )
        self.layout = lay_out(self.arrangement, self.centre, WATER, options)
        self.train = _incident_wave(readings, is_reflected=law != "incident")
        self.motion = _motion(case, readings.time[-1])

    def volumes(self, *settings: Any) -> Volumes:
        """Run the case. Any `settings` go to the law's `prepare`."""
        volumes = np.zeros((len(self.motion), 3))
        sea = sea_without_ship(self.train, WATER, depth=_TOP)
        water = self._floodwater(settings)
        interior = self.layout.interior
        if not _drive(interior, water, sea, self.train, self.motion, _USUAL.time_step, WATER.gravity, volumes):
            raise SimulationError("The shallow-water solver failed.")
        ends_of_steps = (np.arange(len(volumes)) + 0.5) * _USUAL.time_step
        return Volumes(*(np.interp(self.readings.time, ends_of_steps, series) for series in volumes.T))

    def _floodwater(self, settings: tuple[Any, ...]) -> Floodwater:
        """As it is at the start."""
        case = self.readings.case
        site = BreachSite(
            breach=self.arrangement.breach,
            links=self.layout.interior.links,
            on_deck=self.layout.on_deck,
            draught=DRAUGHT,
            distance=0.0,
            disturbance=_WALL,
            water=WATER,
            time_step=_USUAL.time_step,
        )
        law = start_law(PreparedLaw(name=self.law, data=law_named(self.law).prepare(site, *settings)), self.train)
        heel = math.radians(case.heel)
        up = (0.0, math.sin(heel), math.cos(heel))
        water = self.layout.filled(self.layout.rooms, up, level=0.0, breach=law)
        if not case.deck_water:
            return water
        grid = self.layout.interior.grid
        level = case.freeboard * up[2] + case.deck_water
        return water._replace(deck=deck_at_rest(grid, (level - up[1] * grid.y) / up[2] - grid.floor))


def _arrangement(case: Case) -> Arrangement:
    deck = box((-cases.DECK_END, cases.DECK_END), (_SIDE, -_SIDE), (DRAUGHT + case.freeboard, _TOP))
    rooms = []
    if case.room_width:
        room = box((-cases.ROOM_END, cases.ROOM_END), (_SIDE, _SIDE + case.room_width), (0.0, DRAUGHT + case.ceiling))
        room += _trunks(case)
        deck -= room
        rooms.append(Room("room", room, permeability=1.0))
    rooms.append(Room("deck", deck, permeability=1.0, is_vehicle_deck=True))
    breach = Breach(
        x=0.0,
        side=Side.STARBOARD,
        shell=-_SIDE,
        waterline=DRAUGHT + cases.LOAD_LINE,
        length=cases.LENGTH_AT_LOAD_LINE,
        penetration=cases.PENETRATION,
        flare=cases.SIDE_SLOPE,
        least_width=0.0,
    )
    return Arrangement(breach=breach, holed=tuple(rooms))


def _trunks(case: Case) -> Manifold:
    """Which vent the room at each of its ends."""
    if case.trunk is None:
        return Manifold()
    forward = box((cases.TRUNK_START, cases.ROOM_END), _SIDE + np.array(case.trunk), (0.0, _TOP))
    return forward + forward.mirror((1.0, 0.0, 0.0))


def _incident_wave(readings: Readings, is_reflected: bool) -> WaveTrain:
    """Half of the wave at the hull for a law that reflects it. Otherwise the one that the sea probes found."""
    at_hull = readings.wave_at_hull
    share = 0.5
    if not is_reflected:
        height_at_hull = 2 * abs(readings.amplitude(elevation_record(at_hull, 0.0, readings.time)))
        share = readings.arriving_height / height_at_hull if readings.case.height else 0.0
    return at_hull._replace(amplitudes=share * at_hull.amplitudes)


def _motion(case: Case, end: float) -> np.ndarray:
    """A row for each step: the heave in metres and its acceleration, and the heel in radians and its two rates."""
    step = _USUAL.time_step
    heave, roll = np.transpose([case.motion_at(time) for time in np.arange(0.0, end + 3 * step, step)])
    heel = np.radians(case.heel + roll)
    spin = np.gradient(heel, step)
    return np.column_stack([heave, np.gradient(np.gradient(heave, step), step), heel, spin, np.gradient(spin, step)])


@kernel
def _drive(
    interior: Interior,
    water: Floodwater,
    sea: Sea,
    train: WaveTrain,
    motion: np.ndarray,
    time_step: float,
    gravity: float,
    volumes: np.ndarray,
) -> bool:
    """Take a step for each row of `motion`, and keep its `Volumes`. Returns False if one fails."""
    grid = interior.grid
    for step in range(len(motion)):
        heel = motion[step, 2]
        up = (0.0, math.sin(heel), math.cos(heel))
        now = Surroundings(
            gravity=gravity,
            up=up,
            down_wave=(0.0, up[2], -up[1]),
            height=motion[step, 0],
            acceleration=scale(up, motion[step, 1]),
            spin=(motion[step, 3], 0.0, 0.0),
            spin_rate=(motion[step, 4], 0.0, 0.0),
        )
        time = step * time_step
        fill_phasors(train, 0.0, time, sea.phasors.real, sea.phasors.imaginary)
        update_field(sea.field, sea.phasors.real, sea.phasors.imaginary)
        sea_now = Sea(sea.phasors, sea.field, sea.memory, 0, 0.0, elevation(train, 0.0, time))
        flood = advance_floodwater(interior, water, now, sea_now, time_step)
        if not flood.deck.stable:
            return False
        volumes[step, 0] = room_volume(grid, water.deck, 0)
        volumes[step, 1] = water.rooms.volumes[0] if len(water.rooms.volumes) else 0.0
        for cell in range(grid.start, grid.stop):
            if grid.room[cell] == 0 and grid.y[cell] > 0.0:
                volumes[step, 2] += water.deck.stored[cell] * grid.along.spacing * grid.across.spacing
    return True
