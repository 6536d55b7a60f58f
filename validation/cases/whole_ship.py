"""The damaged ship as a whole: convergence, and its critical wave height beside the static estimates."""

from itertools import product

import numpy as np

from scenarios.rules.damage import holed_ship
from scenarios.rules.static_estimates import static_estimates
from validation.critical_sea import SeaTrials
from validation.evidence import Comparison, Context, Evidence, Line, Panel, absolute, relative

_WORST_DAMAGE = {"box-ferry": "midship", "ropax": "aft"}
_CONVERGENCE_RUNS, _BOUNDARY_RUNS = 20, 12
_WET_HS = 2.0  # m: puts water on deck in every run, and capsizes none
_DRAUGHTS = {"box-ferry": (5.0, 5.3), "ropax": (6.25, 6.0)}
_KGS = {"box-ferry": (7.4, 7.8, 8.3), "ropax": (11.8, 12.4, 13.0)}


def convergence(ship: str, context: Context) -> Evidence:
    """Each resolution halved in turn, with the drift held and the same wave trains."""
    held = {"model.drift": "held"}
    usual = SeaTrials(ship, _WORST_DAMAGE[ship], held, context.progress)
    variants = {"default": usual}
    for key in ("time_step", "deck_cell", "panel_size"):
        half = getattr(usual.condition.setup.options, key) / 2
        variants[f"half the {key.replace('_', ' ')}"] = SeaTrials(
            ship, _WORST_DAMAGE[ship], {**held, f"model.{key}": half}, context.progress
        )
    water, critical = {}, {}
    for number, (name, trials) in enumerate(variants.items()):
        context.progress("Running each resolution", number / len(variants))
        water[name] = np.array([one.mean_deck_water for one in trials.outcomes(_WET_HS, _BOUNDARY_RUNS)])
        critical[name] = trials.critical_hs(_CONVERGENCE_RUNS, start=_WET_HS)
    context.progress("Running each resolution", 1.0)

    comparisons = []
    for name in list(variants)[1:]:
        comparisons += [
            relative(f"mean deck water, against {name}", water[name].mean(), water["default"].mean(), "t", 10),
            absolute(f"critical Hs, against {name}", critical[name], critical["default"], "m", 0.15),
        ]
    seeds = np.arange(1, _BOUNDARY_RUNS + 1)
    heights = {name: hs // 0.25 * 0.25 + np.array([0, 0.25]) for name, hs in critical.items()}
    shares = {
        name: np.array([variants[name].share_capsized(hs, _CONVERGENCE_RUNS) for hs in pair])
        for name, pair in heights.items()
    }
    return Evidence(
        comparisons,
        [
            Panel(
                "Seed",
                f"Mean deck water at Hs {_WET_HS:g} m (t)",
                [Line(name, seeds, tonnes) for name, tonnes in water.items()],
            ),
            Panel(
                "Hs (m)", "Share of runs that capsize", [Line(name, heights[name], shares[name]) for name in heights]
            ),
        ],
    )


def boundary(ship: str, context: Context) -> Evidence:
    """Free drift and no added heeling moment. The reference is the nearest value within the estimates' spread."""
    loadings = list(product(_DRAUGHTS[ship], _KGS[ship]))
    comparisons: list[Comparison] = []
    rows = []
    for number, (draught, kg) in enumerate(loadings):
        context.progress("Running each loading", number / len(loadings))
        changes = {"loading.departure.draught": draught, "loading.departure.kg": kg}
        trials = SeaTrials(ship, _WORST_DAMAGE[ship], changes, context.progress)
        condition = trials.condition
        assert condition.damage is not None
        static = static_estimates(holed_ship(condition.ship, condition.loading.body, condition.damage))
        estimates, critical = (
            np.array([static.sem, static.solas2009, static.solas2020], dtype=float),
            trials.critical_hs(_BOUNDARY_RUNS),
        )
        name = "critical Hs at draught {:g} m, KG {:g} m (SEM {:.2f}, SOLAS 2009 {:.2f}, 2020 {:.2f})".format(
            draught, kg, *estimates
        )
        nearest = float(np.clip(critical, estimates.min(), estimates.max()))
        comparisons.append(absolute(name, nearest, critical, "m", 0.75))
        rows.append([critical, *estimates])
    context.progress("Running each loading", 1.0)

    names, kgs, panels = ("drybasin", "SEM", "SOLAS 2009", "SOLAS 2020"), np.array(_KGS[ship]), []
    for draught, table in zip(_DRAUGHTS[ship], np.reshape(rows, (-1, len(kgs), len(names))), strict=True):
        lines = [
            Line(name, kgs, values, "result" if name == "drybasin" else "reference")
            for name, values in zip(names, table.T, strict=True)
        ]
        panels.append(Panel("KG (m)", "Critical Hs (m)", lines, f"Draught {draught:g} m"))
    return Evidence(comparisons, panels)
