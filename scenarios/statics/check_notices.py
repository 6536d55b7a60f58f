"""What a damage stability check rests on, where the user should know it."""

from collections.abc import Sequence

from flooding.cross_flooding import AMPLE_VENT
from flooding.flooded_ship import DECK_PERMEABILITY, FloodedShip
from hydro.statics.multihull import is_multihull
from scenarios.rules import extent
from scenarios.rules.damage import listed_damage
from scenarios.rules.damage_cases import damage_cases
from scenarios.rules.heeling_moments import moment_notices
from scenarios.rules.hsc import criteria_notices, hsc_figures
from scenarios.rules.persons import persons_notices
from scenarios.rules.residual_stability import ONE_COMPARTMENT_HEEL, Assessment
from scenarios.rules.rule_set import is_high_speed, rules_of
from scenarios.rules.slow_flooding import slow_rooms
from scenarios.rules.undescribed_notices import undescribed_notices
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_ANOTHER_DECK = 1.0  # m above the bulkhead deck: more than sheer and camber


def arrangement_notices(ship: Ship, loading: Loading) -> list[str]:
    notices = [*undescribed_notices(ship), *persons_notices(ship), *moment_notices(ship), *_deck_notices(ship)]
    notices += criteria_notices(ship) + _annex_notices(ship, loading)
    load_line = ship.required("subdivision_draught", "a damage")
    if loading.draught > load_line + 0.005:
        notices.append(f"The draught of {loading.draught:.2f} m is above the subdivision draught of {load_line:g} m.")
    if ship.widening:
        notices.append(
            f"Sponsons widen the ship to {ship.breadth:.2f} m, so damage reaches {extent.penetration(ship):.2f} m "
            "inboard along the whole length."
        )
    statutory = {(case.side, case.rooms) for case in damage_cases(ship)}
    return notices + [
        f"Damage {damage.name!r} floods rooms that no statutory damage opens together, and is not judged."
        for damage in (listed_damage(ship, name) for name in ship.damages)
        if (damage.side, damage.rooms) not in statutory
    ]


def outcome_notices(assessments: Sequence[Assessment]) -> list[str]:
    heeled = [
        one.case.name
        for one in assessments
        if not one.loaded.code and one.case.compartments > 1 and ONE_COMPARTMENT_HEEL < abs(one.final.heel) <= 12
    ]
    notices = _cross_flooding_notices(assessments)
    if heeled:
        notices.append(
            f"{len(heeled)} cases, such as {heeled[0]}, heel 7° to 12°, which needs the Administration's consent "
            "(8.6.2)."
        )
    return notices


def _annex_notices(ship: Ship, loading: Loading) -> list[str]:
    """The 2000 Code ties its annexes to the intact GM and to the heel of the greatest GZ (table 2.3.4)."""
    if not is_high_speed(ship) and is_multihull(ship.hull, loading.upright):
        return ["SOLAS 90 was written for monohulls. A high-speed multihull takes --rules hsc2000 or hsc1994."]
    curves = FloodedShip(loading.body, (), (), 1.0).curves() if rules_of(ship) == "hsc2000" else []
    if not curves:
        return []
    peak, annex = curves[0].heel_at_gz_max, hsc_figures(ship).annex
    asked = {(True, True): 7, (False, False): 8}.get((loading.gm > 3, peak <= 25), annex)
    if asked == annex:
        return []
    return [
        f"Annex {annex} is applied, but with GM {loading.gm:.2f} m and the greatest intact GZ at {peak:.0f}°, table "
        f"2.3.4 of the Code (unconfirmed) asks for annex {asked}. hsc.annex sets it."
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
    return list(dict.fromkeys(notices))


def _cross_flooding_notices(assessments: Sequence[Assessment]) -> list[str]:
    """One for each room that floods too slowly, and one for all whose air is taken to leave freely."""
    slow: dict[str, str] = {}
    for one in assessments:
        slow = dict(slow_rooms(one.case.name, one.stages, one.inflows)) | slow
    crossed = (inflow.room for one in assessments for inflow in one.inflows if inflow.equalises)
    unvented = dict.fromkeys(repr(room.name) for room in crossed if not (room.traps_air or room.name in slow))
    notices = list(slow.values())
    if unvented:
        notices.append(
            f"Cross-flooding takes the air to leave {', '.join(unvented)} freely. Give the vents, if they are smaller "
            f"than {AMPLE_VENT:.0%} of the ducts."
        )
    return notices
