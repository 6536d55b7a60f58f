"""Intact motions, against measurements."""

import math
from dataclasses import replace

import numpy as np
from manifold3d import Manifold
from scipy.signal import find_peaks

from hydro.sea.waves import calm_water, regular_waves
from hydro.statics.solid import rectangle
from scenarios.data_files.reader import read_columns
from scenarios.ship.roll_damping import decay_record
from simulator.case import Case, prepare_case
from simulator.record import Record
from simulator.restraint import Restraint
from simulator.simulation import Simulation
from validation.benches import intact_setup, made_ship
from validation.evidence import Context, Evidence, Line, Panel, absolute, relative, versus

ECN = ("ecn-ship/test_ship.stl", "ecn-ship/roll_decay_measured.csv", "ecn-ship/beam_waves_measured.csv")
_XDYN_ERRORS = (11, 23)  # per cent, in the roll of the two runs

# The run with the model, the same waves without it, and the frequency in rad/s.
_NTNU_RUNS = (
    ("3012_1", "1012_1", 4.143),
    ("3031_2", "1031_1", 5.075),
    ("3061_1", "1061_1", 5.425),
    ("3101_4", "1101_1", 7.004),
)
NTNU = tuple(f"ntnu-section/{name}.csv" for run in _NTNU_RUNS for name in run[:2])
_SECTION_LENGTH, _PRISM_LENGTH = 0.586, 8.0  # m: the model between the flume's walls, and what stands for it
_SPRINGS, _RIG_DAMPING = 59.7, 8.7  # N/m and N·s/m, as measured on the rig


def _run(case: Case, height: float, period: float, build_up: float, seconds: float) -> Record:
    simulation = Simulation(case, regular_waves(height, period, build_up, case.model.water) if height else calm_water())
    simulation.advance_to(seconds)
    return simulation.record()


def _harmonic(time: np.ndarray, values: np.ndarray, frequency: float) -> tuple[float, float]:
    """The amplitude at a frequency, and the mean, over a whole number of periods."""
    kept = time < time[0] + math.floor(np.ptp(time) * frequency / (2 * math.pi)) * 2 * math.pi / frequency
    time = time[kept] - time[kept].mean()
    basis = np.column_stack([np.cos(frequency * time), np.sin(frequency * time), time, 1 + 0 * time])
    fit = np.linalg.lstsq(basis, values[kept], rcond=None)[0]
    return math.hypot(fit[0], fit[1]), float(fit[3])


def ecn_ship(context: Context) -> Evidence:
    """The damping is fitted to the decay, and then predicts the roll in beam waves. The ship drifts freely."""
    keys = {
        **{"ship.lbp": 21, "ship.breadth": 6.9, "hull.up": "-z"},
        **{f"loading.a.{key}": value for key, value in (("displacement", 253.31), ("lcg", 9.613), ("kg", 2.778))},
        **{"loading.a.kxx": 2.451, "loading.a.kyy": 5.717, "loading.a.kzz": 5.505},
        "roll_damping.decay": (context.data / ECN[1]).absolute().as_posix(),
        **{"roll_damping.time": "t_fullscale_s", "roll_damping.roll": "roll_deg"},
    }
    ship = made_ship(context, ECN[0], keys)
    assert ship.tables.roll_damping is not None
    time, roll = decay_record(ship, ship.tables.roll_damping)
    time, roll = time[time < 70], np.degrees(roll - np.median(roll))[time < 70]
    decay = _run(prepare_case(intact_setup(ship, roll[0]), context.progress), 0, 0, 0, 70)
    (measured_period, measured_size), (period, size) = (
        _after_five_cycles(time, roll),
        _after_five_cycles(decay.time, decay.roll),
    )
    comparisons = [
        relative("decay period", measured_period, period, "s", 3),
        relative("decay amplitude after five cycles", measured_size, size, "°", 10),
    ]
    panels = [
        Panel(
            "Time (s)",
            "Roll (°)",
            [Line("drybasin", decay.time, decay.roll), Line("measured", time, roll, "reference")],
            "Decay",
        )
    ]

    case = prepare_case(intact_setup(ship))
    runs = zip(
        *read_columns(context.data / ECN[2], ["period_s", "wave_height_m", "heave_amp_m", "roll_amp_deg"]), strict=True
    )
    for (period, height, heave, amplitude), tolerance in zip(runs, _XDYN_ERRORS, strict=True):
        record, waves = _run(case, height, period, 10 * period, 60 * period), f"{height:g} m, {period:.2f} s"
        late = record.time > 50 * period
        comparisons += [
            relative(f"roll in waves of {waves}", amplitude, np.ptp(record.roll[late]) / 2, "°", tolerance),
            relative(f"heave in waves of {waves}", heave, np.ptp(record.heave[late]) / 2, "m", 15),
        ]
        level = Line("measured amplitude", record.time[late], amplitude + 0 * record.time[late], "reference")
        panels.append(
            Panel("Time (s)", "Roll (°)", [Line("drybasin", record.time[late], record.roll[late]), level], waves)
        )
    return Evidence(comparisons, panels)


