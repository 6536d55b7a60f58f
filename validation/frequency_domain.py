"""Capytaine's own frequency-domain response, as a reference for the time loop.

Nothing of the simulator is used but the panel mesh: Capytaine solves at the very frequencies asked for, about
G, and supplies the hydrostatic stiffness, the incident-wave force, the response and the far-field drift.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import xarray as xr

from hydro.kernels.vectors import as_vector
from hydro.potential_flow.boundary_elements import MODES, capytaine_body
from hydro.potential_flow.coefficients import travel_direction
from hydro.potential_flow.panel_mesh import panel_mesh
from hydro.potential_flow.solver import bem_solver, import_capytaine
from simulator.setup import Setup


@dataclass(frozen=True, eq=False)
class LinearResponse:
    """Complex amplitudes per metre of wave amplitude, for exp(−iωt) and with the wave's phase at G."""

    periods: np.ndarray  # s
    motion: np.ndarray  # (period, mode), m and rad
    drift: np.ndarray  # (period): N per m², along the waves
    elevation: np.ndarray | None = None  # (period): of the whole disturbed wave, at a gauge

    @property
    def noticeable(self) -> np.ndarray:
        """Where a motion passes 2 cm or 0.05° per metre. Below that, relative errors say little."""
        return np.abs(self.motion) > np.repeat([0.02, np.radians(0.05)], 3)


def capytaine_response(
    setup: Setup, periods: np.ndarray, roll_damping: float, gauge: tuple[float, float] | None = None
) -> LinearResponse:
    """The response of the intact, upright ship at `periods` in s, with linear viscous roll damping in N·m·s.

    With a `gauge`, a place (x, y) in m, the elevation of the disturbed wave there is given too.

    Capytaine 3.0 scales its far-field drift in finite depth otherwise than `drift_forms`, which is tested by energy.
    So that drift is a reference in deep water only.
    """
    cpt = import_capytaine()
    from capytaine.bem.airy_waves import froude_krylov_force
    from capytaine.post_pro import far_field_mean_drift_force, rao

    water = setup.water
    travel_sign = -setup.weather_side.y_sign
    frequencies = 2 * np.pi / periods
    centre = as_vector(setup.floating.in_earth_frame(setup.body.centre_of_gravity))
    # Capytaine samples pressure at panel centres. For the forces that need no solve, finer panels are free.
    body = capytaine_body(panel_mesh(setup.hull, setup.floating, setup.options.panel_size), centre)
    fine = capytaine_body(panel_mesh(setup.hull, setup.floating, setup.options.panel_size / 4), centre)
    fine.center_of_mass = np.array(centre)
    fine.mass = water.density * setup.body.volume

    def labelled(diagonal: np.ndarray) -> xr.DataArray:
        return body.add_dofs_labels_to_matrix(np.diag(diagonal))

    body.inertia_matrix = labelled(fine.mass * np.array([1, 1, 1, *np.square(setup.radii_of_gyration)]))
    body.hydrostatic_stiffness = fine.compute_hydrostatic_stiffness(rho=water.density, g=water.gravity)

    heading = np.radians(travel_sign * setup.heading) % (2 * np.pi)
    problems = {
        "omega": frequencies,
        "wave_direction": [heading],
        "radiating_dof": list(MODES),
        "theta": np.linspace(0, 2 * np.pi, 361),
        "rho": water.density,
        "g": water.gravity,
        "water_depth": water.depth,
    }
    with bem_solver() as solver:
        solved = solver.fill_dataset(xr.Dataset(coords=problems), body, progress_bar=False)
    for omega in frequencies:
        wave = cpt.DiffractionProblem(
            body=fine, omega=omega, wave_direction=heading, rho=water.density, g=water.gravity, water_depth=water.depth
        )
        for mode, incident in froude_krylov_force(wave).items():
            where = {"omega": omega, "influenced_dof": mode}
            solved["excitation_force"].loc[where] = solved["diffraction_force"].loc[where] + incident

    response = rao(solved, dissipation=labelled(np.array([0, 0, 0, roll_damping, 0, 0])))
    drift = far_field_mean_drift_force(response, solved)["drift_force_sway"].real
    in_order = response.sel(omega=frequencies, radiating_dof=list(MODES)).transpose("omega", ...)
    motions = in_order.values.reshape(-1, 6)
    # Capytaine's wave has its phase at the origin.
    origin_to_g = travel_direction(np.degrees(heading)) @ centre
    wave_at_g = np.exp(1j * water.wavenumbers(frequencies) * origin_to_g)
    return LinearResponse(
        periods=periods,
        motion=motions / wave_at_g[:, None],
        drift=travel_sign * drift.sel(omega=frequencies).values.ravel(),
        elevation=None if gauge is None else _elevations(body, setup, periods, motions, heading, np.array([gauge])),
    )


def _elevations(
    body: Any, setup: Setup, periods: np.ndarray, motions: np.ndarray, heading: float, gauge: np.ndarray
) -> np.ndarray:
    """The sum of the incident, the diffracted and the six radiated waves at a gauge, for each period."""
    cpt = import_capytaine()
    water = setup.water
    elevations = []
    with bem_solver() as solver:
        for omega, motion in zip(2 * np.pi / periods, motions, strict=True):
            sea = {"body": body, "omega": omega, "rho": water.density, "g": water.gravity, "water_depth": water.depth}
            problems = [cpt.RadiationProblem(radiating_dof=mode, **sea) for mode in MODES]
            problems.append(cpt.DiffractionProblem(wave_direction=heading, **sea))
            waves = [solver.compute_free_surface_elevation(gauge, solver.solve(problem))[0] for problem in problems]
            incident = np.exp(1j * problems[0].wavenumber * np.sin(heading) * gauge[0, 1])
            elevations.append(incident + np.append(motion, 1.0) @ waves)
    return np.array(elevations)
