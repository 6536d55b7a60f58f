"""A general arrangement of the ship as it was understood: a profile, plans and sections."""

import textwrap
from contextlib import suppress
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from drybasin.plots.style import FAIL_COLOUR, GUIDE_COLOUR, PASS_COLOUR, draw_loops, styled_figure
from flooding.side import Side
from hydro.statics.solid import bounds_of, rectangle
from hydro.support.errors import InputError
from scenarios.rules.extent import damaged_range, penetration
from scenarios.rules.load_line import shell_at_load_line
from scenarios.ship.loading import Loading, resolve_loading
from scenarios.ship.ship import Ship

_WIDTH, _MARGIN, _GAP, _LINE = 14.0, 0.7, 0.75, 0.16  # inches
_TALLEST_VIEW = 3.2  # inches
_LETTER, _NAME_SIZE = (0.062, 0.12), 7  # a letter's width and height in inches, at this size in points
_MOST_PLANS, _SECTIONS, _MOST_NOTES = 4, 4, 24
_ROOM_COLOUR, _DECK_COLOUR, _SOLID_COLOUR = "#dcebf7", "#f8ecc8", "#e4e4e4"
_BARRIER_COLOUR, _OPENING_COLOUR = "#7b3fa0", "#1d8a4a"


class _Cut(NamedTuple):
    """The plane on which one coordinate is `place`."""

    axis: int
    place: float

    @property
    def shown(self) -> list[int]:
        return [axis for axis in range(3) if axis != self.axis]

    def _turned(self, solid: Manifold) -> tuple[Manifold, float]:
        right, up = np.eye(3)[self.shown]
        normal = np.cross(right, up)
        return solid.transform(np.column_stack([[right, up, normal], np.zeros(3)])), normal[self.axis] * self.place

    def through(self, solid: Manifold) -> CrossSection:
        turned, height = self._turned(solid)
        return turned.slice(height)

    def outline(self, solid: Manifold) -> CrossSection:
        return self._turned(solid)[0].project()


class _Label(NamedTuple):
    room: int  # its number
    text: str
    place: tuple[float, float]
    turn: int
    whole: bool  # the room's name, and not just its number


def ship_figure(ship: Ship, loading: str | None = None) -> Figure:
    """Profile and plans are to one scale, and the sections to another."""
    low, high = bounds_of(ship.hull)
    extent = high - low + 0.04 * (high - low)[0] * np.array([1, 0.6, 0.6])
    state = _floated(ship, loading)
    lengthwise, sections = [_profile_cut(ship), *_plan_cuts(ship)], _section_cuts(ship)
    inner = _WIDTH - 2 * _MARGIN
    scale = min(inner / extent[0], _TALLEST_VIEW / extent[1:].max())  # inches to the metre
    slot = (inner + _GAP) / len(sections)
    section_scale = min((slot - _GAP) / extent[1], _TALLEST_VIEW / extent[2])

    views, top = [], 1.1  # each with its left and top edge in inches, and its scale
    for cut in lengthwise:
        views.append((cut, _MARGIN, top, scale))
        top += extent[cut.shown[1]] * scale + _GAP
    views += [(cut, _MARGIN + index * slot, top, section_scale) for index, cut in enumerate(sections)]
    top += extent[2] * section_scale + _GAP
    labels = {cut: _labels(ship, cut, inches) for cut, _, _, inches in views}
    notes = _notes(ship, [label for view in labels.values() for label in view])
    height = top + _LINE * len(notes) + 0.1

    with styled_figure(_WIDTH, height) as figure:
        figure.set_layout_engine("none")
        figure.text(_MARGIN / _WIDTH, 1 - 0.35 / height, ship.name, fontweight="bold", fontsize=13)
        for cut, left, upper, inches in views:
            wide, tall = extent[cut.shown] * inches
            axes = figure.add_axes((left / _WIDTH, 1 - (upper + tall) / height, wide / _WIDTH, tall / height))
            limits = ((low + high) / 2 + np.outer((-0.5, 0.5), extent))[:, cut.shown].T
            axes.set(xlim=limits[0][:: -1 if cut.axis == 0 else 1], ylim=limits[1], autoscale_on=False)
            _draw_spaces(axes, ship, cut, labels[cut])
            _draw_barriers(axes, ship, cut)
            _draw_openings(axes, ship, cut)
            _draw_damages(axes, ship, cut)
            _draw_levels(axes, ship, cut, state)
        figure.legend(handles=_legend(state), loc="upper right", ncols=8, bbox_to_anchor=(0.96, 1 - 0.4 / height))
        figure.text(_MARGIN / _WIDTH, 1 - top / height, "\n".join(notes), va="top", fontsize=8.5)
    return figure


