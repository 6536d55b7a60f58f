"""The [[loading]] and [heeling_moments] tables: what the intact ship weighs, and what heels it."""

from typing import Self

from pydantic import Field, model_validator

from scenarios.ship_file.table import Count, Fraction, Name, NonNegative, Pair, Positive, Range, Table

# Each heeling moment, and the key from which it can be derived instead.
MOMENT_SOURCES = {"passengers": "muster_areas", "launching": "survival_craft", "wind": "profile"}


class LoadingTable(Table):
    """One loading of the intact ship."""

    name: Name = Field(description="A name that no other loading has")
    draught: Positive | None = Field(default=None, description="At half the length between perpendiculars, m")
    trim: float | None = Field(default=None, description="With `draught`: the trim by the stern, m. Default: 0")
    displacement: Positive | None = Field(
        default=None, description="With `lcg`, instead of `draught` and `trim`: the ship's mass, t"
    )
    lcg: float | None = Field(default=None, description="Centre of gravity forward of the aft perpendicular, m")
    kg: NonNegative | None = Field(
        default=None,
        description="Intact centre of gravity above the baseline, with any free-surface correction already made, m",
    )
    gm: float | None = Field(
        default=None, description="Instead of `kg`: the intact metacentric height, corrected likewise, m"
    )
    tcg: float = Field(default=0.0, description="Centre of gravity to port, m")
    kxx: Positive | None = Field(default=None, description="Radius of gyration in roll, in air, m. Default: 0.375 B")
    kyy: Positive | None = Field(default=None, description="Radius of gyration in pitch, in air, m. Default: 0.225 LOA")
    kzz: Positive | None = Field(default=None, description="Radius of gyration in yaw, in air, m. Default: `kyy`")

    @model_validator(mode="after")
    def _one_of_each(self) -> Self:
        by_draught = self.draught is not None and not self.given("displacement", "lcg")
        by_weight = self.given("displacement", "lcg") == 2 and not self.given("draught", "trim")
        if not (by_draught or by_weight):
            raise ValueError("give either draught (and trim), or displacement and lcg")
        if self.given("kg", "gm") != 1:
            raise ValueError("give either kg or gm")
        return self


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
