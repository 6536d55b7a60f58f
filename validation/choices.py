"""What each modelling choice is worth in critical wave height. Run it as `python -m validation.choices`.

One choice is changed at a time, in two loadings with the test's heel.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from flooding.rooms import flooded
from hydro.support.progress import no_progress
from scenarios.load_ship import load_ship
from simulator.setup import Setup
from validation.critical_sea import SeaTrials
from validation.fleet import design_of, loading_keys

# Each with its draught and its KG, and the Hs from which the search starts, in metres.
_LOADINGS = (("box-ferry", "midship", 5.3, 8.3, 1.0), ("ropax", "aft", 6.0, 12.4, 3.5))
_RUNS = 8  # at each wave height
_FAR_HEELED = math.radians(12)


def earlier_model(waterline: float) -> dict[str, Any]:
    """The keys of [model] that give the physics of version 0.1.0, for a ship that floods to `waterline` m at G."""
    return {
        "wave_at_opening": "incident",
        "room_water": "flat",
        "deck_friction": 0.003,
        "roll_damping_method": "simplified",
        "drift_force_height": waterline,
        "drag_height": waterline / 2,
    }


def _linearised_far_heeled(setup: Setup) -> Setup:
    """The linear forces are those of the ship as it lies shortly before a capsize. It still starts from rest."""
    heel = setup.weather_side.roll_sign * _FAR_HEELED
    return replace(setup, floating=flooded(setup.body, setup.flooded).floating_at(heel))


def critical_heights(name: str, damage: str, draught: float, kg: float, start: float) -> Iterator[tuple[str, float]]:
    """Each choice, with the critical Hs in metres that it gives one loading."""
    ship = load_ship(name)

    def searched(keys: dict[str, Any], heel: bool = True, alter: Callable[[Setup], Setup] | None = None) -> float:
        changes = loading_keys(ship, draught, kg) | {f"model.{key}": value for key, value in keys.items()}
        return SeaTrials(design_of(ship, damage, changes, heel), no_progress, alter).critical_hs(_RUNS, start)

    setup = design_of(ship, damage, loading_keys(ship, draught, kg)).afloat.setup
    earlier = earlier_model(float(setup.floating.draught(setup.body.centre_of_gravity[0])))
    yield "The defaults", searched({})
    yield "Without the test's heel", searched({}, heel=False)
    for key, value in (*earlier.items(), ("wave_at_opening", "disturbed"), ("scale", 1), ("drift", "held")):
        yield f"{key} = {value}", searched({key: value})
    yield "The linear forces of a heel of 12°", searched({}, alter=_linearised_far_heeled)
    yield "The model of 0.1.0", searched(earlier)


def main() -> None:
    for loading in _LOADINGS:
        print("{}, damage {}, draught {} m, KG {} m".format(*loading[:4]))
        for choice, critical_hs in critical_heights(*loading):
            print(f"  {critical_hs:.2f} m  {choice}", flush=True)


if __name__ == "__main__":
    main()
