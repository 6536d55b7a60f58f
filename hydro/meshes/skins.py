"""Telling the outside of a mesh from the decks, bulkheads and fins that are joined to it."""

from typing import NamedTuple

import numpy as np

from hydro.meshes.topology import Edges, first_of_each, group_means, groups, opposite_vertices, unit

_ANY_DIRECTION = np.array([0.5377, 0.3188, 0.7806])  # along no plane that a ship is likely to have


class Skins(NamedTuple):
    """One value for each face. A face with neither side on the outside is inner, and one with both is a fin."""

    piece: np.ndarray  # the same number for faces that are joined by edges
    front_is_outside: np.ndarray
    back_is_outside: np.ndarray


def skins_of(vertices: np.ndarray, faces: np.ndarray) -> Skins:
    """Each face has two sides. Those that an ant could walk between, without rounding an open edge, form a skin.

    Of the skins of one piece, the outer is that which encloses the most.
    """
    count = len(faces)  # the front of face f is side f, and its back is side count + f
    edges = Edges.of(faces)
    leaving, arriving = _neighbours_round_edges(vertices, faces, edges).T
    # Turning right-handedly about an edge, one leaves a face by its front if the face runs the edge's way.
    ascending = edges.ends[:, 0] < edges.ends[:, 1]
    side_left = leaving // 3 + np.where(ascending[leaving], 0, count)
    side_met = arriving // 3 + np.where(ascending[arriving], count, 0)
    joined_sides = np.column_stack([side_left, side_met])
    skin = groups(2 * count, joined_sides)
    piece = groups(count, joined_sides % count)

    middles = group_means(piece, vertices[faces].mean(axis=1))
    cones = np.linalg.det(vertices[faces] - middles[piece][:, None])  # six times the volume under each face
    enclosed = np.bincount(skin, np.concatenate([cones, -cones]))
    sides_by_volume = np.argsort(-enclosed[skin], kind="stable")
    outer_side = sides_by_volume[first_of_each(piece[sides_by_volume % count])]  # one for each piece
    outer_skin = skin[outer_side][piece]
    return Skins(piece=piece, front_is_outside=skin[:count] == outer_skin, back_is_outside=skin[count:] == outer_skin)


def _neighbours_round_edges(vertices: np.ndarray, faces: np.ndarray, edges: Edges) -> np.ndarray:
    """Pairs of rows of `edges`: a face, and the next that is met in turning about an edge of it."""
    sheet = groups(len(faces), edges.pairs // 3)  # faces that are joined by edges which no third face shares
    rows = np.flatnonzero(edges.sharing > 1)
    lines = _lines_apart_for_solids(edges, sheet) if (edges.sharing > 2).any() else edges.line
    line = lines[rows]

    start, end = vertices[np.sort(edges.ends[rows], axis=1).T]
    axis = unit(end - start)
    arm = vertices[opposite_vertices(faces, rows)] - start
    across = np.cross(axis, _ANY_DIRECTION)
    angle = np.arctan2(np.sum(arm * np.cross(axis, across), axis=1), np.sum(arm * across, axis=1))
    # Sheets that coincide are lifted apart, in the same order at all their edges.
    lift = 1e-4 * sheet[rows // 3] / (sheet.max() + 1)
    angle += lift * np.sign(np.cross(axis, arm) @ _ANY_DIRECTION)

    order = np.lexsort((angle, line))
    rows = rows[order]
    _, starts, counts = np.unique(line[order], return_index=True, return_counts=True)
    following = np.arange(1, len(rows) + 1)
    following[starts + counts - 1] = starts  # the last about each line is followed by the first
    return np.column_stack([rows, rows[following]])[rows != rows[following]]


def _lines_apart_for_solids(edges: Edges, sheet: np.ndarray) -> np.ndarray:
    """`edges.line`, with new numbers in each sheet that is closed by itself.

    Such a sheet is a solid of its own, which may well overlap those that it touches.
    """
    sheet_of_row = np.repeat(sheet, 3)
    line_and_sheet = edges.line * (sheet.max() + 1) + sheet_of_row
    _, line_in_sheet, uses = np.unique(line_and_sheet, return_inverse=True, return_counts=True)
    is_closed = np.bincount(sheet_of_row, uses[line_in_sheet] % 2) == 0
    return np.where(is_closed[sheet_of_row], len(edges.line) + line_in_sheet, edges.line)
