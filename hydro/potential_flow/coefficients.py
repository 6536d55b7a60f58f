"""Radiation, diffraction and drift coefficients from Capytaine, cached by the content of the panel mesh.

Complex amplitudes go with exp(−iωt), as in Capytaine. The six modes are surge, sway, heave, roll, pitch
and yaw, in SI units and radians, along level axes.
"""

import math
from dataclasses import dataclass, replace
from importlib.metadata import version
from typing import Any, NamedTuple

import numpy as np
from manifold3d import Manifold

from hydro.potential_flow.far_field import DIRECTIONS, drift_forms
from hydro.potential_flow.panel_mesh import PanelMesh, panel_mesh
from hydro.potential_flow.resonance import BEND, HALVINGS, broadened, broadened_frequencies, frequencies_to_add
from hydro.potential_flow.solver import bem_solver, import_capytaine
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from hydro.statics.multihull import is_multihull
from hydro.statics.solid import bounds_of
from hydro.support.cache import Arrays, cached_arrays, digest
from hydro.support.errors import SimulationError
from hydro.support.memory import check_memory
from hydro.support.progress import Progress

MODES = ("Surge", "Sway", "Heave", "Roll", "Pitch", "Yaw")
TRAVEL_SIGNS = (1.0, -1.0)  # beam seas that travel toward port and toward starboard
HEADING_STEP = 15
# Degrees from ahead toward port, in which the waves travel. The beam seas come first.
_BEAM = (90, 270)
_ALL_ROUND = (*_BEAM, *(angle for angle in range(0, 360, HEADING_STEP) if angle not in _BEAM))

_TASK = "Solving radiation and diffraction"
_CACHE_FORMAT = 2
_BYTES_PER_PANEL_PAIR = 48  # two complex matrices, and the factors of one
_LOWEST_FREQUENCY = 0.15  # in units of √(2g/B)
_FREQUENCY_STEP = 0.085
_PANELS_PER_WAVELENGTH = 10  # around the girth
_SHALLOWEST = 0.15  # wavenumber times depth: Capytaine's Green function fails not far below
_GAUGES, _GAUGE_OFFSET = 24, 0.3  # along each side, and panel sizes off it
_RESONANCE_WIDTH = 0.045  # in units of √(2g/B): the standard deviation by which those between hulls are broadened


class _Resolution(NamedTuple):
    memory: float  # in units of √(B/2g)
    upright_enough: float  # degrees
    roll_step: float


# Waves linger between hulls, and a little heel gives the hulls different draughts.
_MONOHULL, _MULTIHULL = _Resolution(45.0, 5.0, 2.0), _Resolution(120.0, 1.5, 1.0)


@dataclass(frozen=True, eq=False)
class Coefficients:
    """Linear coefficients about a reference point, where the incident wave has zero phase."""

    frequencies: np.ndarray  # rad/s
    added_mass: np.ndarray  # (frequency, force, motion)
    damping: np.ndarray
    infinite_added_mass: np.ndarray
    directions: np.ndarray  # (direction, 3): unit vectors of the waves' travel
    diffraction: np.ndarray  # (direction, frequency, force), per metre of amplitude
    drift: np.ndarray  # (direction, frequency, 3, 7, 7): see `drift_forms`
    gauges: np.ndarray  # (travel sign, gauge, 3): points along the weather side
    elevations: np.ndarray  # (travel sign, frequency, gauge, 7): per unit of each motion, and of the wave
    wavenumbers: np.ndarray
    time_scale: float  # √(B/2g), s
    memory: float = _MONOHULL.memory  # how long the radiated waves are felt, in that unit

    def about(self, point: np.ndarray) -> "Coefficients":
        """The same coefficients about a point given in level axes from the present reference."""
        motion = np.eye(6)  # of the old reference, from that of the new one
        motion[:3, 3:] = np.cross(point, np.eye(3)).T
        phase = np.exp(1j * np.outer(self.directions @ point, self.wavenumbers))
        response = np.zeros((*phase.shape, 1, 7, 7), dtype=complex)
        response[..., 0, :6, :6], response[..., 6, 6] = phase[..., None, None] * motion, 1.0
        drift = response.conj().swapaxes(-1, -2) @ self.drift @ response
        drift[:, :, 2] += point[1] * drift[:, :, 0] - point[0] * drift[:, :, 1]
        return replace(
            self,
            added_mass=motion.T @ self.added_mass @ motion,
            damping=motion.T @ self.damping @ motion,
            infinite_added_mass=motion.T @ self.infinite_added_mass @ motion,
            diffraction=self.diffraction @ motion / phase[..., None],
            drift=drift,
            gauges=self.gauges - point,
            elevations=np.concatenate(
                [self.elevations[..., :6] @ motion, self.elevations[..., 6:] / phase[:2, :, None, None]], axis=-1
            ),
        )


