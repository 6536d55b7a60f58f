"""Why a loading of the fleet survives a higher sea than the static estimates allow: two experiments on each.

Run it as `python -m validation.outliers DIR`, with the folder of the third-party files.
"""

import argparse
import tempfile
from pathlib import Path

import numpy as np
from scipy.ndimage import uniform_filter1d

from hydro.support.progress import no_progress
from scenarios.protocol.seaway import irregular_seaway
from scenarios.rules.static_estimates import SEM_EXPONENT
from simulator.case import Case, prepare_case
from simulator.simulation import Simulation
from validation.cases.whole_ship import TOLERANCE, estimates_of
from validation.critical_sea import HIGHEST, SeaTrials
from validation.evidence import Context
from validation.fleet import FLEET, design_of, loading_keys

_RUNS = 4
_SECONDS = 900.0
_SLOW_SECONDS = 60.0  # a change over so long is heel or sinkage, and no wave


def relative_height(case: Case, hs: float) -> float:
    """The significant height of the wave against the opening in a sea of `hs`, until any capsize, in metres."""
    train = irregular_seaway(hs, 1, case.model.water).train
    simulation = Simulation(case, train, stop_angle=np.radians(20))
    simulation.advance_to(train.build_up + _SECONDS)
    record = simulation.record()
    x, y, z = case.model.opening
    roll, pitch = np.radians([record.roll, record.pitch])
    opening = record.heave - x * np.sin(pitch) + y * np.sin(roll) + z * np.cos(roll)
    relative = record.wave_at_opening - opening
    slow = uniform_filter1d(relative, round(_SLOW_SECONDS / simulation.interval))
    return float(4 * (relative - slow)[record.time > train.build_up].std())


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.outliers", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the third-party files")
    data = parser.parse_args().data
    print("Without the test's heel, 0.75 m above the highest estimate. Then the Hs whose wave against the opening,")
    print(f"by the SEM's Hs^{SEM_EXPONENT}, is the one that is simulated in that sea and in one of {HIGHEST:g} m.")
    for member in FLEET:
        with tempfile.TemporaryDirectory() as scratch:
            ship = member.ship(Context(data=data, scratch=Path(scratch), progress=no_progress))
        for draught, kg in member.loadings:
            trials = SeaTrials(design_of(ship, member.damage, loading_keys(ship, draught, kg), False), no_progress)
            estimates = estimates_of(trials)
            hs = float(np.nanmax(estimates)) + TOLERANCE
            outcomes = trials.outcomes(hs, _RUNS)
            survivors = [outcome for outcome in outcomes if not outcome.capsized]
            line = f"{member.name}, {draught:g} m, KG {kg:g} m, Hs {hs:.2f} m: {len(survivors)} of {_RUNS} survive"
            if survivors:
                case = prepare_case(trials.condition.setup)
                here, at_most = (relative_height(case, sea) ** (1 / SEM_EXPONENT) for sea in (hs, HIGHEST))
                line += f", {sum(outcome.heeled_to_lee for outcome in survivors)} heeled to lee"
                line += f"; {here:.2f} and {at_most:.2f} m, against the SEM's {estimates[0]:.2f} m"
            print(line, flush=True)


if __name__ == "__main__":
    main()
