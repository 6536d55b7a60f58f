"""SOLAS 90: the damage stability of a passenger ship by regulations II-1/8 and 8-2.

With L the length of the deepest subdivision load line and B the breadth, the side damage is (8.4)

    min(3 m + 0.03·L, 11 m) long, and B/5 deep.
"""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from flooding.side import Side
from hydro.statics.multihull import is_multihull
from scenarios.rules.criterion import Criterion, at_least, at_most
from scenarios.rules.curve_criteria import CurveCriteria, MonohullCriteria
from scenarios.rules.damaged_ship import DamagedShip
from scenarios.rules.heeling_moments import HeelingMoments
from scenarios.rules.load_line import load_line_length
from scenarios.rules.persons import MANY_PERSONS, most_persons, persons_notices
from scenarios.rules.rule_set import RuleSet, register
from scenarios.rules.stage_criteria import cross_flooding_criteria, intermediate_stage_criteria
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_RESIDUAL_AREA = 0.015  # m·rad (8.2.3.2)
_ONE_COMPARTMENT_AREA_LIMIT = 22.0  # degrees from upright, up to which that area counts
_GREATER_AREA_LIMIT = 27.0  # degrees, for two compartments or more
_STAGE_GZ = 0.05  # m (8.2.4)
_STAGE_RANGE = 7.0  # degrees
_HEEL_BEFORE_EQUALISATION = 15.0  # degrees (8.5)
_LEAST_GM = 0.05  # m (8.6.1)
_ONE_COMPARTMENT_HEEL = 7.0  # degrees (8.6.2)
_HEEL_BY_CONSENT = 12.0  # degrees, which the Administration may allow for two compartments or more
_SYMMETRY = 1e-3  # m of heeling lever from the floodwater, with the ship upright


@register
class Solas90(RuleSet):
    """The rules by default, and those that the Stockholm Agreement and the model test presuppose."""

    name = "solas90"
    title = "SOLAS 90"

    def damage_length(self, ship: Ship) -> float:
        """By 8.4.1, in metres."""
        return min(3.0 + 0.03 * load_line_length(ship), 11.0)

    def penetration(self, ship: Ship) -> float:
        """By 8.4.2, in metres.

        A ship widened by sponsons takes the new breadth throughout (Directive 2003/25/EC, annex I, 2.2).
        """
        return ship.subdivision_breadth / 5

    def damages_main_bulkheads(self, ship: Ship) -> bool:
        """A one-compartment standard leaves the main bulkheads whole, unless regulation 8-2 applies."""
        return ship.tables.ship.compartment_standard == 2 or most_persons(ship) >= MANY_PERSONS

    def curve_criteria(
        self, damaged: DamagedShip, moments: Mapping[Side, HeelingMoments], displacement: float
    ) -> CurveCriteria:
        """The range, the area and the greatest GZ of 8.2.3."""
        return solas_curve_criteria(damaged, moments, displacement, area=_RESIDUAL_AREA)

    def other_criteria(self, damaged: DamagedShip) -> Iterator[Criterion]:
        """The final state (8.6), cross-flooding (8.5) and the intermediate stages (8.2.4)."""
        if damaged.ship.tables.ship.compartment_standard == 1 and damaged.crosses_subdivision:
            return  # regulation 8-2 asks no more of such a damage than 8.2.3
        yield from _metacentric_height(damaged)
        heel_limit = _ONE_COMPARTMENT_HEEL if damaged.compartments == 1 else _HEEL_BY_CONSENT
        yield at_most("Heel", "8.6.2", abs(damaged.final.heel), heel_limit, "°")
        yield _margin_line(damaged)
        first_heel = abs(damaged.stages[0].heel)
        before_equalisation = at_most("Heel before equalisation", "8.5", first_heel, _HEEL_BEFORE_EQUALISATION, "°")
        yield from cross_flooding_criteria(damaged, before_equalisation)
        yield from intermediate_stage_criteria(damaged, "8.2.4", least_gz=_STAGE_GZ, least_range=_STAGE_RANGE)

    def criteria_notices(self, ship: Ship) -> list[str]:
        """That regulation 8-2 is applied only for want of the number of persons."""
        return persons_notices(ship)

    def loading_notices(self, ship: Ship, loading: Loading) -> list[str]:
        """That a multihull has other rules."""
        if not is_multihull(ship.hull, loading.upright):
            return []
        return ["SOLAS 90 was written for monohulls. A high-speed multihull takes --rules hsc2000 or hsc1994."]

    def outcome_notices(self, cases: Sequence[DamagedShip]) -> list[str]:
        """Where a heel passes only with the Administration's consent."""
        heeled = [
            damaged.damage_name
            for damaged in cases
            if damaged.compartments > 1 and _ONE_COMPARTMENT_HEEL < abs(damaged.final.heel) <= _HEEL_BY_CONSENT
        ]
        if not heeled:
            return []
        return [
            f"{len(heeled)} cases, such as {heeled[0]}, heel 7° to 12°, which needs the Administration's consent "
            "(8.6.2)."
        ]


def solas_curve_criteria(
    damaged: DamagedShip, moments: Mapping[Side, HeelingMoments], displacement: float, *, area: float
) -> MonohullCriteria:
    """The criteria of 8.2.3 for heeling `moments` in t·m, a `displacement` in tonnes and a required `area` in m·rad."""
    return MonohullCriteria(
        paragraph="8.2.3",
        area=area,
        area_limit=_ONE_COMPARTMENT_AREA_LIMIT if damaged.compartments == 1 else _GREATER_AREA_LIMIT,
        heeling_levers={side.roll_sign: moments[side].greatest / displacement for side in Side},
    )


def _metacentric_height(damaged: DamagedShip) -> Iterator[Criterion]:
    """8.6.1 applies only to symmetrical flooding, and only to a ship that can be held afloat upright."""
    if damaged.final.loss not in (None, "capsizes"):
        return
    body = damaged.final.body
    upright = body.floating_at(0.0)
    if abs(body.centre_of_buoyancy(upright)[1]) < _SYMMETRY:
        gm = np.dot(body.metacentre(upright) - body.centre_of_gravity, upright.up)
        yield at_least("GM in symmetrical flooding", "8.6.1", gm, _LEAST_GM, "m")


def _margin_line(damaged: DamagedShip) -> Criterion:
    """The limit is zero, so the margin is a share of the line's height in the intact ship."""
    rest = damaged.final.rest
    height = rest.height_of(damaged.margin_line).min() if rest else math.nan
    intact_height = abs(damaged.loading.upright.height_of(damaged.margin_line).min())
    return at_least("Margin line above water", "8.6.3", height, 0.0, "m", scale=intact_height)
