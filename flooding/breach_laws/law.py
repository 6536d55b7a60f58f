"""What a law for the breach is given, and what it must offer. docs/extending.md has a whole example.

Its file holds:

    prepare(site: BreachSite)           once for a case. What it returns must pickle, and no run may change it
    start(prepared, train, drift)       once for a run, with its `WaveTrain` and the speed in m/s at which the ship will
                                        drift along the waves. It returns a `BreachLaw`, whose arrays the run may change
    IDLE                                a `BreachLaw` of the same types, which stands in when another law is chosen
    SEES_SLOSHING                       optional: True if the flow meets a room's surface at the breach, and stirs it.
                                        Otherwise it sees the room's mean level
    SPREADS_JETS                        optional: True if the water fans out from a deck's cut edge. Otherwise it
                                        runs straight inboard
"""

import math
from dataclasses import dataclass
from typing import NamedTuple, Protocol

from flooding.breach import Breach
from flooding.links import Links
from flooding.orifice import Flow, Transfer
from flooding.spaces import End
from flooding.surroundings import Sea, Surroundings
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import Vector, dot
from hydro.potential_flow.disturbed_wave import Disturbance
from hydro.sea.water import Water
from hydro.sea.wave_field import surface_at, wave_head_at

_RIPPLE_WAVENUMBER = 0.75  # of the field's highest: the middle of the band over which the field fades waves out


@dataclass(frozen=True, eq=False)
class BreachSite:
    """The breach in the ship's floating position, from which a law prepares its data."""

    breach: Breach | None  # None in an intact ship, where the wave at the side is still recorded
    links: Links  # all of them: the breach's are those with LinkLaw.BREACH
    on_deck: tuple[bool, ...]  # whether each room is a vehicle deck, as the links number them
    draught: float  # m, at the middle of the opening
    distance: float  # m, of the waterline there down-wave of G
    disturbance: Disturbance  # what the whole hull adds to the wave there
    water: Water
    time_step: float  # s


class Crossing(NamedTuple):
    """One link of the breach, in one step."""

    link: int  # its number among all the links
    flow: Flow  # what steady Bernoulli flow would be under the present heads, from the sea inward
    inside: End  # the room or the deck's cell behind it
    gravity: float  # m/s²
    duration: float  # s, of the step


class BreachLaw(Protocol):
    """A named tuple with these kernels as its methods. Each step calls them in this order."""

    def begin_step(self, now: Surroundings, sea: Sea, duration: float) -> float:
        """Move the law's own state on by `duration` s. Returns the wave's elevation at the opening, in metres."""

    def head(self, now: Surroundings, sea: Sea, point: Vector) -> float:
        """The sea's pressure at a point of the opening, in metres of water; above the surface, minus the height."""

    def transfer(self, crossing: Crossing) -> Transfer:
        """The water that would come in through one link. It may be asked several times, so it changes nothing."""

    def note_passed(self, link: int, volume: float, duration: float) -> None:
        """Take note of the m³ that did come in, which is less if the room ran full or dry."""


@kernel
def head_under_wave(now: Surroundings, sea: Sea, point: Vector, disturbance: float, wavenumber: float) -> float:
    """The head in metres at a point of the breach, under the incident waves and a disturbance of them.

    The disturbance raises the surface by `disturbance` m, and dies out with depth at `wavenumber` rad/m.
    """
    height = now.height + dot(now.up, point)
    depth = sea.incident + disturbance - height
    if depth <= 0.0:
        return depth

    head = wave_head_at(sea.field, sea.distance, depth)
    # The waves that are too short for the field still raise the surface, and die out quickly below it.
    ripples = sea.incident - surface_at(sea.field, sea.distance)
    head += ripples * math.exp(-_RIPPLE_WAVENUMBER * sea.field.highest_wavenumber * depth)
    if disturbance != 0.0:
        head += disturbance * math.exp(-wavenumber * depth)
    return max(head - height, 0.0)
