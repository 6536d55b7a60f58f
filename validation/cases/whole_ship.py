"""The damaged ship as a whole: convergence, and its critical wave height beside the static estimates."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from scenarios.capsize_search.doubts import UNEXPLAINED_SCATTER
from scenarios.rules.damage import holed_ship
from scenarios.rules.static_estimates import TARGET_HS, static_estimates
from validation.critical_sea import HIGHEST, STEP, SeaTrials
from validation.evidence import Context, Evidence, Line, Panel, absolute, relative, within_range
from validation.fleet import FLEET, Member, design_of, loading_keys

_CONVERGENCE_RUNS = 12  # at each wave height
_REFINEMENTS = {"time_step": 2, "deck_cell": 2, "panel_size": 1.5}  # Capytaine's time grows with the sixth power
_BOUNDARY_RUNS = 12
_WET_SHARE = 0.75  # of the critical Hs: puts water on deck in every run, and capsizes none
_FIRST_HS = 2.0  # m, from which the search starts
_ESTIMATES = ("SEM", "SOLAS 2009", "SOLAS 2020")
TOLERANCE = 0.75  # m, outside the estimates


@dataclass(frozen=True, eq=False)
class _Loading:
    """The critical wave heights of a ship at one draught and KG. All are in metres."""

    draught: float
    kg: float
    estimates: np.ndarray  # by each of _ESTIMATES, none of which has the test's heel
    upright: float
    heeled: float


_SEARCHED: dict[tuple[str, Path], list[_Loading]] = {}  # by ship and data folder, so that `fleet` repeats no run


def convergence(member: Member, context: Context) -> Evidence:
    """The deck water and the critical Hs of an example ship, against those with each resolution refined in turn."""
    resolutions = _resolutions(member, context)
    deck_water = {}  # t: the mean of each run
    critical_hs = {"default": resolutions["default"].critical_hs(_CONVERGENCE_RUNS, start=_FIRST_HS)}
    wet_hs = round(_WET_SHARE * critical_hs["default"], 1)
    step_below = critical_hs["default"] // STEP * STEP
    for number, (name, trials) in enumerate(resolutions.items()):
        context.progress("Running each resolution", number / len(resolutions))
        deck_water[name] = np.array([outcome.mean_deck_water for outcome in trials.outcomes(wet_hs, _BOUNDARY_RUNS)])
        critical_hs[name] = trials.critical_hs(_CONVERGENCE_RUNS, start=step_below)
    context.progress("Running each resolution", 1.0)

    comparisons = []
    default_water = deck_water["default"].mean()
    for name in list(resolutions)[1:]:
        comparisons += [
            relative(f"mean deck water, against {name}", deck_water[name].mean(), default_water, "t", tolerance=10),
            absolute(f"critical Hs, against {name}", critical_hs[name], critical_hs["default"], "m", tolerance=0.15),
        ]

    seeds = np.arange(1, _BOUNDARY_RUNS + 1)
    water_lines = []
    capsize_lines = []
    for name, trials in resolutions.items():
        water_lines.append(Line(name, seeds, deck_water[name]))
        step_below = critical_hs[name] // STEP * STEP
        heights = np.array([step_below, step_below + STEP])
        shares = np.array([trials.share_capsized(hs, _CONVERGENCE_RUNS) for hs in heights])
        capsize_lines.append(Line(name, heights, shares))
    panels = [
        Panel("Seed", f"Mean deck water at Hs {wet_hs:g} m (t)", water_lines),
        Panel("Hs (m)", "Share of runs that capsize", capsize_lines),
    ]
    return Evidence(comparisons, panels)


def _resolutions(member: Member, context: Context) -> dict[str, SeaTrials]:
    """The ship as it is bundled, with free drift and the test's heel; and then with each finer resolution."""
    ship = member.ship(context)
    default = SeaTrials(design_of(ship, member.damage, {}), context.progress)
    resolutions = {"default": default}
    for key, fineness in _REFINEMENTS.items():
        value = getattr(default.condition.setup.options, key) / fineness
        finer = design_of(ship, member.damage, {f"model.{key}": value})
        resolutions[f"the {key.replace('_', ' ')} over {fineness:g}"] = SeaTrials(finer, context.progress)
    return resolutions


