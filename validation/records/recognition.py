"""Which column is which channel. What the names leave in doubt is not guessed."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TypeVar

import numpy as np

from hydro.support.errors import InputError
from scenarios.data_files.columns import Column
from scenarios.data_files.units import ANGLE, LENGTH, MASS, SPEED, TIME, VOLUME, Quantity, unit_named, units_of
from scenarios.spelling import suggestion
from validation.records.settings import Settings

Value = TypeVar("Value")
IGNORED = "ignore"
CHANNELS = {
    "time": (TIME, "t|times?|zeit|tid|temps|elapsed( time)?|rel(ative)? time|time ?stamp"),
    "surge": (LENGTH, "x|eta ?1"),
    "sway": (LENGTH, "y|eta ?2|drift"),
    "heave": (LENGTH, "z|eta ?3"),
    "roll": (ANGLE, "phi|φ|ϕ|rx|eta ?4|heel"),
    "pitch": (ANGLE, "theta|θ|ry|eta ?5"),
    "yaw": (ANGLE, "psi|ψ|rz|eta ?6"),
    "wave_probe": (LENGTH, "wave( ?c| ?cal| elevation| height)?|elevation|eta|zeta|η|ζ|wp|wg"),
    "wave_at_opening": (LENGTH, "wave at (the )?(opening|damage|breach)"),
    "drift_speed": (SPEED, "drift (speed|velocity)"),
    "deck_water": (MASS, "deck ?water|water on deck|wod"),
}
_NUMBERED_PROBE = re.compile(r"(?:wp|wg|wave(?: ?probe| ?gauge)?|probe|zeta) ?0*(\d+)")
_FILLER = r"(?: (?:angle|motion|ang|model|full ?scale|fs|ms|cog|cg|g|meas|measured|filt|filtered|raw))*"
_LOOSE_PROBE = re.compile(r"wave \w{1,2}|wave (front|side|fixed|incident|ref|reference)")


@dataclass(frozen=True)
class Unknown:
    """A column that was not taken up, and the option that would settle it."""

    column: str
    reason: str
    option: str
    channel: str | None = None  # that it may be


@dataclass(frozen=True, eq=False)
class Channel:
    """Its values are the column's, times `factor` in drybasin's unit of the quantity."""

    name: str
    column: Column
    quantity: Quantity
    factor: float


def setting_for(table: Mapping[str, Value], column: Column, channel: str | None = None) -> Value | None:
    """A column goes by its heading, its name or its channel."""
    return next((value for key, value in table.items() if column.is_called(key) or key == channel), None)


def is_numbered_probe(channel: str) -> bool:
    return re.fullmatch(r"wave_probe_\d+", channel) is not None


def quantity_of(channel: str) -> Quantity | None:
    return LENGTH if is_numbered_probe(channel) else CHANNELS.get(channel, (None,))[0]


def suggested_channel(column: Column) -> tuple[str, int] | None:
    """The channel that a column's name suggests, and a rank: among rivals, the lowest has the better claim."""
    words = " ".join(re.findall(r"[^\W_]+", column.name.lower()))
    if column.is_clock:
        return "time", 1
    for channel, (_, others) in CHANNELS.items():
        for rank, pattern in enumerate((channel.replace("_", " ?"), others)):
            if re.fullmatch(f"(?:{pattern}){_FILLER}", words):
                return channel, 0 if channel == "time" else rank
    if found := _NUMBERED_PROBE.fullmatch(words):
        return f"wave_probe_{found[1]}", 0
    return ("wave_probe", 2) if _LOOSE_PROBE.fullmatch(words) else None


def _claim(source: str, column: Column, settings: Settings) -> tuple[str, int]:
    """The name that a column would have, and its rank among rivals."""
    if named := setting_for(settings.names, column):
        if named != IGNORED and quantity_of(named) is None:
            raise InputError(
                f"{source}: names: there is no channel {named!r}. {suggestion(named, [*CHANNELS, IGNORED])}"
            )
        return named, -2
    name, rank = suggested_channel(column) or (column.name, 0)
    unit = None if setting_for(settings.units, column) else unit_named(column.unit)
    if unit and not _fits(name, unit[0]):  # such as an x in newtons
        return f"{column.name} ({unit[0].name})" if column.name in CHANNELS else column.name, 0
    return name, rank


