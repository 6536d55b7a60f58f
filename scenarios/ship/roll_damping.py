"""Where a ship file takes its viscous roll damping from."""

import math
import re

import numpy as np

from hydro.forces.roll_damping import IkedaHull, RollDamping, multihull_roll_damping
from hydro.forces.roll_decay import RollDecay, fit_decay
from hydro.statics.multihull import is_multihull, waterplanes
from hydro.statics.solid import below, bounds_of, stood_on_stern
from scenarios.data_files.reader import read_columns
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.reader import beside
from scenarios.ship_file.schema import RollDampingTable

_LONGEST_GAP = 50  # in usual time steps


def roll_damping_source(ship: Ship, loading: Loading) -> RollDamping | RollDecay | IkedaHull:
    given = ship.tables.roll_damping
    if given is None and is_multihull(ship.hull, loading.upright):
        return multihull_roll_damping(waterplanes(ship.hull, loading.upright), ship.water)
    if given is None:
        return _ikeda_hull(ship, loading)
    if given.decay is None:
        return RollDamping(given.linear or 0.0, given.quadratic or 0.0)
    return fit_decay(*decay_record(ship, given), source=str(beside(ship.path, given.decay)))


def decay_record(ship: Ship, table: RollDampingTable) -> tuple[np.ndarray, np.ndarray]:
    """Seconds at full scale, and radians."""
    path = beside(ship.path, table.decay or "")
    time, roll = read_columns(path, [table.time or "", table.roll or ""])
    if (backward := np.flatnonzero(np.diff(time) <= 0)).size:
        raise ship.fault("roll_damping.time", f"does not increase after {time[backward[0]]:g} s in {path}. Mend it.")
    if (gaps := np.flatnonzero(np.diff(time) > _LONGEST_GAP * np.median(np.diff(time)))).size:
        raise ship.fault("roll_damping.time", f"jumps after {time[gaps[0]]:g} s in {path}. Cut the record there.")
    named = re.search(r"(?<![a-z])(rad|deg)(ians?|rees?)?(?![a-z])", (table.roll or "").lower())
    if named and named[1] != table.roll_unit:
        raise ship.fault(
            "roll_damping.roll", f'is named as in {named[1]}. If that is so, set roll_unit = "{named[1]}".'
        )
    roll = np.radians(roll) if table.roll_unit == "deg" else roll
    if not 0.5 < (largest := math.degrees(np.abs(roll - np.median(roll)).max())) < 60:
        raise ship.fault(
            "roll_damping.roll_unit", f"in {table.roll_unit} the decay starts from {largest:.3g}°. Check it."
        )
    return time * math.sqrt(table.scale), roll


def _ikeda_hull(ship: Ship, loading: Loading) -> IkedaHull:
    wetted = below(ship.hull, loading.upright.up, loading.upright.level)
    draught = loading.draught - max(bounds_of(wetted)[0][2], 0.0)
    keels = ship.tables.bilge_keels
    return IkedaHull(
        length=ship.lbp,
        breadth=ship.breadth,
        draught=draught,
        block=loading.body.volume / (ship.lbp * ship.breadth * draught),
        midship=stood_on_stern(wetted).slice(ship.lbp / 2).area() / (ship.breadth * draught),
        kg=loading.kg,
        keel_length=keels.length if keels else 0.0,
        keel_height=keels.height if keels else 0.0,
    )
