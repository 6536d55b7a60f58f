"""What happens while an intact ship floods."""

import numpy as np

from hydro.statics.immersion import immersion
from scenarios.runs.condition import Condition
from simulator.record import Record

_EQUALISED = 0.99  # of a room's water in the static equilibrium
_NEGLIGIBLE = 0.01  # of the fullest room's


def flooding_transient(condition: Condition, record: Record) -> tuple[float | None, float | None]:
    """The greatest heel toward the damage until the ship has equalised, and when every room under the deck has."""
    setup, position = condition.setup, condition.setup.floating
    if setup.start_flooded or condition.damage is None:
        return None, None
    tonnes = {
        room.name: room.permeability
        * setup.water.density
        / 1000
        * immersion(room.corners, position.up, position.level)[0].size
        for room in setup.flooded
        if room not in condition.ship.rooms_on_deck
    }
    filled = [
        np.flatnonzero(record.floodwater[:, record.rooms.index(name)] >= _EQUALISED * final)
        for name, final in tonnes.items()
        if final > _NEGLIGIBLE * max(tonnes.values())
    ]
    last = (
        max(int(when[0]) for when in filled) if condition.has_equilibrium and filled and all(map(len, filled)) else None
    )
    # The roll that the inrush starts may peak after the rooms have filled.
    heel = setup.weather_side.roll_sign * record.roll[: None if last is None else 2 * last + 1]
    return float(heel[np.abs(heel).argmax()]), None if last is None else float(record.time[last])
