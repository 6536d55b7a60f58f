"""Every distinct damage that the statutory extent can cause, or any lesser one (SOLAS 90, II-1/8.1 and 8.4).

The space within the penetration is cut into slices wherever a room begins or ends. A damage is a run of
slices no longer than the statutory length, between two heights and to some depth.
"""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import combinations_with_replacement, pairwise
from typing import NamedTuple

import numpy as np

from flooding.rooms import Room
from flooding.side import Side
from hydro.statics.solid import EVERYWHERE, bounds_of, box, corners_of
from scenarios.rules import extent
from scenarios.rules.damage import Damage, listed_damage
from scenarios.rules.extent import DEPTH_STEP, GRAZING
from scenarios.rules.load_line import whole_shell
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import halves_on, whole_rooms

_SAME_PLACE = 0.01  # m


@dataclass(frozen=True)
class DamageCase(Damage):
    compartments: int
    lesser: bool  # than the statutory extent, in length, depth or height
    span: tuple[float, float]  # of the centres from which the same rooms are reached
    crosses_subdivision: bool  # so that a one-compartment standard leaves it out


class _Piece(NamedTuple):
    room: Room
    bottom: float
    top: float
    depth: float  # the least, from the shell at the load line


class _Slice(NamedTuple):
    aft: float
    forward: float
    pieces: list[_Piece]


def as_case(ship: Ship, damage: Damage) -> DamageCase:
    """Any damage as one that can be judged, though no statutory extent may open its rooms together."""
    if isinstance(damage, DamageCase):
        return damage
    for case in generated_cases(ship):
        if (case.side, case.rooms) == (damage.side, damage.rooms):
            return replace(case, name=damage.name, x=damage.x)
    aft, forward = extent.damaged_range(ship, damage.x)
    crossed = sum(aft < x < forward for x in main_bulkheads(ship))
    span = (damage.x, damage.x)
    return DamageCase(
        **vars(damage), compartments=1 + crossed, lesser=False, span=span, crosses_subdivision=crossed > 0
    )


def damage_cases(ship: Ship) -> tuple[DamageCase, ...]:
    """Starboard and then port, from aft. A case that the ship file lists goes by the file's name."""
    listed = [listed_damage(ship, name) for name in ship.damages]

    def named(case: DamageCase) -> DamageCase:
        same = next((damage for damage in listed if _is_same(damage, case)), case)
        return replace(case, name=same.name, x=same.x)

    return tuple(map(named, generated_cases(ship)))


def _is_same(first: Damage, second: Damage) -> bool:
    return (first.side, first.rooms) == (second.side, second.rooms) and abs(first.x - second.x) < _SAME_PLACE


@lru_cache(maxsize=4)
def generated_cases(ship: Ship) -> tuple[DamageCase, ...]:
    """Each under a name of its side and centre, which no other damage of the ship file has."""

    def name_of(stem: str, number: int) -> str:
        return f"{stem}/{number}" if number else stem

    cases: list[DamageCase] = []
    for side in (Side.STARBOARD, Side.PORT):
        used: Counter[str] = Counter()
        for case in sorted(_cases_on(ship, side), key=lambda c: (round(c.x, 1), c.lesser, -len(c.rooms), c.room_names)):
            stem = f"{side.value[0].upper()}{round(case.x, 1) + 0.0:g}"
            number = max(used[stem], int(case.lesser))
            while (name := name_of(stem, number)) in ship.damages and not _is_same(listed_damage(ship, name), case):
                number += 1
            cases.append(replace(case, name=name))
            used[stem] = number + 1
    return tuple(cases)


def _cases_on(ship: Ship, side: Side) -> Iterable[DamageCase]:
    shell = whole_shell(ship, side)
    slices, length = _slices(ship, side, shell), extent.damage_length(ship)
    halves = halves_on(side, ship.rooms)
    bulkheads = np.array(main_bulkheads(ship))
    # Of two bulkheads closer than the damage is long, only one counts as subdivision (regulation 7.4).
    gaps = np.diff(bulkheads, prepend=-math.inf, append=math.inf)
    doubtful = np.minimum(gaps[:-1], gaps[1:]) < length - GRAZING

    found: dict[frozenset[Room], list[tuple[tuple[bool, int, float], DamageCase]]] = {}
    for i, j in combinations_with_replacement(range(len(slices)), 2):
        first, last = slices[i], slices[j]
        if last.aft - first.forward >= length - 2 * GRAZING:
            continue
        crossed = (bulkheads > first.forward - 2 * GRAZING) & (bulkheads < last.aft + 2 * GRAZING)
        aft, forward = (first.aft if i else -math.inf), (last.forward if j + 1 < len(slices) else math.inf)
        span = (max(aft + length / 2, last.aft - length / 2), min(first.forward + length / 2, forward - length / 2))
        x, short = (first.forward + last.aft) / 2, span[0] > span[1] + GRAZING
        x = float(np.clip(x if short else np.clip(x, *span), shell[0, 0], shell[-1, 0]))
        pieces = [piece for one in slices[i : j + 1] for piece in one.pieces]
        for rooms in _room_sets(pieces, halves):
            case = DamageCase(
                name="",
                x=round(x, 3),
                side=side,
                rooms=tuple(room for room in ship.rooms if room in rooms),
                compartments=1 + int(crossed.sum()),
                lesser=short or rooms != {piece.room for piece in pieces},
                span=(x, x) if short else span,
                crosses_subdivision=bool(crossed.sum() > 1 or (crossed & ~doubtful).any()),
            )
            found.setdefault(rooms, []).append(((case.lesser, j - i, abs(x - ship.lbp / 2)), case))
    for ways in found.values():
        yield replace(
            min(ways, key=lambda way: way[0])[1],
            compartments=min(case.compartments for _, case in ways),
            crosses_subdivision=all(case.crosses_subdivision for _, case in ways),
        )


