"""A new mesh of the wetted hull for the boundary-element solver, lofted through transverse sections."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from manifold3d import CrossSection, Manifold, triangulate

from hydro.statics.hydrostatics import Position
from hydro.statics.solid import below, bounds_of, edges_of, is_symmetric, rectangle, stood_on_stern
from hydro.support.errors import InputError

VOLUME_TOLERANCE = 0.01
_ASPECT = 2.5  # a panel's length over its girth on a slender hull, along which the flow varies least in beam seas
_NEGLIGIBLE = 1e-3  # of the displaced volume
_CORNER = np.radians(35)
_REFINEMENTS = (1.0, 1.2, 1.45, 1.75, 2.1)


@dataclass(frozen=True, eq=False)
class PanelMesh:
    """Quadrilaterals shaped (panels, 4, 3), in level axes with z = 0 in the surface.

    A triangle repeats its last corner. When `mirrored`, only the port half is held.
    """

    hull: np.ndarray
    lid: np.ndarray
    mirrored: bool

    @property
    def volume(self) -> float:
        halves = np.linalg.det(self.hull[:, :3]) + np.linalg.det(self.hull[:, [0, 2, 3]])
        return float(halves.sum()) / 6 * (2 if self.mirrored else 1)


def panel_mesh(hull: Manifold, position: Position, size: float) -> PanelMesh:
    """Panels about `size` across, or finer where that is needed to keep the displaced volume."""
    wetted = below(hull, position.up, position.level)
    mirrored = position.roll == 0 and is_symmetric(wetted, VOLUME_TOLERANCE / 5)
    parts = [(y, part) for y in ((1.0,) if mirrored else (1.0, -1.0)) for part in _parts(wetted, y)]
    for refinement in _REFINEMENTS:
        lofts = [_loft(part, position, y_sign, size, refinement) for y_sign, part in parts]
        panels, lid = (position.in_earth_frame(np.concatenate(own)) for own in zip(*lofts, strict=True))
        panels[..., 2], lid[..., 2] = np.minimum(panels[..., 2], 0.0), 0.0
        mesh = PanelMesh(panels, lid, mirrored)
        error = mesh.volume / wetted.volume() - 1
        if abs(error) < VOLUME_TOLERANCE:
            return mesh
    raise InputError(
        f"The panel mesh misses the hull's volume by {error:.1%}, and may miss by {VOLUME_TOLERANCE:.0%}. "
        f"Set model.panel_size below {size / refinement:.2g}, or take appendages off the hull mesh."
    )


def _parts(wetted: Manifold, y_sign: float) -> list[Manifold]:
    """The separate hulls on one side of the centreline, mirrored to port. No lid may span the water between them."""
    half = (wetted if y_sign > 0 else wetted.mirror((0, 1, 0))).trim_by_plane((0, 1, 0), 0.0)
    parts = [part for part in half.decompose() if part.volume() > _NEGLIGIBLE * wetted.volume()]
    return [stood_on_stern(part) for part in ([half] if len(parts) == 1 else parts)]


def _loft(
    half: Manifold, position: Position, y_sign: float, nominal: float, refinement: float
) -> tuple[np.ndarray, np.ndarray]:
    """Hull and lid panels of one of those parts, in the ship's frame."""
    up = np.array(position.up) * (1, y_sign, 1)
    (low, high), size = bounds_of(half), nominal / refinement
    breadth, _, length = high - low
    # A hull that lies off the centreline is slender: it loses its volume around the girth, which is refined first.
    spacing = nominal if low[0] > size and refinement < _REFINEMENTS[-2] else size
    stations = _stations(half, spacing * float(np.clip(length / (4 * breadth), 1.0, _ASPECT)))
    sections = [half.slice(x) for x in stations]
    outlines = [_outline(s, x, up, position.level, size) for s, x in zip(sections, stations, strict=True)]
    girth = max(np.linalg.norm(np.diff(outline, axis=0), axis=1).sum() for outline in outlines)
    count = max(4, round(girth / size))
    net = np.array([_resampled(outline, count, size) for outline in outlines])

    stern, bow = _end_cap(sections[0], stations[0], size), _end_cap(sections[-1], stations[-1], size)
    panels = np.concatenate([_quads(net)[:, ::-1], stern[:, ::-1], bow])
    depth = position.level - panels @ up
    # Between separate parts of a section, the loft runs along the centreline or the surface.
    real = (panels[..., 1].max(axis=1) > 1e-4 * size) & (depth.max(axis=1) > 1e-3 * size)
    panels = panels[real & (_areas(panels) > 1e-4 * size**2)]
    lid = _lid(net, up, position.level, size, spacing)
    return (panels, lid) if y_sign > 0 else (panels[:, ::-1] * (1, -1, 1), lid[:, ::-1] * (1, -1, 1))


