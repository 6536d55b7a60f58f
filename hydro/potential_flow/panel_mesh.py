"""A new mesh of the wetted hull for the boundary-element solver, lofted through transverse sections.

Each side is cut at stations, each section's shell is divided into the same number of pieces, and the points of
neighbouring sections are joined into quadrilaterals. Flat caps close the ends, and a lid covers the waterplane.
"""

from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np
from manifold3d import CrossSection, Manifold, triangulate

from hydro.statics.hydrostatics import Position
from hydro.statics.solid import below, bounds_of, edges_of, is_symmetric, rectangle, stood_on_stern
from hydro.support.errors import InputError

VOLUME_TOLERANCE = 0.01  # of the displaced volume
_NEGLIGIBLE = 1e-3  # of the same: a smaller separate part gets no panels
_WORST_INTERVAL = 2e-4  # of a part's volume: an interval between stations that misses more is halved
_ASPECT = 2.5  # a panel's length over its girth on a slender hull, along which the flow varies least in beam seas
_REFINEMENTS = (1.0, 1.2, 1.45, 1.75, 2.1)  # by which the size is divided, until the volume is kept
_LEAST_INTERVALS = 8  # along the ship
_LEAST_PANELS_IN_GIRTH = 4
_END_CROWDING = 0.4  # the share by which stations lie closer at the ends
_BEND_CROWDING = 1.5  # how much denser points lie at the waterline, and for each radian of a bend
_CORNER = np.radians(35)  # a sharper bend gets a point of its own
_SHALLOWEST_UNDER_LID = 0.3  # panel sizes
_SMALLEST_FLAT = 0.05  # of the size squared: a smaller end cap or panel of the lid is left out

_ONTO_CENTRELINE = (1, 0, 1)
_TO_OTHER_SIDE = (1, -1, 1)


@dataclass(frozen=True, eq=False)
class PanelMesh:
    """Quadrilaterals shaped (panels, 4, 3), in metres, in level axes with z = 0 in the surface.

    A triangle repeats its last corner. When `mirrored`, only the port half is held.
    """

    hull: np.ndarray
    lid: np.ndarray  # on the waterplane inside the hull
    mirrored: bool

    @property
    def volume(self) -> float:
        """What the panels of both sides displace, in m³."""
        determinants = np.linalg.det(self.hull[:, :3]) + np.linalg.det(self.hull[:, [0, 2, 3]])
        described = float(determinants.sum()) / 6
        return 2 * described if self.mirrored else described


def panel_mesh(hull: Manifold, position: Position, size: float) -> PanelMesh:
    """Panels on the hull as it floats, about `size` metres across, or finer if that is needed to keep its volume."""
    wetted = below(hull, position.up, position.level)
    mirrored = position.roll == 0 and is_symmetric(wetted, VOLUME_TOLERANCE / 5)
    y_signs = (1.0,) if mirrored else (1.0, -1.0)
    parts = [(y_sign, part) for y_sign in y_signs for part in _parts(wetted, y_sign)]
    for refinement in _REFINEMENTS:
        lofts = [_loft(part, position, y_sign, size, refinement) for y_sign, part in parts]
        panels_by_part, lids_by_part = zip(*lofts, strict=True)
        panels = position.in_earth_frame(np.concatenate(panels_by_part))
        panels[..., 2] = np.minimum(panels[..., 2], 0.0)
        lid = position.in_earth_frame(np.concatenate(lids_by_part))
        lid[..., 2] = 0.0
        mesh = PanelMesh(hull=panels, lid=lid, mirrored=mirrored)
        error = mesh.volume / wetted.volume() - 1
        if abs(error) < VOLUME_TOLERANCE:
            return mesh
    raise InputError(
        f"The panel mesh misses the hull's volume by {error:.1%}, and may miss by {VOLUME_TOLERANCE:.0%}. "
        f"Set model.panel_size below {size / refinement:.2g}, or take appendages off the hull mesh."
    )


def _parts(wetted: Manifold, y_sign: float) -> list[Manifold]:
    """The separate hulls on one side of the centreline, mirrored to port. No lid may span the water between them.

    They are stood on their sterns, so their axes are the ship's y, z and x.
    """
    to_port = wetted if y_sign > 0 else wetted.mirror((0, 1, 0))
    half = to_port.trim_by_plane((0, 1, 0), 0.0)
    parts = [part for part in half.decompose() if part.volume() > _NEGLIGIBLE * wetted.volume()]
    if len(parts) == 1:
        parts = [half]
    return [stood_on_stern(part) for part in parts]


