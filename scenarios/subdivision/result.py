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
    x: tuple[float, float]  # m, of the ends of those zones
    b: float  # m from the shell to the barrier that it stops at
    height: float | None  # m, of the deck that it ends under; None for the highest damage
    p: float  # the probability of its zones and its depth: p with r
    v: float  # the probability of its height
    weight: float  # its share of all damages: p·v, the draught's weight and the side's
    rooms: tuple[str, ...]
    worst_rooms: tuple[str, ...]  # holed by the extent with the least s
    also_flooded: tuple[str, ...]
    loss: str | None  # why s is 0 whatever the curve
    heel: float  # degrees, at rest
    range: float  # degrees
    gz_max: float  # m
    flooding_opening: str | None  # that ends the range
    s_intermediate: float | None  # None where the final stage leaves no s to lose
    s_final: float
    s_moment: float
    s: float
    critical_hs: float  # m, the significant wave height that s implies; 4 means 4 or more
    s_normalised: float  # to the route's limit on that height

    @property
    def shortfall(self) -> float:
        """Its part of 1 − A."""
        return self.weight * (1 - self.s)


@dataclass(frozen=True)
class PartialIndex:
    """One of the three intact conditions, with its part of the attained index."""

    name: str  # "deepest", "partial" or "light"
    loading: str  # whose KG it has
    draught: float  # m
    trim: float  # m, by the stern
    displacement: float  # t
    kg: float  # m
    gm: float  # m, intact
    heeling_moment: float  # t·m, the greatest to either side
    weight: float  # in A
    attained: float
    passes: bool  # against 0.9 R
    p_sum: float  # of the probabilities of its damages, which should be 1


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

    length: float  # m
    depth: float  # m
    s: float  # the least
    case: str  # that has it
    draught: str
    passes: bool


@dataclass(frozen=True)
class SimulatedCase:
    """One set of holed rooms. The simulated critical Hs replaces the formula's in s, and the other factors stay."""

    case: str  # the most likely of those that these rooms govern
    draught: str
    side: str
    x: float  # m, of the opening
    rooms: tuple[str, ...]
    shortfall: float  # its part of 1 − A, by the formula
    critical_hs: float  # m, by the formula
    s: float  # by the formula
    simulated_hs: Estimate  # m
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
    """The ship under one kind of regulation. `passes` is None where that was not judged, or gave no verdict."""

    name: str
    passes: bool | None
    finding: str


@dataclass(frozen=True)
class IndexResult(Presented):
    """The subdivision index of one ship. This is a screening calculation, and no approval.

    `attained` is A and `required` is R. These and `passes` are those of `rules` among the `standards`.
    """

    ship: str
    loading: str
    rules: str
    attained: float
    required: float
    partial: tuple[float, ...]  # at the deepest, the partial and the light service draught
    p_sum: float  # of the probabilities of all damages, which should be 1
    passes: bool
    persons: int
    lifeboat_places: int
    subdivision_length: float  # m
    zones: tuple[float, ...]  # m: the x of their limits
    sides: tuple[str, ...]  # one stands for both on a symmetrical ship
    draughts: tuple[PartialIndex, ...]
    standards: tuple[StandardIndex, ...]
    minor_damage: MinorDamage | None  # None with fewer than 400 persons
    hs: float  # m, the route's limit on the significant wave height
    attained_normalised: float  # with s normalised to `hs`
    expected_critical_hs: float  # m, the mean over all damages and draughts
    regimes: tuple[Regime, ...]
    simulated: SimulatedIndex | None
    cases: tuple[IndexCase, ...]
    notices: tuple[str, ...]
    files: tuple[Path, ...] = ()
