"""The frames of a video: the section at the damage, the plan of the water on deck, and the roll."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PolyCollection
from matplotlib.colors import PowerNorm
from matplotlib.patches import Polygon
from matplotlib.transforms import Affine2D

from drybasin.film.film import COLOURS, WET, Film
from drybasin.plots.drawing import drawing
from drybasin.plots.style import DEPTH_COLOURS, draw_loops, styled_figure
from drybasin.summaries.text import minutes

SIZE = (1120, 560)  # pixels


def frames_of(film: Film, title: str, roll_limit: float, times: np.ndarray) -> Iterator[np.ndarray]:
    """RGB pictures. What never moves is drawn once."""
    with styled_figure(SIZE[0] / 100, SIZE[1] / 100) as figure:
        figure.set_dpi(100)
        figure.suptitle(f"{title} (a screening estimate)", fontweight="bold")
        panels = figure.subplot_mosaic("SSPPP;TTTTT", height_ratios=(2.6, 1))
        section, plan = _Section(panels["S"], film), _Plan(panels["P"], film)
        heel, trace = film.geometry["travel_sign"] * film.roll, panels["T"]
        trace.plot(film.time / 60, heel, color=COLOURS["flood"], linewidth=0.7)
        trace.axhline(roll_limit, color=COLOURS["breach"], linewidth=0.8)
        trace.set(xlabel="Time (min)", ylabel="Roll toward\nthe waves (°)", xlim=film.time[[0, -1]] / 60)
        cursor, readout = trace.axvline(0, color="black", linewidth=1), trace.set_title("0", fontsize=11)
        moving = [*section.moving, *plan.moving, cursor, readout]
        canvas = FigureCanvasAgg(figure)
        canvas.draw()  # lays it out
    with drawing(notices=[]):  # any missing character has just been reported
        figure.set_layout_engine("none")
        for artist in moving:
            artist.set_animated(True)
        canvas.draw()
        background = canvas.copy_from_bbox(figure.bbox)
    for time in times:
        frame = float(np.interp(time, film.time, np.arange(len(film.time))))
        section.show(frame)
        plan.show(frame)
        cursor.set_xdata([time / 60] * 2)
        readout.set_text(
            f"{minutes(time)} min, roll {_at(heel, frame):z.1f}°, {_at(film.deck_water, frame):.0f} t on deck"
        )
        with drawing():
            canvas.restore_region(background)
            for artist in moving:
                figure.draw_artist(artist)
        yield np.array(canvas.buffer_rgba())[..., :3]


def _at(values: np.ndarray, frame: float) -> Any:
    first = min(int(frame), len(values) - 2)
    return values[first] + (frame - first) * (values[first + 1] - values[first])


class _Section:
    def __init__(self, axes: Axes, film: Film) -> None:
        self.film, self.pose, geometry = film, Affine2D(), film.geometry
        aboard, waves = self.pose + axes.transData, "← waves" if geometry["travel_sign"] > 0 else "waves →"
        axes.set(xlim=(film.reach, -film.reach), ylim=film.heights, aspect="equal")
        axes.set_title(f"Section at x = {geometry['x']:.1f} m, from astern; {waves}")
        axes.axis("off")

        def water(colour: str, transform: Any, within: Any = None) -> Polygon:
            shape = Polygon(np.zeros((3, 2)), facecolor=colour, linewidth=0, transform=transform)
            axes.add_artist(shape)
            if within is not None:
                shape.set_clip_path(within.get_path(), aboard)
            return shape

        self.sea = water(COLOURS["sea"], axes.transData)
        hull = draw_loops(axes, geometry["hull"]["section"], facecolor=COLOURS["hull"], linewidth=0, transform=aboard)
        self.flat, self.strips = [], []
        for room in (room for room in film.rooms if room.outlines["section"]):
            fill = COLOURS["deck"] if room.outlines["is_vehicle_deck"] else "white"
            walls = draw_loops(
                axes, room.outlines["section"], facecolor=fill, edgecolor="0.55", lw=0.6, transform=aboard
            )
            self.flat += [] if room.level is None else [(water(COLOURS["flood"], axes.transData, walls), room.level)]
            self.strips += [(water(COLOURS["flood"], aboard, walls), strip) for strip in room.strips]
        draw_loops(axes, geometry["hull"]["section"], fill=False, linewidth=1.3, transform=aboard)
        if geometry["breach"]:
            cut = draw_loops(
                axes, geometry["breach"]["section"], fill=False, ec=COLOURS["breach"], ls="--", transform=aboard
            )
            cut.set_clip_path(hull.get_path(), aboard)
        self.moving: list[Artist] = list(axes.patches)

    def show(self, frame: float) -> None:
        film, depths = self.film, _at(self.film.depths, frame)
        floor = [(film.reach, film.heights[0]), (-film.reach, film.heights[0])]
        self.pose.clear().translate(-film.centre[0], -film.centre[1]).rotate_deg(_at(film.roll, frame))
        self.pose.translate(0, _at(film.height, frame))
        wave = _at(film.wave, frame)
        self.sea.set_xy([*zip(np.linspace(-film.reach, film.reach, len(wave)), wave, strict=True), *floor])
        for shape, level in self.flat:
            shape.set_xy([(-film.reach, _at(level, frame)), (film.reach, _at(level, frame)), *floor])
        for shape, strip in self.strips:
            tops = np.column_stack([strip.y, strip.floor + depths[strip.cells]])
            shape.set_xy(np.vstack([tops, np.column_stack([strip.y, strip.floor])[::-1]]))


class _Plan:
    def __init__(self, axes: Axes, film: Film) -> None:
        self.film, geometry = film, film.geometry
        decks = [room.outlines["plan"] for room in film.rooms if room.outlines["is_vehicle_deck"]]
        hull = draw_loops(axes, geometry["hull"]["plan"], facecolor=COLOURS["hull"], linewidth=0)
        for deck in decks:
            draw_loops(axes, deck, facecolor=COLOURS["deck"], linewidth=0)
        corners = np.array([(-1, -1), (1, -1), (1, 1), (-1, 1)]) * film.cell_size / 2
        scale = PowerNorm(0.5, 0, film.deepest)
        self.water = PolyCollection(
            list(film.cells[:, None] + 1.04 * corners), cmap=DEPTH_COLOURS, norm=scale, lw=0, aa=False
        )
        axes.add_collection(self.water)
        self.water.set_clip_path(hull)
        edges = [draw_loops(axes, deck, fill=False, edgecolor="0.55", linewidth=0.6) for deck in decks]
        edges.append(draw_loops(axes, geometry["hull"]["plan"], fill=False, linewidth=1.2))
        if geometry["breach"]:
            edges.append(draw_loops(axes, geometry["breach"]["plan"], fill=False, ec=COLOURS["breach"], lw=1.4))
        axes.set(aspect="equal", title="Water on deck, from above; bow to the right")
        axes.margins(0.02, 0.1)
        axes.autoscale_view()
        axes.axis("off")
        bar = axes.inset_axes((0.3, -0.15, 0.4, 0.06))
        axes.figure.colorbar(
            self.water, bar, orientation="horizontal", label="Depth (m)", ticks=film.deepest * np.array([0, 0.25, 1])
        )
        self.moving: list[Artist] = [self.water, *edges]

    def show(self, frame: float) -> None:
        self.water.set_array(np.ma.masked_less(_at(self.film.depths, frame), WET))