def with_first_probe(source: str, columns: Sequence[Column], settings: Settings) -> tuple[Settings, list[str]]:
    """Probes are numbered from the wave maker, and the test refers to the nearest (4.1.6). Also a notice."""
    claims = [(_claim(source, column, settings)[0], column.heading) for column in columns]
    numbered = [(int(name.removeprefix("wave_probe_")), heading) for name, heading in claims if is_numbered_probe(name)]
    if not numbered or any(name == "wave_probe" for name, _ in claims):
        return settings, []
    lowest, first = min(numbered)
    names = {heading: "wave_probe" for number, heading in numbered if number == lowest}
    notice = (
        f"{source}: of {len(numbered)} numbered probes the first, {first!r}, is wave_probe. "
        'Choose another with --names "COLUMN=wave_probe".'
    )
    others = {key: name for key, name in settings.names.items() if key not in names}
    return settings.model_copy(update={"names": names | others}), [notice] if len(numbered) > len(names) else []


def recognise(source: str, columns: Sequence[Column], settings: Settings) -> tuple[list[Channel], list[Unknown]]:
    """The columns of one block. Those that are none of drybasin's channels keep their own names."""
    claims: dict[str, list[tuple[int, Column]]] = defaultdict(list)
    for column in columns:
        name, rank = _claim(source, column, settings)
        if name != IGNORED:
            claims[name].append((rank, column))
    channels, unknown = [], []
    for name, rivals in claims.items():
        best = [column for rank, column in rivals if rank == min(rank for rank, _ in rivals)]
        # Of equals, the one that an option speaks of is meant.
        best = [column for column in best if setting_for(settings.units, column)] or best
        made = [_with_unit(source, name, column, settings) for column in best]
        if len(best) > 1 and not _all_alike(made):
            unknown += [_rival(name, column, best) for column in best]
            made = []
        others = [_with_unit(source, column.heading, column, settings) for _, column in rivals if column not in best]
        for one in (*made[:1], *(other for other in others if not (isinstance(other, Channel) and other.name == name))):
            channels += [one] if isinstance(one, Channel) else []
            unknown += [one] if isinstance(one, Unknown) else []
    return channels, unknown


def _fits(channel: str, quantity: Quantity) -> bool:
    wanted = quantity_of(channel)
    return wanted in (None, quantity) or (wanted, quantity.name) in ((MASS, VOLUME.name), (SPEED, "force"))


def _with_unit(source: str, name: str, column: Column, settings: Settings) -> Channel | Unknown:
    given, wanted = setting_for(settings.units, column, name), quantity_of(name)
    unit = unit_named(given or column.unit, wanted)
    if unit and _fits(name, unit[0]) and (wanted is not SPEED or unit[0] is SPEED):
        return Channel(name, replace(column, unit=given or column.unit), *unit)
    choices = units_of(wanted) if wanted else []
    if given:
        examples = ", ".join(choices or ["m", "mm", "deg", "rad", "s", "kg", "N", "Pa", "m/s", "m/s2"])
        raise InputError(f"{source}: units: {given!r} is no unit for {column.heading!r}. Give one such as {examples}.")
    if wanted is TIME and column.unit is None and 1e-4 < np.nanmedian(np.abs(np.diff(column.values))) < 0.9:
        return Channel(name, column, TIME, 1.0)  # with a notice: neither milliseconds nor days come in such steps
    fault = f"does not fit {name}" if unit else "is not known"
    reason = f"its unit {column.unit!r} {fault}" if column.unit else "it has no unit"
    return Unknown(
        column.heading, reason, f'--units "{column.name}={"|".join(choices[:3]) or "UNIT"}"', wanted and name
    )


def _all_alike(made: Sequence[Channel | Unknown]) -> bool:
    """Whether rivals are one signal in several units."""
    series = [one.factor * one.column.values for one in made if isinstance(one, Channel)]
    return len(series) == len(made) and all(
        np.allclose(one, series[0], rtol=1e-3, atol=1e-3 * np.nanstd(series[0]), equal_nan=True) for one in series
    )


def _rival(name: str, column: Column, rivals: Sequence[Column]) -> Unknown:
    others = ", ".join(repr(one.heading) for one in rivals if one is not column)
    if quantity_of(name) is None or any(one.heading == column.heading for one in rivals if one is not column):
        return Unknown(column.heading, "its name is used twice", "rename one in the file", quantity_of(name) and name)
    return Unknown(column.heading, f"it may be {name}, but so may {others}", f'--names "{column.heading}={name}"', name)
