"""The ways between the spaces that hold water: the breach, the openings, and the tops of barriers."""

from enum import IntEnum
from typing import NamedTuple

import numpy as np

from flooding.spaces import Space, Tap
from hydro.kernels.compiled import kernel
from hydro.kernels.vectors import row


class LinkLaw(IntEnum):
    """How water passes a link."""

    ORIFICE = 0  # steady Bernoulli flow, either way
    FLAP = 1  # the same, but only from the first space to the second
    BREACH = 2  # as the run's law for the breach says. The first space is the sea


class Links(NamedTuple):
    """Each link joins two spaces through a set of thin, straight strips. Points are in metres from G.

    The strips of link i are those from first_strips[i] up to first_strips[i + 1].
    """

    kinds: np.ndarray  # (link, end): the SpaceKind of the first space and of the second
    numbers: np.ndarray  # (link, end): which room or cell each is
    laws: np.ndarray  # (link): a LinkLaw
    discharge_coefficients: np.ndarray  # (link)
    inflow_factors: np.ndarray  # (link): of the breach's flow from the sea
    tallies: np.ndarray  # (link): the breach, opening or barrier under which its flow is counted
    jets: np.ndarray  # (link, end, 2): the direction in plan of water that enters each space
    middles: np.ndarray  # (link, 3): the mean of its strips' middles
    see_sloshing: np.ndarray  # (link): whether it meets a room's surface where it is, or only that room's mean level
    first_strips: np.ndarray  # (link + 1)
    starts: np.ndarray  # (strip, 3): one end of the strip
    spans: np.ndarray  # (strip, 3): from there to the other end
    areas: np.ndarray  # (strip): m², the clear area


@kernel
def space_at(links: Links, link: int, end: int) -> Space:
    """The first space of a link if `end` is 0, and the second if it is 1."""
    return Space(links.kinds[link, end], links.numbers[link, end])


@kernel
def tap_of(links: Links, link: int) -> Tap:
    """Where the link of this number meets the water of a room."""
    return Tap(point=row(links.middles, link), sees_sloshing=links.see_sloshing[link])
