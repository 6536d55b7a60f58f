"""An intact ship in irregular beam seas in xdyn: nonlinear pressure, with constant added mass and damping."""

import csv
import json
import math
import sys
import time
from importlib.metadata import version
from pathlib import Path
from typing import Any

import xdyn

job = json.loads(Path("job.json").read_text(encoding="utf-8"))


def amount(value: float, unit: str) -> dict[str, Any]:
    return {"value": value, "unit": unit}


def zeros(names: str, unit: str) -> dict[str, Any]:
    return {name: amount(0.0, unit) for name in names.split()}


def diagonal(values: list[float]) -> dict[str, Any]:
    return {f"row {i + 1}": [value if i == j else 0.0 for j in range(6)] for i, value in enumerate(values)}


origin = zeros("x y z", "m")
upright = zeros("phi theta psi", "rad")
peak = 2 * math.pi / job["tp"]  # rad/s
spectrum = {
    "model": "airy",
    "depth": amount(300.0, "m"),
    "seed of the random data generator": 1,
    "stretching": {"delta": 1, "h": amount(0.0, "m")},
    "directional spreading": {"type": "dirac", "waves propagating to": amount(90.0, "deg")},
    "spectral density": {
        "type": "jonswap",
        "Hs": amount(job["hs"], "m"),
        "Tp": amount(job["tp"], "s"),
        "gamma": job["gamma"],
    },
}
components = {
    "n": job["components"],
    "energy fraction": 1,
    "omega min": amount(0.6 * peak, "rad/s"),
    "omega max": amount(3 * peak, "rad/s"),
}
about_g = "at the center of gravity and projected in the body frame"
ship = {
    "name": "ship",
    "mesh": job["mesh"],
    "position of body frame relative to mesh": {"frame": "mesh", **origin, **upright},
    "initial position of body frame relative to NED": {
        "frame": "NED",
        **origin,
        **upright,
        "z": amount(-job["height"], "m"),
    },
    "initial velocity of body frame relative to NED": {
        "frame": "ship",
        **zeros("u v w", "m/s"),
        **zeros("p q r", "rad/s"),
    },
    "dynamics": {
        "hydrodynamic forces calculation point in body frame": origin,
        "centre of inertia": {"frame": "ship", **origin},
        f"rigid body inertia matrix {about_g}": diagonal(job["mass"]),
        f"added mass matrix {about_g}": diagonal(job["added_mass"]),
    },
    "external forces": [
        {"model": "gravity"},
        {"model": "non-linear hydrostatic (fast)"},
        {"model": "non-linear Froude-Krylov"},
        {
            "model": "linear damping",
            "damping matrix at the center of gravity projected in the body frame": diagonal(job["damping"]),
        },
    ],
}
model = {
    "rotations convention": ["psi", "theta'", "phi''"],
    "environmental constants": {
        "g": amount(9.81, "m/s^2"),
        "rho": amount(1025.0, "kg/m^3"),
        "nu": amount(1.18e-6, "m^2/s"),
    },
    "environment models": [{"model": "waves", "discretization": components, "spectra": [spectrum]}],
    "bodies": [ship],
    "output": [{"format": "csv", "filename": "motion.csv", "data": ["t", "phi(ship)"]}],
}
Path("model.yml").write_text(json.dumps(model), encoding="utf-8")  # JSON is YAML

arguments = xdyn.XdynCommandLineArguments()
arguments.yaml_filenames = ["model.yml"]
arguments.solver = "rk4"
arguments.initial_timestep = job["step"]
arguments.tstart = 0.0
arguments.tend = job["seconds"]
errors = xdyn.ErrorReporter()
started = time.perf_counter()
xdyn.run(arguments, errors)
seconds = time.perf_counter() - started
if errors.contains_errors():
    sys.exit(errors.get_message())
with Path("motion.csv").open(encoding="utf-8") as file:
    roll = max(abs(float(sample["phi(ship)"])) for sample in csv.DictReader(file))
result = {"version": version("xdyn"), "seconds": seconds, "roll": math.degrees(roll)}
Path("result.json").write_text(json.dumps(result), encoding="utf-8")
