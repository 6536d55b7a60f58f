"""Hydrostatic and incident-wave pressure, integrated over the hull that is wet at this instant."""

from typing import NamedTuple

import numpy as np
from manifold3d import Manifold

from hydro.kernels.compiled import kernel
from hydro.kernels.lanes import LANES, block, double, padded, true_lanes, where
from hydro.kernels.vectors import (
    Vector,
    Wrench,
    add,
    add_scaled,
    columns_at,
    cross,
    dot,
    row,
    scale,
    subtract,
    summed_lanes,
)
from hydro.sea.wave_field import WaveField, highest_crest, surface_at, wave_head_at
from hydro.statics.solid import is_symmetric, mesh_of

_STRETCH = 8.0  # triangles may be this much longer along the ship, where beam seas vary little


class PressureMesh(NamedTuple):
    """The user's hull with its large triangles divided. The shape, and so the hydrostatics, is unchanged."""

    vertices: np.ndarray  # (axis, vertex): from G, in the ship's axes, and in blocks that lie close together
    faces: np.ndarray
    vertex_loads: np.ndarray  # (6, vertex): the wrench of unit pressure at one vertex, were the hull all wet
    middles: np.ndarray  # (block, axis): of a box around all the triangles that meet its vertices
    half_sizes: np.ndarray
    first_touching: np.ndarray  # vertex v is a corner of the faces touching[first_touching[v] : first_touching[v + 1]]
    touching: np.ndarray


class Wetting(NamedTuple):
    """Where the hull was wet when the pressure was last integrated. Few vertices cross the surface in a step."""

    heads: np.ndarray  # (vertex): the pressure in metres of water, or minus the height above the surface
    wet: np.ndarray  # (block): a bit for each vertex that is
    blocks: np.ndarray  # working space
    cut: np.ndarray  # (3, place): the corners of the faces that the surface cuts, the odd one out first; then zeros
    cut_faces: np.ndarray  # (place)
    places: np.ndarray  # (face): among those that are cut, or -1
    cut_count: np.ndarray  # as its only element


def dry_hull(mesh: PressureMesh) -> Wetting:
    places = np.full(len(mesh.faces), -1, dtype=np.int32)
    cut = np.zeros((3, len(places) + LANES), dtype=np.int32)
    wet, blocks = np.zeros((2, len(mesh.middles)), dtype=np.int64)
    return Wetting(
        np.zeros(mesh.vertices.shape[1]), wet, blocks, cut, places.copy(), places, np.zeros(1, dtype=np.int64)
    )


def pressure_mesh(hull: Manifold, centre: np.ndarray, edge: float, lengthwise: float = 0.0) -> PressureMesh:
    """A mesh about `centre`, with edges up to about `edge` along waves that travel `lengthwise` in part."""
    stretch = 1 / max(abs(lengthwise), 1 / _STRETCH)
    # One half mirrored, so that the triangulation cannot favour a side.
    mirrored = is_symmetric(hull, 1e-4)
    part = hull.trim_by_plane((0, 1, 0), 0.0) if mirrored else hull
    vertices, faces = mesh_of(part.scale((1 / stretch, 1.0, 1.0)).refine_to_length(edge))
    vertices *= (stretch, 1.0, 1.0)
    if mirrored:
        faces = faces[vertices[faces, 1].max(axis=1) > 1e-9 * edge]
        used, faces = np.unique(faces, return_inverse=True)
        faces = np.concatenate([faces.reshape(-1, 3), faces.reshape(-1, 3)[:, ::-1] + len(used)])
        vertices = np.concatenate([vertices[used], vertices[used] * (1, -1, 1)])
    order = _in_clusters(vertices / (stretch, 1.0, 1.0), np.arange(len(vertices)))
    return _laid_out(vertices[order] - centre, np.argsort(order)[faces])


