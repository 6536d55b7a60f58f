"""A loading of the ship file, resolved into a weight and a centre of gravity.

The intact ship floats upright where it displaces its own mass, Δ = ρ∇, with G on the vertical through B, and
GM = KM − KG. The file gives either the waterline or Δ and LCG, and either KG or GM. The rest follows.
Free surfaces count as a rise of G.
"""

from dataclasses import dataclass, replace

import numpy as np

from hydro.statics.hydrostatics import FloatingBody, NoEquilibriumError, Position
from hydro.support.bounds import lower_bound, upper_bound
from scenarios.ship.ship import KILOGRAMS_PER_TONNE, Ship
from scenarios.ship.weights import Liquid, liquids_of, summed_loading
from scenarios.ship_file.loading_tables import LoadingTable

# The middle of the ranges in MSC.141(76) 3.2.5.
_DEFAULT_KXX = 0.375  # of the breadth
_DEFAULT_KYY = 0.225  # of the length overall
_POSSIBLE_RADII = (0.1, 1.0)  # of the same sizes

_MOST_KG_ITERATIONS = 20
_KG_TOLERANCE = 1e-9  # m


@dataclass(frozen=True, eq=False)
class Loading:
    """The intact ship in one loading."""

    table: LoadingTable
    body: FloatingBody
    upright: Position
    draught: float  # m, at half the length between perpendiculars
    trim: float  # m, by the stern
    displacement: float  # t
    radii_of_gyration: tuple[float, float, float]  # m, in roll, pitch and yaw; in air, about G
    liquids: tuple[Liquid, ...] = ()  # which are part of all the above

    @property
    def name(self) -> str:
        """The name that the ship file gives the loading."""
        return self.table.name

    @property
    def kg(self) -> float:
        """The height of the centre of gravity above the baseline, m."""
        return float(self.body.centre_of_gravity[2])

    @property
    def km(self) -> float:
        """The height of the transverse metacentre above the baseline, m."""
        return self.body.metacentre(self.upright)[2]

    @property
    def gm(self) -> float:
        """The intact metacentric height, m."""
        return self.km - self.kg


def resolve_loading(ship: Ship, name: str | None = None) -> Loading:
    """Float the ship in the named loading, or in the file's first."""
    tables = ship.tables.loading
    table = tables[0] if name is None else ship.entry("loading", tables, name)
    return _resolved(ship, table)


def resolve_loadings(ship: Ship, name: str | None) -> list[Loading]:
    """The same, but "all" gives every loading of the file, unless one has that name."""
    return [resolve_loading(ship, each) for each in (ship.loadings if means_all(ship, name) else [name])]


def means_all(ship: Ship, name: str | None) -> bool:
    """Whether a loading's name stands for all of them."""
    return name == "all" and name not in ship.loadings


def loading_at(
    ship: Ship, like: Loading, kg: float, draught: float | None = None, trim: float | None = None
) -> Loading:
    """Return the loading `like` with another KG, and perhaps another draught and trim, all in metres."""
    changes = {
        "draught": like.draught if draught is None else draught,
        "trim": like.trim if trim is None else trim,
        "kg": kg,
        "displacement": None,
        "lcg": None,
        "gm": None,
        "free_surface_moment": 0.0,
    }
    return _resolved(ship, like.table.model_copy(update=changes))


def check_stable(ship: Ship, loading: Loading) -> None:
    """Refuse a loading whose intact GM is not positive."""
    if loading.gm <= 0:
        raise ship.fault(
            f"loading.{loading.name}", f"GM is {loading.gm:.3f} m, so the intact ship is unstable. Lower kg."
        )


def check_radii(ship: Ship, loading: Loading) -> None:
    """Refuse a radius of gyration that was given as a share, or in another unit than metres."""
    length, breadth, _ = np.ptp(ship.corners, axis=0)
    for key, size in (("kxx", breadth), ("kyy", length), ("kzz", length)):
        radius = getattr(loading.table, key)
        least, most = (share * size for share in _POSSIBLE_RADII)
        if radius is not None and not least <= radius <= most:
            raise ship.fault(
                f"loading.{loading.name}.{key}",
                f"{radius:g} m is no radius of gyration for this hull. "
                f"Give it in metres: {lower_bound(least)} to {upper_bound(most)}.",
            )


