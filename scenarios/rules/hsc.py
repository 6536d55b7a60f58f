"""The figures of the High-Speed Craft Codes of 2000 and 1994, for side damage to a passenger craft.

Most were not checked against the Codes' text. The output lists those, and the [hsc] table can replace each.
"""

from dataclasses import dataclass
from functools import lru_cache

from hydro.statics.hydrostatics import Position
from hydro.statics.multihull import is_multihull
from hydro.statics.solid import below, bounds_of
from scenarios.rules.rule_set import is_high_speed, rules_of, title_of
from scenarios.ship.ship import Ship

_WIND_SPEED = 26.0  # m/s, which gives the 120 N/m² of SOLAS
_WORST_HS = 4.0  # m, unless the file gives the worst intended conditions


@dataclass(frozen=True)
class HscFigures:
    """Metres and degrees."""

    annex: int | None  # of the residual criteria; None for those of SOLAS 90, which the 1994 Code leaves to monohulls
    damage_length: float
    penetration: float
    inclination: float
    transient_inclination: float  # before equalisation
    opening_height: float  # above the final waterline
    stage_gz: float
    stage_range: float
    residual_area: float  # m·rad
    roll_angle: float
    wind_heel: float
    area_limit: float
    wind_factor: float  # on the pressure of SOLAS
    unconfirmed: tuple[str, ...]  # the keys of those that apply, and that the file does not give


_UNITS = dict.fromkeys(("damage_length", "penetration", "opening_height", "stage_gz"), " m")
_UNITS["residual_area"] = " m·rad"
_COMMON = ("damage_length", "inclination", "transient_inclination", "opening_height", "stage_gz", "stage_range")
_OF_ANNEX = {7: ("residual_area", "roll_angle", "wind_heel"), 8: ("area_limit",), None: ()}


@lru_cache(maxsize=8)
def hsc_figures(ship: Ship) -> HscFigures:
    table, of_2000 = ship.tables.hsc, rules_of(ship) == "hsc2000"
    waterline = Position(0.0, 0.0, ship.required("subdivision_draught", "a damage"))
    annex: int | None = table.annex or (7 if is_multihull(ship.hull, waterline) else 8)
    wetted = below(ship.hull, waterline.up, waterline.level)
    if of_2000:
        size = wetted.volume() ** (1 / 3)
        length, depth = min(0.75 * size, 3 + 0.225 * size, 11.0), 0.2 * size  # 2.6.7.1 and 2.6.7.2
    else:
        (aft, _, _), (forward, _, _) = bounds_of(wetted)
        overall = max(float(forward - aft), ship.required("lbp", "a damage"))  # the Code's L is that under water
        length = min(0.1 * overall, 3 + 0.03 * overall, 11.0)  # 2.6.6.1
        depth = min(0.2 * ship.subdivision_breadth, 0.05 * overall, 5.0)  # 2.6.6.2
        annex = None if annex == 8 else annex
    figures = {
        "damage_length": length,
        "penetration": depth,
        "inclination": 10.0,
        "transient_inclination": 15.0,
        "opening_height": 0.5 * _worst_hs(ship) if of_2000 else 0.3,
        "stage_gz": 0.05,
        "stage_range": 7.0,
        "residual_area": 0.028 if annex == 7 else 0.015,
        "roll_angle": 15.0,
        "wind_heel": 15.0 if of_2000 else 20.0,
        "area_limit": 27.0,
    }
    given = table.model_dump(include=set(figures), exclude_none=True)
    doubtful = (*_COMMON, *(() if of_2000 else ("penetration",)), *_OF_ANNEX[annex])
    return HscFigures(
        annex=annex,
        **(figures | given),
        wind_factor=((table.wind_speed or _WIND_SPEED) / _WIND_SPEED) ** 2 if of_2000 else 1.0,
        unconfirmed=tuple(key for key in figures if key in doubtful and key not in given),
    )


def _worst_hs(ship: Ship) -> float:
    return ship.tables.hsc.worst_hs or max([_WORST_HS, *ship.tables.hsc.seasons.values()])


def extent_notices(ship: Ship) -> list[str]:
    """For a job that takes only the size of the damage from the Code."""
    return _unconfirmed(ship, ("damage_length", "penetration")) if is_high_speed(ship) else []


def criteria_notices(ship: Ship) -> list[str]:
    """For one that judges by it."""
    if not is_high_speed(ship):
        return []
    table, figures = ship.tables.hsc, hsc_figures(ship)
    criteria = f"annex {figures.annex}" if figures.annex else "SOLAS 90"
    notices = [
        *_unconfirmed(ship, figures.unconfirmed),
        f"Only side damage is judged, and not the Code's bottom, bow or stern damage. With water on deck the residual "
        f"criteria of {criteria} apply without any limit of heel, which is drybasin's reading of the MCA's guidance.",
    ]
    if rules_of(ship) == "hsc2000":
        source = "hsc.wind_speed" if table.wind_speed else "in the absence of hsc.wind_speed"
        notices.append(
            f"The wind pressure is 120·(V/26)² N/m² (unconfirmed), with V = {table.wind_speed or _WIND_SPEED:g} m/s "
            f"({source})."
        )
        if table.worst_hs is None and table.opening_height is None:
            worst = _worst_hs(ship)
            notices.append(f"hsc.worst_hs is not given, so openings must lie half of {worst:g} m above the water.")
    if not table.embarkation:
        notices.append("hsc.embarkation is not given, so the freeboard at the embarkation points is not judged.")
    return notices


def _unconfirmed(ship: Ship, keys: tuple[str, ...]) -> list[str]:
    figures = hsc_figures(ship)
    listed = [f"{key} {getattr(figures, key):.3g}{_UNITS.get(key, '°')}" for key in keys if key in figures.unconfirmed]
    if not listed:
        return []
    return [
        f"Unconfirmed figures of {title_of(ship)}: {', '.join(listed)}. Check them against the Code, and give them "
        "under these keys in [hsc]."
    ]
