"""A general arrangement of the ship as it was understood: a profile, plans and sections."""

import textwrap
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from drybasin.plots.room_labels import NAME_SIZE, RoomLabel, room_labels
from drybasin.plots.ship_cuts import PLAN, PROFILE, SECTION, Cut, plan_cuts, profile_cut, section_cuts
from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, draw_loops, styled_figure
from flooding.side import Side
from hydro.statics.solid import bounds_of
from hydro.support.errors import InputError
from scenarios.rules.extent import damaged_range, penetration
from scenarios.rules.load_line import shell_at_load_line
from scenarios.ship.loading import Loading, resolve_loading
from scenarios.ship.ship import Ship

# The sheet, in inches.
_WIDTH = 14.0
_MARGIN = 0.7
_HEADING = 1.1
_GAP = 0.75  # between views
_TALLEST_VIEW = 3.2
_NOTE_LINE = 0.16

_MOST_NOTE_LINES = 24
_ROOM_COLOUR = "#dcebf7"
_DECK_COLOUR = "#f8ecc8"
_SOLID_COLOUR = "#e4e4e4"
_BARRIER_COLOUR = "#7b3fa0"
_OPENING_COLOUR = "#1d8a4a"
_TITLES = {
    SECTION: "Section at x = {:z.1f} m, from aft",
    PROFILE: "Profile, cut at y = {:z.1f} m",
    PLAN: "Plan at z = {:z.1f} m",
}


class _View(NamedTuple):
    """A cut, and its place on the sheet."""

    cut: Cut
    left: float  # inches
    top: float  # inches, downward
    scale: float  # inches to the metre


def ship_figure(ship: Ship, loading: str | None = None) -> Figure:
    """The drawing that `show` makes, with the waterline of the named loading, or of the first.

    Profile and plans are to one scale, and the sections to another.
    """
    low, high = bounds_of(ship.hull)
    centre = (low + high) / 2
    length = high[0] - low[0]
    extent = high - low + 0.04 * length * np.array([1, 0.6, 0.6])  # m, of the hull with some space around it
    floating = _floated(ship, loading)

    views, notes_top = _laid_out(ship, extent)
    labels = {view.cut: room_labels(ship, view.cut, view.scale) for view in views}
    notes = _notes(ship, [label for in_view in labels.values() for label in in_view])
    height = notes_top + _NOTE_LINE * len(notes) + 0.1

    with styled_figure(_WIDTH, height) as figure:
        figure.set_layout_engine("none")
        figure.text(_MARGIN / _WIDTH, 1 - 0.35 / height, ship.name, fontweight="bold", fontsize=13)
        for view in views:
            axes = _add_axes(figure, view, centre, extent)
            _draw_spaces(axes, ship, view.cut, labels[view.cut])
            _draw_barriers(axes, ship, view.cut)
            _draw_openings(axes, ship, view.cut)
            _draw_damages(axes, ship, view.cut)
            _draw_levels(axes, ship, view.cut, floating)
        figure.legend(handles=_legend(floating), loc="upper right", ncols=8, bbox_to_anchor=(0.96, 1 - 0.4 / height))
        figure.text(_MARGIN / _WIDTH, 1 - notes_top / height, "\n".join(notes), va="top", fontsize=8.5)
    return figure


def _floated(ship: Ship, name: str | None) -> Loading | None:
    """A loading that cannot float is no reason to withhold the drawing, which may show why."""
    if name is not None:
        ship.entry("loading", ship.tables.loading, name)  # but a name that the file lacks is refused
    with suppress(InputError):
        return resolve_loading(ship, name)
    return None


def _laid_out(ship: Ship, extent: np.ndarray) -> tuple[list[_View], float]:
    """The profile and the plans one under another, and the sections in a row; and the inches that they take."""
    length, breadth, depth = extent
    inner_width = _WIDTH - 2 * _MARGIN
    scale = min(inner_width / length, _TALLEST_VIEW / max(breadth, depth))
    views = []
    top = _HEADING
    for cut in (profile_cut(ship), *plan_cuts(ship)):
        views.append(_View(cut, left=_MARGIN, top=top, scale=scale))
        top += extent[cut.shown[1]] * scale + _GAP

    sections = section_cuts(ship)
    slot = (inner_width + _GAP) / len(sections)
    section_scale = min((slot - _GAP) / breadth, _TALLEST_VIEW / depth)
    for index, cut in enumerate(sections):
        views.append(_View(cut, left=_MARGIN + index * slot, top=top, scale=section_scale))
    top += depth * section_scale + _GAP
    return views, top


