"""The incident waves' pressure on a small grid of distance and depth that travels with the ship.

    head(s, d) = Re Σ η_j · exp(i·k_j·s) · cosh(k_j (h − d)) / cosh(k_j h)

Here η_j is a component's complex elevation at the ship, s the distance down-wave of it, h the water's depth, and d the
depth under the moving surface (Wheeler's stretching).

Pressure is smooth in the wavenumber, so the hundreds of components are first shared out among a few evenly
spaced wavenumbers, the nodes. Waves too short for the hull's pressure mesh are faded out of the field.
"""

from typing import NamedTuple

import numpy as np

from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import LANES, block, double, greatest, padded, pair_at
from hydro.kernels.vectors import SUM_STRIDE, sum_of_products
from hydro.sea.water import Water

_NODES = 30
_NODES_PER_COMPONENT = 4  # for cubic interpolation
_DISTANCES = 64
_DEPTHS = 16  # a multiple of four, since `_spread` sums four at a time


class WaveField(NamedTuple):
    """Tables, working space and the result, `head`: the waves' pressure in metres of water."""

    first_share: np.ndarray  # (component): the first of the four nodes that stand for it
    shares: np.ndarray  # (node, component)
    spans: np.ndarray  # (node, 2): the range of components outside which it has no shares
    cosines: np.ndarray  # (node, distance), with the last distance repeated to fill a block
    sines: np.ndarray
    decay: np.ndarray  # (depth, node)
    reach: float  # m either way from the ship
    distances: int  # how many
    distance_step: float  # m
    depth_step: float  # m
    highest_wavenumber: float  # rad/m
    phasors: np.ndarray  # (node): its complex elevation at the ship, m
    profiles: np.ndarray  # (node, distance): its elevation, m
    head: np.ndarray  # (depth below the instantaneous surface · distance)


def wave_field(
    wavenumbers: np.ndarray, highest: float, reach: float, depth: float, water: Water, fineness: float = 1.0
) -> WaveField:
    """An empty field for components of the given wavenumbers, which holds none above `highest` (rad/m).

    It spans `reach` metres either way from the ship, and `depth` metres down. `fineness` multiplies the numbers of
    nodes and of distances, and a longer reach needs one as much greater.
    """
    nodes = np.linspace(0, highest, round(_NODES * fineness))
    distances = np.linspace(-reach, reach, round(_DISTANCES * fineness))
    depths = np.linspace(0, depth, _DEPTHS)
    first_share, shares = _shared_out(wavenumbers, nodes, highest)
    angles = padded(np.outer(nodes, distances), "edge")
    return WaveField(
        first_share=first_share,
        shares=shares,
        spans=np.array([_span(node_shares) for node_shares in shares]),
        cosines=np.cos(angles),
        sines=np.sin(angles),
        decay=np.ascontiguousarray(water.decay(nodes, -depths).T),
        reach=float(reach),
        distances=len(distances),
        distance_step=float(distances[1] - distances[0]),
        depth_step=float(depths[1]),
        highest_wavenumber=float(highest),
        phasors=np.zeros(len(nodes), dtype=complex),
        profiles=np.zeros(angles.shape),
        head=np.zeros(_DEPTHS * angles.shape[1]),
    )


def _shared_out(wavenumbers: np.ndarray, nodes: np.ndarray, highest: float) -> tuple[np.ndarray, np.ndarray]:
    """Each component's first node, and its shares in the nodes by Lagrange's cubic interpolation."""
    place = np.minimum(wavenumbers, highest) / nodes[1]
    first = np.clip(np.floor(place).astype(np.int64) - 1, 0, len(nodes) - _NODES_PER_COMPONENT)
    t = (place - first)[:, None]
    sixfold_weights = np.hstack(
        [-(t - 1) * (t - 2) * (t - 3), 3 * t * (t - 2) * (t - 3), -3 * t * (t - 1) * (t - 3), t * (t - 1) * (t - 2)]
    )
    fade = np.sin(np.pi * np.clip(1 - wavenumbers / highest, 0, 0.5)) ** 2  # from 1 at half the highest to 0 at it
    shares = np.zeros((len(nodes), len(wavenumbers)))
    np.put_along_axis(shares, first + np.arange(_NODES_PER_COMPONENT)[:, None], sixfold_weights.T / 6 * fade, axis=0)
    return first, shares


