"""Where a test's damage or loading is not the one that the resolution asks for (3.1.1)."""

from collections.abc import Sequence

from scenarios.protocol.selection import Choice
from scenarios.rules.damage import Damage
from scenarios.rules.registry import title_of
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

KG_TOLERANCE = 0.01  # m
_DRAUGHT_TOLERANCE = 0.01  # m


def damage_departures(tested: Sequence[str], named: Damage, asked: Sequence[Choice]) -> list[str]:
    """A sentence if the damage that the user `named` leaves out one that the resolution has `asked` for.

    `tested` are all the names that the tested openings go by.
    """
    missing = [choice.damage.name for choice in asked if {choice.damage.name, *choice.equals}.isdisjoint(tested)]
    if not missing:
        return []
    if len(missing) < len(asked):
        return [f"The resolution also asks for damage {missing[0]}, which was not tested."]
    return [f"Damage {named.name} is not the resolution's choice, which is {' and '.join(missing)}."]


def loading_departures(ship: Ship, loading: Loading, limiting_kg: float | None) -> list[str]:
    """A sentence for a KG under the `limiting_kg` (m), and one for a draught that is not the subdivision draught."""
    departures = []
    if limiting_kg is not None and loading.kg < limiting_kg - KG_TOLERANCE:
        departures.append(
            f"KG is {limiting_kg - loading.kg:.2f} m below the {title_of(ship)} limit, at which the resolution tests "
            "(--at-limit)."
        )
    deepest = ship.required("subdivision_draught", "the model test")
    if loading.draught > deepest + _DRAUGHT_TOLERANCE:
        departures.append(f"The draught of {loading.draught:.2f} m is above the subdivision draught of {deepest:g} m.")
    elif loading.draught < deepest - _DRAUGHT_TOLERANCE:
        departures.append(
            f"The draught of {loading.draught:.2f} m is under the subdivision draught of {deepest:g} m, which leaves "
            "less freeboard."
        )
    return departures
