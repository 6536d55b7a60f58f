"""The uncertain assumptions, and the range of each. "What is unknown" in docs/margin.md gives the ranges' sources."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from scenarios.runs.design import Design

# Factors on the value in use.
_DECK_INFLOW = (1 / 1.5, 1.5)
_DECK_FRICTION = (0.5, 3.0)
_SLOSHING_DAMPING = (1 / 3, 3.0)
_ESTIMATED_DAMPING = (0.5, 3.0)
_MEASURED_DAMPING = (0.8, 1.25)
_DRAG = (0.6, 1.6)

_DISCHARGE_CHANGE = 0.1  # of the discharge coefficient, each way
_DRAG_HEIGHT_CHANGE = 0.25  # of the draught, each way
_ROLL_RADII = (0.35, 0.4)  # of the breadth: the ends of the range in MSC.141(76) 3.2.5
_GIVEN_RADIUS_CHANGE = 0.01  # of the breadth, each way
_DIGITS = 3


@dataclass(frozen=True)
class Assumption:
    """A key of the ship file, with the value in use and the ends of its range."""

    name: str
    key: str
    low: float
    usual: float
    high: float

    def value_at(self, place: float) -> float:
        """From `low` at a place of −1, through `usual` at 0, to `high` at 1."""
        return round(float(np.interp(place, (-1, 0, 1), (self.low, self.usual, self.high))), _DIGITS)


@dataclass(frozen=True)
class Variant:
    """A design with one assumption changed. `change` is written as for --set."""

    assumption: str
    change: str
    design: Design


def assumptions_of(design: Design) -> list[Assumption]:
    """The ranges for a design. One is narrower where the ship file gives a figure of its own."""
    model = design.ship.tables.model

    def about(name: str, key: str, usual: float, low: float, high: float) -> Assumption:
        limits = type(model).model_json_schema()["properties"][key]
        low = max(low, limits.get("minimum", low))
        high = min(high, limits.get("maximum", high))
        return Assumption(name, f"model.{key}", low, usual, high)

    def times(name: str, key: str, factors: tuple[float, float]) -> Assumption:
        usual = getattr(model, key)
        return about(name, key, usual, usual * factors[0], usual * factors[1])

    def either_way(name: str, key: str, usual: float, change: float) -> Assumption:
        return about(name, key, usual, usual - change, usual + change)

    waterline = _waterline(design)
    drag_height = waterline if model.drag_height is None else model.drag_height
    damping = _MEASURED_DAMPING if design.ship.tables.roll_damping else _ESTIMATED_DAMPING
    return [
        times("flow onto the deck", "deck_inflow_factor", _DECK_INFLOW),
        either_way("discharge coefficient", "discharge_coefficient", model.discharge_coefficient, _DISCHARGE_CHANGE),
        times("deck friction", "deck_friction_factor", _DECK_FRICTION),
        times("damping of sloshing", "sloshing_damping_factor", _SLOSHING_DAMPING),
        times("roll damping", "roll_damping_factor", damping),
        times("drag", "drag_coefficient", _DRAG),
        either_way("height of the drag", "drag_height", drag_height, _DRAG_HEIGHT_CHANGE * waterline),
        _roll_radius(design),
    ]


def _waterline(design: Design) -> float:
    """The draught in metres at G, at which the drag acts by default."""
    if design.condition is None:
        return design.loading.draught
    setup = design.condition.setup
    return float(setup.floating.draught(setup.body.centre_of_gravity[0]))


def _roll_radius(design: Design) -> Assumption:
    loading = design.loading
    breadth = design.ship.breadth
    usual, _, _ = loading.radii_of_gyration
    if loading.table.kxx is None:
        low, high = (share * breadth for share in _ROLL_RADII)
    else:
        low, high = (usual + sign * _GIVEN_RADIUS_CHANGE * breadth for sign in (-1, 1))
    return Assumption("radius of gyration", f"loading.{loading.name}.kxx", low, usual, high)


def design_at(design: Design, places: Sequence[float]) -> Design:
    """The design with each of its assumptions at a place from −1 to 1 in its range."""
    drawn = zip(assumptions_of(design), places, strict=True)
    return design.changed({assumption.key: assumption.value_at(place) for assumption, place in drawn})


def variants(design: Design) -> list[Variant]:
    """The design with one change at a time: each end of each range, and then each other model of a part."""
    model = design.ship.tables.model
    other_drift = "held" if model.drift == "free" else "free"
    other_wave = "disturbed" if model.wave_at_opening == "notch" else "notch"
    other_deck = "flat" if model.deck_water == "shallow-water" else "shallow-water"

    def variant(assumption: str, key: str, value: Any) -> Variant:
        return Variant(assumption=assumption, change=f"{key}={value}", design=design.changed({key: value}))

    return [
        *(variant(each.name, each.key, each.value_at(end)) for each in assumptions_of(design) for end in (-1, 1)),
        variant("drift", "model.drift", other_drift),
        variant("wave at the opening", "model.wave_at_opening", other_wave),
        variant("deck model", "model.deck_water", other_deck),
    ]
