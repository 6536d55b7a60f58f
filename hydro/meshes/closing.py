"""Which openings of a hull may be closed: small holes, the deck and the transom."""

from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np

from hydro.meshes.holes import MOST_EDGES, athwartships_patch, flat_patch, least_patch, loop_area
from hydro.meshes.topology import WELD_DISTANCE, area_of, diagonal_of, vector_areas, warp_of

LARGEST_HOLE = 0.02  # square root of a hole's area, over the mesh's diagonal
_STERN = 0.15  # of the length: the part in which a transom lies
_MOST_WARPED_TRANSOM = 0.1  # of its own diagonal
_MOST_LENGTHWISE = 0.75  # of an edge's length: one that runs farther along the ship is no part of a transom
_LOWEST_DECK = 0.4  # of the depth
_NOTCH = 0.01  # of the depth: how much lower one edge of an open deck may lie than the other
_STEEPEST_BEAM = 0.1  # the mean slope across a deck. With more, a part of one side is missing too


class Patch(NamedTuple):
    """Faces that close an opening, and what it was taken for. One that is unknown may not be closed."""

    kind: Literal["hole", "top", "transom", "unknown"]
    faces: np.ndarray


def patches_for(vertices: np.ndarray, loop: np.ndarray, bounds: np.ndarray) -> list[Patch]:
    """What closes a loop of an outward-wound surface. `bounds` holds the whole mesh's lowest and highest corner."""
    size = diagonal_of(bounds)
    hole = _hole(vertices, loop, size)
    if hole is not None:
        return [hole]

    patches = []
    rest = loop
    transom = _transom_in(vertices[loop], bounds)
    stern = vertices[loop[transom]]
    area_facing_aft = -loop_area(stern)[0]
    if area_facing_aft > (LARGEST_HOLE * size) ** 2 / 4 and warp_of(stern) < _MOST_WARPED_TRANSOM * diagonal_of(stern):
        patches.append(Patch("transom", loop[transom][_spanning_patch(stern, size)]))
        if len(transom) == len(loop):
            return patches
        rest = np.delete(loop, transom[1:-1])
    if len(rest) > 2:
        notches, rest = _without_notches(vertices, rest, bounds)
        deck = _deck(vertices[rest], bounds)
        if deck is None:
            return [_unknown(vertices, loop, size)]
        patches += [_hole(vertices, notch, size) or _unknown(vertices, notch, size) for notch in notches]
        patches.append(Patch("top", rest[deck]))
    return patches


def _hole(vertices: np.ndarray, loop: np.ndarray, size: float) -> Patch | None:
    """The patch of a loop that is small enough to be a hole."""
    points = vertices[loop]
    largest = (LARGEST_HOLE * size) ** 2
    # Three open edges can be closed in one way only, however long they are.
    if len(loop) == 3:
        return Patch("hole", loop[None])
    if np.linalg.norm(loop_area(points)) > largest or len(loop) > MOST_EDGES:
        return None
    faces = loop[least_patch(points)]
    return Patch("hole", faces) if area_of(vertices[faces]) <= largest else None


def _unknown(vertices: np.ndarray, loop: np.ndarray, size: float) -> Patch:
    return Patch("unknown", loop[_spanning_patch(vertices[loop], size)])


def _without_notches(vertices: np.ndarray, loop: np.ndarray, bounds: np.ndarray) -> tuple[list[np.ndarray], np.ndarray]:
    """The loops of the holes in a side that reach a deck's edge, and that edge without them.

    There the edge lies lower than on the other side. A deck that followed it down would cut into the hull.
    """
    points = vertices[loop]
    steps = np.roll(points, -1, axis=0) - points
    squared_lengths = np.maximum(np.sum(steps**2, axis=1), 1e-300)
    is_low = np.zeros(len(loop), dtype=bool)
    for index, mirrored in enumerate(points * (1, -1, 1)):
        # From the point's mirror image to the nearest place on each edge of the loop.
        shares = (np.sum((mirrored - points) * steps, axis=1) / squared_lengths).clip(0, 1)
        gaps = points + shares[:, None] * steps - mirrored
        shortest_gap = gaps[np.sum(gaps**2, axis=1).argmin()]
        is_low[index] = shortest_gap[2] > _NOTCH * np.ptp(bounds[:, 2])
    if (~is_low).sum() < 3:
        return [], loop
    deck_edge = np.flatnonzero(~is_low)
    notches = []
    for start, end in pairwise([*deck_edge, deck_edge[0] + len(loop)]):
        if end - start > 1:
            notches.append(loop[np.arange(start, end + 1) % len(loop)])
    return notches, loop[deck_edge]


def _spanning_patch(points: np.ndarray, size: float) -> np.ndarray:
    is_flat = warp_of(points) < WELD_DISTANCE * size
    return flat_patch(points) if is_flat or len(points) > MOST_EDGES else least_patch(points)


def _transom_in(points: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    """The stretch of a loop that runs across the stern, not along it, and encloses the most as seen from aft."""
    steps = np.roll(points, -1, axis=0) - points
    is_aft = points[:, 0] < bounds[0, 0] + _STERN * np.ptp(bounds[:, 0])
    if is_aft.all():
        return np.arange(len(points))
    runs_across = np.abs(steps[:, 0]) < _MOST_LENGTHWISE * np.linalg.norm(steps, axis=1)
    crosses_stern = is_aft & np.roll(is_aft, -1) & runs_across
    # Start just after an edge that does not cross the stern, and break the loop at each of the others.
    order = np.roll(np.arange(len(points)), -1 - int(np.argmin(crosses_stern)))
    stretches = np.split(order, np.flatnonzero(~crosses_stern[order])[:-1] + 1)
    return min(stretches, key=lambda stretch: loop_area(points[stretch])[0])


def _deck(points: np.ndarray, bounds: np.ndarray) -> np.ndarray | None:
    """The faces of a deck within the loop, unless the loop cannot be a deck's edge."""
    plan_area = loop_area(points)[2]
    depth = np.ptp(bounds[:, 2])
    if plan_area <= 0 or points[:, 2].min() < bounds[0, 2] + _LOWEST_DECK * depth:
        return None
    is_level = np.ptp(points[:, 2]) < WELD_DISTANCE * diagonal_of(bounds)
    ways_to_patch = [flat_patch] if is_level else [athwartships_patch, flat_patch]
    for patch in ways_to_patch:
        faces = patch(points)
        _, sideways, upward = np.abs(vector_areas(points[faces])).sum(axis=0)
        is_unfolded = upward < 1.001 * plan_area
        if is_unfolded and sideways < _STEEPEST_BEAM * plan_area:
            return faces
    return None
