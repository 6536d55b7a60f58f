"""The sum over all damages and draughts that makes the attained index (regulation 7)."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from flooding.side import Side
from hydro.support.parallel import in_parallel
from hydro.support.progress import Progress
from scenarios.rules.extent import GRAZING
from scenarios.rules.undescribed_notices import undescribed_notices
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.undescribed import halves_on
from scenarios.subdivision.damages import Reach, RoomSet, ZoneDamage, by_height, reaches_on
from scenarios.subdivision.draughts import Draught, three_draughts
from scenarios.subdivision.layout import is_mirrored, space_reached, zones_of
from scenarios.subdivision.probability import Zones
from scenarios.subdivision.result import IndexCase
from scenarios.subdivision.standards import Edition
from scenarios.subdivision.survival import Flooding, Survival, flood

_NEGLIGIBLE = 1e-12  # a probability that is rounding


class Holing(NamedTuple):
    """What s depends on. Many damages share one."""

    draught: Draught
    side: Side
    rooms: RoomSet


Survivals = Mapping[Holing, Sequence[Survival]]


@dataclass(frozen=True, eq=False)
class Term:
    """One damage at one draught."""

    name: str
    draught: Draught
    damage: ZoneDamage
    share: float  # of the damages at that draught
    is_minor: bool

    @property
    def weight(self) -> float:
        return self.draught.weight * self.share

    @property
    def holings(self) -> list[Holing]:
        return [Holing(self.draught, self.damage.reach.side, rooms) for rooms in self.damage.extents]

    def at_full_extent(self) -> "Term":
        return replace(self, damage=replace(self.damage, extents=self.damage.extents[:1]))

    def worst(self, survivals: Survivals) -> Survival:
        """Of equals, the fullest extent."""
        return min(self.among(survivals), key=Survival.rank)

    def among(self, survivals: Survivals) -> Iterator[Survival]:
        return (one for holing in self.holings for one in survivals[holing])


@dataclass(frozen=True, eq=False)
class Subdivision:
    """A ship's damages, with the statics of each."""

    zones: Zones
    draughts: Sequence[Draught]
    sides: Sequence[Side]
    terms: Sequence[Term]
    floodings: Mapping[Holing, Flooding]
    notices: Sequence[str]

    def survivals(self, edition: Edition) -> Survivals:
        return {holing: flooding.survivals(edition) for holing, flooding in self.floodings.items()}

    def partial_indices(self, survivals: Survivals) -> tuple[float, ...]:
        return tuple(
            math.fsum(term.share * term.worst(survivals).s() for term in self.terms if term.draught is draught)
            for draught in self.draughts
        )

    def weighted(self, partial: Sequence[float]) -> float:
        return math.fsum(draught.weight * index for draught, index in zip(self.draughts, partial, strict=True))

    def case(self, term: Term, survivals: Survivals, limiting_hs: float) -> IndexCase:
        damage, reach, worst = term.damage, term.damage.reach, term.worst(survivals)
        return IndexCase(
            name=term.name,
            draught=term.draught.name,
            side=reach.side.value,
            zones=(reach.first + 1, reach.last + 1),
            x=(self.zones.limits[reach.first], self.zones.limits[reach.last + 1]),
            b=reach.b,
            height=damage.height if math.isfinite(damage.height) else None,
            p=reach.p,
            v=damage.v,
            weight=term.weight,
            rooms=tuple(room.name for room in term.draught.rooms(damage.extents[0])),
            worst_rooms=tuple(room.name for room in term.draught.rooms(worst.holed)),
            also_flooded=worst.also_flooded,
            loss=worst.loss,
            heel=worst.heel,
            range=worst.range,
            gz_max=worst.gz_max,
            flooding_opening=worst.flooding_opening,
            s_intermediate=worst.s_intermediate,
            s_final=worst.s_final(),
            s_moment=worst.s_moment,
            s=worst.s(),
            critical_hs=worst.critical_hs,
            s_normalised=min(one.s(limiting_hs) for one in term.among(survivals)),
        )


