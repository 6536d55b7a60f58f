"""The smallest model that MSC.141(76) permits (3.2), and the basin that it needs (4.1).

By Froude's law, at a scale of 1:λ:

    length / λ        time / √λ        mass / λ³ · (density of fresh water / density of the sea)
"""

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
from scenarios.runs.condition import Condition
from scenarios.runs.run_result import RunResult
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_FRESH_WATER = 1000.0  # kg/m³
_LEAST_VENT = 500.0  # mm² on the model (3.2.6)
_WEIGHT_PLACE = 0.4  # of the breadth off the centreline, to which the heeling weight is shifted
_SIDE_CLEARANCE = 2.0  # m that the basin is wider than the model is long (4.1.1)
_LEAST_DEPTH = 1.0  # m, of the basin (4.1.2)


@dataclass(frozen=True)
class Scaled:
    """One quantity on the ship and on the model. `ship` is None for what only the model has."""

    name: str
    ship: float | None
    ship_unit: str
    model: float
    model_unit: str


@dataclass(frozen=True)
class ScaleModel:
    """A model of 1:`scale`, and its quantities under their headings."""

    scale: float
    groups: dict[str, list[Scaled]]


@dataclass(frozen=True)
class _Froude:
    """Brings the ship's quantities to the model's scale."""

    scale: float
    kilograms_per_tonne: float  # of the model, for a tonne of the ship

    def length(self, name: str, metres: float) -> Scaled:
        return Scaled(name, ship=metres, ship_unit="m", model=1000 * metres / self.scale, model_unit="mm")

    def time(self, name: str, seconds: float) -> Scaled:
        return Scaled(name, ship=seconds, ship_unit="s", model=seconds / math.sqrt(self.scale), model_unit="s")

    def mass(self, name: str, tonnes: float) -> Scaled:
        return Scaled(name, ship=tonnes, ship_unit="t", model=tonnes * self.kilograms_per_tonne, model_unit="kg")

    def inertia(self, name: str, tonnes: float, radius: float) -> Scaled:
        on_model = tonnes * self.kilograms_per_tonne * (radius / self.scale) ** 2
        return Scaled(name, ship=tonnes * radius**2, ship_unit="t·m²", model=on_model, model_unit="kg·m²")

    def vent(self, name: str, area: float) -> Scaled:
        on_model = max(1e6 * area / self.scale**2, _LEAST_VENT)
        return Scaled(name, ship=area, ship_unit="m²", model=on_model, model_unit="mm²")


def scale_model(ship: Ship, loading: Loading, cases: Sequence[CaseResult]) -> ScaleModel:
    """The model for these tested cases, in fresh water."""
    # Rounded down to a tenth, which keeps the model long enough.
    scale = max(math.floor(10 * model_scale(ship.lbp) + 1e-9) / 10, 1.0)
    froude = _Froude(scale=scale, kilograms_per_tonne=1000 * _FRESH_WATER / ship.water.density / scale**3)
    deck_height = ship.required("bulkhead_deck", "the model test")
    groups = {"Hull": _hull(ship, loading, deck_height, froude), "Mass": _mass(loading, froude)}
    for case in cases:
        condition = case._design.condition if case._design else None
        if condition and condition.setup.arrangement.breach:
            groups[f"Damage {case.damage}, {case.side}"] = _damage(condition, deck_height, froude)
    if any(case.runs for case in cases):
        groups["Waves and basin"] = _waves_and_basin(ship, cases, froude)
    return ScaleModel(scale=scale, groups=groups)


def _hull(ship: Ship, loading: Loading, deck_height: float, froude: _Froude) -> list[Scaled]:
    _, highest_corner = bounds_of(ship.hull)
    return [
        froude.length("Length between perpendiculars", ship.lbp),
        froude.length("Length overall", ship.length_overall),
        froude.length("Breadth", ship.breadth),
        froude.length("Bulkhead deck", deck_height),
        froude.length("Least height of the hull", deck_height + least_height(ship)),
        froude.length("Height as simulated", float(highest_corner[2])),
        froude.length("Draught aft", loading.upright.draught(0.0)),
        froude.length("Draught amidships", loading.upright.draught(ship.lbp / 2)),
        froude.length("Draught forward", loading.upright.draught(ship.lbp)),
    ]