def distinct(values: Iterable[float]) -> list[float]:
    """In order, without those that only rounding sets apart."""
    ordered = np.sort(list(values))
    return ordered[np.diff(ordered, prepend=-math.inf) > 2 * GRAZING].round(6).tolist()


def _slices(ship: Ship, side: Side, shell: np.ndarray) -> list[_Slice]:
    space = extent.extent_over(ship, EVERYWHERE, side)
    reached = [
        (room, part, bounds_of(part))
        for room in whole_rooms(ship.rooms)
        for part in (room.solid ^ space).decompose()
        if extent.is_substantial(ship, part)
    ]
    slices = []
    for aft, forward in pairwise(distinct(corner[0] for _, _, bounds in reached for corner in bounds)):
        x = (aft + GRAZING / 2, forward - GRAZING / 2)
        parts = [
            (room, part ^ box(x, EVERYWHERE, EVERYWHERE))
            for room, part, (low, high) in reached
            if low[0] < (aft + forward) / 2 < high[0]
        ]
        pieces = []
        for bottom, top in pairwise(distinct(corner[2] for _, part in parts for corner in bounds_of(part))):
            for room, part in parts:
                corners = corners_of(part ^ box(x, EVERYWHERE, (bottom + GRAZING / 2, top - GRAZING / 2)))
                if len(corners):
                    depth = (side.y_sign * (np.interp(corners[:, 0], *shell.T) - corners[:, 1])).min()
                    pieces.append(_Piece(room, bottom, top, round(max(depth, 0.0) / DEPTH_STEP) * DEPTH_STEP))
        slices.append(_Slice(aft, forward, pieces))
    return slices


def _room_sets(pieces: list[_Piece], halves: dict[Room, Room]) -> Iterator[frozenset[Room]]:
    """The rooms that damages of any height and depth open. Space in no room floods whole, in half, or not at all."""
    middles = [(low + high) / 2 for low, high in pairwise(distinct(z for p in pieces for z in (p.bottom, p.top)))]
    seen = set()
    for low, high in combinations_with_replacement(middles, 2):
        within = [piece for piece in pieces if piece.top > low and piece.bottom < high]
        for depth in {piece.depth for piece in within}:
            opened = frozenset(piece.room for piece in within if piece.depth <= depth)
            one_sided = frozenset(halves.get(room, room) for room in opened)
            described = frozenset(room for room in opened if not room.is_undescribed)
            for rooms in (opened, one_sided, described):
                if rooms and rooms not in seen:
                    seen.add(rooms)
                    yield rooms


def main_bulkheads(ship: Ship) -> list[float]:
    """As given, or wherever rooms meet and none runs through, just above the load line. Sponsons do not count."""
    if ship.tables.ship.main_bulkheads is not None:
        return sorted(ship.tables.ship.main_bulkheads)
    load_line, deck = ship.required("subdivision_draught", "a damage"), ship.required("bulkhead_deck", "a damage")
    layer = box(EVERYWHERE, EVERYWHERE, (load_line, max((load_line + deck) / 2, load_line + GRAZING)))
    rooms = (room for room in ship.rooms if not (room.part_of or room.is_undescribed))
    parts = (part for room in rooms for part in (room.solid ^ layer).decompose())
    spans = [
        (low[0], high[0]) for low, high in (bounds_of(part) for part in parts if extent.is_substantial(ship, part))
    ]
    return [
        x
        for x in distinct(forward for _, forward in spans)
        if any(abs(aft - x) < 2 * GRAZING for aft, _ in spans)
        and not any(aft + 2 * GRAZING < x < forward - 2 * GRAZING for aft, forward in spans)
    ]
