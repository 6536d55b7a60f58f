"""Radiation and drift, against theory and against Capytaine's own frequency-domain results."""

import math
from collections.abc import Sequence

import numpy as np
from manifold3d import Manifold

from hydro.potential_flow.boundary_elements import MODES
from hydro.potential_flow.coefficients import solve_coefficients
from hydro.potential_flow.radiation import fit_kernel
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from scenarios.load_ship import load_ship
from simulator.case import prepare_case
from validation.benches import intact_setup
from validation.evidence import Comparison, Context, Evidence, Panel, absolute, relative, versus
from validation.frequency_domain import LinearResponse, capytaine_response
from validation.regular_waves import simulated_response

SMALL_WAVE = 0.02  # m
_PERIODS = np.array([5.0, 6, 7, 8, 9, 10, 11, 12, 14, 18])
_ROLL_DAMPING = 1.5e8  # N·m·s: about 5 % of critical for ropax

# Hulme (1982), J. Fluid Mech. 121: wavenumber times radius, A/(ρV) and B/(ρVω) in heave.
_HULME = np.array(
    [
        (0.1, 0.8627, 0.1816),
        (0.3, 0.7157, 0.3254),
        (0.5, 0.5861, 0.3391),
        (0.8, 0.4698, 0.2899),
        (1.2, 0.4047, 0.2096),
        (1.6, 0.3871, 0.1469),
        (2.0, 0.3884, 0.1031),
        (3.0, 0.4111, 0.0452),
        (5.0, 0.4471, 0.0116),
    ]
)


def hemisphere(context: Context) -> Evidence:
    """Through the simulator's own panel mesh and radiation kernel, at the default panel size."""
    water, radius = Water(), 10.0
    hull, centre = Manifold.sphere(radius, 96).translate((radius, 0, radius)), np.array([radius, 0, radius])
    coefficients = solve_coefficients(hull, Position(0.0, 0.0, radius), centre, radius / 10, water, context.progress)
    frequencies, mass = np.sqrt(_HULME[:, 0] * water.gravity / radius), water.density * 2 / 3 * math.pi * radius**3
    added, damping = (m[:, 2, 2] / mass for m in fit_kernel(coefficients, 0.1).added_mass_and_damping(frequencies))
    pairs = {"added mass": (_HULME[:, 1], added), "damping": (_HULME[:, 2], damping / frequencies)}
    return Evidence(
        [relative(f"heave {name}", *pair, "", 5, of=pair[0].max()) for name, pair in pairs.items()],
        [versus("Wavenumber × radius", f"Heave {name}, scaled", _HULME[:, 0], *pair) for name, pair in pairs.items()],
    )


def kernel(context: Context) -> Evidence:
    setup = intact_setup(load_ship("ropax"))
    centre, options = setup.body.centre_of_gravity, setup.options
    solved = solve_coefficients(setup.hull, setup.floating, centre, options.panel_size, setup.water, context.progress)
    rebuilt = fit_kernel(solved, options.time_step).added_mass_and_damping(solved.frequencies)
    comparisons, panels = [], []
    for name, wanted, found in zip(("A", "B"), (solved.added_mass, solved.damping), rebuilt, strict=True):
        peaks = np.einsum("fii->fi", wanted).max(axis=0)
        reference, result = (np.einsum("fii->fi", matrices) / peaks for matrices in (wanted, found))
        comparisons.append(
            relative(f"{name}(ω) over its peak, six modes", reference.ravel(), result.ravel(), "", 3, of=1)
        )
        for mode in (1, 2, 3):
            label = f"{MODES[mode]} {name}(ω) over its peak"
            panels.append(versus("ω (rad/s)", label, solved.frequencies, reference[:, mode], result[:, mode]))
    return Evidence(comparisons, panels)


def reflecting_wall(context: Context) -> Evidence:
    """The box ferry's side, in waves too short to pass under it. All but the shortest are within the solved range."""
    case = prepare_case(intact_setup(load_ship("box-ferry", {"model.drift": "held"})), context.progress)
    periods, wall = np.array([2.0, 2.8, 3.0, 3.2, 3.5]), 0.5 * 1025 * 9.81 * 120 / 1000
    force = simulated_response(case, periods, SMALL_WAVE).drift / 1000
    panel = versus("Period (s)", "Mean force (kN/m²)", periods, wall + 0 * periods, force)
    return Evidence([relative("mean force", wall + 0 * periods, force, "kN/m²", 10)], [panel])


def response_evidence(
    reference: LinearResponse, result: LinearResponse, modes: Sequence[int], tolerance: float
) -> Evidence:
    """Amplitudes and phases wherever the motion is noticeable; phases are to be within 5°."""
    comparisons: list[Comparison] = []
    panels: list[Panel] = []
    for mode in modes:
        name, felt = MODES[mode].lower(), reference.noticeable[:, mode]
        unit, factor = ("m/m", 1.0) if mode < 3 else ("°/m", 180 / math.pi)
        wanted, found = factor * reference.motion[:, mode], factor * result.motion[:, mode]
        phase = np.angle(wanted, deg=True)
        found_phase = phase + np.angle(found / wanted, deg=True)
        comparisons += [
            relative(f"{name} amplitude", np.abs(wanted[felt]), np.abs(found[felt]), unit, tolerance),
            absolute(f"{name} phase", phase[felt], found_phase[felt], "°", 5),
        ]
        panels += [
            versus("Period (s)", f"Amplitude ({unit})", reference.periods, np.abs(wanted), np.abs(found), MODES[mode]),
            versus("Period (s)", "Phase (°)", reference.periods[felt], phase[felt], found_phase[felt], MODES[mode]),
        ]
    return Evidence(comparisons, panels[::2] + panels[1::2])


def frequency_domain(context: Context) -> Evidence:
    """`ropax` in small regular waves: free for its motions, and held for the total mean force on its spring."""
    free, held = (
        intact_setup(load_ship("ropax", {"roll_damping.linear": _ROLL_DAMPING, "model.drift": drift}))
        for drift in ("free", "held")
    )
    motions = simulated_response(prepare_case(free, context.progress), _PERIODS, SMALL_WAVE)
    reference = capytaine_response(free, _PERIODS, _ROLL_DAMPING)
    wanted, found = reference.drift / 1000, simulated_response(prepare_case(held), _PERIODS, SMALL_WAVE).drift / 1000
    response = response_evidence(reference, motions, (1, 2, 3), 3)
    return Evidence(
        [relative("total mean force", wanted, found, "kN/m²", 3, of=wanted.max()), *response.comparisons],
        [*response.panels, versus("Period (s)", "Mean force (kN/m²)", _PERIODS, wanted, found)],
    )