def _floated(ship: Ship, name: str | None) -> Loading | None:
    """A loading that cannot float is no reason to withhold the drawing, which may show why."""
    if name is not None:
        ship.entry("loading", ship.tables.loading, name)
    with suppress(InputError):
        return resolve_loading(ship, name)
    return None


def _profile_cut(ship: Ship) -> _Cut:
    """Just off the centreline, where a bulkhead may stand; or through one hull of a catamaran."""
    cuts = [_Cut(1, y) for y in np.linspace(1e-3, 0.9, 10) * bounds_of(ship.hull)[0][1]]
    areas = np.array([cut.through(ship.hull).area() for cut in cuts])
    return cuts[0 if areas[0] > 0.9 * areas.max() else int(areas.argmax())]


def _plan_cuts(ship: Ship) -> list[_Cut]:
    """As few heights as show every room, from the top down."""
    unseen, heights = list(ship.rooms), list[float]()
    while unseen and len(heights) < _MOST_PLANS:
        choices = sorted(
            {room.floor + share * (room.ceiling - room.floor) for room in unseen for share in (0.51, 0.87)}
        )
        heights.append(max(choices, key=lambda z: sum(room.floor < z < room.ceiling for room in unseen)))
        unseen = [room for room in unseen if not room.floor < heights[-1] < room.ceiling]
    return [_Cut(2, z) for z in sorted(heights, reverse=True) or [float(np.mean(bounds_of(ship.hull), axis=0)[2])]]


def _section_cuts(ship: Ship) -> list[_Cut]:
    """Along the ship, and at a damage in place of the nearest."""
    (aft, _, _), (fore, _, _) = bounds_of(ship.hull)
    places = aft + (fore - aft) * np.linspace(0.103, 0.853, _SECTIONS)
    for damage in reversed(ship.tables.damage):
        places[np.abs(places - damage.x).argmin()] = damage.x + 1e-5 * (fore - aft)  # it is often on a bulkhead
    return [_Cut(0, x) for x in places]


def _fill(axes: Axes, section: CrossSection, face: str, edge: str, width: float) -> None:
    if loops := section.to_polygons():
        draw_loops(axes, loops, facecolor=face, edgecolor=edge, linewidth=width)


def _draw_spaces(axes: Axes, ship: Ship, cut: _Cut, labels: list[_Label]) -> None:
    title = ("Section at x = {:z.1f} m, from aft", "Profile, cut at y = {:z.1f} m", "Plan at z = {:z.1f} m")[cut.axis]
    across, upward = (f"{'xyz'[axis]} (m)" for axis in cut.shown)
    axes.set(title=title.format(cut.place), ylabel=upward)
    axes.set_xlabel(across, loc="right", labelpad=1)
    axes.grid(False)
    _fill(axes, cut.outline(ship.hull), "none", "#aaaaaa", 0.6)
    _fill(axes, cut.through(ship.hull), _SOLID_COLOUR, "none", 0)
    for room in ship.rooms:
        _fill(axes, cut.through(room.solid), _DECK_COLOUR if room.is_vehicle_deck else _ROOM_COLOUR, GUIDE_COLOUR, 0.6)
    _fill(axes, cut.through(ship.hull), "none", "black", 1.1)
    for label in labels:
        axes.text(
            *label.place, label.text, ha="center", va="center", rotation=label.turn, fontsize=_NAME_SIZE, zorder=5
        )


