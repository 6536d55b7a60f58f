"""What happens while an intact ship floods: its transient heel, and the time that it takes to equalise."""

import numpy as np

from hydro.statics.immersion import immersion
from scenarios.runs.condition import Condition
from simulator.record import Record

_EQUALISED = 0.99  # of a room's water in the static equilibrium
_NEGLIGIBLE = 0.01  # of the fullest room's


def flooding_transient(condition: Condition, record: Record) -> tuple[float | None, float | None]:
    """The greatest heel until the ship has equalised (degrees toward the damage), and the time (s) when it has.

    It has equalised when every room under the deck has filled, and the time is None if they never do. Both are None
    unless a damaged ship starts intact.
    """
    setup = condition.setup
    if setup.start_flooded or condition.damage is None:
        return None, None
    heel = setup.weather_side.roll_sign * record.roll
    equalisation_time = None
    sample = _equalised_at(condition, record)
    if sample is not None:
        equalisation_time = float(record.time[sample])
        heel = heel[: 2 * sample + 1]  # the roll that the inrush starts may peak after the rooms have filled
    return float(heel[np.abs(heel).argmax()]), equalisation_time


def _equalised_at(condition: Condition, record: Record) -> int | None:
    """The first sample by which each room has once held nearly all its final water."""
    if not condition.has_equilibrium:
        return None
    final_water = _water_at_rest(condition)
    samples = []
    for name, tonnes in final_water.items():
        if tonnes <= _NEGLIGIBLE * max(final_water.values()):
            continue
        is_filled = record.floodwater[:, record.rooms.index(name)] >= _EQUALISED * tonnes
        if not is_filled.any():
            return None
        samples.append(int(is_filled.argmax()))
    return max(samples, default=None)


def _water_at_rest(condition: Condition) -> dict[str, float]:
    """The tonnes in each flooded room under the deck, in the static equilibrium."""
    setup = condition.setup
    tonnes = {}
    for room in setup.flooded:
        if room not in condition.ship.rooms_on_deck:
            volume = immersion(room.corners, setup.floating.up, setup.floating.level)[0].size
            tonnes[room.name] = room.permeability * setup.water.density / 1000 * volume
    return tonnes