def minor_extent(zones: Zones) -> tuple[float, float]:
    """The length and depth of regulation 8.3.2, for 400 persons or more."""
    return max(0.03 * zones.length, 3.0), max(0.1 * zones.breadth, 0.75)


def subdivide(ship: Ship, default: Loading, progress: Progress) -> Subdivision:
    zones = zones_of(ship)
    draughts, notices = three_draughts(ship, default, zones.length)
    balanced = [one.loading.table.tcg == 0 and _same_moments(one) for one in draughts]
    sides = [Side.STARBOARD] if all(balanced) and is_mirrored(ship) else [Side.STARBOARD, Side.PORT]
    reaches = [reach for side in sides for reach in reaches_on(ship, zones, side)]
    terms = [term for draught in draughts for term in _terms(zones, draught, reaches, 1 / len(sides))]
    floodings = _flooded((term.holings[0] for term in terms), "Flooding", progress)
    # No lesser extent can be worse than s = 0.
    terms = [term.at_full_extent() if floodings[term.holings[0]].is_hopeless else term for term in terms]
    lesser = (holing for term in terms for holing in term.holings if holing not in floodings)
    floodings |= _flooded(lesser, "Lesser extents: flooding", progress)
    notices = undescribed_notices(ship, space_reached(ship)) + notices
    notices += [*_opening_notices(ship), *_equalisation_notices(ship, floodings.values())]
    return Subdivision(zones, draughts, sides, terms, floodings, notices)


def _flooded(holings: Iterable[Holing], task: str, progress: Progress) -> dict[Holing, Flooding]:
    distinct = list(dict.fromkeys(holings))
    found = in_parallel(lambda one: flood(*one), distinct, f"{task} {len(distinct)} sets of rooms", progress)
    return dict(zip(distinct, found, strict=True))


def _same_moments(draught: Draught) -> bool:
    return math.isclose(*(moments.greatest for moments in draught.moments.values()), rel_tol=1e-6)


def _terms(zones: Zones, draught: Draught, reaches: Sequence[Reach], side_share: float) -> Iterator[Term]:
    """Each is named by its side, its zones, and the numbers of its barrier and its deck: S4-5.1.2."""
    length, depth = minor_extent(zones)
    listed = draught.ship.tables.index.tanks
    rooms = draught.ship.rooms
    full_tanks = dict.fromkeys(room.name for room in rooms if any(map(room.is_named, listed)))
    solid = dict.fromkeys(room.name for room in rooms if room.is_undescribed)
    halves = {side: {whole.name: half.name for whole, half in halves_on(side, rooms).items()} for side in Side}
    barriers: Counter[str] = Counter()
    for reach in reaches:
        group = f"{reach.side.value[0].upper()}{reach.first + 1}" + f"-{reach.last + 1}" * (reach.last > reach.first)
        barriers[group] += 1
        minor = zones.gap(reach.first, reach.last) < length - GRAZING and reach.least_depth < depth - GRAZING
        uncertain = (full_tanks, halves[reach.side], solid)
        for deck, damage in enumerate(by_height(reach, draught.loading.draught, uncertain), start=1):
            if minor or abs(reach.p * damage.v) > _NEGLIGIBLE:
                yield Term(f"{group}.{barriers[group]}.{deck}", draught, damage, side_share * reach.p * damage.v, minor)


def _opening_notices(ship: Ship) -> list[str]:
    if ship.tables.index.immersion_limits or any(one.kind != "duct" for one in ship.tables.opening):
        return []
    return [
        "The file has no doors, vents or index.immersion_limits, so no opening ends a GZ curve and no escape route "
        "must stay dry (7-2.5). That can only raise A: add them."
    ]


def _equalisation_notices(ship: Ship, floodings: Iterable[Flooding]) -> list[str]:
    if all(one.equalisation is None for one in floodings):
        return []
    return [
        f"Cross-flooding within {ship.tables.index.instant_equalisation:g} s counts as instantaneous. That limit and "
        "the formula for the time are unconfirmed; index.instant_equalisation sets the limit."
    ]
