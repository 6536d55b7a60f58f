"""The damage stability of one loading: by the ship's rules, the Stockholm calculation, and the cases to test."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from flooding.barriers import Barrier
from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import ResidualCurve
from flooding.side import Side
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress
from scenarios.protocol.selection import Choice, worst_cases
from scenarios.rules.criterion import Criterion, all_pass
from scenarios.rules.damage_cases import as_case, main_bulkheads
from scenarios.rules.freeing_ports import FreeingPorts, freeing_ports
from scenarios.rules.limiting_kg import has_described_deck, required_cases
from scenarios.rules.mca_summary import mca_case, mca_summary
from scenarios.rules.registry import rule_set_of
from scenarios.rules.residual_stability import Assessment, LoadedShip, loss_of
from scenarios.rules.stage_criteria import TIME_TO_EQUALISE
from scenarios.rules.stockholm import HIGHEST_HS, DeckWaterAssessment, check_hs, required_height
from scenarios.rules.undescribed_notices import undescribed_volume
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.statics.check_notices import arrangement_notices, outcome_notices
from scenarios.statics.check_result import (
    BarrierHeight,
    CheckedCase,
    CheckedLoadings,
    CheckResult,
    ChosenCase,
    Season,
    Stability,
    Stockholm,
    WaterOnDeck,
)
from scenarios.statics.curves import equilibrium_of


class _Judged(NamedTuple):
    """One damage case as it is reported, and each of its final states with water on deck."""

    case: CheckedCase
    endings: list[DeckWaterAssessment]


def check_loading(
    ship: Ship, loading: Loading, hs: float, progress: Progress, season: str | None = None
) -> CheckResult:
    """Judges every required damage case, without and with the water on deck for the significant wave height `hs` (m).

    `season` only names where that wave height came from.
    """
    check_hs(hs)
    ship = ship.completed
    rule_set = rule_set_of(ship)
    loaded = LoadedShip(ship, loading)
    moments = {side.value: loaded.moments[side] for side in Side}
    assessments = [Assessment(loaded, case) for case in required_cases(ship)]
    ports = freeing_ports(ship, assessments)
    judge = partial(_judge, hs=hs, exempt=[compartment.room for compartment in ports if compartment.exempt])
    judged = in_parallel(judge, assessments, f"Judging {len(assessments)} damage cases", progress)

    # A case that is tested about another centre has another name, which is listed too.
    choices = worst_cases(ship, assessments)
    names = {assessment.case.name for assessment in assessments}
    for choice in choices:
        if choice.damage.name not in names:
            judged.append(judge(Assessment(loaded, as_case(ship, choice.damage))))

    cases = tuple(case for case, _ in judged)
    mca = None
    if rule_set.has_mca_summary:
        rows = [mca_case(endings, case.passes) for case, endings in judged]
        mca = mca_summary(ship, hs, season, rows, tested=[choice.damage for choice in choices])
    return CheckResult(
        ship=ship.name,
        loading=loading.name,
        rules=rule_set.name,
        displacement=loading.displacement,
        draught=loading.draught,
        trim=loading.trim,
        kg=loading.kg,
        gm=loading.gm,
        heeling_moments=moments,
        main_bulkheads=tuple(main_bulkheads(ship)),
        passes=all(case.passes for case in cases),
        cases=cases,
        stockholm=_stockholm(ship, hs, judged, ports),
        test_cases=tuple(_chosen_case(choice) for choice in choices),
        notices=(*arrangement_notices(ship, loading), *outcome_notices(ship, assessments), *ship.brief_notices),
        mca=mca,
        undescribed_volume=undescribed_volume(ship),
    )


def together(results: Sequence[CheckResult]) -> CheckedLoadings:
    """The checks of one ship's loadings. A notice that is not about all of them names its own."""
    with_water = [result.stockholm.passes for result in results]
    shared = [text for text in results[0].notices if all(text in result.notices for result in results)]
    own = [f"{result.loading}: {text}" for result in results for text in result.notices if text not in shared]
    return CheckedLoadings(
        ship=results[0].ship,
        passes=all(result.passes for result in results),
        stockholm_passes=False if False in with_water else None if None in with_water else True,
        loadings=tuple(results),
        notices=(*own, *shared),
    )


def checked_case(dry: Assessment, hs: float, exempt: Collection[str]) -> CheckedCase:
    """One damage case as a check reports it, for the significant wave height `hs` (m).

    `exempt` names the rooms whose freeing ports excuse them from water on deck.
    """
    return _judge(dry, hs, exempt).case


