"""Closing the holes of a triangle mesh: the loops of its open edges, and the surfaces that span them."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from manifold3d import triangulate

MOST_EDGES = 600  # of a loop that `least_patch` spans in a few seconds


def loops_of(rim: np.ndarray) -> Iterator[list[int]]:
    """The open edges, given as rows of two vertices, as loops that pass no vertex twice.

    They are wound as the missing faces would be.
    """
    onward = defaultdict(list)
    for start, end in rim.tolist():
        onward[end].append(start)
    for first in list(onward):
        path = [first]
        passed = {first}
        while onward[path[-1]]:
            vertex = onward[path[-1]].pop()
            if vertex in passed:
                loop = path[path.index(vertex) :]
                yield loop
                del path[-len(loop) :]
                passed.difference_update(loop)
            path.append(vertex)
            passed.add(vertex)


def loop_area(points: np.ndarray) -> np.ndarray:
    """The vector area of any surface that spans a loop."""
    centred = points - points[0]
    return np.cross(centred, np.roll(centred, -1, axis=0)).sum(axis=0) / 2


def flat_patch(points: np.ndarray) -> np.ndarray:
    """Faces that fill a loop that is plane or nearly so, as indices into it."""
    area = loop_area(points)
    axis = int(np.abs(area).argmax())
    # Seen along the axis that it faces most, and from the side on which it runs anticlockwise.
    across = points[:, (axis + 1) % 3]
    upward = np.copysign(1, area[axis]) * points[:, (axis + 2) % 3]
    outline = np.column_stack([across, upward])
    return np.array(triangulate([outline]), dtype=np.int64).reshape(-1, 3)


def athwartships_patch(points: np.ndarray) -> np.ndarray:
    """Faces that run straight across from one side of a loop to the other, as a deck's beams do."""
    count = len(points)
    x = points[:, 0]
    off_centre = np.abs(points[:, 1] - points[:, 1].mean())
    # Two walkers start aft, and go round the loop in opposite directions.
    backward = int(np.lexsort((off_centre, x))[0])
    onward = (backward + 1) % count
    faces = []
    for _ in range(count - 2):
        next_onward = (onward + 1) % count
        next_backward = (backward - 1) % count
        # The side that lags goes on; of two that are abreast, that which makes the shorter beam.
        beams = np.linalg.norm(points[[next_onward, next_backward]] - points[[backward, onward]], axis=1)
        if (x[next_onward], beams[0]) <= (x[next_backward], beams[1]):
            faces.append((backward, onward, next_onward))
            onward = next_onward
        else:
            faces.append((next_backward, backward, onward))
            backward = next_backward
    return np.array(faces, dtype=np.int64).reshape(-1, 3)


def least_patch(points: np.ndarray) -> np.ndarray:
    """The faces of least area that fill any loop, by dynamic programming over its chords."""
    count = len(points)
    # For the stretch of the loop that the chord (first, last) cuts off: the least cost, and the apex over that chord.
    cost = np.zeros((count, count))
    apex = np.zeros((count, count), dtype=np.int64)
    for reach in range(2, count):
        first = np.arange(count - reach)[:, None]
        middle = first + np.arange(1, reach)
        last = first + reach
        from_first = points[middle] - points[first]
        from_last = points[middle] - points[last]
        twice_area = np.linalg.norm(np.cross(from_first, points[last] - points[first]), axis=2)
        # Of equal areas the shortest chords win, which keeps a flat patch from folding.
        squared_chords = (from_first**2).sum(axis=2) + (from_last**2).sum(axis=2)
        total = cost[first, middle] + cost[middle, last] + twice_area + 1e-9 * squared_chords
        cost[first, last] = total.min(axis=1)[:, None]
        apex[first, last] = first + 1 + total.argmin(axis=1)[:, None]

    faces = []
    chords_left = [(0, count - 1)]
    while chords_left:
        start, end = chords_left.pop()
        if end - start > 1:
            tip = apex[start, end]
            faces.append((start, tip, end))
            chords_left += [(start, tip), (tip, end)]
    return np.array(faces, dtype=np.int64).reshape(-1, 3)
