"""Variants, and rooms and openings from lists."""

import openpyxl
import pytest

import drybasin
from scenarios.ship_file.overrides import in_turn
from scenarios.ship_file.variant_text import variant_text
from tests.support import edit

SPONSON = '[[sponson]]\nname = "sponson"\nx = [20, 100]\nz = [3, 9]\nwidth = 0.6\n'
DISPLACED = 2 * 80 * 0.6 * 2 * 1.025  # t, by those sponsons at the draught of 5 m


def written(file, text):
    file.parent.mkdir(exist_ok=True)
    file.write_text(text, encoding="utf-8")
    return file


def test_a_variant_changes_adds_and_removes_by_name_and_may_lie_elsewhere(box_file):
    first = written(
        box_file.parent / "studies" / "first.toml",
        'base = "../box-ferry.toml"\n[[loading]]\nname = "departure"\ngm = 3\n'
        '[[barrier]]\nname = "gate"\nx = 40\nheight = 2\n[[damage]]\nname = "aft"\nremove = true\n',
    )
    ship = drybasin.load_ship(written(first.with_name("second.toml"), 'base = "first.toml"\n[model]\ndrift = "held"\n'))
    assert drybasin.hydrostatics(ship).gm == pytest.approx(3)
    assert [barrier.name for barrier in ship.barriers] == ["gate"]
    assert "aft" not in ship.damages
    assert ship.name == "Box ferry, first, second"


def test_set_adds_and_removes_and_is_written_as_the_same_variant(box_file):
    changes = {
        "barrier.gate 1.5": {"x": 40, "height": 2},
        "damage.aft.remove": True,
        "loading.departure.gm": 3,
        "loading.departure": {"kg": 7.0, "kxx": 8.0},
        "model.drift": "held",
    }
    by_set = drybasin.load_ship(box_file, changes).tables
    variant = written(box_file.with_name("v.toml"), variant_text(box_file.name, changes.items(), "two\nlines"))
    assert by_set.barrier[0].name == "gate 1.5"
    ignored = {"base": True, "ship": {"name"}}
    assert drybasin.load_ship(variant).tables.model_dump(exclude=ignored) == by_set.model_dump(exclude=ignored)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('base = "v.toml"', "line 1: base: leads back"),
        ('base = "missing.toml"', "there is no file 'missing.toml'"),
        (
            'base = "box-ferry.toml"\n[[room]]\nname = "void 22"\nremove = true',
            "line 2: room.void 22: there is no room",
        ),
        ('base = "box-ferry.toml"\n[[room]]\nname = "void 2"\npermeability = 95', "line 4: room.void 2.permeability"),
        ('base = "box-ferry.toml"\n[[room]]\nname = "void2"\npermeability = 0.5', "line 2: room.void2: give the shape"),
        ('base = "box-ferry.toml"\n[room]\npermeability = 0.5', "room: is a list of tables"),
    ],
)
def test_a_faulty_variant_is_refused_at_its_line(box_file, text, message):
    with pytest.raises(drybasin.InputError, match=message):
        drybasin.load_ship(written(box_file.with_name("v.toml"), text))


def test_a_fault_of_the_base_names_the_base(box_file):
    edit(box_file, "lbp = 120.0", "lbp = -1")
    with pytest.raises(drybasin.InputError, match=r"box-ferry\.toml, line \d+: ship\.lbp"):
        drybasin.load_ship(written(box_file.with_name("v.toml"), 'base = "box-ferry.toml"'))


def test_added_sponsons_keep_the_mass_and_say_so(tmp_path):
    variant = written(tmp_path / "v.toml", f'base = "box-ferry"\n{SPONSON}')
    by_set = {"sponson.sponson": {"x": [20, 100], "z": [3, 9], "width": 0.6}}
    for ship in (
        drybasin.load_ship(variant),
        drybasin.load_ship("box-ferry", by_set),
        drybasin.load_ship(variant, {"model.drift": "held"}),
    ):
        found = drybasin.hydrostatics(ship)
        assert (found.displacement, found.kg) == pytest.approx((13530, 7.8))
        assert found.draught == pytest.approx(5 - DISPLACED / 1.025 / (120 * 22 + 2 * 80 * 0.6))
        assert f"{DISPLACED:+.0f} t" in ship.notices[-1]


