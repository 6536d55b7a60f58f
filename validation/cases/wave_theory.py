"""Radiation and drift, against theory and against Capytaine's own frequency-domain results."""

import math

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

SMALL_WAVE = 0.02  # m, of height: small enough for a linear response
_PERIODS = np.array([5.0, 6, 7, 8, 9, 10, 11, 12, 14, 18])  # s
_BEAM_SEA_MODES = (1, 2, 3)  # sway, heave and roll
_HEAVE = 2
_PHASE_TOLERANCE = 5  # degrees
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
    """A heaving hemisphere, through the simulator's own panel mesh and radiation kernel, at the default panel size."""
    water = Water()
    radius = 10.0
    hull = Manifold.sphere(radius, 96).translate((radius, 0, radius))
    centre = np.array([radius, 0, radius])
    coefficients = solve_coefficients(hull, Position(0.0, 0.0, radius), centre, radius / 10, water, context.progress)

    scaled_wavenumbers, exact_added_mass, exact_damping = _HULME.T
    frequencies = np.sqrt(scaled_wavenumbers * water.gravity / radius)
    mass = water.density * 2 / 3 * math.pi * radius**3
    added_mass, damping = fit_kernel(coefficients, 0.1).added_mass_and_damping(frequencies)
    curves = (
        ("added mass", exact_added_mass, added_mass[:, _HEAVE, _HEAVE] / mass),
        ("damping", exact_damping, damping[:, _HEAVE, _HEAVE] / mass / frequencies),
    )
    comparisons = []
    panels = []
    for name, exact, result in curves:
        comparisons.append(relative(f"heave {name}", exact, result, "", tolerance=5, of=exact.max()))
        panels.append(versus("Wavenumber × radius", f"Heave {name}, scaled", scaled_wavenumbers, exact, result))
    return Evidence(comparisons, panels)


def kernel(context: Context) -> Evidence:
    """The added mass A and the damping B that `ropax`'s radiation kernel gives back, against those it was fitted to."""
    setup = intact_setup(load_ship("ropax"))
    centre = setup.body.centre_of_gravity
    options = setup.options
    solved = solve_coefficients(setup.hull, setup.floating, centre, options.panel_size, setup.water, context.progress)
    added_mass, damping = fit_kernel(solved, options.time_step).added_mass_and_damping(solved.frequencies)

    comparisons = []
    panels = []
    for name, wanted, fitted in (("A", solved.added_mass, added_mass), ("B", solved.damping, damping)):
        diagonals = np.einsum("fii->fi", wanted)  # (frequency, mode)
        peaks = diagonals.max(axis=0)
        reference = diagonals / peaks
        result = np.einsum("fii->fi", fitted) / peaks
        quantity = f"{name}(ω) over its peak"
        comparisons.append(relative(f"{quantity}, six modes", reference.ravel(), result.ravel(), "", tolerance=3, of=1))
        for mode in _BEAM_SEA_MODES:
            label = f"{MODES[mode]} {quantity}"
            panels.append(versus("ω (rad/s)", label, solved.frequencies, reference[:, mode], result[:, mode]))
    return Evidence(comparisons, panels)


def reflecting_wall(context: Context) -> Evidence:
    """The box ferry's side, in waves too short to pass under it. All but the shortest are within the solved range."""
    case = prepare_case(intact_setup(load_ship("box-ferry", {"model.drift": "held"})), context.progress)
    periods = np.array([2.0, 2.8, 3.0, 3.2, 3.5])
    length = 120  # m
    on_wall = np.full_like(periods, 0.5 * 1025 * 9.81 * length / 1000)  # ½ρgL: kN for each m² of amplitude squared
    force = simulated_response(case, periods, SMALL_WAVE).drift / 1000
    return Evidence(
        comparisons=[relative("mean force", on_wall, force, "kN/m²", tolerance=10)],
        panels=[versus("Period (s)", "Mean force (kN/m²)", periods, on_wall, force)],
    )


def response_evidence(reference: LinearResponse, result: LinearResponse, tolerance: float) -> Evidence:
    """Sway, heave and roll wherever they are noticeable: amplitudes within `tolerance` per cent, phases within 5°."""
    comparisons: list[Comparison] = []
    amplitude_panels: list[Panel] = []
    phase_panels: list[Panel] = []
    periods = reference.periods
    for mode in _BEAM_SEA_MODES:
        title = MODES[mode]
        is_rotation = mode >= 3
        unit = "°/m" if is_rotation else "m/m"
        factor = 180 / math.pi if is_rotation else 1.0
        wanted = factor * reference.motion[:, mode]
        simulated = factor * result.motion[:, mode]
        amplitude_panels.append(
            versus("Period (s)", f"Amplitude ({unit})", periods, np.abs(wanted), np.abs(simulated), title)
        )

        noticeable = reference.noticeable[:, mode]
        wanted = wanted[noticeable]
        simulated = simulated[noticeable]
        wanted_phase = np.angle(wanted, deg=True)
        simulated_phase = wanted_phase + np.angle(simulated / wanted, deg=True)  # so that it is never a turn away
        comparisons += [
            relative(f"{title.lower()} amplitude", np.abs(wanted), np.abs(simulated), unit, tolerance),
            absolute(f"{title.lower()} phase", wanted_phase, simulated_phase, "°", _PHASE_TOLERANCE),
        ]
        phase_panels.append(
            versus("Period (s)", "Phase (°)", periods[noticeable], wanted_phase, simulated_phase, title)
        )
    return Evidence(comparisons, amplitude_panels + phase_panels)


def frequency_domain(context: Context) -> Evidence:
    """`ropax` in small regular waves: free for its motions, and held for the total mean force on its spring."""
    free = intact_setup(load_ship("ropax", {"roll_damping.linear": _ROLL_DAMPING, "model.drift": "free"}))
    held = intact_setup(load_ship("ropax", {"roll_damping.linear": _ROLL_DAMPING, "model.drift": "held"}))
    motions = simulated_response(prepare_case(free, context.progress), _PERIODS, SMALL_WAVE)
    reference = capytaine_response(free, _PERIODS, _ROLL_DAMPING)
    response = response_evidence(reference, motions, tolerance=3)

    far_field = reference.drift / 1000
    on_spring = simulated_response(prepare_case(held), _PERIODS, SMALL_WAVE).drift / 1000
    force = relative("total mean force", far_field, on_spring, "kN/m²", tolerance=3, of=far_field.max())
    return Evidence(
        comparisons=[force, *response.comparisons],
        panels=[*response.panels, versus("Period (s)", "Mean force (kN/m²)", _PERIODS, far_field, on_spring)],
    )
