"""From the file that [hull] names to a solid in the ship's frame."""

from importlib.metadata import version

import numpy as np
from manifold3d import Manifold

from hydro.meshes.halves import with_mirror_image
from hydro.meshes.mesh_file import read_triangles
from hydro.meshes.repair import closed_solid
from hydro.meshes.simplify import simplified
from hydro.meshes.topology import vector_areas
from hydro.statics.solid import bounds_of, mesh_of, solid_from
from hydro.support.cache import Arrays, cached_arrays, digest, source_digest
from hydro.support.errors import InputError
from scenarios.data_files.offsets import read_offsets
from scenarios.ship_file.faults import Fault, Faults
from scenarios.ship_file.hull_fit import check_fit
from scenarios.ship_file.named_files import KeptFile, NamedFiles, PreparedSolid
from scenarios.ship_file.placing import is_half, placed
from scenarios.ship_file.schema import ShipFile

# The code that reads, places and mends a hull.
HULL_SOURCES = (
    "hydro/meshes",
    "hydro/statics/solid.py",
    "hydro/support",
    "scenarios/data_files",
    "scenarios/ship_file",
    "scenarios/spelling.py",
)
_CACHED_FROM = 500_000  # bytes: a smaller file is prepared in a fraction of a second
_THINNEST = 0.04  # of the convex hull's volume
_LEVEL_TOP = 0.9  # of the hull's plan: the least that a level top covers
_OVERLAP = 1e-5  # of the hull's depth: how far added sides reach into it, so that the two unite


def build_hull(tables: ShipFile, files: NamedFiles) -> tuple[Manifold, list[str]]:
    """Return the mended hull in the ship's frame, in metres, and notices on what was done to it."""
    file = files.kept(tables.hull.file)
    inputs = ("hull", tables.hull.file, _governing_keys(tables))
    try:
        hull, notices = files.solid(inputs, lambda: _cached_if_large(tables, file))
    except InputError as error:
        key = "hull.offsets" if tables.hull.offsets else "hull.mesh"
        raise Faults(Fault(key, str(error))) from None
    return _extended_upward(hull, tables.hull.extend_to), [f"{file.path}: {notice}" for notice in notices]


def _governing_keys(tables: ShipFile) -> str:
    """All that the prepared hull depends on, apart from its file. It matters whether an axis was written or not."""
    placing = tables.hull.model_dump_json(exclude_unset=True, exclude={"mesh", "extend_to"})
    size = tables.ship.model_dump_json(include={"lbp", "breadth"})
    return placing + size


def _cached_if_large(tables: ShipFile, file: KeptFile) -> PreparedSolid:
    if file.content is None or len(file.content) <= _CACHED_FROM:
        return _prepared(tables, file)

    def as_arrays() -> Arrays:
        hull, notices = _prepared(tables, file)
        vertices, faces = mesh_of(hull)
        return {"vertices": vertices, "faces": faces, "notices": np.array(notices, dtype=str)}

    key = digest(
        np.frombuffer(file.content, dtype=np.uint8),
        file.path.suffix.lower(),
        _governing_keys(tables),
        source_digest(*HULL_SOURCES),
        version("meshio"),
        version("manifold3d"),
    )
    arrays = cached_arrays("hulls", key, as_arrays)
    return PreparedSolid(solid_from(arrays["vertices"], arrays["faces"]), tuple(arrays["notices"].tolist()))


def _prepared(tables: ShipFile, file: KeptFile) -> PreparedSolid:
    """Read the surface, check its size and place, mirror a half, close it, and simplify it if it is dense."""
    if tables.hull.offsets:
        in_file, notices = file.read_with(read_offsets)
    else:
        in_file = file.read_with(read_triangles)
        notices = []
    surface = in_file[vector_areas(in_file).any(axis=1)]  # a collapsed face may lie anywhere
    if len(surface) == 0:
        raise InputError(f"{file.path}: holds no surface. Give the whole hull.")
    notices += check_fit(surface, tables.hull, tables.ship)

    triangles = placed(in_file, tables.hull)
    if is_half(placed(surface, tables.hull), tables.ship):
        triangles = with_mirror_image(triangles)
        notices.append("is half a hull, and was mirrored about the centreline.")
    hull, repairs = closed_solid(triangles, str(file.path))

    convex_hull = hull.hull()
    enclosed_share = hull.volume() / convex_hull.volume()
    if enclosed_share < _THINNEST:
        raise InputError(
            f"{file.path}: encloses only {enclosed_share:.1%} of the space that it spans, as plating with a thickness "
            "would. Export the moulded surface alone."
        )
    hull, simplifications = simplified(hull)
    return PreparedSolid(hull, (*notices, *repairs, *simplifications))


def _extended_upward(hull: Manifold, height: float | None) -> Manifold:
    """The hull with upright sides from its level top to `height`, for a mesh that ends at the waterline."""
    (_, _, bottom), (_, _, top) = bounds_of(hull)
    if height is None or height <= top:
        return hull
    overlap = _OVERLAP * (top - bottom)
    plan = hull.slice(top - overlap)
    if plan.area() < _LEVEL_TOP * hull.project().area():
        raise Faults(Fault("hull.extend_to", f"the mesh has no level top at z = {top:.4g} m. Remove the key."))
    sides = Manifold.extrude(plan, height - top + 2 * overlap)
    return hull + sides.translate((0, 0, top - 2 * overlap))
