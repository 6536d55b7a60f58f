"""Bernoulli flow through an opening, in either direction, whether it is submerged, partly so, or free."""

import math
from typing import NamedTuple

from hydro.kernels.compiled import kernel

Heads = tuple[float, float]
"""Metres of water at the two ends of a strip. A negative head is a height above that water."""


class Flow(NamedTuple):
    """Integrals over an opening of the difference Δ in head, the first side's less the second's."""

    water: float  # ∫ sign(Δ)·√|Δ| dA where the upstream side is wet: times √(2g), the flow
    air: float  # the same where the upstream side is dry
    first_conductance: float  # ∫ dA/√|Δ| where that side is wet: how strongly its level acts on the flow
    second_conductance: float
    thrust: float  # ∫ Δ dA: times 2g, the jet's flux of momentum over density


@kernel
def no_flow() -> Flow:
    return Flow(0.0, 0.0, 0.0, 0.0, 0.0)


@kernel
def _add_piece(flow: Flow, area: float, start: float, end: float, first_wet: bool, second_wet: bool) -> Flow:
    """Add a piece over which Δ runs linearly from `start` to `end`."""
    a, b = math.sqrt(abs(start)), math.sqrt(abs(end))
    if a + b == 0.0:
        return flow
    if start * end >= 0.0:
        root, inverse = 2 / 3 * (a * a + a * b + b * b) / (a + b), 2 / (a + b)
        forth, back = (root, 0.0) if start + end > 0.0 else (0.0, root)
    else:
        share, inverse = 2 / 3 / (a * a + b * b), 2 * (a + b) / (a * a + b * b)
        forth, back = (share * a**3, share * b**3) if start > 0.0 else (share * b**3, share * a**3)
    return Flow(
        flow.water + area * (forth * first_wet - back * second_wet),
        flow.air + area * (forth * (not first_wet) - back * (not second_wet)),
        flow.first_conductance + area * inverse * first_wet,
        flow.second_conductance + area * inverse * second_wet,
        flow.thrust + area * (start + end) / 2 * (first_wet or second_wet),
    )


@kernel
def _surface(heads: Heads) -> float:
    """How far along a strip the head passes through zero; 0 if it does not."""
    return heads[0] / (heads[0] - heads[1]) if heads[0] * heads[1] < 0.0 else 0.0


@kernel
def _head(heads: Heads, along: float) -> float:
    return max(heads[0] + along * (heads[1] - heads[0]), 0.0)


@kernel
def add_strip(flow: Flow, area: float, first: Heads, second: Heads, air_excess: float) -> Flow:
    """Add a strip. `air_excess` is the air's pressure on the first side less that on the second, as a head."""
    if max(first[0], first[1], second[0], second[1]) <= 0.0 and air_excess == 0.0:
        return flow
    one, other = _surface(first), _surface(second)
    start = 0.0
    for end in (min(one, other), max(one, other), 1.0):
        if end > start:
            middle = (start + end) / 2
            flow = _add_piece(
                flow,
                area * (end - start),
                _head(first, start) - _head(second, start) + air_excess,
                _head(first, end) - _head(second, end) + air_excess,
                _head(first, middle) > 0.0,
                _head(second, middle) > 0.0,
            )
        start = end
    return flow


@kernel
def exchanged_volume(flow: Flow, first_surface: float, second_surface: float, gravity: float, duration: float) -> float:
    """The volume that passes between spaces with these free surfaces, as their levels throttle the flow.

    This is the exact solution for a submerged opening, where the levels meet in a finite time and stay met.
    """
    speed = math.sqrt(2 * gravity) * duration
    stiffness = speed * (flow.first_conductance / first_surface + flow.second_conductance / second_surface)
    return speed * flow.water * (1 - stiffness / 4 if stiffness < 2 else 1 / stiffness)
