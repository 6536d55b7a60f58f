"""Statics and motions, against other programs' results for real hulls."""

import math

import numpy as np
from scipy.optimize import brentq

from scenarios.data_files.reader import read_columns
from scenarios.ship.loading import loading_at, resolve_loading
from simulator.case import prepare_case
from validation.benches import intact_setup, made_ship
from validation.cases.wave_theory import SMALL_WAVE, response_evidence
from validation.evidence import Context, Evidence, absolute, versus
from validation.frequency_domain import LinearResponse
from validation.regular_waves import simulated_response

TANKER = ("wamit-tanker/tanker.gdf", "wamit-tanker/tanker.4")
DTMB = ("dtmb5415/dtmb5415.stl", "dtmb5415/gz_ariffin2017.csv")


def wamit_tanker(context: Context) -> Evidence:
    """Beam seas from 6 to 21 s. Mass, inertias and roll damping are those of WAMIT's run, about its own origin."""
    mesh_file, response_file = TANKER
    mass = 94_620_210.0  # kg
    centre = np.array([3.93, 0.0, 2.5])  # m, of gravity
    inertias = np.array([27_409_620_280.88, 387_080_076_077.14, 417_428_070_207.44])  # kg·m²
    kxx, kyy, kzz = np.sqrt(inertias / mass - (centre @ centre - centre**2))  # about G, by the parallel-axis rule
    keys = {
        "ship.lbp": 246,
        "ship.breadth": 46,
        "water.gravity": 9.80665,
        "roll_damping.linear": 1.56e9,
        "hull.origin": [-123, 0, -10],
        "hull.extend_to": 16,
        "loading.a.draught": 10,
        "loading.a.kg": 12.5,
        "loading.a.kxx": kxx,
        "loading.a.kyy": kyy,
        "loading.a.kzz": kzz,
    }
    setup = intact_setup(made_ship(context, mesh_file, keys))

    # WAMIT's table has a row for each period, heading and mode.
    periods, headings, _, _, _, real, imaginary = np.loadtxt(context.data / response_file).T
    chosen = (headings == 90) & (periods > 5.9) & (periods < 21)
    motion = (real - 1j * imaginary)[chosen].reshape(-1, 6)  # WAMIT's time factor is the conjugate one
    origin_to_g = setup.body.centre_of_gravity - (123, 0, 10)
    motion[:, :3] += np.cross(motion[:, 3:], origin_to_g)
    reference = LinearResponse(periods=periods[chosen][::6], motion=motion, drift=np.zeros(len(motion)))

    result = simulated_response(prepare_case(setup, context.progress), reference.periods, SMALL_WAVE)
    return response_evidence(reference, result, tolerance=5)


def dtmb_gz(context: Context) -> Evidence:
    """The intact GZ curve of DTMB 5415, of 8635 t at level keel. The table was read off a figure, to about 0.025 m."""
    mesh_file, table_file = DTMB
    displacement = 8635  # t
    heel, published = read_columns(context.data / table_file, ["heel_deg", "gz_m"])
    ship = made_ship(context, mesh_file, {"ship.lbp": 142, "loading.a.draught": 6.15, "loading.a.kg": 7.555})
    design = resolve_loading(ship)
    draught = brentq(lambda trial: loading_at(ship, design, design.kg, trial).displacement - displacement, 6, 6.4)
    body = loading_at(ship, design, design.kg, draught).body
    levers = np.array([body.righting_lever(math.radians(angle)) for angle in heel])
    return Evidence(
        comparisons=[absolute("GZ, 0° to 60°", published, levers, "m", tolerance=0.03)],
        panels=[versus("Heel (°)", "GZ (m)", heel, published, levers)],
    )
