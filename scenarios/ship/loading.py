"""A loading of the ship file, resolved into a weight and a centre of gravity."""

from dataclasses import dataclass, replace

import numpy as np

from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError, Position
from hydro.support.bounds import lower_bound, upper_bound
from scenarios.ship.ship import Ship
from scenarios.ship_file.schema import LoadingTable

# The middle of the ranges in MSC.141(76) 3.2.5.
_DEFAULT_KXX = 0.375  # of the breadth
_DEFAULT_KYY = 0.225  # of the length overall
_POSSIBLE_RADII = (0.1, 1.0)  # of the same sizes


@dataclass(frozen=True, eq=False)
class Loading:
    """The intact ship in one loading."""

    table: LoadingTable
    body: FloatingBody
    upright: Position
    draught: float
    trim: float
    displacement: float  # t
    radii_of_gyration: tuple[float, float, float]  # m, in air, about G

    @property
    def name(self) -> str:
        return self.table.name

    @property
    def kg(self) -> float:
        return float(self.body.centre_of_gravity[2])

    @property
    def km(self) -> float:
        return self.body.metacentre(self.upright)[2]

    @property
    def gm(self) -> float:
        return self.km - self.kg


def resolve_loading(ship: Ship, name: str | None = None) -> Loading:
    """The named loading, or the file's first."""
    loadings = ship.tables.loading
    return _resolved(ship, loadings[0] if name is None else ship.entry("loading", loadings, name))


def check_stable(ship: Ship, loading: Loading) -> None:
    if loading.gm <= 0:
        raise ship.fault(
            f"loading.{loading.name}", f"GM is {loading.gm:.3f} m, so the intact ship is unstable. Lower kg."
        )


def check_radii(ship: Ship, loading: Loading) -> None:
    """Catches a radius of gyration that was given as a share, or in another unit."""
    length, breadth, _ = np.ptp(ship.corners, axis=0)
    for key, size in (("kxx", breadth), ("kyy", length), ("kzz", length)):
        radius, (least, most) = getattr(loading.table, key), (share * size for share in _POSSIBLE_RADII)
        if radius is not None and not least <= radius <= most:
            raise ship.fault(
                f"loading.{loading.name}.{key}",
                f"{radius:g} m is no radius of gyration for this hull. "
                f"Give it in metres: {lower_bound(least)} to {upper_bound(most)}.",
            )


def _resolved(ship: Ship, table: LoadingTable) -> Loading:
    if table.draught is not None:
        body, upright = _from_draught(ship, table, table.draught)
    else:
        body, upright = _from_weight(ship, table)
    kyy = table.kyy or _DEFAULT_KYY * ship.length_overall
    radii = (table.kxx or _DEFAULT_KXX * ship.breadth, kyy, table.kzz or kyy)
    draught, trim = upright.draught(ship.lbp / 2), upright.trim(ship.lbp)
    return Loading(table, body, upright, draught, trim, body.volume * ship.water.density / 1000, radii)


def loading_at(
    ship: Ship, like: Loading, kg: float, draught: float | None = None, trim: float | None = None
) -> Loading:
    """The loading with another KG, and perhaps another draught and trim."""
    draught = like.draught if draught is None else draught
    changes = {"draught": draught, "trim": like.trim if trim is None else trim, "kg": kg}
    table = like.table.model_copy(update=changes | dict.fromkeys(("displacement", "lcg", "gm")))
    return _resolved(ship, table)


def _kg(table: LoadingTable, body: FloatingBody, upright: Position) -> float:
    return table.kg if table.kg is not None else body.metacentre(upright)[2] - (table.gm or 0.0)


def _from_draught(ship: Ship, table: LoadingTable, draught: float) -> tuple[FloatingBody, Position]:
    upright = Position.from_draught(draught, table.trim or 0.0, ship.lbp)
    hull = FloatingBody([(ship.corners, 1.0)], 0.0, np.zeros(3))
    volume, plane = hull.immersion(upright)
    if volume.size <= 0 or plane.size <= 0:
        heights = ship.corners[:, 2]
        raise ship.fault(
            f"loading.{table.name}.draught",
            f"the waterline at {draught:g} m does not cut the hull, which spans z = {heights.min():.4g} "
            f"to {heights.max():.4g} m. Check the draught, and the hull's up and origin.",
        )
    kg = _kg(table, hull, upright)
    buoyancy = hull.centre_of_buoyancy(upright)
    lcg = buoyancy[0] + (kg - buoyancy[2]) * upright.up[0] / upright.up[2]  # on the vertical through B
    return replace(hull, volume=volume.size, centre_of_gravity=np.array([lcg, table.tcg, kg])), upright


def _from_weight(ship: Ship, table: LoadingTable) -> tuple[FloatingBody, Position]:
    volume = (table.displacement or 0.0) * 1000 / ship.water.density
    kg = table.kg or 0.0
    try:
        for _ in range(20):  # given GM, KG depends a little on the trim that it helps to cause
            body = FloatingBody([(ship.corners, 1.0)], volume, np.array([table.lcg, table.tcg, kg]))
            upright = body.floating_at(0.0)
            previous, kg = kg, _kg(table, body, upright)
            if abs(kg - previous) < 1e-9:
                break
    except NoEquilibriumError as error:
        most = ship.hull.volume() * ship.water.density / 1000
        raise ship.fault(
            f"loading.{table.name}",
            f"the intact ship {error}. Check displacement (the whole hull displaces {most:.0f} t) and lcg.",
        ) from None
    return body, upright
