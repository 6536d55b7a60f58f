"""Every distinct damage that the statutory extent can cause, or any lesser one (SOLAS 90, II-1/8.1 and 8.4).

A damage is a run of slices no longer than the statutory length, between two heights and to some depth. Damages that
open the same rooms from the same side are one case.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations_with_replacement
from typing import NamedTuple

import numpy as np

from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, box
from scenarios.rules import extent
from scenarios.rules.damage import Damage, listed_damage
from scenarios.rules.extent import GRAZING
from scenarios.rules.load_line import whole_shell
from scenarios.rules.slices import Slice, distinct, room_sets, slices_of
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import halves_on

_SAME_PLACE = 0.01  # m


@dataclass(frozen=True)
class DamageCase(Damage):
    """A damage, with what the rules need to know of it."""

    compartments: int  # main ones, that it opens
    lesser: bool  # than the statutory extent, in length, depth or height
    span: tuple[float, float]  # m, of the centres from which the same rooms are reached
    crosses_subdivision: bool  # so that a one-compartment standard leaves it out


class _Placing(NamedTuple):
    """Where a damage lies that opens a run of slices and no others. Metres."""

    x: float
    span: tuple[float, float]
    is_short: bool  # the full length would open another slice too


class _Way(NamedTuple):
    """One way to open a set of rooms."""

    case: DamageCase
    slices: int  # how many it opens
    from_midships: float  # m


def as_case(ship: Ship, damage: Damage) -> DamageCase:
    """Any damage as one that can be judged, though no statutory extent may open its rooms together."""
    if isinstance(damage, DamageCase):
        return damage
    for case in generated_cases(ship):
        if _open_same_rooms(case, damage):
            return replace(case, name=damage.name, x=damage.x)
    aft, forward = extent.damaged_range(ship, damage.x)
    crossed = sum(aft < x < forward for x in main_bulkheads(ship))
    return DamageCase(
        name=damage.name,
        x=damage.x,
        side=damage.side,
        rooms=damage.rooms,
        compartments=1 + crossed,
        lesser=False,
        span=(damage.x, damage.x),
        crosses_subdivision=crossed > 0,
    )


def damage_cases(ship: Ship) -> tuple[DamageCase, ...]:
    """All the cases: starboard and then port, from aft. A case that the ship file lists goes by the file's name."""
    listed = [listed_damage(ship, name) for name in ship.damages]

    def as_listed(case: DamageCase) -> DamageCase:
        for damage in listed:
            if _is_same(damage, case):
                return replace(case, name=damage.name, x=damage.x)
        return case

    return tuple(as_listed(case) for case in generated_cases(ship))


def _open_same_rooms(first: Damage, second: Damage) -> bool:
    return first.side == second.side and first.rooms == second.rooms


def _is_same(first: Damage, second: Damage) -> bool:
    return _open_same_rooms(first, second) and abs(first.x - second.x) < _SAME_PLACE


@lru_cache(maxsize=4)
def generated_cases(ship: Ship) -> tuple[DamageCase, ...]:
    """All the cases, each under a name of its side and centre that no other damage of the ship file has.

    The full extent about x = 59 m to starboard is S59. Lesser extents there are S59/1, S59/2 and so on.
    """
    cases: list[DamageCase] = []
    for side in (Side.STARBOARD, Side.PORT):
        next_number: Counter[str] = Counter()
        for case in sorted(_cases_on(ship, side), key=_naming_order):
            # Adding zero turns −0 into 0.
            stem = f"{side.value[0].upper()}{round(case.x, 1) + 0.0:g}"
            number = max(next_number[stem], 1 if case.lesser else 0)
            while _is_taken(ship, _name(stem, number), case):
                number += 1
            cases.append(replace(case, name=_name(stem, number)))
            next_number[stem] = number + 1
    return tuple(cases)


def _naming_order(case: DamageCase) -> tuple[float, bool, int, tuple[str, ...]]:
    """From aft. At one place the full extent comes first, and then those with the most rooms."""
    return round(case.x, 1), case.lesser, -len(case.rooms), case.room_names


def _name(stem: str, number: int) -> str:
    return f"{stem}/{number}" if number else stem


def _is_taken(ship: Ship, name: str, case: DamageCase) -> bool:
    """Whether the ship file gives this name to another damage."""
    return name in ship.damages and not _is_same(listed_damage(ship, name), case)


def _cases_on(ship: Ship, side: Side) -> Iterator[DamageCase]:
    """One unnamed case for each set of rooms.

    It lies where a full extent opens them with the fewest slices, and nearest to midships. It is judged as the way with
    the fewest compartments is, and a one-compartment standard leaves it out only if it leaves out every way.
    """
    ways_to_open: dict[frozenset[Room], list[_Way]] = defaultdict(list)
    for way in _ways_on(ship, side):
        ways_to_open[frozenset(way.case.rooms)].append(way)
    for ways in ways_to_open.values():
        plainest = min(ways, key=lambda way: (way.case.lesser, way.slices, way.from_midships))
        yield replace(
            plainest.case,
            compartments=min(way.case.compartments for way in ways),
            crosses_subdivision=all(way.case.crosses_subdivision for way in ways),
        )


