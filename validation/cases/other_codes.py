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
    mass, centre = 94_620_210.0, np.array([3.93, 0.0, 2.5])
    about_origin = np.array([27_409_620_280.88, 387_080_076_077.14, 417_428_070_207.44])
    radii = np.sqrt(about_origin / mass - (centre @ centre - centre**2))
    keys = {
        **{"ship.lbp": 246, "ship.breadth": 46, "water.gravity": 9.80665, "roll_damping.linear": 1.56e9},
        **{"hull.origin": [-123, 0, -10], "hull.extend_to": 16},
        **{"loading.a.draught": 10, "loading.a.kg": 12.5},
        **dict(zip(("loading.a.kxx", "loading.a.kyy", "loading.a.kzz"), radii, strict=True)),
    }
    setup = intact_setup(made_ship(context, TANKER[0], keys))
    table = np.loadtxt(context.data / TANKER[1])
    table = table[(table[:, 1] == 90) & (table[:, 0] > 5.9) & (table[:, 0] < 21)]
    motion = (table[:, 5] - 1j * table[:, 6]).reshape(-1, 6)  # WAMIT's time factor is the conjugate one
    motion[:, :3] += np.cross(motion[:, 3:], setup.body.centre_of_gravity - (123, 0, 10))
    reference = LinearResponse(table[::6, 0], motion, np.zeros(len(motion)))
    result = simulated_response(prepare_case(setup, context.progress), reference.periods, SMALL_WAVE)
    return response_evidence(reference, result, (1, 2, 3), 5)


def dtmb_gz(context: Context) -> Evidence:
    """8635 t at level keel. The table was read off a figure, to about 0.025 m."""
    heel, table = read_columns(context.data / DTMB[1], ["heel_deg", "gz_m"])
    ship = made_ship(context, DTMB[0], {"ship.lbp": 142, "loading.a.draught": 6.15, "loading.a.kg": 7.555})
    design = resolve_loading(ship)
    draught = brentq(lambda trial: loading_at(ship, design, design.kg, trial).displacement - 8635, 6, 6.4)
    body = loading_at(ship, design, design.kg, draught).body
    levers = np.array([body.righting_lever(math.radians(angle)) for angle in heel])
    return Evidence(
        [absolute("GZ, 0° to 60°", table, levers, "m", 0.03)], [versus("Heel (°)", "GZ (m)", heel, table, levers)]
    )