def _after_five_cycles(time: np.ndarray, roll: np.ndarray) -> tuple[float, float]:
    """The mean period so far and the amplitude, for a decay that starts from a trough."""
    crests, troughs = (find_peaks(sign * roll, prominence=0.5)[0] for sign in (1, -1))
    return float(time[troughs[4]] / 5), float((roll[crests[4:6]].mean() - roll[troughs[4]]) / 2)


def section_case(context: Context) -> Case:
    """A prism twenty breadths long stands for the section, which spans the flume. Its roll damping is Ikeda's."""
    outline = rectangle((-0.1488, 0.1488), (0.0512, 0.4)).offset(0.0512, quality=32) ^ rectangle((-1, 1), (0, 0.256))
    prism = Manifold.extrude(outline, _PRISM_LENGTH).transform(np.array([[0.0, 0, 1, 0], [1, 0, 0, 0], [0, 1, 0, 0]]))
    keys = {
        **{"ship.lbp": _PRISM_LENGTH, "ship.breadth": 0.4, "water.density": 1000},
        **{"loading.a.draught": 0.2, "loading.a.kg": 0.106, "loading.a.kxx": 0.36 * 0.4, "loading.a.kyy": 2.3},
        **{"model.water_depth": 1.0, "model.panel_size": 0.04},
    }
    spring, damper = (value * _PRISM_LENGTH / _SECTION_LENGTH for value in (_SPRINGS, _RIG_DAMPING))
    rig = Restraint((spring, spring, 5 * spring), (damper, damper, 5 * damper), heave_damping=damper)
    return prepare_case(replace(intact_setup(made_ship(context, prism, keys)), rig=rig), context.progress)


def _when_half_grown(time: np.ndarray, paddle: np.ndarray) -> tuple[float, float]:
    moving = time[np.abs(paddle) > 0.5 * np.abs(paddle).max()]
    return float(moving[0]), float(moving[-1])


def ntnu_section(context: Context) -> Evidence:
    """Record and simulation are taken from three periods after the waves arrive, until their reflections return."""
    case, rows = section_case(context), []
    for with_model, without, frequency in _NTNU_RUNS:
        period, wavenumber = 2 * math.pi / frequency, case.model.water.wavenumbers(np.array(frequency))
        speed = float(frequency / wavenumber * case.model.water.group_ratio(wavenumber))
        time, probe = read_columns(context.data / f"ntnu-section/{without}.csv", ["Time [s]", "WP_4 [m]"])
        grown = np.abs(probe) > 0.9 * np.abs(probe).max()
        steady = (time > time[grown][0] + period) & (time < time[grown][-1] - period)
        amplitude = _harmonic(time[steady], probe[steady], frequency)[0]

        names = ["Time [s]", "WM_Position", "Sway [m]", "Heave [m]", "Roll [rad]", "Tension_SB [N]", "Tension_PS [N]"]
        time, paddle, *measured = read_columns(context.data / f"ntnu-section/{with_model}.csv", names)
        began, ended = _when_half_grown(time, paddle)
        measured = [values - np.median(values[(time > began - 3) & (time < began)]) for values in measured]
        # The springs' gauges give the force: while the model rolls, the camera's mean sway is millimetres out.
        measured[3:] = [measured[3] - measured[4]]
        window = (3 * period, min(12 / speed - period, ended - began - 2.5 * period))
        record = _run(case, 2 * amplitude, period, 5 * period, 2.5 * period + window[1])
        simulated = [record.sway, record.heave, np.radians(record.roll), _SPRINGS * record.sway]
        row = []
        for clock, series in ((time - began - 7 / speed, measured), (record.time - 2.5 * period, simulated)):
            kept = (clock >= window[0]) & (clock <= window[1])
            (sway, _), (heave, _), (roll, _), (_, force) = (
                _harmonic(clock[kept], values[kept], frequency) for values in series
            )
            wall = 0.5 * 1000 * 9.81 * amplitude**2 * _SECTION_LENGTH
            row.append([sway / amplitude, heave / amplitude, roll / (wavenumber * amplitude), force / wall])
        rows.append(row)

    measured_all, simulated_all = np.array(rows).transpose(1, 2, 0)
    periods = np.array([2 * math.pi / run[2] for run in _NTNU_RUNS])
    labels = (
        "sway over wave amplitude",
        "heave over wave amplitude",
        "roll over wave slope",
        "drift force over a wall's",
    )
    pairs = list(zip(labels, measured_all, simulated_all, strict=True))
    return Evidence(
        [
            *(relative(label, wanted, found, "", 20, of=wanted.max()) for label, wanted, found in pairs[:3]),
            absolute(*pairs[3], "", 0.2),
        ],
        [versus("Period (s)", label.capitalize(), periods, wanted, found) for label, wanted, found in pairs],
    )
