"""Summaries of a basin's record, and of a comparison with the simulator."""

from rich.text import Text

from drybasin.summaries.text import (
    Summary,
    criteria_table,
    heading,
    minutes,
    number,
    significant,
    table,
    verdict_word,
    written_to,
)
from hydro.sea.sea_statistics import SeaStatistics
from validation.comparison.calibration import Calibration
from validation.comparison.compare import ComparedRun, ComparisonResult
from validation.comparison.ensemble import Ensemble
from validation.comparison.measures import ChannelErrors
from validation.records.judgement import RecordResult
from validation.records.measured_decay import DecayResult

_SYMBOLS = {"degree": "°", "m s-1": "m/s", "m s-2": "m/s²", "degree s-1": "°/s", "kN m": "kN·m", "m3": "m³"}


def symbol(unit: str) -> str:
    return _SYMBOLS.get(unit, unit)


def _sea(sea: SeaStatistics) -> str:
    return f"Hs {significant(sea.hs)} m, Tp {number(sea.tp, 2)} s, Tz {number(sea.tz, 2)} s"


def record_summary(result: RecordResult) -> Summary:
    length = "with no time" if result.duration is None else f"over {result.duration:.1f} s"
    scale = f", scaled from 1:{result.scale:g}" if result.scale != 1 else ", as recorded (no --scale)"
    summary: Summary = [heading(f"{result.file.name}: {result.samples} samples {length}{scale}")]
    if result.channels:
        rows = (
            [name, one.column, symbol(one.unit), *map(significant, (one.mean, one.std, one.least, one.greatest))]
            for name, one in result.channels.items()
        )
        summary.append(table(("Channel", "Column", "Unit", "Mean", "Std", "Least", "Greatest"), rows, left=(0, 1, 2)))
    if result.unknown:
        summary += [
            "",
            heading("Unknown columns"),
            *(f"{one.column}: {one.reason}. Give {one.option}" for one in result.unknown),
        ]
    if result.flags:
        flags = (
            [one.channel, one.kind, number(one.start, 1), number(one.end, 1), str(one.count)] for one in result.flags
        )
        summary += ["", table(("Fault in", "Kind", "From (s)", "To (s)", "Stretches"), flags, left=(0, 1))]
    if result.sea:
        summary += ["", heading(f"Waves, from {result.build_up_seconds:.0f} s")]
        summary += [f"{name}: {_sea(sea)}" for name, sea in result.probes.items()]
        summary += [] if result.checks else ["They are regular or few, so the test's tolerances do not apply."]
    if result.checks:
        summary += [
            f"{result.spectrum_misfit:.0%} of the energy lies elsewhere than in the test's spectrum; in half an hour, "
            "chance alone gives about 10%.",
            criteria_table(result.checks),
        ]
    return [*summary, "", *_outcome(result), *_decay(result.roll_decay), *written_to(result.files)]


def _outcome(result: RecordResult) -> Summary:
    if result.capsized is None:
        outcome = "Whether it capsized cannot be told without the time and the whole roll."
    elif result.capsized:
        outcome = f"Capsized at {result.time_to_capsize:.1f} s ({result.capsize_criterion} criterion)."
    else:
        outcome = (
            "Did not capsize"
            + {True: ", and is stationary.", False: ", but is not stationary.", None: "."}[result.stationary]
        )
    protocol = {True: "meets", False: "does NOT meet", None: "may or may not meet"}[result.meets_protocol]
    caveat = ", but it does not count" if result.meets_protocol is False else ""
    return [
        outcome,
        *([f"The run {protocol} the protocol's waves and length."] if result.checks else []),
        *([Text.assemble("As a run of the test: ", verdict_word(result.verdict), caveat)] if result.verdict else []),
    ]


def _decay(decay: DecayResult | None) -> Summary:
    if decay is None:
        return []
    summary: Summary = [
        heading(f"Roll decay from {decay.amplitude:.1f}°: period {decay.period:.2f} s"),
        f"All damping, over the inertia: linear {decay.linear:.3g} 1/s, quadratic {decay.quadratic:.3g} 1/rad",
    ]
    if decay.viscous is None:
        return [*summary, "Add --ship for the viscous part."]
    viscous = decay.viscous
    return [
        *summary,
        "The viscous part, for the ship file:",
        f"[roll_damping]\nlinear = {viscous.linear:.3e}\nquadratic = {viscous.quadratic:.3e}",
    ]