def _resolved(ship: Ship, table: LoadingTable) -> Loading:
    liquids = liquids_of(ship, table)
    table = _in_plain_terms(ship, table, liquids)
    if table.draught is not None:
        body, upright = _from_draught(ship, table, table.draught)
    else:
        body, upright = _from_weight(ship, table)
    kxx = table.kxx or _DEFAULT_KXX * ship.breadth
    kyy = table.kyy or _DEFAULT_KYY * ship.length_overall
    kzz = table.kzz or kyy
    return Loading(
        table=table,
        body=body,
        upright=upright,
        draught=upright.draught(ship.lbp / 2),
        trim=upright.trim(ship.lbp),
        displacement=ship.displacement_of(body.volume),
        radii_of_gyration=(kxx, kyy, kzz),
        liquids=liquids,
    )


def _in_plain_terms(ship: Ship, table: LoadingTable, liquids: tuple[Liquid, ...]) -> LoadingTable:
    """The same loading by its draught and trim, or by its displacement and its centre."""
    if table.draught_aft and table.draught_forward:
        aft, forward = table.draught_aft, table.draught_forward
        changes = {"draught": (aft + forward) / 2, "trim": aft - forward, "draught_aft": None, "draught_forward": None}
        return table.model_copy(update=changes)
    if table.weights is None:
        return table
    weight = summed_loading(ship, table, liquids)
    lcg, tcg, kg = (weight.moment / weight.mass).tolist()
    changes = {"displacement": weight.mass, "lcg": lcg, "tcg": tcg + table.tcg, "weights": None}
    return table.model_copy(update=changes if table.given("kg", "gm") else {**changes, "kg": kg})


def _kg(ship: Ship, table: LoadingTable, body: FloatingBody, upright: Position) -> float:
    """Corrected for the free surfaces."""
    displaced, _ = body.immersion(upright)
    rise = table.free_surface_moment / ship.displacement_of(displaced.size)
    if table.kg is not None:
        return table.kg + rise
    km = body.metacentre(upright)[2]
    return km - (table.gm or 0.0) + rise


def _intact_body(ship: Ship, volume: float, centre_of_gravity: np.ndarray) -> FloatingBody:
    whole_hull = (ship.corners, 1.0)  # all of which gives buoyancy
    return FloatingBody([whole_hull], volume=volume, centre_of_gravity=centre_of_gravity)


def _from_draught(ship: Ship, table: LoadingTable, draught: float) -> tuple[FloatingBody, Position]:
    upright = Position.from_draught(draught, table.trim or 0.0, ship.lbp)
    weightless = _intact_body(ship, volume=0.0, centre_of_gravity=np.zeros(3))
    displaced, waterplane = weightless.immersion(upright)
    if displaced.size <= 0 or waterplane.size <= 0:
        heights = ship.corners[:, 2]
        raise ship.fault(
            f"loading.{table.name}.draught",
            f"the waterline at {draught:g} m does not cut the hull, which spans z = {heights.min():.4g} "
            f"to {heights.max():.4g} m. Check the draught, and the hull's up and origin.",
        )
    kg = _kg(ship, table, weightless, upright)
    lcb, _, kb = weightless.centre_of_buoyancy(upright)
    lcg = lcb + (kg - kb) * upright.up[0] / upright.up[2]  # on the vertical through B
    body = replace(weightless, volume=displaced.size, centre_of_gravity=np.array([lcg, table.tcg, kg]))
    return body, upright


def _from_weight(ship: Ship, table: LoadingTable) -> tuple[FloatingBody, Position]:
    volume = (table.displacement or 0.0) * KILOGRAMS_PER_TONNE / ship.water.density
    kg = table.kg or 0.0
    try:
        for _ in range(_MOST_KG_ITERATIONS):  # given GM, KG depends a little on the trim that it helps to cause
            body = _intact_body(ship, volume, centre_of_gravity=np.array([table.lcg, table.tcg, kg]))
            upright = body.floating_at(0.0)
            previous_kg = kg
            kg = _kg(ship, table, body, upright)
            if abs(kg - previous_kg) < _KG_TOLERANCE:
                break
    except NoEquilibriumError as error:
        most = ship.displacement_of(ship.hull.volume())
        raise ship.fault(
            f"loading.{table.name}",
            f"the intact ship {error}. Check displacement (the whole hull displaces {most:.0f} t) and lcg.",
        ) from None
    return body, upright
