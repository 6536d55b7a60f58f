"""The three intact conditions of regulation 7, each with the permeabilities of 7-3.

They are at the deepest subdivision draught ds, the light service draught dl, and the partial draught (2.12)

    dp = dl + 0.6·(ds − dl).
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flooding.rooms import Room
from hydro.support.lazy import cached_property
from scenarios.load_ship import with_overrides
from scenarios.rules.residual_stability import LoadedShip
from scenarios.ship.loading import Loading, loading_at, resolve_loading
from scenarios.ship.ship import Ship
from scenarios.spelling import suggestion


class _Kind(NamedTuple):
    """What the regulations lay down for one of the three draughts."""

    name: str
    weight: float  # in the attained index (7.1)
    cargo_permeability: float  # of dry cargo spaces (7-3)


_DEEPEST = _Kind(name="deepest", weight=0.4, cargo_permeability=0.70)
_PARTIAL = _Kind(name="partial", weight=0.4, cargo_permeability=0.80)
_LIGHT = _Kind(name="light", weight=0.2, cargo_permeability=0.95)
_KINDS = (_DEEPEST, _PARTIAL, _LIGHT)

_TOWARD_DEEPEST = 0.6  # where the partial draught lies, from the light service draught
_EMPTY_TANK = 0.95  # its permeability
_SAME_DRAUGHT = 0.01  # m
_TRIM_COVERED = 0.005  # of Ls (7.2)


@dataclass(frozen=True, eq=False)
class Draught(LoadedShip):
    """One of the three intact conditions.

    `ship` has the permeabilities of this draught, so its rooms are its own, and damages refer to them by name.
    """

    name: str  # "deepest", "partial" or "light"
    weight: float  # in the attained index

    @cached_property
    def roro_spaces(self) -> set[Room]:
        """The vehicle decks and all other rooms of the kind "roro", such as a lower hold."""
        names = {table.name for table in self.ship.tables.room if table.kind == "roro"}
        return {room for room in self.ship.rooms if room.is_vehicle_deck or any(map(room.is_named, names))}

    def rooms(self, names: Iterable[str]) -> tuple[Room, ...]:
        """This draught's rooms of those names, in the ship's order."""
        wanted = set(names)
        return tuple(room for room in self.ship.rooms if room.name in wanted)


def three_draughts(ship: Ship, default: Loading, length: float) -> tuple[list[Draught], list[str]]:
    """The deepest, the partial and the light service draught, and notices on what was assumed.

    A draught that has no loading of its own takes the KG of the `default` one. `length` is Ls, in metres.
    """
    _check_names(ship)
    loadings = [default, *(resolve_loading(ship, name) for name in ship.loadings if name != default.name)]
    deepest = ship.required("subdivision_draught", "the index")
    light, notices = _light_draught(ship, _named_loading(ship, loadings, _LIGHT))
    if light > deepest + _SAME_DRAUGHT:
        raise ship.fault(
            "index", f"the light service draught of {light:g} m is above ship.subdivision_draught. Check both."
        )
    partial = light + _TOWARD_DEEPEST * (deepest - light)

    draughts = []
    for kind, draught in zip(_KINDS, (deepest, partial, light), strict=True):
        source = _named_loading(ship, loadings, kind) or _loading_near(loadings, draught)
        trim = source.trim if source and kind is _LIGHT else ship.tables.index.trim
        if source is None:
            source = default
            notices.append(
                f"No loading has the {kind.name} draught of {draught:.2f} m, so it takes the KG of {default.name!r}, "
                f"{default.kg:.2f} m. Add one, or name one in index.{kind.name}_loading."
            )
        ship_at_draught = _with_permeabilities(ship, kind)
        loading = loading_at(ship_at_draught, source, source.kg, draught, trim)
        draughts.append(Draught(ship=ship_at_draught, loading=loading, name=kind.name, weight=kind.weight))
    return draughts, notices + _trim_notices(loadings, draughts, length)


def _loading_name(ship: Ship, kind: _Kind) -> str | None:
    return getattr(ship.tables.index, f"{kind.name}_loading")


def _named_loading(ship: Ship, loadings: Sequence[Loading], kind: _Kind) -> Loading | None:
    """The loading that [index] names for this draught, if it names one."""
    return next((loading for loading in loadings if loading.name == _loading_name(ship, kind)), None)


def _loading_near(loadings: Sequence[Loading], draught: float) -> Loading | None:
    return next((loading for loading in loadings if abs(loading.draught - draught) <= _SAME_DRAUGHT), None)


def _check_names(ship: Ship) -> None:
    """Refuses a loading or a room that [index] mentions and the file does not have."""
    tables = ship.tables
    rooms = [room.name for room in tables.room]
    spaces = [*rooms, *(casing.name for casing in tables.casing), *(sponson.name for sponson in tables.sponson)]

    def check(key: str, name: str | None, noun: str, known: Sequence[str]) -> None:
        if name is not None and name not in known:
            raise ship.fault(f"index.{key}", f"there is no {noun} named {name!r}. {suggestion(name, known)}")

    for kind in _KINDS:
        check(f"{kind.name}_loading", _loading_name(ship, kind), "loading", ship.loadings)
    for name in tables.index.cargo_spaces:
        check("cargo_spaces", name, "room", rooms)
    for name in tables.index.tanks:
        check("tanks", name, "room", rooms)
    for limit in tables.index.immersion_limits:
        check(f"immersion_limits.{limit.name}.room", limit.room, "room", spaces)


def _light_draught(ship: Ship, light_loading: Loading | None) -> tuple[float, list[str]]:
    """The light service draught in metres, with a notice if the lightship's must stand in for it."""
    if ship.tables.index.light_draught:
        return ship.tables.index.light_draught, []
    if light_loading and light_loading.draught:
        return light_loading.draught, []
    lightship = ship.tables.ship.lightship_draught
    if lightship is None:
        raise ship.fault(
            "index.light_draught", "missing. Add the light service draught, or name its loading in index.light_loading."
        )
    return lightship, [
        f"The lightship draught of {lightship:g} m stands in for the light service draught, which is deeper and "
        "leaves less freeboard: give index.light_draught or index.light_loading."
    ]


def _with_permeabilities(ship: Ship, kind: _Kind) -> Ship:
    table = ship.tables.index
    changes = {}
    for room in ship.tables.room:
        if room.name in table.tanks:
            permeability = _EMPTY_TANK
        elif room.name in table.cargo_spaces:
            permeability = kind.cargo_permeability
        elif room.kind == "roro":
            permeability = table.roro_permeability[_KINDS.index(kind)]
        else:
            continue
        if permeability != room.permeability:
            changes[f"room.{room.name}.permeability"] = permeability
    return with_overrides(ship, changes) if changes else ship


def _trim_notices(loadings: Sequence[Loading], draughts: Sequence[Draught], length: float) -> list[str]:
    """For each loading whose trim is far from that of the nearest draught."""

    def calculated_trim(loading: Loading) -> float:
        nearest = min(draughts, key=lambda draught: abs(draught.loading.draught - loading.draught))
        return nearest.loading.trim

    return [
        f"Loading {loading.name!r} trims {loading.trim:z.2f} m, more than 0.5 % of Ls from the "
        f"{calculated_trim(loading):z.2f} m calculated. Regulation 7.2 asks for another index near that trim: "
        "set index.trim."
        for loading in loadings
        if abs(loading.trim - calculated_trim(loading)) > _TRIM_COVERED * length
    ]
