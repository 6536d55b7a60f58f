"""The example's lines in 200,000 triangles: the time to prepare them, and the speed of a run."""

import os
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from unittest.mock import patch

import meshio
import numpy as np
from scipy.interpolate import PchipInterpolator

import drybasin
from benchmarks.measuring import REPEATS, SEAS, SHIP, Figure, Options, best_seconds
from benchmarks.runs import best_run, times_real_time
from hydro.meshes.halves import with_mirror_image
from hydro.meshes.topology import vector_areas
from scenarios.examples.ropax_lines import hull_mesh
from scenarios.protocol.seaway import RUN_SECONDS

_FINER = 8  # times as many intervals, both along the ship and round a section


def dense_triangles() -> np.ndarray:
    """Curves through the bundled mesh's points. Dividing its flat triangles would leave nothing to simplify."""
    vertices = hull_mesh()[0]
    keel = np.flatnonzero(vertices[:, 1] == 0)  # where each section begins, before it rises to port
    rings = vertices.reshape(len(keel), -1, 3)
    grid = rings[:, : rings.shape[1] // 2 + 1]
    for axis in (0, 1):
        last = grid.shape[axis] - 1
        grid = PchipInterpolator(np.arange(last + 1), grid, axis)(np.linspace(0, last, _FINER * last + 1))
    # Lines to the centreline close the deck, the transom and the stem.
    grid = np.concatenate([grid, grid[:, -1:] * (1, 0, 1)], axis=1)
    grid = np.concatenate([grid[:1] * (1, 0, 1), grid, grid[-1:] * (1, 0, 1)])
    quads = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2).reshape(-1, 4, 3)
    half = np.concatenate([quads[:, :3], quads[:, [0, 2, 3]]])
    return with_mirror_image(half[vector_areas(half).any(axis=1)])


def dense_hull(_: Options) -> Iterator[Figure]:
    """The time to load the dense hull, first and from the cache, and a run's speed beside the bundled hull's."""
    triangles = dense_triangles()
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "dense.stl")
        faces = np.arange(triangles.size // 3).reshape(-1, 3)
        meshio.write_points_cells(file, triangles.reshape(-1, 3), [("triangle", faces)], binary=True)
        changes = {"hull.mesh": str(file)}
        with patch.dict(os.environ, DRYBASIN_CACHE=folder):
            started = time.perf_counter()
            ship = drybasin.load_ship(SHIP, changes)
            first = time.perf_counter() - started
            again = best_seconds(lambda: drybasin.load_ship(SHIP, changes))
        job = f"Preparing a hull of {len(triangles):,} triangles"
        yield Figure(job, f"{first:.1f} s, and then {again:.1f} s from the cache", "30 s")
        yield Figure("The triangles left", f"{ship.hull.num_tri():,}", "near 3,000")

        damage, hs = SEAS[0]
        runs = (drybasin.run(ship, damage=damage, hs=hs, duration=RUN_SECONDS) for _ in range(REPEATS))
        speed = max(map(times_real_time, runs))
        bundled = times_real_time(best_run(damage, hs))
    yield Figure(
        f"A run of it, damage {damage}, Hs {hs:g} m",
        f"{speed:,.0f} times real time, and {bundled:,.0f} with the bundled hull",
        "as fast",
    )
