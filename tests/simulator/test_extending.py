"""The manual's force, law for the breach and room model each work as one new file and one line."""

import json
import math
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from scipy.integrate import quad

from tests.test_manual import ROOT, blocks

PACKAGES = ("hydro", "flooding", "simulator", "scenarios", "validation", "drybasin")
GRAVITY = 9.81


def add_line(file, diff):
    """Apply a diff that is one line of context and one new line."""
    context, added = diff.splitlines(keepends=True)
    assert added.startswith("+")
    text = file.read_text(encoding="utf-8")
    assert text.count(context[1:]) == 1
    file.write_text(text.replace(context[1:], context[1:] + added[1:]), encoding="utf-8")


def extended_source(folder):
    for package in PACKAGES:
        shutil.copytree(ROOT / package, folder / package, ignore=shutil.ignore_patterns("__pycache__"))
    for language, file, text in blocks(ROOT / "docs/extending.md"):
        if not file.startswith(("simulator/", "flooding/")):
            continue
        if language == "diff":
            add_line(folder / file, text)
        else:
            assert not (folder / file).exists()
            (folder / file).write_text(text, encoding="utf-8")


@pytest.mark.slow
def test_each_example_takes_effect_as_theory_says(tmp_path):
    extended_source(tmp_path)
    done = subprocess.run(
        [sys.executable, Path(__file__).with_name("run_extensions.py")],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])},  # the tests are not copied
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    results = json.loads(done.stdout.splitlines()[-1])

    # The box ferry shows 120 × 9 m to the wind, whose middle is 1.7 m above G. It heels to port, away from it.
    wind_force = 0.5 * 1.225 * 120 * 9 * 20**2
    stiffness = 13530e3 * GRAVITY * (2.5 + 22**2 / 60 - 7.8)
    assert results["last_source"] == "wind"
    assert results["wind_force"] == pytest.approx(wind_force / 1000, rel=1e-3)
    assert math.radians(results["roll"]) == pytest.approx(-1.7 * wind_force / stiffness, rel=0.01)

    # Free flow through the trapezoid under 5 m of water. The step that is centred on 2 s is the 21st.
    def flow_per_height(depth):
        return 0.6 * (6.6 - 2 * depth * math.tan(math.radians(15))) * math.sqrt(2 * GRAVITY * depth)

    full_flow, _ = quad(flow_per_height, 0, 5)
    assert results["inflow"] == pytest.approx(1.025 * full_flow * 2.1**2 / (2 * 60), rel=0.01)

    # A free surface that tilts moves its water by its moment of inertia times the slope.
    free_surface_moment = -10 * 10**3 / 12 * math.tan(0.02)
    assert results["moment_at_once"] == pytest.approx(free_surface_moment, rel=1e-3)
    assert results["moment_after_lag"] == pytest.approx(free_surface_moment * (2 - math.exp(-1)), rel=1e-3)