def _stations(half: Manifold, spacing: float) -> np.ndarray:
    """Values of x: closer at the ends, with more where the sectional area is not linear between them."""
    low, high = bounds_of(half)
    margin = 1e-3 * spacing
    count = max(8, round((high[2] - low[2]) / spacing))
    even = np.linspace(0, 1, count + 1)
    graded = even - 0.4 * np.sin(2 * np.pi * even) / (2 * np.pi)
    stations = low[2] + margin + graded * (high[2] - low[2] - 2 * margin)
    for _ in range(count // 4):
        middles = (stations[1:] + stations[:-1]) / 2
        area, middle_area = (np.array([half.slice(x).area() for x in xs]) for xs in (stations, middles))
        missed = np.abs(middle_area - (area[1:] + area[:-1]) / 2) * np.diff(stations)
        if missed.max() < 2e-4 * half.volume():
            break
        stations = np.sort(np.append(stations, middles[missed.argmax()]))
    return stations


def _outline(section: CrossSection, x: float, up: np.ndarray, level: float, size: float) -> np.ndarray:
    """The shell of a half section as one line of points (x, y, z), from the keel to the waterline."""
    start, end = (np.column_stack([np.full(len(p), x), p]) for p in edges_of(section))
    near = 1e-6 * size
    on_centreline = np.maximum(start[:, 1], end[:, 1]) < near
    on_surface = np.maximum(level - start @ up, level - end @ up) < near
    shell = np.flatnonzero(~on_centreline & ~on_surface)
    if len(shell) == 0:
        return np.tile([x, 0.0, (level - up[0] * x) / up[2]], (2, 1))
    breaks = np.flatnonzero((start[shell[1:]] != end[shell[:-1]]).any(axis=1)) + 1
    pieces = [np.vstack([start[run], end[run[-1]]]) for run in np.split(shell, breaks)]
    # A loop may begin in the middle of the shell, which leaves that piece in two.
    for head in list(pieces):
        tail = next((p for p in pieces if p is not head and (p[0] == head[-1]).all()), None)
        if tail is not None and any(p is head for p in pieces):
            pieces = [p for p in pieces if p is not head and p is not tail] + [np.vstack([head, tail[1:]])]
    return np.concatenate(sorted(pieces, key=lambda piece: (round(piece[0, 1] / size, 3), piece[0, 2])))


def _resampled(outline: np.ndarray, count: int, size: float) -> np.ndarray:
    """`count` + 1 points on a line: closer in bends and at the waterline, and on each sharp corner."""
    distinct = np.append(True, np.linalg.norm(np.diff(outline, axis=0), axis=1) > 1e-5 * size)
    outline = outline[distinct]
    if len(outline) < 2:
        return np.tile(outline[0], (count + 1, 1))
    steps = np.diff(outline, axis=0)
    along = np.append(0.0, np.cumsum(np.linalg.norm(steps, axis=1)))
    along /= along[-1]
    turn = np.abs(np.diff(np.unwrap(np.arctan2(steps[:, 2], steps[:, 1]))))

    fine = np.linspace(0, 1, 40 * count)
    nearness = np.exp(-np.abs(fine[:, None] - along[1:]) * count)
    weight = np.cumsum(1.0 + nearness @ np.append(1.5 * turn, 1.5))
    nodes = np.interp(np.linspace(weight[0], weight[-1], count + 1), weight, fine)
    for corner in sorted(np.flatnonzero(turn > _CORNER), key=lambda i: turn[i]):
        nodes[1 + np.abs(nodes[1:-1] - along[corner + 1]).argmin()] = along[corner + 1]
    return np.column_stack([np.interp(nodes, along, outline[:, axis]) for axis in range(3)])


def _quads(net: np.ndarray) -> np.ndarray:
    return np.stack([net[:-1, :-1], net[1:, :-1], net[1:, 1:], net[:-1, 1:]], axis=2).reshape(-1, 4, 3)


def _areas(panels: np.ndarray) -> np.ndarray:
    return np.linalg.norm(np.cross(panels[:, 2] - panels[:, 0], panels[:, 3] - panels[:, 1]), axis=1) / 2


def _end_cap(section: CrossSection, x: float, size: float) -> np.ndarray:
    """Panels that face forward and fill a section, such as a transom."""
    faces: list[np.ndarray] = []
    if section.area() > 0.05 * size**2:
        y0, z0, y1, z1 = section.bounds()
        ys, zs = (np.linspace(a, b, max(1, round((b - a) / size)) + 1) for a, b in ((y0, y1), (z0, z1)))
        for cell in (rectangle(y, z) for y in pairwise(ys) for z in pairwise(zs)):
            for loop in map(np.asarray, (section ^ cell).simplify(0.03 * size).to_polygons()):
                faces += [loop] if len(loop) == 4 else list(loop[triangulate([loop])[:, [0, 1, 2, 2]]])
    return np.insert(np.reshape(faces, (-1, 4, 2)), 0, x, axis=2)


def _lid(net: np.ndarray, up: np.ndarray, level: float, size: float, spacing: float) -> np.ndarray:
    """Panels on the inner waterplane, which remove the irregular frequencies."""

    def on_surface(points: np.ndarray) -> np.ndarray:
        return np.abs(level - points @ up) < 1e-4 * size

    outer = np.where(on_surface(net[:, -1])[:, None], net[:, -1], net[:, -1] * (1, 0, 1))
    inner = np.where(on_surface(net[:, 0])[:, None], net[:, 0], net[:, 0] * (1, 0, 1))
    for points in (outer, inner):
        points[:, 2] += (level - points @ up) / up[2]
    count = max(2, round((outer - inner)[:, 1].max() / (2 * spacing)))
    lid = _quads(inner[:, None] + np.linspace(0, 1, count + 1)[:, None] * (outer - inner)[:, None])
    # Over a shallow overhang a lid would all but touch the hull, and the solution would be ill-conditioned.
    mean_depth = np.array([(level - section @ up).mean() for section in net])
    deep = np.repeat(np.minimum(mean_depth[1:], mean_depth[:-1]) > 0.3 * size, count)
    return lid[deep & (_areas(lid) > 0.05 * size**2)]