def travel_direction(degrees: float) -> np.ndarray:
    """Exact for beam and head seas."""
    return np.array([math.cos(math.radians(degrees)), math.sin(math.radians(degrees)), 0.0]).round(12) + 0.0


def solve_coefficients(
    hull: Manifold,
    position: Position,
    point: np.ndarray,
    panel_size: float,
    water: Water,
    progress: Progress,
    all_round: bool = False,
) -> Coefficients:
    """The coefficients of a floating hull about a point of the ship's frame: in beam seas, or `all_round`."""
    low, high = bounds_of(hull)
    breadth, middle = high[1] - low[1], (low[0] + high[0]) / 2
    multihull = is_multihull(hull, Position.from_draught(position.draught(middle), 0.0, 2 * middle))
    resolution = _MULTIHULL if multihull else _MONOHULL
    position = _rounded(position, middle, high[0] - low[0], breadth, resolution)
    mesh = panel_mesh(hull, position, panel_size)
    reference = np.array([middle, 0.0, 0.0])
    mesh = replace(mesh, hull=mesh.hull - reference, lid=mesh.lid - reference)

    time_scale = math.sqrt(breadth / (2 * water.gravity))
    highest = math.sqrt(2 * math.pi * water.gravity / (_PANELS_PER_WAVELENGTH * panel_size)) * time_scale
    lowest = max(_LOWEST_FREQUENCY, _SHALLOWEST * math.sqrt(water.gravity / water.depth) * time_scale)
    frequencies = np.arange(lowest, max(highest, 1.0), _FREQUENCY_STEP) / time_scale
    gauges, angles = _gauges(mesh, panel_size), _ALL_ROUND if all_round else _BEAM
    key = digest(
        *(np.round(array, 7) + 0.0 for array in (mesh.hull, mesh.lid, frequencies)),
        mesh.mirrored,
        *water,
        _CACHE_FORMAT,
        version("capytaine"),
        *angles[2:],
        *((HALVINGS, BEND) if multihull else ()),
        *(("seeded",) if math.isfinite(water.depth) else ()),
    )

    def solved() -> Arrays:
        _check_size(mesh, panel_size)
        progress(_TASK, 0.0)
        with bem_solver() as solver:
            return _solve(solver, mesh, gauges, frequencies, multihull, angles, water, progress)

    arrays = cached_arrays("coefficients", key, solved)
    if multihull:
        frequencies, arrays = _broadened(arrays, _RESONANCE_WIDTH / time_scale)
    if mesh.mirrored:
        arrays = _symmetrised(arrays, [angles.index(-angle % 360) for angle in angles])
    about_reference = Coefficients(
        frequencies=frequencies,
        directions=np.array([travel_direction(angle) for angle in angles]),
        gauges=gauges,
        wavenumbers=water.wavenumbers(frequencies),
        time_scale=time_scale,
        memory=resolution.memory,
        **arrays,
    )
    return about_reference.about(position.in_earth_frame(point) - reference)


def _check_size(mesh: PanelMesh, panel_size: float) -> None:
    described = len(mesh.hull) + len(mesh.lid)
    panels = described * (2 if mesh.mirrored else 1)
    check_memory(
        _BYTES_PER_PANEL_PAIR * described * panels,
        f"model.panel_size: {panel_size:g} m makes {panels} panels, which",
        "Enlarge it.",
    )


