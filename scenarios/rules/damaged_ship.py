"""What a rule set may ask about one damage case in one loading.

`Assessment` supplies it. This description stands apart because the damage cases themselves follow from the rule set.
"""

from typing import Protocol

import numpy as np

from flooding.cross_flooding import Inflow
from flooding.flooded_ship import FloodedShip
from flooding.residual_curve import ResidualCurve
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship


class DamagedShip(Protocol):
    """A damaged ship in calm water, without water on deck. Each figure is calculated when it is first asked for."""

    @property
    def ship(self) -> Ship:
        """The ship, with the tables of its file."""

    @property
    def loading(self) -> Loading:
        """The intact loading."""

    @property
    def damage_name(self) -> str:
        """The name of the damage case."""

    @property
    def compartments(self) -> int:
        """How many main compartments the damage opens."""

    @property
    def crosses_subdivision(self) -> bool:
        """Whether the damage breaches a main bulkhead that a one-compartment standard leaves whole."""

    @property
    def brief(self) -> bool:
        """Whether only pass or fail is wanted, so that a GZ curve may end as soon as it has passed."""

    @property
    def stages(self) -> list[FloodedShip]:
        """The ship with the holed rooms flooded, and then after each step in which water spreads from them."""

    @property
    def final(self) -> FloodedShip:
        """The last stage. Its `rest` is the floating position, or None if it has none."""

    @property
    def inflows(self) -> list[Inflow]:
        """The rooms that flood through openings, each with the time that it takes."""

    @property
    def loss(self) -> str | None:
        """How the ship is lost in the final stage, such as "capsizes". None if it floats."""

    @property
    def curve(self) -> ResidualCurve | None:
        """The GZ curve that governs in the final stage. None if the ship is lost."""

    @property
    def area_to_gz_max(self) -> float:
        """The area under that curve up to its greatest GZ, in m·rad. NaN if the ship is lost."""

    @property
    def residual_freeboard(self) -> float:
        """The least height of the vehicle deck's edge above the water at the damage, m. NaN without an equilibrium."""

    @property
    def margin_line(self) -> np.ndarray:
        """Points (x, y, z) in metres along both sides, 76 mm under the bulkhead deck."""
