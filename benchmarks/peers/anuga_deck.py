"""Sloshing on a level deck in ANUGA, with its scheme of second order in space and time."""

import json
import time
from importlib.metadata import version
from pathlib import Path

import anuga
import numpy as np

job = json.loads(Path("job.json").read_text(encoding="utf-8"))


def slosh(duration: float) -> tuple[anuga.Domain, float]:
    """The deck after `duration` s of sloshing, and the seconds that ANUGA took for it."""
    domain = anuga.rectangular_cross_domain(*job["squares"], len1=job["length"], len2=job["breadth"])  # 4 cells each
    domain.set_flow_algorithm("DE1")
    domain.set_store(False)
    domain.g = job["gravity"]
    domain.set_quantity("elevation", 0.0)
    domain.set_quantity("friction", 0.0)
    domain.set_quantity("stage", lambda _, y: job["depth"] + job["amplitude"] * np.cos(np.pi * y / job["breadth"]))
    domain.set_boundary(dict.fromkeys(("left", "right", "top", "bottom"), anuga.Reflective_boundary(domain)))
    started = time.perf_counter()
    for _ in domain.evolve(yieldstep=duration, finaltime=duration):
        pass
    return domain, time.perf_counter() - started


early, _ = slosh(job["check"])
centre = np.average(early.centroid_coordinates[:, 1], weights=early.quantities["stage"].centroid_values * early.areas)
result = {
    "version": version("anuga"),
    "cells": len(early),
    "shift": centre - job["breadth"] / 2,
    "seconds": min(slosh(job["seconds"])[1] for _ in range(job["repeats"])),
}
Path("result.json").write_text(json.dumps(result), encoding="utf-8")
