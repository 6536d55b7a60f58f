"""From a ship file's loading, damage and [model] table to what the simulator is set up with."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from flooding.flooded_ship import FloodedShip
from flooding.interior import Arrangement
from flooding.rooms import flooded
from flooding.side import Side
from hydro.forces.roll_damping import HEAVE_DRAG
from hydro.statics.hydrostatics import NoEquilibriumError, Position
from hydro.statics.multihull import is_multihull
from hydro.support.bounds import lower_bound, upper_bound
from scenarios.protocol.method import MSC141, Method
from scenarios.protocol.opening import breach_of, opening_notices
from scenarios.rules.damage import Damage
from scenarios.rules.double_bottom import without_ballast
from scenarios.rules.residual_stability import loss_of
from scenarios.rules.slow_flooding import slow_flooding_notices, worse_ending
from scenarios.rules.undescribed_notices import damage_notices
from scenarios.ship.loading import Loading, check_radii, check_stable
from scenarios.ship.roll_damping import roll_damping_source
from scenarios.ship.ship import Ship
from simulator.setup import ModelOptions, Setup, default_options

Start = Literal["flooded", "intact"]

_LONGEST_STEP = 0.5  # s: result files hold two samples a second or more
_PANELS_ACROSS = (6, 48)  # the breadth over the panel size


@dataclass(frozen=True, eq=False)
class Condition:
    """A ship in one loading, intact or damaged, ready to be simulated."""

    ship: Ship
    loading: Loading
    damage: Damage | None
    setup: Setup
    heeling_moment: float  # t·m toward the damage
    has_equilibrium: bool  # in calm water, under that moment
    notices: tuple[str, ...]
    method: Method = MSC141
    extra_heel: float = 0.0  # degrees, of the 1995 method's repeated runs

    @property
    def initial_heel(self) -> float:
        """Degrees toward the damage."""
        return self.setup.weather_side.roll_sign * math.degrees(self.setup.start.roll) + 0.0


def build_condition(
    ship: Ship,
    loading: Loading,
    damage: Damage | None,
    *,
    heeling_moment: bool = True,
    start: Start = "flooded",
    initial_heel: float | None = None,
    method: Method = MSC141,
    extra_heel: float = 0.0,
) -> Condition:
    """Raises NoEquilibriumError when the damaged ship cannot float even upright."""
    ship = ship.completed if damage else ship
    side = damage.side if damage else Side.STARBOARD
    intact = _intact_equilibrium(ship, loading)
    breach = breach_of(ship, damage, method) if damage else None
    arrangement = Arrangement(breach, damage.rooms if damage else (), ship.openings, ship.barriers)
    _check_sizes(ship, arrangement)
    weight = without_ballast(ship, loading.body, arrangement.holed)
    tonnes = loading.displacement * (weight.volume / loading.body.volume)
    stages = FloodedShip(weight, arrangement.holed, ship.passages, side.roll_sign).stages()
    # A run that starts intact floods in its own time, toward the last stage.
    at_rest = worse_ending(stages, ship.water) if start == "flooded" else stages[-1]
    lever = 0.0
    if damage and heeling_moment:
        lever = method.heeling_lever(ship, replace(loading, displacement=tonnes), at_rest.body, side, extra_heel)
    shift = side.y_sign * lever
    notices = [*damage_notices(ship, damage), *slow_flooding_notices(damage.name, stages, ship.water)] if damage else []
    notices += _radii_notices(loading) + _multihull_notices(ship, loading)
    # With its moment the ship mostly heels 1° or more toward the damage, so its equilibrium is sought from there.
    search_from = side.roll_sign * math.radians(1) if damage and heeling_moment else 0.0
    heeled = replace(at_rest, intact=weight.with_gravity_shifted(shift), start=search_from).stages()[-1]
    body = flooded(weight, heeled.rooms)
    loss = loss_of(heeled) if damage else heeled.loss
    has_equilibrium = loss is None
    floating = heeled.rest if heeled.rest and has_equilibrium else body.floating_at(side.roll_sign * math.radians(1))
    if loss:
        within = f" within the capsize limits, and comes to rest at {heeled.heel:.1f}°" if heeled.rest else ""
        notices.insert(
            0, f"The damaged ship has no equilibrium{within}: it {loss} in calm water. It is let go at 1° of heel."
        )

    starting = (body if start == "flooded" else weight).with_gravity_shifted(shift)
    if initial_heel is not None:
        position = starting.floating_at(math.radians(initial_heel))
    else:
        position = floating if start == "flooded" else intact
    setup = Setup(
        hull=ship.hull,
        water=ship.water,
        body=weight,
        radii_of_gyration=loading.radii_of_gyration,
        roll_damping=roll_damping_source(ship, loading),
        options=_options(ship),
        weather_side=side,
        arrangement=arrangement,
        flooded=heeled.rooms,
        weight_shift=shift,
        intact=intact,
        floating=floating,
        start=position,
        start_flooded=start == "flooded",
    )
    notices += opening_notices(breach, damage, method) if breach and damage else []
    return Condition(ship, loading, damage, setup, lever * tonnes, has_equilibrium, tuple(notices), method, extra_heel)


def _intact_equilibrium(ship: Ship, loading: Loading) -> Position:
    key, body = f"loading.{loading.name}", loading.body
    check_stable(ship, loading)
    check_radii(ship, loading)
    try:
        return body.equilibrium()
    except NoEquilibriumError as error:
        raise ship.fault(key, f"the intact ship {error} in calm water. Check kg and tcg.") from None


def _radii_notices(loading: Loading) -> list[str]:
    given = {"kxx": loading.table.kxx, "kyy": loading.table.kyy}
    return [
        f"loading.{loading.name}.{key} is not given; {radius:.2f} m is used, the middle of MSC.141(76) 3.2.5."
        for (key, value), radius in zip(given.items(), loading.radii_of_gyration, strict=False)
        if value is None
    ]


def _multihull_notices(ship: Ship, loading: Loading) -> list[str]:
    if not is_multihull(ship.hull, loading.upright):
        return []
    notices = [
        "Wet-deck slamming is not modelled: the wet deck feels only the pressure of the undisturbed wave. The "
        "response of a multihull has not been compared with a measurement."
    ]
    if ship.tables.roll_damping is None:
        notices.append(
            f"Viscous roll damping is the drag of the hulls as they rise and fall, with an assumed coefficient of "
            f"{HEAVE_DRAG:g} and without bilge keels or foils. Give [roll_damping] if you have better figures."
        )
    return notices


def _options(ship: Ship) -> ModelOptions:
    model, usual = ship.tables.model, default_options(ship.breadth, ship.water)
    if (model.time_step or 0) > _LONGEST_STEP:  # the ship's own periods may ask for less, so no limit is named
        raise ship.fault("model.time_step", f"too long to record the motions. The usual step is {usual.time_step:g} s.")
    if (model.time_step or usual.time_step) < usual.time_step / 100:
        raise ship.fault("model.time_step", f"choose {lower_bound(usual.time_step / 100)} s or more.")
    finest, coarsest = (ship.breadth / count for count in reversed(_PANELS_ACROSS))
    if not finest <= (model.panel_size or usual.panel_size) <= coarsest:
        raise ship.fault(
            "model.panel_size", f"choose {lower_bound(finest, 2)} to {upper_bound(coarsest, 2)} m for this breadth."
        )
    if (model.deck_cell or usual.deck_cell) > ship.breadth / 4:
        raise ship.fault(
            "model.deck_cell", f"choose {upper_bound(ship.breadth / 4, 2)} m or less, or the deck cannot slosh."
        )
    return replace(
        usual,
        **model.model_dump(exclude_none=True, exclude={"deck_water", "drift", "wave_at_opening", "water_depth"}),
        sloshing=model.deck_water == "shallow-water",
        disturbed_wave=model.wave_at_opening == "disturbed",
        held=model.drift == "held",
    )


def _check_sizes(ship: Ship, arrangement: Arrangement) -> None:
    wet = (None, *arrangement.reachable())
    for opening in ship.openings:
        if opening.area is None and opening.room in wet and opening.to in wet:
            raise ship.fault(
                f"opening.{opening.name}.area", "missing. Water can reach this opening, so a run needs it."
            )