def _loft(
    half: Manifold, position: Position, y_sign: float, nominal_size: float, refinement: float
) -> tuple[np.ndarray, np.ndarray]:
    """The hull's and the lid's panels for one of those parts, in the ship's frame."""
    up = np.array(position.up) * (1, y_sign, 1)
    size = nominal_size / refinement
    low, high = bounds_of(half)
    breadth, _, length = high - low
    # A hull that lies off the centreline is slender: it loses its volume around the girth, which is refined first.
    is_off_centreline = low[0] > size
    spacing = nominal_size if is_off_centreline and refinement < _REFINEMENTS[-2] else size
    aspect = float(np.clip(length / (4 * breadth), 1.0, _ASPECT))

    stations = _stations(half, spacing * aspect)
    sections = [half.slice(x) for x in stations]
    outlines = [_outline(section, x, up, position.level, size) for section, x in zip(sections, stations, strict=True)]
    girth = max(np.linalg.norm(np.diff(outline, axis=0), axis=1).sum() for outline in outlines)
    count = max(_LEAST_PANELS_IN_GIRTH, round(girth / size))
    net = np.array([_resampled(outline, count, size) for outline in outlines])  # (station, point, 3)

    stern = _end_cap(sections[0], stations[0], size)
    bow = _end_cap(sections[-1], stations[-1], size)
    panels = np.concatenate([_quads(net)[:, ::-1], stern[:, ::-1], bow])
    # Between separate parts of a section, the loft runs along the centreline or the surface.
    leaves_centreline = panels[..., 1].max(axis=1) > 1e-4 * size
    leaves_surface = (position.level - panels @ up).max(axis=1) > 1e-3 * size
    has_area = _areas(panels) > 1e-4 * size**2
    panels = panels[leaves_centreline & leaves_surface & has_area]
    lid = _lid(net, up, position.level, size, spacing)
    if y_sign > 0:
        return panels, lid
    return panels[:, ::-1] * _TO_OTHER_SIDE, lid[:, ::-1] * _TO_OTHER_SIDE


def _stations(half: Manifold, spacing: float) -> np.ndarray:
    """Values of x: closer at the ends, with more where the sectional area is not linear between them."""
    (_, _, aft), (_, _, fore) = bounds_of(half)
    margin = 1e-3 * spacing  # a slice at the very end would be empty
    count = max(_LEAST_INTERVALS, round((fore - aft) / spacing))
    even = np.linspace(0, 1, count + 1)
    graded = even - _END_CROWDING * np.sin(2 * np.pi * even) / (2 * np.pi)
    stations = aft + margin + graded * (fore - aft - 2 * margin)
    for _ in range(count // 4):
        middles = (stations[1:] + stations[:-1]) / 2
        areas = np.array([half.slice(x).area() for x in stations])
        middle_areas = np.array([half.slice(x).area() for x in middles])
        missed_volumes = np.abs(middle_areas - (areas[1:] + areas[:-1]) / 2) * np.diff(stations)
        if missed_volumes.max() < _WORST_INTERVAL * half.volume():
            break
        stations = np.sort(np.append(stations, middles[missed_volumes.argmax()]))
    return stations


def _outline(section: CrossSection, x: float, up: np.ndarray, level: float, size: float) -> np.ndarray:
    """The shell of a half section as one line of points (x, y, z), from the keel to the waterline."""
    start, end = (np.column_stack([np.full(len(points), x), points]) for points in edges_of(section))
    near = 1e-6 * size
    on_centreline = np.maximum(start[:, 1], end[:, 1]) < near
    on_surface = np.maximum(level - start @ up, level - end @ up) < near
    shell = np.flatnonzero(~on_centreline & ~on_surface)
    if len(shell) == 0:
        draught = (level - up[0] * x) / up[2]
        return np.tile([x, 0.0, draught], (2, 1))
    breaks = np.flatnonzero((start[shell[1:]] != end[shell[:-1]]).any(axis=1)) + 1
    pieces = _rejoined([np.vstack([start[run], end[run[-1]]]) for run in np.split(shell, breaks)])
    pieces.sort(key=lambda piece: (round(piece[0, 1] / size, 3), piece[0, 2]))  # outward, and then upward
    return np.concatenate(pieces)


def _rejoined(pieces: list[np.ndarray]) -> list[np.ndarray]:
    """Lines, joined where one starts at the end of another. A loop that begins amid the shell leaves it in two."""
    for head in list(pieces):
        tails = [piece for piece in pieces if piece is not head and (piece[0] == head[-1]).all()]
        is_unjoined = any(piece is head for piece in pieces)
        if tails and is_unjoined:
            others = [piece for piece in pieces if piece is not head and piece is not tails[0]]
            pieces = [*others, np.vstack([head, tails[0][1:]])]
    return pieces


def _resampled(outline: np.ndarray, count: int, size: float) -> np.ndarray:
    """`count` + 1 points on a line: closer in bends and at the waterline, and on each sharp corner."""
    is_distinct = np.append(True, np.linalg.norm(np.diff(outline, axis=0), axis=1) > 1e-5 * size)
    outline = outline[is_distinct]
    if len(outline) < 2:
        return np.tile(outline[0], (count + 1, 1))
    steps = np.diff(outline, axis=0)
    along = np.append(0.0, np.cumsum(np.linalg.norm(steps, axis=1)))
    along /= along[-1]
    turns = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 2], steps[:, 1]))))

    fine = np.linspace(0, 1, 40 * count)
    nearness = np.exp(-np.abs(fine[:, None] - along[1:]) * count)
    density = 1.0 + nearness @ np.append(_BEND_CROWDING * turns, _BEND_CROWDING)
    cumulative = np.cumsum(density)
    nodes = np.interp(np.linspace(cumulative[0], cumulative[-1], count + 1), cumulative, fine)
    # The sharpest corner comes last, so it wins a node that two of them want.
    for corner in sorted(np.flatnonzero(turns > _CORNER), key=lambda index: turns[index]):
        nearest_node = 1 + np.abs(nodes[1:-1] - along[corner + 1]).argmin()
        nodes[nearest_node] = along[corner + 1]
    return np.column_stack([np.interp(nodes, along, outline[:, axis]) for axis in range(3)])


