"""The uncertain assumptions, each moved to a value that is about as believable as the one in use."""

from dataclasses import dataclass
from typing import Any

from scenarios.runs.design import Design

_DISCHARGE_CHANGE = 0.1  # of the discharge coefficient, each way
_DAMPING_CHANGE = 2  # a factor on the viscous roll damping, each way
_ROLL_RADII = (0.35, 0.4)  # of the breadth: the ends of the range in MSC.141(76) 3.2.5


@dataclass(frozen=True)
class Variant:
    """A design with one assumption changed. `change` is written as for --set."""

    assumption: str
    change: str
    design: Design


def variants(design: Design) -> list[Variant]:
    """The design under each changed assumption, one at a time."""
    model = design.ship.tables.model
    less_discharge = round(max(model.discharge_coefficient - _DISCHARGE_CHANGE, 0.0), 3)
    more_discharge = round(min(model.discharge_coefficient + _DISCHARGE_CHANGE, 1.0), 3)
    other_drift = "held" if model.drift == "free" else "free"
    other_wave = "disturbed" if model.wave_at_opening == "notch" else "notch"
    other_deck = "flat" if model.deck_water == "shallow-water" else "shallow-water"
    radius_key = f"loading.{design.loading.name}.kxx"
    smallest_radius, largest_radius = (round(share * design.ship.breadth, 3) for share in _ROLL_RADII)

    def variant(assumption: str, key: str, value: Any) -> Variant:
        return Variant(assumption=assumption, change=f"{key}={value}", design=design.changed({key: value}))

    return [
        variant("discharge coefficient", "model.discharge_coefficient", less_discharge),
        variant("discharge coefficient", "model.discharge_coefficient", more_discharge),
        variant("roll damping", "model.roll_damping_factor", model.roll_damping_factor / _DAMPING_CHANGE),
        variant("roll damping", "model.roll_damping_factor", model.roll_damping_factor * _DAMPING_CHANGE),
        variant("drift", "model.drift", other_drift),
        variant("wave at the opening", "model.wave_at_opening", other_wave),
        variant("deck model", "model.deck_water", other_deck),
        variant("radius of gyration", radius_key, smallest_radius),
        variant("radius of gyration", radius_key, largest_radius),
    ]