def test_a_draught_that_is_given_with_the_sponsons_stands_and_their_mass_is_named(tmp_path):
    text = f'base = "box-ferry"\n{SPONSON}[[loading]]\nname = "departure"\ndraught = 5.0\n'
    ship = drybasin.load_ship(written(tmp_path / "v.toml", text))
    assert drybasin.hydrostatics(ship).displacement == pytest.approx(13530 + DISPLACED)
    assert f"holds the {DISPLACED:.0f} t" in ship.notices[-1]


@pytest.mark.parametrize("later", [{}, {"model.drift": "held"}])
def test_a_gm_that_is_given_with_the_sponsons_is_the_ships_with_them(tmp_path, later):
    variant = written(tmp_path / "v.toml", f'base = "box-ferry"\n{SPONSON}[[loading]]\nname = "departure"\ngm = 3.0\n')
    found = drybasin.hydrostatics(drybasin.load_ship(variant, later))
    assert (found.displacement, found.gm) == pytest.approx((13530, 3.0))


def test_sponsons_keep_the_mass_on_another_hull_too(tmp_path):
    ship = drybasin.load_ship(written(tmp_path / "v.toml", f'base = "box-ferry"\n[hull]\nscale = 1.01\n{SPONSON}'))
    assert drybasin.hydrostatics(ship).displacement == pytest.approx(13530 * 1.01**2)


def test_a_variants_weights_replace_the_kg_of_its_base():
    loading = {"name": "departure", "weights": [{"mass": 3000, "lcg": 60, "kg": 10}]}
    ship = drybasin.load_ship(
        {"base": "box-ferry", "lightship": {"mass": 10000, "lcg": 60, "kg": 9}, "loading": [loading]}
    )
    assert drybasin.hydrostatics(ship).kg == pytest.approx(120000 / 13000)


def test_changes_of_one_entry_are_made_in_their_order():
    entry = "loading.departure"
    changes = in_turn([(entry, {"draught": 5.5, "kg": 8.5}), (f"{entry}.gm", 1.0), (entry, {"kxx": 8.0})])
    found = drybasin.hydrostatics(drybasin.load_ship("box-ferry", changes))
    assert (found.draught, found.gm) == pytest.approx((5.5, 1.0))


def test_a_variant_replaces_a_list_whole_and_changes_a_twin_in_any_order(box_file):
    head = box_file.read_text(encoding="utf-8").partition("[[room]]")[0]
    base = written(box_file.with_name("base.toml"), f'{head}[lists]\nrooms = "first.csv"\n')
    written(base.with_name("first.csv"), LISTS["plain"])
    written(base.with_name("second.csv"), "name,x from,x to,z from,z to,permeability\nwing S,0,10,0,1,0.5\n")
    assert rooms_of(drybasin.load_ship({"base": str(base), "lists": {"rooms": str(base.with_name("second.csv"))}})) == [
        ("wing S", 220, 0.5)
    ]
    rooms = [{"name": "wing P", "permeability": 0.5}, {"name": "wing S", "x": [30, 36]}]
    assert rooms_of(drybasin.load_ship({"base": str(base), "room": rooms}))[1:] == [
        ("wing S", 270, 0.95),
        ("wing P", 270, 0.5),
    ]


def test_another_hull_keeps_the_draught_and_names_the_change_of_mass():
    ship = drybasin.load_ship({"base": "box-ferry", "hull": {"scale": 1.01}})
    assert f"{13530 * (1.01**2 - 1):+.0f} t" in ship.notices[-1]


def test_a_result_never_replaces_the_base(box_file):
    variant = drybasin.load_ship(written(box_file.with_name("v.toml"), 'base = "box-ferry.toml"'))
    with pytest.raises(drybasin.InputError, match=r"input|reads"):
        drybasin.run(variant, duration=1, out=box_file, overwrite=True)


