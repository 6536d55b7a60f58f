"""The smallest model that the resolution permits (3.2), and the basin that it needs (4.1), by Froude's law."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from flooding.breach import Breach
from flooding.cross_flooding import AMPLE_VENT
from flooding.interior import Arrangement
from hydro.statics.solid import bounds_of
from scenarios.model_test.case_runs import CaseResult
from scenarios.protocol.model_checks import least_height
from scenarios.protocol.opening import model_scale
from scenarios.protocol.seaway import RUN_SECONDS
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_FRESH_WATER = 1000.0  # kg/m³
_LEAST_VENT = 500.0  # mm², 3.2.6
_WEIGHT_PLACE = 0.4  # of the breadth, off the centreline
_SIDE_CLEARANCE, _LEAST_DEPTH = 2.0, 1.0  # m, 4.1.1 and 4.1.2


@dataclass(frozen=True)
class Scaled:
    """`ship` is None for what only the model has."""

    name: str
    ship: float | None
    ship_unit: str
    model: float
    model_unit: str


@dataclass(frozen=True)
class ScaleModel:
    scale: float
    groups: dict[str, list[Scaled]]


def scale_model(ship: Ship, loading: Loading, cases: Sequence[CaseResult]) -> ScaleModel:
    """In fresh water. The scale is rounded down to a tenth, which keeps the model long enough."""
    scale = max(math.floor(10 * model_scale(ship.lbp) + 1e-9) / 10, 1.0)
    kilograms = 1000 * _FRESH_WATER / ship.water.density / scale**3  # of the model, for a tonne of the ship

    def length(name: str, metres: float) -> Scaled:
        return Scaled(name, metres, "m", 1000 * metres / scale, "mm")

    def period(name: str, seconds: float) -> Scaled:
        return Scaled(name, seconds, "s", seconds / math.sqrt(scale), "s")

    mass, radii = loading.displacement, dict(zip(("roll", "pitch", "yaw"), loading.radii_of_gyration, strict=True))
    lcg, _, kg = loading.body.centre_of_gravity.tolist()
    deck = ship.required("bulkhead_deck", "the model test")
    groups = {
        "Hull": [
            length("Length between perpendiculars", ship.lbp),
            length("Length overall", ship.length_overall),
            length("Breadth", ship.breadth),
            length("Bulkhead deck", deck),
            length("Least height of the hull", deck + least_height(ship)),
            length("Height as simulated", float(bounds_of(ship.hull)[1][2])),
            *(
                length(f"Draught {name}", loading.upright.draught(share * ship.lbp))
                for name, share in (("aft", 0), ("amidships", 0.5), ("forward", 1))
            ),
        ],
        "Mass": [
            Scaled("Mass", mass, "t", mass * kilograms, "kg"),
            *(length(name, value) for name, value in (("LCG", lcg), ("KG", kg), ("GM", loading.gm))),
            *(length(f"Radius of gyration in {name}", radius) for name, radius in radii.items()),
            *(
                Scaled(f"Inertia in {n}", mass * r**2, "t·m²", mass * kilograms * (r / scale) ** 2, "kg·m²")
                for n, r in radii.items()
            ),
        ],
    }
    for case in cases:
        condition = case._design and case._design.condition
        if not (condition and (breach := condition.setup.arrangement.breach)):
            continue
        arm, vents = _WEIGHT_PLACE * ship.breadth, _vents(condition.setup.arrangement, breach)
        groups[f"Damage {case.damage}, {case.side}"] = [
            length("Centre of the opening", breach.x),
            *(
                length(f"Its length at the {n}", breach.width(z))
                for n, z in (("baseline", 0.0), ("waterline", breach.waterline), ("bulkhead deck", deck))
            ),
            length("Its depth inboard", breach.penetration),
            *(Scaled(name, area, "m²", max(1e6 * area / scale**2, _LEAST_VENT), "mm²") for name, area in vents.items()),
            Scaled(
                "Heeling weight", condition.heeling_moment / arm, "t", condition.heeling_moment / arm * kilograms, "kg"
            ),
            length("Its shift toward the damage", arm),
        ]
    seas, runs = (
        {sea.tp: sea for case in cases for sea in case.sea_states},
        [run for case in cases for run in case.runs],
    )
    if runs:
        wavelength = ship.water.gravity * max(seas) ** 2 / (2 * math.pi)
        depth = ship.water.depth if math.isfinite(ship.water.depth) else wavelength / 2
        # A run that capsized early would have drifted on at the same speed.
        drift = max(
            abs(float(run.data.sway[-1]))
            * max((RUN_SECONDS + run.build_up_seconds) / max(run.simulated_seconds, 1.0), 1.0)
            for run in runs
        )
        groups["Waves and basin"] = [
            length("Hs", next(iter(seas.values())).hs),
            *(
                one
                for sea in seas.values()
                for one in (
                    period(f"Tp, γ {sea.gamma:g}", sea.tp),
                    period(f"Tz, γ {sea.gamma:g}", sum(sea.tz_band) / 2),
                )
            ),
            period("Least length of a run", RUN_SECONDS),
            period("Longest simulated run", max(run.simulated_seconds for run in runs)),
            Scaled("Least width of the basin", None, "", ship.lbp / scale + _SIDE_CLEARANCE, "m"),
            Scaled("Depth, as simulated or for deep water", depth, "m", max(depth / scale, _LEAST_DEPTH), "m"),
            Scaled("Free length for the drift", drift, "m", drift / scale, "m"),
        ]
    return ScaleModel(scale, groups)


def _vents(arrangement: Arrangement, breach: Breach) -> dict[str, float]:
    """The area, in m², of each opening that water can reach, and of a vent for each such room that breathes freely."""
    wet = arrangement.reachable()
    openings = [one for one in arrangement.openings if one.room in wet or one.to in wet]
    areas = {f"{one.kind.capitalize()} {one.name}": one.area or 0.0 for one in openings}
    for room in wet:
        if room.traps_air or room.is_vehicle_deck:
            continue
        inflow = sum(one.area or 0.0 for one in openings if any(target is room for _, target in one.ways))
        if room in arrangement.holed:
            inflow = sum(layer.width * (layer.top - layer.bottom) for layer in breach.opening(room)[0])
        areas[f"Vent of {room.name}, to be unhindered"] = AMPLE_VENT * inflow
    return areas