def _mass(loading: Loading, froude: _Froude) -> list[Scaled]:
    lcg, _, kg = loading.body.centre_of_gravity.tolist()
    radii = dict(zip(("roll", "pitch", "yaw"), loading.radii_of_gyration, strict=True))
    return [
        froude.mass("Mass", loading.displacement),
        froude.length("LCG", lcg),
        froude.length("KG", kg),
        froude.length("GM", loading.gm),
        *(froude.length(f"Radius of gyration in {mode}", radius) for mode, radius in radii.items()),
        *(froude.inertia(f"Inertia in {mode}", loading.displacement, radius) for mode, radius in radii.items()),
    ]


def _damage(condition: Condition, deck_height: float, froude: _Froude) -> list[Scaled]:
    arrangement = condition.setup.arrangement
    breach = arrangement.breach
    assert breach is not None
    weight_shift = _WEIGHT_PLACE * condition.ship.breadth
    return [
        froude.length("Centre of the opening", breach.x),
        froude.length("Its length at the baseline", breach.width(0.0)),
        froude.length("Its length at the waterline", breach.width(breach.waterline)),
        froude.length("Its length at the bulkhead deck", breach.width(deck_height)),
        froude.length("Its depth inboard", breach.penetration),
        *(froude.vent(name, area) for name, area in _vent_areas(arrangement, breach).items()),
        froude.mass("Heeling weight", condition.heeling_moment / weight_shift),
        froude.length("Its shift toward the damage", weight_shift),
    ]


def _vent_areas(arrangement: Arrangement, breach: Breach) -> dict[str, float]:
    """The area, in m², of each opening that water can reach, and of a vent for each such room that breathes freely."""
    wet_rooms = arrangement.reachable()
    openings = [opening for opening in arrangement.openings if opening.room in wet_rooms or opening.to in wet_rooms]
    areas = {f"{opening.kind.capitalize()} {opening.name}": opening.area or 0.0 for opening in openings}
    for room in wet_rooms:
        if room.traps_air or room.is_vehicle_deck:
            continue
        if room in arrangement.holed:
            layers = breach.opening(room)[0]
            inlet_area = sum(layer.width * (layer.top - layer.bottom) for layer in layers)
        else:
            inlets = [opening for opening in openings if any(target is room for _, target in opening.ways)]
            inlet_area = sum(opening.area or 0.0 for opening in inlets)
        areas[f"Vent of {room.name}, to be unhindered"] = AMPLE_VENT * inlet_area
    return areas


def _waves_and_basin(ship: Ship, cases: Sequence[CaseResult], froude: _Froude) -> list[Scaled]:
    runs = [run for case in cases for run in case.runs]
    seas_by_period = {sea.tp: sea for case in cases for sea in case.sea_states}
    seas = list(seas_by_period.values())
    rows = [froude.length("Hs", seas[0].hs)]
    for sea in seas:
        rows.append(froude.time(f"Tp, γ {sea.gamma:g}", sea.tp))
        rows.append(froude.time(f"Tz, γ {sea.gamma:g}", sum(sea.tz_band) / 2))

    longest_wave = ship.water.gravity * max(seas_by_period) ** 2 / (2 * math.pi)  # m, in deep water
    depth = ship.water.depth if math.isfinite(ship.water.depth) else longest_wave / 2
    drift = max(_drift_of_a_whole_run(run) for run in runs)

    def of_the_basin(name: str, at_full_scale: float | None, metres: float) -> Scaled:
        ship_unit = "" if at_full_scale is None else "m"
        return Scaled(name, ship=at_full_scale, ship_unit=ship_unit, model=metres, model_unit="m")

    return [
        *rows,
        froude.time("Least length of a run", RUN_SECONDS),
        froude.time("Longest simulated run", max(run.simulated_seconds for run in runs)),
        of_the_basin("Least width of the basin", None, ship.lbp / froude.scale + _SIDE_CLEARANCE),
        of_the_basin("Depth, as simulated or for deep water", depth, max(depth / froude.scale, _LEAST_DEPTH)),
        of_the_basin("Free length for the drift", drift, drift / froude.scale),
    ]


def _drift_of_a_whole_run(run: RunResult) -> float:
    """In metres. A run that capsized early would have drifted on at the same speed."""
    extension = (RUN_SECONDS + run.build_up_seconds) / max(run.simulated_seconds, 1.0)
    return abs(float(run.data.sway[-1])) * max(extension, 1.0)
