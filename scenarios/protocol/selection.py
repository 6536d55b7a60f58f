"""Which damage cases the model test takes (3.1.1): the worst one, and the worst near midships if that lies elsewhere.

The method says how far from midships the worst may lie. The ship's rule set, or else the method, says what is worst.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from scenarios.protocol.method import MSC141, Method
from scenarios.rules.case_choice import Ranking
from scenarios.rules.damage import Damage
from scenarios.rules.damage_cases import DamageCase
from scenarios.rules.damage_names import moved
from scenarios.rules.double_bottom import tanks
from scenarios.rules.extent import GRAZING
from scenarios.rules.registry import rule_set_of
from scenarios.rules.residual_stability import Assessment
from scenarios.ship.ship import Ship

# Shares of LBP, either way from midships.
OUTER_RANGE = MSC141.worst_case_range
INNER_RANGE = 0.10  # 3.1.1.2

_CLEARLY_LESS_FREEBOARD = 0.1  # m
_ROUNDING = 1e-6  # m: a centre on the very end of a range lies within it


@dataclass(frozen=True)
class Choice:
    """A damage to test, and in a sentence or two why."""

    damage: Damage
    reason: str
    equals: tuple[str, ...] = ()  # the names of other cases that are as bad at the same place, such as a mirror image


class _Severity(NamedTuple):
    """The order of the cases, with the worst first. The later fields decide among equals, such as mirror images."""

    figure: float  # of the ranking; minus infinity for a ship that is lost
    is_unlisted: bool  # in the ship file
    is_lesser: bool  # than the statutory extent
    from_midships: float  # m


@dataclass(frozen=True)
class _Search:
    """A search for the case with the least of some figure, among those within a share of LBP from midships."""

    ship: Ship
    share: float
    ranking: Ranking
    source: str  # of the rule that asks for it
    is_second: bool = False  # made because the worst case lies outside this range
    names_lower_freeboard: bool = False

    @property
    def aft(self) -> float:
        return self.ship.lbp * (0.5 - self.share) - _ROUNDING

    @property
    def forward(self) -> float:
        return self.ship.lbp * (0.5 + self.share) + _ROUNDING

    def holds(self, x: float) -> bool:
        return self.aft <= x <= self.forward

    def reaches(self, case: DamageCase) -> bool:
        """Whether an opening within the range reaches the case's rooms, though its own centre may lie outside."""
        aftmost_centre, foremost_centre = case.span
        overlaps = aftmost_centre < self.forward - GRAZING and foremost_centre > self.aft + GRAZING
        return self.holds(case.x) or overlaps

    def nearest_centre(self, x: float) -> float:
        """The nearest place in the range. Its ends are rounded inward to the millimetre, to make a short name."""
        if self.holds(x):
            return x
        if x < self.aft:
            return math.ceil(1000 * self.aft) / 1000
        return math.floor(1000 * self.forward) / 1000

    def figure(self, assessment: Assessment) -> float:
        """Rounded, so that mirror images are equal."""
        return round(self.ranking.figure(assessment), 5) if assessment.curve else -math.inf

    def severity(self, assessment: Assessment) -> _Severity:
        case = assessment.case
        return _Severity(
            figure=self.figure(assessment),
            is_unlisted=case.name not in self.ship.damages,
            is_lesser=case.lesser,
            from_midships=round(abs(case.x - self.ship.lbp / 2), 3),
        )


