"""How long water takes to spread through openings in calm water, whatever their kind.

For a head that falls linearly from H0 to h as a volume V crosses an effective area A, the time is

    T = 2 V / (A · (√(2 g H0) + √(2 g h)))

which is the formula of IMO MSC.362(92). Areas in parallel add. In series 1/A² adds, and the air that must leave is one
more area in that series, times √(ρ_water / ρ_air).
"""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from flooding.flooded_ship import FloodedShip
from flooding.openings import USUAL_DISCHARGE, Opening
from flooding.rooms import Room
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from hydro.statics.solid import bounds_of

AIR_DENSITY = 1.225  # kg/m³
AMPLE_VENT = 0.1  # of the water's area: with a vent this large, MSC.362(92) ignores the air's back pressure
_SAMPLES = (np.arange(8) + 0.5) / 8  # along each side of an opening, which may be only partly under water
_LEAST_LIST = 0.1  # degrees
_OFF_CENTRE = 0.05  # of a room's breadth


@dataclass(frozen=True)
class Inflow:
    """One room that floods through openings."""

    room: Room
    openings: tuple[Opening, ...]
    seconds: float  # from the damage until it is flooded. Infinite if its air cannot leave, and NaN if not known
    equalises: bool  # it is fed by a duct, or lies on the high side
    area: float  # m², effective, of the whole way from the sea; NaN if the file leaves out an area


def cross_flooding_time(volume: float, area: float, first_head: float, last_head: float, gravity: float) -> float:
    """Seconds. `area` is the duct's, times its discharge coefficient."""
    speeds = math.sqrt(2 * gravity * first_head) + math.sqrt(2 * gravity * last_head)
    return math.inf if area * speeds == 0 else 2 * volume / (area * speeds)


def inflows(stages: Sequence[FloodedShip], water: Water) -> list[Inflow]:
    """Each room that floods after the first stage, in that order."""
    found: dict[Room | None, Inflow] = {}
    for before, after in pairwise(stages):
        earlier = dict(found)
        for room in after.rooms[len(before.rooms) :]:
            found[room] = _inflow(room, before, stages[-1], earlier, water)
    return list(found.values())


def equalisation_time(spreading: Sequence[Inflow]) -> float | None:
    """Seconds until the last room that equalises is flooded. None when there is none; NaN when it is not known."""
    times = [inflow.seconds for inflow in spreading if inflow.equalises]
    return float(np.max(times)) if times else None


def prompt_stages(stages: Sequence[FloodedShip], seconds: float, water: Water) -> list[FloodedShip] | None:
    """The stages if no room flooded that may take longer than `seconds`. None when there is no such room."""
    prompt = None
    while slow := [inflow.room for inflow in inflows(stages, water) if not inflow.seconds <= seconds]:
        stages = prompt = sealed(stages[0], slow).stages()
    return prompt


def sealed(state: FloodedShip, rooms: Collection[Room]) -> FloodedShip:
    """The same state, without the openings of some dry rooms."""
    passages = [one for one in state.passages if one.room not in rooms and one.to not in rooms]
    return replace(state, passages=passages)


def _inflow(
    room: Room, before: FloodedShip, final: FloodedShip, earlier: dict[Room | None, Inflow], water: Water
) -> Inflow:
    ways = [(passage, source) for passage, source, target in before.ways_in(before.rooms) if target is room]
    if before.rest is not None:
        ways = [(passage, source) for passage, source in ways if before.rest.height_of(passage.corners).min() < 0]
    openings = tuple(passage for passage, _ in ways)
    equalises = any(passage.kind == "duct" for passage in openings) or _is_on_high_side(room, before)
    if before.rest is None or final.rest is None:
        return Inflow(room, openings, math.nan, equalises, math.nan)

    depths = {passage: _depths(passage, before.rest) for passage in openings}
    first_head = max(float(depth.mean()) for depth in depths.values())
    last_head = max(-float(final.rest.height_of(room.corners).max()), 0.0)
    # Openings at other depths count by the flow that they start with.
    shares = {passage: float(np.sqrt(depth / (first_head or 1.0)).mean()) for passage, depth in depths.items()}
    feeding = [earlier.get(source) for source in {source for _, source in ways}]
    area = _in_series(
        sum(share * _effective_area(passage) for passage, share in shares.items()),
        sum(math.inf if inflow is None else inflow.area for inflow in feeding),
    )
    vent = _air_way(room, before.passages, final.rest, passed=())
    if not vent >= AMPLE_VENT * USUAL_DISCHARGE * sum(passage.area or 0.0 for passage in openings):
        area = _in_series(area, vent * math.sqrt(water.density / AIR_DENSITY))

    # An opening from a holed room goes under only once the earlier stages have sunk it.
    waits_for = [inflow for inflow in feeding if inflow] if all(feeding) else list(earlier.values())
    start = float(np.max([0.0, *(inflow.seconds for inflow in waits_for)]))
    own = cross_flooding_time(final.volume_in([room]), area, first_head, last_head, water.gravity)
    return Inflow(room, openings, start + own, equalises, area)


def _is_on_high_side(room: Room, state: FloodedShip) -> bool:
    low, high = bounds_of(room.solid)
    middle = (low[1] + high[1]) / 2
    if abs(middle) < _OFF_CENTRE * (high[1] - low[1]) or abs(state.heel) < _LEAST_LIST:
        return False
    roll = state.rest.roll if state.rest else state.leaning
    return bool(middle * roll > 0)  # a positive roll lifts the port side


def _depths(opening: Opening, position: Position) -> np.ndarray:
    """Under the sea's surface, of points spread evenly over the opening; zero for those above it."""
    axes = (low + (high - low) * _SAMPLES for low, high in zip(opening.low, opening.high, strict=True))
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
    return np.maximum(-position.height_of(points), 0.0)


def _effective_area(opening: Opening) -> float:
    coefficient = USUAL_DISCHARGE if opening.discharge_coefficient is None else opening.discharge_coefficient
    return math.nan if opening.area is None else coefficient * opening.area


def _in_series(first: float, second: float) -> float:
    if first == 0 or second == 0:
        return 0.0
    resistance = first**-2 + second**-2
    return resistance**-0.5 if resistance else math.inf


def _air_way(room: Room | None, passages: Sequence[Opening], position: Position, passed: tuple[Room, ...]) -> float:
    """The effective area through which a room's air reaches the open, m². Openings under water pass none."""
    if room is None or not room.traps_air:
        return math.inf
    area = 0.0
    for passage in passages:
        dry_share = float((_depths(passage, position) == 0).mean()) if room in (passage.room, passage.to) else 0.0
        for source, target in passage.ways:
            if dry_share and source is room and target not in passed:
                beyond = _air_way(target, passages, position, (*passed, room))
                area += _in_series(dry_share * _effective_area(passage), beyond)
    return area
