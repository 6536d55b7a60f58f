"""The pressure in a room that traps air, or that is pressed full and passes its head on to another.

Both are far too stiff to follow step by step. Each step solves for the pressure at its end instead.
"""

import math

import numpy as np

from flooding.orifice import Flow
from flooding.spaces import Floodwater, Interior, passage_through
from flooding.surroundings import Surroundings
from hydro.kernels.compiled import kernel

_BARELY = 1e-12  # m: a pressure that marks a room as pressed
_SWEEPS = 3  # over rooms whose pressures depend on one another


@kernel
def traps_air(interior: Interior, space: int) -> bool:
    return 0 <= space < len(interior.rooms.traps_air) and interior.rooms.traps_air[space]


@kernel
def air_volume(interior: Interior, flow: Flow, upstream: float, gravity: float, duration: float) -> float:
    """m³ at the atmosphere's pressure, for air that comes from a pressure `upstream`."""
    density = max(1 + upstream / interior.atmosphere, 0.0)
    return interior.air_speed * math.sqrt(2 * gravity * density) * flow.air * duration


@kernel
def _trial(
    interior: Interior, water: Floodwater, now: Surroundings, duration: float, room: int, pressure: float
) -> tuple[float, float]:
    """Set a pressure. Returns by how much it is too high, as a volume, and the air that it would leave."""
    links, flat = interior.links, water.rooms
    flat.pressures[room] = pressure
    left, air = interior.rooms.capacities[room] - flat.volumes[room], flat.air[room]
    for link in range(len(links.spaces)):
        a, b = links.spaces[link, 0], links.spaces[link, 1]
        if a == room or b == room:
            flow, volume, air_pressure = passage_through(interior, water, now, link, duration)
            inward = 1.0 if b == room else -1.0
            left -= inward * volume
            if not (traps_air(interior, a) and traps_air(interior, b)):
                air += inward * air_volume(interior, flow, air_pressure, now.gravity, duration)
    if not interior.rooms.traps_air[room]:
        return left, 0.0
    return (1 + pressure / interior.atmosphere) * left - max(air, 0.0), max(air, 0.0)  # Boyle's law


@kernel
def _solve(interior: Interior, water: Floodwater, now: Surroundings, duration: float, room: int) -> float:
    """Widen a bracket about the last pressure, then narrow it by secants and halving. Returns the air left."""
    least = -0.99 * interior.atmosphere if interior.rooms.traps_air[room] else _BARELY
    close, step = 1e-10 * interior.rooms.capacities[room], 1e-4 * interior.atmosphere
    low, high, low_excess, high_excess = -np.inf, np.inf, 0.0, 0.0
    pressure, air = max(water.rooms.pressures[room], least), 0.0
    for attempt in range(120):
        excess, air = _trial(interior, water, now, duration, room, pressure)
        if excess > 0.0 and pressure == least:
            water.rooms.pressures[room] = min(least, 0.0)
            break
        if excess > 0.0:
            high, high_excess = pressure, excess
        else:
            low, low_excess = pressure, excess
        if abs(excess) < close or high - low < 1e-13 * interior.atmosphere or low > 100 * interior.atmosphere:
            break
        if high - low == np.inf:
            pressure, step = max(pressure - math.copysign(step, excess), least), 4 * step
        else:
            pressure = low + (high - low) * (0.5 if attempt % 2 else low_excess / (low_excess - high_excess))
    return air


@kernel
def solve_pressures(interior: Interior, water: Floodwater, now: Surroundings, duration: float) -> None:
    flat = water.rooms
    for sweep in range(_SWEEPS):
        pressed = 0
        for room in range(len(flat.volumes)):
            trapped = interior.rooms.traps_air[room]
            if trapped or (
                interior.links.counts[room] > 1 and flat.volumes[room] > 0.9 * interior.rooms.capacities[room]
            ):
                air = _solve(interior, water, now, duration, room)
                pressed += trapped or flat.pressures[room] > 0.0
                if sweep == _SWEEPS - 1 or len(flat.volumes) == 1:
                    flat.air[room] = air
            else:
                flat.pressures[room] = 0.0
        if pressed == 0 or len(flat.volumes) == 1:
            break