def _judge(dry: Assessment, hs: float, exempt: Collection[str]) -> _Judged:
    """Of the case's final states, it reports the worst by the rules, with the worst under water on deck."""
    endings = [DeckWaterAssessment(ending, hs, exempt) for ending in dry.endings]
    checked = [_checked_ending(ending) for ending in endings]
    with_water = [ending.stockholm for ending in checked]
    worst_dry = min(checked, key=_margin_of_state)
    worst_wet = min(with_water, key=lambda wet: (wet.passes, wet.limiting_hs or 0.0, wet.margin))
    limiting_hs = min((wet.limiting_hs for wet in with_water), key=lambda limit: limit or 0.0)
    case = replace(worst_dry, stockholm=replace(worst_wet, limiting_hs=limiting_hs))
    return _Judged(case=case, endings=endings)


def _margin_of_state(ending: CheckedCase) -> float:
    """The least margin but for that of the time to equalise, which a case's final states share."""
    return min(criterion.margin for criterion in ending.criteria if criterion.name != TIME_TO_EQUALISE)


def _checked_ending(wet: DeckWaterAssessment) -> CheckedCase:
    dry = wet.dry
    without_water = _stability(dry, dry.final, dry.curve, tuple(dry.criteria()))
    with_water = _stability(dry, wet.state, wet.curve, wet.criteria)
    return CheckedCase(
        **vars(without_water),
        damage=dry.case.name,
        x=dry.case.x,
        side=dry.case.side.value,
        rooms=dry.case.room_names,
        compartments=dry.case.compartments,
        lesser_extent=dry.case.lesser,
        residual_freeboard=dry.residual_freeboard,
        area_to_gz_max=dry.area_to_gz_max,
        stockholm=WaterOnDeck(
            **vars(with_water),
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
        equilibrium=equilibrium_of(dry.ship, state.rest, dry.case.side) if state.rest else None,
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


def _chosen_case(choice: Choice) -> ChosenCase:
    damage = choice.damage
    return ChosenCase(
        damage=damage.name, x=damage.x, side=damage.side.value, rooms=damage.room_names, reason=choice.reason
    )


def _stockholm(ship: Ship, hs: float, judged: Sequence[_Judged], ports: tuple[FreeingPorts, ...]) -> Stockholm:
    """The verdict with water on deck, from all the cases."""
    cases = [case for case, _ in judged]
    endings = [ending for _, case_endings in judged for ending in case_endings]
    no_verdict = Stockholm(
        hs=hs,
        passes=None,
        limiting_hs=None,
        limiting_damage=None,
        barriers=tuple(_barrier_height(barrier, endings) for barrier in ship.barriers),
        freeing_ports=ports,
    )
    if not any(ending.dry.case.opens_deck for ending in endings):
        return no_verdict

    passes_dry = all(case.passes for case in cases)
    passes_wet = all(case.stockholm.passes for case in cases)
    if not passes_dry:
        return replace(no_verdict, passes=False, seasons=_seasons(ship, None))
    if not has_described_deck(ship):
        # Space in no room stands in for the deck. That can show a failure, but it is no ground for a pass.
        return replace(no_verdict, passes=None if passes_wet else False, seasons=_seasons(ship, None))

    # Among equals, a damage of the ship file is the one to name.
    worst = min(cases, key=lambda case: (case.stockholm.limiting_hs or 0.0, case.damage not in ship.damages))
    limiting_hs = worst.stockholm.limiting_hs
    return replace(
        no_verdict,
        passes=passes_wet,
        limiting_hs=limiting_hs,
        limiting_damage=None if limiting_hs == HIGHEST_HS else worst.damage,
        seasons=_seasons(ship, limiting_hs),
    )


def _barrier_height(barrier: Barrier, endings: Sequence[DeckWaterAssessment]) -> BarrierHeight:
    required = [required_height(barrier, ending.hw) for ending in endings if barrier in ending.confining]
    return BarrierHeight(name=barrier.name, height=barrier.height, required=max(required, default=None))


def _seasons(ship: Ship, limiting_hs: float | None) -> tuple[Season, ...]:
    """A sea above 4 m puts no more water on deck than one of 4 m."""
    return tuple(
        Season(name=name, hs=hs, passes=min(hs, HIGHEST_HS) <= (limiting_hs or 0.0))
        for name, hs in ship.tables.hsc.seasons.items()
    )
