"""What a damage stability check rests on, where the user should know it."""

from collections.abc import Sequence

from flooding.cross_flooding import AMPLE_VENT
from flooding.flooded_ship import DECK_PERMEABILITY
from scenarios.rules import extent
from scenarios.rules.damage import listed_damage
from scenarios.rules.damage_cases import damage_cases
from scenarios.rules.heeling_moments import moment_notices
from scenarios.rules.registry import rule_set_of
from scenarios.rules.residual_stability import Assessment
from scenarios.rules.slow_flooding import slow_rooms
from scenarios.rules.undescribed_notices import undescribed_notices
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_ANOTHER_DECK = 1.0  # m above the bulkhead deck: more than sheer and camber
_DRAUGHT_TOLERANCE = 0.005  # m


def arrangement_notices(ship: Ship, loading: Loading) -> list[str]:
    """The notices that follow from the ship and its loading alone, before any case is judged."""
    rule_set = rule_set_of(ship)
    notices = [
        *undescribed_notices(ship),
        *moment_notices(ship),
        *_deck_notices(ship),
        *rule_set.criteria_notices(ship),
        *rule_set.loading_notices(ship, loading),
    ]
    load_line = ship.required("subdivision_draught", "a damage")
    if loading.draught > load_line + _DRAUGHT_TOLERANCE:
        notices.append(f"The draught of {loading.draught:.2f} m is above the subdivision draught of {load_line:g} m.")
    if ship.widening:
        notices.append(
            f"Sponsons widen the ship to {ship.breadth:.2f} m, so damage reaches {extent.penetration(ship):.2f} m "
            "inboard along the whole length."
        )
    return notices + _unjudged_notices(ship)


def outcome_notices(ship: Ship, assessments: Sequence[Assessment]) -> list[str]:
    """The notices that follow from what was found in all the damage cases."""
    return _cross_flooding_notices(assessments) + rule_set_of(ship).outcome_notices(assessments)


def _unjudged_notices(ship: Ship) -> list[str]:
    statutory = {(case.side, case.rooms) for case in damage_cases(ship)}
    listed = [listed_damage(ship, name) for name in ship.damages]
    return [
        f"Damage {damage.name!r} floods rooms that no statutory damage opens together, and is not judged."
        for damage in listed
        if (damage.side, damage.rooms) not in statutory
    ]


def _deck_notices(ship: Ship) -> list[str]:
    decks = [room for room in ship.rooms if room.is_vehicle_deck and not room.is_undescribed]
    if not decks:
        return ['No room above the load line has kind = "roro", so the ship cannot pass the Stockholm calculation.']
    notices = [
        f"{room.part_of or room.name!r} has a permeability of {room.permeability:g}. The Stockholm calculation "
        f"prescribes {DECK_PERMEABILITY:g}, and takes no less with the water on deck."
        for room in decks
        if abs(room.permeability - DECK_PERMEABILITY) > 1e-9
    ]
    lowest = min(room.floor for room in decks)
    if lowest > ship.required("bulkhead_deck", "the freeboard") + _ANOTHER_DECK:
        notices.append(
            f"The first ro-ro deck is at z = {lowest:g} m, above the bulkhead deck, and the freeboard is taken there. "
            'If vehicles stand on a lower deck, give that kind = "roro".'
        )
    return list(dict.fromkeys(notices))  # the parts of a divided deck give the same notice


def _cross_flooding_notices(assessments: Sequence[Assessment]) -> list[str]:
    """One for each room that floods too slowly, and one for all whose air is taken to leave freely."""
    slow: dict[str, str] = {}
    for assessment in assessments:
        in_this_case = dict(slow_rooms(assessment.case.name, assessment.stages, assessment.inflows))
        slow = in_this_case | slow  # a room keeps the notice of its first case
    notices = list(slow.values())

    cross_flooded = [inflow.room for assessment in assessments for inflow in assessment.inflows if inflow.equalises]
    unvented = dict.fromkeys(repr(room.name) for room in cross_flooded if not room.traps_air and room.name not in slow)
    if unvented:
        notices.append(
            f"Cross-flooding takes the air to leave {', '.join(unvented)} freely. Give the vents, if they are smaller "
            f"than {AMPLE_VENT:.0%} of the ducts."
        )
    return notices