def boundary(member: Member, context: Context) -> Evidence:
    """The critical Hs of one ship in each of its loadings, with free drift, without the test's heel and with it.

    The estimates have no such heel. So with it a ship may lie below them, but not above.
    """
    loadings = _searched(member, context)
    comparisons = []
    for loading in loadings:
        low, high = float(np.nanmin(loading.estimates)), float(np.nanmax(loading.estimates))
        name = f"critical Hs at draught {loading.draught:g} m, KG {loading.kg:g} m"
        sem, solas2009, solas2020 = loading.estimates
        estimates = f"(SEM {sem:.2f}, SOLAS 2009 {solas2009:.2f}, 2020 {solas2020:.2f})"
        comparisons += [
            within_range(f"{name} {estimates}", low, high, loading.upright, "m", TOLERANCE),
            within_range(f"{name}, with the test's heel", low, high, loading.heeled, "m", TOLERANCE, may_be_lower=True),
        ]

    panels = []
    kgs = np.array(member.kgs)
    for draught in member.draughts:
        alike = [loading for loading in loadings if loading.draught == draught]
        lines = [
            Line("drybasin", kgs, np.array([loading.upright for loading in alike])),
            Line("with the test's heel", kgs, np.array([loading.heeled for loading in alike])),
        ]
        curves = np.transpose([loading.estimates for loading in alike])
        lines += [Line(name, kgs, curve, "reference") for name, curve in zip(_ESTIMATES, curves, strict=True)]
        panels.append(Panel("KG (m)", "Critical Hs (m)", lines, title=f"Draught {draught:g} m"))
    return Evidence(comparisons, panels)


def fleet(context: Context) -> Evidence:
    """All the ships' loadings against each estimate. Their mean difference from the SEM shows a bias."""
    by_ship = {member.name: _searched(member, context) for member in FLEET}
    panels = []
    for attribute, title in (("upright", "Without the test's heel"), ("heeled", "With it")):
        for number, estimate in enumerate(_ESTIMATES):
            lines = [Line("equal", np.array([0.0, 5.0]), np.array([0.0, 5.0]), "reference")]
            for name, loadings in by_ship.items():
                estimated = np.array([loading.estimates[number] for loading in loadings])
                simulated = np.array([getattr(loading, attribute) for loading in loadings])
                lines.append(Line(name, estimated, simulated, "points"))
            panels.append(Panel(f"Critical Hs by {estimate} (m)", "Simulated (m)", lines, title=title))

    every = [loading for loadings in by_ship.values() for loading in loadings]
    by_sem = float(np.nanmean([loading.estimates[0] for loading in every]))
    heeled = float(np.mean([loading.heeled for loading in every]))
    upright = float(np.mean([loading.upright for loading in every]))
    comparisons = [
        absolute("mean critical Hs, against the SEM", by_sem, upright, "m", TOLERANCE),
        absolute("the same, with the test's heel", by_sem, heeled, "m", TOLERANCE),
        within_range("scatter in ln Hs, within the margin's", 0, UNEXPLAINED_SCATTER, _own_scatter(every), "", 0),
    ]
    return Evidence(comparisons, panels)


def _own_scatter(loadings: list[_Loading]) -> float:
    """The simulation's standard deviation in ln(critical Hs), if it, the SEM and SOLAS 2009 err independently.

    The variance of the difference of two is then the sum of their own, and three such pairs give each. Only loadings
    count for which all three give a figure, and not a bound.
    """
    figures = np.array([(loading.heeled, *loading.estimates[:2]) for loading in loadings])
    simulated, sem, solas = np.log(figures[(figures < (HIGHEST, np.inf, TARGET_HS)).all(axis=1)]).T
    return float(np.sqrt(np.cov(simulated - sem, simulated - solas)[0, 1]))


def _searched(member: Member, context: Context) -> list[_Loading]:
    if (member.name, context.data) in _SEARCHED:
        return _SEARCHED[member.name, context.data]
    ship = member.ship(context)
    loadings = []
    for number, (draught, kg) in enumerate(member.loadings):
        context.progress(f"Running each loading of {member.name}", number / len(member.loadings))
        keys = loading_keys(ship, draught, kg)
        upright, heeled = (
            SeaTrials(design_of(ship, member.damage, keys, heel), context.progress) for heel in (False, True)
        )
        estimates = estimates_of(upright)
        loadings.append(
            _Loading(draught, kg, estimates, upright.critical_hs(_BOUNDARY_RUNS), heeled.critical_hs(_BOUNDARY_RUNS))
        )
    context.progress(f"Running each loading of {member.name}", 1.0)
    _SEARCHED[member.name, context.data] = loadings
    return loadings


def estimates_of(trials: SeaTrials) -> np.ndarray:
    """The critical Hs in m by each of `_ESTIMATES`, or NaN where one has no answer."""
    condition = trials.condition
    assert condition.damage is not None
    static = static_estimates(holed_ship(condition.ship, condition.loading, condition.damage))
    return np.array([static.sem, static.solas2009, static.solas2020], dtype=float)
