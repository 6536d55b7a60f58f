"""The damage stability of one loading: by the ship's rules, the Stockholm calculation, and the cases to test."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import ResidualCurve
from flooding.side import Side
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress
from scenarios.presented import Presented
from scenarios.protocol.selection import worst_cases
from scenarios.rules.criterion import Criterion, all_pass
from scenarios.rules.damage_cases import as_case, main_bulkheads
from scenarios.rules.freeing_ports import FreeingPorts, freeing_ports
from scenarios.rules.heeling_moments import HeelingMoments
from scenarios.rules.limiting_kg import has_described_deck, required_cases
from scenarios.rules.mca_summary import McaSummary, mca_case, mca_summary
from scenarios.rules.registry import rule_set_of, rules_of
from scenarios.rules.residual_stability import Assessment, LoadedShip, loss_of
from scenarios.rules.stage_criteria import TIME_TO_EQUALISE
from scenarios.rules.stockholm import HIGHEST_HS, DeckWaterAssessment, check_hs, required_height
from scenarios.rules.undescribed_notices import undescribed_volume
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.statics.check_notices import arrangement_notices, outcome_notices
from scenarios.statics.curves import Equilibrium, equilibrium_of


@dataclass(frozen=True)
class Stability:
    """A damaged ship's positive GZ curve, and the criteria that it is judged by. NaN where the ship is lost.

    Heel counts from upright, toward the damage unless `heels_away`.
    """

    passes: bool
    loss: str | None  # why there is no equilibrium, or none within the capsize limits
    equilibrium: Equilibrium | None
    heels_away: bool  # the curve that governs is the one away from the damage
    area: float  # m·rad, under the whole positive curve
    range: float
    gz_max: float
    flooding_opening: str | None  # the opening that ends the range
    also_flooded: tuple[str, ...]  # through openings, or for want of buoyancy behind freeing ports
    margin: float  # the least of the criteria's
    criteria: tuple[Criterion, ...]
    heel: tuple[float, ...] = field(repr=False)
    gz: tuple[float, ...] = field(repr=False)


@dataclass(frozen=True)
class WaterOnDeck(Stability):
    """The same with the Stockholm water on deck."""

    residual_freeboard: float  # the least of any damage that opens the same rooms
    hw: float
    deck_water: float  # t, at rest
    limiting_hs: float | None


@dataclass(frozen=True)
class CheckedCase(Stability):
    """One damage, judged by the ship's rules. `damage` is a name that the other commands accept."""

    damage: str
    x: float
    side: str
    rooms: tuple[str, ...]
    compartments: int
    lesser_extent: bool
    residual_freeboard: float
    area_to_gz_max: float
    stockholm: WaterOnDeck


@dataclass(frozen=True)
class BarrierHeight:
    """`required` is None for a barrier that confines no water on deck in any case."""

    name: str
    height: float
    required: float | None


@dataclass(frozen=True)
class Season:
    """A period of the ship file, and whether its Hs is within the limiting one."""

    name: str
    hs: float
    passes: bool


@dataclass(frozen=True)
class Stockholm:
    """Compliance includes the rules. A limiting Hs of 4 m is unrestricted. Both are None without a vehicle deck."""

    hs: float
    passes: bool | None
    limiting_hs: float | None
    limiting_damage: str | None
    barriers: tuple[BarrierHeight, ...]
    freeing_ports: tuple[FreeingPorts, ...]
    seasons: tuple[Season, ...] = ()


@dataclass(frozen=True)
class ChosenCase:
    damage: str
    x: float
    side: str
    rooms: tuple[str, ...]
    reason: str


@dataclass(frozen=True)
class CheckResult(Presented):
    """`passes` is by `rules` alone. This is a screening calculation, and no approval."""

    ship: str
    loading: str
    rules: str
    displacement: float
    draught: float
    trim: float
    kg: float
    gm: float
    heeling_moments: dict[str, HeelingMoments]  # toward each side
    main_bulkheads: tuple[float, ...]  # their x
    passes: bool
    cases: tuple[CheckedCase, ...]
    stockholm: Stockholm
    test_cases: tuple[ChosenCase, ...]
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()
    mca: McaSummary | None = None  # of a high-speed craft
    undescribed_volume: float = 0.0  # m³ in no room that a damage reaches or that border a vehicle deck


def check_loading(
    ship: Ship, loading: Loading, hs: float, progress: Progress, season: str | None = None
) -> CheckResult:
    check_hs(hs)
    ship = ship.completed
    loaded = LoadedShip(ship, loading)
    moments = {side.value: loaded.moments[side] for side in Side}
    assessments = [Assessment(loaded, case) for case in required_cases(ship)]
    ports = freeing_ports(ship, assessments)
    exempt = [port.room for port in ports if port.exempt]

    def judged(one: Assessment) -> tuple[CheckedCase, list[DeckWaterAssessment]]:
        endings = [DeckWaterAssessment(ending, hs, exempt) for ending in one.endings]
        return _worst_of(endings), endings

    results = in_parallel(judged, assessments, f"Judging {len(assessments)} damage cases", progress)
    choices = worst_cases(ship, assessments)
    names = {one.case.name for one in assessments}
    # A case that is tested about another centre has another name, which is listed too.
    renamed = (as_case(ship, one.damage) for one in choices if one.damage.name not in names)
    results += [judged(Assessment(loaded, case)) for case in renamed]
    cases = tuple(case for case, _ in results)
    wet = [ending for _, endings in results for ending in endings]
    passes = all(case.passes for case in cases)
    mca = None
    if rule_set_of(ship).has_mca_summary:
        rows = [mca_case(endings, case.passes) for case, endings in results]
        mca = mca_summary(ship, hs, season, rows, [choice.damage for choice in choices])
    return CheckResult(
        ship=ship.name,
        loading=loading.name,
        rules=rules_of(ship),
        displacement=loading.displacement,
        draught=loading.draught,
        trim=loading.trim,
        kg=loading.kg,
        gm=loading.gm,
        heeling_moments=moments,
        main_bulkheads=tuple(main_bulkheads(ship)),
        passes=passes,
        cases=cases,
        stockholm=_stockholm(ship, hs, passes, cases, wet, ports),
        test_cases=tuple(
            ChosenCase(one.damage.name, one.damage.x, one.damage.side.value, one.damage.room_names, one.reason)
            for one in choices
        ),
        notices=(*arrangement_notices(ship, loading), *outcome_notices(ship, assessments), *ship.brief_notices),
        mca=mca,
        undescribed_volume=undescribed_volume(ship),
    )


