"""The files that a command reads, and so must never write."""

import os
from collections.abc import Mapping
from typing import Any

from drybasin.files.claim import PathName
from scenarios.ship.ship import Ship
from scenarios.ship_file.named_files import beside


def ship_inputs(ship: Ship | None) -> list[PathName]:
    """The ship file, and the bases, lists, hull, room meshes and decay record that it names."""
    if ship is None:
        return []
    tables = ship.tables
    named = [tables.hull.file, *(room.mesh for room in tables.room)]
    if tables.roll_damping:
        named.append(tables.roll_damping.decay)
    return [*ship.source.paths, *(beside(ship.path, name) for name in named if isinstance(name, str))]


def settings_inputs(mapping: PathName | None, settings: Mapping[str, Any]) -> list[PathName]:
    """The files that say how records are to be read."""
    return [file for file in (mapping, settings.get("units")) if isinstance(file, str | os.PathLike)]
