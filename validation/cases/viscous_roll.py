"""Ikeda's sectional method, against the sections that he measured and against a box adrift. Nothing is tuned."""

import math

import numpy as np

from hydro.forces.sectional_ikeda import Section, eddy_coefficient
from hydro.sea.waves import regular_waves
from hydro.statics.solid import box
from scenarios.data_files.reader import read_columns
from simulator.case import prepare_case
from validation.benches import intact_setup, made_ship
from validation.evidence import Context, Evidence, Line, Panel, on_average, relative
from validation.regular_waves import simulated_record

SECTIONS = "ikeda-sections/ikeda_sections.csv"
REN_BOX = "ren-box/motion.csv"
_PERIOD = 1.2  # s, of Ren's waves
_HEIGHT = 0.1  # m
_BUILD_UP = 3  # periods. The run is judged after twice as many, over as long as the record is


def ikeda_sections(context: Context) -> Evidence:
    """The eddies of bare sections, from sharp-cornered to knife-keeled. Ikeda fitted his method to these."""
    names = ["beam", "T", "sigma", "OG/d", "C_r"]
    breadths, draughts, fullnesses, axis_depths, measured = read_columns(context.data / SECTIONS, names)
    sections = map(Section, breadths, draughts, fullnesses, axis_depths * draughts)
    computed = np.array([eddy_coefficient(section) for section in sections])
    is_sharp = fullnesses == 1
    in_order = np.argsort(measured)
    lines = [
        Line("drybasin", np.log10(measured[in_order]), np.log10(computed[in_order]), "points"),
        Line("equal", np.log10(measured[in_order]), np.log10(measured[in_order]), "reference"),
    ]
    return Evidence(
        comparisons=[
            relative("eddies of a sharp-cornered section", measured[is_sharp], computed[is_sharp], "", tolerance=20),
            on_average("eddies of the nine others", measured[~is_sharp], computed[~is_sharp], "", tolerance=25),
        ],
        panels=[Panel("Measured: log₁₀ of the coefficient", "Computed", lines)],
    )


def ren_box(context: Context) -> Evidence:
    """A uniform box, 0.3 m wide and half immersed, adrift in a steep wave. A prism 6 m long stands for the section."""
    keys = {
        "ship.lbp": 6.0,
        "ship.breadth": 0.3,
        "water.density": 1000,
        "loading.a.draught": 0.1,
        "loading.a.kg": 0.1,
        "loading.a.kxx": 0.104,
        "loading.a.kyy": 1.73,
        "model.scale": 1,
        "model.water_depth": 0.4,
        "model.panel_size": 0.0375,
    }
    ship = made_ship(context, box((0, 6), (-0.15, 0.15), (0, 0.2)), keys)
    case = prepare_case(intact_setup(ship), context.progress)
    time, *measured = read_columns(context.data / REN_BOX, ["time (s)", "surge (m)", "heave (m)", "roll (deg)"])
    start = 2 * _BUILD_UP * _PERIOD
    record = simulated_record(
        case, regular_waves(_HEIGHT, _PERIOD, _BUILD_UP * _PERIOD, ship.water), start + np.ptp(time)
    )
    late = record.time >= start
    simulated = (record.sway[late], record.heave[late], -record.roll[late])  # the record's roll is lee side down

    measured_figures = _figures(time, *measured)
    simulated_figures = _figures(record.time[late], *simulated)
    rows = (("drift speed", "m/s", 20), ("heave amplitude", "m", 20), ("roll amplitude", "°", 30))
    comparisons = [
        relative(quantity, reference, result, unit, tolerance)
        for (quantity, unit, tolerance), reference, result in zip(
            rows, measured_figures, simulated_figures, strict=True
        )
    ]
    panels = []
    for label, reference, result in zip(("Sway (m)", "Heave (m)", "Roll to lee (°)"), measured, simulated, strict=True):
        shift = reference.mean() - result.mean() if label.startswith("Sway") else 0.0
        lines = [
            Line("drybasin", record.time[late] - start, result + shift),
            Line("measured", time - time[0], reference, "points"),
        ]
        panels.append(Panel("Time (s); the waves' phases differ", label, lines))
    return Evidence(comparisons, panels)


def _figures(time: np.ndarray, sway: np.ndarray, heave: np.ndarray, roll: np.ndarray) -> tuple[float, float, float]:
    """The drift speed, and the amplitudes of heave and roll at the period at which the drifting box meets the waves."""

    def fitted(series: np.ndarray, period: float) -> tuple[np.ndarray, float]:
        phase = 2 * math.pi * time / period
        terms = np.column_stack([np.cos(phase), np.sin(phase), time, np.ones_like(time)])
        coefficients, misfit, _, _ = np.linalg.lstsq(terms, series, rcond=None)
        return coefficients, float(misfit[0])

    met = min(np.linspace(_PERIOD, 1.25 * _PERIOD, 150).tolist(), key=lambda period: fitted(heave, period)[1])
    of_sway, of_heave, of_roll = (fitted(series, met)[0] for series in (sway, heave, roll))
    return float(of_sway[2]), math.hypot(*of_heave[:2]), math.hypot(*of_roll[:2])
