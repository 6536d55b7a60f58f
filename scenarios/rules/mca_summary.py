"""The summary of a high-speed craft's calculations that the MCA asks for (its guidance, 6.7.2)."""

from collections.abc import Sequence
from dataclasses import dataclass

from scenarios.rules import extent
from scenarios.rules.criterion import all_pass
from scenarios.rules.damage import Damage
from scenarios.rules.double_bottom import tanks
from scenarios.rules.stockholm import DeckWaterAssessment
from scenarios.ship.ship import Ship


@dataclass(frozen=True)
class McaCase:
    """One damage: its freeboard, and the water on deck that was considered (6.7.2.1). NaN where the craft is lost."""

    damage: str
    x: float
    side: str
    residual_freeboard: float  # m: the least of any damage that opens the same rooms
    hw: float  # m
    deck_water: float  # t, at rest
    area_to_gz_max: float  # m·rad, without the water
    passes: bool  # the Code
    passes_with_water: bool


@dataclass(frozen=True)
class McaTank:
    """How a double-bottom tank within a tested damage is modelled (6.7.2.3)."""

    damage: str
    room: str
    modelling: str  # "open", "solid" or "ballast"


@dataclass(frozen=True)
class McaSummary:
    """A check lists every damage case, and a test those that it ran."""

    hs: float  # on which the calculations are based
    season: str | None  # to which that Hs restricts the service
    damage_length: float
    penetration: float
    tested: tuple[str, ...]  # the worst damage and any midship one (6.7.2.2), or the one asked for
    cases: tuple[McaCase, ...]
    double_bottom: tuple[McaTank, ...]


def mca_case(endings: Sequence[DeckWaterAssessment], passes: bool) -> McaCase:
    """Of the case's final states, one that fails with the water on deck, if any does."""
    wet = min(endings, key=lambda ending: all_pass(ending.criteria))
    dry, case = wet.dry, wet.dry.case
    figures = (dry.least_freeboard, wet.hw, wet.tonnes, dry.area_to_gz_max)
    return McaCase(case.name, case.x, case.side.value, *figures, passes, all_pass(wet.criteria))


def mca_summary(
    ship: Ship, hs: float, season: str | None, cases: Sequence[McaCase], tested: Sequence[Damage]
) -> McaSummary:
    ballast = tanks(ship, "ballast")
    double_bottom = (
        McaTank(
            damage.name, room.name, "solid" if room not in damage.rooms else "ballast" if room in ballast else "open"
        )
        for damage in tested
        for room in tanks(ship, "open", "solid", "ballast")
        if room in damage.rooms or room in extent.rooms_reached(ship, damage.x, damage.side)
    )
    return McaSummary(
        hs=hs,
        season=season,
        damage_length=extent.damage_length(ship),
        penetration=extent.penetration(ship),
        tested=tuple(damage.name for damage in tested),
        cases=tuple(cases),
        double_bottom=tuple(double_bottom),
    )