def _add_axes(figure: Figure, view: _View, centre: np.ndarray, extent: np.ndarray) -> Axes:
    sheet_height = figure.get_figheight()
    width, height = extent[view.cut.shown] * view.scale
    bottom = 1 - (view.top + height) / sheet_height
    axes = figure.add_axes((view.left / _WIDTH, bottom, width / _WIDTH, height / sheet_height))

    across, upward = (centre[axis] + extent[axis] * np.array([-0.5, 0.5]) for axis in view.cut.shown)
    if view.cut.axis == SECTION:
        across = across[::-1]  # seen from aft, port is on the left
    axes.set(xlim=across, ylim=upward, autoscale_on=False)
    return axes


def _fill(axes: Axes, section: CrossSection, face: str = "none", edge: str = "none", width: float = 0) -> None:
    loops = section.to_polygons()
    if loops:
        draw_loops(axes, loops, facecolor=face, edgecolor=edge, linewidth=width)


def _draw_spaces(axes: Axes, ship: Ship, cut: Cut, labels: list[RoomLabel]) -> None:
    across, upward = (f"{'xyz'[axis]} (m)" for axis in cut.shown)
    axes.set(title=_TITLES[cut.axis].format(cut.place), ylabel=upward)
    axes.set_xlabel(across, loc="right", labelpad=1)
    axes.grid(False)

    hull = cut.through(ship.hull)
    _fill(axes, cut.outline(ship.hull), edge="#aaaaaa", width=0.6)
    _fill(axes, hull, face=_SOLID_COLOUR)
    for room in ship.rooms:
        colour = _DECK_COLOUR if room.is_vehicle_deck else _ROOM_COLOUR
        _fill(axes, cut.through(room.solid), face=colour, edge=GUIDE_COLOUR, width=0.6)
    _fill(axes, hull, edge="black", width=1.1)
    for label in labels:
        x, y = label.place
        axes.text(x, y, label.text, ha="center", va="center", rotation=label.rotation, fontsize=NAME_SIZE, zorder=5)


def _draw_barriers(axes: Axes, ship: Ship, cut: Cut) -> None:
    """Those that the cut crosses."""
    for barrier in ship.barriers:
        if cut.axis == barrier.axis:
            continue
        bounds = np.array([bounds_of(room.solid ^ barrier.slab(-0.01, 0.01)) for room in barrier.rooms])
        low = bounds[:, 0].min(axis=0)
        high = bounds[:, 1].max(axis=0)
        high[2] = min(high[2], low[2] + barrier.height)
        if cut.axis == PLAN:
            is_shown = any(room.floor < cut.place < room.ceiling for room in barrier.rooms)
        else:
            is_shown = low[cut.axis] <= cut.place <= high[cut.axis]
        if not is_shown:
            continue
        across, upward = ([low[axis], high[axis]] for axis in cut.shown)
        axes.plot(across, upward, color=_BARRIER_COLOUR, linewidth=2.5, solid_capstyle="butt")
        if cut.axis == PLAN:
            _tag(axes, barrier.name, (high[0], high[1]), _BARRIER_COLOUR)


def _draw_openings(axes: Axes, ship: Ship, cut: Cut) -> None:
    """All of them in the profile; in a plan, those of the rooms that it cuts; in a section, those on it."""
    tagged = set()
    for opening in ship.openings:
        rooms = [room for room in (opening.room, opening.to) if room]
        if cut.axis == PLAN and not any(room.floor < cut.place < room.ceiling for room in rooms):
            continue
        if cut.axis == SECTION and not opening.low[0] <= cut.place <= opening.high[0]:
            continue
        left, bottom = opening.low[cut.shown]
        right, top = opening.high[cut.shown]
        is_point = left == right and bottom == top
        axes.plot(
            [left, right, right, left, left],
            [bottom, bottom, top, top, bottom],
            color=_OPENING_COLOUR,
            linewidth=1.8,
            marker="o" if is_point else "",
            markersize=4,
        )
        if cut.axis == PLAN and opening.name not in tagged:
            tagged.add(opening.name)
            _tag(axes, opening.name, ((left + right) / 2, top), _OPENING_COLOUR)


