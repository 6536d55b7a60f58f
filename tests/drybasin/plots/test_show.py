import json

import pytest
from typer.testing import CliRunner

import drybasin
from drybasin.cli import app
from hydro.meshes.mesh_file import read_triangles
from tests.hulls import write_mesh
from tests.support import append, toml_table


def test_drawing_names_what_was_understood_and_mended(box_file):
    mesh = box_file.with_suffix(".stl")
    write_mesh(mesh, read_triangles(mesh)[1:])
    append(box_file, toml_table("barrier", name="gate $1$", x=40.0, height=3))
    append(box_file, toml_table("opening", name="door", room="store 1", to="store 2", x=7, y=[0, 1], z=[0, 2]))
    ship = drybasin.load_ship(box_file, {"loading.departure.kg": 11})
    drawing = drybasin.show(ship)
    texts = {" ".join(text.get_text().split()) for axes in drawing.figure.axes for text in axes.texts}
    assert texts >= {room.name for room in ship.rooms} | {"gate $1$", "door", "midship"}
    assert drawing.figure.texts[-1].get_text().startswith("box-ferry.stl: closed a hole")
    assert "loading.departure: GM is -0.433 m" in drawing.notices[-1]
    assert drawing.file is None
    assert drawing.rooms[0].volume == pytest.approx(7 * 22 * 7.5)
    with pytest.raises(drybasin.InputError, match=r"ends in \.png"):
        drybasin.show(ship, out=box_file.with_suffix(".dwg"))


def test_command_overwrites_nothing(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "box-ferry.png").write_text("mine")
    result = json.loads(CliRunner().invoke(app, ["show", "box-ferry", "--json"]).stdout)
    assert result["file"] == str(tmp_path / "box-ferry-2.png")
    assert result["z"] == [0, 14]
    assert (tmp_path / "box-ferry-2.png").read_bytes().startswith(b"\x89PNG")
    assert "already exists" in str(CliRunner().invoke(app, ["show", "box-ferry", "--out", "box-ferry.png"]).exception)
    assert (tmp_path / "box-ferry.png").read_text() == "mine"
