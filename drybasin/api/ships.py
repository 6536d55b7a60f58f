"""Starting a ship file, and looking at one."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from drybasin.files.claim import (
    PathName,
    Results,
    claim_file,
    claim_folder,
)
from drybasin.files.inputs import ship_inputs
from drybasin.plots.drawing import drawing
from hydro.errors import DrybasinError, InputError, SimulationError
from hydro.solid import bounds_of
from scenarios.examples import copy_example
from scenarios.ship import Ship, load_ship
from scenarios.soundness import faults_in_use
from scenarios.undescribed_notices import place_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

__all__ = ["DrybasinError", "InputError", "Ship", "ShipDrawing", "SimulationError", "load_ship", "new", "show"]

_PICTURES = (".png", ".pdf", ".svg")


@dataclass(frozen=True)
class DrawnRoom:
    name: str
    volume: float  # m³, moulded
    permeability: float
    vehicle_deck: bool


@dataclass(frozen=True)
class ShipDrawing:
    """What was understood of a ship file. `x`, `y` and `z` are the hull's extent, and `volume` is all of it."""

    ship: str
    triangles: int
    volume: float
    x: tuple[float, float]
    y: tuple[float, float]
    z: tuple[float, float]
    rooms: tuple[DrawnRoom, ...]
    notices: tuple[str, ...]
    file: Path | None
    figure: "Figure" = field(repr=False)
    undescribed: tuple[str, ...] = ()  # the size and place of each space that lies in no room and is not solid


def new(example: str, folder: PathName) -> Path:
    """Copy a bundled example into a folder, as a start for one's own ship. Returns the new ship file."""
    with claim_folder(folder, Results(), overwrite=False) as claim:  # the copies are the user's, and in no manifest
        assert claim is not None
        return copy_example(example, claim.path)


def show(
    ship: Ship, *, loading: str | None = None, out: PathName | None = None, overwrite: bool = False
) -> ShipDrawing:
    """Draw the hull and its rooms as they were understood, with the waterline of a loading.

    `out` names a PNG, PDF or SVG file for the drawing. Faulty loadings and damages are listed among the notices.
    """
    kind = "" if out is None else Path(out).suffix.lower()
    font_notices: list[str] = []
    with claim_file(out, overwrite, ship_inputs(ship)) as claim, drawing(font_notices):
        from drybasin.plots.ship import ship_figure  # matplotlib is slow to import

        if claim and kind not in _PICTURES:
            raise InputError(f"{claim.path}: name a file that ends in {', '.join(_PICTURES)}.")
        figure = ship_figure(ship, loading)
        file = claim.write(lambda partial, one: one.savefig(partial, format=kind[1:]), figure) if claim else None
    x, y, z = zip(*(corner.tolist() for corner in bounds_of(ship.hull)), strict=True)
    rooms = tuple(DrawnRoom(r.name, r.solid.volume(), r.permeability, r.is_vehicle_deck) for r in ship.rooms)
    notices = (*ship.notices, *(f"{ship.path}: {fault}" for fault in faults_in_use(ship)), *font_notices)
    undescribed = tuple(map(place_of, ship.completed.undescribed))
    return ShipDrawing(
        ship.name, ship.hull.num_tri(), ship.hull.volume(), x, y, z, rooms, notices, file, figure, undescribed
    )
