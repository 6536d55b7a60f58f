"""What `show` reports of a ship file."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
