"""One run of a case in one sea, advanced a stretch at a time."""

import math

import numpy as np

from hydro.forces.pressure import dry_hull
from hydro.kernels.vectors import ZERO
from hydro.potential_flow.radiation_memory import empty_memory
from hydro.sea.waves import WaveTrain, calm_water
from hydro.support.errors import SimulationError
from simulator.case import LARGEST_YAW, Case
from simulator.equation_of_motion import Forces, Motion, RunState
from simulator.record import Record, frames_in, record_from
from simulator.time_loop import Clock, Samples, advance, empty_samples, has_diverged
from simulator.wave_loads import wave_loads


def compile_solver(case: Case) -> None:
    """Compile the kernels, or load them from the cache, so that no run is timed with that."""
    Simulation(case, calm_water()).advance_to(0.0)


class Simulation:
    """The ship starts at rest, `start_sway` to port of the origin, and stops at a roll or pitch past `stop_angle`."""

    def __init__(
        self,
        case: Case,
        train: WaveTrain,
        stop_angle: float = math.pi / 2,
        with_forces: bool = False,
        start_sway: float = 0.0,
        with_frames: bool = False,
    ) -> None:
        self.case, self.stop_angle, self.with_forces, self.stopped = case, stop_angle, with_forces, False
        model, start = case.model, case.start
        height = float(start.height_of(case.centre))
        self.state = RunState(
            train=train,
            loads=wave_loads(case, train),
            field=case.empty_field(train.wavenumbers),
            memory=empty_memory(case.linear.radiation),
            floodwater=case.layout.filled(case.flooded_at_start, start.up, -height),
            forces=np.zeros((6, len(Forces._fields))),
            wave_at_opening=np.zeros(1),
            wetting=dry_hull(model.hull),
            system=np.zeros((6, 7)),
        )
        self._clock = Clock(0, Motion((0.0, float(start_sway), height), start.axes, ZERO, ZERO, ZERO, ZERO), ZERO, ZERO)
        self._stretches: list[Samples] = []
        self._samples = 0
        self._framed_cells = np.flatnonzero(model.interior.grid.room >= 0) if with_frames else np.zeros(0, dtype=int)
        self._frames = np.zeros((0, len(self._framed_cells)), dtype=np.uint16)

    @property
    def interval(self) -> float:
        """Seconds between samples."""
        return self.case.steps_per_sample * self.case.model.time_step

    @property
    def time(self) -> float:
        """Of the last sample."""
        return max(self._samples - 1, 0) * self.interval

    @property
    def sway(self) -> float:
        """At the last step."""
        return self._clock.motion.position[1]

    def _samples_to(self, time: float) -> int:
        return math.ceil(time / self.interval - 1e-6) + 1

    def reserve_to(self, time: float) -> None:
        """Make room for the deck's frames at once. They are most of a record, and growing by stretches copies them."""
        rows, kept = frames_in(self._samples_to(time)), self._frames
        if rows > len(kept):
            self._frames = np.zeros((rows, kept.shape[1]), dtype=kept.dtype)
            self._frames[: len(kept)] = kept

    def advance_to(self, time: float) -> None:
        """Run on until the record covers `time`, or the ship has gone over."""
        wanted = self._samples_to(time) - self._samples
        if self.stopped or wanted <= 0:
            return
        self.reserve_to(time)
        case, samples = self.case, empty_samples(wanted, self.state, len(self.case.layout.rooms), self.with_forces)
        rows = frames_in(wanted) if len(self._framed_cells) else 0
        frames = np.zeros((rows, len(case.model.interior.grid.x)), dtype=np.uint16)
        self._clock, count = advance(
            case.model, self.state, self._clock, samples, frames, case.steps_per_sample, self.stop_angle
        )
        self._stretches.append(Samples(*(array[:count] for array in samples)))
        if rows:
            first, last = frames_in(self._samples), frames_in(self._samples + count)
            self._frames[first:last] = frames[: last - first, self._framed_cells]
        self._samples += count
        self._check(self._stretches[-1])
        self.stopped = bool(np.abs(samples.angles[count - 1, :2]).max() > self.stop_angle)

    def _check(self, samples: Samples) -> None:
        model = self.case.model
        time = (self._clock.step - 1) * model.time_step
        diverged = has_diverged(self._clock.motion, model.opening, model.water.gravity)
        if diverged or not all(np.isfinite(a).all() for a in samples):
            raise SimulationError(
                f"The run went numerically wrong at {time:.1f} s: the acceleration or the deck water's flow is "
                "beyond all physical bounds. Try a shorter model.time_step, and check the roll damping."
            )
        if np.abs(samples.angles[:, 2]).max() > LARGEST_YAW:
            raise SimulationError(
                f"The heading lines lost the ship before {time:.0f} s: it yawed more than "
                f"{math.degrees(LARGEST_YAW):.0f}°. Try a lower sea."
            )

    def record(self) -> Record:
        """Everything so far."""
        self._stretches = [Samples(*map(np.concatenate, zip(*self._stretches, strict=True)))]
        return record_from(self.case, self._stretches[0], self.interval, self._frames[: frames_in(self._samples)])
