"""A laboratory's file as channels on one clock, at full scale and in drybasin's names, units and axes."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from hydro.support.errors import InputError
from scenarios.protocol.method import MSC141, Method, SeaState
from validation.records.quality import Flag
from validation.records.recognition import Unknown
from validation.records.settings import Settings


@dataclass(frozen=True, eq=False)
class Series:
    """A channel's values in `unit`, and the heading of the `column` that they came from."""

    values: np.ndarray  # NaN where missing or flagged
    unit: str
    column: str


@dataclass(frozen=True, eq=False)
class Measurement:
    """A record that has been read. `time` rises from zero, in s, or is None where the file leaves it in doubt."""

    path: Path
    settings: Settings
    samples: int
    time: np.ndarray | None
    channels: dict[str, Series]
    unknown: tuple[Unknown, ...]
    flags: tuple[Flag, ...]
    notices: tuple[str, ...]
    origin: float = 0.0  # s, of the first sample on the file's clock
    lost: float = 0.0  # s of the run that were left out where the clock was set back
    displacement: float | None = None  # t, which drybasin's own runs state
    method: Method = MSC141

    @property
    def step(self) -> float:
        """The usual seconds between samples."""
        return float(np.median(np.diff(self.need("time", "judging the run"))))

    def sea_state(self, hs: float) -> SeaState:
        """What the run's method asks of a sea of this height."""
        return self.method.sea_states(hs, self.settings.roll_period)[-1]

    def has(self, channel: str) -> bool:
        """Whether the channel is there and has measured something, which one that never moves has not."""
        if channel not in self.channels:
            return False
        values = self.channels[channel].values
        if not np.isfinite(values).any():
            return False
        is_frozen = any(flag.kind == "frozen" and flag.channel == channel for flag in self.flags)
        never_moves = is_frozen and np.nanmax(values) == np.nanmin(values)
        return not never_moves

    def need(self, channel: str, job: str) -> np.ndarray:
        """The values of a channel, or an error that says how to get them. `job` names what needs them."""
        if channel == "time" and self.time is not None:
            return self.time
        if self.has(channel):
            return self.channels[channel].values
        if channel in self.channels:
            raise InputError(
                f"{self.path}: {job} needs {channel}, but {self.channels[channel].column!r} is empty or never moves. "
                f'Name another column with --names "COLUMN={channel}".'
            )
        candidates = [unknown for unknown in self.unknown if unknown.channel == channel]
        doubts = [f"{unknown.column!r}: {unknown.reason}. Give {unknown.option}" for unknown in candidates]
        remedy = f'Name its column with --names "COLUMN={channel}"'
        if channel == "time":
            remedy += ", or give --rate"
        raise InputError(f"{self.path}: {job} needs {channel}. {'. '.join(doubts) or remedy}.")

    def bridged(self, channel: str, time: np.ndarray) -> np.ndarray:
        """The channel at other times, with straight lines over its gaps."""
        values = self.channels[channel].values
        sound = np.isfinite(values)
        return np.interp(time, self.need("time", channel)[sound], values[sound])

    def longest_gap(self, channel: str) -> float:
        """Seconds without a sound sample."""
        time = self.need("time", channel)
        sound = time[np.isfinite(self.channels[channel].values)]
        return max(float(np.diff(sound, prepend=0, append=time[-1]).max()), self.lost)
