"""The rule sets that drybasin knows, and the one that a ship is judged by."""

from scenarios.rules.rule_set import RULE_SETS, RuleSet
from scenarios.ship.ship import Ship

# One line registers a rule set. Messages list them in this order.
# isort: off
from scenarios.rules.sets.solas90 import Solas90  # noqa: F401
from scenarios.rules.sets.hsc2000 import Hsc2000  # noqa: F401
from scenarios.rules.sets.hsc1994 import Hsc1994  # noqa: F401
# isort: on

TITLES = {name: rule_set.title for name, rule_set in RULE_SETS.items()}


def rules_of(ship: Ship) -> str:
    """The name of the ship's rule set, as its file gives it."""
    return ship.tables.hsc.rules


def rule_set_of(ship: Ship) -> RuleSet:
    """The ship's rule set. An unknown name is a fault of the ship file, whose reader does not know the names."""
    name = rules_of(ship)
    if name not in RULE_SETS:
        *others, last = map(repr, RULE_SETS)
        raise ship.fault("hsc.rules", f"is {name!r}; should be {', '.join(others)} or {last}.")
    return RULE_SETS[name]


def title_of(ship: Ship) -> str:
    """The title of the ship's rule set, such as "SOLAS 90"."""
    return rule_set_of(ship).title


def extent_notices(ship: Ship) -> list[str]:
    """What the ship's rule set tells a job that takes only the size of the damage from it."""
    return rule_set_of(ship).extent_notices(ship)


def criteria_notices(ship: Ship) -> list[str]:
    """What the ship's rule set tells a job that judges by it."""
    return rule_set_of(ship).criteria_notices(ship)