def _in_clusters(points: np.ndarray, members: np.ndarray) -> np.ndarray:
    """The members in an order that makes each block compact, by halving their longest extent again and again."""
    if len(members) <= LANES:
        return members
    members = members[np.argsort(points[members, np.ptp(points[members], axis=0).argmax()], kind="stable")]
    halves = np.split(members, [(len(members) + LANES) // (2 * LANES) * LANES])
    return np.concatenate([_in_clusters(points, half) for half in halves])


def _laid_out(vertices: np.ndarray, faces: np.ndarray) -> PressureMesh:
    corners, filled = vertices[faces], padded(vertices.T, "edge")
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, None] / 2
    levers = (corners + corners.sum(axis=1, keepdims=True)) / 12
    loads = np.zeros((len(vertices), 6))
    np.add.at(loads, faces, -np.concatenate([np.repeat(areas / 3, 3, axis=1), np.cross(levers, areas)], axis=2))
    low, high = vertices[::LANES].copy(), vertices[::LANES].copy()
    np.minimum.at(low, faces // LANES, corners.min(axis=1, keepdims=True))
    np.maximum.at(high, faces // LANES, corners.max(axis=1, keepdims=True))
    return PressureMesh(
        vertices=filled,
        faces=np.ascontiguousarray(faces, dtype=np.int32),
        vertex_loads=padded(loads.T),
        middles=(low + high) / 2,
        half_sizes=(high - low) / 2,
        first_touching=np.append(0, np.bincount(faces.ravel(), minlength=filled.shape[1]).cumsum()).astype(np.int32),
        touching=(np.argsort(faces.ravel(), kind="stable") // 3).astype(np.int32),
    )


@kernel
def _review_face(mesh: PressureMesh, wetting: Wetting, face: int) -> None:
    """Enter a face among those that are cut, or strike it off."""
    heads, cut, place = wetting.heads, wetting.cut, wetting.places[face]
    a, b, c = mesh.faces[face, 0], mesh.faces[face, 1], mesh.faces[face, 2]
    wet_a, wet_b, wet_c = heads[a] > 0.0, heads[b] > 0.0, heads[c] > 0.0
    if wet_a != wet_b or wet_a != wet_c:
        if place < 0:
            place = wetting.cut_count[0]
            wetting.cut_count[0] += 1
        wetting.places[face], wetting.cut_faces[place] = place, face
        turned = (a, b, c) if wet_b == wet_c else (b, c, a) if wet_a == wet_c else (c, a, b)
        cut[0, place], cut[1, place], cut[2, place] = turned
    elif place >= 0:
        last = wetting.cut_count[0] = wetting.cut_count[0] - 1
        wetting.cut_faces[place] = wetting.cut_faces[last]
        wetting.places[wetting.cut_faces[last]] = place
        wetting.places[face] = -1
        for corner in range(3):
            cut[corner, place], cut[corner, last] = cut[corner, last], 0


@kernel
def _find_depths(
    mesh: PressureMesh, wetting: Wetting, field: WaveField, up: Vector, along: Vector, height: float
) -> int:
    """Set the heads to the depths under the surface, and list and count the blocks that are wet or just were."""
    clearance, tilt, near, count = highest_crest(field) - height, (abs(up[0]), abs(up[1]), abs(up[2])), 0, 0
    for cluster in range(len(mesh.middles)):
        lowest = dot(up, row(mesh.middles, cluster)) - dot(tilt, row(mesh.half_sizes, cluster))
        wetting.blocks[near] = cluster
        near += not (lowest > clearance) or wetting.wet[cluster] != 0
    for cluster in wetting.blocks[:near]:
        point = columns_at(mesh.vertices, block(cluster * LANES), 0)
        depth = surface_at(field, dot(along, point)) - height - dot(up, point)
        wetting.heads[block(cluster * LANES)] = depth
    for cluster in wetting.blocks[:near]:
        wetting.blocks[count] = cluster
        count += (true_lanes(wetting.heads[block(cluster * LANES)] > 0.0) | wetting.wet[cluster]) != 0
    return count


@kernel
def _follow_waterline(mesh: PressureMesh, wetting: Wetting, blocks: np.ndarray) -> None:
    """Review the faces at the vertices that have crossed the surface."""
    for cluster in blocks:
        vertex, wet = cluster * LANES, true_lanes(wetting.heads[block(cluster * LANES)] > 0.0)
        crossed, wetting.wet[cluster] = wet ^ wetting.wet[cluster], wet
        while crossed:
            if crossed & 1:
                for face in mesh.touching[mesh.first_touching[vertex] : mesh.first_touching[vertex + 1]]:
                    _review_face(mesh, wetting, face)
            crossed, vertex = crossed >> 1, vertex + 1


@kernel
def _cut_correction(mesh: PressureMesh, wetting: Wetting) -> Wrench:
    """From a pressure that falls to zero at the dry vertices, to one that does so where the surface cuts."""
    force = moment = (double(0.0), double(0.0), double(0.0))
    for first in range(0, wetting.cut_count[0], LANES):
        i, j, k = wetting.cut[0][block(first)], wetting.cut[1][block(first)], wetting.cut[2][block(first)]
        tip, head = columns_at(mesh.vertices, i, 0), wetting.heads[i]
        left, right = subtract(columns_at(mesh.vertices, j, 0), tip), subtract(columns_at(mesh.vertices, k, 0), tip)
        # The shares of the two edges that lie on the tip's side of the surface.
        s = where(i == j, 0.0, head / (head - wetting.heads[j]))
        t = where(i == j, 0.0, head / (head - wetting.heads[k]))
        push, corner = scale(cross(left, right), abs(head) / 6), s * t
        lever = add_scaled(add_scaled(scale(tip, 1 - corner), left, (1 - corner * s) / 4), right, (1 - corner * t) / 4)
        force, moment = add_scaled(force, push, 1 - corner), add(moment, cross(lever, push))
    return Wrench(summed_lanes(force), summed_lanes(moment))


@kernel
def pressure_wrench(
    mesh: PressureMesh, wetting: Wetting, field: WaveField, up: Vector, along: Vector, height: float
) -> Wrench:
    """The wrench in the ship's axes, over ρg.

    `up` and `along`, the waves' direction of travel, are in the ship's axes too. G is `height` above the
    still water.
    """
    force = moment = (double(0.0), double(0.0), double(0.0))
    # Short loops, one after another, let the processor overlap the look-ups of several blocks.
    blocks = wetting.blocks[: _find_depths(mesh, wetting, field, up, along, height)]
    for cluster in blocks:
        v = block(cluster * LANES)
        point, depth = columns_at(mesh.vertices, v, 0), wetting.heads[v]
        head = wave_head_at(field, dot(along, point), depth) - height - dot(up, point)
        wetting.heads[v] = where(depth > 0.0, max(head, 0.0), depth)
    for cluster in blocks:
        v = block(cluster * LANES)
        force = add_scaled(force, columns_at(mesh.vertex_loads, v, 0), max(wetting.heads[v], 0.0))
        moment = add_scaled(moment, columns_at(mesh.vertex_loads, v, 3), max(wetting.heads[v], 0.0))
    _follow_waterline(mesh, wetting, blocks)
    cut = _cut_correction(mesh, wetting)
    return Wrench(add(summed_lanes(force), cut.force), add(summed_lanes(moment), cut.moment))
