"""Hydrostatic and incident-wave pressure, integrated over the hull that is wet at this instant.

    F = −∫ p·n dS        p / ρg = −z + Σ η_j · cosh(k_j (h − d)) / cosh(k_j h)

Here z is the height above the still water, h the water's depth, and d the depth under the moving surface (Wheeler's
stretching). The sum over the wave components comes from a `WaveField`.

The pressure is linear over each triangle. So the integral is a sum over the wet vertices, with loads that are worked
out beforehand, and a correction for the few triangles that the surface cuts. The vertices are taken in clusters of
`LANES` that lie close together.
"""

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
_LOPSIDED = 1e-4  # of the volume: sides that differ by no more are taken as mirror images


class PressureMesh(NamedTuple):
    """The user's hull with its large triangles divided. The shape, and so the hydrostatics, is unchanged."""

    vertices: np.ndarray  # (axis, vertex): m from G, in the ship's axes, cluster by cluster
    faces: np.ndarray  # (face, 3): the vertices at its corners
    vertex_loads: np.ndarray  # (6, vertex): the wrench of unit pressure at one vertex, were the hull all wet
    middles: np.ndarray  # (cluster, axis): of a box around all the triangles that meet its vertices, m
    half_sizes: np.ndarray  # (cluster, axis): of the same box
    first_touching: np.ndarray  # vertex v is a corner of the faces touching[first_touching[v] : first_touching[v + 1]]
    touching: np.ndarray


class Wetting(NamedTuple):
    """Where the hull was wet when the pressure was last integrated. Few vertices cross the surface in a step."""

    heads: np.ndarray  # (vertex): the pressure in metres of water, or minus the height above the surface
    wet: np.ndarray  # (cluster): a bit for each vertex that is
    clusters: np.ndarray  # working space, for a list of them
    cut: np.ndarray  # (3, place): the corners of the faces that the surface cuts, the odd one out first; then zeros
    cut_faces: np.ndarray  # (place): the face that stands there
    places: np.ndarray  # (face): its place among those that are cut, or -1
    cut_count: np.ndarray  # as its only element


def dry_hull(mesh: PressureMesh) -> Wetting:
    """The state to start a run from. The first `pressure_wrench` finds what is wet."""
    face_count = len(mesh.faces)
    cluster_count = len(mesh.middles)
    return Wetting(
        heads=np.zeros(mesh.vertices.shape[1]),
        wet=np.zeros(cluster_count, dtype=np.int64),
        clusters=np.zeros(cluster_count, dtype=np.int64),
        cut=np.zeros((3, face_count + LANES), dtype=np.int32),
        cut_faces=np.full(face_count, -1, dtype=np.int32),
        places=np.full(face_count, -1, dtype=np.int32),
        cut_count=np.zeros(1, dtype=np.int64),
    )


def pressure_mesh(hull: Manifold, centre: np.ndarray, edge: float, lengthwise: float = 0.0) -> PressureMesh:
    """A mesh about G at `centre` (m, in the ship's frame), with edges up to about `edge` metres along the waves.

    `lengthwise` is the part along the ship of the unit vector of the waves' travel, so 0 for beam seas.
    """
    stretch = 1 / max(abs(lengthwise), 1 / _STRETCH)
    # One half mirrored, so that the triangulation cannot favour a side.
    mirrored = is_symmetric(hull, _LOPSIDED)
    part = hull.trim_by_plane((0, 1, 0), 0.0) if mirrored else hull
    squeezed = part.scale((1 / stretch, 1.0, 1.0))
    vertices, faces = mesh_of(squeezed.refine_to_length(edge))
    vertices *= (stretch, 1.0, 1.0)
    if mirrored:
        off_centreline = vertices[faces, 1].max(axis=1) > 1e-9 * edge
        vertices, faces = _both_sides(vertices, faces[off_centreline])
    order = _in_clusters(vertices / (stretch, 1.0, 1.0), np.arange(len(vertices)))
    new_numbers = np.argsort(order)
    return _laid_out(vertices[order] - centre, new_numbers[faces])


