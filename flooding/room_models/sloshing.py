"""Water whose surface is a plane that tilts with the apparent gravity, and swings about it.

The water under that plane is cut exactly by the room's shape, so its weight is right at any filling and heel. Along
each of the two axes of `sloshing_modes`, the surface's slope s against the ship and its rate w obey

    dw/dt = (ω²/g) g'·axis − (2 ζ ω + κ |u|) w,    ds/dt = w + Q ℓ / J

g' is the apparent gravity. The water's momentum against the ship is J w, and its speed is u = g w / ω². Water that
enters at the rate Q tilts the surface through the lever ℓ. When the surface meets the deckhead or leaves the floor, J
changes. The water then keeps its rate or its momentum, whichever loses energy, as it does in an impact.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from flooding.options import FloodingOptions
from flooding.room_models import flat
from flooding.room_models.model import Head, RoomLoad, Surface
from flooding.room_models.sloshing_modes import (
    MODE_ROWS,
    Mode,
    head_per_slope,
    keep_mode,
    mode_along,
    mode_in,
    principal_axes,
    stiffness,
)
from flooding.rooms import Room
from flooding.spaces import Tap
from flooding.surroundings import LEAST_WEIGHT, Surroundings, apparent_gravity
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import (
    ZERO,
    Vector,
    Wrench,
    add,
    add_scaled,
    cross,
    dot,
    row,
    scale,
    set_row,
    subtract,
    unit,
)
from hydro.statics.immersion import central_moment, keep_moments, moments_in

_DAMPING_RATIO = 0.01  # ζ of a bare room, from the friction of its walls in a model
_OBSTACLE_SIZE = 1 / 3  # of the room's height: the side of the blocks, of drag coefficient 2, that its contents are
_STEEPEST = 0.44  # slope against the apparent horizontal: a standing wave breaks at a height of 0.22 wavelengths
_LEAST_WIDTH = 0.02  # of the root of the room's plan area
_MOST_DIVIDED = 0.25  # of a room's volume; trunks and the pockets beside a skeg are less
_SLICES = 12
_AXES = 2


class SloshingRooms(NamedTuple):
    """What never changes during a run."""

    shapes: flat.RoomShapes
    drags: np.ndarray  # (room): κ, in 1/m
    damping_factor: float  # on both ζ and κ


class Sloshing(NamedTuple):
    """A `RoomModel`. Its arrays have a row for each room."""

    plane: flat.FlatSurface
    drags: np.ndarray
    damping_factor: float
    normals: np.ndarray  # (room, 3): of the surface, upward
    rates: np.ndarray  # (room, 3): 1/s, at which its gradient grows, half a step earlier
    momenta: np.ndarray  # (room, 2, 3): linear and angular against the ship, per unit density, at that time
    earlier_surfaces: np.ndarray  # (room, 4, 3): their moments in the step before
    modes: np.ndarray  # (room, axis, MODE_ROWS, 3)
    tilts: np.ndarray  # (room, axis): the slope that the links have added in this step
    places: np.ndarray  # (room, 2): m, of the plane along its normal, and of its middle along the vertical

    @kernel
    def settle(self, room: int, volume: float, now: Surroundings) -> Surface:
        """Find the plane of the present slope that has `volume` m³ under it, and its modes."""
        normal = row(self.normals, room)
        plane = self.plane.settle_normal_to(room, volume, normal)
        self.places[room, 0] = plane.level
        self.places[room, 1] = self.plane.height_of_surface(room, volume, now.up)

        if self.has_surface(room):
            surface = moments_in(self.plane.surfaces[room])
            least_width = _LEAST_WIDTH * math.sqrt(self.plane.shapes.plan_areas[room])
            for number, axis in enumerate(principal_axes(surface, normal)):
                keep_mode(self.modes[room, number], mode_along(axis, surface, normal, volume, least_width))
                self.tilts[room, number] = 0.0
        return Surface(level=self.places[room, 1], area=plane.area)

    @kernel
    def has_surface(self, room: int) -> bool:
        """Whether there is enough of one to slosh. The plane's area is held at a least value once there is not."""
        return self.plane.surfaces[room, 0, 0] >= self.plane.areas[room]

    @kernel
    def head(self, room: int, level: float, tap: Tap, now: Surroundings) -> Head:
        """The head under the apparent horizontal, and that of the modes at the tap."""
        normal = row(self.normals, room)
        height = self.places[room, 0] + level - self.places[room, 1]
        softness = 1.0  # how much faster than the mean level the head at the tap rises
        if self.has_surface(room):
            for number in range(_AXES):
                mode = mode_in(self.modes[room, number])
                slope = dot(_apparent_up(now, mode.point), mode.axis)
                lever = self.lever(room, mode, tap)
                height -= slope * dot(mode.axis, subtract(tap.point, mode.point))
                height += (slope + self.tilts[room, number]) * lever
                softness += 12 * (lever / mode.width) ** 2
        heaviness = max(-dot(apparent_gravity(now, tap.point), normal) / now.gravity, LEAST_WEIGHT)
        area = self.plane.areas[room] / (heaviness * softness)
        return Head(offset=heaviness * height, gradient=scale(normal, -heaviness), area=area)

    @kernel
    def lever(self, room: int, mode: Mode, tap: Tap) -> float:
        """A mode's head at a tap for a slope of one, in metres."""
        if not tap.sees_sloshing:
            return 0.0
        distance = dot(mode.axis, subtract(tap.point, mode.point))
        depth = self.places[room, 0] - dot(row(self.normals, room), tap.point)
        return head_per_slope(mode, distance, depth)

    @kernel
    def take(self, room: int, volume: float, tap: Tap) -> None:
        """Water heaps up where it enters."""
        if self.has_surface(room):
            for number in range(_AXES):
                mode = mode_in(self.modes[room, number])
                self.tilts[room, number] += volume * self.lever(room, mode, tap) / mode.inertia

    @kernel
    def step(self, room: int, gain: float, now: Surroundings, duration: float) -> RoomLoad:
        """Swing the surface on. The ship takes the reaction to the momentum that the water gains."""
        upright = _apparent_up(now, row(self.plane.middles, room))
        normal = upright
        rate = linear = angular = ZERO
        if self.has_surface(room):
            normal = row(self.normals, room)
            for number in range(_AXES):
                mode = mode_in(self.modes[room, number])
                mode_rate = self.next_rate(room, mode, now, duration)
                rate = add_scaled(rate, mode.axis, mode_rate)
                normal = add_scaled(normal, mode.axis, -(duration * mode_rate + self.tilts[room, number]))
                momentum = scale(mode.axis, mode.inertia * mode_rate)
                linear = add(linear, momentum)
                angular = add(angular, cross(mode.point, momentum))
            normal, has_broken = _unbroken(unit(normal), upright)
            if has_broken:
                rate = linear = angular = ZERO

        momenta = self.momenta[room]
        reaction = Wrench(
            force=scale(subtract(row(momenta, 0), linear), 1 / duration),
            moment=scale(subtract(row(momenta, 1), angular), 1 / duration),
        )
        set_row(momenta, 0, linear)
        set_row(momenta, 1, angular)
        set_row(self.rates, room, rate)
        set_row(self.normals, room, normal)
        keep_moments(self.earlier_surfaces[room], moments_in(self.plane.surfaces[room]))
        return RoomLoad(moments=self.plane.step(room, gain, now, duration).moments, sloshing=reaction)

    @kernel
    def next_rate(self, room: int, mode: Mode, now: Surroundings, duration: float) -> float:
        """The rate of a mode's slope in 1/s, `duration` s later than the one that is kept."""
        rate = dot(row(self.rates, room), mode.axis)
        earlier_inertia = central_moment(moments_in(self.earlier_surfaces[room]), mode.axis)
        rate *= min(max(earlier_inertia, 0.0) / mode.inertia, 1.0)

        # A mode too quick for the time step only has to follow the apparent gravity, and is slowed.
        per_gravity = min(stiffness(mode), 1 / (now.gravity * duration**2))
        frequency = math.sqrt(now.gravity * per_gravity)
        speed = abs(rate) / per_gravity
        damping = self.damping_factor * (2 * _DAMPING_RATIO * frequency + self.drags[room] * speed)
        drive = per_gravity * dot(apparent_gravity(now, mode.point), mode.axis)
        return (rate + duration * drive) / (1 + duration * damping)