def _labels(ship: Ship, cut: _Cut, inches: float) -> list[_Label]:
    """One for each part of a room that the cut shows."""
    return [
        _label(room.name, number, part, inches)
        for number, room in enumerate(ship.rooms, start=1)
        for part in cut.through(room.solid).decompose()
        if part.area() * inches**2 > 1e-3
    ]


def _label(name: str, number: int, part: CrossSection, inches: float) -> _Label:
    """The room's name, upright or turned, or its number if there is no space."""
    place, space = _clear_space(part)
    for turn, (wide, tall) in ((0, space * inches), (90, space[::-1] * inches)):
        letters = int(wide / _LETTER[0])
        lines = textwrap.wrap(name, max(letters, 1), break_long_words=False) or [name]
        if max(map(len, lines)) <= letters and len(lines) * _LETTER[1] <= tall:
            return _Label(number, "\n".join(lines), place, turn, True)
    return _Label(number, str(number), place, 0, False)


def _clear_space(section: CrossSection) -> tuple[tuple[float, float], np.ndarray]:
    """The middle and the size of a roomy part of a section, which may be a ring or an L."""
    for _ in range(4):
        section = max(section.decompose(), key=lambda piece: piece.area())
        left, bottom, right, top = section.bounds()
        x, y = (left + right) / 2, (bottom + top) / 2
        size = np.array([right - left, top - bottom])
        core = rectangle((x - size[0] / 6, x + size[0] / 6), (y - size[1] / 6, y + size[1] / 6))
        if (section ^ core).area() > 0.95 * core.area():
            break
        section = max(
            (section ^ rectangle((left, right), half) for half in ((y, top), (bottom, y))), key=lambda part: part.area()
        )
    return (x, y), size


def _draw_barriers(axes: Axes, ship: Ship, cut: _Cut) -> None:
    for barrier in ship.barriers:
        bounds = np.array([bounds_of(room.solid ^ barrier.slab(-0.01, 0.01)) for room in barrier.rooms])
        low, high = bounds[:, 0].min(axis=0), bounds[:, 1].max(axis=0)
        high[2] = min(high[2], low[2] + barrier.height)
        on_deck = any(room.floor < cut.place < room.ceiling for room in barrier.rooms)
        if cut.axis != barrier.axis and (on_deck if cut.axis == 2 else low[cut.axis] <= cut.place <= high[cut.axis]):
            axes.plot(*np.array([low, high])[:, cut.shown].T, color=_BARRIER_COLOUR, lw=2.5, solid_capstyle="butt")
            if cut.axis == 2:
                _tag(axes, barrier.name, high[:2], _BARRIER_COLOUR, 1)


def _draw_openings(axes: Axes, ship: Ship, cut: _Cut) -> None:
    """All of them in the profile; in a plan, those of the rooms that it cuts; in a section, those on it."""
    tagged = set()
    for opening in ship.openings:
        rooms = [room for room in (opening.room, opening.to) if room]
        on_plan = any(room.floor < cut.place < room.ceiling for room in rooms)
        if not (opening.low[0] <= cut.place <= opening.high[0], True, on_plan)[cut.axis]:
            continue
        (left, bottom), (right, top) = opening.low[cut.shown], opening.high[cut.shown]
        marker = "o" if (left, bottom) == (right, top) else ""
        outline = [left, right, right, left, left], [bottom, bottom, top, top, bottom]
        axes.plot(*outline, color=_OPENING_COLOUR, linewidth=1.8, marker=marker, markersize=4)
        if cut.axis == 2 and opening.name not in tagged:
            tagged.add(opening.name)
            _tag(axes, opening.name, np.array([(left + right) / 2, top]), _OPENING_COLOUR, 1)


