import math

import meshio
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from manifold3d import Manifold

from hydro.meshes.mesh_file import in_ship_axes, read_triangles
from hydro.meshes.repair import closed_solid
from hydro.potential_flow.panel_mesh import panel_mesh
from hydro.statics.hydrostatics import Position
from hydro.statics.solid import below, box, corners_of, mesh_of
from hydro.support.errors import InputError
from scenarios.examples import EXAMPLES
from scenarios.examples.ropax_lines import hull_mesh
from scenarios.load_ship import load_ship
from tests.support import edit

BOX = box((0, 10), (-2, 2), (0, 3))
TRIANGLES = corners_of(BOX).reshape(-1, 3, 3)


@pytest.mark.parametrize("name", ["hull.stl", "HULL.STL", "hull.obj", "hull.ply", "hull.vtk", "hull.off"])
def test_formats_give_the_same_solid(tmp_path, name):
    vertices, faces = mesh_of(BOX)
    meshio.write_points_cells(tmp_path / name, vertices, [("triangle", faces.astype(np.int32))])
    solid, notices = closed_solid(read_triangles(tmp_path / name), name)
    assert solid.volume() == pytest.approx(120)
    assert notices == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_ascii_stl_as_windows_saves_it(tmp_path, encoding):
    text = EXAMPLES["box-ferry"].with_suffix(".stl").read_text().upper().replace("\n", " \r\n\r\n")
    (tmp_path / "hull.stl").write_bytes(text.encode(encoding))
    assert closed_solid(read_triangles(tmp_path / "hull.stl"), "")[0].volume() == pytest.approx(120 * 22 * 14)


@pytest.mark.parametrize(
    "content", [b"", b"not a mesh", b"solid\nfacet normal 0 0 1\nouter loop\nvertex 0 0", b"\0" * 99]
)
def test_damaged_file_is_refused_by_name(tmp_path, content):
    (tmp_path / "hull.stl").write_bytes(content)
    with pytest.raises(InputError, match=r"hull\.stl"):
        closed_solid(read_triangles(tmp_path / "hull.stl"), "hull.stl")


@given(st.sets(st.integers(0, 11), min_size=1))
def test_any_flipped_triangles_are_turned_back(flipped):
    triangles = TRIANGLES.copy()
    triangles[list(flipped)] = triangles[list(flipped), ::-1]
    solid, notices = closed_solid(triangles, "hull")
    assert solid.volume() == pytest.approx(120)
    assert f"turned {len(flipped)} " in notices[0]


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_half_hull_gdf_that_ends_at_the_waterline(tmp_path, line_end):
    panels = [
        "-5 0 -3 -5 2 -3 5 2 -3 5 0 -3",
        "-5 2 -3\n-5 2 0\n5 2 0\n5 2 -3",
        "5,0,-3, 5,2,-3, 5,2,0, 5,0,0",
        "-5 0 -3 -5 0 0 -5 2 0 -0.5D+01 2 -3",
    ]
    text = "\n".join(["barge", "1 9.81 ULEN GRAV", "0 1 ISX ISY", "4", *panels, ""])
    (tmp_path / "barge.GDF").write_bytes(text.replace("\n", line_end).encode())
    (tmp_path / "ship.toml").write_text(
        'format = 1\n[hull]\nmesh = "barge.GDF"\norigin = [-5, 0, -3]\nextend_to = 5\n'
        '[[loading]]\nname = "a"\ndraught = 3\nkg = 1\n'
    )
    ship = load_ship(tmp_path / "ship.toml")
    assert ship.hull.volume() == pytest.approx(200)
    assert "open top" in ship.notices[0]
    edit(tmp_path / "ship.toml", "extend_to = 5", "")
    assert "nothing above z = 3 m gives buoyancy" in load_ship(tmp_path / "ship.toml").notices[0]
    (tmp_path / "barge.GDF").write_text(text[:-20])
    with pytest.raises(InputError, match="as many panels"):
        load_ship(tmp_path / "ship.toml")


def test_axes_origin_and_units():
    # Bow toward −z and up along y leave −x to port.
    point = in_ship_axes(np.array([[[1100.0, 2000.0, -3000.0]]]), "-z", "+y", np.array([100.0, 0, 0]), 0.001)
    assert point.ravel() == pytest.approx([3, -1, 2])


def test_bundled_ropax_mesh_is_that_of_its_lines():
    vertices, faces = hull_mesh()
    assert read_triangles(EXAMPLES["ropax"].with_suffix(".stl")) == pytest.approx(vertices[faces], abs=1e-4)


def twin_hull():
    port = Manifold.sphere(1.0, 48).scale((40, 4, 8)).translate((40, 9, 6))
    return port + port.mirror((0, 1, 0))


@pytest.mark.parametrize(("heel", "trim"), [(0, 0), (0, 2.5), (12, -1)])
@pytest.mark.parametrize("hull", [lambda: load_ship("ropax").hull, lambda: load_ship("box-ferry").hull, twin_hull])
def test_panel_mesh_keeps_the_volume_and_is_closed_by_the_surface(hull, heel, trim):
    solid = hull()
    position = Position.from_draught(6.25, trim, 170.0, math.radians(heel))
    mesh = panel_mesh(solid, position, 1.4)
    assert mesh.mirrored == (heel == 0)
    assert mesh.volume == pytest.approx(below(solid, position.up, position.level).volume(), rel=0.01)
    assert mesh.hull[..., 2].max() <= 0
    areas = np.cross(mesh.hull[:, 2] - mesh.hull[:, 0], mesh.hull[:, 3] - mesh.hull[:, 1]) / 2
    assert abs(areas[:, 0].sum()) < 0.01 * np.abs(areas[:, 0]).sum()
