"""A real record, replayed as `compare` does it."""

from validation.cases.ntnu_section import section_case
from validation.comparison.measures import channel_errors, paired
from validation.comparison.replay import prepare_replay, run_replay
from validation.evidence import Context, Evidence, Line, Panel, absolute, relative
from validation.records.reading import read_measurement
from validation.records.settings import Settings

# At resonance in roll. In 3061_1 the camera is a quarter of a period out of step with the model's own accelerometers.
NTNU_REPLAYED = "ntnu-section/3031_2.csv"
# The model lies 7 m from the paddle. The first probe's 3.03 m follow from the phase of four runs without the model.
_PROBE_DISTANCE = 3.97  # m
_UNTIL = 36.0  # s: later waves passed the probe together with the model's own reflection
_DRAWN_FROM = 20.0  # s


def ntnu_replay(context: Context) -> Evidence:
    """The heave and the roll of NTNU's section in the waves that its probe recorded, against the measured ones."""
    case = section_case(context)
    settings = Settings(window=[0.0, _UNTIL], probe_distance=_PROBE_DISTANCE)
    measurement = read_measurement(context.data / NTNU_REPLAYED, settings)
    replay = prepare_replay(measurement, case.model.water)
    record, _ = run_replay(case, replay, follow=False)
    errors = channel_errors(replay, record)
    measured, simulated = paired(replay, record)

    late = record.time > _DRAWN_FROM
    comparisons = []
    panels = []
    for name, unit in (("heave", "m"), ("roll", "°")):
        error = errors[name]
        comparisons += [
            relative(f"{name}, standard deviation", error.measured.std, error.simulated.std, unit, tolerance=20),
            absolute(f"{name}, correlation", 1, error.correlation, "", tolerance=0.2),
        ]
        lines = [
            Line("drybasin", record.time[late], simulated[name][late]),
            Line("measured", record.time[late], measured[name][late], "reference"),
        ]
        panels.append(Panel("Time (s)", f"{name.capitalize()} ({unit})", lines))
    return Evidence(comparisons, panels)
