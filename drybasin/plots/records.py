"""A basin's record, and the simulator beside it."""

from collections.abc import Sequence

import numpy as np
import xarray as xr
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, WATER_COLOUR, styled_figure, thinned
from drybasin.summaries.records import symbol
from hydro.sea.sea_statistics import spectrum
from scenarios.protocol.sea_checks import nominal_spectrum
from validation.comparison.compare import ComparedRun, ComparisonResult
from validation.comparison.ensemble import Ensemble
from validation.records.judgement import RecordResult
from validation.records.recognition import CHANNELS

_MOST_CHANNELS = 8
_SOURCES = {"measured": "black", "simulated": PASS_COLOUR, "calibrated": WATER_COLOUR}
_CLOSE_UP_PERIODS = 12


def record_figure(result: RecordResult) -> Figure:
    data = result.data
    names = sorted(result.channels, key=lambda name: name not in CHANNELS)[:_MOST_CHANNELS]
    along = data["time"].values if "time" in data.coords else np.arange(result.samples)
    with styled_figure(10, 0.8 + 1.35 * max(len(names), 1) + 2.4 * bool(result.checks)) as figure:
        figure.suptitle(
            f"{result.file.name}, {'as recorded' if result.scale == 1 else 'at full scale'}", fontweight="bold"
        )
        ratios = [1.0] * max(len(names), 1) + [1.8] * bool(result.checks)
        panels = figure.subplots(len(ratios), 1, squeeze=False, height_ratios=ratios)[:, 0]
        for axes, name in zip(panels, names, strict=False):
            axes.plot(*thinned(along, data[name].values), color=PASS_COLOUR, linewidth=0.6)
            axes.set(ylabel=f"{name}\n({symbol(result.channels[name].unit)})", xlim=(along[0], along[-1]))
            for flag in (flag for flag in result.flags if flag.channel in (name, "time")):
                ends = [(flag.start, flag.end)] if flag.count == 1 else [(flag.start,) * 2, (flag.end,) * 2]
                for index, span in enumerate(ends):
                    axes.axvspan(*span, color=FAIL_COLOUR, alpha=0.25, label=None if index else flag.kind)
                axes.legend(loc="upper left", fontsize=8)
        panels[max(len(names), 1) - 1].set_xlabel("Time (s)" if "time" in data.coords else "Sample")
        if sea := result.nominal_sea:
            wave = data["wave_probe"].sel(time=slice(result.build_up_seconds, None))
            frequencies = np.linspace(0, 3.5, 300) / sea.tp
            _draw_spectrum(panels[-1], wave, "measured", PASS_COLOUR, frequencies[-1])
            panels[-1].plot(frequencies, nominal_spectrum(frequencies, sea), "k--", label="nominal", lw=1)
            panels[-1].set(xlabel="Frequency (Hz)", ylabel="Waves (m²/Hz)")
            panels[-1].legend()
    return figure


def _draw_spectrum(axes: Axes, series: xr.DataArray, label: str, colour: str, highest: float) -> None:
    series = series.dropna("time")
    if len(series) > 16:
        time = np.linspace(float(series.time[0]), float(series.time[-1]), len(series))
        frequencies, density = spectrum(np.interp(time, series.time, series), time[1] - time[0])
        axes.plot(frequencies[frequencies <= highest], density[frequencies <= highest], color=colour, label=label, lw=1)


def comparison_figure(result: ComparisonResult) -> Figure:
    """Of the first run that was not calibrated on."""
    return overlay_figure(min(result.runs, key=lambda run: run.calibrated_on))


def overlay_figure(run: ComparedRun) -> Figure:
    """For each channel: the whole run, its first waves, and its spectrum."""
    data, period, names = run.data, run.sea.tp or 1.0, list(run.errors) or ["roll"]
    close_up = slice(run.start, run.start + _CLOSE_UP_PERIODS * period)
    with styled_figure(11, 0.9 + 1.7 * len(names)) as figure:
        figure.suptitle(run.file.name, fontweight="bold")
        panels = figure.subplots(len(names), 3, squeeze=False, sharex="col", width_ratios=(2.4, 1.5, 1))
        for (whole, near, spectral), name in zip(panels, names, strict=True):
            for source in data.source.values:
                series, colour = data[name].sel(source=source), _SOURCES[source]
                width = 2.2 if source == "measured" else 1.0  # so that it shows beneath a close replay
                whole.plot(*thinned(data.time.values, series.values), color=colour, lw=0.6 * width, label=source)
                near.plot(series.sel(time=close_up).time, series.sel(time=close_up), color=colour, lw=width)
                if name in ("roll", "heave", "pitch"):
                    _draw_spectrum(spectral, series.sel(time=slice(run.start, run.end)), source, colour, 3 / period)
            whole.axvspan(0, run.start, color="0.92", zorder=0)
            unit = symbol(data[name].attrs["units"])
            whole.set_ylabel(f"{'drift' if name == 'sway' else name.replace('_', ' ')} ({unit})")
            spectral.set_ylabel(f"{unit}²/Hz")
            spectral.set_visible(bool(spectral.lines))
            if spectral.lines:
                spectral.tick_params(labelbottom=True)
                lowest = spectral
        for axes, title in zip(
            panels[0], ("The whole run; grey is not compared", "The first waves", "Spectrum"), strict=True
        ):
            axes.set_title(title)
        for axes in panels[-1, :2]:
            axes.set_xlabel("Time (s)")
        if panels[0, 2].lines:
            lowest.set_xlabel("Frequency (Hz)")
        legend = figure.legend(*panels[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=3)
        for line in legend.get_lines():
            line.set_linewidth(2)
    return figure


def ensemble_figure(ensemble: Ensemble) -> Figure:
    statistics: Sequence[str] = list(dict.fromkeys(one.statistic for one in ensemble.placings))
    rows = (len(statistics) + 1) // 2 or 1
    with styled_figure(10, 0.6 + 1.05 * rows) as figure:
        figure.suptitle(f"Hs {ensemble.hs:.2f} m: simulated seas in grey, measured runs in red", fontweight="bold")
        for index, statistic in enumerate(statistics, start=1):
            axes, own = figure.add_subplot(rows, 2, index), [p for p in ensemble.placings if p.statistic == statistic]
            axes.axvspan(own[0].low, own[0].high, color="0.92", zorder=0)
            axes.plot(own[0].simulated, np.linspace(-0.5, 0.5, len(own[0].simulated)), "o", color=GUIDE_COLOUR, ms=3)
            axes.plot([p.measured for p in own], [0] * len(own), "|", color=FAIL_COLOUR, ms=22, mew=2)
            axes.set(title=f"{statistic.replace('_', ' ')} ({symbol(own[0].unit)})", yticks=[], ylim=(-0.8, 0.8))
            axes.spines["left"].set_visible(False)
    return figure
