"""A ship's section on springs in a flume, against the measurements of Sundsdal, Greco, Hanssen and Lugni (2025)."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from hydro.sea.waves import regular_waves
from hydro.statics.solid import rectangle
from scenarios.data_files.reader import read_columns
from simulator.case import Case, prepare_case
from simulator.restraint import Restraint
from validation.benches import intact_setup, made_ship
from validation.evidence import Context, Evidence, absolute, relative, versus
from validation.regular_waves import simulated_record


class _Run(NamedTuple):
    with_model: str  # the record's file
    without_model: str  # that of the same waves in the empty flume
    frequency: float  # rad/s

    @property
    def period(self) -> float:
        return 2 * math.pi / self.frequency


_RUNS = (
    _Run("ntnu-section/3012_1.csv", "ntnu-section/1012_1.csv", 4.143),
    _Run("ntnu-section/3031_2.csv", "ntnu-section/1031_1.csv", 5.075),
    _Run("ntnu-section/3061_1.csv", "ntnu-section/1061_1.csv", 5.425),
    _Run("ntnu-section/3101_4.csv", "ntnu-section/1101_1.csv", 7.004),
)
NTNU = tuple(file for run in _RUNS for file in (run.with_model, run.without_model))
_SECTION_LENGTH = 0.586  # m: the model between the flume's walls
_PRISM_LENGTH = 8.0  # m: what stands for it
_SPRINGS = 59.7  # N/m, as measured on the rig
_RIG_DAMPING = 8.7  # N·s/m, likewise
_PADDLE_DISTANCE = 7  # m from the model
_REFLECTION_PATH = 12  # m that a wave travels before it is back at the model
_DENSITY = 1000  # kg/m³
_QUANTITIES = (
    "sway over wave amplitude",
    "heave over wave amplitude",
    "roll over wave slope",
    "drift force over a wall's",
)


def section_case(context: Context) -> Case:
    """A prism twenty breadths long stands for the section, which spans the flume. Its roll damping is Ikeda's."""
    bilge_radius = 0.0512
    rounded = rectangle((-0.1488, 0.1488), (bilge_radius, 0.4)).offset(bilge_radius, quality=32)
    outline = rounded ^ rectangle((-1, 1), (0, 0.256))  # cut off at the deck
    laid_along_x = np.array([[0.0, 0, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0]])
    prism = Manifold.extrude(outline, _PRISM_LENGTH).transform(laid_along_x)
    keys = {
        "ship.lbp": _PRISM_LENGTH,
        "ship.breadth": 0.4,
        "water.density": _DENSITY,
        "loading.a.draught": 0.2,
        "loading.a.kg": 0.106,
        "loading.a.kxx": 0.36 * 0.4,
        "loading.a.kyy": 2.3,
        "model.scale": 1.0,
        "model.water_depth": 1.0,
        "model.panel_size": 0.04,
    }
    spring = _SPRINGS * _PRISM_LENGTH / _SECTION_LENGTH
    damper = _RIG_DAMPING * _PRISM_LENGTH / _SECTION_LENGTH
    rig = Restraint((spring, spring, 5 * spring), (damper, damper, 5 * damper), heave_damping=damper)
    setup = intact_setup(made_ship(context, prism, keys))
    return prepare_case(replace(setup, rig=rig), context.progress)


def ntnu_section(context: Context) -> Evidence:
    """Sway, heave, roll and the drift force in regular waves of four periods."""
    case = section_case(context)
    responses = np.array([_responses(run, case, context) for run in _RUNS])
    all_measured, all_simulated = responses.transpose(1, 2, 0)  # each is (quantity, run)
    periods = np.array([run.period for run in _RUNS])

    comparisons = []
    panels = []
    for quantity, measured, simulated in zip(_QUANTITIES, all_measured, all_simulated, strict=True):
        if quantity.startswith("drift force"):
            comparisons.append(absolute(quantity, measured, simulated, "", tolerance=0.2))
        else:
            comparisons.append(relative(quantity, measured, simulated, "", tolerance=20, of=measured.max()))
        panels.append(versus("Period (s)", quantity.capitalize(), periods, measured, simulated))
    return Evidence(comparisons, panels)


