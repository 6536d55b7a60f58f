"""Why a loading of the fleet survives a higher sea than the static estimates allow: three experiments on each.

Run it as `python -m validation.outliers DIR`, with the folder of the third-party files.
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.ndimage import uniform_filter1d

from flooding.deck_water import filled_deck
from hydro.support.progress import no_progress
from scenarios.protocol.criteria import ROLL_LIMIT
from scenarios.protocol.seaway import irregular_seaway
from scenarios.rules.static_estimates import SEM_EXPONENT, CriticalWater, critical_water
from simulator.case import Case, prepare_case
from simulator.simulation import Simulation
from validation.cases.whole_ship import TOLERANCE, estimates_of
from validation.critical_sea import HIGHEST, SeaTrials
from validation.evidence import Context
from validation.fleet import FLEET, design_of, loading_keys

_RUNS = 4
_SECONDS = 900.0
_SLOW_SECONDS = 60.0  # a change over so long is heel or sinkage, and no wave
_SUDDEN = 2.0  # s in which a sea is built up, before the deck can drain
_DRY = -1e6  # m: a level under any deck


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


def losses_from_critical_state(case: Case, water: CriticalWater, hs: float) -> int:
    """Of `_RUNS` runs that start where the SEM judges a ship: with its critical water on deck, in a grown sea."""
    case = replace(case, start=water.position)
    surface = water.elevation - float(water.position.height_of(case.centre))  # m above G
    grid = case.model.interior.grid
    on_grid = case.layout.rooms[len(case.model.interior.rooms.capacities) :]
    levels = np.array([surface if name in case.flooded_at_start else _DRY for name in on_grid])
    losses = 0
    for seed in range(1, _RUNS + 1):
        train = irregular_seaway(hs, seed, case.model.water).train._replace(build_up=_SUDDEN)
        simulation = Simulation(case, train, stop_angle=np.radians(ROLL_LIMIT))
        floodwater = simulation.state.floodwater._replace(deck=filled_deck(grid, water.position.up, levels))
        simulation.state = simulation.state._replace(floodwater=floodwater)
        simulation.advance_to(_SECONDS)
        losses += simulation.stopped
    return losses


def findings(trials: SeaTrials) -> tuple[bool, str]:
    """Whether most runs survive 0.75 m above the highest estimate, and a line on the experiments."""
    sem, *_ = estimates = estimates_of(trials)
    hs = float(np.nanmax(estimates)) + TOLERANCE
    survivors = [outcome for outcome in trials.outcomes(hs, _RUNS) if not outcome.capsized]
    line = f"Hs {hs:.2f} m: {len(survivors)} of {_RUNS} survive"
    if 2 * len(survivors) < _RUNS:
        return False, line
    line += f", {sum(outcome.heeled_to_lee for outcome in survivors)} heeled to lee"
    line += f", with at most {max(outcome.greatest_deck_water for outcome in survivors):.0f} t on deck"

    case = prepare_case(trials.condition.setup)
    here, at_most = (relative_height(case, sea) ** (1 / SEM_EXPONENT) for sea in (hs, HIGHEST))
    line += f"; meets the SEM's wave of {here:.2f} and {at_most:.2f} m, against its {sem:.2f} m"

    at_rest = trials.condition.at_rest
    curve, *_ = at_rest.curves()
    if water := critical_water(at_rest, curve):
        tonnes = water.volume * case.model.water.density / 1000
        lost = (losses_from_critical_state(case, water, sea) for sea in (sem, hs))
        line += f"; from {tonnes:.0f} t at {curve.heel_at_gz_max:.0f}°, {' and '.join(map(str, lost))} are lost"
    return True, line


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m validation.outliers", description=__doc__)
    parser.add_argument("data", type=Path, help="the folder of the third-party files")
    data = parser.parse_args().data
    print("Each is run 0.75 m above its highest estimate. Then come the Hs whose wave against the opening, by the")
    print(f"SEM's Hs^{SEM_EXPONENT}, is that which is simulated there and at {HIGHEST:g} m; and the losses from the")
    print("SEM's critical state, in the SEM's critical sea and in the first.")
    for member in FLEET:
        with tempfile.TemporaryDirectory() as scratch:
            ship = member.ship(Context(data=data, scratch=Path(scratch), progress=no_progress))
        for draught, kg in member.loadings:
            for heel in (False, True):
                design = design_of(ship, member.damage, loading_keys(ship, draught, kg), heel)
                survives, line = findings(SeaTrials(design, no_progress))
                print(
                    f"{member.name}, {draught:g} m, KG {kg:g} m, {'heeled' if heel else 'upright'}, {line}", flush=True
                )
                if not survives:
                    break


if __name__ == "__main__":
    main()
