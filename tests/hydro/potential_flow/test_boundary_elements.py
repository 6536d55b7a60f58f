"""The key under which Capytaine's solution is cached."""

from dataclasses import replace

import numpy as np
import pytest

from hydro.potential_flow import boundary_elements
from hydro.potential_flow.boundary_elements import Problems
from hydro.potential_flow.panel_mesh import PanelMesh
from hydro.sea.water import Water

MESH = PanelMesh(hull=np.ones((2, 4, 3)), lid=np.zeros((1, 4, 3)), mirrored=True)
PROBLEMS = Problems(
    mesh=MESH,
    gauges=np.ones((2, 3, 3)),
    frequencies=np.array([0.5, 1.0]),
    resonant=False,
    headings=(90, 270),
    water=Water(),
)


@pytest.mark.parametrize(
    "change",
    [
        {"mesh": replace(MESH, hull=MESH.hull + 1e-3)},
        {"mesh": replace(MESH, lid=MESH.lid + 1e-3)},
        {"mesh": replace(MESH, mirrored=False)},
        {"gauges": PROBLEMS.gauges + 1e-3},
        {"frequencies": PROBLEMS.frequencies + 1e-3},
        {"resonant": True},
        {"headings": (90, 270, 0)},
        {"water": Water(depth=30.0)},
    ],
)
def test_every_input_is_in_the_key(change):
    assert replace(PROBLEMS, **change).cache_key() != PROBLEMS.cache_key()


def test_rounding_errors_are_not_in_the_key():
    nearly = replace(PROBLEMS, mesh=replace(MESH, lid=MESH.lid - 1e-12))
    assert nearly.cache_key() == PROBLEMS.cache_key()


def test_source_is_in_the_key(monkeypatch):
    before = PROBLEMS.cache_key()
    monkeypatch.setattr(boundary_elements, "_code_digest", boundary_elements._code_digest.__wrapped__)
    assert PROBLEMS.cache_key() == before
    monkeypatch.setattr(boundary_elements, "source_digest", lambda *_: "edited")
    assert PROBLEMS.cache_key() != before
