"""The holed box, and the conditions in which it is computed."""

import math
from dataclasses import dataclass
from typing import Literal

from scipy.optimize import brentq

GRAVITY = 9.81
WATER_DEPTH = 25.0
BREADTH = 22.0
DRAUGHT = 6.35  # at the weather side
TOP = 7.65  # of the computed air, above the still surface

# Half lengths along the ship. The hull spans the channel, so no wave passes round its ends.
TRUNK_START = 9.5
ROOM_END = 15.0
CHANNEL_END = 24.0
DECK_END = 60.0

# The opening of MSC.141(76) 3.2.7, for a ship of 120 m whose load line lies 5 m above the keel.
PENETRATION = 4.4
LENGTH_AT_LOAD_LINE = 6.6
LOAD_LINE = -1.35
SIDE_SLOPE = math.radians(15)

_WAVELENGTHS_UP_WAVE = 2.0


@dataclass(frozen=True)
class Case:
    """One computation. Angles are in degrees, and positive toward the damage.

    A "check" shows what the reference itself is worth. The "fit" cases set the law's coefficients. The "seen" ones did
    not, but they showed what its form lacked. It is judged on the "unseen" ones, which were named before it was fitted.
    """

    name: str
    use: Literal["check", "fit", "seen", "unseen"]
    height: float = 2.5  # of the wave that is made, which is more than arrives
    period: float = 6.5
    freeboard: float = 1.15  # of the deck's edge, along the ship's side
    heel: float = 0.0  # about the weather side's waterline
    room_width: float = BREADTH  # from the weather side; zero leaves only a hole in the side above the deck
    room_top: float | None = None  # where it is not the deck
    deck_water: float = 0.0  # at the start: the height of its level surface above the deck's edge
    second_period: float | None = None  # of a second wave of the same height, which makes groups
    heave: float = 0.0  # amplitude of the forced motion, at the wave's period
    heave_lag: float = 0.0  # behind the crest that linear theory brings to the weather side
    roll: float = 0.0  # amplitude, about the middle of the waterline
    roll_lag: float = 0.0
    refinement: float = 1.0  # of the grid and the time step
    duration: float | None = None  # s, where it is not `undisturbed_time`

    @property
    def frequency(self) -> float:
        return 2 * math.pi / self.period

    @property
    def wavenumber(self) -> float:
        return float(brentq(lambda k: GRAVITY * k * math.tanh(k * WATER_DEPTH) - self.frequency**2, 1e-4, 10.0))

    @property
    def wavelength(self) -> float:
        return 2 * math.pi / self.wavenumber

    @property
    def fetch(self) -> float:
        """From the wave maker to the ship."""
        return _WAVELENGTHS_UP_WAVE * self.wavelength

    @property
    def arrival_time(self) -> float:
        """When the front of the waves reaches the ship, at the group velocity."""
        twice_kh = 2 * self.wavenumber * WATER_DEPTH
        group_velocity = self.frequency / self.wavenumber * (1 + twice_kh / math.sinh(twice_kh)) / 2
        return self.fetch / group_velocity

    @property
    def undisturbed_time(self) -> float:
        """Until the ship's reflection comes back from the wave maker, which absorbs only part of it."""
        return 3 * self.arrival_time

    @property
    def end_time(self) -> float:
        return self.duration or round(self.undisturbed_time)

    @property
    def repeat_period(self) -> float:
        """After which the waves repeat. The two periods of a group are chosen so that this is their beat."""
        return abs(1 / (1 / self.period - 1 / self.second_period)) if self.second_period else self.period

    @property
    def ceiling(self) -> float:
        """Of the room, above the still surface."""
        return self.freeboard if self.room_top is None else self.room_top

    @property
    def trunk(self) -> tuple[float, float] | None:
        """How far from the weather side the room's vent starts and ends. A room that no trough uncovers has none."""
        if self.ceiling <= -self.height:
            return None
        return (9.5, 14.5) if self.room_width == BREADTH else (self.room_width - 2.2, self.room_width)

    @property
    def moves(self) -> bool:
        return bool(self.heave or self.roll)

    def motion_at(self, time: float) -> tuple[float, float]:
        """The forced heave and roll. They grow over two periods, as the waves arrive."""
        start = self.arrival_time if self.height else 0.0
        share = min(max((time - start) / (2 * self.period), 0.0), 1.0)
        ramp = (1 - math.cos(math.pi * share)) / 2
        phase = self.frequency * time
        heave = self.heave * math.cos(phase - math.radians(self.heave_lag))
        roll = self.roll * math.cos(phase - math.radians(self.roll_lag))
        return ramp * heave, ramp * roll


