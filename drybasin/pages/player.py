"""A film packed for the report's player."""

import base64
import zlib
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from drybasin.film.film import COLOURS, WET, Film, FilmRoom
from drybasin.pages.html import Block
from drybasin.plots.style import DEPTH_COLOURS


def player(film: Film, roll_limit: float) -> Block:
    """The block that `templates/player.js` plays. It opens where the ship heels most. `roll_limit` is in degrees."""
    geometry = film.geometry
    plan = np.concatenate(geometry["hull"]["plan"])
    shown_rooms = [room for room in film.rooms if room.outlines["section"] or room.outlines["is_vehicle_deck"]]
    bottom, top = film.heights
    depths = np.where(film.depths < WET / 2, 0.0, film.depths)  # a dry cell that never changes packs to nothing
    fields = {
        "x": geometry["x"],
        "hull": geometry["hull"],
        "breach": geometry["breach"],
        "travel_sign": geometry["travel_sign"],
        "roll": _rounded(film.roll),
        "height": _rounded(film.height),
        "deck_water": _rounded(film.deck_water),
        "cells": _rounded(film.cells),
        "centre": _rounded(film.centre),
        "bottom": bottom,
        "top": top,
        "reach": film.reach,
        "start": float(film.time[0]),
        "interval": float(film.time[1] - film.time[0]),
        "poster": float(film.time[np.abs(film.roll).argmax()]),
        "roll_limit": roll_limit,
        "rooms": [_room_fields(room) for room in shown_rooms],
        "plan_bounds": [*plan.min(axis=0).tolist(), *plan.max(axis=0).tolist()],
        "cell_size": [float(side) for side in film.cell_size],
        "wave": _packed(film.wave, power=1),
        "depths": _packed(depths, power=2),
        "deepest": film.deepest,
        "wet": WET,
        "colours": COLOURS,
        "depth_colours": [to_hex(DEPTH_COLOURS(share)) for share in np.linspace(0, 1, 48)],
    }
    return {"kind": "player", "film": fields}


def _room_fields(room: FilmRoom) -> dict[str, Any]:
    shows_level = room.level is not None and room.outlines["section"]
    return {
        "is_vehicle_deck": room.outlines["is_vehicle_deck"],
        "section": room.outlines["section"],
        "plan": room.outlines["plan"],
        "level": _rounded(room.level) if shows_level else None,
        "strips": [
            {"cells": _rounded(strip.cells), "y": _rounded(strip.y), "floor": _rounded(strip.floor)}
            for strip in room.strips
        ],
    }


def _rounded(values: Any) -> list[Any]:
    return np.round(values, 2).tolist()


def _packed(values: np.ndarray, power: int) -> dict[str, Any]:
    """A byte for each value, less that of the frame before. A power of 2 keeps small depths fine."""
    low = float(values.min(initial=0.0))
    span = float(values.max(initial=0.0)) - low or 1.0
    levels = np.rint(255 * ((values - low) / span) ** (1 / power)).astype(np.uint8)
    levels[1:] = np.diff(levels, axis=0)  # modulo 256, which the player's sum undoes
    compressed = zlib.compress(levels.tobytes(), level=3)
    return {"low": low, "span": span, "power": power, "data": base64.b64encode(compressed).decode()}