def comparison_summary(result: ComparisonResult) -> Summary:
    state = f"damage {result.damage}" if result.damage else "intact"
    summary: Summary = [heading(f"{result.ship}, {result.loading}, {state}: simulated against measured")]
    for run in result.runs:
        summary += ["", *_run(run)]
    for ensemble in result.ensembles:
        summary += ["", *_ensemble(ensemble)]
    if result.calibration:
        summary += ["", *_calibration(result.calibration, result.runs)]
    return [*summary, *written_to(result.files)]


def _run(run: ComparedRun) -> Summary:
    def fate(time: float | None) -> str:
        return "afloat to the record's end" if time is None else f"capsized at {minutes(time)} min"

    rows = (
        [
            f"{name} ({symbol(one.unit)})",
            *map(
                significant, (one.measured.mean, one.simulated.mean, one.measured.std, one.simulated.std, one.rms_error)
            ),
            number(one.early_correlation, 3),
            number(one.correlation, 3),
        ]
        for name, one in run.errors.items()
    )
    headings = ("", "Mean,\nmeasured", "simul.", "Std,\nmeasured", "simul.", "RMS\nerror", "Correl.,\n5 min", "all")
    return [
        heading(f"{run.file.name}: {_sea(run.sea)}"),
        f"Compared from {run.start:.0f} to {run.end:.0f} s, in the waves "
        + ("on the model's own track." if run.follows_track else "where the simulated ship drifted."),
        table(headings, rows, left=(0,)),
        "The RMS error leaves out the difference between the means.",
        f"Measured: {fate(run.measured_time_to_capsize)}. Simulated: {fate(run.simulated_time_to_capsize)}.",
    ]


def _ensemble(one: Ensemble) -> Summary:
    rows = []
    for statistic in dict.fromkeys(placing.statistic for placing in one.placings):
        own = [placing for placing in one.placings if placing.statistic == statistic]
        rows.append(
            [
                f"{statistic.replace('_', ' ')} ({symbol(own[0].unit)})",
                *map(significant, (own[0].low, own[0].median, own[0].high)),
                ", ".join(f"{significant(placing.measured)} ({placing.percentile:.0f})" for placing in own),
            ]
        )
    caution = ", though so few measured runs seldom can" if one.measured_runs < 5 else ""
    return [
        heading(f"Among {one.simulated_runs} other seas of Hs {one.hs:.2f} m and Tp {one.tp:.2f} s"),
        f"Each lasts {minutes(one.duration)} min. The records: "
        f"{', '.join(dict.fromkeys(p.file.name for p in one.placings))}",
        table(("Statistic", "5 %", "Median", "95 %", "Measured (percentile)"), rows, left=(0, 4)),
        f"Capsizes: {one.measured_capsizes} of {one.measured_runs} measured, "
        f"{one.simulated_capsizes} of {one.simulated_runs} simulated (p = {one.p_value:.2g}). "
        + (f"They do not differ beyond chance{caution}." if one.agree else "They DIFFER beyond chance."),
    ]


def _calibration(calibration: Calibration, runs: tuple[ComparedRun, ...]) -> Summary:
    def error(errors: dict[str, ChannelErrors] | None, name: str) -> str:
        return significant(errors[name].rms_error) if errors and name in errors else "-"

    fitted = {
        "roll_damping_factor": calibration.roll_damping_factor,
        "discharge_coefficient": calibration.discharge_coefficient,
    }
    rows = (
        [
            run.file.name,
            "fitted" if run.calibrated_on else "left over",
            *(error(own, name) for name in ("roll", "deck_water") for own in (run.errors, run.calibrated_errors)),
        ]
        for run in runs
    )
    return [
        heading("Calibration"),
        *(
            f"model.{key} = {one.estimate:.3g} (95 %: {one.low:.3g} to {one.high:.3g}); it was {one.before:g}"
            for key, one in fitted.items()
            if one
        ),
        "The intervals cover the scatter of the misfit, and no error of the model.",
        f"The viscous roll damping is then {calibration.linear:.3g} N·m·s and {calibration.quadratic:.3g} N·m·s².",
        table(("RMS error", "", "Roll (°),\nbefore", "after", "Deck water\n(t), before", "after"), rows, left=(0, 1)),
    ]
