"""Where a room's name is written in a view of the ship, and whether it fits."""

import textwrap
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection

from drybasin.plots.ship_cuts import Cut
from hydro.statics.solid import rectangle
from scenarios.ship.outlines import Loops
from scenarios.ship.ship import Ship

NAME_SIZE = 7  # points
_LETTER_WIDTH = 0.062  # inches, at that size
_LETTER_HEIGHT = 0.12  # inches
_SMALLEST_PART = 1e-3  # square inches on the paper
_LEAST_SEEN = 0.3  # of an outline that others cover


class RoomLabel(NamedTuple):
    """A room's name, or its number where there is no space for that."""

    room_number: int  # from 1, in the order of the ship file
    text: str
    place: tuple[float, float]  # m, in the view
    rotation: int  # degrees
    is_name: bool


def room_labels(ship: Ship, cut: Cut, scale: float) -> list[RoomLabel]:
    """A label for each part of a room that the cut shows, when it is drawn at `scale` inches to the metre."""
    labels = []
    for number, room in enumerate(ship.rooms, start=1):
        for part in cut.through(room.solid).decompose():
            if part.area() * scale**2 > _SMALLEST_PART:
                labels.append(_label(room.name, number, part, scale))
    return labels


def outline_labels(rooms: Sequence[tuple[str, Loops]], scale: float) -> list[RoomLabel]:
    """Labels for named outlines that may overlap, with their index as the number. An earlier one hides a later."""
    labels = []
    hidden = CrossSection()
    for index, (name, loops) in enumerate(rooms):
        outline = CrossSection.even_odd([np.array(loop) for loop in loops])
        seen = outline - hidden
        if seen.area() > _LEAST_SEEN * outline.area() and seen.area() * scale**2 > _LETTER_HEIGHT**2:
            labels.append(_label(name, index, seen, scale))
            hidden += outline
    return labels


def _label(name: str, number: int, part: CrossSection, scale: float) -> RoomLabel:
    place, size = _clear_space(part)
    across, upward = size * scale
    for rotation, width, height in ((0, across, upward), (90, upward, across)):
        letters = int(width / _LETTER_WIDTH)
        lines = textwrap.wrap(name, max(letters, 1), break_long_words=False) or [name]
        if max(map(len, lines)) <= letters and len(lines) * _LETTER_HEIGHT <= height:
            return RoomLabel(room_number=number, text="\n".join(lines), place=place, rotation=rotation, is_name=True)
    return RoomLabel(room_number=number, text=str(number), place=place, rotation=0, is_name=False)


def _clear_space(section: CrossSection) -> tuple[tuple[float, float], np.ndarray]:
    """The middle and the size of a roomy part of a section, in m. A ring or an L is halved until its middle is full."""
    for _ in range(4):
        section = max(section.decompose(), key=CrossSection.area)
        left, bottom, right, top = section.bounds()
        x = (left + right) / 2
        y = (bottom + top) / 2
        width = right - left
        height = top - bottom
        core = rectangle((x - width / 6, x + width / 6), (y - height / 6, y + height / 6))
        if (section ^ core).area() > 0.95 * core.area():
            break
        upper_half = section ^ rectangle((left, right), (y, top))
        lower_half = section ^ rectangle((left, right), (bottom, y))
        section = max(upper_half, lower_half, key=CrossSection.area)
    return (x, y), np.array([width, height])
