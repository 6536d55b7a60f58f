"""The pressure in a room that traps air, or that is pressed full and passes its head on to another.

Trapped air is compressed isothermally, by Boyle's law. With p₀ the atmosphere's pressure, and V₀ the volume that the
air would fill at it,

    (p₀ + p) V = p₀ V₀

A full room without air has the pressure at which as much water leaves as enters. Both are far too stiff to follow step
by step. Each step solves for the pressure at its end instead, room by room. Pressures are in metres of water.
"""

import math

import numpy as np

from flooding.floodwater import Floodwater, Interior, passage_through
from flooding.links import space_at
from flooding.orifice import Flow
from flooding.spaces import Space, SpaceKind
from flooding.surroundings import Surroundings
from hydro.kernels.compiled import kernel

_BARELY = 1e-12  # m: a pressure that marks a room as pressed
_NEARLY_FULL = 0.9  # of a room's capacity: from here on it may be pressed full within the step
_SWEEPS = 3  # over rooms whose pressures depend on one another

# The search for one pressure.
_MOST_TRIALS = 120
_VOLUME_TOLERANCE = 1e-10  # of the room's capacity
_PRESSURE_TOLERANCE = 1e-13  # in atmospheres, as are the next three
_FIRST_STRIDE = 1e-4
_NEAR_VACUUM = -0.99
_HIGHEST_PRESSURE = 100.0


@kernel
def _traps_air(interior: Interior, space: Space) -> bool:
    """Whether a space is a room whose air can leave only through links."""
    return space.kind == SpaceKind.ROOM and interior.rooms.traps_air[space.number]


@kernel
def joins_trapped_air(interior: Interior, link: int) -> bool:
    """Whether the link of this number has trapped air at both ends."""
    first = space_at(interior.links, link, 0)
    second = space_at(interior.links, link, 1)
    return _traps_air(interior, first) and _traps_air(interior, second)


@kernel
def _air_volume(interior: Interior, flow: Flow, upstream: float, gravity: float, duration: float) -> float:
    """The air that passes in `duration` s from a pressure of `upstream` m, as m³ at the atmosphere's pressure."""
    relative_density = max(1 + upstream / interior.atmosphere, 0.0)
    return interior.air_speed * math.sqrt(2 * gravity * relative_density) * flow.air * duration


@kernel
def share_air(interior: Interior, water: Floodwater, link: int, flow: Flow, gravity: float, duration: float) -> None:
    """Pass air for `duration` s between two rooms that trap it, but no more than would level their pressures."""
    rooms = water.rooms
    first = interior.links.numbers[link, 0]
    second = interior.links.numbers[link, 1]
    first_space = max(interior.rooms.capacities[first] - rooms.volumes[first], 0.0)
    second_space = max(interior.rooms.capacities[second] - rooms.volumes[second], 0.0)

    upstream = max(rooms.pressures[first], rooms.pressures[second])
    passing = _air_volume(interior, flow, upstream, gravity, duration)
    both_spaces = first_space + second_space + 1e-30  # never zero
    levelling = (rooms.air[first] * second_space - rooms.air[second] * first_space) / both_spaces
    moved = min(max(passing, min(levelling, 0.0)), max(levelling, 0.0))
    rooms.air[first] -= moved
    rooms.air[second] += moved


@kernel
def _is_room(space: Space, room: int) -> bool:
    """Whether a space is the room of this number."""
    return space.kind == SpaceKind.ROOM and space.number == room


@kernel
def _try_pressure(
    interior: Interior, water: Floodwater, now: Surroundings, duration: float, room: int, pressure: float
) -> tuple[float, float]:
    """Give a room a pressure in metres, and see what its links would pass in `duration` s.

    Returns two volumes in m³: one that is positive if the pressure is too high, and the air that would be left.
    """
    links = interior.links
    water.rooms.pressures[room] = pressure
    space_left = interior.rooms.capacities[room] - water.rooms.volumes[room]
    air = water.rooms.air[room]
    for link in range(len(links.laws)):
        leads_in = _is_room(space_at(links, link, 1), room)
        if leads_in or _is_room(space_at(links, link, 0), room):
            passage = passage_through(interior, water, now, link, duration)
            inward = 1.0 if leads_in else -1.0
            space_left -= inward * passage.volume
            if not joins_trapped_air(interior, link):  # `share_air` sees to those
                air += inward * _air_volume(interior, passage.flow, passage.air_pressure, now.gravity, duration)

    if not interior.rooms.traps_air[room]:
        return space_left, 0.0
    air = max(air, 0.0)
    return (1 + pressure / interior.atmosphere) * space_left - air, air  # Boyle's law


@kernel
def _solve_pressure(interior: Interior, water: Floodwater, now: Surroundings, duration: float, room: int) -> float:
    """Set a room's pressure at the end of a step of `duration` s. Returns the m³ of air that are then left.

    A bracket is widened about the last pressure, and then narrowed by secants and halving in turn.
    """
    atmosphere = interior.atmosphere
    least = _NEAR_VACUUM * atmosphere if interior.rooms.traps_air[room] else _BARELY
    close_enough = _VOLUME_TOLERANCE * interior.rooms.capacities[room]
    stride = _FIRST_STRIDE * atmosphere
    low, high = -np.inf, np.inf
    low_excess = high_excess = air = 0.0
    pressure = max(water.rooms.pressures[room], least)

    for trial in range(_MOST_TRIALS):
        excess, air = _try_pressure(interior, water, now, duration, room, pressure)
        if excess > 0.0 and pressure == least:  # a room without trapped air is then not full
            water.rooms.pressures[room] = min(least, 0.0)
            break
        if excess > 0.0:
            high = pressure
            high_excess = excess
        else:
            low = pressure
            low_excess = excess

        has_converged = abs(excess) < close_enough or high - low < _PRESSURE_TOLERANCE * atmosphere
        if has_converged or low > _HIGHEST_PRESSURE * atmosphere:
            break
        if high - low == np.inf:
            pressure = max(pressure - math.copysign(stride, excess), least)
            stride *= 4
        else:
            share = 0.5 if trial % 2 else low_excess / (low_excess - high_excess)
            pressure = low + (high - low) * share
    return air


@kernel
def solve_pressures(interior: Interior, water: Floodwater, now: Surroundings, duration: float) -> None:
    """Set every room's pressure and air as they will be at the end of a step of `duration` s."""
    rooms = interior.rooms
    count = len(rooms.capacities)
    for sweep in range(_SWEEPS):
        is_last_sweep = sweep == _SWEEPS - 1 or count == 1
        any_pressed = False
        for room in range(count):
            # With one link, a full room has no other to pass its head to.
            is_nearly_full = water.rooms.volumes[room] > _NEARLY_FULL * rooms.capacities[room]
            may_pass_head = is_nearly_full and rooms.link_counts[room] > 1
            if not (rooms.traps_air[room] or may_pass_head):
                water.rooms.pressures[room] = 0.0
                continue
            air = _solve_pressure(interior, water, now, duration, room)
            if rooms.traps_air[room] or water.rooms.pressures[room] > 0.0:
                any_pressed = True
            if is_last_sweep:
                water.rooms.air[room] = air
        if is_last_sweep or not any_pressed:
            break
