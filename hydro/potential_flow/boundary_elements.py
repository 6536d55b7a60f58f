"""The radiation and diffraction problems of a panel mesh, solved by Capytaine's boundary-element method.

At each frequency ω the potential obeys ∇²φ = 0 in the water and g·∂φ/∂z = ω²·φ on the still surface. On the hull its
normal derivative is the velocity of one of the six modes (radiation), or cancels that of the incident wave
(diffraction). Complex amplitudes go with exp(−iωt), as in Capytaine.

The solutions are cached under a digest of their inputs and of `SOLUTION_SOURCES`.
"""

from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np

from hydro.potential_flow.far_field import DIRECTIONS, drift_forms
from hydro.potential_flow.near_field import HullSurface, hull_surface, near_field_forms
from hydro.potential_flow.panel_mesh import PanelMesh
from hydro.potential_flow.resonance import HALVINGS, frequencies_to_add
from hydro.potential_flow.solver import import_capytaine
from hydro.sea.water import Water
from hydro.support.cache import Arrays, digest, source_digest
from hydro.support.errors import SimulationError
from hydro.support.progress import Progress

MODES = ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw")
TASK = "Solving radiation and diffraction"

# The code between `Problems` and their solution. What makes the problems need not be here, since they are in the key.
SOLUTION_SOURCES = (
    "hydro/potential_flow/boundary_elements.py",
    "hydro/potential_flow/far_field.py",
    "hydro/potential_flow/near_field.py",
    "hydro/potential_flow/resonance.py",
    "hydro/potential_flow/solver.py",
    "hydro/sea/water.py",
)
_KEY_DECIMALS = 7  # of metres and rad/s, so that rounding errors cost no new solve
_ORIGIN = (0.0, 0.0, 0.0)


@dataclass(frozen=True, eq=False)
class Problems:
    """All that a solution depends on. Lengths are in metres, in level axes from the point that the hull turns about."""

    mesh: PanelMesh
    gauges: np.ndarray  # (side, gauge, 3): where the elevation is wanted
    frequencies: np.ndarray  # rad/s
    resonant: bool  # whether to add frequencies where the coefficients change fast
    headings: tuple[int, ...]  # degrees from ahead toward port, in which the waves travel; the beam seas first
    water: Water

    def cache_key(self) -> str:
        """A digest of the problems, and of the code that solves them."""
        arrays = (self.mesh.hull, self.mesh.lid, self.gauges, self.frequencies)
        rounded = [np.round(array, _KEY_DECIMALS) + 0.0 for array in arrays]  # adding zero turns −0.0 into 0.0
        return digest(*rounded, self.mesh.mirrored, self.resonant, *self.headings, *self.water, _code_digest())


@cache
def _code_digest() -> str:
    return digest(source_digest(*SOLUTION_SOURCES), version("capytaine"))


class _AtFrequency(NamedTuple):
    """The fields of `Coefficients` at one frequency."""

    added_mass: np.ndarray
    damping: np.ndarray
    diffraction: np.ndarray
    drift: np.ndarray
    near_field: np.ndarray
    radiated: np.ndarray
    diffracted: np.ndarray


def capytaine_body(mesh: PanelMesh, centre: tuple[float, float, float], with_lid: bool = True) -> Any:
    """The panel mesh as Capytaine's rigid body, which turns about `centre` (m, in the mesh's axes)."""
    capytaine = import_capytaine()

    def surface(panels: np.ndarray) -> Any:
        faces = np.arange(4 * len(panels)).reshape(-1, 4).tolist()
        described = capytaine.Mesh(panels.reshape(-1, 3), faces, auto_check=False)
        return capytaine.ReflectionSymmetricMesh(described, plane="xOz") if mesh.mirrored else described

    lid = surface(mesh.lid) if with_lid and len(mesh.lid) else None
    return capytaine.FloatingBody(surface(mesh.hull), capytaine.rigid_body_dofs(rotation_center=centre), lid_mesh=lid)


def solve_problems(solver: Any, problems: Problems, progress: Progress) -> Arrays:
    """The solution, as arrays with the names, shapes and units of the fields of `Coefficients`.

    `solver` is from `bem_solver`. Resonant problems are solved at more frequencies, which the arrays then list.
    """
    body = capytaine_body(problems.mesh, _ORIGIN)
    panels = body.mesh.merged()
    surface = hull_surface(
        panels.vertices[panels.faces], panels.faces_centers, panels.faces_normals, panels.faces_areas
    )
    solved: dict[float, _AtFrequency] = {}
    wanted = problems.frequencies
    rounds = 1 + HALVINGS if problems.resonant else 1
    for finished_rounds in range(rounds):
        for done, frequency in enumerate(wanted, start=1):
            solved[frequency] = _solve_at(solver, body, surface, frequency, problems)
            progress(TASK, (finished_rounds + done / (len(wanted) + 1)) / rounds)
        frequencies = np.array(sorted(solved))
        rows = [solved[frequency] for frequency in frequencies]
        added_mass = np.array([row.added_mass for row in rows])
        damping = np.array([row.damping for row in rows])
        wanted = frequencies_to_add(frequencies, added_mass, damping)

    without_lid = capytaine_body(problems.mesh, _ORIGIN, with_lid=False)  # a lid is singular at infinite frequency
    at_infinity = _radiation(solver, without_lid, np.inf, problems.water)
    arrays = {
        "added_mass": added_mass,
        "damping": damping,
        "infinite_added_mass": _symmetric_matrix(at_infinity, "added_mass"),
        "diffraction": np.array([row.diffraction for row in rows]).swapaxes(0, 1),
        "drift": np.array([row.drift for row in rows]).swapaxes(0, 1),
        "near_field": np.array([row.near_field for row in rows]).swapaxes(0, 1),
        "radiated": np.array([row.radiated for row in rows]).swapaxes(0, 1),
        "diffracted": np.array([row.diffracted for row in rows]).swapaxes(0, 1),
    }
    if problems.resonant:
        arrays["frequencies"] = frequencies
    for name, values in arrays.items():
        if not np.isfinite(values).all():
            raise _failure(f"its {name.replace('_', ' ')} is not finite")
    progress(TASK, 1.0)
    return arrays


