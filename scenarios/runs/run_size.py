"""The memory that runs will take, estimated before anything is solved for them."""

from flooding.deck_grid import CELL_ASPECT, floor_plan
from hydro.support.memory import check_memory
from scenarios.runs.condition import Condition
from simulator.equation_of_motion import Forces
from simulator.setup import default_options
from simulator.time_loop import SAMPLES_PER_FRAME

_SERIES = 16  # of the ship's motions and the waves
_COPIES = 3  # of a series, while the record is put together
_DEPTH_BYTES = 2


def check_run_size(
    condition: Condition, duration: float, *, runs: int = 1, filmed: int = 0, forces: bool = False
) -> None:
    """Refuse `runs` of `duration` (s) that are kept together, of which `filmed` keep the depths of their deck water."""
    setup, options = condition.setup, condition.setup.options
    rooms = setup.arrangement.reachable()
    usual_step = default_options(condition.ship.breadth, setup.water).time_step
    samples = duration / max(2 * usual_step, options.time_step)

    links = len(setup.arrangement.openings) + len(setup.arrangement.barriers)
    series = _SERIES + 3 * len(rooms) + 2 * links + (6 * len(Forces._fields) if forces else 0)
    series_bytes = 8 * series * samples * (runs - 1 + _COPIES)

    deck_area = sum(floor_plan(room).area() for room in rooms if room.is_vehicle_deck and options.sloshing)
    cells = deck_area / (CELL_ASPECT * options.deck_cell**2)
    depth_bytes = _DEPTH_BYTES * cells * samples / SAMPLES_PER_FRAME * filmed

    subject = f"A run of {duration:g} s" if runs == 1 else f"{runs} runs of {duration:g} s"
    remedy = "Shorten the duration" if runs == 1 else "Ask for fewer runs"
    if depth_bytes > series_bytes:
        subject += f" with model.deck_cell {options.deck_cell:g} m"
        remedy += ", or enlarge model.deck_cell"
    check_memory(series_bytes + depth_bytes, subject, f"{remedy}.")
