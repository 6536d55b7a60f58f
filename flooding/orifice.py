"""Steady Bernoulli flow through an opening, in either direction, whether it is submerged, partly so, or free.

With Δ the difference in head across the opening, air pressure included, and C_d the discharge coefficient,

    Q = C_d ∫ sign(Δ) √(2g |Δ|) dA

The integral is exact over a strip along which both heads are linear. So the one formula is Torricelli's law for a
submerged hole, and the weir law for one that is partly dry. Water flows where the upstream side is wet, and air where
it is dry.
"""

import math
from typing import NamedTuple

from hydro.kernels.compiled import kernel

Heads = tuple[float, float]
"""Metres of water at the two ends of a strip. A negative head is a height above that water."""


class Flow(NamedTuple):
    """Integrals over an opening of the difference Δ in head, the first side's less the second's.

    dA is the effective area: the clear area times the discharge coefficient.
    """

    water: float  # ∫ sign(Δ)·√|Δ| dA where the upstream side is wet: times √(2g), the flow in m³/s
    air: float  # the same where the upstream side is dry
    first_conductance: float  # ∫ dA/√|Δ| where that side is wet: how strongly its level acts on the flow
    second_conductance: float
    thrust: float  # ∫ Δ dA where the upstream side is wet: times 2g, the jet's flux of momentum over density
    wet_area: float  # ∫ dA where either side is wet


class Transfer(NamedTuple):
    """The water that passes an opening in one step."""

    volume: float  # m³, from the first side to the second
    speed: float  # m/s of its jet, whichever way it goes


@kernel
def no_flow() -> Flow:
    """The integrals over an opening that has no strip yet."""
    return Flow(0.0, 0.0, 0.0, 0.0, 0.0, 0.0)


@kernel
def scaled_flow(flow: Flow, share: float) -> Flow:
    """The flow through a share of the same opening."""
    return Flow(
        water=share * flow.water,
        air=share * flow.air,
        first_conductance=share * flow.first_conductance,
        second_conductance=share * flow.second_conductance,
        thrust=share * flow.thrust,
        wet_area=share * flow.wet_area,
    )


@kernel
def through_flap(flow: Flow) -> Flow:
    """The flow if nothing can pass from the second side to the first."""
    return Flow(
        water=max(flow.water, 0.0),
        air=max(flow.air, 0.0),
        first_conductance=flow.first_conductance,
        second_conductance=flow.second_conductance,
        thrust=flow.thrust,
        wet_area=flow.wet_area,
    )


@kernel
def _add_piece(flow: Flow, area: float, start: float, end: float, first_wet: bool, second_wet: bool) -> Flow:
    """Add a piece of `area` m², over which Δ runs linearly from `start` to `end`. Each side is all wet or all dry."""
    a = math.sqrt(abs(start))
    b = math.sqrt(abs(end))
    wet_area = flow.wet_area + (area if first_wet or second_wet else 0.0)
    if a + b == 0.0:
        return Flow(flow.water, flow.air, flow.first_conductance, flow.second_conductance, flow.thrust, wet_area)

    # `forth` and `back` are the means over the piece of √|Δ| where Δ is positive, and where it is negative.
    # `push` is that of Δ itself where it is positive.
    if start * end >= 0.0:
        mean_root = 2 / 3 * (a * a + a * b + b * b) / (a + b)
        mean_inverse_root = 2 / (a + b)
        forth = mean_root if start + end > 0.0 else 0.0
        back = mean_root - forth
        push = max(start + end, 0.0) / 2
    else:  # the flow reverses within the piece
        factor = 2 / 3 / (a * a + b * b)
        mean_inverse_root = 2 * (a + b) / (a * a + b * b)
        forth = factor * (a if start > 0.0 else b) ** 3
        back = factor * (b if start > 0.0 else a) ** 3
        push = max(start, end) ** 2 / (2 * (a * a + b * b))

    water = air = first_conductance = second_conductance = thrust = 0.0
    if first_wet:
        water += forth
        thrust += push
        first_conductance = mean_inverse_root
    else:
        air += forth
    if second_wet:
        water -= back
        thrust += (start + end) / 2 - push
        second_conductance = mean_inverse_root
    else:
        air -= back
    return Flow(
        water=flow.water + area * water,
        air=flow.air + area * air,
        first_conductance=flow.first_conductance + area * first_conductance,
        second_conductance=flow.second_conductance + area * second_conductance,
        thrust=flow.thrust + area * thrust,
        wet_area=wet_area,
    )


@kernel
def _waterline(heads: Heads) -> float:
    """The share of the way along a strip at which the head passes through zero; 0 if it does not."""
    if heads[0] * heads[1] < 0.0:
        return heads[0] / (heads[0] - heads[1])
    return 0.0


@kernel
def _head(heads: Heads, along: float) -> float:
    """The water's pressure in metres at a share of the way along a strip, which is zero above the surface."""
    return max(heads[0] + along * (heads[1] - heads[0]), 0.0)


@kernel
def add_strip(flow: Flow, area: float, first: Heads, second: Heads, air_excess: float) -> Flow:
    """Add a strip with an effective area in m², and with these heads on its first and its second side.

    `air_excess` is the air's pressure on the first side less that on the second, in metres of water.
    """
    is_dry = max(first[0], first[1], second[0], second[1]) <= 0.0
    if is_dry and air_excess == 0.0:
        return flow

    # The two waterlines cut the strip into three pieces at the most.
    first_waterline = _waterline(first)
    second_waterline = _waterline(second)
    start = 0.0
    for end in (min(first_waterline, second_waterline), max(first_waterline, second_waterline), 1.0):
        if end > start:
            middle = (start + end) / 2
            flow = _add_piece(
                flow,
                area=area * (end - start),
                start=_head(first, start) - _head(second, start) + air_excess,
                end=_head(first, end) - _head(second, end) + air_excess,
                first_wet=_head(first, middle) > 0.0,
                second_wet=_head(second, middle) > 0.0,
            )
        start = end
    return flow


@kernel
def exchanged_volume(flow: Flow, first_surface: float, second_surface: float, gravity: float, duration: float) -> float:
    """The m³ that pass in `duration` s between free surfaces of these areas in m², whose levels throttle the flow.

    This is the exact solution for a submerged opening, where the levels meet in a finite time and stay met.
    """
    reach = math.sqrt(2 * gravity) * duration
    unthrottled = reach * flow.water
    stiffness = reach * (flow.first_conductance / first_surface + flow.second_conductance / second_surface)
    if stiffness < 2:
        return unthrottled * (1 - stiffness / 4)
    return unthrottled / stiffness  # the levels meet within the step


@kernel
def steady_transfer(
    flow: Flow, first_surface: float, second_surface: float, gravity: float, duration: float
) -> Transfer:
    """The volume of `exchanged_volume`, with the speed of a jet that carries the flow's momentum."""
    volume = exchanged_volume(flow, first_surface, second_surface, gravity, duration)
    if volume == 0.0:
        return Transfer(volume=0.0, speed=0.0)
    return Transfer(volume=volume, speed=math.sqrt(2 * gravity) * max(flow.thrust / flow.water, 0.0))
