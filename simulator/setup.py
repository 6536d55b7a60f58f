"""What a run is made from, in SI units and the ship's frame."""

import math
from dataclasses import dataclass

from manifold3d import Manifold

from flooding.interior import Arrangement
from flooding.openings import USUAL_DISCHARGE
from flooding.rooms import Room
from flooding.side import Side
from hydro.forces.roll_damping import IkedaHull, RollDamping
from hydro.forces.roll_decay import RollDecay
from hydro.potential_flow.coefficients import HEADING_STEP
from hydro.sea.water import Water
from hydro.statics.hydrostatics import FloatingBody, Position
from hydro.support.errors import InputError
from simulator.restraint import Restraint

BEAM = 90.0


def check_heading(heading: float) -> None:
    if heading not in range(0, 360, HEADING_STEP):
        raise InputError(
            f"heading is {heading:g}; give a multiple of {HEADING_STEP}° below 360: 0 is following seas, "
            "90 onto the damaged side, and 180 head seas."
        )


@dataclass(frozen=True)
class ModelOptions:
    """The modelling and numerical choices. None stands for a value that follows from the ship."""

    time_step: float
    deck_cell: float
    panel_size: float
    sloshing: bool = True
    disturbed_wave: bool = False
    discharge_coefficient: float = USUAL_DISCHARGE
    roll_damping_factor: float = 1.0
    held: bool = False
    hold_stiffness: float | None = None
    drift_force_height: float | None = None  # above the baseline; by default the waterline
    drag_height: float | None = None  # above the baseline; by default half the draught
    drag_coefficient: float = 1.0


def default_options(breadth: float, water: Water) -> ModelOptions:
    """Resolutions that scale with the ship. The time step is a round number, so that samples are too."""
    longest = 0.08 * math.sqrt(breadth / water.gravity)
    decade = 10.0 ** math.floor(math.log10(longest))
    time_step = max(step * decade for step in (1, 2, 5) if step * decade <= longest)
    return ModelOptions(time_step=time_step, deck_cell=breadth / 24, panel_size=breadth / 20)


@dataclass(frozen=True, eq=False)
class Setup:
    """A loaded ship, intact or damaged, and where the waves come from."""

    hull: Manifold
    water: Water
    body: FloatingBody  # intact
    radii_of_gyration: tuple[float, float, float]
    roll_damping: RollDamping | RollDecay | IkedaHull
    options: ModelOptions
    weather_side: Side
    arrangement: Arrangement
    flooded: tuple[Room, ...]  # the rooms that are level with the sea in the floating position
    weight_shift: float  # m to port: a heeling moment, as the shift of G that would cause it
    intact: Position  # from which heave is measured
    floating: Position  # about which the linear forces are taken
    start: Position
    start_flooded: bool
    heading: float = BEAM  # degrees: 0 is following seas, 90 onto the weather side, and 180 head seas
    rig: Restraint | None = None  # in place of the heading lines
