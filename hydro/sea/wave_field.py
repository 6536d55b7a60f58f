"""The incident waves' pressure on a small grid of distance and depth that travels with the ship.

Pressure is smooth in the wavenumber, so the hundreds of components are first shared out among a few evenly
spaced wavenumbers. Waves too short for the hull's pressure mesh are faded out of the field.
"""

from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import LANES, block, double, greatest, padded, pair_at
from hydro.kernels.vectors import SUM_STRIDE, sum_of_products
from hydro.sea.water import Water

_WAVENUMBERS = 30
_DISTANCES = 64
_DEPTHS = 16  # a multiple of four


class WaveField(NamedTuple):
    """Tables, working space and the result, `head`: the waves' pressure in metres of water."""

    first_share: np.ndarray  # (component): the first of the four wavenumbers that stand for it
    shares: np.ndarray  # (wavenumber, component)
    spans: np.ndarray  # (wavenumber, 2): the range of components outside which it has no shares
    cosines: np.ndarray  # (wavenumber, distance), with the last distance repeated to fill a block
    sines: np.ndarray
    decay: np.ndarray  # (depth, wavenumber)
    reach: float  # m either way from the ship
    distances: int
    distance_step: float
    depth_step: float
    highest_wavenumber: float
    phasors: np.ndarray  # (wavenumber): complex
    profiles: np.ndarray  # (wavenumber, distance)
    head: np.ndarray  # (depth below the instantaneous surface · distance)


def wave_field(
    wavenumbers: np.ndarray, highest: float, reach: float, depth: float, water: Water, fineness: float = 1.0
) -> WaveField:
    """An empty field for components of the given wavenumbers, which holds none above `highest`.

    A longer reach needs a `fineness` as much greater.
    """
    node_count, distance_count = round(_WAVENUMBERS * fineness), round(_DISTANCES * fineness)
    nodes = np.linspace(0, highest, node_count)
    place = np.minimum(wavenumbers, highest) / nodes[1]
    first = np.clip(np.floor(place).astype(np.int64) - 1, 0, node_count - 4)
    t = (place - first)[:, None]
    lagrange = np.hstack(
        [-(t - 1) * (t - 2) * (t - 3), 3 * t * (t - 2) * (t - 3), -3 * t * (t - 1) * (t - 3), t * (t - 1) * (t - 2)]
    )
    fade = np.sin(np.pi * np.clip(1 - wavenumbers / highest, 0, 0.5)) ** 2
    shares = np.zeros((node_count, len(wavenumbers)))
    np.put_along_axis(shares, first + np.arange(4)[:, None], lagrange.T / 6 * fade, axis=0)
    distances, depths = np.linspace(-reach, reach, distance_count), np.linspace(0, depth, _DEPTHS)
    angles = padded(np.outer(nodes, distances), "edge")
    return WaveField(
        first_share=first,
        shares=shares,
        spans=np.array([_span(own) for own in shares]),
        cosines=np.cos(angles),
        sines=np.sin(angles),
        decay=np.ascontiguousarray(water.decay(nodes, -depths).T),
        reach=float(reach),
        distances=distance_count,
        distance_step=float(distances[1] - distances[0]),
        depth_step=float(depths[1]),
        highest_wavenumber=float(highest),
        phasors=np.zeros(node_count, dtype=complex),
        profiles=np.zeros(angles.shape),
        head=np.zeros(_DEPTHS * angles.shape[1]),
    )


def _span(shares: np.ndarray) -> tuple[int, int]:
    """Of the shares that are not zero, made up to whole strides where the components allow."""
    first, last = (int(held[0]), int(held[-1]) + 1) if len(held := np.flatnonzero(shares)) else (0, 0)
    length = last - first + (first - last) % SUM_STRIDE
    first = max(min(first, len(shares) - length), 0)
    return first, first + length


@kernel
def update_field(field: WaveField, real: np.ndarray, imaginary: np.ndarray) -> None:
    """Fill the field from the components' complex elevations at the ship."""
    for node in range(len(field.phasors)):
        first, last = field.spans[node, 0], field.spans[node, 1]
        shares = field.shares[node][first:last]
        field.phasors[node] = complex(sum_of_products(shares, real[first:]), sum_of_products(shares, imaginary[first:]))
    _spread(field, 0, len(field.phasors))


@kernel
def hold_one_wave(field: WaveField, component: int, phasor: complex) -> None:
    """Fill the field from one component alone."""
    first = field.first_share[component]
    for node in range(first, first + 4):
        field.phasors[node] = field.shares[node, component] * phasor
    _spread(field, first, first + 4)


@kernel
def _spread(field: WaveField, first: int, last: int) -> None:
    """Carry a range of the field's own wavenumbers over distance and depth."""
    width, decay = field.profiles.shape[1], field.decay
    for start in range(0, width, LANES):
        i = block(start)
        for node in range(first, last):
            phasor = field.phasors[node]
            field.profiles[node][i] = phasor.real * field.cosines[node][i] - phasor.imag * field.sines[node][i]
        for level in range(0, _DEPTHS, 4):
            a = b = c = d = double(0.0)
            for node in range(first, last):
                profile = field.profiles[node][i]
                a, b = a + decay[level, node] * profile, b + decay[level + 1, node] * profile
                c, d = c + decay[level + 2, node] * profile, d + decay[level + 3, node] * profile
            for below, head in enumerate((a, b, c, d)):
                field.head[i + (level + below) * width] = head


@kernel
def highest_crest(field: WaveField) -> float:
    crest = field.head[block(0)]
    for start in range(LANES, field.profiles.shape[1], LANES):
        crest = max(crest, field.head[block(start)])
    return greatest(crest)


@kernel
def _bracket(place: float, count: int) -> tuple[int, float]:
    index = min(max(int(place), 0), count - 2)
    return index, min(max(place - index, 0.0), 1.0)


@kernel
def _between(values: np.ndarray, index: int, share: float) -> float:
    here, beyond = pair_at(values, index)
    return here + share * (beyond - here)


@kernel
def surface_at(field: WaveField, distance: float) -> float:
    """The elevation at a distance down-wave of the ship."""
    i, t = _bracket((distance + field.reach) * (1 / field.distance_step), field.distances)
    return _between(field.head, i, t)


@kernel
def wave_head_at(field: WaveField, distance: float, depth: float) -> float:
    """The waves' part of the pressure, with depth taken from the moving surface (Wheeler's stretching)."""
    i, t = _bracket((distance + field.reach) * (1 / field.distance_step), field.distances)
    level, u = _bracket(depth * (1 / field.depth_step), _DEPTHS)
    width = field.profiles.shape[1]
    upper, lower = _between(field.head, level * width + i, t), _between(field.head, (level + 1) * width + i, t)
    return upper + u * (lower - upper)
