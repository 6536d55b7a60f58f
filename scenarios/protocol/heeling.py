"""The heeling moment that is added to the flooded model, as a shift of G toward the damage.

By MSC.141(76), 3.3, the moment is

    M = max(M_passengers, M_launching) − M_wind

and the shift is M over the displacement. A shift d holds the ship at the heel φ where GZ(φ) = d·cos φ.
"""

import math
from contextlib import suppress

from flooding.side import Side
from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError
from scenarios.rules.heeling_moments import heeling_moments
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_ONE_DEGREE = math.radians(1)


def heeling_lever(ship: Ship, loading: Loading, body: FloatingBody, side: Side) -> float:
    """How far MSC.141(76) shifts the G of the flooded `body` toward the damaged `side`, in metres.

    An existing ship gets whatever adds 1° of heel, in place of the moment. The shift is raised where the final heel
    would be less than 1° toward the damage, and it never acts away from the damage.
    """
    least_heel = _ONE_DEGREE
    if ship.tables.ship.existing:
        lever = 0.0
        with suppress(NoEquilibriumError):
            least_heel += max(_heel_at_rest(body, side), 0.0)
    elif ship.tables.heeling_moments:
        moments = heeling_moments(ship, loading, side)
        moment = max(moments.passengers, moments.launching) - moments.wind
        lever = max(moment, 0.0) / loading.displacement
    else:
        raise ship.fault(
            "heeling_moments",
            "missing. MSC.141(76) 3.3 heels the damaged ship by max(passengers, launching) − wind. "
            "Add the table, or set ship.existing = true for a heel of 1°.",
        )
    return max(lever, _lever_that_holds(body, side, least_heel))


def original_heeling_lever(body: FloatingBody, side: Side, extra_heel: float) -> float:
    """How far the 1995 method shifts G toward the damaged `side`, in metres.

    It heels only a ship that floats within 1° of upright, and that to 1° (3.2). Its repeated runs may add
    `extra_heel` degrees (3.4).
    """
    try:
        heel_at_rest = _heel_at_rest(body, side)
    except NoEquilibriumError:
        return 0.0
    heel = _ONE_DEGREE if abs(heel_at_rest) < _ONE_DEGREE else heel_at_rest
    heel += math.radians(extra_heel)
    if heel == heel_at_rest:
        return 0.0
    return max(_lever_that_holds(body, side, heel), 0.0)


def _heel_at_rest(body: FloatingBody, side: Side) -> float:
    """Radians toward the side. A ship with a loll is taken to lie that way."""
    return side.roll_sign * body.equilibrium(leaning=side.roll_sign).roll


def _lever_that_holds(body: FloatingBody, side: Side, heel: float) -> float:
    """The shift of G, in metres, that holds the ship at `heel` radians toward the side."""
    return side.roll_sign * body.righting_lever(side.roll_sign * heel) / math.cos(heel)
