"""The tables and keys of a ship file, in the file's units: metres, seconds, tonnes and t·m."""

from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from scenarios.ship_file.hsc_table import HscTable
from scenarios.ship_file.index_table import IndexTable
from scenarios.ship_file.method_1995_table import Method1995Table
from scenarios.ship_file.table import Axis, Count, Extent, Fraction, Name, NonNegative, Pair, Positive, Range, Table

FORMAT = 1
MOST_ENTRIES = 1000  # of rooms, and of any other list of tables
MOMENT_SOURCES = {"passengers": "muster_areas", "launching": "survival_craft", "wind": "profile"}


class ShipTable(Table):
    name: Name | None = None
    lbp: Positive | None = None
    breadth: Positive | None = None
    bulkhead_deck: Positive | None = None
    subdivision_draught: Positive | None = None
    lightship_draught: Positive | None = None
    passengers: Count | None = None
    persons: Count | None = None
    existing: bool = False
    superstructure_height: Positive | None = None
    compartment_standard: Literal[1, 2] = 2
    main_bulkheads: list[float] | None = None
    sheer: Annotated[list[Pair], Field(min_length=2)] | None = None  # x, and the rise of the deck there
    camber: NonNegative = 0.0

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if (self.sheer or self.camber) and self.given("bulkhead_deck", "breadth") != 2:
            raise ValueError("sheer and camber shape the bulkhead deck, so give bulkhead_deck and breadth too")
        if self.sheer and any(a[0] >= b[0] for a, b in pairwise(self.sheer)):
            raise ValueError("write sheer as pairs [x, rise], from aft to forward")
        # Decimal commas would pass for more bulkheads.
        if self.main_bulkheads and len({a < b for a, b in pairwise(self.main_bulkheads)}) > 1:
            raise ValueError("list main_bulkheads in their order along the ship, with decimal points")
        return self


class HullTable(Table):
    mesh: Name | None = None
    offsets: Name | None = None
    units: Literal["m", "mm", "ft"] = "m"
    scale: Annotated[float, Field(ge=1e-6, le=1e6)] = 1.0
    forward: Axis = "+x"
    up: Axis = "+z"
    origin: Annotated[list[float], Field(min_length=3, max_length=3)] = [0.0, 0.0, 0.0]
    extend_to: Positive | None = None

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        if self.given("mesh", "offsets") != 1:
            raise ValueError("give either mesh or offsets")
        if self.forward[1] == self.up[1]:
            raise ValueError("forward and up must be different axes")
        return self

    @property
    def file(self) -> str:
        return self.mesh or self.offsets or ""


class WaterTable(Table):
    density: Annotated[float, Field(ge=900, le=1300)] = 1025.0  # kg/m³
    gravity: Annotated[float, Field(ge=9, le=11)] = 9.81


class LoadingTable(Table):
    name: Name
    draught: Positive | None = None
    trim: float | None = None
    displacement: Positive | None = None
    lcg: float | None = None
    kg: NonNegative | None = None
    gm: float | None = None
    tcg: float = 0.0
    kxx: Positive | None = None
    kyy: Positive | None = None
    kzz: Positive | None = None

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
    x: Range
    y: Range
    free: Fraction = 1.0  # the share that people can stand on


class SurvivalCraftTable(Table):
    mass: NonNegative  # with its equipment, without people
    persons: Count
    stowed: float  # y
    swung_out: float
    count: Annotated[int, Field(ge=1)] = 1


class HeelingMomentsTable(Table):
    passengers: NonNegative | None = None
    launching: NonNegative | None = None
    wind: NonNegative | None = None
    muster_areas: Annotated[list[MusterAreaTable], Field(min_length=1)] | None = None
    survival_craft: Annotated[list[SurvivalCraftTable], Field(min_length=1)] | None = None
    profile: Annotated[list[Pair], Field(min_length=3)] | None = None

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        for pair in MOMENT_SOURCES.items():
            if self.given(*pair) != 1:
                raise ValueError("give either {} in t·m, or {} to derive it from".format(*pair))
        return self


class BoxTable(Table):
    x: Range
    y: Range | None = None
    z: Range


class RoomTable(Table):
    name: Name
    x: Range | None = None
    y: Range | None = None
    z: Range | None = None
    boxes: Annotated[list[BoxTable], Field(min_length=1)] | None = None
    mesh: Name | None = None
    permeability: Fraction
    kind: Literal["room", "roro"] = "room"
    airtight: bool = False

    @model_validator(mode="after")
    def _one_shape(self) -> Self:
        ranges = self.given("x", "y", "z") > 0
        if ranges + self.given("boxes", "mesh") != 1 or (ranges and self.given("x", "z") != 2):
            raise ValueError("give the shape in one way: x and z (and y), or boxes, or mesh")
        return self


class SolidTable(Table):
    name: Name
    x: Range | None = None
    y: Range | None = None
    z: Range | None = None


class CasingTable(Table):
    name: Name
    x: Range
    y: Range
    z: Range | None = None
    permeability: Fraction = 0.95


