"""Which damage cases the model test takes: by MSC.141(76) 3.1.1, the 1995 method, or the MCA's guidance."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial

from scenarios.protocol.method import MSC141, Method
from scenarios.rules.damage import Damage
from scenarios.rules.damage_names import moved
from scenarios.rules.double_bottom import tanks
from scenarios.rules.extent import GRAZING
from scenarios.rules.residual_stability import Assessment
from scenarios.rules.rule_set import is_high_speed
from scenarios.ship.ship import Ship

OUTER_RANGE, INNER_RANGE = 0.35, 0.10  # of LBP, either way from midships
_LOWER = 0.1  # m of freeboard


@dataclass(frozen=True)
class Choice:
    damage: Damage
    reason: str
    equals: tuple[str, ...] = ()  # the names of other cases that are as bad at the same place, such as a mirror image


@dataclass(frozen=True)
class _Search:
    """For the case with the least of some figure, among those within a share of LBP from midships."""

    share: float
    figure: Callable[[Assessment], float]
    name: str
    shown: str  # the figure's format
    source: str


def _total_area(one: Assessment) -> float:
    return one.curve.area() if one.curve else math.nan


def _searches(ship: Ship, method: Method) -> tuple[_Search, _Search]:
    """For the worst case, and for the midship one that joins it when it lies outside ±10 % LBP."""
    if not (method.is_original or is_high_speed(ship)):
        worst = _Search(OUTER_RANGE, _total_area, "area under the positive GZ curve", "{:.4f} m·rad", "3.1.1")
        return worst, replace(worst, share=INNER_RANGE, source="3.1.1.2")
    sources = ("SLF 40/Inf.14, 3.5", "drybasin's reading of resolution 14, 2.1")
    if is_high_speed(ship):
        sources = ("MCA guidance, 1.3.6", "MCA guidance, 6.7.2.2")
    share = math.inf if method.is_original else OUTER_RANGE
    return (
        _Search(share, lambda one: one.area_to_gz_max, "area up to the greatest GZ", "{:.4f} m·rad", sources[0]),
        _Search(INNER_RANGE, lambda one: one.residual_freeboard, "residual freeboard", "{:.2f} m", sources[1]),
    )


def worst_cases(ship: Ship, assessments: Sequence[Assessment], method: Method = MSC141) -> list[Choice]:
    """The worst case, and the worst within ±10 % LBP of midships if that one lies outside."""
    # The test's opening runs from under the water upward without limit, so it cannot leave the vehicle deck shut.
    load_line, solid = ship.required("subdivision_draught", "a damage"), set(tanks(ship, "solid"))
    opened = [one for one in assessments if one.case.opens_deck]
    holed = [one for one in opened if any(room.floor < load_line for room in one.case.rooms)]
    candidates = holed or opened or list(assessments)
    eligible = candidates + [one for one in assessments if one not in candidates and any(e.loss for e in one.endings)]
    choices: list[Choice] = []
    for search in _searches(ship, method):
        aft, forward = ship.lbp * (0.5 - search.share) - 1e-6, ship.lbp * (0.5 + search.share) + 1e-6
        # The 1995 method asks for the midship case only when a ro-ro space is damaged (2.1).
        if choices and (aft <= choices[0].damage.x <= forward or (method.is_original and not opened)):
            break
        # A case counts if an opening within the range reaches its rooms, though its own centre may lie outside.
        within = [
            one
            for one in eligible
            if aft <= one.case.x <= forward
            or (one.case.span[0] < forward - GRAZING and one.case.span[1] > aft + GRAZING)
        ]
        severity = partial(_severity, ship, search)
        ranked = sorted((min(one.endings, key=severity) for one in within), key=severity)
        worst = next((one for one in ranked if solid.isdisjoint(one.case.rooms)), None)
        if worst is None:
            continue
        damage = moved(worst.case, _within(worst.case.x, aft, forward))
        reason = _reason(worst, search, follows=bool(choices))
        if damage.x != worst.case.x:
            reason += f" Its centre is moved from x = {worst.case.x:g} m into the range."
        if severity(ranked[0])[0] < severity(worst)[0]:
            reason += f" Damage {ranked[0].case.name} is worse, but opens a tank that hsc.double_bottom makes solid."
        if not choices and is_high_speed(ship) and worst.curve:
            reason += _doubt(worst, ranked)
        as_bad = (one.case for one in ranked if severity(one)[0] == severity(worst)[0] and one is not worst)
        equals = tuple(moved(case, damage.x).name for case in as_bad if case.x == worst.case.x)
        choices.append(Choice(damage, reason, equals))
    return choices


def _within(x: float, aft: float, forward: float) -> float:
    """The nearest place in a range. Its ends are rounded inward to the millimetre, to make a short name."""
    return x if aft <= x <= forward else math.ceil(1000 * aft) / 1000 if x < aft else math.floor(1000 * forward) / 1000


def _severity(ship: Ship, search: _Search, one: Assessment) -> tuple[float, bool, bool, float]:
    """A ship that is lost comes first.

    Among equals, such as mirror images: a case that the file lists, then the full extent, then the midmost.
    """
    figure = round(search.figure(one), 5) if one.curve else -math.inf
    return figure, one.case.name not in ship.damages, one.case.lesser, round(abs(one.case.x - ship.lbp / 2), 3)


def _doubt(chosen: Assessment, others: Sequence[Assessment]) -> str:
    """A multihull's GZ peaks as its high hull lifts clear. Damage delays that, and so can add to the area up to it."""
    afloat = (one for one in others if one.curve)
    lowest = min(afloat, key=lambda one: (round(one.residual_freeboard, 2), one.case.lesser))
    if lowest.residual_freeboard > chosen.residual_freeboard - _LOWER:
        return ""
    return (
        f" Damage {lowest.case.name} leaves less freeboard, {lowest.residual_freeboard:.2f} m against "
        f"{chosen.residual_freeboard:.2f} m, and is worth testing too."
    )


def _reason(worst: Assessment, search: _Search, follows: bool) -> str:
    within = f"within ±{search.share:.0%} LBP of midships" if search.share < math.inf else "along the ship"
    if worst.curve is None:
        found = f"The worst damage {within}: the ship {worst.loss} in calm water"
    else:
        found = f"The least {search.name} {within}, {search.shown.format(search.figure(worst))}"
    return f"{found}{', since the worst case lies outside that range' * follows} ({search.source})."
