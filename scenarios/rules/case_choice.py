"""The figures by which a test method or a rule set ranks the damage cases, to find those for the model test."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from scenarios.rules.damaged_ship import DamagedShip


@dataclass(frozen=True)
class Ranking:
    """A figure of a damaged ship. The less it is, the worse the case."""

    name: str  # as it reads after "The least"
    figure: Callable[[DamagedShip], float]
    unit: str
    decimals: int

    def text_for(self, damaged: DamagedShip) -> str:
        """The figure with its unit."""
        return f"{self.figure(damaged):.{self.decimals}f} {self.unit}"


TOTAL_AREA = Ranking(
    name="area under the positive GZ curve",
    figure=lambda damaged: damaged.curve.area() if damaged.curve else math.nan,
    unit="m·rad",
    decimals=4,
)
AREA_TO_GZ_MAX = Ranking(
    name="area up to the greatest GZ",
    figure=lambda damaged: damaged.area_to_gz_max,
    unit="m·rad",
    decimals=4,
)
RESIDUAL_FREEBOARD = Ranking(
    name="residual freeboard",
    figure=lambda damaged: damaged.residual_freeboard,
    unit="m",
    decimals=2,
)


@dataclass(frozen=True)
class CaseChoice:
    """How the worst case is found, and the midship case that joins it when it lies outside ±10 % LBP.

    Each source is the paragraph that the user is given as the reason.
    """

    worst: Ranking
    worst_source: str
    midship: Ranking
    midship_source: str
    names_lower_freeboard: bool = False  # whether the reason points to a case with clearly less freeboard
