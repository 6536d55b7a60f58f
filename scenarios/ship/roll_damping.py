"""Where a ship file takes its viscous roll damping from: given coefficients, a decay record, or an estimate."""

import math
import re

import numpy as np

from hydro.forces.roll_damping import RollDamping, multihull_roll_damping
from hydro.forces.roll_decay import RollDecay, fit_decay
from hydro.forces.sectional_ikeda import SectionalHull, sectional_hull
from hydro.forces.simplified_ikeda import IkedaHull
from hydro.statics.multihull import is_multihull, waterplanes
from hydro.statics.solid import below, bounds_of, stood_on_stern
from scenarios.data_files.reader import read_columns, record_content
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship
from scenarios.ship_file.damping_tables import RollDampingTable
from scenarios.ship_file.named_files import KeptFile

_LONGEST_GAP = 50  # in usual time steps
_PLAUSIBLE_START = (0.5, 60)  # degrees: a decay that starts outside these is in another unit
_UNIT_IN_NAME = re.compile(r"(?<![a-z])(?P<unit>rad|deg)(ians?|rees?)?(?![a-z])")


def roll_damping_source(
    ship: Ship, loading: Loading, viscosity: float
) -> RollDamping | RollDecay | SectionalHull | IkedaHull:
    """Return the damping's coefficients, a decay to fit them to, or the hull as one of Ikeda's methods takes it.

    `viscosity` is the kinematic one, in m²/s, that gives the ship its model's Reynolds number.
    """
    table = ship.tables.roll_damping
    if table is None:
        if is_multihull(ship.hull, loading.upright):
            return multihull_roll_damping(waterplanes(ship.hull, loading.upright), ship.water)
        if ship.tables.model.roll_damping_method == "simplified":
            return _ikeda_hull(ship, loading)
        return _sectional_hull(ship, loading, viscosity)
    file = decay_file(ship)
    if file is None:
        return RollDamping(linear=table.linear or 0.0, quadratic=table.quadratic or 0.0)
    time, roll = decay_record(ship, table)
    return fit_decay(time, roll, source=str(file.path))


def decay_file(ship: Ship) -> KeptFile | None:
    """Return the decay record's file as it was when the ship was loaded, or None if the ship file names none."""
    table = ship.tables.roll_damping
    if table is None or table.decay is None:
        return None
    return ship.source.files.kept(table.decay, record_content)


def decay_record(ship: Ship, table: RollDampingTable) -> tuple[np.ndarray, np.ndarray]:
    """Return the record's time, in seconds at full scale, and its roll in radians."""
    file = ship.source.files.kept(table.decay or "", record_content)
    time, roll = file.read_with(lambda path: read_columns(path, [table.time or "", table.roll or ""]))
    _check_time(ship, time, file)

    named = _UNIT_IN_NAME.search((table.roll or "").lower())
    if named and named["unit"] != table.roll_unit:
        unit = named["unit"]
        raise ship.fault("roll_damping.roll", f'is named as in {unit}. If that is so, set roll_unit = "{unit}".')
    if table.roll_unit == "deg":
        roll = np.radians(roll)
    start = math.degrees(np.abs(roll - np.median(roll)).max())
    least, most = _PLAUSIBLE_START
    if not least < start < most:
        raise ship.fault(
            "roll_damping.roll_unit", f"in {table.roll_unit} the decay starts from {start:.3g}°. Check it."
        )
    return time * math.sqrt(table.scale), roll  # by Froude's law


def _check_time(ship: Ship, time: np.ndarray, file: KeptFile) -> None:
    steps = np.diff(time)
    backward = np.flatnonzero(steps <= 0)
    if backward.size:
        raise ship.fault(
            "roll_damping.time", f"does not increase after {time[backward[0]]:g} s in {file.path}. Mend it."
        )
    gaps = np.flatnonzero(steps > _LONGEST_GAP * np.median(steps))
    if gaps.size:
        raise ship.fault("roll_damping.time", f"jumps after {time[gaps[0]]:g} s in {file.path}. Cut the record there.")


def _sectional_hull(ship: Ship, loading: Loading, viscosity: float) -> SectionalHull:
    """The bilge keels are taken to lie amidships."""
    keels = ship.tables.bilge_keels
    length, height = (keels.length, keels.height) if keels else (0.0, 0.0)
    span = ((ship.lbp - length) / 2, (ship.lbp + length) / 2)
    return sectional_hull(ship.hull, loading.upright, loading.kg, span, height, viscosity)


def _ikeda_hull(ship: Ship, loading: Loading) -> IkedaHull:
    wetted = below(ship.hull, loading.upright.up, loading.upright.level)
    (_, _, keel), _ = bounds_of(wetted)
    draught = loading.draught - max(keel, 0.0)  # the keel may lie above the baseline
    midship_area = stood_on_stern(wetted).slice(ship.lbp / 2).area()
    bilge_keels = ship.tables.bilge_keels
    return IkedaHull(
        length=ship.lbp,
        breadth=ship.breadth,
        draught=draught,
        block=loading.body.volume / (ship.lbp * ship.breadth * draught),
        midship=midship_area / (ship.breadth * draught),
        kg=loading.kg,
        keel_length=bilge_keels.length if bilge_keels else 0.0,
        keel_height=bilge_keels.height if bilge_keels else 0.0,
    )
