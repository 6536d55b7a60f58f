"""From the file that [hull] names to a solid in the ship's frame."""

from importlib.metadata import version
from pathlib import Path

import numpy as np
from manifold3d import Manifold

from hydro.meshes.halves import with_mirror_image
from hydro.meshes.mesh_file import read_triangles
from hydro.meshes.offsets import read_offsets
from hydro.meshes.repair import closed_solid
from hydro.meshes.simplify import simplified
from hydro.meshes.topology import vector_areas
from hydro.statics.solid import bounds_of, mesh_of, solid_from
from hydro.support.cache import Arrays, cached_arrays, digest, source_digest
from hydro.support.errors import InputError
from hydro.support.text_file import content_of
from scenarios.ship_file.faults import Faults
from scenarios.ship_file.hull_fit import check_fit, is_half, placed
from scenarios.ship_file.reader import beside
from scenarios.ship_file.schema import ShipFile

_CACHED_FROM = 500_000  # bytes: a smaller file is prepared in a fraction of a second
_THINNEST = 0.04  # of the convex hull's volume


def build_hull(tables: ShipFile, ship_file: Path) -> tuple[Manifold, list[str]]:
    """The mended hull, and notices on what was done to it."""
    path = beside(ship_file, tables.hull.file)
    try:
        if path.is_file() and path.stat().st_size > _CACHED_FROM:
            hull, notices = _cached(tables, path)
        else:
            hull, notices = _prepared(tables, path)
    except InputError as error:
        raise Faults([f"hull.{'offsets' if tables.hull.offsets else 'mesh'}: {error}"]) from None
    return _extended_upward(hull, tables.hull.extend_to), [f"{path}: {notice}" for notice in notices]


def _cached(tables: ShipFile, path: Path) -> tuple[Manifold, list[str]]:
    def prepare() -> Arrays:
        hull, notices = _prepared(tables, path)
        vertices, faces = mesh_of(hull)
        return {"vertices": vertices, "faces": faces, "notices": np.array(notices, dtype=str)}

    key = digest(
        np.frombuffer(content_of(path), dtype=np.uint8),
        path.suffix.lower(),
        tables.hull.model_dump_json(exclude_unset=True, exclude={"mesh", "extend_to"}),
        tables.ship.model_dump_json(include={"lbp", "breadth"}),
        source_digest("hydro/meshes", "scenarios/ship_file"),
        version("manifold3d"),
    )
    arrays = cached_arrays("hulls", key, prepare)
    return solid_from(arrays["vertices"], arrays["faces"]), arrays["notices"].tolist()


def _prepared(tables: ShipFile, path: Path) -> tuple[Manifold, list[str]]:
    in_file, notices = read_offsets(path) if tables.hull.offsets else (read_triangles(path), [])
    surface = in_file[vector_areas(in_file).any(axis=1)]  # a collapsed face may lie anywhere
    if len(surface) == 0:
        raise InputError(f"{path}: holds no surface. Give the whole hull.")
    notices += check_fit(surface, tables.hull, tables.ship)
    triangles = placed(in_file, tables.hull)
    if is_half(placed(surface, tables.hull), tables.ship):
        triangles = with_mirror_image(triangles)
        notices.append("is half a hull, and was mirrored about the centreline.")
    hull, mended = closed_solid(triangles, str(path))
    if (share := hull.volume() / hull.hull().volume()) < _THINNEST:
        raise InputError(
            f"{path}: encloses only {share:.1%} of the space that it spans, as plating with a thickness would. "
            "Export the moulded surface alone."
        )
    hull, coarsened = simplified(hull)
    return hull, notices + mended + coarsened


def _extended_upward(hull: Manifold, height: float | None) -> Manifold:
    """The hull with upright sides from its level top to `height`, for a mesh that ends at the waterline."""
    (_, _, bottom), (_, _, top) = bounds_of(hull)
    if height is None or height <= top:
        return hull
    overlap = 1e-5 * (top - bottom)
    plan = hull.slice(top - overlap)
    if plan.area() < 0.9 * hull.project().area():
        raise Faults([f"hull.extend_to: the mesh has no level top at z = {top:.4g} m. Remove the key."])
    return hull + Manifold.extrude(plan, height - top + 2 * overlap).translate((0, 0, top - 2 * overlap))
