import contextlib
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from drybasin import gz, hydrostatics
from hydro.support.errors import InputError
from scenarios.examples import EXAMPLES
from scenarios.load_ship import load_ship
from scenarios.rules.damage_names import resolve_damage
from scenarios.ship_file.overrides import parse_assignment
from tests.support import append, condition_of, edit, room_table


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings_and_windows_line_ends(box_file, encoding):
    text = box_file.read_text(encoding="utf-8").replace("Box ferry", "Færgen Ærø").replace("\n", "\r\n")
    box_file.write_bytes(text.encode(encoding))
    ship = load_ship(box_file)
    assert ship.name == "Færgen Ærø"
    assert len(ship.rooms) == 15
    assert bool(ship.notices) == (encoding == "cp1252")


@pytest.mark.parametrize("folder", ["Skrog å", "Skrog a\u030a"])
@pytest.mark.parametrize(
    "written",
    [r"'Skrog å\tanker.stl'", r'"Skrog å\tanker.stl"', r'".\\Skrog \u00e5\\tanker.stl"', r"'SKROG Å\Tanker.STL'"],
)
def test_windows_path(box_file, written, folder):
    (box_file.parent / folder).mkdir()
    box_file.with_suffix(".stl").rename(box_file.parent / folder / "tanker.stl")
    assert load_ship(edit(box_file, '"box-ferry.stl"', written)).hull.volume() == pytest.approx(36960)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("breadth", "bredth", "ship.bredth: unknown key. Did you mean 'breadth'"),
        ("kg = 7.8", "kg = 7,8", "line 25.*decimal point"),
        ("kg = 7.8", 'kg = "7,8"', "loading.departure.kg.*decimal point"),
        ("kg = 7.8", "kg = nan", "loading.departure.kg.*finite"),
        ("kg = 7.8", "kg = 7.8\ngm = 2.0", "either kg or gm"),
        ("kg = 7.8", "kg = -7.8", "line 25: loading.departure.kg.*greater than or equal to 0"),
        ("wind = 150.0", "wind = 1,150", "wind = 1.150, or leave the comma out if it parts the thousands"),
        ("[ship]", "[ship]\nmain_bulkheads = [7,5, 14,0]", "main_bulkheads in their order.*decimal points"),
        ("kg = 7.8", "kg = true", "loading.departure.kg"),
        ("lbp = 120.0", "lbp = -120.0", "ship.lbp.*greater than 0"),
        ("0.60", "60", "room.store 1.permeability.*0.95 for 95 %"),
        ("[0.0, 7.0]", "[7.0, 0.0]", "room.store 1.x.*low below high"),
        ("[0.0, 7.0]", "[0.0, 8.0]", "store 1.*165 m³ with 'store 2'"),
        ("[0.0, 7.0]", "[-9.0, -2.0]", "store 1: has no volume inside the hull"),
        ('"store 2"', '"store 1"', "store 1: the name is used 2 times"),
        ("format = 1", "format = 2", "newer.*Upgrade"),
        ("format = 1", "", "format: missing"),
        ("[[loading]]", "[loading]", "double brackets"),
        ('side = "starboard"', 'side = "right"', "damage.midship.side.*'port' or 'starboard'"),
        ("x = 60.0", 'x = 60.0\nrooms = ["engin room"]', "Did you mean 'engine room'"),
        ("[hull]", '[hull]\nunits = "mm"', "does not fit a ship of 120 by 22 m"),
        ("[hull]", '[hull]\nforward = "-x"', "x = 0 at the aft perpendicular"),
        ("box-ferry.stl", "gone.stl", "gone.stl: no such mesh file"),
        ("[hull]", '[[opening]]\nname = "door"\n[hull]', "opening.door.room: missing"),
        ("[0.0, 7.0]", "[0,0, 7,0]", "line 31: room.store 1.x.*decimal points and not commas"),
        ("[0.0, 7.0]", "[0.0, 7.0", "line 32.*bracket"),
        ("[hull]", "[hull", "line 13: is not valid TOML"),
        ("kg = 7.8", "kg = 7.8\nkg = 8", "line 26: kg: is given twice"),
        ("[hull]", '[hull]\noffsets = "a.csv"', "line 13: hull: give either mesh or offsets"),
        ("draught = 5.0\ntrim = 0.0", "displacement = 4e4\nlcg = 60", "line 21: loading.departure: .*sinks.*37884 t"),
        ("x = 60.0", "x = 160.0", r"line \d+: damage.midship.x: the hull has no side"),
        ("lbp = 120.0", "lbp =\u00a0120.0", "line 6.*no-break space"),
    ],
)
def test_fault_is_refused_with_its_place(box_file, old, new, message):
    with pytest.raises(InputError, match=message) as refusal:
        load_ship(edit(box_file, old, new))
    assert str(box_file.parent.name) in str(refusal.value)


