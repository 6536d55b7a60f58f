"""The damaged ship as a whole: convergence, and its critical wave height beside the static estimates."""

from itertools import product

import numpy as np

from scenarios.rules.damage import holed_ship
from scenarios.rules.static_estimates import static_estimates
from validation.critical_sea import STEP, SeaTrials
from validation.evidence import Comparison, Context, Evidence, Line, Panel, absolute, relative

_WORST_DAMAGE = {"box-ferry": "midship", "ropax": "aft"}
_CONVERGENCE_RUNS = 20  # at each wave height
_BOUNDARY_RUNS = 12
_WET_HS = 2.0  # m: puts water on deck in every run, and capsizes none
_DRAUGHTS = {"box-ferry": (5.0, 5.3), "ropax": (6.25, 6.0)}  # m
_KGS = {"box-ferry": (7.4, 7.8, 8.3), "ropax": (11.8, 12.4, 13.0)}  # m
_ESTIMATES = ("SEM", "SOLAS 2009", "SOLAS 2020")


def convergence(ship: str, context: Context) -> Evidence:
    """The deck water and the critical Hs of an example ship, against those with each resolution halved in turn."""
    resolutions = _resolutions(ship, context)
    deck_water = {}  # t: the mean of each run
    critical_hs = {}
    for number, (name, trials) in enumerate(resolutions.items()):
        context.progress("Running each resolution", number / len(resolutions))
        outcomes = trials.outcomes(_WET_HS, _BOUNDARY_RUNS)
        deck_water[name] = np.array([outcome.mean_deck_water for outcome in outcomes])
        critical_hs[name] = trials.critical_hs(_CONVERGENCE_RUNS, start=_WET_HS)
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
        Panel("Seed", f"Mean deck water at Hs {_WET_HS:g} m (t)", water_lines),
        Panel("Hs (m)", "Share of runs that capsize", capsize_lines),
    ]
    return Evidence(comparisons, panels)


def _resolutions(ship: str, context: Context) -> dict[str, SeaTrials]:
    """The default first, and then the finer ones. With the drift held, all of them meet the same waves."""
    damage = _WORST_DAMAGE[ship]
    held = {"model.drift": "held"}
    default = SeaTrials(ship, damage, held, context.progress)
    resolutions = {"default": default}
    for key in ("time_step", "deck_cell", "panel_size"):
        half = getattr(default.condition.setup.options, key) / 2
        name = f"half the {key.replace('_', ' ')}"
        resolutions[name] = SeaTrials(ship, damage, {**held, f"model.{key}": half}, context.progress)
    return resolutions


def boundary(ship: str, context: Context) -> Evidence:
    """The critical Hs of an example ship in six loadings, with free drift and no added heeling moment.

    The reference is the nearest value within the spread of the static estimates.
    """
    loadings = list(product(_DRAUGHTS[ship], _KGS[ship]))
    comparisons: list[Comparison] = []
    simulated = {}
    estimated = {}
    for number, (draught, kg) in enumerate(loadings):
        context.progress("Running each loading", number / len(loadings))
        changes = {"loading.departure.draught": draught, "loading.departure.kg": kg}
        trials = SeaTrials(ship, _WORST_DAMAGE[ship], changes, context.progress)
        estimates = _static_estimates(trials)
        critical_hs = trials.critical_hs(_BOUNDARY_RUNS)
        simulated[draught, kg] = critical_hs
        estimated[draught, kg] = estimates

        sem, solas2009, solas2020 = estimates
        quantity = (
            f"critical Hs at draught {draught:g} m, KG {kg:g} m "
            f"(SEM {sem:.2f}, SOLAS 2009 {solas2009:.2f}, 2020 {solas2020:.2f})"
        )
        nearest = float(np.clip(critical_hs, estimates.min(), estimates.max()))
        comparisons.append(absolute(quantity, nearest, critical_hs, "m", tolerance=0.75))
    context.progress("Running each loading", 1.0)

    kgs = np.array(_KGS[ship])
    panels = []
    for draught in _DRAUGHTS[ship]:
        lines = [Line("drybasin", kgs, np.array([simulated[draught, kg] for kg in kgs]))]
        curves = np.transpose([estimated[draught, kg] for kg in kgs])
        lines += [Line(name, kgs, curve, "reference") for name, curve in zip(_ESTIMATES, curves, strict=True)]
        panels.append(Panel("KG (m)", "Critical Hs (m)", lines, title=f"Draught {draught:g} m"))
    return Evidence(comparisons, panels)


def _static_estimates(trials: SeaTrials) -> np.ndarray:
    """The critical Hs in m by each of `_ESTIMATES`, or NaN where one has no answer."""
    condition = trials.condition
    assert condition.damage is not None
    static = static_estimates(holed_ship(condition.ship, condition.loading.body, condition.damage))
    return np.array([static.sem, static.solas2009, static.solas2020], dtype=float)
