"""The highest KG at which every damage case passes, at one draught and trim."""

import math
from functools import cache

from scenarios.rules.criterion import all_pass
from scenarios.rules.damage_cases import DamageCase, damage_cases
from scenarios.rules.freeing_ports import freeing_ports
from scenarios.rules.registry import rule_set_of
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.rules.stockholm import DeckWaterAssessment
from scenarios.ship.loading import Loading, loading_at
from scenarios.ship.ship import Ship

RESOLUTION = 0.005  # m
_LEAST_INTACT_GM = 0.05


def required_cases(ship: Ship) -> list[DamageCase]:
    """A one-compartment standard leaves the main bulkheads whole, unless regulation 8-2 or an HSC Code applies."""
    anywhere = rule_set_of(ship).damages_main_bulkheads(ship)
    cases = [case for case in damage_cases(ship) if anywhere or not case.crosses_subdivision]
    if not cases:
        raise ship.fault("room", "the statutory damage reaches none. Describe the subdivision with [[room]] tables.")
    return cases


def has_described_deck(ship: Ship) -> bool:
    """Whether a damage opens a vehicle deck of the ship file. Without one there is no limit with water on deck."""
    opened = (room for case in required_cases(ship.completed) for room in case.rooms)
    return any(room.is_vehicle_deck and not room.is_undescribed for room in opened)


def exempt_rooms(loaded: LoadedShip) -> list[str]:
    """The compartments whose freeing ports excuse them from water on deck."""
    ship = loaded.ship
    if not ship.rooms_with_freeing_ports:
        return []
    ports = freeing_ports(ship, [Assessment(loaded, case) for case in required_cases(ship)])
    return [port.room for port in ports if port.exempt]


def _likeliest_first(ship: Ship) -> list[DamageCase]:
    """The cases that are likeliest to govern come first, so that most of the others are tried only once."""
    return sorted(required_cases(ship), key=lambda case: (case.lesser, -case.compartments, abs(case.x - ship.lbp / 2)))


def first_failure(ship: Ship, loading: Loading) -> tuple[str, str] | None:
    """A damage that fails the ship's rules in this very loading, and the criterion that it fails."""
    loaded = LoadedShip(ship.completed, loading)
    for case in _likeliest_first(loaded.ship):
        for dry in Assessment(loaded, case, brief=True).endings:
            if failed := next((criterion for criterion in dry.criteria() if not criterion.passes), None):
                return case.name, f"the ship {dry.loss}" if dry.loss else f'"{failed.name}" ({failed.paragraph}) fails'
    return None


def limiting_kg(
    ship: Ship, loading: Loading, hs: float | None = None, highest: float = math.inf
) -> tuple[float | None, str | None]:
    """The limit of the ship's rules at the loading's draught and trim, and the case that sets it.

    With `hs` only the criteria with water on deck are applied, below the `highest` KG that the rules allow. The
    limit is None when even G at the baseline fails.
    """
    ship = ship.completed
    cases = _likeliest_first(ship)

    @cache
    def loaded(steps: int) -> tuple[LoadedShip, list[str]]:
        trial = LoadedShip(ship, loading_at(ship, loading, steps * RESOLUTION))
        return trial, exempt_rooms(trial) if hs else []

    def passes(case: DamageCase, steps: int) -> bool:
        trial, exempt = loaded(steps)
        endings = Assessment(trial, case, brief=True).endings
        if hs is None:
            return all(all_pass(dry.criteria()) for dry in endings)
        # The freeboard, and so the water on deck, is that of each trial KG (annex II, 1.6).
        return not case.opens_deck or all(all_pass(DeckWaterAssessment(dry, hs, exempt).criteria) for dry in endings)

    limit, governing = math.floor(min(loading.km - _LEAST_INTACT_GM, highest) / RESOLUTION + 1e-6), None
    for case in cases:
        if passes(case, limit):
            continue
        if not passes(case, 0):
            return None, case.name
        low, governing = 0, case.name
        while limit - low > 1:
            middle = (low + limit) // 2
            low, limit = (middle, limit) if passes(case, middle) else (low, middle)
        limit = low
    return round(limit * RESOLUTION, 3), governing
