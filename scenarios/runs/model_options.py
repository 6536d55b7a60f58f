"""The ship file's [model] table as the simulator's options, once its resolutions are found to suit the ship."""

from dataclasses import replace

from hydro.support.bounds import lower_bound, upper_bound
from scenarios.protocol.opening import model_scale
from scenarios.ship.ship import Ship
from simulator.setup import ModelOptions, default_options

_READ_OTHERWISE = {"deck_water", "room_water", "drift", "water_depth", "roll_damping_method"}
_LONGEST_STEP = 0.5  # s: result files hold two samples a second or more
_MOST_STEPS_IN_A_USUAL_ONE = 100
# Across the breadth:
_FEWEST_PANELS = 6
_MOST_PANELS = 48
_FEWEST_DECK_CELLS = 4


def model_options(ship: Ship) -> ModelOptions:
    """The options that the ship file gives, and for the others the usual ones for a ship of this size."""
    table = ship.tables.model
    usual = default_options(ship.breadth, ship.water)
    _check_time_step(ship, usual.time_step)
    _check_panel_size(ship, table.panel_size or usual.panel_size)
    _check_deck_cell(ship, table.deck_cell or usual.deck_cell)
    same_names = table.model_dump(exclude_none=True, exclude=_READ_OTHERWISE)
    return replace(
        replace(usual, scale=max(model_scale(ship.lbp), 1.0)),
        **same_names,
        sloshing=table.deck_water == "shallow-water",
        rooms_slosh=table.room_water == "sloshing",
        held=table.drift == "held",
        captive=table.drift == "captive",
    )


def check_can_capsize(ship: Ship) -> None:
    """Refuse a captive ship where its runs would be judged, since it would survive any sea."""
    if ship.tables.model.drift == "captive":
        raise ship.fault("model.drift", "a captive ship cannot roll, so its survival says nothing. Only run takes it.")


def _check_time_step(ship: Ship, usual_step: float) -> None:
    step = ship.tables.model.time_step
    if not step:
        return
    if step > _LONGEST_STEP:  # the ship's own periods may ask for less, so no limit is named
        raise ship.fault("model.time_step", f"too long to record the motions. The usual step is {usual_step:g} s.")
    shortest = usual_step / _MOST_STEPS_IN_A_USUAL_ONE
    if step < shortest:
        raise ship.fault("model.time_step", f"choose {lower_bound(shortest)} s or more.")


def _check_panel_size(ship: Ship, size: float) -> None:
    finest = ship.breadth / _MOST_PANELS
    coarsest = ship.breadth / _FEWEST_PANELS
    if not finest <= size <= coarsest:
        raise ship.fault(
            "model.panel_size", f"choose {lower_bound(finest, 2)} to {upper_bound(coarsest, 2)} m for this breadth."
        )


def _check_deck_cell(ship: Ship, size: float) -> None:
    coarsest = ship.breadth / _FEWEST_DECK_CELLS
    if size > coarsest:
        raise ship.fault("model.deck_cell", f"choose {upper_bound(coarsest, 2)} m or less, or the deck cannot slosh.")
