"""Run by test_extending.py in a source that has the manual's three examples. Prints what they do, as JSON."""

import json
import pickle

import drybasin
from flooding.interior import Arrangement
from flooding.rooms import Room
from hydro.sea.waves import calm_water
from hydro.statics.solid import box
from tests.support import COARSE, case_of, simulate
from validation.benches import Tanks, standing


def in_the_wind():
    ship = drybasin.load_ship("box-ferry", {**COARSE, "model.drift": "held", "roll_damping.linear": 3e8})
    data = drybasin.run(ship, duration=600, forces=True).data
    return {
        "last_source": str(data.source.values[-1]),
        "wind_force": float(data.force.sel(source="wind", axis="y")[-1]),
        "roll": float(data["roll"][-1]),
    }


def through_a_widening_breach():
    changes = {**COARSE, "model.wave_at_opening": "widening"}
    case = case_of(damage="midship", overrides=changes, start="intact", heeling_moment=False)
    record = simulate(pickle.loads(pickle.dumps(case)), calm_water(), 2.0)
    return {"inflow": float(record.inflow[-1])}


def in_a_heeled_hold():
    """A flat tank and a seeping hold, both 10 m square and half full, five seconds after they were heeled."""
    tank = Room("tank", box((0, 10), (-5, 5), (0, 6)), 1.0)
    hold = Room("cargo hold", box((20, 30), (-5, 5), (0, 6)), 1.0)
    bench = Tanks(Arrangement(holed=(hold, tank)), rooms_slosh=False)
    bench.fill(["tank", "cargo hold"], 3.0)
    moments = [bench.step(standing(heel=0.02), 0.1).rooms.moments.first[1] for _ in range(51)]
    return {"moment_at_once": moments[0], "moment_after_lag": moments[-1]}


if __name__ == "__main__":
    print(json.dumps(in_the_wind() | through_a_widening_breach() | in_a_heeled_hold()))
