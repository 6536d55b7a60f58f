"""The flow through the breach in waves, against the Navier–Stokes computations of a holed box."""

from dataclasses import replace

import numpy as np

from hydro.sea.waves import elevation_record, regular_waves
from hydro.statics.solid import box
from scenarios.rules.damage_names import resolve_damage
from scenarios.runs.condition import build_condition
from scenarios.ship.loading import resolve_loading
from simulator.case import prepare_case
from simulator.simulation import Simulation
from validation.benches import made_ship
from validation.breach_cfd import cases
from validation.breach_cfd.cases import BREADTH, CASES, DRAUGHT, Case
from validation.breach_cfd.readings import Readings
from validation.evidence import Comparison, Context, Evidence, Line, Panel, absolute, relative, within_factor
from validation.holed_box import HoledBox, Volumes

_LAWS = ("notch", "incident", "disturbed")  # the first is judged
_DECK_FACTOR = 1.5
_DECK_SLACK = 1.0  # m³ a wave, where there is hardly any
_SWING_TOLERANCE = 25  # %
_LEE_TOLERANCE = 0.1  # in the share of the deck's water
_SETTLING_WAVES = 3  # after a run's build-up of as many, before those that are judged


def driven(use: str, context: Context) -> Evidence:
    """The cases of one `use`, with the box moved as it was and given the linear wave that stood at its side."""
    chosen = [Readings(case) for case in CASES.values() if case.use == use]
    comparisons = []
    panels = []
    for number, readings in enumerate(chosen):
        context.progress("Flooding each case", number / len(chosen))
        volumes = {law: HoledBox(readings, law).volumes() for law in _LAWS}
        comparisons += _compared(readings, volumes)
        comparisons += _crossing(readings, volumes[_LAWS[0]])
        panels += _panels(readings, volumes)
    context.progress("Flooding each case", 1.0)
    return Evidence(comparisons, panels)


def captive(context: Context) -> Evidence:
    """Whole runs of a captive ship in the open sea, for the cases that need no more than a ship file can say.

    They are given only the height of the wave that arrived, and find the reflection for themselves. A box of finite
    length reflects otherwise than one that spans a channel, so each is run again with the computed wave at its hull.
    """
    chosen = [Readings(case) for case in CASES.values() if _is_plain(case)]
    comparisons = []
    panels = []
    for readings in chosen:
        as_given, height_at_hull = _captive_run(readings, readings.arriving_height, context)
        wanted = 2 * abs(readings.amplitude(elevation_record(readings.wave_at_hull, 0.0, readings.time)))
        matched, _ = _captive_run(readings, readings.arriving_height * wanted / height_at_hull, context)
        volumes = {"notch": as_given, f"with {wanted / height_at_hull:.2f} times the wave:": matched}
        comparisons += _compared(readings, volumes)
        panels.append(_panels(readings, volumes, only_judged=True)[0])
    return Evidence(comparisons, panels)


def _is_plain(case: Case) -> bool:
    """Whether a case is upright, at rest and dry on deck, with one regular wave and a wide room up to that deck."""
    plain = Case(case.name, case.use, height=case.height, period=case.period, freeboard=case.freeboard)
    return (
        case.use != "check" and case.name != "crossing" and case.freeboard > 0 and replace(case, duration=None) == plain
    )