LISTS = {
    "plain": "name,x from,x to,y from,y to,z from,z to,permeability,mirror\n"
    "101,12,24.6,,,0,7.5,0.85,\nwing S,24.6,36,-11,-5,0,7.5,0.95,yes\n",
    "continental": "Raumliste Fähre;;\n\nNo.;Compartment;From frame;To frame;Ymin [mm];Ymax [mm];Bottom;Top;Perm. (%);"
    'Mirrored;Remarks\n1;101;20;41;-;-;0;7,5;85;no;"a; b\nc"\n;;;;\n2;wing  S;41;60;-11000;-5000;0;7,5;95;X;\n'
    ";Total;61;101\n",
    "with units and frames": "Room\tAft\tFwd\ty1\ty2\tz1\tz2\tμ\tmirror\n101\tFr. 20\t#41\t\t\t0 m\tdeck\t85%\n"
    'wing S\t#41\t36 m\t−11\t−5\t0\t"deck"\t0.95\tTRUE\n',
}


def with_list(file, key="rooms"):
    keys = {"ship": {"lbp": 120, "breadth": 22}, "loading": [{"name": "a", "draught": 5, "kg": 7}], "format": 1}
    hull = str(drybasin.load_ship("box-ferry").path.with_suffix(".stl"))
    named = {"frames": {"spacing": 0.6}, "parameters": {"deck": 7.5}}
    return drybasin.load_ship({**keys, **named, "hull": {"mesh": hull}, "lists": {key: str(file)}})


def rooms_of(ship):
    return [(room.name, round(room.solid.volume(), 3), room.permeability) for room in ship.rooms]


EXPECTED = [("101", 12.6 * 22 * 7.5, 0.85), ("wing S", 513, 0.95), ("wing P", 513, 0.95)]


@pytest.mark.parametrize("form", LISTS)
def test_a_list_of_rooms_as_people_save_it(tmp_path, form):
    file = tmp_path / "rooms.csv"
    file.write_text(LISTS[form], encoding="cp1252" if form == "continental" else "utf-16")
    assert rooms_of(with_list(file)) == EXPECTED


def test_a_workbook_holds_both_lists(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Name", "Room", "To", "x from", "x to", "y", "z from", "z to", "Weathertight"])
    book.active.append(["door", 101, "wing S", 24.6, 24.6, -8, 1, 3, True])
    rooms = book.create_sheet("Rooms")
    for row in (
        ["Rooms of the ferry"],
        [],
        ["Name", "x from", "x to", "z from", "z to", "permeability"],
        [101, 12, 24.6, 0, 7.5, 0.85],
    ):
        rooms.append(row)
    book.save(tmp_path / "ship.xlsx")
    assert rooms_of(with_list(tmp_path / "ship.xlsx")) == EXPECTED[:1]


def test_a_list_of_openings(box_file):
    written(
        box_file.with_name("doors.csv"),
        "name,kind,room,to,frame,y,z,area (m²)\nduct,Duct,void 2,engine room,90,0,1,0.5\n",
    )
    text = 'base = "box-ferry.toml"\n[frames]\nspacing = 0.5\n[lists]\nopenings = "doors.csv"\n'
    (duct,) = drybasin.load_ship(written(box_file.with_name("v.toml"), text)).openings
    assert (duct.kind, duct.to.name, duct.low.tolist(), duct.area) == ("duct", "engine room", [45, 0, 1], 0.5)


def test_rows_of_one_name_are_one_room(tmp_path):
    text = "name,x from,x to,z from,z to,permeability\nL,0,10,0,2,0.9\nL,0,5,2,4,\n"
    assert rooms_of(with_list(written(tmp_path / "rooms.csv", text))) == [("L", 30 * 22, 0.9)]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("y from", "y form", "the heading 'y form' is not known"),
        ("-11,-5", "-11,", "row 3: give both ends of y"),
        ("0.85", "85", r"rooms\.csv, line 2: room\.101\.permeability"),
        ("12,24.6", "12,24,6", "row 2|line 2"),
        ("yes", "both", "row 3: mirror is 'both'"),
        ("wing S,", ",", "row 3: has no name"),
        ("z to", "z to [t]", "cannot be in t"),
        ("permeability", "permeability (%)", "row 2: .*looks like a fraction"),
        ("name,", "what,", "no row of headings"),
    ],
)
def test_a_doubtful_list_is_refused_at_its_row(tmp_path, old, new, message):
    with pytest.raises(drybasin.InputError, match=message):
        with_list(written(tmp_path / "rooms.csv", LISTS["plain"].replace(old, new)))