def _draw_damages(axes: Axes, ship: Ship, cut: Cut) -> None:
    """The statutory length and, in a plan, the depth of B/5; or only the place, if the file lacks the dimensions."""
    if cut.axis == SECTION:
        return
    has_dimensions = ship.tables.ship.given("lbp", "breadth", "subdivision_draught") == 3
    for damage in ship.tables.damage:
        aft, fore = damaged_range(ship, damage.x) if has_dimensions else (damage.x, damage.x)
        if cut.axis == PROFILE:
            axes.axvspan(aft, fore, facecolor=(FAIL_COLOUR, 0.1), edgecolor=(FAIL_COLOUR, 0.5), linewidth=0.6)
        elif has_dimensions:
            side = Side(damage.side)
            shell = shell_at_load_line(ship, (aft, fore), side)
            if len(shell) == 0:
                continue
            shell_y = float(np.interp(damage.x, *shell.T))
            tip_y = shell_y - side.y_sign * penetration(ship)
            notch = ([aft, damage.x, fore], [shell_y, tip_y, shell_y])
            axes.fill(*notch, facecolor=(FAIL_COLOUR, 0.3), edgecolor=FAIL_COLOUR)
            _tag(axes, damage.name, (damage.x, shell_y), FAIL_COLOUR, above=side.y_sign > 0)


def _tag(axes: Axes, text: str, point: tuple[float, float], colour: str, above: bool = True) -> None:
    axes.annotate(
        text,
        point,
        xytext=(0, 2 if above else -2),
        textcoords="offset points",
        ha="center",
        va="bottom" if above else "top",
        color=colour,
        size=NAME_SIZE,
    )


def _draw_levels(axes: Axes, ship: Ship, cut: Cut, floating: Loading | None) -> None:
    """The waterline and the bulkhead deck."""
    if cut.axis == PLAN:
        return
    across = np.linspace(*axes.get_xlim(), 200)
    on_cut = np.full_like(across, cut.place)
    x = on_cut if cut.axis == SECTION else across
    y = across if cut.axis == SECTION else on_cut
    if floating:
        waterline = floating.draught + floating.trim * (0.5 - x / ship.lbp)
        axes.plot(across, waterline, color=PASS_COLOUR, linewidth=1)
    if ship.deck:
        axes.plot(across, ship.deck.height_at(x, y), "--", color="black", linewidth=0.7)


def _legend(floating: Loading | None) -> list[Patch | Line2D]:
    entries: list[Patch | Line2D] = [
        Patch(facecolor=_ROOM_COLOUR, edgecolor=GUIDE_COLOUR, label="room"),
        Patch(facecolor=_DECK_COLOUR, edgecolor=GUIDE_COLOUR, label="vehicle deck"),
        Patch(facecolor=_SOLID_COLOUR, edgecolor=GUIDE_COLOUR, label="in no room"),
        Patch(facecolor=(FAIL_COLOUR, 0.3), edgecolor=FAIL_COLOUR, label="damage"),
        Line2D([], [], color=_BARRIER_COLOUR, linewidth=2.5, label="barrier"),
        Line2D([], [], color=_OPENING_COLOUR, linewidth=1.8, label="opening"),
        Line2D([], [], color="black", linestyle="--", linewidth=0.7, label="bulkhead deck"),
    ]
    if floating:
        entries.append(Line2D([], [], color=PASS_COLOUR, label=f"waterline, {floating.name}"))
    return entries


def _notes(ship: Ship, all_labels: list[RoomLabel]) -> list[str]:
    """The lines under the views: what was mended, and the key to the numbered rooms."""
    folder_with_separator = str(ship.path.parent / "_").removesuffix("_")
    notes = [notice.replace(folder_with_separator, "") for notice in ship.notices]
    if not notes:
        notes.append("Nothing was mended.")

    key = []
    for number, room in enumerate(ship.rooms, start=1):
        labels = [label for label in all_labels if label.room_number == number]
        if not labels:
            key.append(f"{number}\u00a0{room.name} (in no view)")
        elif not all(label.is_name for label in labels):
            key.append(f"{number}\u00a0{room.name}")
    if key:
        notes.append(f"Rooms: {'; '.join(key)}.")

    lines = [line for note in notes for line in textwrap.wrap(note, 200)]
    if len(lines) > _MOST_NOTE_LINES:
        return [*lines[:_MOST_NOTE_LINES], "…"]
    return lines
