"""A loading that is given by its draught, when a variant or --set changes the hull under it.

Sponsons are added to a ship whose weight is known, so that weight is kept. Another hull may be another ship, so it
keeps the draught. Either way the user is told.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from hydro.support.errors import InputError
from scenarios.ship.loading import Loading, resolve_loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.faults import Faults
from scenarios.ship_file.geometry import with_sponsons
from scenarios.ship_file.hull import build_hull
from scenarios.ship_file.loading_tables import WAYS_TO_FLOAT, LoadingTable
from scenarios.ship_file.schema import ShipFile

_LEAST_CHANGE = 1e-4  # of the displacement
_FLOATING_KEYS = tuple(key for way in WAYS_TO_FLOAT for key in way)

TablesWhenGiven = Callable[[str, tuple[str, ...]], ShipFile | None]
"""The ship's tables as they stood when any of these keys of the named loading was last written; None if that is now."""


def with_masses_kept(ship: Ship, tables_when_given: TablesWhenGiven) -> Ship:
    """The ship with each such loading given by its weight instead, and with notices on all that the hull changes."""
    loadings = []
    notices: list[str] = []
    for table in ship.tables.loading:
        if table.is_by_draught:
            with suppress(InputError, Faults):  # a faulty loading stops the commands that need it
                table = _kept(ship, table, tables_when_given, notices)
        loadings.append(table)
    tables = ship.tables.model_copy(update={"loading": loadings})
    return replace(ship, tables=tables, notices=(*ship.notices, *notices)) if notices else ship


def _kept(ship: Ship, table: LoadingTable, tables_when_given: TablesWhenGiven, notices: list[str]) -> LoadingTable:
    earlier = tables_when_given(table.name, _FLOATING_KEYS)
    if earlier is None or _waterline(table) not in _waterlines(earlier, table.name):
        if ship.tables.sponson:
            notices += _sponson_notices(ship, table)
        return table
    if (earlier.hull, earlier.sponson) == (ship.tables.hull, ship.tables.sponson):
        return table

    first = _floated(ship, earlier, table)
    on_this_hull = _floated(ship, ship.tables.model_copy(update={"sponson": earlier.sponson}), table)
    by_hull = on_this_hull.displacement - first.displacement
    if abs(by_hull) > _LEAST_CHANGE * first.displacement:
        notices.append(
            f"Loading {table.name!r} is given by its draught, so the other hull changes its mass by {by_hull:+.0f} t. "
            f"To keep the mass, give it as a displacement of {first.displacement:.1f} t with its lcg."
        )
    if earlier.sponson == ship.tables.sponson:
        return table
    by_sponsons = _floated(ship, ship.tables, table).displacement - on_this_hull.displacement
    notices.append(
        f"Loading {table.name!r} keeps its mass of {on_this_hull.displacement:.0f} t under the changed sponsons, which "
        f"at its given draught would change that by {by_sponsons:+z.0f} t. Their own steel is not counted."
    )
    lcg = float(on_this_hull.body.centre_of_gravity[0])
    weight = {**dict.fromkeys(_FLOATING_KEYS), "displacement": on_this_hull.displacement, "lcg": lcg}
    by_weight = table.model_copy(update=weight)

    # A GM that was given later than the draught is that of the ship with the sponsons which she had by then.
    with_gm = tables_when_given(table.name, ("gm",)) or ship.tables
    is_later = _waterline(table) in _waterlines(with_gm, table.name) and with_gm.sponson != earlier.sponson
    kg = _floated(ship, with_gm, by_weight).kg if table.gm is not None and is_later else on_this_hull.kg
    return by_weight.model_copy(update={"kg": kg, "gm": None, "free_surface_moment": 0.0})


def _floated(ship: Ship, shape: ShipFile, loading: LoadingTable) -> Loading:
    """In the hull, and with the sponsons, of other tables."""
    bare_hull, _ = build_hull(shape, ship.source.files)
    hull, _ = with_sponsons(shape, bare_hull)
    return resolve_loading(replace(ship, hull=hull, tables=ship.tables.model_copy(update={"loading": [loading]})))


def _waterline(table: LoadingTable) -> list[float | None]:
    return [table.draught, table.trim, table.draught_aft, table.draught_forward]


def _waterlines(tables: ShipFile, name: str) -> Iterator[list[float | None]]:
    """A parameter may have moved it since, which is as good as to write it anew."""
    return (_waterline(table) for table in tables.loading if table.name == name)


def _sponson_notices(ship: Ship, table: LoadingTable) -> list[str]:
    displacement = resolve_loading(ship, table.name).displacement
    gain = displacement - _floated(ship, ship.tables.model_copy(update={"sponson": []}), table).displacement
    if gain < _LEAST_CHANGE * displacement:
        return []
    return [
        f"Loading {table.name!r} is given by its draught, so its mass holds the {gain:.0f} t that the sponsons "
        "displace. If they are added to a ship of known weight, give that, or add them in a variant."
    ]