def _ways_on(ship: Ship, side: Side) -> Iterator[_Way]:
    """Every run of slices that one damage can open, with every set of rooms that it can open in them."""
    shell = whole_shell(ship, side)
    slices = slices_of(ship, side, shell)
    length = extent.damage_length(ship)
    halves = halves_on(side, ship.rooms)
    bulkheads = np.array(main_bulkheads(ship))
    # Of two bulkheads closer than the damage is long, only one counts as subdivision (regulation 7.4).
    gaps = np.diff(bulkheads, prepend=-math.inf, append=math.inf)
    has_close_neighbour = np.minimum(gaps[:-1], gaps[1:]) < length - GRAZING

    for first, last in combinations_with_replacement(range(len(slices)), 2):
        # The damage must span this much, to touch both its first and its last slice.
        inner_aft = slices[first].forward
        inner_forward = slices[last].aft
        if inner_forward - inner_aft >= length - 2 * GRAZING:
            continue
        is_crossed = (bulkheads > inner_aft - 2 * GRAZING) & (bulkheads < inner_forward + 2 * GRAZING)
        crossed = int(is_crossed.sum())
        crosses_subdivision = crossed > 1 or bool((is_crossed & ~has_close_neighbour).any())
        placing = _placing(slices, first, last, length, shell)
        pieces = [piece for opened in slices[first : last + 1] for piece in opened.pieces]
        all_rooms = {piece.room for piece in pieces}
        for rooms in room_sets(pieces, halves):
            case = DamageCase(
                name="",
                x=round(placing.x, 3),
                side=side,
                rooms=tuple(room for room in ship.rooms if room in rooms),
                compartments=1 + crossed,
                lesser=placing.is_short or rooms != all_rooms,
                span=placing.span,
                crosses_subdivision=crosses_subdivision,
            )
            yield _Way(case=case, slices=last - first + 1, from_midships=abs(placing.x - ship.lbp / 2))


def _placing(slices: Sequence[Slice], first: int, last: int, length: float, shell: np.ndarray) -> _Placing:
    """The centre is as near as it can be to the middle of the bulkheads that are crossed, or of the one slice."""
    # Beyond the end slices there is nothing more to open.
    outer_aft = slices[first].aft if first > 0 else -math.inf
    outer_forward = slices[last].forward if last + 1 < len(slices) else math.inf
    aftmost_centre = max(outer_aft + length / 2, slices[last].aft - length / 2)
    foremost_centre = min(slices[first].forward + length / 2, outer_forward - length / 2)
    is_short = aftmost_centre > foremost_centre + GRAZING

    x = (slices[first].forward + slices[last].aft) / 2
    if not is_short:
        x = np.clip(x, aftmost_centre, foremost_centre)
    x = float(np.clip(x, shell[0, 0], shell[-1, 0]))
    span = (x, x) if is_short else (aftmost_centre, foremost_centre)
    return _Placing(x=x, span=span, is_short=is_short)


def main_bulkheads(ship: Ship) -> list[float]:
    """The x of the main bulkheads in metres, from aft.

    They are as given, or wherever rooms meet and none runs through, just above the load line. Sponsons do not count.
    """
    if ship.tables.ship.main_bulkheads is not None:
        return sorted(ship.tables.ship.main_bulkheads)
    spans = list(_spans_above_load_line(ship))

    def is_bulkhead(x: float) -> bool:
        a_room_begins = any(abs(aft - x) < 2 * GRAZING for aft, _ in spans)
        a_room_runs_through = any(aft + 2 * GRAZING < x < forward - 2 * GRAZING for aft, forward in spans)
        return a_room_begins and not a_room_runs_through

    forward_ends = distinct(forward for _, forward in spans)
    return [x for x in forward_ends if is_bulkhead(x)]


def _spans_above_load_line(ship: Ship) -> Iterator[tuple[float, float]]:
    """The aft and forward end of each part of a room, between the load line and halfway to the bulkhead deck."""
    load_line = ship.required("subdivision_draught", "a damage")
    deck = ship.required("bulkhead_deck", "a damage")
    layer = box(EVERYWHERE, EVERYWHERE, (load_line, max((load_line + deck) / 2, load_line + GRAZING)))
    for room in ship.rooms:
        if room.part_of or room.is_undescribed:
            continue
        for part in (room.solid ^ layer).decompose():
            if extent.is_substantial(ship, part):
                (aft, _, _), (forward, _, _) = bounds_of(part)
                yield aft, forward
