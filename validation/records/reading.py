"""From a laboratory's file to a measurement: its blocks are chosen, named, scaled and put on one clock."""

import json
import re
from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from hydro.sea.water import Water
from hydro.support.errors import InputError
from scenarios.data_files.columns import Block, Column
from scenarios.data_files.reader import read_blocks
from scenarios.data_files.units import ANGLE, VOLUME
from scenarios.protocol.method import method_for
from scenarios.ship.ship import Ship
from scenarios.spelling import suggestion
from validation.records.measurement import Measurement, Series
from validation.records.quality import Flag, cleaned, ordered_time, unwrapped
from validation.records.recognition import Channel, Unknown, recognise, setting_for, with_first_probe
from validation.records.settings import Settings

_FRESH_WATER = 1000.0  # kg/m³
_START_SHARE = 0.01  # of the record, over which an offset of "start" is averaged


def read_measurement(path: Path, settings: Settings, ship: Ship | None = None) -> Measurement:
    """A ship gives its own water, and its figures for the method."""
    water = ship.water if ship else Water()
    blocks, own = _chosen(path, read_blocks(path), settings), _own_run(path)
    if own:
        if settings.scale != 1:
            raise InputError(f"{path}: is a drybasin run, and at full scale already. Leave the scale out.")
        blocks = [block for block in blocks if any(one.name == "time" for one in block.columns)]
        stated = {"build_up": own["build_up"], "hs": own["sea"].get("hs"), "probe_distance": 0.0}
        stated |= {"method": own["method"], "roll_period": own["sea"]["tp"] if own["sea_state"] == 2 else None}
        settings = settings.model_copy(update={k: v for k, v in stated.items() if k not in settings.model_fields_set})
    columns = [column for block in blocks for column in block.columns]
    named, remarks = with_first_probe(str(path), columns, settings)
    found = [recognise(str(path), block.columns, named) for block in blocks]
    parts = [
        _part(path, block, *one, time, settings, water, trusted=bool(own))
        for block, one, time in zip(blocks, found, _clocks(blocks, found, settings), strict=True)
    ]
    whole = _windowed(_merged(path, blocks, parts))
    notices = [notice for block in blocks for notice in block.notices] + _unused_keys(whole, columns)
    return replace(
        whole,
        notices=tuple(dict.fromkeys((*notices, *whole.notices, *remarks))),
        displacement=own["loading"]["displacement"] if own else None,
        method=method_for(ship, settings.method),
    )


def _own_run(path: Path) -> dict[str, Any] | None:
    if path.suffix.lower() != ".nc":
        return None
    from hydro.support.netcdf import attributes_of  # xarray is slow to import

    try:
        attributes = attributes_of(path)
        about = {"method": str(attributes["method"]), "sea_state": int(attributes["sea_state"])}
        return {**json.loads(attributes["inputs"]), **about, "build_up": float(attributes["build_up_seconds"])}
    except (KeyError, OSError, ValueError, AttributeError):
        return None


def _chosen(path: Path, blocks: list[Block], settings: Settings) -> list[Block]:
    """A group brings the groups within it, and a lone column above it, which is the time that they share."""
    if (group := settings.group) is None:
        return blocks
    within = [block for block in blocks if f"{block.name}/".startswith(f"{group}/")]
    if not within:
        names = dict.fromkeys(block.name for block in blocks)
        raise InputError(f"{path}: has no sheet or group {group!r}. {suggestion(group, names)}")
    return within + [b for b in blocks if len(b.columns) == 1 and group.startswith(f"{b.name}/".lstrip("/"))]


def _unused_keys(whole: Measurement, columns: list[Column]) -> list[str]:
    """A mapping serves many files, so a key that this one lacks is no error."""
    channels = {"time", *whole.channels, *(one.channel for one in whole.unknown)}
    return [
        f"{whole.path}: {table}: there is no column {key!r}. {suggestion(key, [column.name for column in columns])}"
        for table in ("names", "units", "signs", "offsets")
        for key in getattr(whole.settings, table)
        if not any(column.is_called(key) for column in columns) and (table == "names" or key not in channels)
    ]


def _clocks(
    blocks: list[Block], found: list[tuple[list[Channel], list[Unknown]]], settings: Settings
) -> list[np.ndarray | None]:
    """Each block's time in the file's seconds. A block without one shares that of a block of its length."""
    counts = [len(block.columns[0].values) for block in blocks]
    if settings.rate:  # which overrules any time of the file
        return [np.arange(count) / settings.rate if count == max(counts) else None for count in counts]
    own = [next((c.factor * c.column.values for c in channels if c.name == "time"), None) for channels, _ in found]
    shared = {len(time): time for time in own if time is not None}
    return [shared.get(count) if time is None else time for count, time in zip(counts, own, strict=True)]


