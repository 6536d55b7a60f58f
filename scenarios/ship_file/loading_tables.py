"""The [[loading]] and [heeling_moments] tables: what the intact ship weighs, and what heels it."""

from typing import Self

from pydantic import Field, model_validator

from scenarios.ship_file.table import Count, Fraction, Name, NonNegative, Pair, Positive, Range, Table

# Each heeling moment, and the key from which it can be derived instead.
MOMENT_SOURCES = {"passengers": "muster_areas", "launching": "survival_craft", "wind": "profile"}
WAYS_TO_FLOAT = (("draught", "trim"), ("draught_aft", "draught_forward"), ("displacement", "lcg"), ("weights",))


class MassTable(Table):
    """A mass and its centre."""

    mass: Positive = Field(description="In t")
    lcg: float = Field(description="Its centre, forward of the aft perpendicular, m")
    kg: float = Field(description="Its centre above the baseline, m")
    tcg: float = Field(default=0.0, description="Its centre to port, m")

    @property
    def centre(self) -> tuple[float, float, float]:
        """Its x, y and z in metres."""
        return self.lcg, self.tcg, self.kg


class WeightTable(MassTable):
    """One item of a loading."""

    name: Name | None = Field(default=None, description="What it is")
    free_surface_moment: NonNegative = Field(default=0.0, description="Of a liquid that is in none of the `tanks`, t·m")


class TankTable(Table):
    """The contents of a room, which the sea replaces when it is holed."""

    room: Name = Field(description="The tank")
    filling: Fraction = Field(description="The share of its capacity, which is its volume times its permeability")
    density: float | None = Field(default=None, ge=400, le=3000, description="Of the liquid, kg/m³. Default: the sea's")


class LoadingTable(Table):
    """One loading of the intact ship."""

    name: Name = Field(description="A name that no other loading has")
    draught: Positive | None = Field(default=None, description="At half the length between perpendiculars, m")
    trim: float | None = Field(default=None, description="With `draught`: the trim by the stern, m. Default: 0")
    draught_aft: Positive | None = Field(
        default=None, description="With `draught_forward`, instead of `draught` and `trim`: at the aft perpendicular, m"
    )
    draught_forward: Positive | None = Field(default=None, description="At the forward perpendicular, m")
    displacement: Positive | None = Field(
        default=None, description="With `lcg`, instead of `draught` and `trim`: the ship's mass, t"
    )
    lcg: float | None = Field(default=None, description="Centre of gravity forward of the aft perpendicular, m")
    weights: list[WeightTable] | None = Field(
        default=None,
        description="Instead of all those, and of `kg`: what is added to `[lightship]` besides the `tanks`, as a list "
        'of `{ name = "lorries", mass = 900, lcg = 44, kg = 8.2 }`',
    )
    tanks: list[TankTable] = Field(
        default=[],
        description='A list of `{ room = "fuel P", filling = 0.6, density = 850 }`. Without `weights`, the other keys '
        "include their masses and free surfaces already",
    )
    kg: NonNegative | None = Field(
        default=None,
        description="Centre of gravity above the baseline, corrected for free surfaces unless their moment is given, m",
    )
    gm: float | None = Field(
        default=None, description="Instead of `kg`: the intact metacentric height, corrected likewise, m"
    )
    free_surface_moment: NonNegative = Field(
        default=0.0, description="Of the free surfaces for which `kg` or `gm` is not yet corrected, t·m"
    )
    tcg: float = Field(default=0.0, description="Centre of gravity to port, m. With `weights` it is added to theirs")
    kxx: Positive | None = Field(default=None, description="Radius of gyration in roll, in air, m. Default: 0.375 B")
    kyy: Positive | None = Field(default=None, description="Radius of gyration in pitch, in air, m. Default: 0.225 LOA")
    kzz: Positive | None = Field(default=None, description="Radius of gyration in yaw, in air, m. Default: `kyy`")

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        given = {key for way in WAYS_TO_FLOAT for key in way if self.given(key)}
        if given not in ({"draught"}, *map(set, WAYS_TO_FLOAT)):
            raise ValueError(
                "give either draught (and trim), or displacement and lcg, "
                "or draught_aft and draught_forward, or weights"
            )
        if self.given("kg", "gm") > 1 or not self.given("kg", "gm", "weights"):
            raise ValueError("give either kg or gm")
        if len({tank.room for tank in self.tanks}) < len(self.tanks):
            raise ValueError("list each tank once")
        return self

    @property
    def is_by_draught(self) -> bool:
        """Whether its mass follows from the hull."""
        return self.given("draught", "draught_aft") > 0


class MusterAreaTable(Table):
    """A rectangle of deck on which passengers muster."""

    x: Range = Field(description="Its range forward of the aft perpendicular, m")
    y: Range = Field(description="Its range to port of the centreline, m")
    free: Fraction = Field(default=1.0, description="The share that people can stand on")


class SurvivalCraftTable(Table):
    """One kind of davit-launched survival craft."""

    mass: NonNegative = Field(description="With its equipment and without people, t")
    persons: Count = Field(description="How many it carries")
    stowed: float = Field(description="Its y when stowed, m")
    swung_out: float = Field(description="Its y when swung out, m")
    count: int = Field(default=1, ge=1, description="How many such craft one side has")


class HeelingMomentsTable(Table):
    """The heeling moments of SOLAS 90, or the data from which they are derived."""

    passengers: NonNegative | None = Field(default=None, description="Moment of passengers crowding to one side, t·m")
    launching: NonNegative | None = Field(default=None, description="Moment of launching the survival craft, t·m")
    wind: NonNegative | None = Field(default=None, description="Moment of the wind, t·m")
    muster_areas: list[MusterAreaTable] | None = Field(
        default=None,
        min_length=1,
        description="Instead of `passengers`: where they muster, as a list of "
        "`{ x = [48, 118], y = [8, 13.5], free = 0.8 }`",
    )
    survival_craft: list[SurvivalCraftTable] | None = Field(
        default=None,
        min_length=1,
        description="Instead of `launching`: the davit-launched craft, as a list of "
        "`{ mass = 11, persons = 150, stowed = 12, swung_out = 16.5, count = 2 }`. List one raft for each davit",
    )
    profile: list[Pair] | None = Field(
        default=None,
        min_length=3,
        description="Instead of `wind`: the outline of the superstructure as pairs `[x, z]`, m. "
        "The hull's own outline is added",
    )

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        for moment, source in MOMENT_SOURCES.items():
            if self.given(moment, source) != 1:
                raise ValueError(f"give either {moment} in t·m, or {source} to derive it from")
        return self