def _broadened(arrays: Arrays, width: float) -> tuple[np.ndarray, Arrays]:
    solved = arrays["frequencies"]
    frequencies = broadened_frequencies(solved, width)
    return frequencies, {
        # It is B − iωA that is a causal response.
        "added_mass": broadened(solved, arrays["added_mass"] * solved[:, None, None], width)
        / frequencies[:, None, None],
        "damping": broadened(solved, arrays["damping"], width),
        "infinite_added_mass": arrays["infinite_added_mass"],
        **{name: broadened(solved, arrays[name], width, axis=1) for name in ("diffraction", "drift", "elevations")},
    }


def _gauges(mesh: PanelMesh, panel_size: float) -> np.ndarray:
    corners = mesh.hull.reshape(-1, 3)
    waterline = corners[corners[:, 2] > -1e-3 * panel_size]
    x = np.linspace(waterline[:, 0].min(), waterline[:, 0].max(), _GAUGES + 2)[1:-1]
    stations = np.unique(waterline[:, 0].round(1 - math.floor(math.log10(panel_size))))
    nearest = np.abs(waterline[:, :1] - stations).argmin(axis=1)
    sides = []
    for travel_sign in TRAVEL_SIGNS:
        outward = np.abs(waterline[:, 1]) if mesh.mirrored else -travel_sign * waterline[:, 1]
        widest = np.array([outward[nearest == index].max(initial=-np.inf) for index in range(len(stations))])
        y = np.interp(x, stations[widest > 0], widest[widest > 0]) + _GAUGE_OFFSET * panel_size
        sides.append(np.column_stack([x, -travel_sign * y, 0 * x]))
    return np.array(sides)


def _symmetrised(arrays: Arrays, images: list[int]) -> Arrays:
    """Without the slight lopsidedness that Capytaine gives a mirrored mesh of warped panels."""
    mirror = np.array([1, -1, 1, -1, 1, -1, 1])
    both = np.outer(mirror, mirror)
    mirrored = {name: arrays[name] * both[:6, :6] for name in ("added_mass", "damping", "infinite_added_mass")}
    mirrored["diffraction"] = arrays["diffraction"][images] * mirror[:6]
    mirrored["drift"] = arrays["drift"][images] * both * mirror[[0, 1, 5], None, None]
    mirrored["elevations"] = arrays["elevations"][::-1] * mirror
    return {name: (arrays[name] + mirrored[name]) / 2 for name in arrays}


def _rounded(position: Position, middle: float, length: float, breadth: float, resolution: _Resolution) -> Position:
    """A nearby position on a coarse grid, so that a change of KG seldom costs a new solve."""

    def nearest(value: float, step: float) -> float:
        return round(value / step) * step

    upright = abs(position.roll) < math.radians(resolution.upright_enough)
    roll = 0.0 if upright else nearest(position.roll, math.radians(resolution.roll_step))
    draught = nearest(position.draught(middle), breadth / 1000)
    trim = nearest(position.trim(length), length / 1000)
    return Position.from_draught(draught, trim * 2 * middle / length, 2 * middle, roll)


def capytaine_body(mesh: PanelMesh, centre: tuple[float, float, float], with_lid: bool = True) -> Any:
    """The panel mesh as Capytaine's rigid body, turning about `centre`."""
    cpt = import_capytaine()

    def surface(panels: np.ndarray) -> Any:
        faces = np.arange(4 * len(panels)).reshape(-1, 4).tolist()
        whole = cpt.Mesh(panels.reshape(-1, 3), faces, auto_check=False)
        return cpt.ReflectionSymmetricMesh(whole, plane="xOz") if mesh.mirrored else whole

    lid = surface(mesh.lid) if with_lid and len(mesh.lid) else None
    return cpt.FloatingBody(surface(mesh.hull), cpt.rigid_body_dofs(rotation_center=centre), lid_mesh=lid)


