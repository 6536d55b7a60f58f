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
    values: np.ndarray  # NaN where missing or flagged
    unit: str
    column: str


@dataclass(frozen=True, eq=False)
class Measurement:
    """`time` is None where the file leaves it in doubt. Otherwise it rises from zero."""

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
        """A channel that never moves has measured nothing."""
        values = self.channels[channel].values if channel in self.channels else np.empty(0)
        dead = any(flag.kind == "frozen" and flag.channel == channel for flag in self.flags)
        return bool(np.isfinite(values).any() and not (dead and np.nanmax(values) == np.nanmin(values)))

    def need(self, channel: str, job: str) -> np.ndarray:
        """The values of a channel, or an error that says how to get them."""
        if channel == "time" and self.time is not None:
            return self.time
        if self.has(channel):
            return self.channels[channel].values
        if channel in self.channels:
            raise InputError(
                f"{self.path}: {job} needs {channel}, but {self.channels[channel].column!r} is empty or never moves. "
                f'Name another column with --names "COLUMN={channel}".'
            )
        doubts = [f"{one.column!r}: {one.reason}. Give {one.option}" for one in self.unknown if one.channel == channel]
        remedy = f'Name its column with --names "COLUMN={channel}"' + (", or give --rate" if channel == "time" else "")
        raise InputError(f"{self.path}: {job} needs {channel}. {'. '.join(doubts) or remedy}.")

    def bridged(self, channel: str, time: np.ndarray) -> np.ndarray:
        """The channel at other times, with straight lines over its gaps."""
        values = self.channels[channel].values
        return np.interp(time, self.need("time", channel)[np.isfinite(values)], values[np.isfinite(values)])

    def longest_gap(self, channel: str) -> float:
        """Seconds without a sound sample."""
        time = self.need("time", channel)
        sound = time[np.isfinite(self.channels[channel].values)]
        return max(float(np.diff(sound, prepend=0, append=time[-1]).max()), self.lost)
