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

AXES = {f"{sign}{name}": np.eye(3)[i] * int(f"{sign}1") for i, name in enumerate("xyz") for sign in "+-"}
MOST_TRIANGLES = 2_000_000
LARGEST_COORDINATE = 1e9

_FORMATS = "STL, OBJ, PLY, Gmsh, VTK, GDF or a Nemoh mesh"
_CORNERS = {"triangle": 3, "triangle6": 3, "quad": 4, "quad8": 4, "quad9": 4, "polygon": None}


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
    return np.concatenate([triangles_of(block, diagonal_of(points)) for block in blocks])


def ship_axes(forward: str, up: str) -> np.ndarray:
    """Rows that point forward, to port and up, in a right-handed file."""
    return np.array([AXES[forward], np.cross(AXES[up], AXES[forward]), AXES[up]])


def in_ship_axes(
    triangles: np.ndarray, forward: str, up: str, origin: np.ndarray, metres_per_unit: float
) -> np.ndarray:
    """Coordinates of a right-handed file with the given axes, as x forward, y to port and z up."""
    return (triangles - origin) @ ship_axes(forward, up).T * metres_per_unit


def _check_count(path: Path, count: int) -> None:
    if count > MOST_TRIANGLES:
        raise InputError(
            f"{path}: has {count:,} triangles, and the limit is {MOST_TRIANGLES:,}. Export it with a coarser tolerance."
        )


def _polygons(path: Path) -> list[np.ndarray]:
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
    if suffix == ".stl" and len(content) == 84 + 50 * (count := int.from_bytes(content[80:84], "little")):
        _check_count(path, count)
    return _read_with_meshio(path, content)


def _read_text(path: Path, reader: Callable[[str], list[np.ndarray]], expected: str) -> list[np.ndarray]:
    try:
        with np.errstate(invalid="ignore"):
            return reader(decoded(path)[0])
    except (ValueError, IndexError, OverflowError):
        raise InputError(f"{path}: is not {expected}. Export it again.") from None


class _Finite(io.BufferedReader):
    """Some of meshio's readers go on asking for lines for ever when a file is cut short."""

    asked_at_end = 0

    def readline(self, size: int | None = -1) -> bytes:
        line = super().readline(size)
        self.asked_at_end += not line
        if self.asked_at_end > 100:
            raise EOFError
        return line


def _read_with_meshio(path: Path, content: bytes) -> list[np.ndarray]:
    # meshio overflows harmlessly when it sizes up an ASCII STL.
    with tempfile.TemporaryDirectory() as folder, without_warnings():
        copy = Path(folder) / f"mesh{path.suffix.lower()}"
        copy.write_bytes(content)
        try:
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                if copy.suffix in (".ply", ".msh"):
                    with _Finite(io.FileIO(copy)) as file:
                        mesh = (meshio.ply._ply if copy.suffix == ".ply" else meshio.gmsh.main).read_buffer(file)
                else:
                    mesh = meshio.read(copy)
            points = np.asarray(mesh.points, dtype=float)
            faces = [block.data[:, : _CORNERS[block.type]] for block in mesh.cells if block.type in _CORNERS]
            if any(block.min(initial=0) < 0 for block in faces):
                raise IndexError("a face refers to a missing vertex")
            return [points[block.astype(np.int64), :3] for block in faces if points.shape[1] > 2]
        except (Exception, SystemExit) as error:  # meshio's readers raise anything, and may exit
            raise InputError(
                f"{path}: cannot be read as a mesh; it is damaged or not of the format that its name "
                f"suggests. Export it again as {_FORMATS}."
            ) from error


def _tidied(content: bytes, suffix: str) -> bytes:
    """Text without the byte-order marks, blank lines and line ends that meshio trips over."""
    utf16 = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    if suffix not in (".stl", ".ply", ".msh", ".vtk") or (b"\0" in content and not utf16):
        return content
    text = content.decode("utf-16" if utf16 else "utf-8-sig", errors="replace").rstrip("\x1a")
    lines = [" ".join(line.split()) for line in (text.lower() if suffix == ".stl" else text).splitlines()]
    title = 2 if suffix == ".vtk" else 0  # which may be blank
    return "".join(f"{line}\n" for line in [*lines[:title], *filter(None, lines[title:])]).encode("ascii", "replace")
