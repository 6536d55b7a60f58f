"""What a set of damage stability rules must say. Each is a file in `sets/`, and a line in `registry.py`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from typing import ClassVar, TypeVar

from flooding.side import Side
from scenarios.rules.case_choice import CaseChoice
from scenarios.rules.criterion import Criterion
from scenarios.rules.curve_criteria import CurveCriteria
from scenarios.rules.damaged_ship import DamagedShip
from scenarios.rules.heeling_moments import HeelingMoments, heeling_moments
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship


class RuleSet(ABC):
    """A standard of damage stability: its extent of damage, its criteria, and what it tells the user.

    It keeps no state, since one instance serves every ship and every thread.
    """

    name: ClassVar[str]  # for `hsc.rules`, `rules=` and `--rules`
    title: ClassVar[str]  # in summaries and reports

    # How the cases for the model test are ranked. None leaves that to the test method.
    case_choice: ClassVar[CaseChoice | None] = None
    # Whether a check and a test end with the summary of the MCA's guidance, 6.7.2.
    has_mca_summary: ClassVar[bool] = False
    # Why the subdivision index of SOLAS does not apply, as the start of a message. None if it does.
    reason_for_no_index: ClassVar[str | None] = None

    @abstractmethod
    def damage_length(self, ship: Ship) -> float:
        """The length of the side damage, in metres."""

    @abstractmethod
    def penetration(self, ship: Ship) -> float:
        """How far the damage reaches inboard from the shell at the subdivision draught, in metres."""

    def damages_main_bulkheads(self, ship: Ship) -> bool:
        """Which cases are required: those anywhere along the ship, or if False only those between main bulkheads."""
        return True

    def heeling_moments(self, ship: Ship, loading: Loading, side: Side) -> HeelingMoments:
        """The moments toward one side that the damaged ship must bear, in t·m. By default those of SOLAS 90."""
        return heeling_moments(ship, loading, side)

    @abstractmethod
    def curve_criteria(
        self, damaged: DamagedShip, moments: Mapping[Side, HeelingMoments], displacement: float
    ) -> CurveCriteria:
        """What the residual GZ curve must meet, both without and with water on deck.

        The `moments` (t·m) over the `displacement` (t) are the heeling levers. These criteria decide which curve
        governs, so they cannot ask for `damaged.curve` themselves.
        """

    @abstractmethod
    def other_criteria(self, damaged: DamagedShip) -> Iterator[Criterion]:
        """All else that the ship must meet without water on deck.

        The cheapest come first, since the search for a limiting KG stops at the first failure. A value that a lost
        ship does not have is NaN, which fails.
        """

    def extent_notices(self, ship: Ship) -> list[str]:
        """For a job that takes only the size of the damage from the rules."""
        return []

    def criteria_notices(self, ship: Ship) -> list[str]:
        """For a job that judges by the rules."""
        return []

    def loading_notices(self, ship: Ship, loading: Loading) -> list[str]:
        """Where the rules may not be those that suit the ship in this loading."""
        return []

    def outcome_notices(self, cases: Sequence[DamagedShip]) -> list[str]:
        """On what a check has found in all its cases."""
        return []


RULE_SETS: dict[str, RuleSet] = {}  # by name; complete once `registry` is imported

_Class = TypeVar("_Class", bound=type[RuleSet])


def register(rule_set: _Class) -> _Class:
    """Decorates a rule set's class, so that users can choose it by its name."""
    if rule_set.name in RULE_SETS:
        raise ValueError(f"There is a rule set named {rule_set.name!r} already. Give {rule_set.__name__} its own name.")
    RULE_SETS[rule_set.name] = rule_set()
    return rule_set
