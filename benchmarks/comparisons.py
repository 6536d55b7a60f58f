"""The same job in drybasin and in a peer. A peer runs a script of `peers`, in an interpreter of its own."""

import json
import os
import subprocess
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import meshio
import numpy as np

import drybasin
from benchmarks.measuring import REPEATS, SEAS, SHIP, Figure, Options, best_seconds, prepared
from benchmarks.runs import best_run, times_real_time
from flooding.deck_grid import CELL_ASPECT
from hydro.statics.solid import box, mesh_of
from scenarios.protocol.seaway import GAMMA, peak_period
from scenarios.ship.loading import resolve_loading
from validation.benches import GRAVITY, basin

_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS"), "1")
_DTMB = 'format = 1\nship.lbp = 142.0\n[[loading]]\nname = "design"\ndraught = 6.15\nkg = 7.555\n'


def _from_peer(python: Path, script: str, job: dict[str, Any], one_thread: bool = True) -> dict[str, Any]:
    """The script reads job.json and writes result.json, in a folder of its own."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "job.json").write_text(json.dumps(job), encoding="utf-8")
        command = [str(python), "-I", str(Path(__file__).parent / "peers" / script)]
        environment = os.environ | (_ONE_THREAD if one_thread else {})
        subprocess.run(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL, check=True)
        return json.loads(Path(folder, "result.json").read_text(encoding="utf-8"))


def against_xdyn(options: Options) -> Iterator[Figure]:
    """xdyn has the lighter job: an intact ship, a sixth of the components, and no memory or diffraction."""
    if not options.xdyn:
        yield Figure("xdyn", "not measured: give --xdyn")
        return
    case = prepared(damage=None)
    damage, hs = SEAS[0]
    vertices, faces = mesh_of(drybasin.load_ship(SHIP).hull)
    added, damping = case.linear.radiation.added_mass_and_damping(np.array([2 * np.pi / peak_period(hs)]))
    damping[0, 3, 3] += case.model.roll_damping.linear
    job = {
        "hs": hs,
        "tp": peak_period(hs),
        "gamma": GAMMA,
        "components": 100,
        "step": 0.25,
        "seconds": 120.0,
        "height": float(case.intact.height_of(case.centre)),  # of G above the sea
    }
    matrices = {"mass": case.linear.mass, "added_mass": added[0], "damping": damping[0]}
    with tempfile.TemporaryDirectory() as folder:
        mesh = Path(folder, "hull.stl")
        downward = (vertices - case.centre) * (1, -1, -1)  # xdyn's y is to starboard and its z down
        meshio.write_points_cells(mesh, downward, [("triangle", faces)], binary=False)
        diagonals = {name: matrix.diagonal().tolist() for name, matrix in matrices.items()}
        peer = _from_peer(options.xdyn, "xdyn_run.py", {**job, **diagonals, "mesh": mesh.as_posix()})
    speed = job["seconds"] / peer["seconds"]
    yield Figure(
        f"xdyn {peer['version']}: the intact hull of {len(faces):,} triangles, rolling up to {peer['roll']:.1f}°",
        f"{speed:.1f} times real time",
    )
    yield Figure("The damaged run against that", f"{times_real_time(best_run(damage, hs)) / speed:,.0f} times", "200")


def deck_solver(options: Options) -> Iterator[Figure]:
    """A deck that is wet all over, so that no cell is skipped, sloshes from a cosine across it."""
    rows = 48
    columns = 24
    cell = 28 / columns  # m
    length = rows * CELL_ASPECT * cell
    breadth = columns * cell
    depth = 0.5  # m
    amplitude = 0.1  # m
    seconds = 300.0  # that are timed
    check = 10.0  # s after which the two solvers' water is compared
    bench = basin(box((0, length), (0, breadth), (0, 5)), cell, CELL_ASPECT)

    def slosh(duration: float) -> np.ndarray:
        bench.set_heads(depth + amplitude * np.cos(np.pi * bench.grid.y / breadth))
        return bench.flow_freely(duration)

    shift = np.average(bench.grid.y, weights=slosh(check)) - breadth / 2
    drybasin_seconds = best_seconds(lambda: slosh(seconds))
    job = f"{seconds:g} s of sloshing on {(bench.grid.room >= 0).sum():,} cells"
    yield Figure(job, f"{drybasin_seconds:.3f} s; after {check:g} s the water's centre is {shift:.3f} m off")
    if not options.anuga:
        yield Figure("ANUGA", "not measured: give --anuga")
        return
    deck = {"length": length, "breadth": breadth, "squares": [rows // 2, columns // 2], "gravity": GRAVITY}
    water = {"depth": depth, "amplitude": amplitude, "seconds": seconds, "check": check, "repeats": REPEATS}
    peer = _from_peer(options.anuga, "anuga_deck.py", deck | water)
    yield Figure(
        f"ANUGA {peer['version']} on {peer['cells']:,} cells", f"{peer['seconds']:.3f} s; {peer['shift']:.3f} m"
    )
    yield Figure("The deck solver against that", f"{peer['seconds'] / drybasin_seconds:.0f} times", "10")


def gz_curve(options: Options) -> Iterator[Figure]:
    """The time of an intact GZ curve, and how far navaltoolbox's levers lie from it."""
    job = "Free-trim GZ curve of DTMB 5415 at 13 angles"
    angles = list(range(0, 61, 5))
    if not options.dtmb:
        yield Figure(job, "not measured: give --dtmb")
        return
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "ship.toml").write_text(_DTMB, encoding="utf-8")
        ship = drybasin.load_ship(Path(folder, "ship.toml"), {"hull.mesh": options.dtmb.as_posix()})
        levers = drybasin.gz(ship, angles=angles).gz
        loading = resolve_loading(ship)
    drybasin_seconds = best_seconds(lambda: drybasin.gz(ship, angles=angles))
    yield Figure(job, f"{1000 * drybasin_seconds:.1f} ms", "faster than navaltoolbox")
    if not options.navaltoolbox:
        yield Figure("navaltoolbox", "not measured: give --navaltoolbox")
        return
    weight = {"mass": 1000 * loading.displacement, "centre": loading.body.centre_of_gravity.tolist()}
    curve = {"mesh": str(options.dtmb), "density": ship.water.density, "angles": angles, "repeats": REPEATS}
    peer = _from_peer(options.navaltoolbox, "navaltoolbox_gz.py", weight | curve, one_thread=False)
    apart = np.abs(np.subtract(peer["gz"], levers)).max()
    yield Figure(
        f"navaltoolbox {peer['version']}, on all cores",
        f"{1000 * peer['seconds']:.1f} ms; the levers differ by {apart:.3f} m at most",
    )