def _responses(run: _Run, case: Case, context: Context) -> tuple[list[float], list[float]]:
    """The four quantities of one run, as measured and as simulated.

    Both are taken from three periods after the waves arrive, until their reflections return.
    """
    water = case.model.water
    period = run.period
    wavenumber = water.wavenumbers(np.array(run.frequency))
    group_speed = float(run.frequency / wavenumber * water.group_ratio(wavenumber))
    amplitude = _wave_amplitude(run, context)
    force_on_wall = 0.5 * _DENSITY * water.gravity * amplitude**2 * _SECTION_LENGTH

    columns = ["Time [s]", "WM_Position", "Sway [m]", "Heave [m]", "Roll [rad]", "Tension_SB [N]", "Tension_PS [N]"]
    time, paddle, *channels = read_columns(context.data / run.with_model, columns)
    paddle_moves = time[np.abs(paddle) > 0.5 * np.abs(paddle).max()]
    began = float(paddle_moves[0])
    ended = float(paddle_moves[-1])
    at_rest = (time > began - 3) & (time < began)
    sway, heave, roll, starboard_tension, port_tension = (values - np.median(values[at_rest]) for values in channels)
    # The springs' gauges give the force: while the model rolls, the camera's mean sway is millimetres out.
    measured = (sway, heave, roll, starboard_tension - port_tension)

    half_build_up = 2.5 * period  # the waves count as having arrived when they are half grown
    first = 3 * period
    last = min(_REFLECTION_PATH / group_speed - period, ended - began - half_build_up)
    record = simulated_record(case, regular_waves(2 * amplitude, period, 5 * period, water), half_build_up + last)
    simulated = (record.sway, record.heave, np.radians(record.roll), _SPRINGS * record.sway)

    def quantities(since_arrival: np.ndarray, series: Sequence[np.ndarray]) -> list[float]:
        kept = (since_arrival >= first) & (since_arrival <= last)
        sway, heave, roll, force = (_harmonic(since_arrival[kept], values[kept], run.frequency) for values in series)
        return [
            sway.amplitude / amplitude,
            heave.amplitude / amplitude,
            float(roll.amplitude / (wavenumber * amplitude)),
            force.mean / force_on_wall,
        ]

    return (
        quantities(time - began - _PADDLE_DISTANCE / group_speed, measured),
        quantities(record.time - half_build_up, simulated),
    )


def _wave_amplitude(run: _Run, context: Context) -> float:
    """In m, from the steady part of the run without the model."""
    time, probe = read_columns(context.data / run.without_model, ["Time [s]", "WP_4 [m]"])
    grown = time[np.abs(probe) > 0.9 * np.abs(probe).max()]
    steady = (time > grown[0] + run.period) & (time < grown[-1] - run.period)
    return _harmonic(time[steady], probe[steady], run.frequency).amplitude


class _Harmonic(NamedTuple):
    amplitude: float
    mean: float


def _harmonic(time: np.ndarray, values: np.ndarray, frequency: float) -> _Harmonic:
    """A sine of this frequency in rad/s and a straight line, fitted over a whole number of periods."""
    whole_periods = math.floor(np.ptp(time) * frequency / (2 * math.pi))
    kept = time < time[0] + whole_periods * 2 * math.pi / frequency
    time = time[kept] - time[kept].mean()
    basis = np.column_stack([np.cos(frequency * time), np.sin(frequency * time), time, np.ones_like(time)])
    cosine, sine, _, mean = np.linalg.lstsq(basis, values[kept], rcond=None)[0]
    return _Harmonic(amplitude=math.hypot(cosine, sine), mean=float(mean))
