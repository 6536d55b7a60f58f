"""What is read from a computation's table: the waves, the water that each puts on deck, and the room's exchange."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import hankel2

from hydro.sea.water import Water
from hydro.sea.waves import WaveTrain
from validation.breach_cfd.cases import BREADTH, CHANNEL_END, DRAUGHT, GRAVITY, WATER_DEPTH, Case
from validation.breach_cfd.grid import Grid
from validation.breach_cfd.tables import read_table

WATER = Water(gravity=GRAVITY, depth=WATER_DEPTH)
_WAVES_JUDGED = 3  # the last of a computation, or as many as make a whole group

# The linear wave is the part of a record between the slow set-up and the second harmonic.
_BAND = (0.3, 0.6, 1.4, 1.7)  # of the case's frequency: where the filter opens, is open, starts to close, and is closed
_IMAGES = np.arange(-60, 61)  # of the breach, in the walls of the channel
_FADING = 0.017  # of the wavenumber: on this grid a wave loses about a tenth of its height in a wavelength


@dataclass(frozen=True, eq=False)
class Readings:
    """Of one case that has been computed."""

    case: Case

    @cached_property
    def table(self) -> np.ndarray:
        table = read_table(self.case.name)
        return table[table["time"] <= self.case.end_time]

    @property
    def time(self) -> np.ndarray:
        return self.table["time"]

    @cached_property
    def wave_ends(self) -> np.ndarray:
        """The times that bound the waves which are judged. The last is at a trough, when none floods the deck."""
        period = self.case.period
        count = max(_WAVES_JUDGED, round(self.case.repeat_period / period))
        in_last_period = self.time > self.time[-1] - period
        end = self.time[in_last_period][self.table["hull_far"][in_last_period].argmin()]
        return end - period * np.arange(count, -1, -1)

    def gain_per_wave(self, volumes: np.ndarray) -> float:
        """The mean net gain in a wave of a series of volumes, which is sampled as the table is."""
        return float(np.diff(np.interp(self.wave_ends, self.time, volumes)).mean())

    def swing(self, series: np.ndarray) -> float:
        """The mean over the waves of the range that a series covers in each."""
        waves = np.split(series, np.searchsorted(self.time, self.wave_ends))[1:-1]
        return float(np.mean([np.ptp(wave) for wave in waves]))

    @property
    def deck_gain(self) -> float:
        """The net m³ that a wave puts on deck."""
        return self.gain_per_wave(self.table["deck_m3"])

    @property
    def room_swing(self) -> float:
        """The m³ that the room takes in and gives back in a wave; 0 if it is full or absent, or nothing drives it."""
        is_driven = self.case.height or self.case.moves
        return self.swing(self.table["room_m3"]) if self.case.room_width and self.case.trunk and is_driven else 0.0

    def lee_share(self, on_lee_half: np.ndarray, on_deck: np.ndarray) -> float:
        """The share of the deck's water that lies beyond the centreline, over the waves that are judged."""
        judged = (self.time >= self.wave_ends[0]) & (self.time < self.wave_ends[-1])
        return float(on_lee_half[judged].sum() / on_deck[judged].sum())

    @property
    def computed_lee_share(self) -> float | None:
        """None unless it was recorded, and the deck is level, so that water can stay there."""
        if "deck_lee_half_m3" not in (self.table.dtype.names or ()) or self.case.heel:
            return None
        return self.lee_share(self.table["deck_lee_half_m3"], self.table["deck_m3"])

    @cached_property
    def arriving_height(self) -> float:
        """Of the wave of the case's period that travels toward the ship, in metres, by a fit to the five sea probes."""
        places = Grid(self.case).probe_places()
        probes = [name for name in places if name.startswith("sea")]
        toward_ship = np.exp(-1j * self.case.wavenumber * np.array([places[name][0] for name in probes]))
        amplitudes = [self.amplitude(self.table[name]) for name in probes]
        both_ways = np.column_stack([toward_ship, toward_ship.conj()])
        incident, _ = np.linalg.lstsq(both_ways, amplitudes, rcond=None)[0]
        return float(2 * abs(incident))

    def amplitude(self, series: np.ndarray) -> complex:
        """The complex amplitude of a series at the case's frequency, over the judged waves. Time goes as exp(iωt)."""
        judged = (self.time >= self.wave_ends[0]) & (self.time < self.wave_ends[-1])
        phase = self.case.frequency * self.time[judged]
        terms = np.column_stack([np.cos(phase), -np.sin(phase), np.ones(len(phase))])
        real, imaginary, _ = np.linalg.lstsq(terms, series[judged], rcond=None)[0]
        return complex(real, imaginary)

    @cached_property
    def wave_at_hull(self) -> WaveTrain:
        """The linear wave that would stand at the breach if no water passed it, in a channel with the same echoes.

        It is the record of the probe that is farthest along the hull. The breach's own wave is taken out of that, and
        its echoes from the channel's walls are put in, since a law for the open sea knows nothing of them.
        """
        heave, roll = np.transpose([self.case.motion_at(time) for time in self.time])
        rise_of_probe = heave - BREADTH / 2 * np.radians(roll)
        far = self.table["hull_far"] * np.cos(np.radians(self.case.heel + roll)) + rise_of_probe
        spaces = ("deck_m3", "notch_m3", "room_m3") if self.case.room_width else ("deck_m3",)
        inside = np.sum([self.table[name] for name in spaces], axis=0)

        frequencies, elevation = self._spectrum(far)
        _, inflow = self._spectrum(np.gradient(inside, self.time))
        passed = np.interp(frequencies / self.case.frequency, _BAND, (0, 1, 1, 0))
        kept = passed > 0
        frequencies = frequencies[kept]
        amplitudes = passed[kept] * (elevation[kept] - inflow[kept] * self._echo_per_outflow(frequencies))
        return WaveTrain(
            amplitudes=np.abs(amplitudes),
            frequencies=frequencies,
            wavenumbers=WATER.wavenumbers(frequencies),
            phases=frequencies * self.time[0] - np.angle(amplitudes),
            build_up=0.0,
        )

    def _spectrum(self, series: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Frequencies and complex amplitudes. The last waves are repeated and faded, so that the end does not ring."""
        interval = self.time[1] - self.time[0]
        repeat = self.case.repeat_period
        later = np.arange(interval, _WAVES_JUDGED * max(repeat, self.case.period), interval)
        repeated = np.interp(self.time[-1] - repeat + later % repeat, self.time, series)
        faded = repeated * np.cos(np.pi / 2 * later / later[-1]) ** 2
        padded = np.concatenate([series, faded, np.zeros(len(series))])
        return 2 * np.pi * np.fft.rfftfreq(len(padded), interval), 2 * np.fft.rfft(padded) / len(padded)

    def _echo_per_outflow(self, frequencies: np.ndarray) -> np.ndarray:
        """The waves of the breach's images at the breach, less those of them all at the far probe, in m per m³/s.

        A source q in a wall raises η = q ω Z H₀(kr) / (2 c c_g), where Z is the wave's mean decay over its depth.
        """
        wavenumbers = WATER.wavenumbers(frequencies)
        decay = WATER.decay(wavenumbers, np.linspace(-DRAUGHT, 0.0)).mean(axis=1)
        celerity = frequencies / wavenumbers
        strength = frequencies * decay / (2 * celerity**2 * WATER.group_ratio(wavenumbers))

        def waves_from(distances: np.ndarray) -> np.ndarray:
            return hankel2(0, np.outer(wavenumbers * (1 - 1j * _FADING), np.abs(distances))).sum(axis=1)

        sources = 2 * CHANNEL_END * _IMAGES
        _, probe = Grid(self.case).probe_places()["hull_far"]
        return strength * (waves_from(sources[sources != 0]) - waves_from(sources - probe))
