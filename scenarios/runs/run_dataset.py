"""A run as a labelled dataset: the content of its NetCDF file."""

import json
from dataclasses import asdict
from functools import lru_cache
from importlib.metadata import version
from typing import Any

import numpy as np
import xarray as xr

from hydro.support.cache import digest
from scenarios.protocol.seaway import Seaway
from scenarios.runs.condition import Condition
from scenarios.ship.outlines import ship_outlines
from scenarios.ship_file.overrides import plain
from simulator.case import Case
from simulator.equation_of_motion import Forces
from simulator.record import DRIFT_WINDOW, Record
from simulator.time_loop import SAMPLES_PER_FRAME

FORMAT_VERSION = 1

_SERIES = {
    "surge": ("m", "surge of the intact ship's G, forward"),
    "sway": ("m", "sway of the intact ship's G, to port"),
    "heave": ("m", "heave of the intact ship's G from the intact equilibrium, up"),
    "roll": ("degree", "roll, starboard down"),
    "pitch": ("degree", "pitch, bow down"),
    "yaw": ("degree", "yaw, bow to port"),
    "wave_probe": ("m", "undisturbed wave elevation at the fixed probe where the ship starts"),
    "wave_at_opening": ("m", "wave elevation at the opening"),
    "drift_speed": ("m s-1", f"speed along the waves' travel, averaged over {DRIFT_WINDOW:g} s"),
    "deck_water": ("t", "water on the vehicle deck"),
    "inflow": ("t", "water that has flowed in from the sea"),
    "outflow": ("t", "water that has flowed out to the sea"),
}

_TABLES = {
    "floodwater": ("room", "t", "water in the room"),
    "air_pressure": ("room", "kPa", "pressure of trapped air, above the atmosphere's"),
    "water_level": ("room", "m", "height of a flat surface above the still sea; missing where the water sloshes"),
    "through_opening": ("opening", "t", "water that has left the opening's room through it, net"),
    "over_barrier": ("barrier", "t", "water that has passed over the barrier, both ways together"),
}
_LABELS = {
    "room": "room that water can reach",
    "opening": "opening",
    "barrier": "barrier on the vehicle deck",
    "source": "source of the force",
    "axis": "axis of the ship",
}


def run_dataset(
    record: Record, condition: Condition, case: Case, seaway: Seaway, duration: float, outcome: dict[str, Any]
) -> xr.Dataset:
    """`outcome` joins the attributes, apart from its values that are None."""
    variables: dict[str, Any] = {
        name: ("time", getattr(record, name), described(*about)) for name, about in _SERIES.items()
    }
    labels = {"room": record.rooms, "opening": record.openings, "barrier": record.barriers}
    for name, (label, *about) in _TABLES.items():
        if label == "room" or labels[label]:
            variables[name] = (("time", label), getattr(record, name), described(*about))
    if record.forces.size:
        labels |= {"source": Forces._fields, "axis": ("x", "y", "z")}
        for name, unit, values in (("force", "kN", record.forces[..., :3]), ("moment", "kN m", record.forces[..., 3:])):
            variables[name] = (
                ("time", "source", "axis"),
                values,
                described(unit, f"{name} on the ship, in its axes about G"),
            )
    variables |= _wave_components(seaway) | _deck_field(record, case)
    coordinates = {
        name: (name, np.array(values, dtype=str), described("1", _LABELS[name]))
        for name, values in labels.items()
        if values or name == "room"
    }
    attributes = {
        "format_version": FORMAT_VERSION,
        "drybasin_version": version("drybasin"),
        "checksum": "SHA-256, in the last line of a file that drybasin wrote",
        "ship": condition.ship.name,
        "loading": condition.loading.name,
        "damage": condition.damage and condition.damage.name,
        "seed": seaway.seed,
        "build_up_seconds": seaway.train.build_up,
        "inputs": json.dumps(_resolved_inputs(condition, case, seaway, duration)),
        "geometry": _geometry(condition, case),
        **outcome,
    }
    return xr.Dataset(
        variables,
        coords={
            "time": ("time", record.time, described("s", "time since the waves began to build up")),
            **coordinates,
        },
        attrs={name: value for name, value in attributes.items() if value is not None},
    )


def described(units: str, long_name: str) -> dict[str, str]:
    return {"units": units, "long_name": long_name}


def _wave_components(seaway: Seaway) -> dict[str, Any]:
    train, of = seaway.train, "of η = Σ a·cos(k·s − ω·t + phase), with s along the waves' travel from the ship's start"
    return {
        "wave_amplitude": ("component", train.amplitudes, described("m", f"a {of}")),
        "wave_frequency": ("component", train.frequencies, described("rad s-1", f"ω {of}")),
        "wave_number": ("component", train.wavenumbers, described("rad m-1", f"k {of}")),
        "wave_phase": ("component", train.phases, described("rad", f"phase {of}")),
    }


def _deck_field(record: Record, case: Case) -> dict[str, Any]:
    grid, times, depths = case.model.interior.grid, record.time[::SAMPLES_PER_FRAME], record.deck_frames
    if not depths.size:
        return {}
    cells = np.flatnonzero(grid.room >= 0)
    packed = {"zlib": True, "complevel": 1, "shuffle": True}
    places = {"x": grid.x, "y": grid.y, "floor": grid.floor}
    return {
        "deck_depth": xr.Variable(("frame", "cell"), depths, described("mm", "depth of the water on deck"), packed),
        "frame": ("frame", times, described("s", "time of each picture of the deck water")),
        **{
            f"cell_{name}": ("cell", values[cells] + shift, described("m", f"{name} of the cell, in the ship's frame"))
            for (name, values), shift in zip(places.items(), case.centre, strict=True)
        },
    }


@lru_cache(maxsize=2)
def _geometry(condition: Condition, case: Case) -> str:
    """What a picture of the run needs beside its series."""
    outlines, grid = ship_outlines(condition.ship, condition.setup.arrangement.breach), case.model.interior.grid
    return json.dumps(
        {
            **outlines,
            "intact_height": float(case.intact.height_of(case.centre)),
            "travel_sign": case.model.travel_sign,
            "cell_size": [grid.along.spacing, grid.across.spacing],
        },
        separators=(",", ":"),
    )


def _resolved_inputs(condition: Condition, case: Case, seaway: Seaway, duration: float) -> dict[str, Any]:
    ship, loading, damage, setup = condition.ship, condition.loading, condition.damage, condition.setup
    lcg, tcg, kg = loading.body.centre_of_gravity.tolist()
    return {
        "ship_file": str(ship.path),
        "overrides": {key: plain(value) for key, value in ship.overrides.items()},
        "tables": ship.tables.model_dump(exclude_none=True),
        "hull_digest": digest(ship.corners),
        "loading": {
            "name": loading.name,
            "displacement": loading.displacement,
            **{"lcg": lcg, "tcg": tcg, "kg": kg},
            **dict(zip(("kxx", "kyy", "kzz"), loading.radii_of_gyration, strict=True)),
        },
        "damage": damage and {"name": damage.name, "x": damage.x, "side": damage.side, "rooms": damage.room_names},
        "heeling_moment": condition.heeling_moment,
        "start": "flooded" if setup.start_flooded else "intact",
        "initial_roll": float(np.degrees(setup.start.roll)),
        "sea": seaway.inputs,
        "seed": seaway.seed,
        "duration": duration,
        "model": asdict(setup.options),
        "capsize_limits": asdict(condition.method.limits),
        "roll_damping": case.model.roll_damping._asdict(),
    }
