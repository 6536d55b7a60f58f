"""From a ship file to a sound `Ship`. This lies above the rules, since it tries each loading and each damage."""

import os
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from manifold3d import Manifold

from flooding.barriers import Barrier
from flooding.openings import Opening
from flooding.rooms import Room
from hydro.statics.solid import EVERYWHERE, below, bounds_of
from hydro.support.errors import InputError
from scenarios.examples import EXAMPLES
from scenarios.rules.damage import listed_damage
from scenarios.rules.registry import TITLES, rule_set_of, rules_of
from scenarios.ship.loading import check_radii, check_stable, resolve_loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.deck_surface import DeckSurface
from scenarios.ship_file.faults import Faults, refusal, suggestion
from scenarios.ship_file.fittings import build_barriers, build_openings
from scenarios.ship_file.geometry import build_rooms, with_sponsons
from scenarios.ship_file.hull import build_hull
from scenarios.ship_file.places import Places
from scenarios.ship_file.reader import SPACES, Reading, read_sound_part
from scenarios.ship_file.schema import ShipFile


def load_ship(source: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None) -> Ship:
    """Read a ship file, or the bundled example of that name.

    `overrides` changes keys as `--set` does: `{"loading.departure.kg": 8.4}`.
    """
    path = Path(source)
    if not path.is_file():
        if str(source) not in EXAMPLES:
            raise InputError(
                f"{source}: no such ship file. Give the path of a .toml file, or one of the examples: "
                f"{', '.join(EXAMPLES)}."
            )
        path = EXAMPLES[str(source)]
    path = path.resolve()
    reading = read_sound_part(path, overrides or {})
    faults = list(reading.faults)
    ship: Ship | None = None
    with _noting(faults, reading.places):
        if reading.tables:
            ship = _built(path, dict(overrides or {}), reading, reading.tables, faults)
    if ship and (faults or rules_of(ship) not in TITLES or _is_beyond_hull(ship)):
        faults += faults_in_use(ship)
    if faults or ship is None:
        raise refusal(str(path), faults)
    return ship


def with_overrides(ship: Ship, overrides: Mapping[str, Any]) -> Ship:
    """The same file read again, with further keys changed."""
    changed = load_ship(ship.path, {**ship.overrides, **overrides})
    return changed.completed if ship.is_completed else changed


def under_rules(ship: Ship, rules: str | None) -> Ship:
    """The ship with other rules than its file's. Extents, criteria and the choice of cases all follow from it."""
    if rules is not None and rules not in TITLES:
        raise InputError(f"rules is {rules!r}. {suggestion(str(rules), TITLES)}")
    return ship if rules in (None, rules_of(ship)) else with_overrides(ship, {"hsc.rules": rules})


def faults_in_use(ship: Ship) -> list[str]:
    """Those of every loading and every damage, where a command would meet only the first."""
    trials: list[Callable[[], object]] = [partial(_float, ship, name) for name in ship.loadings]
    trials.append(partial(rule_set_of, ship))
    if ship.tables.ship.given("lbp", "breadth", "subdivision_draught") == 3:
        trials += [partial(listed_damage, ship, name) for name in ship.damages]
    faults = []
    for trial in trials:
        try:
            trial()
        except InputError as error:
            faults.append(str(error).removeprefix(f"{ship.path}: "))
    return faults


def _float(ship: Ship, name: str) -> None:
    loading = resolve_loading(ship, name)
    check_stable(ship, loading)
    check_radii(ship, loading)


@contextmanager
def _noting(faults: list[str], places: Places) -> Iterator[None]:
    """Faults end the block, and are noted with their lines."""
    try:
        yield
    except Faults as error:
        faults += map(places.located, error.faults)


def _built(path: Path, overrides: dict[str, Any], reading: Reading, tables: ShipFile, faults: list[str]) -> Ship:
    """As much of the ship as is sound. What rests on a faulty part is left out, since it would only seem faulty."""
    hull, mended = build_hull(tables, path)
    notices, deck, widened = reading.notices + mended, DeckSurface.of(tables.ship), hull
    rooms: list[Room] = []
    barriers, openings, known = tuple[Barrier, ...](), tuple[Opening, ...](), len(faults)
    with _noting(faults, reading.places):
        sound = tables.model_copy(update={"casing": []}) if "room" in reading.incomplete else tables
        rooms, room_notices = build_rooms(sound, hull, deck, path)
        notices += room_notices
    with _noting(faults, reading.places):
        widened, sponsons = with_sponsons(tables, hull)
        rooms += sponsons
    undivided = tuple(rooms)
    if len(faults) == known and reading.incomplete.isdisjoint(SPACES):
        with _noting(faults, reading.places):
            rooms, barriers = build_barriers(tables, rooms)
        with _noting(faults, reading.places):
            openings = build_openings(tables, rooms)
    else:
        # A stand-in for the rooms, so that a damage is still faulted for missing the ship.
        rooms = [Room("hull", hull, 1.0)]
        tables = tables.model_copy(update={"damage": [d.model_copy(update={"rooms": None}) for d in tables.damage]})

    if missing := [key for key in ("lbp", "breadth") if not tables.ship.given(key)]:
        notices.append(f"{path}: ship: no {' or '.join(missing)} is given, so the mesh's extent is used.")
    widening = _widening(hull, widened, tables.ship.subdivision_draught) if tables.sponson else 0.0
    return Ship(
        path,
        overrides,
        tables,
        widened,
        deck,
        tuple(rooms),
        barriers,
        openings,
        widening,
        tuple(notices),
        reading.places,
        undivided if tables.room else (),
    )


def _widening(hull: Manifold, widened: Manifold, load_line: float | None) -> float:
    wetted = (below(solid, (0, 0, 1), load_line or EVERYWHERE[1]) for solid in (hull, widened))
    before, after = (np.ptp(bounds_of(solid), axis=0)[1] for solid in wetted)
    return float(after - before)


def _is_beyond_hull(ship: Ship) -> bool:
    """Whether a loading or a damage is so plainly impossible that no command should accept the file."""
    (low, high), most = bounds_of(ship.hull), ship.hull.volume() * ship.water.density / 1000
    sunk = any((one.displacement or 0) > most or (one.draught or 0) > high[2] for one in ship.tables.loading)
    return sunk or any(not low[0] <= damage.x <= high[0] for damage in ship.tables.damage)