def _draw_damages(axes: Axes, ship: Ship, cut: _Cut) -> None:
    """The statutory length and, in a plan, the depth of B/5; or only the place, if the file lacks the dimensions."""
    is_measured = ship.tables.ship.given("lbp", "breadth", "subdivision_draught") == 3
    for damage in ship.tables.damage if cut.axis else ():
        aft, fore = damaged_range(ship, damage.x) if is_measured else (damage.x, damage.x)
        side = Side(damage.side)
        if cut.axis == 1:
            axes.axvspan(aft, fore, facecolor=(FAIL_COLOUR, 0.1), edgecolor=(FAIL_COLOUR, 0.5), linewidth=0.6)
        elif is_measured and len(shell := shell_at_load_line(ship, (aft, fore), side)):
            y = float(np.interp(damage.x, *shell.T))
            notch = [aft, damage.x, fore], [y, y - side.y_sign * penetration(ship), y]
            axes.fill(*notch, facecolor=(FAIL_COLOUR, 0.3), edgecolor=FAIL_COLOUR)
            _tag(axes, damage.name, np.array([damage.x, y]), FAIL_COLOUR, side.y_sign)


def _tag(axes: Axes, text: str, point: np.ndarray, colour: str, upward: float) -> None:
    align = "bottom" if upward > 0 else "top"
    axes.annotate(
        text,
        tuple(point),
        (0, 2 * upward),
        textcoords="offset points",
        ha="center",
        va=align,
        color=colour,
        size=_NAME_SIZE,
    )


def _draw_levels(axes: Axes, ship: Ship, cut: _Cut, state: Loading | None) -> None:
    if cut.axis == 2:
        return
    along = np.linspace(*axes.get_xlim(), 200)
    x, y = (np.full_like(along, cut.place), along)[:: 1 if cut.axis == 0 else -1]
    if state:
        axes.plot(along, state.draught + state.trim * (0.5 - x / ship.lbp), color=PASS_COLOUR, linewidth=1)
    if ship.deck:
        axes.plot(along, ship.deck.height_at(x, y), "--", color="black", linewidth=0.7)


def _legend(state: Loading | None) -> list[Patch | Line2D]:
    return [
        Patch(facecolor=_ROOM_COLOUR, edgecolor=GUIDE_COLOUR, label="room"),
        Patch(facecolor=_DECK_COLOUR, edgecolor=GUIDE_COLOUR, label="vehicle deck"),
        Patch(facecolor=_SOLID_COLOUR, edgecolor=GUIDE_COLOUR, label="in no room"),
        Patch(facecolor=(FAIL_COLOUR, 0.3), edgecolor=FAIL_COLOUR, label="damage"),
        Line2D([], [], color=_BARRIER_COLOUR, linewidth=2.5, label="barrier"),
        Line2D([], [], color=_OPENING_COLOUR, linewidth=1.8, label="opening"),
        Line2D([], [], color="black", linestyle="--", linewidth=0.7, label="bulkhead deck"),
        *([Line2D([], [], color=PASS_COLOUR, label=f"waterline, {state.name}")] if state else []),
    ]


def _notes(ship: Ship, all_labels: list[_Label]) -> list[str]:
    """The key to the numbered rooms, and what was mended."""
    notes = [notice.replace(str(ship.path.parent / "_")[:-1], "") for notice in ship.notices] or ["Nothing was mended."]
    numbered = []
    for number, room in enumerate(ship.rooms, start=1):
        labels = [label for label in all_labels if label.room == number]
        if not (labels and all(label.whole for label in labels)):
            numbered.append(f"{number}\u00a0{room.name}{'' if labels else ' (in no view)'}")
    if numbered:
        notes.append(f"Rooms: {'; '.join(numbered)}.")
    lines = [line for note in notes for line in textwrap.wrap(note, 200)]
    return lines if len(lines) <= _MOST_NOTES else [*lines[:_MOST_NOTES], "…"]
