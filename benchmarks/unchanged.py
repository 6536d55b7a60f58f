"""Shows that a change of the code changes no result: `record` a fixed set of them before it, and `compare` after.

    python -m benchmarks.unchanged record before.json
    python -m benchmarks.unchanged compare before.json [PART ...]

It uses only the public functions, so a record of any release can be compared with any other. The runs are short, since
a long one in waves grows a difference in the last digit into another course of events. The water on deck
moves in single precision, so a change of rounding alone can move its own moments by a few parts in ten thousand.
"""

import argparse
import json
import math
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import asdict
from pathlib import Path
from typing import Any

import drybasin

TOLERANCE = 1e-6  # of a figure's size, or absolute for one under 1
_COARSE = {"model.panel_size": 2.75}
_SERIES = ("sway", "heave", "roll", "pitch", "deck_water", "inflow", "outflow", "wave_at_opening")
_FITTINGS = """
[[barrier]]
name = "gate"
x = 70.0
height = 0.1

[[opening]]
name = "ports"
kind = "freeing-port"
room = "car deck"
side = "both"
x = [40.0, 46.0]
z = [7.5, 8.0]
flap = true

[[opening]]
name = "duct"
kind = "duct"
room = "generator room"
to = "void 3"
x = 75.0
y = 0.0
z = 0.5
area = 1.0

[[opening]]
name = "air pipe"
kind = "vent"
room = "void 3"
x = 80.0
y = 0.0
z = 14.0
area = 0.02
"""


def _box(**changes: Any) -> drybasin.Ship:
    return drybasin.load_ship("box-ferry", _COARSE | {f"model.{key}": value for key, value in changes.items()})


def _fitted_box(folder: Path) -> drybasin.Ship:
    """With a barrier, freeing ports, and a duct into a room that has a small vent."""
    file = drybasin.new("box-ferry", folder)
    file.write_text(file.read_text(encoding="utf-8") + _FITTINGS, encoding="utf-8")
    return drybasin.load_ship(file, _COARSE)


def _run(ship: drybasin.Ship, **options: Any) -> dict[str, Any]:
    data = drybasin.run(ship, duration=40, forces=True, **options).data
    series = {name: data[name].values[::25].tolist() for name in _SERIES}
    return series | {"moment": dict(zip(data.source.values.tolist(), data["moment"].values[-1].tolist(), strict=True))}


def _runs() -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        fitted = _run(_fitted_box(Path(folder)), damage="midship", hs=3.5, seed=4, start="intact")
    return {
        "damaged": _run(_box(), damage="midship", hs=4.0, seed=1),
        "flat and disturbed": _run(_box(deck_water="flat", wave_at_opening="disturbed"), damage="midship", hs=3.0),
        "held, in regular waves": _run(_box(drift="held"), damage="midship", regular=(3.0, 7.0)),
        "intact decay": _run(_box(), initial_heel=8.0),
        "fitted": fitted,
    }


def _statics() -> dict[str, Any]:
    found = {name: asdict(drybasin.check(drybasin.load_ship(name))) for name in ("box-ferry", "catamaran", "ropax")}
    found["hsc1994"] = asdict(drybasin.check(drybasin.load_ship("catamaran"), rules="hsc1994"))
    found["limits"] = asdict(drybasin.limits(_box(), draughts=[4.5, 5.0], trims=[0.0]))
    found["gz"] = asdict(drybasin.gz(drybasin.load_ship("ropax"), damage="aft", hs=4.0))
    return found


def _index() -> dict[str, Any]:
    return asdict(drybasin.index(drybasin.load_ship("box-ferry", {"loading.departure.kg": 8.3})))


PARTS: dict[str, Callable[[], dict[str, Any]]] = {"runs": _runs, "statics": _statics, "index": _index}


def differences(before: Any, after: Any, place: str) -> Iterator[str]:
    """A field that has been added is none."""
    if isinstance(before, dict) and isinstance(after, dict):
        for key, value in before.items():
            yield from differences(value, after.get(key, "missing"), f"{place}.{key}")
    elif isinstance(before, list) and isinstance(after, list) and len(before) == len(after):
        for number, pair in enumerate(zip(before, after, strict=True)):
            yield from differences(*pair, f"{place}[{number}]")
    elif isinstance(before, float) and isinstance(after, float):
        both_unknown = math.isnan(before) and math.isnan(after)
        if not (both_unknown or math.isclose(before, after, rel_tol=TOLERANCE, abs_tol=TOLERANCE)):
            yield f"{place}: {before!r} has become {after!r}"
    elif before != after:
        yield f"{place}: {before!r:.200} has become {after!r:.200}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=["record", "compare"])
    parser.add_argument("file", type=Path)
    parser.add_argument("parts", nargs="*", help=f"some of {', '.join(PARTS)}; by default all")
    options = parser.parse_args()
    text = json.dumps({name: PARTS[name]() for name in options.parts or PARTS}, default=str)
    if options.action == "record":
        options.file.write_text(text, encoding="utf-8")
        return
    before = json.loads(options.file.read_text(encoding="utf-8"))
    found = [line for name, part in json.loads(text).items() for line in differences(before[name], part, name)]
    print("\n".join([*found[:30], f"{len(found)} results differ by more than {TOLERANCE:g}."]))
    sys.exit(bool(found))


if __name__ == "__main__":
    main()
