"""What the subdivision index is reported as."""

from dataclasses import dataclass
from pathlib import Path

from scenarios.capsize_search.capsize_curve import Estimate
from scenarios.presented import Presented


@dataclass(frozen=True)
class IndexCase:
    """One damage at one draught. The curve and the factors are those of the vertical extent with the least s."""

    name: str
    draught: str  # "deepest", "partial" or "light"
    side: str
    zones: tuple[int, int]  # the first and the last, from 1 aft
    x: tuple[float, float]
    b: float
    height: float | None  # of the deck that it ends under; None for the highest damage
    p: float  # with r
    v: float
    weight: float  # its share of all damages: p·v, the draught's weight and the side's
    rooms: tuple[str, ...]
    worst_rooms: tuple[str, ...]  # holed by the extent with the least s
    also_flooded: tuple[str, ...]
    loss: str | None  # why s is 0 whatever the curve
    heel: float
    range: float
    gz_max: float
    flooding_opening: str | None
    s_intermediate: float | None  # None where the final stage leaves no s to lose
    s_final: float
    s_moment: float
    s: float
    critical_hs: float  # 4 m means 4 m or more
    s_normalised: float

    @property
    def shortfall(self) -> float:
        """Its part of 1 − A."""
        return self.weight * (1 - self.s)


@dataclass(frozen=True)
class PartialIndex:
    name: str
    loading: str  # whose KG it has
    draught: float
    trim: float
    displacement: float
    kg: float
    gm: float
    heeling_moment: float  # t·m, the greatest to either side
    weight: float
    attained: float
    passes: bool  # against 0.9 R
    p_sum: float


@dataclass(frozen=True)
class StandardIndex:
    """Regulation 6.1 under one set of rules. The Directive asks for the minor damage of 8.3 too."""

    rules: str
    title: str
    attained: float
    required: float
    partial: tuple[float, ...]  # at the deepest, the partial and the light service draught
    passes: bool


@dataclass(frozen=True)
class MinorDamage:
    """Regulation 8.3: the least s of any short and shallow damage must be 0.9."""

    length: float
    depth: float
    s: float
    case: str
    draught: str
    passes: bool


@dataclass(frozen=True)
class SimulatedCase:
    """One set of holed rooms. The simulated critical Hs replaces the formula's in s, and the other factors stay."""

    case: str  # the most likely of those that these rooms govern
    draught: str
    side: str
    x: float  # of the opening
    rooms: tuple[str, ...]
    shortfall: float  # its part of 1 − A, by the formula
    critical_hs: float
    s: float
    simulated_hs: Estimate
    simulated_s: Estimate
    runs: int


@dataclass(frozen=True)
class SimulatedIndex:
    """A with the simulated s in place of the formula's. No rule allows that."""

    attained: Estimate
    cases: tuple[SimulatedCase, ...]
    beyond_waves: float  # the part of 1 − A whose s is 0 in any sea


@dataclass(frozen=True)
class Regime:
    """`passes` is None where the regime was not judged, or gave no verdict."""

    name: str
    passes: bool | None
    finding: str


@dataclass(frozen=True)
class IndexResult(Presented):
    """`passes` is that of `rules` among the `standards`. This is a screening calculation, and no approval."""

    ship: str
    loading: str
    rules: str
    attained: float
    required: float
    partial: tuple[float, ...]  # at the deepest, the partial and the light service draught
    p_sum: float
    passes: bool
    persons: int
    lifeboat_places: int
    subdivision_length: float
    zones: tuple[float, ...]  # x of their limits
    sides: tuple[str, ...]  # one stands for both on a symmetrical ship
    draughts: tuple[PartialIndex, ...]
    standards: tuple[StandardIndex, ...]
    minor_damage: MinorDamage | None  # None with fewer than 400 persons
    hs: float
    attained_normalised: float  # with s normalised to `hs`
    expected_critical_hs: float
    regimes: tuple[Regime, ...]
    simulated: SimulatedIndex | None
    cases: tuple[IndexCase, ...]
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()