def _solve(
    solver: Any,
    mesh: PanelMesh,
    gauges: np.ndarray,
    frequencies: np.ndarray,
    resonant: bool,
    angles: tuple[int, ...],
    water: Water,
    progress: Progress,
) -> Arrays:
    """When `resonant`, at more frequencies where the coefficients change fast. The arrays then list them."""
    cpt = import_capytaine()

    def solved(kind: type, body: Any, omega: float, **details: Any) -> Any:
        problem = kind(body=body, omega=omega, rho=water.density, g=water.gravity, water_depth=water.depth, **details)
        try:
            return solver.solve(problem, _check_wavelength=False)
        except Exception as error:
            raise _failure(f"{error} at {omega:.3g} rad/s") from error

    def radiated(body: Any, omega: float) -> list[Any]:
        return [solved(cpt.RadiationProblem, body, omega, radiating_dof=mode) for mode in MODES]

    def matrix(results: list[Any], name: str) -> np.ndarray:
        values = np.array([[float(getattr(result, name)[mode]) for result in results] for mode in MODES])
        return (values + values.T) / 2

    body = capytaine_body(mesh, (0.0, 0.0, 0.0))

    def row_at(omega: float) -> tuple[Any, ...]:
        radiation = radiated(body, omega)
        headings = np.radians(angles).tolist()
        scattering = [solved(cpt.DiffractionProblem, body, omega, wave_direction=h) for h in headings]
        kochin = _kochin(radiation + scattering, water)
        drift = [drift_forms(kochin[[*range(6), 6 + i]], heading, omega, water) for i, heading in enumerate(headings)]
        diffraction = [[result.forces[mode] for mode in MODES] for result in scattering]
        influence = solver.engine.build_S_matrix(
            gauges.reshape(-1, 3),
            body.mesh_including_lid,
            free_surface=0.0,
            water_depth=water.depth,
            wavenumber=radiation[0].wavenumber,
        ).reshape(*gauges.shape[:2], -1)
        sources = np.array([[result.sources for result in (*radiation, wave)] for wave in scattering[:2]])
        elevations = 1j * omega / water.gravity * influence @ sources.swapaxes(1, 2)
        radiated_forces = matrix(radiation, "added_mass"), matrix(radiation, "radiation_damping")
        return *radiated_forces, diffraction, drift, elevations

    rows: dict[float, tuple[Any, ...]] = {}
    wanted, rounds = frequencies, 1 + HALVINGS * resonant
    for finished in range(rounds):
        for done, omega in enumerate(wanted, start=1):
            rows[omega] = row_at(omega)
            progress(_TASK, (finished + done / (len(wanted) + 1)) / rounds)
        frequencies = np.array(sorted(rows))
        added_mass, damping, diffractions, drifts, waves = map(np.array, zip(*map(rows.get, frequencies), strict=True))
        wanted = frequencies_to_add(frequencies, added_mass, damping)

    unlidded = capytaine_body(mesh, (0.0, 0.0, 0.0), with_lid=False)  # a lid is singular at infinite frequency
    arrays = {
        "added_mass": added_mass,
        "damping": damping,
        "infinite_added_mass": matrix(radiated(unlidded, np.inf), "added_mass"),
        "diffraction": diffractions.swapaxes(0, 1),
        "drift": drifts.swapaxes(0, 1),
        "elevations": waves.swapaxes(0, 1),
        **({"frequencies": frequencies} if resonant else {}),
    }
    if failed := [name for name, values in arrays.items() if not np.isfinite(values).all()]:
        raise _failure(f"its {failed[0].replace('_', ' ')} is not finite")
    progress(_TASK, 1.0)
    return arrays


def _kochin(results: list[Any], water: Water) -> np.ndarray:
    """The Kochin functions of problems that share a body and a frequency, in Capytaine's scaling."""
    panels, wavenumber = results[0].body.mesh_including_lid, results[0].wavenumber
    x, y, z = panels.faces_centers.T
    along = np.outer(x, np.cos(DIRECTIONS)) + np.outer(y, np.sin(DIRECTIONS))
    sources = np.array([result.sources for result in results]) * panels.faces_areas
    return sources * water.decay(np.array([wavenumber]), z) @ np.exp(-1j * wavenumber * along) / (4 * np.pi)


def _failure(reason: str) -> SimulationError:
    return SimulationError(f"Capytaine could not solve this hull: {reason}. Try another model.panel_size.")