def checked_case(dry: Assessment, hs: float, exempt: Collection[str]) -> CheckedCase:
    return _worst_of([DeckWaterAssessment(ending, hs, exempt) for ending in dry.endings])


def _worst_of(endings: Sequence[DeckWaterAssessment]) -> CheckedCase:
    """Of a case's final states: the worst by the rules, with the worst under water on deck."""

    def by_rules(case: CheckedCase) -> float:
        return min(one.margin for one in case.criteria if one.name != TIME_TO_EQUALISE)  # which they share

    cases = [_checked_ending(ending) for ending in endings]
    wet = min((case.stockholm for case in cases), key=lambda one: (one.passes, one.limiting_hs or 0.0, one.margin))
    limits = [case.stockholm.limiting_hs for case in cases]
    wet = replace(wet, limiting_hs=min(limits, key=lambda limit: limit or 0.0))
    return replace(min(cases, key=by_rules), stockholm=wet)


def _checked_ending(wet: DeckWaterAssessment) -> CheckedCase:
    dry, case = wet.dry, wet.dry.case
    return CheckedCase(
        **vars(_stability(dry, dry.final, dry.curve, tuple(dry.criteria()))),
        damage=case.name,
        x=case.x,
        side=case.side.value,
        rooms=case.room_names,
        compartments=case.compartments,
        lesser_extent=case.lesser,
        residual_freeboard=dry.residual_freeboard,
        area_to_gz_max=dry.area_to_gz_max,
        stockholm=WaterOnDeck(
            **vars(_stability(dry, wet.state, wet.curve, wet.criteria)),
            residual_freeboard=dry.least_freeboard,
            hw=wet.hw,
            deck_water=wet.tonnes,
            limiting_hs=wet.limiting_hs(),
        ),
    )


def _stability(
    dry: Assessment, state: FloodedShip, curve: ResidualCurve | None, criteria: tuple[Criterion, ...]
) -> Stability:
    return Stability(
        passes=all_pass(criteria),
        loss=loss_of(state),
        equilibrium=equilibrium_of(dry.loaded.ship, state.rest, dry.case.side) if state.rest else None,
        heels_away=curve is not None and curve.roll_sign != dry.case.side.roll_sign,
        area=curve.area() if curve else math.nan,
        range=curve.range if curve else math.nan,
        gz_max=curve.gz_max if curve else math.nan,
        flooding_opening=curve.flooding_opening if curve else None,
        also_flooded=tuple(room.name for room in state.open_rooms if room not in dry.case.rooms),
        margin=min(criterion.margin for criterion in criteria),
        criteria=criteria,
        heel=tuple(curve.heel.tolist()) if curve else (),
        gz=tuple(curve.gz.tolist()) if curve else (),
    )


def _stockholm(
    ship: Ship,
    hs: float,
    passes_dry: bool,
    cases: Sequence[CheckedCase],
    wet: Collection[DeckWaterAssessment],
    ports: tuple[FreeingPorts, ...],
) -> Stockholm:
    barriers = tuple(
        BarrierHeight(
            barrier.name,
            barrier.height,
            max((required_height(barrier, one.hw) for one in wet if barrier in one.confining), default=None),
        )
        for barrier in ship.barriers
    )
    if not any(one.dry.case.opens_deck for one in wet):
        return Stockholm(hs, None, None, None, barriers, ports)
    if not has_described_deck(ship):
        # Space in no room stands in for the deck. That can show a failure, but it is no ground for a pass.
        fails = not (passes_dry and all(case.stockholm.passes for case in cases))
        return Stockholm(hs, False if fails else None, None, None, barriers, ports, _seasons(ship, None))
    if not passes_dry:
        return Stockholm(hs, False, None, None, barriers, ports, _seasons(ship, None))
    worst = min(cases, key=lambda case: (case.stockholm.limiting_hs or 0.0, case.damage not in ship.damages))
    restricted = worst.stockholm.limiting_hs != HIGHEST_HS
    passes = all(case.stockholm.passes for case in cases)
    limit = worst.stockholm.limiting_hs
    return Stockholm(hs, passes, limit, worst.damage if restricted else None, barriers, ports, _seasons(ship, limit))


def _seasons(ship: Ship, limiting_hs: float | None) -> tuple[Season, ...]:
    seasons = ship.tables.hsc.seasons.items()
    return tuple(Season(name, hs, min(hs, HIGHEST_HS) <= (limiting_hs or 0.0)) for name, hs in seasons)