@kernel
def _apparent_up(now: Surroundings, point: Vector) -> Vector:
    """The unit vector against the apparent gravity at a point."""
    return unit(scale(apparent_gravity(now, point), -1.0))


@kernel
def _unbroken(normal: Vector, upright: Vector) -> tuple[Vector, bool]:
    """A surface's normal, brought back to the steepest slope that can stand, and whether it had to be."""
    cosine = dot(normal, upright)
    lean = add_scaled(normal, upright, -cosine)
    sine = math.sqrt(dot(lean, lean))
    if sine <= _STEEPEST * cosine:
        return normal, False
    return unit(add_scaled(upright, lean, _STEEPEST / sine)), True


def takes(room: Room, options: FloodingOptions) -> bool:
    """Not a vehicle deck, whose water is either on the grid or was asked to lie flat; nor a room like a U-tube."""
    return options.rooms_slosh and not room.is_vehicle_deck and not _has_divided_surface(room)


def _has_divided_surface(room: Room) -> bool:
    """Whether much of a room lies at heights where its surface is in several parts, as in two joined wing tanks.

    Such water swings at a period that the passage between the parts sets, and of which the surface says nothing.
    """
    heights = room.floor + room.height * (np.arange(_SLICES) + 0.5) / _SLICES
    slices = [room.solid.slice(height) for height in heights]
    divided = sum(part.area() for part in slices if len(part.decompose()) > 1)
    return bool(divided > _MOST_DIVIDED * sum(part.area() for part in slices))


def prepare(rooms: Sequence[Room], centre: np.ndarray, options: FloodingOptions) -> SloshingRooms:
    """The rooms' shapes, and the drag of their contents: κ = (1 − μ) / (μ d) for blocks of side d."""
    drags = [(1 - room.permeability) / (room.permeability * _OBSTACLE_SIZE * room.height) for room in rooms]
    shapes = flat.prepare(rooms, centre, options)
    return SloshingRooms(shapes, np.array(drags, dtype=float), float(options.sloshing_damping_factor))


def start(prepared: SloshingRooms, up: Vector, levels: np.ndarray) -> Sloshing:
    """Each room's water at rest under the plane up · r = level."""
    count = len(levels)
    return Sloshing(
        plane=flat.start(prepared.shapes, up, levels),
        drags=prepared.drags,
        damping_factor=prepared.damping_factor,
        normals=np.tile(up, (count, 1)),
        rates=np.zeros((count, 3)),
        momenta=np.zeros((count, 2, 3)),
        earlier_surfaces=np.zeros((count, 4, 3)),
        modes=np.zeros((count, _AXES, MODE_ROWS, 3)),
        tilts=np.zeros((count, _AXES)),
        places=np.zeros((count, 2)),
    )
