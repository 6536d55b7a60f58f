"""Reading a triangle mesh from a user's file."""

import codecs
import contextlib
import io
import re
import tempfile
from collections.abc import Callable
from pathlib import Path

import meshio
import numpy as np

from hydro.meshes.polygons import triangles_of
from hydro.meshes.text_formats import is_nemoh, read_gdf, read_nemoh, read_obj, read_off, read_polydata
from hydro.meshes.topology import diagonal_of
from hydro.support.errors import InputError
from hydro.support.text_file import content_of, decoded
from hydro.support.threads import without_warnings

_X, _Y, _Z = np.eye(3)
AXES = {"+x": _X, "-x": -_X, "+y": _Y, "-y": -_Y, "+z": _Z, "-z": -_Z}
MOST_TRIANGLES = 2_000_000
LARGEST_COORDINATE = 1e9

_FORMATS = "STL, OBJ, PLY, Gmsh, VTK, GDF or a Nemoh mesh"
# meshio's kinds of face, and how many of their first nodes are corners.
_CORNERS = {"triangle": 3, "triangle6": 3, "quad": 4, "quad8": 4, "quad9": 4, "polygon": None}
_STL_HEADER_BYTES = 84  # of a binary file; the last four hold the number of triangles
_STL_TRIANGLE_BYTES = 50
_MOST_READS_AT_END = 100


def read_triangles(path: Path) -> np.ndarray:
    """The corners of every triangle in a mesh file, shaped (triangles, 3, 3). Other polygons are divided."""
    if not path.is_file():
        raise InputError(f"{path}: no such mesh file. Paths are relative to the ship file.")
    blocks = [block for block in _polygons(path) if block.size and block.shape[1] > 2]
    if not blocks:
        raise InputError(f"{path}: holds no surface in three dimensions. Export the surface as triangles.")
    _check_count(path, sum(len(block) * (block.shape[1] - 2) for block in blocks))
    points = np.concatenate([block.reshape(-1, 3) for block in blocks])
    if not (np.abs(points) < LARGEST_COORDINATE).all():
        raise InputError(f"{path}: some coordinates are not finite numbers, or absurdly large. Export the mesh again.")
    size = diagonal_of(points)
    return np.concatenate([triangles_of(block, size) for block in blocks])


def ship_axes(forward: str, up: str) -> np.ndarray:
    """Rows that point forward, to port and up, in a right-handed file. The arguments are keys of `AXES`."""
    return np.array([AXES[forward], np.cross(AXES[up], AXES[forward]), AXES[up]])


def in_ship_axes(
    triangles: np.ndarray, forward: str, up: str, origin: np.ndarray, metres_per_unit: float
) -> np.ndarray:
    """The coordinates of a right-handed file, in metres with x forward, y to port and z up.

    `forward` and `up` are the file's axes, as keys of `AXES`. `origin` is the ship's, in the file's coordinates.
    """
    return (triangles - origin) @ ship_axes(forward, up).T * metres_per_unit


def _check_count(path: Path, count: int) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(
            f"{path}: has {count:,} triangles, and the limit is {MOST_TRIANGLES:,}. Export it with a coarser tolerance."
        )


def _polygons(path: Path) -> list[np.ndarray]:
    """The file's faces in blocks, each shaped (polygons, corners, 3)."""
    suffix = path.suffix.lower()
    if suffix == ".gdf":
        return _read_text(path, read_gdf, "a low-order GDF file with as many panels as its fourth line declares")
    if suffix == ".obj":
        return _read_text(path, read_obj, "an OBJ file whose faces refer to its vertices")
    if suffix == ".off":
        return _read_text(path, read_off, "a whole OFF file")
    if suffix in (".csv", ".xlsx", ".xlsm", ".xls"):
        raise InputError(f"{path}: is a table, not a mesh. For a table of offsets write offsets instead of mesh.")
    if suffix in (".dat", ".mar", ".nem", ".txt", "") and is_nemoh(decoded(path)[0]):
        return _read_text(path, read_nemoh, "a whole Nemoh mesh, with its nodes and then its panels")
    content = _tidied(content_of(path), suffix)
    if suffix == ".vtk" and re.search(rb"DATASET\s+POLYDATA", content[:1000], re.IGNORECASE):
        return _read_text(path, read_polydata, "whole VTK polydata with polygons, saved as ASCII")
    if suffix == ".stl":
        count = int.from_bytes(content[_STL_HEADER_BYTES - 4 : _STL_HEADER_BYTES], "little")
        is_binary = len(content) == _STL_HEADER_BYTES + _STL_TRIANGLE_BYTES * count
        if is_binary:
            _check_count(path, count)
    return _read_with_meshio(path, content)


def _read_text(path: Path, reader: Callable[[str], list[np.ndarray]], expected: str) -> list[np.ndarray]:
    try:
        with np.errstate(invalid="ignore"):
            text, _ = decoded(path)
            return reader(text)
    except (ValueError, IndexError, OverflowError):
        raise InputError(f"{path}: is not {expected}. Export it again.") from None


class _Finite(io.BufferedReader):
    """Some of meshio's readers go on asking for lines for ever when a file is cut short."""

    asked_at_end = 0

    def readline(self, size: int | None = -1) -> bytes:
        line = super().readline(size)
        if not line:
            self.asked_at_end += 1
        if self.asked_at_end > _MOST_READS_AT_END:
            raise EOFError
        return line


def _read_with_meshio(path: Path, content: bytes) -> list[np.ndarray]:
    # meshio overflows harmlessly when it sizes up an ASCII STL.
    with tempfile.TemporaryDirectory() as folder, without_warnings():
        copy = Path(folder) / f"mesh{path.suffix.lower()}"
        copy.write_bytes(content)
        try:
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                mesh = _meshio_mesh(copy)
            points = np.asarray(mesh.points, dtype=float)
            faces = [block.data[:, : _CORNERS[block.type]] for block in mesh.cells if block.type in _CORNERS]
            if any(block.min(initial=0) < 0 for block in faces):
                raise IndexError("a face refers to a missing vertex")
            if not faces or points.shape[1] < 3:
                return []
            return [points[block.astype(np.int64), :3] for block in faces]
        except (Exception, SystemExit) as error:  # meshio's readers raise anything, and may exit
            raise InputError(
                f"{path}: cannot be read as a mesh; it is damaged or not of the format that its name "
                f"suggests. Export it again as {_FORMATS}."
            ) from error


def _meshio_mesh(path: Path) -> meshio.Mesh:
    if path.suffix not in (".ply", ".msh"):
        return meshio.read(path)
    reader = meshio.ply._ply if path.suffix == ".ply" else meshio.gmsh.main
    with _Finite(io.FileIO(path)) as file:
        return reader.read_buffer(file)


def _tidied(content: bytes, suffix: str) -> bytes:
    """Text without the byte-order marks, blank lines and line ends that meshio trips over."""
    is_utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    is_binary = b"\0" in content and not is_utf16
    if is_binary or suffix not in (".stl", ".ply", ".msh", ".vtk"):
        return content
    text = content.decode("utf-16" if is_utf16 else "utf-8-sig", errors="replace").rstrip("\x1a")
    if suffix == ".stl":
        text = text.lower()
    lines = [" ".join(line.split()) for line in text.splitlines()]
    header_lines = 2 if suffix == ".vtk" else 0  # the second is a title, which may be blank
    kept = lines[:header_lines] + [line for line in lines[header_lines:] if line]
    return "".join(f"{line}\n" for line in kept).encode("ascii", "replace")