def _span(shares: np.ndarray) -> tuple[int, int]:
    """The range of the shares that are not zero, made up to whole strides where the components allow."""
    components = np.flatnonzero(shares)
    if len(components) == 0:
        return 0, 0
    first = int(components[0])
    length = int(components[-1]) + 1 - first
    length += -length % SUM_STRIDE
    first = max(min(first, len(shares) - length), 0)
    return first, first + length


@kernel
def update_field(field: WaveField, real: np.ndarray, imaginary: np.ndarray) -> None:
    """Fill the field from the `real` and `imaginary` parts of the components' elevations at the ship (m)."""
    for node in range(len(field.phasors)):
        first = field.spans[node, 0]
        last = field.spans[node, 1]
        shares = field.shares[node][first:last]
        field.phasors[node] = complex(sum_of_products(shares, real[first:]), sum_of_products(shares, imaginary[first:]))
    _spread(field, 0, len(field.phasors))


@kernel
def hold_one_wave(field: WaveField, component: int, phasor: complex) -> None:
    """Fill the field from the one component with the number `component`, whose elevation at the ship is `phasor` m."""
    first = field.first_share[component]
    last = first + _NODES_PER_COMPONENT
    for node in range(first, last):
        field.phasors[node] = field.shares[node, component] * phasor
    _spread(field, first, last)


@kernel
def _spread(field: WaveField, first: int, last: int) -> None:
    """Carry the phasors of the nodes from `first` up to, but without, `last` over distance and depth."""
    width = field.profiles.shape[1]
    decay = field.decay
    for start in range(0, width, LANES):
        here = block(start)
        for node in range(first, last):
            phasor = field.phasors[node]
            field.profiles[node][here] = phasor.real * field.cosines[node][here] - phasor.imag * field.sines[node][here]
        # Four depths share each load of a profile, and their sums do not wait for each other.
        for level in range(0, _DEPTHS, 4):
            head_0 = head_1 = head_2 = head_3 = double(0.0)
            for node in range(first, last):
                profile = field.profiles[node][here]
                head_0 = head_0 + decay[level, node] * profile
                head_1 = head_1 + decay[level + 1, node] * profile
                head_2 = head_2 + decay[level + 2, node] * profile
                head_3 = head_3 + decay[level + 3, node] * profile
            for below, head in enumerate((head_0, head_1, head_2, head_3)):
                field.head[here + (level + below) * width] = head


@kernel
def highest_crest(field: WaveField) -> float:
    """The greatest elevation (m) within the field's reach."""
    crest = field.head[block(0)]
    for start in range(LANES, field.profiles.shape[1], LANES):
        crest = max(crest, field.head[block(start)])
    return greatest(crest)


@kernel
def _bracket(place: float, count: int) -> tuple[int, float]:
    """The interval that holds `place` on a grid of `count` points at 0, 1, 2 …, and the share of it that lies before.

    A place beyond the grid is taken to its end.
    """
    index = min(max(int(place), 0), count - 2)
    share = min(max(place - index, 0.0), 1.0)
    return index, share


@kernel
def _between(values: np.ndarray, index: int, share: float) -> float:
    """The value at a `share` of the way from `values[index]` to the next."""
    here, beyond = pair_at(values, index)
    return here + share * (beyond - here)


@kernel
def surface_at(field: WaveField, distance: float) -> float:
    """The elevation (m) at `distance` metres down-wave of the ship."""
    column, along = _bracket((distance + field.reach) * (1 / field.distance_step), field.distances)
    return _between(field.head, column, along)


@kernel
def wave_head_at(field: WaveField, distance: float, depth: float) -> float:
    """The waves' part of the pressure, in metres of water.

    The point lies `distance` metres down-wave of the ship, and `depth` metres under the moving surface.
    """
    column, along = _bracket((distance + field.reach) * (1 / field.distance_step), field.distances)
    level, down = _bracket(depth * (1 / field.depth_step), _DEPTHS)
    width = field.profiles.shape[1]
    upper = _between(field.head, level * width + column, along)
    lower = _between(field.head, (level + 1) * width + column, along)
    return upper + down * (lower - upper)
