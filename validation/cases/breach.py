"""The flow through the breach in waves, against the Navier–Stokes computations of a holed box."""

from dataclasses import replace

import numpy as np

from hydro.sea.waves import regular_waves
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
from validation.evidence import Comparison, Context, Evidence, Line, Panel, relative, within_factor
from validation.holed_box import HoledBox, Volumes

_LAWS = ("notch", "incident", "disturbed")  # the first is judged
_DECK_FACTOR = 1.5
_DECK_SLACK = 1.0  # m³ a wave, where there is hardly any
_SWING_TOLERANCE = 25  # %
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
        panels += _panels(readings, volumes)
    context.progress("Flooding each case", 1.0)
    return Evidence(comparisons, panels)


def captive(context: Context) -> Evidence:
    """Whole runs of a captive ship in the open sea, for the cases that need no more than a ship file can say.

    They are given only the height of the wave that arrived, and find the reflection for themselves.
    """
    chosen = [Readings(case) for case in CASES.values() if _is_plain(case)]
    comparisons = []
    panels = []
    for readings in chosen:
        volumes = {law: _captive_volumes(readings, law, context) for law in _LAWS}
        comparisons += _compared(readings, volumes)
        panels.append(_panels(readings, volumes, only_judged=True)[0])
    return Evidence(comparisons, panels)


def _is_plain(case: Case) -> bool:
    """Whether a case is upright, at rest and dry on deck, with one regular wave and a wide room up to that deck."""
    plain = Case(case.name, case.use, height=case.height, period=case.period, freeboard=case.freeboard)
    return case.use != "check" and case.freeboard > 0 and replace(case, duration=None) == plain


def _captive_volumes(readings: Readings, law: str, context: Context) -> Volumes:
    """A run that ends on the waves which are judged, moved in time so that its last trough is theirs."""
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
        "model": {"water_depth": cases.WATER_DEPTH, "drift": "captive", "wave_at_opening": law},
    }
    ship = made_ship(context, box((0.0, length), (-BREADTH / 2, BREADTH / 2), (0.0, top)), keys)
    condition = build_condition(ship, resolve_loading(ship), resolve_damage(ship, "midship"), heeling_moment=False)
    waves = regular_waves(readings.arriving_height, case.period, _SETTLING_WAVES * case.period, ship.water)
    simulation = Simulation(prepare_case(condition.setup, context.progress), waves)
    simulation.advance_to((2 * _SETTLING_WAVES + len(readings.wave_ends)) * case.period)
    record = simulation.record()

    in_last_period = record.time > record.time[-1] - case.period
    trough = record.time[in_last_period][record.wave_at_opening[in_last_period].argmin()]
    times = readings.time - readings.wave_ends[-1] + trough
    masses = (record.deck_water, record.floodwater[:, record.rooms.index("room")])  # t
    return Volumes(*(np.interp(times, record.time, 1000 * mass / ship.water.density) for mass in masses))


def _compared(readings: Readings, volumes: dict[str, Volumes]) -> list[Comparison]:
    """The default law beside the computation. The quantity's name gives the figures of the other laws."""
    name = readings.case.name
    gain, *other_gains = (readings.gain_per_wave(volumes[law].deck) for law in _LAWS)
    quantity = f"{name}: onto the deck in a wave ({_by_law(other_gains, digits=1)})"
    comparisons = [within_factor(quantity, readings.deck_gain, gain, "m³", _DECK_FACTOR, _DECK_SLACK)]
    if readings.room_swing:
        swing, *other_swings = (readings.swing(volumes[law].room) for law in _LAWS)
        quantity = f"{name}: the room's swing ({_by_law(other_swings, digits=0)})"
        comparisons.append(relative(quantity, readings.room_swing, swing, "m³", _SWING_TOLERANCE))
    return comparisons


def _by_law(figures: list[float], digits: int) -> str:
    named = zip(_LAWS[1:], figures, strict=True)
    return ", ".join(f"{law} {round(figure, digits) + 0.0:.{digits}f}" for law, figure in named)


def _panels(readings: Readings, volumes: dict[str, Volumes], only_judged: bool = False) -> list[Panel]:
    """The water on deck, and that in the room during the waves which are judged."""
    is_judged = (readings.time >= readings.wave_ends[0]) & (readings.time <= readings.wave_ends[-1])

    def panel(space: str, y_label: str, shown: np.ndarray) -> Panel:
        curves = {law: getattr(volumes[law], space)[shown] for law in _LAWS}
        computed = readings.table[f"{space}_m3"][shown]
        origin = (lambda series: series[0]) if space == "deck" else np.mean
        lines = [Line(law, readings.time[shown], curve - origin(curve)) for law, curve in curves.items()]
        lines.append(Line("OpenFOAM", readings.time[shown], computed - origin(computed), "reference"))
        return Panel("Time (s)", y_label, lines, title=readings.case.name)

    panels = [panel("deck", "Gained on deck (m³)", is_judged if only_judged else np.ones_like(is_judged))]
    if readings.room_swing:
        panels.append(panel("room", "In the room, about its mean (m³)", is_judged))
    return panels