def worst_cases(ship: Ship, assessments: Sequence[Assessment], method: Method = MSC141) -> list[Choice]:
    """The worst of the assessed cases, and the worst within ±10 % LBP of midships if that one lies outside."""
    case_choice = rule_set_of(ship).case_choice or method.case_choice
    eligible = _eligible(ship, assessments)
    whole_range = _Search(
        ship=ship,
        share=method.worst_case_range,
        ranking=case_choice.worst,
        source=case_choice.worst_source,
        names_lower_freeboard=case_choice.names_lower_freeboard,
    )
    worst = _choose(whole_range, eligible)
    if worst is None:
        return []

    midships = _Search(
        ship=ship,
        share=INNER_RANGE,
        ranking=case_choice.midship,
        source=case_choice.midship_source,
        is_second=True,
    )
    if midships.holds(worst.damage.x):
        return [worst]
    if method.midship_case_needs_deck and not any(assessment.case.opens_deck for assessment in assessments):
        return [worst]
    midship_case = _choose(midships, eligible)
    return [worst, midship_case] if midship_case else [worst]


def _eligible(ship: Ship, assessments: Sequence[Assessment]) -> list[Assessment]:
    """The cases that the test's opening can make, and any other in which the ship is lost.

    The opening runs from under the water upward without limit, so it cannot leave the vehicle deck shut.
    """
    load_line = ship.required("subdivision_draught", "a damage")
    opening_deck = [assessment for assessment in assessments if assessment.case.opens_deck]
    also_under_water = [
        assessment for assessment in opening_deck if any(room.floor < load_line for room in assessment.case.rooms)
    ]
    candidates = also_under_water or opening_deck or list(assessments)
    others = [assessment for assessment in assessments if assessment not in candidates]
    lost = [assessment for assessment in others if any(ending.loss for ending in assessment.endings)]
    return candidates + lost


def _choose(search: _Search, eligible: Sequence[Assessment]) -> Choice | None:
    """The worst case within the search's range that opens no solid tank. None if there is none."""
    solid_tanks = set(tanks(search.ship, "solid"))
    within = [assessment for assessment in eligible if search.reaches(assessment.case)]
    worst_endings = [min(assessment.endings, key=search.severity) for assessment in within]
    ranked = sorted(worst_endings, key=search.severity)
    testable = [assessment for assessment in ranked if solid_tanks.isdisjoint(assessment.case.rooms)]
    if not testable:
        return None

    worst = testable[0]
    damage = moved(worst.case, search.nearest_centre(worst.case.x))
    reason = _reason(worst, search)
    if damage.x != worst.case.x:
        reason += f" Its centre is moved from x = {worst.case.x:g} m into the range."
    if search.figure(ranked[0]) < search.figure(worst):
        reason += f" Damage {ranked[0].case.name} is worse, but opens a tank that hsc.double_bottom makes solid."
    if search.names_lower_freeboard and worst.curve:
        reason += _lower_freeboard(worst, ranked)

    as_bad = [other.case for other in ranked if other is not worst and search.figure(other) == search.figure(worst)]
    equals = tuple(moved(case, damage.x).name for case in as_bad if case.x == worst.case.x)
    return Choice(damage=damage, reason=reason, equals=equals)


def _lower_freeboard(chosen: Assessment, ranked: Sequence[Assessment]) -> str:
    """A sentence on the case with the least freeboard, if that is clearly less than the chosen one's."""
    afloat = [assessment for assessment in ranked if assessment.curve]
    lowest = min(afloat, key=lambda assessment: (round(assessment.residual_freeboard, 2), assessment.case.lesser))
    if lowest.residual_freeboard > chosen.residual_freeboard - _CLEARLY_LESS_FREEBOARD:
        return ""
    return (
        f" Damage {lowest.case.name} leaves less freeboard, {lowest.residual_freeboard:.2f} m against "
        f"{chosen.residual_freeboard:.2f} m, and is worth testing too."
    )


def _reason(worst: Assessment, search: _Search) -> str:
    within = f"within ±{search.share:.0%} LBP of midships" if search.share < math.inf else "along the ship"
    if worst.curve is None:
        reason = f"The worst damage {within}: the ship {worst.loss} in calm water"
    else:
        reason = f"The least {search.ranking.name} {within}, {search.ranking.text_for(worst)}"
    if search.is_second:
        reason += ", since the worst case lies outside that range"
    return f"{reason} ({search.source})."
