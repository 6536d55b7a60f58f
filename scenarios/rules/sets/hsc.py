"""What the High-Speed Craft Codes of 2000 and 1994 share, for side damage to a passenger craft.

Most of their figures were not checked against the Codes' text. The output lists those, and the [hsc] table can replace
each. Water on deck and the model test follow the guidance of the UK's Maritime and Coastguard Agency (MCA).
"""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, fields, replace
from functools import lru_cache
from typing import ClassVar

import numpy as np
from manifold3d import Manifold

from flooding.flooded_ship import FloodedShip
from flooding.side import Side
from hydro.statics.hydrostatics import Position
from hydro.statics.multihull import is_multihull
from hydro.statics.solid import below
from scenarios.rules.case_choice import AREA_TO_GZ_MAX, RESIDUAL_FREEBOARD, CaseChoice
from scenarios.rules.criterion import Criterion, at_least, at_most
from scenarios.rules.curve_criteria import CurveCriteria, MonohullCriteria, MultihullCriteria
from scenarios.rules.damaged_ship import DamagedShip
from scenarios.rules.heeling_moments import HeelingMoments, heeling_moments
from scenarios.rules.rule_set import RuleSet
from scenarios.rules.sets.solas90 import solas_curve_criteria
from scenarios.rules.stage_criteria import cross_flooding_criteria, intermediate_stage_criteria
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

MULTIHULL_ANNEX = 7
MONOHULL_ANNEX = 8
_MULTIHULL_AREA = 0.028  # m·rad
_MONOHULL_AREA = 0.015  # m·rad


@dataclass(frozen=True, kw_only=True)
class HscFigures:
    """The figures of a Code for one craft. Each is a key of [hsc], and has a default where the Codes agree."""

    damage_length: float  # m
    penetration: float  # m
    inclination: float = 10.0  # degrees in any direction, in the final state
    transient_inclination: float = 15.0  # degrees, before equalisation
    opening_height: float  # m above the final waterline
    stage_gz: float = 0.05  # m, in intermediate stages
    stage_range: float = 7.0  # degrees, in intermediate stages
    residual_area: float  # m·rad
    roll_angle: float = 15.0  # degrees over which annex 7 takes that area
    wind_heel: float  # degrees in a steady wind, under annex 7
    area_limit: float = 27.0  # degrees up to which annex 8 takes that area


_KEYS = tuple(field.name for field in fields(HscFigures))
_UNITS = {  # the others are in degrees
    "damage_length": " m",
    "penetration": " m",
    "opening_height": " m",
    "stage_gz": " m",
    "residual_area": " m·rad",
}
# The figures that only one annex uses, none of which is confirmed.
_KEYS_OF_ANNEX = {
    MULTIHULL_ANNEX: ("residual_area", "roll_angle", "wind_heel"),
    MONOHULL_ANNEX: ("area_limit",),
    None: (),
}


