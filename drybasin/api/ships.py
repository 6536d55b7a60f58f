"""Starting a ship file, and looking at one."""

from pathlib import Path

from drybasin.files.claim import (
    PathName,
    Results,
    claim_file,
    claim_folder,
)
from drybasin.files.inputs import ship_inputs
from drybasin.plots.drawing import drawing
from hydro.statics.solid import bounds_of
from hydro.support.errors import DrybasinError, InputError, SimulationError
from scenarios.examples import copy_example
from scenarios.load_ship import faults_in_use, load_ship
from scenarios.rules.undescribed_notices import place_of
from scenarios.ship.drawing import DrawnRoom, ShipDrawing
from scenarios.ship.ship import Ship

__all__ = ["DrybasinError", "InputError", "Ship", "ShipDrawing", "SimulationError", "load_ship", "new", "show"]

_PICTURES = (".png", ".pdf", ".svg")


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
