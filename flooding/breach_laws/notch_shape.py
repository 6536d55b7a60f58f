"""The sizes in the `notch` law's equations, from the mouth of the opening and the law's coefficients.

For a mouth of area M and depth T under the waterline, and a room's clear wet area a_c,

    A = c_A M,    K = c_K √M,    C = c_C (M / T) √(g T),    K_room = c_room √a_c,    decay = c_d / T

A room whose water covers its opening has 1 + c_lid times the inertia, and the share c_jet of the drawdown becomes the
velocity head of the water that runs on deck.

Each c is a pure number, so the law scales by Froude's.
"""

import math
from typing import NamedTuple

import numpy as np

from flooding.breach import Breach
from flooding.breach_laws.law import BreachSite
from flooding.links import LinkLaw, Links
from flooding.spaces import SpaceKind

_LEAST_DRAUGHT = 0.1  # of the opening's nominal waterline, so that a mouth which trim has lifted clear keeps a size
_MOUTH_LAYERS = 20
_COVERING_DEPTH = 0.02  # of T, over which a room's inertia grows, so that it does not jump
_LONGEST_EDGE = 1.5  # in mouths: that of the computations. In a deeper notch the mouth would hold the flow back


class NotchCoefficients(NamedTuple):
    """`python -m validation.fit_notch` finds them."""

    area: float  # c_A
    conductivity: float  # c_K
    conductance: float  # c_C
    room_conductivity: float  # c_room
    decay: float  # c_d
    covered_inertia: float  # c_lid
    jet_share: float  # c_jet


FITTED = NotchCoefficients(
    area=1.03,
    conductivity=1.18,
    conductance=0.41,
    room_conductivity=2.15,
    decay=1.4,
    covered_inertia=2.45,
    jet_share=0.64,
)


class NotchShape(NamedTuple):
    """What never changes during a run."""

    area: float  # A, m²: of the surface that is drawn down
    conductivity: float  # K, m: the flow's acceleration for each m²/s² of pressure over density
    conductance: float  # C, m²/s: the flow that the radiated waves carry for each metre of drawdown
    decay: float  # 1/m, of the drawdown's head with depth
    covered_inertia: float
    covering_depth: float  # m of a room's head at the top of its opening, from which all that inertia is added
    jet_share: float
    edge_factor: float  # the length of the deck's cut edge, over that of the mouth
    room_conductivities: np.ndarray  # (link): K_room over the root of the effective area; 0 unless it leads to a room
    deck_shares: np.ndarray  # (link): its share of the opening above the deck
    tops: np.ndarray  # (link, 3): its highest point, in metres from G


NO_NOTCH = NotchShape(
    area=1.0,
    conductivity=0.0,
    conductance=0.0,
    decay=0.0,
    covered_inertia=0.0,
    covering_depth=1.0,
    jet_share=0.0,
    edge_factor=1.0,
    room_conductivities=np.zeros(0),
    deck_shares=np.zeros(0),
    tops=np.zeros((0, 3)),
)


def notch_shape(site: BreachSite, coefficients: NotchCoefficients) -> NotchShape:
    """The notch of a ship in its floating position."""
    breach = site.breach
    links = site.links
    if breach is None:
        return NO_NOTCH
    depth = max(site.draught, _LEAST_DRAUGHT * breach.waterline)
    layers = depth * (np.arange(_MOUTH_LAYERS) + 0.5) / _MOUTH_LAYERS
    width = max(float(np.mean([breach.width(z) for z in layers])), breach.least_width)
    mouth = width * depth

    is_breach = links.laws == LinkLaw.BREACH
    ends = zip(links.kinds[:, 1], links.numbers[:, 1], strict=True)
    to_room = np.array([kind == SpaceKind.ROOM and not site.on_deck[n] for kind, n in ends], dtype=bool)
    link_areas = np.diff(np.append(0.0, np.cumsum(links.areas))[links.first_strips])
    deck_areas = np.where(is_breach & ~to_room, link_areas, 0.0)

    is_open = is_breach & to_room & (links.discharge_coefficients > 0)
    room_conductivities = np.zeros(len(link_areas))
    room_conductivities[is_open] = coefficients.room_conductivity / np.sqrt(links.discharge_coefficients[is_open])

    # Neither the sea's inertia nor the rooms' may make the surface swing faster than the time step can follow.
    conductivity = coefficients.conductivity * math.sqrt(mouth)
    all_conductivities = conductivity + coefficients.room_conductivity * np.sqrt(link_areas[is_open]).sum()
    least_area = site.water.gravity * all_conductivities * site.time_step**2 / 2
    return NotchShape(
        area=float(max(coefficients.area * mouth, least_area)),
        conductivity=conductivity,
        conductance=coefficients.conductance * width * math.sqrt(site.water.gravity * depth),
        decay=coefficients.decay / depth,
        covered_inertia=coefficients.covered_inertia,
        covering_depth=_COVERING_DEPTH * depth,
        jet_share=coefficients.jet_share,
        edge_factor=_edge_factor(breach, depth, links, to_room=is_open, to_deck=deck_areas > 0),
        room_conductivities=room_conductivities,
        deck_shares=np.where(deck_areas > 0, deck_areas / (deck_areas.sum() or 1.0), 1.0),
        tops=(links.starts + links.spans)[links.first_strips[1:] - 1],  # the breach's strips run upward
    )


def _edge_factor(breach: Breach, height: float, links: Links, to_room: np.ndarray, to_deck: np.ndarray) -> float:
    """The two inner sides of the triangle at a height, over its base. The deck is cut only if a room under it is.

    `to_room` and `to_deck` say which links of the breach lead there.
    """
    if not (to_room.any() and to_deck.any()) or links.middles[to_room, 2].min() > links.middles[to_deck, 2].min():
        return 1.0
    mouth = max(breach.width(height), breach.least_width)
    factor = min(math.hypot(mouth, 2 * breach.penetration) / mouth, _LONGEST_EDGE)
    return float(min(factor, 1 / links.discharge_coefficients[to_room].max()))  # no more than an ideal mouth passes