def _part(
    path: Path,
    block: Block,
    found: list[Channel],
    unknown: list[Unknown],
    time: np.ndarray | None,
    settings: Settings,
    water: Water,
    trusted: bool,
) -> Measurement:
    count, notices, origin, lost = len(block.columns[0].values), [], 0.0, 0.0
    timer = next((one for one in found if one.name == "time"), None)
    if settings.rate:
        unknown = [one for one in unknown if one.channel != "time"]
    elif timer and timer.column.unit is None:
        notices.append(f'{path}: {timer.column.heading!r} has no unit, and is taken in seconds (--units "time=s").')
    notices += [
        f"{path}: {one.column.heading!r} was scaled, though its name says full scale. If it is, leave the scale out."
        for one in found
        if settings.scale != 1 and re.search(r"full[ _]?scale|[ _]fs$", one.column.name.lower())
    ]
    index, flags = np.arange(count), list[Flag]()
    if time is not None:
        time = time * settings.scale**0.5
        index, flags, lost = ordered_time(time) if np.isfinite(time).any() else (index[:0], [], 0.0)
        if len(index) < 2:
            raise InputError(f"{path}: its time does not advance. Name another column, or give --rate.")
        if len(index) < count:
            notices.append(f"{path}: left out {count - len(index)} rows whose time is missing or does not advance.")
        origin = float(time[index[0]])
        time = time[index] - origin
    channels = {}
    for one in (one for one in found if one is not timer):
        values, unit = _at_full_scale(one, one.column.values[index], settings, water)
        if time is not None and not trusted:
            values, own_flags = cleaned(one.name, time, values)
            flags += own_flags
        if setting_for(settings.offsets, one.column, one.name) == "start" and (known := np.isfinite(values)).any():
            values = values - values[known][: max(round(_START_SHARE * len(values)), 1)].mean()
        channels[one.name] = Series(values, unit, one.column.heading)
    return Measurement(
        path, settings, count, time, channels, tuple(unknown), tuple(flags), tuple(notices), origin, lost
    )


def _at_full_scale(channel: Channel, values: np.ndarray, settings: Settings, water: Water) -> tuple[np.ndarray, str]:
    name, quantity = channel.name, channel.quantity
    if (offset := setting_for(settings.offsets, channel.column, name)) and offset != "start":
        values = values - offset
    if quantity is ANGLE:
        values = unwrapped(values, 360 / channel.factor)
    ahead, upward = (1 if axis[0] == "+" else -1 for axis in (settings.forward, settings.up))
    axes = dict.fromkeys(("surge", "roll"), ahead) | dict.fromkeys(("heave", "yaw"), upward)
    sign = (axes | dict.fromkeys(("sway", "pitch"), ahead * upward)).get(name, 1)
    factor = sign * (setting_for(settings.signs, channel.column, name) or 1) * channel.factor
    factor *= settings.scale**quantity.exponent
    if quantity.heavy:
        factor *= water.density / (settings.basin_density or (_FRESH_WATER if settings.scale > 1 else water.density))
    if name == "deck_water" and quantity is VOLUME:
        return values * factor * water.density / 1000, "t"
    return values * factor, quantity.unit


def _merged(path: Path, blocks: list[Block], parts: list[Measurement]) -> Measurement:
    """Blocks that were logged at several rates are one run. Blocks that repeat a channel are several."""
    timed = [part for part in parts if part.time is not None]
    main = max(timed or parts, key=lambda part: (len(part.channels) > 0, part.samples))
    usable = timed or [main]
    names = Counter(name for part in usable for name in part.channels)
    if repeated := [name for name, count in names.items() if count > 1]:
        groups = ", ".join(dict.fromkeys(repr(block.name) for block in blocks))
        raise InputError(f"{path}: has {repeated[0]} in several of {groups}. Choose one with --group.")
    channels: dict[str, Series] = {}
    flags: list[Flag] = []
    notices = [notice for part in parts for notice in part.notices]
    for block, part in zip(blocks, parts, strict=True):
        if part not in usable:
            notices.append(f"{path}: left out {', '.join(one.heading for one in block.columns)}, which have no time.")
            continue
        moved = _on_clock_of(main, part)
        channels |= moved.channels
        flags += moved.flags
        notices += moved.notices
    return replace(
        main,
        channels=channels,
        unknown=tuple(one for part in usable for one in part.unknown),
        flags=tuple(dict.fromkeys(flags)),
        notices=tuple(notices),
        lost=max(part.lost for part in usable),
    )


def _on_clock_of(main: Measurement, part: Measurement) -> Measurement:
    """Clocks that do not overlap cannot have one zero, and are taken to start together."""
    late = part.origin - main.origin
    if main.time is None or part.time is None or not part.channels:
        return part
    if late == 0 and np.array_equal(main.time, part.time):
        return part
    late = late if -part.time[-1] < late < main.time[-1] else 0.0
    start = f"which starts at {late:+.3g} s" if late else "taken to start with the others"
    return replace(
        part,
        channels={
            name: replace(one, values=np.interp(main.time, part.time + late, one.values, np.nan, np.nan))
            for name, one in part.channels.items()
        },
        flags=tuple(replace(flag, start=flag.start + late, end=flag.end + late) for flag in part.flags),
        notices=(f"{part.path}: there is another clock for {', '.join(part.channels)}, {start}.",),
    )


def _windowed(whole: Measurement) -> Measurement:
    if whole.settings.window is None:
        return whole
    time, (start, end) = whole.need("time", "the window"), whole.settings.window
    kept = (time >= start) & (time <= end)
    if kept.sum() < 2:
        raise InputError(
            f"{whole.path}: window: {start:g} to {end:g} s lies outside the record's {time[-1]:g} s. "
            "Give seconds at full scale, from the first sample."
        )
    first = float(time[kept][0])
    return replace(
        whole,
        samples=int(kept.sum()),
        time=time[kept] - first,
        channels={name: replace(one, values=one.values[kept]) for name, one in whole.channels.items()},
        flags=tuple(
            replace(flag, start=max(flag.start, first) - first, end=min(flag.end, end) - first)
            for flag in whole.flags
            if flag.end >= start and flag.start <= end
        ),
    )
