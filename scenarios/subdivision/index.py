"""The attained index of one ship against each required one, with the measures that go with it."""

import math
from collections.abc import Mapping
from dataclasses import replace

from hydro.support.errors import InputError
from hydro.support.progress import prefixed
from scenarios.model_test.procedure import check_programme, run_model_test
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.rules.persons import MANY_PERSONS
from scenarios.rules.registry import rule_set_of
from scenarios.rules.undescribed_notices import undescribed_notices
from scenarios.runs.runner import Runner
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.statics.check import check_loading
from scenarios.subdivision.attained import Subdivision, Survivals, minor_extent, subdivide
from scenarios.subdivision.draughts import Draught
from scenarios.subdivision.regimes import model_test_regime, solas_regime, stockholm_regime
from scenarios.subdivision.result import IndexResult, MinorDamage, PartialIndex, StandardIndex
from scenarios.subdivision.simulated import Simulations, simulate_worst
from scenarios.subdivision.standards import (
    PARTIAL_SHARE,
    STANDARDS,
    Complement,
    Edition,
    Rules,
    complement_of,
    with_most_crew,
)

_MINOR_S = 0.9  # 8.2
_FEW_PERSONS = (
    "The minor damage of regulation 8.3 fails with the extent for 400 persons. The smaller extent for fewer is not "
    "calculated, so the ship is not shown to meet the Directive or all of SOLAS 2020."
)


def subdivision_index(
    ship: Ship,
    loading: Loading,
    *,
    rules: Rules,
    hs: float,
    simulations: Simulations,
    model_test: bool,
    runner: Runner,
) -> IndexResult:
    if rules not in STANDARDS:
        raise InputError(f"rules is {rules!r}; give one of {', '.join(map(repr, STANDARDS))}.")
    check_programme(hs, BASIN_RUNS, simulations.seed)
    reason_for_no_index = rule_set_of(ship).reason_for_no_index
    if reason_for_no_index:
        raise ship.fault("hsc.rules", f"{reason_for_no_index}. Set it to 'solas90' to treat it as a ship.")
    ship = ship.completed
    on_board = complement_of(ship)
    check = check_loading(ship=ship, loading=loading, hs=hs, progress=prefixed(runner.progress, "Stockholm"))
    subdivision = subdivide(ship, loading, runner.progress)
    editions = {edition: subdivision.survivals(edition) for edition in {one.edition for one in STANDARDS.values()}}
    minors = {edition: _minor_damage(subdivision, survivals) for edition, survivals in editions.items()}
    standards = _standards(subdivision, editions, minors, on_board)
    if ship.tables.ship.persons is None:
        crewed = with_most_crew(ship, on_board)
        stricter = _standards(subdivision, editions, minors, crewed)
        fails_only_with_crew = any(standards[key].passes and not stricter[key].passes for key in standards)
        is_drawn_in = on_board.persons < MANY_PERSONS <= crewed.persons and not minors[2020].passes
        if fails_only_with_crew or is_drawn_in:
            on_board, standards = crewed, stricter
    has_many = on_board.persons >= MANY_PERSONS
    if not (has_many or minors[2020].passes):
        on_board = replace(on_board, notices=(*on_board.notices, _FEW_PERSONS))
    survivals = editions[STANDARDS[rules].edition]
    chosen, cases = standards[rules], tuple(subdivision.case(term, survivals, hs) for term in subdivision.terms)

    simulated, notices = (
        simulate_worst(subdivision, survivals, simulations, runner) if simulations.count else (None, [])
    )
    test = None
    if model_test:
        test = run_model_test(
            ship,
            loading,
            damage=None,
            at_limit=False,
            hs=hs,
            runs=BASIN_RUNS,
            seed=simulations.seed,
            firmness=False,
            runner=runner,
        )
        notices += [*test.notices, *(notice for case in test.cases for notice in case.notices)]
    notices = [*on_board.notices, *subdivision.notices, *check.notices, *notices]
    # The index reaches deeper than the statutory damage, so its own notice of undescribed space covers that one.
    left_out = {*ship.brief_notices, *undescribed_notices(ship)} - set(subdivision.notices)
    return IndexResult(
        ship=ship.name,
        loading=loading.name,
        rules=rules,
        attained=chosen.attained,
        required=chosen.required,
        partial=chosen.partial,
        p_sum=math.fsum(case.weight for case in cases),
        passes=chosen.passes,
        persons=on_board.persons,
        lifeboat_places=on_board.lifeboat_places,
        subdivision_length=subdivision.zones.length,
        zones=tuple(subdivision.zones.limits),
        sides=tuple(side.value for side in subdivision.sides),
        draughts=tuple(
            _partial_index(subdivision, draught, index, chosen.required)
            for draught, index in zip(subdivision.draughts, chosen.partial, strict=True)
        ),
        standards=tuple(standards.values()),
        minor_damage=minors[STANDARDS[rules].edition] if has_many else None,
        hs=hs,
        attained_normalised=math.fsum(case.weight * case.s_normalised for case in cases),
        expected_critical_hs=math.fsum(case.weight * case.critical_hs for case in cases),
        regimes=(
            stockholm_regime(check),
            model_test_regime(test),
            solas_regime(standards["solas2020"], minors[2020], has_many),
        ),
        simulated=simulated,
        cases=cases,
        notices=(*dict.fromkeys(text for text in notices if text not in left_out), *ship.brief_notices),
    )


def _standards(
    subdivision: Subdivision,
    editions: Mapping[Edition, Survivals],
    minors: Mapping[Edition, MinorDamage],
    on_board: Complement,
) -> dict[Rules, StandardIndex]:
    partials = {edition: subdivision.partial_indices(survivals) for edition, survivals in editions.items()}
    found = {}
    for rules, standard in STANDARDS.items():
        partial, required = partials[standard.edition], standard.required(on_board, subdivision.zones.length)
        attained = subdivision.weighted(partial)
        passes = attained >= required and min(partial) >= PARTIAL_SHARE * required
        if standard.includes_minor_damage:
            # Fewer persons have a smaller damage, which is not calculated. A pass needs that of the many to pass.
            passes = passes and minors[standard.edition].passes
        found[rules] = StandardIndex(rules, standard.title, attained, required, partial, passes)
    return found


def _partial_index(subdivision: Subdivision, draught: Draught, attained: float, required: float) -> PartialIndex:
    loading = draught.loading
    return PartialIndex(
        name=draught.name,
        loading=loading.name,
        draught=loading.draught,
        trim=loading.trim,
        displacement=loading.displacement,
        kg=loading.kg,
        gm=loading.gm,
        heeling_moment=max(moments.greatest for moments in draught.moments.values()),
        weight=draught.weight,
        attained=attained,
        passes=attained >= PARTIAL_SHARE * required,
        p_sum=math.fsum(term.share for term in subdivision.terms if term.draught is draught),
    )


def _minor_damage(subdivision: Subdivision, survivals: Survivals) -> MinorDamage:
    """With the extent for 400 persons or more."""
    factors = {term: term.worst(survivals).s() for term in subdivision.terms if term.is_minor}
    term, s = min(factors.items(), key=lambda item: item[1])
    return MinorDamage(*minor_extent(subdivision.zones), s, term.name, term.draught.name, s >= _MINOR_S)
