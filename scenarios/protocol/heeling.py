"""The heeling moment that is added to the flooded model (3.3)."""

import math
from contextlib import suppress

from flooding.side import Side
from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError
from scenarios.rules.heeling_moments import heeling_moments
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_ONE_DEGREE = math.radians(1)


def heeling_lever(ship: Ship, loading: Loading, body: FloatingBody, side: Side) -> float:
    """The added moment over the displacement, m: how far G is shifted toward the damage.

    The moment is max(Mpass, Mlaunch) − Mwind, or for an existing ship whatever adds 1° of heel. It is raised
    where the final heel would be less than 1° toward the damage, and it never acts away from the damage.
    """
    least_heel = _ONE_DEGREE
    if ship.tables.ship.existing:
        lever = 0.0
        with suppress(NoEquilibriumError):
            least_heel += max(side.roll_sign * body.equilibrium(leaning=side.roll_sign).roll, 0.0)
    elif ship.tables.heeling_moments:
        moments = heeling_moments(ship, loading, side)
        lever = max(max(moments.passengers, moments.launching) - moments.wind, 0.0) / loading.displacement
    else:
        raise ship.fault(
            "heeling_moments",
            "missing. MSC.141(76) 3.3 heels the damaged ship by max(passengers, launching) − wind. "
            "Add the table, or set ship.existing = true for a heel of 1°.",
        )
    return max(lever, _lever_at(body, side, least_heel))


def original_heeling_lever(body: FloatingBody, side: Side, extra_heel: float) -> float:
    """The same by the 1995 method, which heels only a ship that floats within 1° of upright, to 1° (3.2).

    Its repeated runs may add `extra_heel` degrees (3.4).
    """
    try:
        rest = side.roll_sign * body.equilibrium(leaning=side.roll_sign).roll
    except NoEquilibriumError:
        return 0.0
    heel = (_ONE_DEGREE if abs(rest) < _ONE_DEGREE else rest) + math.radians(extra_heel)
    return max(_lever_at(body, side, heel), 0.0) if heel != rest else 0.0


def _lever_at(body: FloatingBody, side: Side, heel: float) -> float:
    return side.roll_sign * body.righting_lever(side.roll_sign * heel) / math.cos(heel)