def _both_sides(vertices: np.ndarray, port_faces: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The vertices and faces of the port side and its mirror image."""
    used, renumbered = np.unique(port_faces, return_inverse=True)
    port = renumbered.reshape(-1, 3)
    starboard = port[:, ::-1] + len(used)
    return np.concatenate([vertices[used], vertices[used] * (1, -1, 1)]), np.concatenate([port, starboard])


def _in_clusters(points: np.ndarray, members: np.ndarray) -> np.ndarray:
    """The members in an order that makes each cluster compact, by halving their longest extent again and again."""
    if len(members) <= LANES:
        return members
    longest_axis = np.ptp(points[members], axis=0).argmax()
    members = members[np.argsort(points[members, longest_axis], kind="stable")]
    clusters_in_first_half = (len(members) + LANES) // (2 * LANES)
    halves = np.split(members, [clusters_in_first_half * LANES])
    return np.concatenate([_in_clusters(points, half) for half in halves])


def _laid_out(vertices: np.ndarray, faces: np.ndarray) -> PressureMesh:
    corners = vertices[faces]
    # A pressure that falls from 1 at a corner to 0 at the others gives a third of the area, and this first moment.
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, None] / 2
    levers = (corners + corners.sum(axis=1, keepdims=True)) / 12
    forces = -np.repeat(areas / 3, 3, axis=1)
    moments = -np.cross(levers, areas)
    loads = np.zeros((len(vertices), 6))
    np.add.at(loads, faces, np.concatenate([forces, moments], axis=2))

    low = vertices[::LANES].copy()
    high = vertices[::LANES].copy()
    np.minimum.at(low, faces // LANES, corners.min(axis=1, keepdims=True))
    np.maximum.at(high, faces // LANES, corners.max(axis=1, keepdims=True))

    in_whole_clusters = padded(vertices.T, "edge")
    faces_per_vertex = np.bincount(faces.ravel(), minlength=in_whole_clusters.shape[1])
    return PressureMesh(
        vertices=in_whole_clusters,
        faces=np.ascontiguousarray(faces, dtype=np.int32),
        vertex_loads=padded(loads.T),
        middles=(low + high) / 2,
        half_sizes=(high - low) / 2,
        first_touching=np.append(0, faces_per_vertex.cumsum()).astype(np.int32),
        touching=(np.argsort(faces.ravel(), kind="stable") // 3).astype(np.int32),
    )


@kernel
def pressure_wrench(
    mesh: PressureMesh, wetting: Wetting, field: WaveField, up: Vector, along: Vector, height: float
) -> Wrench:
    """The force and moment of the pressure in the ship's axes, over ρg, and so in m³ and m⁴. It updates `wetting`.

    `field` holds the waves of this instant. `up` and `along` are unit vectors in the ship's axes: the vertical, and
    the waves' direction of travel. G is `height` metres above the still water.
    """
    # Short loops, one after another, let the processor overlap the look-ups of several clusters.
    wet_count = _find_depths(mesh, wetting, field, up, along, height)
    clusters = wetting.clusters[:wet_count]
    for cluster in clusters:
        vertices = block(cluster * LANES)
        point = columns_at(mesh.vertices, vertices, 0)
        depth = wetting.heads[vertices]
        head = wave_head_at(field, dot(along, point), depth) - height - dot(up, point)
        wetting.heads[vertices] = where(depth > 0.0, max(head, 0.0), depth)

    force = moment = (double(0.0), double(0.0), double(0.0))
    for cluster in clusters:
        vertices = block(cluster * LANES)
        wet_head = max(wetting.heads[vertices], 0.0)
        force = add_scaled(force, columns_at(mesh.vertex_loads, vertices, 0), wet_head)
        moment = add_scaled(moment, columns_at(mesh.vertex_loads, vertices, 3), wet_head)

    _follow_waterline(mesh, wetting, clusters)
    correction = _cut_correction(mesh, wetting)
    return Wrench(add(summed_lanes(force), correction.force), add(summed_lanes(moment), correction.moment))


@kernel
def _find_depths(
    mesh: PressureMesh, wetting: Wetting, field: WaveField, up: Vector, along: Vector, height: float
) -> int:
    """Set the heads to the depths under the surface, and list and count the clusters that are wet or just were.

    The arguments are those of `pressure_wrench`. To spare a branch, every cluster is written at the end of the list,
    and the list grows only if it belongs there.
    """
    crest_above_g = highest_crest(field) - height
    tilt = (abs(up[0]), abs(up[1]), abs(up[2]))
    near_count = 0
    for cluster in range(len(mesh.middles)):
        lowest = dot(up, row(mesh.middles, cluster)) - dot(tilt, row(mesh.half_sizes, cluster))
        is_clear = lowest > crest_above_g
        wetting.clusters[near_count] = cluster
        near_count += not is_clear or wetting.wet[cluster] != 0

    for cluster in wetting.clusters[:near_count]:
        vertices = block(cluster * LANES)
        point = columns_at(mesh.vertices, vertices, 0)
        wetting.heads[vertices] = surface_at(field, dot(along, point)) - height - dot(up, point)

    wet_count = 0
    for cluster in wetting.clusters[:near_count]:
        wetting.clusters[wet_count] = cluster
        wet_now = true_lanes(wetting.heads[block(cluster * LANES)] > 0.0)
        wet_count += (wet_now | wetting.wet[cluster]) != 0
    return wet_count


@kernel
def _follow_waterline(mesh: PressureMesh, wetting: Wetting, clusters: np.ndarray) -> None:
    """Review the faces at those vertices of the listed `clusters` that have crossed the surface."""
    for cluster in clusters:
        vertex = cluster * LANES
        wet_now = true_lanes(wetting.heads[block(vertex)] > 0.0)
        crossed = wet_now ^ wetting.wet[cluster]  # a bit for each vertex
        wetting.wet[cluster] = wet_now
        while crossed:
            if crossed & 1:
                for face in mesh.touching[mesh.first_touching[vertex] : mesh.first_touching[vertex + 1]]:
                    _review_face(mesh, wetting, face)
            crossed >>= 1
            vertex += 1


@kernel
def _review_face(mesh: PressureMesh, wetting: Wetting, face: int) -> None:
    """Enter the face with the number `face` among those that are cut, or strike it off."""
    cut = wetting.cut
    place = wetting.places[face]
    a, b, c = mesh.faces[face, 0], mesh.faces[face, 1], mesh.faces[face, 2]
    wet_a = wetting.heads[a] > 0.0
    wet_b = wetting.heads[b] > 0.0
    wet_c = wetting.heads[c] > 0.0
    if wet_a != wet_b or wet_a != wet_c:
        if place < 0:
            place = wetting.cut_count[0]
            wetting.cut_count[0] += 1
        wetting.places[face] = place
        wetting.cut_faces[place] = face
        if wet_b == wet_c:
            odd_first = (a, b, c)
        elif wet_a == wet_c:
            odd_first = (b, c, a)
        else:
            odd_first = (c, a, b)
        cut[0, place], cut[1, place], cut[2, place] = odd_first
    elif place >= 0:
        # The last face of the list takes its place.
        last = wetting.cut_count[0] - 1
        wetting.cut_count[0] = last
        wetting.cut_faces[place] = wetting.cut_faces[last]
        wetting.places[wetting.cut_faces[last]] = place
        wetting.places[face] = -1
        for corner in range(3):
            cut[corner, place] = cut[corner, last]
            cut[corner, last] = 0


@kernel
def _cut_correction(mesh: PressureMesh, wetting: Wetting) -> Wrench:
    """What turns a pressure that falls to zero at the dry vertices into one that does so where the surface cuts.

    It is summed over the faces that `wetting` lists as cut, in the units of `pressure_wrench`. The tip of a face is
    the corner that is alone on its side of the surface.
    """
    force = moment = (double(0.0), double(0.0), double(0.0))
    for first in range(0, wetting.cut_count[0], LANES):
        tip_vertex = wetting.cut[0][block(first)]
        left_vertex = wetting.cut[1][block(first)]
        right_vertex = wetting.cut[2][block(first)]
        tip = columns_at(mesh.vertices, tip_vertex, 0)
        head = wetting.heads[tip_vertex]
        left_edge = subtract(columns_at(mesh.vertices, left_vertex, 0), tip)
        right_edge = subtract(columns_at(mesh.vertices, right_vertex, 0), tip)

        # The shares of the two edges, and of the area, that lie on the tip's side of the surface.
        is_filling = tip_vertex == left_vertex  # the zeros after the end of the list
        left_share = where(is_filling, 0.0, head / (head - wetting.heads[left_vertex]))
        right_share = where(is_filling, 0.0, head / (head - wetting.heads[right_vertex]))
        push = scale(cross(left_edge, right_edge), abs(head) / 6)
        area_share = left_share * right_share

        lever = scale(tip, 1 - area_share)
        lever = add_scaled(lever, left_edge, (1 - area_share * left_share) / 4)
        lever = add_scaled(lever, right_edge, (1 - area_share * right_share) / 4)
        force = add_scaled(force, push, 1 - area_share)
        moment = add(moment, cross(lever, push))
    return Wrench(summed_lanes(force), summed_lanes(moment))
