"""A basin's record, and the simulator beside it."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure, thinned
from drybasin.summaries.records import symbol
from hydro.sea.sea_statistics import spectrum
from scenarios.protocol.method import SeaState
from scenarios.protocol.sea_checks import nominal_spectrum
from validation.comparison.compare import ComparedRun, ComparisonResult
from validation.comparison.ensemble import Ensemble
from validation.records.judgement import RecordResult
from validation.records.quality import Flag
from validation.records.recognition import CHANNELS

_MOST_CHANNELS = 8
_SOURCE_COLOURS = {"measured": "black", "simulated": PASS_COLOUR, "calibrated": WATER_COLOUR}
_CLOSE_UP_PERIODS = 12
_SPECTRAL_CHANNELS = ("roll", "heave", "pitch")
_FEWEST_FOR_SPECTRUM = 17  # samples


def record_figure(result: RecordResult) -> Figure:
    """The channels of a record with their flagged stretches, and the spectrum of its waves if they were judged."""
    data = result.data
    names = sorted(result.channels, key=lambda name: name not in CHANNELS)[:_MOST_CHANNELS]  # the known ones first
    has_time = "time" in data.coords
    along = data["time"].values if has_time else np.arange(result.samples)

    channel_rows = max(len(names), 1)
    height = 0.8 + 1.35 * channel_rows
    ratios = [1.0] * channel_rows
    if result.checks:
        height += 2.4
        ratios.append(1.8)

    with styled_figure(10, height) as figure:
        scale = "as recorded" if result.scale == 1 else "at full scale"
        figure.suptitle(f"{result.file.name}, {scale}", fontweight="bold")
        panels = figure.subplots(len(ratios), 1, squeeze=False, height_ratios=ratios)[:, 0]
        for axes, name in zip(panels, names, strict=False):
            axes.plot(*thinned(along, data[name].values), color=PASS_COLOUR, linewidth=0.6)
            axes.set(ylabel=f"{name}\n({symbol(result.channels[name].unit)})", xlim=(along[0], along[-1]))
            for flag in result.flags:
                if flag.channel in (name, "time"):
                    _draw_flag(axes, flag)
        panels[channel_rows - 1].set_xlabel("Time (s)" if has_time else "Sample")
        if result.nominal_sea:
            waves = data["wave_probe"].sel(time=slice(result.build_up_seconds, None))
            _draw_sea(panels[-1], waves, result.nominal_sea)
    return figure


def _draw_flag(axes: Axes, flag: Flag) -> None:
    """Of several stretches only the first's start and the last's end are known, so each is marked by a line."""
    if flag.count == 1:
        axes.axvspan(flag.start, flag.end, color=FAIL_COLOUR, alpha=0.25, label=flag.kind)
    else:
        axes.axvspan(flag.start, flag.start, color=FAIL_COLOUR, alpha=0.25, label=flag.kind)
        axes.axvspan(flag.end, flag.end, color=FAIL_COLOUR, alpha=0.25)
    axes.legend(loc="upper left", fontsize=8)


def _draw_sea(axes: Axes, waves: xr.DataArray, nominal: SeaState) -> None:
    frequencies = np.linspace(0, 3.5, 300) / nominal.tp
    _draw_spectrum(axes, waves, "measured", PASS_COLOUR, highest_frequency=frequencies[-1])
    axes.plot(frequencies, nominal_spectrum(frequencies, nominal), "k--", label="nominal", linewidth=1)
    axes.set(xlabel="Frequency (Hz)", ylabel="Waves (m²/Hz)")
    axes.legend()


def _draw_spectrum(axes: Axes, series: xr.DataArray, label: str, colour: str, highest_frequency: float) -> None:
    series = series.dropna("time")
    if len(series) < _FEWEST_FOR_SPECTRUM:
        return
    even_time = np.linspace(float(series.time[0]), float(series.time[-1]), len(series))
    frequencies, density = spectrum(np.interp(even_time, series.time, series), even_time[1] - even_time[0])
    shown = frequencies <= highest_frequency
    axes.plot(frequencies[shown], density[shown], color=colour, label=label, linewidth=1)


def comparison_figure(result: ComparisonResult) -> Figure:
    """The overlay of the first run that was not calibrated on."""
    return overlay_figure(min(result.runs, key=lambda run: run.calibrated_on))


def overlay_figure(run: ComparedRun) -> Figure:
    """A measured run with its replay, in a row for each channel: the whole run, its first waves, and its spectrum."""
    names = list(run.errors) or ["roll"]
    with styled_figure(11, 0.9 + 1.7 * len(names)) as figure:
        figure.suptitle(run.file.name, fontweight="bold")
        panels = figure.subplots(len(names), 3, squeeze=False, sharex="col", width_ratios=(2.4, 1.5, 1))
        for row, name in zip(panels, names, strict=True):
            _draw_overlaid_channel(row, run, name)

        titles = ("The whole run; grey is not compared", "The first waves", "Spectrum")
        for axes, title in zip(panels[0], titles, strict=True):
            axes.set_title(title)
        for axes in panels[-1, :2]:
            axes.set_xlabel("Time (s)")
        if panels[0, 2].lines:
            spectra = [axes for axes in panels[:, 2] if axes.lines]
            spectra[-1].set_xlabel("Frequency (Hz)")

        legend = figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
        for line in legend.get_lines():
            line.set_linewidth(2)
    return figure


def _draw_overlaid_channel(row: Sequence[Axes], run: ComparedRun, name: str) -> None:
    whole_axes, close_axes, spectrum_axes = row
    peak_period = run.sea.tp or 1.0
    for source in run.data.source.values:
        series = run.data[name].sel(source=source)
        colour = _SOURCE_COLOURS[source]
        width = 2.2 if source == "measured" else 1.0  # so that it shows beneath a close replay
        whole_axes.plot(*thinned(series.time.values, series.values), color=colour, linewidth=0.6 * width, label=source)
        first_waves = series.sel(time=slice(run.start, run.start + _CLOSE_UP_PERIODS * peak_period))
        close_axes.plot(first_waves.time, first_waves, color=colour, linewidth=width)
        if name in _SPECTRAL_CHANNELS:
            compared = series.sel(time=slice(run.start, run.end))
            _draw_spectrum(spectrum_axes, compared, source, colour, highest_frequency=3 / peak_period)

    whole_axes.axvspan(0, run.start, color="0.92", zorder=0)
    unit = symbol(run.data[name].attrs["units"])
    quantity = "drift" if name == "sway" else name.replace("_", " ")
    whole_axes.set_ylabel(f"{quantity} ({unit})")
    spectrum_axes.set_ylabel(f"{unit}²/Hz")
    spectrum_axes.set_visible(bool(spectrum_axes.lines))
    if spectrum_axes.lines:
        spectrum_axes.tick_params(labelbottom=True)


def ensemble_figure(ensemble: Ensemble) -> Figure:
    """For each statistic, where the measured runs lie among those simulated in other seas of the same spectrum."""
    statistics = list(dict.fromkeys(placing.statistic for placing in ensemble.placings))
    rows = max((len(statistics) + 1) // 2, 1)
    with styled_figure(10, 0.6 + 1.05 * rows) as figure:
        figure.suptitle(f"Hs {ensemble.hs:.2f} m: simulated seas in grey, measured runs in red", fontweight="bold")
        for number, statistic in enumerate(statistics, start=1):
            axes = figure.add_subplot(rows, 2, number)
            placings = [placing for placing in ensemble.placings if placing.statistic == statistic]
            first = placings[0]  # all of them hold the same simulated runs
            axes.axvspan(first.low, first.high, color="0.92", zorder=0)
            spread = np.linspace(-0.5, 0.5, len(first.simulated))  # upward, so that the dots do not hide each other
            axes.plot(first.simulated, spread, "o", color=GUIDE_COLOUR, markersize=3)
            measured = [placing.measured for placing in placings]
            axes.plot(measured, np.zeros(len(measured)), "|", color=FAIL_COLOUR, markersize=22, markeredgewidth=2)
            axes.set(title=f"{statistic.replace('_', ' ')} ({symbol(first.unit)})", yticks=[], ylim=(-0.8, 0.8))
            axes.spines["left"].set_visible(False)
    return figure