def _solve_at(solver: Any, body: Any, surface: HullSurface, frequency: float, problems: Problems) -> _AtFrequency:
    water = problems.water
    headings = np.radians(problems.headings).tolist()
    radiation = _radiation(solver, body, frequency, water)
    kind = import_capytaine().DiffractionProblem
    diffraction = [_result(solver, kind, body, frequency, water, wave_direction=heading) for heading in headings]

    kochin = _kochin(radiation + diffraction, water)
    potentials = np.array([result.potential[body.hull_mask] for result in radiation + diffraction]).T
    drift = []
    near_field = []
    for index, heading in enumerate(headings):
        radiated_and_diffracted = kochin[[*range(6), 6 + index]]
        drift.append(drift_forms(radiated_and_diffracted, heading, frequency, water))
        whole = potentials[:, [*range(6), 6 + index]]
        whole[:, 6] += _incident_potential(surface.centres, heading, frequency, water)
        near_field.append(near_field_forms(surface, whole, frequency, water))

    # The potential at the gauges of a unit source on each panel. The elevation is iω·φ/g.
    influence = solver.engine.build_S_matrix(
        problems.gauges.reshape(-1, 3),
        body.mesh_including_lid,
        free_surface=0.0,
        water_depth=water.depth,
        wavenumber=radiation[0].wavenumber,
    ).reshape(*problems.gauges.shape[:2], -1)
    sources = np.array([result.sources for result in radiation + diffraction])
    elevations = 1j * frequency / water.gravity * influence @ sources.T
    return _AtFrequency(
        added_mass=_symmetric_matrix(radiation, "added_mass"),
        damping=_symmetric_matrix(radiation, "radiation_damping"),
        diffraction=np.array([[result.forces[mode] for mode in MODES] for result in diffraction]),
        drift=np.array(drift),
        near_field=np.array(near_field),
        radiated=elevations[..., :6],
        diffracted=np.moveaxis(elevations[..., 6:], -1, 0),
    )


def _incident_potential(points: np.ndarray, heading: float, frequency: float, water: Water) -> np.ndarray:
    """Of a wave of unit amplitude that travels toward `heading` (rad), with a crest at the origin at time zero."""
    wavenumber = water.wavenumbers(np.array([frequency]))
    phases = wavenumber * (points[:, 0] * np.cos(heading) + points[:, 1] * np.sin(heading))
    return -1j * water.gravity / frequency * water.decay(wavenumber, points[:, 2])[0] * np.exp(1j * phases)


def _radiation(solver: Any, body: Any, frequency: float, water: Water) -> list[Any]:
    """Capytaine's results for a unit motion in each of the six modes."""
    kind = import_capytaine().RadiationProblem
    return [_result(solver, kind, body, frequency, water, radiating_dof=mode) for mode in MODES]


def _result(solver: Any, kind: type, body: Any, frequency: float, water: Water, **details: Any) -> Any:
    problem = kind(body=body, omega=frequency, rho=water.density, g=water.gravity, water_depth=water.depth, **details)
    try:
        return solver.solve(problem, _check_wavelength=False)
    except Exception as error:
        raise _failure(f"{error} at {frequency:.3g} rad/s") from error


def _symmetric_matrix(radiation: list[Any], name: str) -> np.ndarray:
    """The added mass or the damping, shaped (force, motion). In theory it is symmetric, and it is made so."""
    values = np.array([[float(getattr(result, name)[mode]) for result in radiation] for mode in MODES])
    return (values + values.T) / 2


def _kochin(results: list[Any], water: Water) -> np.ndarray:
    """The Kochin functions of problems that share a body and a frequency, in Capytaine's scaling."""
    panels = results[0].body.mesh_including_lid
    wavenumber = results[0].wavenumber
    x, y, z = panels.faces_centers.T
    along = np.outer(x, np.cos(DIRECTIONS)) + np.outer(y, np.sin(DIRECTIONS))
    sources = np.array([result.sources for result in results]) * panels.faces_areas
    return sources * water.decay(np.array([wavenumber]), z) @ np.exp(-1j * wavenumber * along) / (4 * np.pi)


def _failure(reason: str) -> SimulationError:
    return SimulationError(f"Capytaine could not solve this hull: {reason}. Try another model.panel_size.")