_ALL = (
    Case("base", "fit"),
    Case("base-fine", "check", refinement=1.5, duration=63.0),
    Case("deck-only", "check", room_width=0.0),
    Case("low-freeboard", "fit", freeboard=0.4),
    Case("crossing", "fit", freeboard=0.4, duration=54.0),  # the same, with the water on the deck's lee half recorded
    Case("awash", "fit", height=1.5, freeboard=-0.3),
    Case("small-wave", "fit", height=1.2, period=5.5, freeboard=0.2),
    Case("short-wave", "fit", height=2.0, period=5.0, freeboard=0.6, duration=50.0),  # the solver stalls at 52 s
    Case("long-wave", "fit", height=3.0, period=9.0, freeboard=0.8),
    Case("high-wave", "fit", height=3.6, period=7.5, freeboard=1.5),
    Case("heeled", "fit", freeboard=0.5, heel=5.0),
    Case("wing-tank", "fit", freeboard=0.8, room_width=5.5, duration=55.0),  # its time step collapses at 56 s
    Case("full-room", "fit", period=7.0, freeboard=0.8, room_top=-2.6),
    Case("draining", "fit", height=0.0, freeboard=0.4, heel=4.0, deck_water=0.8, duration=30.0),
    Case("wet-deck", "fit", height=2.0, period=6.0, freeboard=0.4, heel=4.0, deck_water=0.8),
    Case("heaving", "fit", freeboard=0.8, heave=0.5, heave_lag=90.0),
    Case("rolling", "fit", height=0.0, period=9.0, freeboard=0.4, roll=5.0, duration=45.0),
    Case("long-low", "seen", height=2.5, period=8.0, freeboard=0.3),
    Case("short-steep", "seen", period=5.5, freeboard=1.0),
    Case("far-heeled", "seen", height=2.0, period=7.0, freeboard=0.0, heel=8.0, deck_water=0.5),
    Case("heeled-wing-tank", "seen", height=2.6, period=8.0, freeboard=0.5, heel=3.0, room_width=5.5, duration=66.0),
    Case("level-wet-deck", "seen", height=3.0, period=7.0, freeboard=0.7, deck_water=0.3, duration=63.0),
    Case("group", "seen", height=1.5, period=7.5, second_period=6.0, freeboard=0.6),
    Case(
        "heaving-rolling",
        "seen",
        height=3.0,
        period=7.5,
        freeboard=0.6,
        heel=3.0,
        heave=0.9,
        heave_lag=70.0,
        roll=2.0,
        roll_lag=120.0,
    ),
    Case("near-capsize", "unseen", height=2.2, freeboard=-0.2, heel=10.0, deck_water=0.7, duration=60.0),
    Case("heeled-dry", "unseen", height=3.0, period=7.0, freeboard=0.7, heel=6.0, duration=66.0),
    Case("long-heeled", "unseen", height=2.6, period=8.5, freeboard=0.4, heel=4.0, deck_water=0.4, duration=72.0),
    Case("half-room", "unseen", height=2.4, period=7.0, freeboard=0.6, room_width=11.0, duration=66.0),
    Case("short-low", "unseen", height=2.0, period=6.0, freeboard=0.25, duration=60.0),
    Case("full-heeled", "unseen", height=2.0, period=6.0, freeboard=0.6, heel=4.0, room_top=-2.6, duration=60.0),
    Case(
        "heaving-heeled", "unseen", freeboard=0.3, heel=5.0, deck_water=0.4, heave=0.4, heave_lag=100.0, duration=63.0
    ),
)
CASES = {case.name: case for case in _ALL}
