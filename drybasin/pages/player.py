"""A film packed for the report's player."""

import base64
import zlib
from typing import Any

import numpy as np
from matplotlib.colors import to_hex

from drybasin.film.film import COLOURS, WET, Film
from drybasin.pages.html import Block
from drybasin.plots.style import DEPTH_COLOURS


def player(film: Film, roll_limit: float) -> Block:
    """It opens where the ship heels most."""
    geometry, plan = film.geometry, np.concatenate(film.geometry["hull"]["plan"])
    rooms = [
        {
            **{key: room.outlines[key] for key in ("is_vehicle_deck", "section", "plan")},
            "level": None if room.level is None or not room.outlines["section"] else _rounded(room.level),
            "strips": [{name: _rounded(values) for name, values in vars(strip).items()} for strip in room.strips],
        }
        for room in film.rooms
        if room.outlines["section"] or room.outlines["is_vehicle_deck"]
    ]
    fields = {
        **{key: geometry[key] for key in ("x", "hull", "breach", "travel_sign")},
        **{name: _rounded(getattr(film, name)) for name in ("roll", "height", "deck_water", "cells", "centre")},
        **dict(zip(("bottom", "top"), film.heights, strict=True)),
        "reach": film.reach,
        "start": float(film.time[0]),
        "interval": float(film.time[1] - film.time[0]),
        "poster": float(film.time[np.abs(film.roll).argmax()]),
        "roll_limit": roll_limit,
        "rooms": rooms,
        "plan_bounds": [*plan.min(axis=0).tolist(), *plan.max(axis=0).tolist()],
        "cell_size": [float(side) for side in film.cell_size],
        "wave": _packed(film.wave, 1),
        "depths": _packed(np.where(film.depths < WET / 2, 0.0, film.depths), 2),
        "deepest": film.deepest,
        "wet": WET,
        "colours": COLOURS,
        "depth_colours": [to_hex(DEPTH_COLOURS(share)) for share in np.linspace(0, 1, 48)],
    }
    return {"kind": "player", "film": fields}


def _rounded(values: Any) -> list[Any]:
    return np.round(values, 2).tolist()


def _packed(values: np.ndarray, power: int) -> dict[str, Any]:
    """A byte for each value, less that of the frame before. A power of 2 keeps small depths fine."""
    low = float(values.min(initial=0.0))
    span = float(values.max(initial=0.0)) - low or 1.0
    levels = np.rint(255 * ((values - low) / span) ** (1 / power)).astype(np.uint8)
    levels[1:] = np.diff(levels, axis=0)
    return {
        "low": low,
        "span": span,
        "power": power,
        "data": base64.b64encode(zlib.compress(levels.tobytes(), 3)).decode(),
    }