def test_faults_of_every_kind_are_reported_at_once_with_their_lines(box_file):
    edits = {
        ("passengers = 600", "pasengers = 600"): "ship.pasengers: unknown key. Did you mean 'passengers'",
        ("wind = 150.0", "wind = 150 tm"): "wind: is not valid TOML",
        ("[[loading]]", "[[loading]] # a"): "loading.departure: GM is -1.233 m",
        ("kg = 7.8", "kg = 11,8"): "kg: has a decimal comma",
        ("kxx = 8.4", "kxx = 8,4"): "kxx: has a decimal comma",
        ("0.60", "60"): "room.store 1.permeability",
        ('[[room]]\nname = "store 3"', '[[room]] # b\nname = "store 2"'): "room.store 2: the name is used 2 times",
        (
            '[[room]]\nname = "store 4"\nx = [21.0, 29.0]',
            '[[room]] # c\nname = "store 4"\nx = [21, 30]',
        ): "store 4: shares",
        ("x = 60.0", "x = 600.0"): "damage.midship.x: the hull has no side",
    }
    for old, new in edits:
        edit(box_file, old, new)
    text = box_file.read_text(encoding="utf-8")
    with pytest.raises(InputError, match=f"has {len(edits)} faults") as refusal:
        load_ship(box_file)
    for ((_, new), expected), fault in zip(edits.items(), str(refusal.value).split("\n")[1:], strict=True):
        line = text[: text.index("= 60\n" if new == "60" else new)].count("\n") + 1
        assert re.match(f"  line {line}: .*{expected}", fault)


def test_fault_in_a_set_key_has_no_line(box_file):
    with pytest.raises(InputError, match=r"2 faults:\n  as set: ship\.lbp.*\n  as set: model\.deck_water"):
        load_ship(box_file, {"ship.lbp": -1, "model.deck_water": "wet"})


def test_limits_on_rooms_and_on_the_file(box_file):
    append(box_file, "".join(room_table(f"r{n}", x=[0, 1], z=[0, 1]) for n in range(986)))
    with pytest.raises(InputError, match="room: has 1001 entries, and the limit is 1000"):
        load_ship(box_file)
    with pytest.raises(InputError, match="the limit is 2 MB"):
        load_ship(append(box_file, "#" * 2_000_000))


VALUES = [
    "0",
    "-1",
    "1e300",
    "1e-300",
    "nan",
    "7,5",
    '""',
    '"a"',
    "[]",
    "[1]",
    "[-1e300, 1e300]",
    "{}",
    "true",
    "",
    "[",
]


