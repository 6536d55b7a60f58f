"""The whole test: its programme, the experiments of each damage case, and the verdict."""

from dataclasses import dataclass, field, replace
from pathlib import Path

from hydro.support.errors import InputError
from hydro.support.progress import prefixed
from scenarios.model_test.case_runs import CaseResult, run_case
from scenarios.model_test.firmness import Firmness, HeeledTrial, variant_verdicts
from scenarios.model_test.programme import Programme, plan_programme
from scenarios.presented import Presented
from scenarios.protocol.criteria import Verdict, worst
from scenarios.protocol.method import MSC141, Method, method_for
from scenarios.protocol.model_checks import model_notices, programme_notices
from scenarios.protocol.seaway import check_sea
from scenarios.rules.criterion import all_pass
from scenarios.rules.damage_cases import as_case
from scenarios.rules.heeling_moments import moment_notices
from scenarios.rules.limiting_kg import exempt_rooms
from scenarios.rules.mca_summary import McaSummary, mca_case, mca_summary
from scenarios.rules.persons import persons_notices
from scenarios.rules.registry import criteria_notices, rule_set_of, rules_of
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.rules.stockholm import DeckWaterAssessment
from scenarios.rules.undescribed_notices import damage_notices, undescribed_notices, undescribed_volume
from scenarios.runs.design import Design
from scenarios.runs.runner import Runner
from scenarios.runs.trial import Trial
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship


@dataclass(frozen=True, eq=False)
class ModelTestResult(Presented):
    """A screening estimate of the model test, which holds only for the tested loading. It is no approval."""

    ship: str
    loading: str
    displacement: float
    kg: float
    gm: float
    limiting_kg: float | None  # of `rules`, at the loading's draught and trim
    hs: float
    seed: int
    verdict: Verdict
    firmness: Firmness | None  # None unless it was examined
    cases: tuple[CaseResult, ...]
    notices: tuple[str, ...]
    report: Path | None = None
    overview: Path | None = None
    method: str = "msc141"
    rules: str = "solas90"
    season: str | None = None  # whose Hs was tested
    mca: McaSummary | None = None  # of a high-speed craft
    meets_rules: bool | None = None  # in the tested loading, which a model test presupposes. None if it is not known
    rules_finding: str = ""
    departures: tuple[str, ...] = ()  # where the damage or the loading is not the one that the resolution asks for
    undescribed_volume: float = 0.0  # m³ in no room that a damage reaches or that border a vehicle deck
    _is_asked_damage: bool = field(default=True, repr=False)
    _last_notices: tuple[str, ...] = field(default=(), repr=False)  # those on the files, shown after the cases'
    _method: Method = field(default=MSC141, repr=False)  # its figures and wording, for the report


def run_model_test(
    ship: Ship,
    loading: Loading,
    *,
    damage: str | None,
    at_limit: bool,
    hs: float,
    runs: int | None,
    seed: int,
    firmness: bool,
    runner: Runner,
    method: str = "msc141",
    season: str | None = None,
) -> ModelTestResult:
    """`runs` are for each sea state; None is the least that the method asks for."""
    ship = ship.completed
    standard = method_for(ship, method)
    runs = standard.runs if runs is None else runs
    check_programme(hs, runs, seed, standard)
    programme = plan_programme(ship, loading, damage, at_limit, runner.progress, standard)
    loading, mca = programme.loading, _mca_summary(ship, programme, hs, season)
    notices = (
        *programme.notices,
        *undescribed_notices(ship),
        *persons_notices(ship),
        *moment_notices(ship),
        *programme_notices(ship, hs, runs, standard),
        *model_notices(ship, loading),
        *criteria_notices(ship),
        *ship.brief_notices,
    )
    cases = []
    for choice in programme.choices:
        design = Design(ship, loading, choice.damage, method=standard)
        case_runner = runner.with_progress(prefixed(runner.progress, choice.damage.name))
        case = run_case(design, reason=choice.reason, hs=hs, runs=runs, seed=seed, runner=case_runner)
        if firmness:
            trials = _trials(case, standard, hs)
            case = replace(case, variants=variant_verdicts(design, trials, case.verdict, case_runner))
        said = damage_notices(ship, choice.damage)  # by the notice on the whole ship
        cases.append(replace(case, notices=tuple(text for text in case.notices if text not in said)))
    verdict = worst(case.verdict for case in cases)
    changed = (worst(one.verdict for one in same) for same in zip(*(case.variants for case in cases), strict=True))
    return ModelTestResult(
        ship=ship.name,
        loading=loading.name,
        displacement=loading.displacement,
        kg=loading.kg,
        gm=loading.gm,
        limiting_kg=programme.limiting_kg,
        hs=hs,
        seed=seed,
        verdict=verdict,
        firmness=("firm" if all(other == verdict for other in changed) else "marginal") if firmness else None,
        cases=tuple(cases),
        notices=notices,
        method=standard.name,
        rules=rules_of(ship),
        season=season,
        mca=mca,
        meets_rules=programme.meets_rules,
        rules_finding=programme.rules_finding,
        departures=(*programme.damage_departures, *programme.loading_departures),
        undescribed_volume=undescribed_volume(ship),
        _is_asked_damage=not programme.damage_departures,
        _last_notices=ship.brief_notices,
        _method=standard,
    )


def check_programme(hs: float, runs: int, seed: int, method: Method = MSC141) -> None:
    check_sea(hs, seed)
    most = method.most_runs
    if not 1 <= runs <= most:
        raise InputError(f"runs is {runs}; give 1 to {most}. The test asks for {method.runs} or more.")


def _trials(case: CaseResult, method: Method, hs: float) -> list[HeeledTrial]:
    """The case's own wave trains, each with its extra heel. A ship that cannot float is lost in any one."""
    seas = {sea.number: sea for sea in case.sea_states}
    return [
        HeeledTrial(
            Trial(hs, run.seed or 0, None, seas[run.sea_state].tp, seas[run.sea_state].gamma, method.limits),
            run.extra_heel,
        )
        for run in case.runs
    ] or [HeeledTrial(Trial(hs, 1, None), 0.0)]


def _mca_summary(ship: Ship, programme: Programme, hs: float, season: str | None) -> McaSummary | None:
    if not rule_set_of(ship).has_mca_summary or ship.tables.heeling_moments is None:
        return None
    loaded, tested = LoadedShip(ship, programme.loading), [choice.damage for choice in programme.choices]
    exempt, judged = exempt_rooms(loaded), (Assessment(loaded, as_case(ship, damage)) for damage in tested)
    cases = []
    for dry in judged:
        passes = all(all_pass(ending.criteria()) for ending in dry.endings)
        cases.append(mca_case([DeckWaterAssessment(ending, hs, exempt) for ending in dry.endings], passes))
    return mca_summary(ship, hs, season, cases, tested)
