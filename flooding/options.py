"""The modelling choices for the water inside the ship."""

from dataclasses import dataclass

from flooding.deck_friction import DeckFriction
from flooding.deck_grid import CELL_ASPECT


@dataclass(frozen=True)
class LawTraits:
    """How a law for the breach wants its links laid out. `breach_laws/law.py` explains them."""

    sees_sloshing: bool = True
    spreads_jets: bool = False


@dataclass(frozen=True)
class FloodingOptions:
    """How an arrangement of rooms and openings becomes spaces and links."""

    discharge_coefficient: float  # of the breach, of barriers, and of openings without their own
    cell_width: float  # m, of the deck's cells across the ship, and of the strips of a wide opening
    friction: DeckFriction
    cell_aspect: float = CELL_ASPECT  # a cell's length over its width
    sloshing: bool = True  # whether vehicle decks get the shallow-water grid, or are rooms like any other
    rooms_slosh: bool = True  # whether the water in a room sloshes, or keeps a horizontal surface
    sloshing_damping_factor: float = 1.0  # multiplies the damping of that sloshing
    deck_inflow_factor: float = 1.0  # multiplies the breach's flow onto a vehicle deck, and not the flow back
    breach_law: LawTraits = LawTraits()