@settings(max_examples=60)
@given(st.lists(st.tuples(st.integers(0, 127), st.sampled_from([None, *VALUES])), min_size=1, max_size=3))
def test_damaged_ship_file_loads_or_is_refused(tmp_path_factory, edits):
    example = EXAMPLES["box-ferry"]
    file = tmp_path_factory.getbasetemp() / "damaged.toml"
    lines = example.read_text(encoding="utf-8").split("\n")
    for index, value in edits:
        lines[index] = "" if value is None else f"{lines[index].partition('=')[0]}= {value}"
    file.write_text("\n".join(lines), encoding="utf-8")
    with contextlib.suppress(InputError):
        assert load_ship(file, {"hull.mesh": str(example.with_suffix(".stl"))}).hull.volume() == pytest.approx(36960)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loading.departure.draught": 20}, "does not cut the hull"),
        ({"loading.departure.kg": 11}, "intact ship is unstable"),
        ({"damage.midship.x": 300}, "no side at x = 300"),
        ({"loading.arrival.kg": 8}, "no loading named 'arrival'"),
        ({"loading.kg": 8}, "loading.NAME.KEY"),
        ({"model.panel_size": 0.01}, "panel_size: choose"),
    ],
)
def test_impossible_condition_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        condition_of(damage="midship", overrides=changes)


@pytest.mark.parametrize(
    ("text", "value"), [("a.b=8.4", 8.4), ("a.b=flat", "flat"), ("a.b = [1, 2]", [1, 2]), ("a.b=x=y", "x=y")]
)
def test_assignment_is_toml_or_else_text(text, value):
    assert parse_assignment(text) == ("a.b", value)


def test_setting_gm_replaces_kg():
    assert hydrostatics(load_ship("box-ferry", {"loading.departure.gm": np.float32(2)})).kg == pytest.approx(8.566667)


def test_hull_and_loading_are_enough(box_file):
    box_file.write_text('format = 1\n[hull]\nmesh = "box-ferry.stl"\n[[loading]]\nname = "a"\ndraught = 5\nkg = 7.8\n')
    assert gz(load_ship(box_file), angles=[2]).gz == pytest.approx([0.0967], abs=1e-4)
    assert "kxx is not given" in condition_of(box_file).notices[0]


def test_rooms_of_boxes_and_from_a_mesh(box_file):
    text = box_file.read_text(encoding="utf-8")
    box_file.write_text(text[: text.index("[[room]]")], encoding="utf-8")
    append(box_file, '[[room]]\nname = "a"\npermeability = 1\n')
    whole = box_file.read_text(encoding="utf-8")
    boxes = "boxes = [{x = [0, 10], z = [0, 1]}, {x = [0, 10], y = [9, 20], z = [0, 5]}]"
    for shape, volume in ((boxes, 220 + 80), ('mesh = "box-ferry.stl"', 36960)):
        box_file.write_text(whole + shape, encoding="utf-8")
        assert load_ship(box_file).rooms[0].solid.volume() == pytest.approx(volume)


@pytest.mark.parametrize(("inner_wall", "flooded"), [(-9.0, {"side casing", "car deck"}), (-6.6, {"side casing"})])
def test_side_casing_shields_the_deck_only_when_b_over_five_wide(box_file, inner_wall, flooded):
    append(box_file, f'[[casing]]\nname = "side casing"\nx = [40.0, 80.0]\ny = [-11.0, {inner_wall}]\n')
    assert set(resolve_damage(load_ship(box_file), "midship").room_names) == {"engine room", "generator room"} | flooded


def test_listed_rooms_govern():
    condition = condition_of(damage="midship", overrides={"damage.midship.rooms": ["void 3", "engine room"]})
    assert condition.damage.room_names == ("engine room", "void 3")
    (notice,) = condition.notices
    assert "'void 3'" in notice
    assert "1.00 m wide" in notice


@pytest.mark.parametrize(("key", "radius"), [("kxx", 0.38), ("kxx", 8400), ("kyy", 0.25)])
def test_radius_of_gyration_as_a_share_or_in_millimetres_is_refused(key, radius):
    with pytest.raises(InputError, match=rf"loading\.departure\.{key}.*in metres"):
        condition_of(overrides={f"loading.departure.{key}": radius})
