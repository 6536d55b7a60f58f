"""How likely a collision damage is to stay within given limits: the factors p, r (7-1) and v (7-2.6).

J is a length over the subdivision length Ls. The damage's own has a density of two straight lines,

    b11·J + b12 up to Jk,   and   b21·J + b22 from there to Jm.

p is the probability that the damage lies within a span of the ship. With b the depth of a barrier and B the breadth,
the probability that it also stops short of that barrier is

    p·r = C·p + (1 − C)·G,   where   C = 12·Jb·(4 − 45·Jb)   and   Jb = b / (15·B).

G is the part of p that comes from damages shorter than Jb. The symbols are the regulation's.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

# The damage's length (7-1.1.1).
_LONGEST = 10 / 33  # Jmax
_KNUCKLE = 5 / 33  # Jkn
_BELOW_KNUCKLE = 11 / 12  # pk, the probability of a length under Jkn
_LONGEST_METRES = 60.0  # lmax
_LONGEST_SHIP = 260.0  # L*, m: a longer ship has the same damages in metres

# The damage's height above the waterline (7-2.6.1.1).
HIGHEST_DAMAGE = 12.5  # m
_HEIGHT_KNUCKLE = 7.8  # m
_BELOW_HEIGHT_KNUCKLE = 0.8  # the probability of a height under that


class LengthDensity(NamedTuple):
    """The density of the damage's length over Ls: b11·J + b12 up to `jk`, and b21·J + b22 from there to `jm`."""

    jm: float
    jk: float
    b11: float
    b12: float
    b21: float
    b22: float


def length_density(subdivision_length: float) -> LengthDensity:
    """The density for a subdivision length in metres (7-1.1.1)."""
    pk = _BELOW_KNUCKLE
    reference_length = min(subdivision_length, _LONGEST_SHIP)
    b0 = 2 * (pk / _KNUCKLE - (1 - pk) / (_LONGEST - _KNUCKLE))
    reference_jm = min(_LONGEST, _LONGEST_METRES / reference_length)
    root = math.sqrt(1 + (1 - 2 * pk) * b0 * reference_jm + (b0 * reference_jm) ** 2 / 4)
    reference_jk = reference_jm / 2 + (1 - root) / b0
    jm = reference_jm * reference_length / subdivision_length
    jk = reference_jk * reference_length / subdivision_length
    mean_of_tail = (1 - pk) / (jm - jk)
    b21 = -2 * mean_of_tail / (jm - jk)
    return LengthDensity(
        jm=jm,
        jk=jk,
        b11=4 * mean_of_tail / jk - 2 * pk / jk**2,
        b12=2 * (pk / jk - mean_of_tail),
        b21=b21,
        b22=-b21 * jm,
    )


@dataclass(frozen=True)
class Zones:
    """The ship's division along its length. Zones count from 0, aft."""

    limits: Sequence[float]  # m: their x, from the aft terminal to the forward one
    breadth: float  # m

    @property
    def length(self) -> float:
        """The subdivision length Ls, in metres."""
        return self.limits[-1] - self.limits[0]

    def __len__(self) -> int:
        return len(self.limits) - 1

    def gap(self, first: int, last: int) -> float:
        """The length in metres that a damage must exceed to open both zones."""
        return max(self.limits[last] - self.limits[first + 1], 0.0)

    def groups(self) -> list[tuple[int, int]]:
        """The first and last of every run of adjacent zones that one damage can open."""
        longest = length_density(self.length).jm * self.length
        runs = ((first, last) for first in range(len(self)) for last in range(first, len(self)))
        return [(first, last) for first, last in runs if self.gap(first, last) < longest]

    def opening(self, first: int, last: int, depth: float) -> float:
        """The probability that a damage opens just these zones, and goes no deeper than `depth` metres (7-1.1).

        From the damages within the zones, it takes those that spare either end. Those that spare both are added back.
        """
        terms = (
            (first, last, +1),
            (first, last - 1, -1),
            (first + 1, last, -1),
            (first + 1, last - 1, +1),
        )
        return sum(sign * self.within(aft, forward, depth) for aft, forward, sign in terms if aft <= forward)

    def within(self, first: int, last: int, depth: float) -> float:
        """p·r: the probability that a damage lies within these zones, and goes no deeper than `depth` metres."""
        density = length_density(self.length)
        j = (self.limits[last + 1] - self.limits[first]) / self.length
        jb = min(depth / self.breadth, 0.5) / 15
        # Of the damages that lie within the span, G counts those that are too short to go deeper than that.
        p = _inside(density, j, longest=density.jm)
        g = _inside(density, j, longest=jb)
        g1 = density.b11 * jb**2 / 2 + density.b12 * jb
        # A span at a terminal also takes the damages that reach beyond it.
        at_aft_terminal = first == 0
        at_forward_terminal = last == len(self) - 1
        if at_aft_terminal and at_forward_terminal:
            p = 1.0
            g = g1
        elif at_aft_terminal or at_forward_terminal:
            p = (p + j) / 2
            g = (g + g1 * j) / 2
        c = 12 * jb * (4 - 45 * jb)
        return c * p + (1 - c) * g


def _inside(density: LengthDensity, j: float, longest: float) -> float:
    """The integral of (j − length) over the density, up to a length: the regulation's p1, p2 and G2."""

    def over_line(slope: float, offset: float, start: float, end: float) -> float:
        low = min(start, j, longest)
        high = min(end, j, longest)
        cubic = -slope * (high**3 - low**3) / 3
        quadratic = (slope * j - offset) * (high**2 - low**2) / 2
        linear = offset * j * (high - low)
        return cubic + quadratic + linear

    below_knuckle = over_line(density.b11, density.b12, 0.0, density.jk)
    above_knuckle = over_line(density.b21, density.b22, density.jk, density.jm)
    return below_knuckle + above_knuckle


def stays_below(height: float, draught: float) -> float:
    """v: the probability that a damage ends under a deck, `height` metres above the baseline, at a `draught` (m)."""
    return float(np.interp(height - draught, (0.0, _HEIGHT_KNUCKLE, HIGHEST_DAMAGE), (0.0, _BELOW_HEIGHT_KNUCKLE, 1.0)))