def _quads(net: np.ndarray) -> np.ndarray:
    return np.stack([net[:-1, :-1], net[1:, :-1], net[1:, 1:], net[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def _areas(panels: np.ndarray) -> np.ndarray:
    return np.linalg.norm(np.cross(panels[:, 2] - panels[:, 0], panels[:, 3] - panels[:, 1]), axis=1) / 2


def _end_cap(section: CrossSection, x: float, size: float) -> np.ndarray:
    """Panels that face forward and fill a section, such as a transom."""

    def intervals(low: float, high: float) -> list[tuple[float, float]]:
        count = max(1, round((high - low) / size))
        return list(pairwise(np.linspace(low, high, count + 1)))

    faces: list[np.ndarray] = []
    if section.area() > _SMALLEST_FLAT * size**2:
        inner, bottom, outer, top = section.bounds()
        for y, z in product(intervals(inner, outer), intervals(bottom, top)):
            cell = (section ^ rectangle(y, z)).simplify(0.03 * size)
            for loop in map(np.asarray, cell.to_polygons()):
                if len(loop) == 4:
                    faces.append(loop)
                else:
                    faces.extend(loop[triangulate([loop])[:, [0, 1, 2, 2]]])
    return np.insert(np.reshape(faces, (-1, 4, 2)), 0, x, axis=2)


def _lid(net: np.ndarray, up: np.ndarray, level: float, size: float, spacing: float) -> np.ndarray:
    """Panels on the inner waterplane, which remove the irregular frequencies."""

    def edge_at(shell_ends: np.ndarray) -> np.ndarray:
        """Each end that lies in the surface, or else the surface's point on the centreline."""
        on_surface = np.abs(level - shell_ends @ up) < 1e-4 * size
        points = np.where(on_surface[:, None], shell_ends, shell_ends * _ONTO_CENTRELINE)
        points[:, 2] += (level - points @ up) / up[2]
        return points

    inner = edge_at(net[:, 0])
    across = edge_at(net[:, -1]) - inner
    count = max(2, round(across[:, 1].max() / (2 * spacing)))
    lid = _quads(inner[:, None] + np.linspace(0, 1, count + 1)[:, None] * across[:, None])
    # Over a shallow overhang a lid would all but touch the hull, and the solution would be ill-conditioned.
    mean_depth = np.array([(level - section @ up).mean() for section in net])
    is_deep = np.minimum(mean_depth[1:], mean_depth[:-1]) > _SHALLOWEST_UNDER_LID * size
    return lid[np.repeat(is_deep, count) & (_areas(lid) > _SMALLEST_FLAT * size**2)]
