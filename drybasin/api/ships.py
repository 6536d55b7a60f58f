"""Starting a ship file, and looking at one."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from drybasin.result_files import PathName, claim_file
from hydro.cache import written_whole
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
    return copy_example(example, Path(folder).absolute())


def show(
    ship: Ship, *, loading: str | None = None, out: PathName | None = None, overwrite: bool = False
) -> ShipDrawing:
    """Draw the hull and its rooms as they were understood, with the waterline of a loading.

    `out` names a PNG, PDF or SVG file for the drawing. Faulty loadings and damages are listed among the notices.
    """
    from drybasin.plots.ship import ship_figure  # matplotlib is slow to import

    file = None if out is None else claim_file(Path(out), overwrite)
    if file and file.suffix.lower() not in _PICTURES:
        raise InputError(f"{file}: name a file that ends in {', '.join(_PICTURES)}.")
    figure = ship_figure(ship, loading)
    if file:
        file.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(file) as partial:
            figure.savefig(partial, format=file.suffix[1:].lower())
    x, y, z = zip(*(corner.tolist() for corner in bounds_of(ship.hull)), strict=True)
    rooms = tuple(DrawnRoom(r.name, r.solid.volume(), r.permeability, r.is_vehicle_deck) for r in ship.rooms)
    notices = (*ship.notices, *(f"{ship.path}: {fault}" for fault in faults_in_use(ship)))
    undescribed = tuple(map(place_of, ship.completed.undescribed))
    return ShipDrawing(
        ship.name, ship.hull.num_tri(), ship.hull.volume(), x, y, z, rooms, notices, file, figure, undescribed
    )
