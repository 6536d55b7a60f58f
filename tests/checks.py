"""Checks of damage stability that several test modules use."""

import drybasin
from scenarios.rules.limiting_kg import exempt_rooms, required_cases
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.ship.loading import resolve_loading
from scenarios.statics.check import checked_case

DRAUGHT = 5 * 120 / (120 - 0.85 * 30)  # m, of the box ferry after its midship damage


def checked(source="box-ferry", changes=None, **options):
    """A whole check. That of the box ferry judges 110 cases, so use it only for a claim about more than one."""
    return drybasin.check(drybasin.load_ship(source, changes), **options)


def case_named(result, name):
    return next(case for case in result.cases if case.damage == name)


def checked_alone(name, source="box-ferry", changes=None):
    """One case of a check at Hs 4 m, without the work on the others."""
    ship = drybasin.load_ship(source, changes).completed
    loaded = LoadedShip(ship, resolve_loading(ship))
    case = next(case for case in required_cases(ship) if case.name == name)
    return checked_case(Assessment(loaded, case), 4.0, exempt_rooms(loaded))
