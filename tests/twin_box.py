"""A catamaran of two boxes, whose statics have closed forms.

The hulls are 60 × 4 m with their middles 8 m off the centreline, and float at 3 m. The wet deck is at 6.5 m.
"""

import meshio

from hydro.statics.solid import box, mesh_of
from tests.support import room_table, toml_table

SOLID = box((0, 60), (-10, 10), (0, 13)) - box((-1, 61), (-6, 6), (-1, 6.5))
VOLUME = 2 * 60 * 4 * 3  # m³
KG = 7.0  # m

_HEAD = """format = 1
ship = { lbp = 60.0, breadth = 20.0, bulkhead_deck = 7.5, subdivision_draught = 3.0 }
hull = { mesh = "twin.stl" }
hsc = { rules = "hsc2000" }
heeling_moments = { passengers = 400.0, launching = 900.0, wind = 100.0 }
"""


def write_twin_box(folder):
    """Each hull has five rooms of 12 m, which flood whole. The middle one has a double bottom."""
    points, triangles = mesh_of(SOLID)
    meshio.write_points_cells(folder / "twin.stl", points, [("triangle", triangles)], binary=True)
    tables = [_HEAD, toml_table("loading", name="full", draught=3.0, kg=KG, kxx=7.5, kyy=14.0)]
    for side, y in (("S", [-10, -6]), ("P", [6, 10])):
        for number in range(5):
            floor = 1 if number == 2 else 0
            tables.append(room_table(f"{side}{number}", 1.0, x=[12 * number, 12 * number + 12], y=y, z=[floor, 7.5]))
        tables.append(room_table(f"{side} tank", 1.0, x=[24, 36], y=y, z=[0, 1]))
    tables.append(room_table("deck", 0.9, x=[0, 60], z=[7.5, 12], kind="roro"))
    tables.append(toml_table("damage", name="middle", x=30, side="starboard"))
    (folder / "twin.toml").write_text("\n".join(tables), encoding="utf-8")
    return folder / "twin.toml"
