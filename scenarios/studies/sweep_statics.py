"""The static results of a sweep's designs, which no wave train changes."""

import math
from contextlib import suppress

from hydro.support.errors import InputError
from scenarios.rules.damage import holed_ship
from scenarios.rules.damage_cases import as_case
from scenarios.rules.limiting_kg import exempt_rooms
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.rules.static_estimates import static_estimates
from scenarios.rules.stockholm import HIGHEST_HS
from scenarios.runs.design import Design
from scenarios.statics.check import checked_case

# Each with its unit and its description. Those of the damage are without the test's heeling moment.
STATICS = {
    "displacement": ("t", "displacement of the intact ship"),
    "intact_gm": ("m", "metacentric height of the intact ship"),
    "static_heel": ("degree", "heel of the damaged ship at rest"),
    "residual_freeboard": ("m", "residual freeboard at the damage"),
    "gz_max": ("m", "greatest residual righting lever"),
    "gz_range": ("degree", "range of the residual GZ curve"),
    "meets_rules": ("1", "1 if this damage meets the ship's rules, and 0 if not"),
    "stockholm_hs": ("m", "highest Hs at which this damage passes with water on deck; 0 if none"),
    "sem_hs": ("m", "critical Hs by the Static Equivalent Method"),
}


def statics_of(design: Design) -> dict[str, float]:
    """NaN stands for what the design lacks, such as a damage, or the heeling moments that the rules need."""
    figures = dict.fromkeys(STATICS, math.nan)
    figures |= {"displacement": design.loading.displacement, "intact_gm": design.loading.gm}
    if design.damage is None:
        return figures
    ship = design.ship.completed
    with suppress(InputError):
        sem = static_estimates(holed_ship(ship, design.loading, design.damage).stages()[-1]).sem
        figures["sem_hs"] = math.nan if sem is None else sem
        loaded = LoadedShip(ship, design.loading)
        case = checked_case(Assessment(loaded, as_case(ship, design.damage)), HIGHEST_HS, exempt_rooms(loaded))
        figures |= {
            "static_heel": case.equilibrium.heel if case.equilibrium else math.nan,
            "residual_freeboard": case.residual_freeboard,
            "gz_max": case.gz_max,
            "gz_range": case.range,
            "meets_rules": float(case.passes),
            "stockholm_hs": case.stockholm.limiting_hs or 0.0,
        }
    return figures
