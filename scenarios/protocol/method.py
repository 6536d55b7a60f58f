"""The two model test methods: that of MSC.141(76), and the original of the 1995 SOLAS Conference's resolution 14."""

import math
from dataclasses import dataclass, replace
from typing import Literal

from hydro.sea.waves import jonswap_periods
from hydro.support.errors import InputError
from scenarios.protocol.criteria import CapsizeLimits
from scenarios.protocol.probability import BASIN_RUNS
from scenarios.protocol.seaway import GAMMA, STEEPEST, TP_OVER_TZ, peak_period
from scenarios.ship.ship import Ship

MethodName = Literal["msc141", "1995"]
Band = tuple[float, float]

_LONGEST = 6.0  # Tp over √Hs, of the sea at the roll period


@dataclass(frozen=True)
class Spectrum:
    gamma: float
    tp_over_tz: Band
    at_roll_period: bool = False  # otherwise Tp is 4√Hs


@dataclass(frozen=True)
class SeaState:
    """One spectrum of a test, and the bands within which its probes must read. Metres and seconds."""

    number: int
    hs: float
    tp: float
    gamma: float
    hs_band: Band
    tp_band: Band
    tz_band: Band


@dataclass(frozen=True)
class Method:
    """All that differs between the methods. The 1995 one gives no tolerance on Hs and Tp, and takes the later one's."""

    name: MethodName
    title: str
    runs: int  # the least, in each sea state
    spectra: tuple[Spectrum, ...]
    flare: float  # degrees from the vertical, of the opening's sides
    least_width: float | None  # m, of a room's opening; None is 25 mm on the model
    limits: CapsizeLimits = CapsizeLimits()  # noqa: RUF009  # it is frozen
    hs_tolerance: Band = (0.0, 0.025)
    tp_tolerance: float = 0.025
    tz_tolerance: float = 0.05
    unconfirmed: tuple[str, ...] = ()  # keys of [method_1995]

    @property
    def is_original(self) -> bool:
        return self.name == "1995"

    @property
    def opening_text(self) -> str:
        side = f"a trapezoid that flares by {self.flare:g}°" if self.flare else "a rectangle"
        return f"From the side the opening is {side}, of unlimited height; in plan it is an isosceles triangle."

    @property
    def survival_text(self) -> str:
        each = " in each sea state" if len(self.spectra) > 1 else ""
        return f"The ship survives if {self.runs} runs or more{each} all become stationary, in 30 minutes or more."

    @property
    def capsize_text(self) -> str:
        limits = self.limits
        often = f" in more than {limits.share:.0%} of the cycles, or {limits.overturned:g}° once" * (limits.share > 0)
        return (
            f"The ship capsizes if the roll passes {limits.roll:g}°{often}, or if its mean over "
            f"{limits.seconds / 60:g} minutes passes {limits.heel:g}°."
        )

    def sea_states(self, hs: float, roll_period: float | None = None) -> tuple[SeaState, ...]:
        """No sea is longer than 6√Hs, or so short that its waves would break. One may need the `roll_period`."""
        states = []
        for number, spectrum in enumerate(self.spectra, start=1):
            tp = read = peak_period(hs)
            if spectrum.at_roll_period:
                if roll_period is None:
                    continue
                tp = min(max(roll_period, STEEPEST * math.sqrt(hs)), _LONGEST * math.sqrt(hs))
                read = tp * jonswap_periods(spectrum.gamma)[0]  # a probe reads a broad spectrum's Tp short
            (least, most), (low, high) = spectrum.tp_over_tz, self.hs_tolerance
            bands = (
                (hs * (1 + low), hs * (1 + high)),
                (read * (1 - self.tp_tolerance), read * (1 + self.tp_tolerance)),
                (tp / most * (1 - self.tz_tolerance), tp / least * (1 + self.tz_tolerance)),
            )
            states.append(SeaState(number, hs, tp, spectrum.gamma, *bands))
        return tuple(states)


MSC141 = Method(
    name="msc141",
    title="MSC.141(76)",
    runs=BASIN_RUNS,
    spectra=(Spectrum(GAMMA, (TP_OVER_TZ, TP_OVER_TZ)),),
    flare=15.0,
    least_width=None,
)
# The spectra are from SLF 40/Inf.14, 3.1, and the side casing's opening from its 2.2.5.2.
_ORIGINAL = Method(
    name="1995",
    title="Resolution 14 (1995)",
    runs=5,
    spectra=(Spectrum(GAMMA, (1.20, 1.28)), Spectrum(1.0, (1.3, 1.4), at_roll_period=True)),
    flare=0.0,
    least_width=2.0,
    limits=CapsizeLimits(share=0.2),
    unconfirmed=("flare", "roll_limit", "roll_share", "heel_limit"),
)


def method_for(ship: Ship | None, name: str) -> Method:
    """With the ship file's figures in place of the unconfirmed ones."""
    if name == MSC141.name:
        return MSC141
    if str(name) != _ORIGINAL.name:
        raise InputError(f"method is {name!r}; give 'msc141' or '1995'.")
    given, usual = ship.tables.method_1995.model_dump(exclude_none=True) if ship else {}, _ORIGINAL.limits
    return replace(
        _ORIGINAL,
        flare=given.get("flare", _ORIGINAL.flare),
        limits=CapsizeLimits(
            roll=given.get("roll_limit", usual.roll),
            share=given.get("roll_share", usual.share),
            heel=given.get("heel_limit", usual.heel),
        ),
        unconfirmed=tuple(key for key in _ORIGINAL.unconfirmed if key not in given),
    )
