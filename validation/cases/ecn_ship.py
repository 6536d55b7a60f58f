"""The roll and the heave of an intact ship, against basin tests at 1:11 that were published with xdyn."""

import numpy as np
from scipy.signal import find_peaks

from hydro.sea.waves import calm_water, regular_waves
from scenarios.data_files.reader import read_columns
from scenarios.ship.roll_damping import decay_record
from scenarios.ship.ship import Ship
from simulator.case import prepare_case
from validation.benches import intact_setup, made_ship
from validation.evidence import Context, Evidence, Line, Panel, relative
from validation.regular_waves import simulated_record

_MESH = "ecn-ship/test_ship.stl"
_DECAY = "ecn-ship/roll_decay_measured.csv"
_BEAM_WAVES = "ecn-ship/beam_waves_measured.csv"
ECN = (_MESH, _DECAY, _BEAM_WAVES)
_DECAY_SECONDS = 70
_XDYN_ERRORS = (11, 23)  # per cent, in the roll of the two runs, which serve as the tolerances


def ecn_ship(context: Context) -> Evidence:
    """The damping is fitted to the decay, and then predicts the roll in beam waves. The ship drifts freely."""
    keys = {
        "ship.lbp": 21,
        "ship.breadth": 6.9,
        "hull.up": "-z",
        "loading.a.displacement": 253.31,
        "loading.a.lcg": 9.613,
        "loading.a.kg": 2.778,
        "loading.a.kxx": 2.451,
        "loading.a.kyy": 5.717,
        "loading.a.kzz": 5.505,
        "model.scale": 11,
    }
    decay_keys = {
        "roll_damping.decay": (context.data / _DECAY).absolute().as_posix(),
        "roll_damping.time": "t_fullscale_s",
        "roll_damping.roll": "roll_deg",
    }
    ship = made_ship(context, _MESH, keys | decay_keys)
    decay = _decay(ship, made_ship(context, _MESH, keys), context)
    waves = _beam_waves(ship, context)
    return Evidence(comparisons=[*decay.comparisons, *waves.comparisons], panels=[*decay.panels, *waves.panels])


def _decay(ship: Ship, untuned: Ship, context: Context) -> Evidence:
    """With the damping that is fitted to this very record, and with that of Ikeda's method."""
    assert ship.tables.roll_damping is not None
    time, roll = decay_record(ship, ship.tables.roll_damping)
    kept = time < _DECAY_SECONDS
    time = time[kept]
    roll = np.degrees(roll - np.median(roll))[kept]
    measured_period, measured_amplitude = _after_five_cycles(time, roll)

    case = prepare_case(intact_setup(ship, initial_heel=roll[0]), context.progress)
    record = simulated_record(case, calm_water(), _DECAY_SECONDS)
    period, amplitude = _after_five_cycles(record.time, record.roll)

    by_ikeda = simulated_record(prepare_case(intact_setup(untuned, initial_heel=roll[0])), calm_water(), _DECAY_SECONDS)
    _, predicted_amplitude = _after_five_cycles(by_ikeda.time, by_ikeda.roll)

    lines = [
        Line("fitted", record.time, record.roll),
        Line("Ikeda's method", by_ikeda.time, by_ikeda.roll),
        Line("measured", time, roll, "reference"),
    ]
    return Evidence(
        comparisons=[
            relative("decay period", measured_period, period, "s", tolerance=3),
            relative("decay amplitude after five cycles", measured_amplitude, amplitude, "°", tolerance=10),
            relative("the same, by Ikeda's method", measured_amplitude, predicted_amplitude, "°", tolerance=30),
        ],
        panels=[Panel("Time (s)", "Roll (°)", lines, title="Decay")],
    )


def _after_five_cycles(time: np.ndarray, roll: np.ndarray) -> tuple[float, float]:
    """The mean period so far in s and the amplitude in degrees, for a decay that starts from a trough."""
    crests, _ = find_peaks(roll, prominence=0.5)
    troughs, _ = find_peaks(-roll, prominence=0.5)
    fifth_trough = troughs[4]
    crests_beside_it = crests[4:6]
    return float(time[fifth_trough] / 5), float((roll[crests_beside_it].mean() - roll[fifth_trough]) / 2)


def _beam_waves(ship: Ship, context: Context) -> Evidence:
    """The amplitudes over the last ten of sixty waves."""
    case = prepare_case(intact_setup(ship))
    columns = read_columns(context.data / _BEAM_WAVES, ["period_s", "wave_height_m", "heave_amp_m", "roll_amp_deg"])
    comparisons = []
    panels = []
    for period, height, measured_heave, measured_roll, tolerance in zip(*columns, _XDYN_ERRORS, strict=True):
        train = regular_waves(height, period, 10 * period, case.model.water)
        record = simulated_record(case, train, 60 * period)
        late = record.time > 50 * period
        time = record.time[late]
        roll = record.roll[late]
        heave = record.heave[late]

        waves = f"{height:g} m, {period:.2f} s"
        comparisons += [
            relative(f"roll in waves of {waves}", measured_roll, np.ptp(roll) / 2, "°", tolerance),
            relative(f"heave in waves of {waves}", measured_heave, np.ptp(heave) / 2, "m", tolerance=15),
        ]
        measured_line = Line("measured amplitude", time, np.full_like(time, measured_roll), "reference")
        panels.append(Panel("Time (s)", "Roll (°)", [Line("drybasin", time, roll), measured_line], title=waves))
    return Evidence(comparisons, panels)
