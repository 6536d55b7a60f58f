"""The general arrangement of a damaged model: profile, plans and section, from its outlines."""

import textwrap
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from drybasin.plots.room_labels import NAME_SIZE, outline_labels
from drybasin.plots.style import FAIL_COLOUR, PASS_COLOUR, draw_loops, styled_figure

_FLOODED_COLOUR = "#a9cbe8"
_OPEN_DECK_COLOUR = "#dbeaf6"
_DRY_DECK_COLOUR = "#f8f1de"
_SAME_HEIGHT = 1e-3  # m
_DRAWN_LENGTH = 9.3  # inches, of the ship
_SECTION_HEIGHT = 2.7  # inches
_KEY_ROWS = 15
_KEY_COLUMNS = 2


def arrangement_figure(
    outlines: dict[str, Any], flooded: Collection[str], waterline: Sequence[Sequence[float]]
) -> Figure:
    """The model that was tested, with its opening and the rooms that flood.

    `outlines` holds the loops of the hull, the rooms and the breach in each view, as a run's file stores them.
    `flooded` names the rooms that are open to the sea, and `waterline` holds points (x, z) of the intact one, in m.
    """
    rooms = outlines["rooms"]
    deck_height = min((room["floor"] for room in rooms if room["is_vehicle_deck"]), default=np.inf)
    rooms_on_deck = [room for room in rooms if room["floor"] >= deck_height - _SAME_HEIGHT]
    rooms_below = [room for room in rooms if room["floor"] < deck_height - _SAME_HEIGHT]
    waterline_x, waterline_z = np.transpose(waterline)
    numbered: list[str] = []  # the rooms whose names do not fit

    length, height = np.ptp(np.concatenate(outlines["hull"]["profile"]), axis=0)
    _, breadth = np.ptp(np.concatenate(outlines["hull"]["plan"]), axis=0)
    panel_heights = [_DRAWN_LENGTH * size / length + 0.55 for size in (height, breadth, breadth)]
    panel_heights.append(_SECTION_HEIGHT)

    with styled_figure(10, sum(panel_heights) + 0.2) as figure:
        ratios = [inches - 0.5 for inches in panel_heights]  # without the room for a title and the ticks
        profile, deck_plan, lower_plan, section = figure.subplots(4, 1, height_ratios=ratios)

        _draw_view(profile, outlines, "profile", rooms, flooded)
        profile.set(title="Profile", ylabel="z (m)")
        profile.plot(waterline_x, waterline_z, color=PASS_COLOUR, linewidth=0.9)

        _draw_view(deck_plan, outlines, "plan", rooms_on_deck, flooded)
        deck_plan.set(title="Plan of the vehicle deck", ylabel="y (m)")

        _draw_view(lower_plan, outlines, "plan", rooms_below, flooded)
        lower_plan.set(title="Plan of the rooms under it, at all heights", xlabel="x (m)", ylabel="y (m)")

        _draw_view(section, outlines, "section", rooms, flooded)
        local_draught = float(np.interp(outlines["x"], waterline_x, waterline_z))
        section.axhline(local_draught, color=PASS_COLOUR, linewidth=0.9)
        title = f"Section at x = {outlines['x']:g} m, from astern"
        section.set(title=title, xlabel="y (m)", ylabel="z (m)", anchor="W")
        section.invert_xaxis()
        section.legend(handles=_legend_entries(), loc="center left", bbox_to_anchor=(1.05, 0.5))

        scale = _DRAWN_LENGTH / length
        _name_rooms(deck_plan, "plan", rooms_on_deck, flooded, scale, numbered)
        _name_rooms(lower_plan, "plan", rooms_below, flooded, scale, numbered)
        _name_rooms(profile, "profile", rooms, flooded, scale, numbered)
        _name_rooms(section, "section", rooms, flooded, (_SECTION_HEIGHT - 0.7) / height, numbered)
        _write_key(figure, numbered)
    return figure


def _name_rooms(
    axes: Axes, view: str, rooms: Sequence[dict[str, Any]], flooded: Collection[str], scale: float, numbered: list[str]
) -> None:
    """The flooded rooms have first claim to the space. One whose name does not fit joins the `numbered`."""
    in_order = sorted(rooms, key=lambda room: room["name"] not in flooded)
    for label in outline_labels([(room["name"], room[view]) for room in in_order], scale):
        name = in_order[label.room_number]["name"]
        if not label.is_name and name not in numbered:
            if len(numbered) == _KEY_ROWS * _KEY_COLUMNS:
                continue
            numbered.append(name)
        words = label.text if label.is_name else str(numbered.index(name) + 1)
        axes.text(*label.place, words, rotation=label.rotation, ha="center", va="center", fontsize=NAME_SIZE)


def _write_key(figure: Figure, numbered: Sequence[str]) -> None:
    lines = [
        f"{number}  {textwrap.shorten(name, 30, placeholder='…')}" for number, name in enumerate(numbered, start=1)
    ]
    top = (_SECTION_HEIGHT - 0.3) / figure.get_figheight()
    for column in range(_KEY_COLUMNS):
        words = "\n".join(lines[column * _KEY_ROWS : (column + 1) * _KEY_ROWS])
        figure.text(0.66 + 0.17 * column, top, words, va="top", fontsize=NAME_SIZE, linespacing=1.4)


def _legend_entries() -> list[Patch | Line2D]:
    return [
        Patch(facecolor=_FLOODED_COLOUR, edgecolor="0.5", label="flooded"),
        Patch(facecolor=_OPEN_DECK_COLOUR, edgecolor="0.5", label="vehicle deck, open to the sea"),
        Patch(facecolor=_DRY_DECK_COLOUR, edgecolor="0.5", label="vehicle deck, shut"),
        Line2D([], [], color=FAIL_COLOUR, label="the opening"),
        Line2D([], [], color=PASS_COLOUR, label="intact waterline"),
    ]


def _fill_colour(room: dict[str, Any], flooded: Collection[str]) -> str:
    if room["name"] in flooded:
        return _OPEN_DECK_COLOUR if room["is_vehicle_deck"] else _FLOODED_COLOUR
    return _DRY_DECK_COLOUR if room["is_vehicle_deck"] else "none"


def _draw_view(
    axes: Axes, outlines: dict[str, Any], view: str, rooms: Sequence[dict[str, Any]], flooded: Collection[str]
) -> None:
    rooms = [room for room in rooms if room[view]]
    # Rooms overlap in a view, so the flooded ones are filled last.
    for room in sorted(rooms, key=lambda room: (room["name"] in flooded, not room["is_vehicle_deck"])):
        draw_loops(axes, room[view], facecolor=_fill_colour(room, flooded), linewidth=0)
    for room in rooms:
        draw_loops(axes, room[view], fill=False, edgecolor="0.5", linewidth=0.5)
    hull = draw_loops(axes, outlines["hull"][view], fill=False, linewidth=1.1)
    opening = draw_loops(
        axes, outlines["breach"][view], facecolor=(FAIL_COLOUR, 0.12), edgecolor=FAIL_COLOUR, linewidth=1.3
    )
    if view == "section":
        opening.set_clip_path(hull)
    axes.set_aspect("equal")
    axes.margins(0.01, 0.05)
    axes.autoscale_view()
    axes.grid(False)
