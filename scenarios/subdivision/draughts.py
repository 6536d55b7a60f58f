"""The three intact conditions of regulation 7, each with the permeabilities of 7-3."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from flooding.rooms import Room
from hydro.support.lazy import cached_property
from scenarios.load_ship import with_overrides
from scenarios.rules.residual_stability import LoadedShip
from scenarios.ship.loading import Loading, loading_at, resolve_loading
from scenarios.ship.ship import Ship
from scenarios.spelling import suggestion

_NAMES, _WEIGHTS = ("deepest", "partial", "light"), (0.4, 0.4, 0.2)  # 7.1
_PARTIAL = 0.6  # of the way from the light service draught to the deepest (2.12)
_CARGO_PERMEABILITY, _EMPTY_TANK = (0.70, 0.80, 0.95), 0.95
_SAME_DRAUGHT = 0.01  # m
_TRIM_COVERED = 0.005  # of Ls (7.2)


@dataclass(frozen=True, eq=False)
class Draught(LoadedShip):
    """`ship` has the permeabilities of this draught, so its rooms are its own: damages name them."""

    name: str
    weight: float

    @cached_property
    def roro_spaces(self) -> set[Room]:
        names = {table.name for table in self.ship.tables.room if table.kind == "roro"}
        return {room for room in self.ship.rooms if room.is_vehicle_deck or any(map(room.is_named, names))}

    def rooms(self, names: Iterable[str]) -> tuple[Room, ...]:
        wanted = set(names)
        return tuple(room for room in self.ship.rooms if room.name in wanted)


def three_draughts(ship: Ship, default: Loading, length: float) -> tuple[list[Draught], list[str]]:
    """The deepest, the partial and the light service draught, and notices on what was assumed. `length` is Ls."""
    _check_names(ship)
    table = ship.tables.index
    loadings = [default, *(resolve_loading(ship, name) for name in ship.loadings if name != default.name)]
    chosen = (table.deepest_loading, table.partial_loading, table.light_loading)
    named = [next((one for one in loadings if one.name == name), None) for name in chosen]
    deepest, (light, notices) = ship.required("subdivision_draught", "the index"), _light_draught(ship, named[-1])
    if light > deepest + _SAME_DRAUGHT:
        raise ship.fault(
            "index", f"the light service draught of {light:g} m is above ship.subdivision_draught. Check both."
        )
    draughts = []
    for place, draught in enumerate((deepest, light + _PARTIAL * (deepest - light), light)):
        name = _NAMES[place]
        own = named[place] or next((one for one in loadings if abs(one.draught - draught) <= _SAME_DRAUGHT), None)
        if own is None:
            notices.append(
                f"No loading has the {name} draught of {draught:.2f} m, so it takes the KG of {default.name!r}, "
                f"{default.kg:.2f} m. Add one, or name one in index.{name}_loading."
            )
        source, permeable = own or default, _with_permeabilities(ship, place)
        loading = loading_at(permeable, source, source.kg, draught, own.trim if own and name == "light" else table.trim)
        draughts.append(Draught(permeable, loading, name, _WEIGHTS[place]))
    return draughts, notices + _trim_notices(loadings, draughts, length)


def _check_names(ship: Ship) -> None:
    table, described = ship.tables.index, [room.name for room in ship.tables.room]
    spaces = [*described, *(entry.name for entries in (ship.tables.casing, ship.tables.sponson) for entry in entries)]
    mentions: list[tuple[str, str | None, str, Sequence[str]]] = [
        *((f"{name}_loading", getattr(table, f"{name}_loading"), "loading", ship.loadings) for name in _NAMES),
        *((key, name, "room", described) for key in ("cargo_spaces", "tanks") for name in getattr(table, key)),
        *((f"immersion_limits.{limit.name}.room", limit.room, "room", spaces) for limit in table.immersion_limits),
    ]
    for key, name, kind, known in mentions:
        if name is not None and name not in known:
            raise ship.fault(f"index.{key}", f"there is no {kind} named {name!r}. {suggestion(name, known)}")


def _light_draught(ship: Ship, named: Loading | None) -> tuple[float, list[str]]:
    if given := ship.tables.index.light_draught or (named and named.draught):
        return given, []
    if (lightship := ship.tables.ship.lightship_draught) is None:
        raise ship.fault(
            "index.light_draught", "missing. Add the light service draught, or name its loading in index.light_loading."
        )
    return lightship, [
        f"The lightship draught of {lightship:g} m stands in for the light service draught, which is deeper and "
        "leaves less freeboard: give index.light_draught or index.light_loading."
    ]


def _with_permeabilities(ship: Ship, place: int) -> Ship:
    table = ship.tables.index
    wanted = {room.name: table.roro_permeability[place] for room in ship.tables.room if room.kind == "roro"}
    wanted |= dict.fromkeys(table.cargo_spaces, _CARGO_PERMEABILITY[place]) | dict.fromkeys(table.tanks, _EMPTY_TANK)
    changes = {
        f"room.{room.name}.permeability": wanted[room.name]
        for room in ship.tables.room
        if wanted.get(room.name, room.permeability) != room.permeability
    }
    return with_overrides(ship, changes) if changes else ship


def _trim_notices(loadings: Sequence[Loading], draughts: Sequence[Draught], length: float) -> list[str]:
    def nearest(loading: Loading) -> Loading:
        return min((one.loading for one in draughts), key=lambda used: abs(used.draught - loading.draught))

    return [
        f"Loading {one.name!r} trims {one.trim:z.2f} m, more than 0.5 % of Ls from the {nearest(one).trim:z.2f} m "
        "calculated. Regulation 7.2 asks for another index near that trim: set index.trim."
        for one in loadings
        if abs(one.trim - nearest(one).trim) > _TRIM_COVERED * length
    ]