class SponsonTable(Table):
    name: Name
    x: Range
    z: Range
    width: Positive
    bulkheads: list[float] = []
    permeability: Fraction = 0.95

    @model_validator(mode="after")
    def _bulkheads_inside(self) -> Self:
        if any(a >= b for a, b in pairwise([self.x[0], *self.bulkheads, self.x[1]])):
            raise ValueError("list the bulkheads from aft to forward, inside the range x")
        return self


class BarrierTable(Table):
    name: Name
    x: Extent = None
    y: Extent = None
    height: Positive
    room: Name | None = None
    hanging_deck: Positive | None = None

    @model_validator(mode="after")
    def _one_line(self) -> Self:
        if isinstance(self.x, float) == isinstance(self.y, float):
            raise ValueError("give x as a number for a barrier across the deck, or y as a number for one along it")
        return self


class OpeningTable(Table):
    name: Name
    kind: Literal["door", "duct", "vent", "freeing-port"] = "door"
    room: Name
    to: Name | None = None
    x: Extent
    y: Extent = None
    side: Literal["port", "starboard", "both"] | None = None
    z: Extent
    area: Positive | None = None
    discharge_coefficient: Fraction | None = None
    flap: bool = False
    count: Annotated[int, Field(ge=1, le=500)] = 1
    spacing: Positive | None = None

    @model_validator(mode="after")
    def _is_placed(self) -> Self:
        ranges = sum(isinstance(extent, list) for extent in (self.x, self.y, self.z))
        if self.given("y", "side") != 1:
            raise ValueError("give either y, or side for an opening in the room's side")
        if ranges not in (0, 2) or (ranges and self.area is not None):
            raise ValueError("give two of x, y and z as ranges for a rectangle, or all as numbers with an area")
        if (self.count > 1) != (self.spacing is not None):
            raise ValueError("give count and spacing together, to repeat the opening forward")
        if self.to == self.room:
            raise ValueError("room and to are the same. Leave to out for an opening to the outside")
        if self.kind == "duct" and (self.to is None or not (ranges or self.area)):
            raise ValueError("a duct joins two rooms and has a size, so give to and area")
        if self.kind == "freeing-port" and (self.to or not isinstance(self.x, list) or not isinstance(self.z, list)):
            raise ValueError("a freeing port leads to the outside, so give x and z as ranges, and leave to out")
        return self


class DamageTable(Table):
    name: Name
    x: float
    side: Literal["port", "starboard"]
    rooms: Annotated[list[Name], Field(min_length=1)] | None = None


class BilgeKeelsTable(Table):
    length: Positive
    height: Positive


class RollDampingTable(Table):
    linear: NonNegative | None = None  # N·m·s
    quadratic: NonNegative | None = None  # N·m·s²
    decay: Name | None = None
    time: Name | None = None
    roll: Name | None = None
    roll_unit: Literal["deg", "rad"] = "deg"
    scale: Positive = 1.0  # of the record: 40 for a 1:40 model

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if not self.given("linear", "quadratic", "decay"):
            raise ValueError("give linear and quadratic, or decay, or leave the table out to use Ikeda's method")
        if self.decay and self.given("linear", "quadratic"):
            raise ValueError("give either linear and quadratic, or decay")
        if self.decay and self.given("time", "roll") != 2:
            raise ValueError("name the decay record's columns with time and roll")
        return self


class ModelTable(Table):
    time_step: Positive | None = None
    deck_cell: Positive | None = None
    panel_size: Positive | None = None
    deck_water: Literal["shallow-water", "flat"] = "shallow-water"
    wave_at_opening: Literal["incident", "disturbed"] = "incident"
    discharge_coefficient: Fraction = 0.6
    drift: Literal["free", "held"] = "free"
    hold_stiffness: Positive | None = None  # N/m
    drift_force_height: float | None = None
    drag_height: float | None = None
    roll_damping_factor: NonNegative = 1.0
    water_depth: Positive | None = None
    drag_coefficient: Annotated[float, Field(ge=0, le=5)] = 1.0


class ShipFile(Table):
    format: Literal[1]
    ship: ShipTable = ShipTable()
    hull: HullTable
    water: WaterTable = WaterTable()
    loading: Annotated[list[LoadingTable], Field(min_length=1, max_length=MOST_ENTRIES)]
    heeling_moments: HeelingMomentsTable | None = None
    room: Annotated[list[RoomTable], Field(max_length=MOST_ENTRIES)] = []
    solid: Annotated[
        list[SolidTable], Field(max_length=MOST_ENTRIES, description="Space outside the rooms that can never flood")
    ] = []
    casing: Annotated[list[CasingTable], Field(max_length=MOST_ENTRIES)] = []
    sponson: Annotated[list[SponsonTable], Field(max_length=MOST_ENTRIES)] = []
    barrier: Annotated[list[BarrierTable], Field(max_length=MOST_ENTRIES)] = []
    opening: Annotated[list[OpeningTable], Field(max_length=MOST_ENTRIES)] = []
    damage: Annotated[list[DamageTable], Field(max_length=MOST_ENTRIES)] = []
    bilge_keels: BilgeKeelsTable | None = None
    roll_damping: RollDampingTable | None = None
    model: ModelTable = ModelTable()
    method_1995: Method1995Table = Method1995Table()
    hsc: HscTable = HscTable()
    index: IndexTable = IndexTable()