def _captive_run(readings: Readings, height: float, context: Context) -> tuple[Volumes, float]:
    """A run in waves of `height` m, moved in time so that its last trough is that of the waves which are judged.

    The height in metres of its wave at the hull is returned with it.
    """
    case = readings.case
    length = 2 * cases.DECK_END
    deck = DRAUGHT + case.freeboard
    top = DRAUGHT + cases.TOP
    room = [cases.DECK_END - cases.ROOM_END, cases.DECK_END + cases.ROOM_END]
    keys = {
        "ship.lbp": length,
        "ship.breadth": BREADTH,
        "ship.bulkhead_deck": deck,
        "ship.subdivision_draught": DRAUGHT + cases.LOAD_LINE,
        "loading.a.draught": DRAUGHT * (1 - cases.ROOM_END / cases.DECK_END),  # so that it floods to DRAUGHT
        "loading.a.kg": 6.0,
        "room": [
            {"name": "room", "x": room, "z": [0.0, deck], "permeability": 1.0},
            {"name": "deck", "kind": "roro", "x": [0.0, length], "z": [deck, top], "permeability": 1.0},
        ],
        "damage": [{"name": "midship", "x": cases.DECK_END, "side": "starboard"}],
        "model": {"water_depth": cases.WATER_DEPTH, "drift": "captive"},
    }
    ship = made_ship(context, box((0.0, length), (-BREADTH / 2, BREADTH / 2), (0.0, top)), keys)
    condition = build_condition(ship, resolve_loading(ship), resolve_damage(ship, "midship"), heeling_moment=False)
    waves = regular_waves(height, case.period, _SETTLING_WAVES * case.period, ship.water)
    simulation = Simulation(prepare_case(condition.setup, context.progress), waves)
    simulation.advance_to((2 * _SETTLING_WAVES + len(readings.wave_ends)) * case.period)
    record = simulation.record()

    in_last_period = record.time > record.time[-1] - case.period
    trough = record.time[in_last_period][record.wave_at_opening[in_last_period].argmin()]
    times = readings.time - readings.wave_ends[-1] + trough
    masses = (record.deck_water, record.floodwater[:, record.rooms.index("room")])  # t
    deck_water, room_water = (np.interp(times, record.time, 1000 * mass / ship.water.density) for mass in masses)
    return Volumes(deck_water, room_water), float(np.ptp(record.wave_at_opening[in_last_period]))


def _compared(readings: Readings, volumes: dict[str, Volumes]) -> list[Comparison]:
    """The first of the `volumes` beside the computation. The quantity's name gives the figures of the others."""
    name = readings.case.name
    gains = {label: readings.gain_per_wave(series.deck) for label, series in volumes.items()}
    gain, others = _first_and_others(gains, digits=1)
    quantity = f"{name}: onto the deck in a wave ({others})"
    comparisons = [within_factor(quantity, readings.deck_gain, gain, "m³", _DECK_FACTOR, _DECK_SLACK)]
    if readings.room_swing:
        swings = {label: readings.swing(series.room) for label, series in volumes.items()}
        swing, others = _first_and_others(swings, digits=0)
        quantity = f"{name}: the room's swing ({others})"
        comparisons.append(relative(quantity, readings.room_swing, swing, "m³", _SWING_TOLERANCE))
    return comparisons


def _first_and_others(figures: dict[str, float], digits: int) -> tuple[float, str]:
    (_, first), *others = figures.items()
    return first, ", ".join(f"{label} {figure:z.{digits}f}" for label, figure in others)


def _crossing(readings: Readings, volumes: Volumes) -> list[Comparison]:
    """How much of the water crosses a level deck, which decides whether a ship heels to lee."""
    if readings.computed_lee_share is None:
        return []
    share = readings.lee_share(volumes.lee_half, volumes.deck)
    quantity = f"{readings.case.name}: share of the deck's water on its lee half"
    return [absolute(quantity, readings.computed_lee_share, share, "", _LEE_TOLERANCE)]


def _panels(readings: Readings, volumes: dict[str, Volumes], only_judged: bool = False) -> list[Panel]:
    """The water on deck, and that in the room during the waves which are judged."""
    is_judged = (readings.time >= readings.wave_ends[0]) & (readings.time <= readings.wave_ends[-1])

    def panel(space: str, y_label: str, shown: np.ndarray) -> Panel:
        curves = {label: getattr(series, space)[shown] for label, series in volumes.items()}
        computed = readings.table[f"{space}_m3"][shown]
        origin = (lambda series: series[0]) if space == "deck" else np.mean
        lines = [Line(label, readings.time[shown], curve - origin(curve)) for label, curve in curves.items()]
        lines.append(Line("OpenFOAM", readings.time[shown], computed - origin(computed), "reference"))
        return Panel("Time (s)", y_label, lines, title=readings.case.name)

    panels = [panel("deck", "Gained on deck (m³)", is_judged if only_judged else np.ones_like(is_judged))]
    if readings.room_swing:
        panels.append(panel("room", "In the room, about its mean (m³)", is_judged))
    return panels