class HscCode(RuleSet):
    """A High-Speed Craft Code. An edition gives its figures, and this class applies them."""

    case_choice = CaseChoice(
        worst=AREA_TO_GZ_MAX,
        worst_source="MCA guidance, 1.3.6",
        midship=RESIDUAL_FREEBOARD,
        midship_source="MCA guidance, 6.7.2.2",
        # A multihull's GZ peaks as its high hull lifts clear. Damage delays that, and so can add to the area up to it.
        names_lower_freeboard=True,
    )
    has_mca_summary = True
    reason_for_no_index = "a high-speed craft has no subdivision index"

    # The keys of the unconfirmed figures that apply under any annex.
    unconfirmed: ClassVar[tuple[str, ...]] = (
        "damage_length",
        "inclination",
        "transient_inclination",
        "opening_height",
        "stage_gz",
        "stage_range",
    )

    @abstractmethod
    def own_figures(self, ship: Ship) -> HscFigures:
        """The edition's figures for this craft, before the ship file replaces any."""

    def figures(self, ship: Ship) -> HscFigures:
        """The figures that are applied: those of the ship file, and otherwise the edition's."""
        return _figures(self, ship)

    def annex(self, ship: Ship) -> int | None:
        """The annex that gives the residual criteria. None stands for those of SOLAS 90."""
        return _annex_for_hull(ship)

    def residual_area(self, ship: Ship) -> float:
        """The area that the annex asks for, in m·rad."""
        return _MULTIHULL_AREA if self.annex(ship) == MULTIHULL_ANNEX else _MONOHULL_AREA

    def damage_length(self, ship: Ship) -> float:
        return self.figures(ship).damage_length

    def penetration(self, ship: Ship) -> float:
        return self.figures(ship).penetration

    def heeling_moments(self, ship: Ship, loading: Loading, side: Side) -> HeelingMoments:
        """In t·m. Annex 7 takes the wind at the lightest service draught, which the lightship's cannot exceed."""
        wind_draught = ship.tables.ship.lightship_draught if self.annex(ship) == MULTIHULL_ANNEX else None
        return heeling_moments(ship, loading, side, wind_draught)

    def curve_criteria(
        self, damaged: DamagedShip, moments: Mapping[Side, HeelingMoments], displacement: float
    ) -> CurveCriteria:
        """Those of the craft's annex."""
        figures = self.figures(damaged.ship)
        annex = self.annex(damaged.ship)
        if annex == MULTIHULL_ANNEX:
            wind_and_crowding = {side: moments[side].wind + moments[side].passengers for side in Side}
            return MultihullCriteria(
                area=figures.residual_area,
                roll_angle=figures.roll_angle,
                wind_heel=figures.wind_heel,
                wind_lever=moments[Side.STARBOARD].wind / displacement,  # the same toward either side
                heeling_levers={side.roll_sign: wind_and_crowding[side] / displacement for side in Side},
            )
        if annex == MONOHULL_ANNEX:
            return MonohullCriteria(
                paragraph="annex 8, 2.1",
                area=figures.residual_area,
                area_limit=figures.area_limit,
                heeling_levers={side.roll_sign: moments[side].greatest / displacement for side in Side},
            )
        return solas_curve_criteria(damaged, moments, displacement, area=figures.residual_area)

    def other_criteria(self, damaged: DamagedShip) -> Iterator[Criterion]:
        """The inclination (2.13), what must stay above the water (2.6), cross-flooding and the intermediate stages."""
        figures = self.figures(damaged.ship)
        yield at_most("Inclination", "2.13", _inclination(damaged.final), figures.inclination, "°")
        yield from _heights_above_water(damaged, figures.opening_height)

        first_inclination = _inclination(damaged.stages[0])
        before_equalisation = at_most(
            "Inclination before equalisation", "2.13", first_inclination, figures.transient_inclination, "°"
        )
        yield from cross_flooding_criteria(damaged, before_equalisation)

        annex = self.annex(damaged.ship)
        paragraph = f"annex {annex}, 2" if annex else "8.2.4"
        yield from intermediate_stage_criteria(
            damaged, paragraph, least_gz=figures.stage_gz, least_range=figures.stage_range
        )

    def extent_notices(self, ship: Ship) -> list[str]:
        """Whether the size of the damage is unconfirmed."""
        return self._unconfirmed_notices(ship, ("damage_length", "penetration"))

    def criteria_notices(self, ship: Ship) -> list[str]:
        """The unconfirmed figures, and what is not judged."""
        annex = self.annex(ship)
        criteria = f"annex {annex}" if annex else "SOLAS 90"
        notices = [
            *self._unconfirmed_notices(ship, _KEYS),
            "Only side damage is judged, and not the Code's bottom, bow or stern damage. With water on deck the "
            f"residual criteria of {criteria} apply without any limit of heel, which is drybasin's reading of the "
            "MCA's guidance.",
            *self.weather_notices(ship),
        ]
        if not ship.tables.hsc.embarkation:
            notices.append("hsc.embarkation is not given, so the freeboard at the embarkation points is not judged.")
        return notices

    def weather_notices(self, ship: Ship) -> list[str]:
        """What the edition takes for the worst intended conditions, where its figures depend on them."""
        return []

    def _unconfirmed_notices(self, ship: Ship, keys: Iterable[str]) -> list[str]:
        """Of those among the `keys` that apply, are unconfirmed, and are not given in the ship file."""
        figures = self.figures(ship)
        unconfirmed = {*self.unconfirmed, *_KEYS_OF_ANNEX[self.annex(ship)]} - set(_given_figures(ship))
        listed = [f"{key} {getattr(figures, key):.3g}{_UNITS.get(key, '°')}" for key in keys if key in unconfirmed]
        if not listed:
            return []
        return [
            f"Unconfirmed figures of {self.title}: {', '.join(listed)}. Check them against the Code, and give them "
            "under these keys in [hsc]."
        ]


def underwater_body(ship: Ship) -> Manifold:
    """The hull up to the subdivision draught, from which the Codes take the size of the damage."""
    waterline = _design_waterline(ship)
    return below(ship.hull, waterline.up, waterline.level)


def _design_waterline(ship: Ship) -> Position:
    return Position(0.0, 0.0, ship.required("subdivision_draught", "a damage"))


@lru_cache(maxsize=8)
def _annex_for_hull(ship: Ship) -> int:
    if ship.tables.hsc.annex:
        return ship.tables.hsc.annex
    return MULTIHULL_ANNEX if is_multihull(ship.hull, _design_waterline(ship)) else MONOHULL_ANNEX


@lru_cache(maxsize=8)
def _figures(code: HscCode, ship: Ship) -> HscFigures:
    return replace(code.own_figures(ship), **_given_figures(ship))


def _given_figures(ship: Ship) -> dict[str, float]:
    return ship.tables.hsc.model_dump(include=set(_KEYS), exclude_none=True)


def _inclination(state: FloodedShip) -> float:
    """Degrees from the horizontal, in any direction."""
    if state.rest is None:
        return math.nan
    return math.degrees(math.acos(min(state.rest.up[2], 1.0)))


def _heights_above_water(damaged: DamagedShip, opening_height: float) -> Iterator[Criterion]:
    """Of the openings and the embarkation points, where the craft has any. The margins are shares of the draught."""
    rest = damaged.final.rest
    draught = damaged.loading.draught
    # An opening that water has reached on the way to the final state counts too.
    lowest_opening = min(stage.height_of_openings(rest) for stage in damaged.stages) if rest else math.nan
    if lowest_opening != math.inf:
        yield at_least("Openings above water", "2.6", lowest_opening, opening_height, "m", scale=draught)
    points = damaged.ship.tables.hsc.embarkation
    if points:
        lowest_point = rest.height_of(np.array(points)).min() if rest else math.nan
        yield at_least("Embarkation points above water", "2.6", lowest_point, 0.0, "m", scale=draught)
