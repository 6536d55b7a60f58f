"""The modelling choices for the water inside the ship."""

from dataclasses import dataclass

from flooding.deck_friction import DeckFriction
from flooding.deck_grid import CELL_ASPECT


@dataclass(frozen=True)
class FloodingOptions:
    """How an arrangement of rooms and openings becomes spaces and links."""

    discharge_coefficient: float  # of the breach, of barriers, and of openings without their own
    cell_width: float  # m, of the deck's cells across the ship, and of the strips of a wide opening
    friction: DeckFriction
    cell_aspect: float = CELL_ASPECT  # a cell's length over its width
    sloshing: bool = True  # whether vehicle decks get the shallow-water grid, or are rooms like any other
    rooms_slosh: bool = True  # whether the water in a room sloshes, or keeps a horizontal surface
    breach_sees_sloshing: bool = True  # the law for the breach says
