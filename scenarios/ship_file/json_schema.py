"""The JSON Schema of the ship file, for editors.

`python -m scenarios.ship_file.json_schema docs/ship-file.schema.json` writes it anew. A key is described here, or
by `Field(description=...)` where it is declared.
"""

import json
import sys
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from scenarios.ship_file.schema import ShipFile

_COMMON = {
    "name": "A name that no other entry of its kind has",
    "x": "Forward of the aft perpendicular, m",
    "y": "To port of the centreline, m",
    "z": "Above the baseline, m",
    "permeability": "The share that water can fill, from 0 to 1",
}
_DESCRIPTIONS = {
    "ShipFile": {
        "format": "The version of the file format",
        "ship": "Main dimensions, and the data that the rules need",
        "hull": "The watertight envelope, and how its file lies",
        "water": "Density and gravity",
        "loading": "The intact loadings. The first is the default",
        "heeling_moments": "The moments of SOLAS 90, or the data from which they are derived",
        "room": "Watertight rooms, which are clipped by the hull and may not overlap",
        "casing": "Casings, which are cut out of the vehicle decks",
        "sponson": "Sponsons that are added to the hull on both sides",
        "barrier": "Bulkheads on the vehicle deck",
        "opening": "Doors, ducts, vents and freeing ports that are open at sea",
        "damage": "Named damages",
        "bilge_keels": "Bilge keels, for Ikeda's roll damping",
        "roll_damping": "Viscous roll damping, given or fitted. Without it Ikeda's method is used",
        "model": "Modelling and numerical choices",
        "hsc": "What the High-Speed Craft Codes need",
        "index": "What the probabilistic index needs",
        "method_1995": "Choices and unconfirmed figures of the original model test",
    },
    "ShipTable": {
        "name": "The ship's name; by default the file's",
        "lbp": "Length between perpendiculars, m",
        "breadth": "Moulded breadth without [[sponson]] tables, m",
        "bulkhead_deck": "Height of the bulkhead deck at side, m",
        "subdivision_draught": "The deepest subdivision load line, m",
        "lightship_draught": "The lower end of the limiting curves, m",
        "passengers": "The number of passengers",
        "persons": "The number of persons on board",
        "existing": "An existing ship, which the test heels by 1° instead of a moment",
        "superstructure_height": "The standard superstructure height, m",
        "compartment_standard": "How many adjacent compartments a damage floods",
        "main_bulkheads": "The x of the main transverse bulkheads, if the derived ones are wrong, m",
        "sheer": "Pairs [x, rise] of the bulkhead deck, from aft to forward, m",
        "camber": "Rise of the bulkhead deck on the centreline, m",
    },
    "HullTable": {
        "mesh": "An STL, OBJ, PLY, Gmsh, VTK, WAMIT GDF or Nemoh file, relative to the ship file",
        "offsets": "Instead of mesh: a table of offsets in CSV or Excel",
        "units": "The unit of the file's coordinates",
        "scale": "A further factor, such as 40 for a model",
        "forward": "The file's axis that points to the bow",
        "up": "The file's axis that points up",
        "origin": "Aft perpendicular, centreline and baseline, in the file's own coordinates",
        "extend_to": "Raises upright sides from a level top to this height, m",
    },
    "WaterTable": {"density": "kg/m³", "gravity": "m/s²"},
    "LoadingTable": {
        "draught": "At half the length between perpendiculars, m",
        "trim": "By the stern, m",
        "displacement": "With lcg, instead of draught and trim; t",
        "lcg": "Centre of gravity forward of the aft perpendicular, m",
        "kg": "Centre of gravity above the baseline, with any free-surface correction, m",
        "gm": "Instead of kg: the intact metacentric height, m",
        "tcg": "Centre of gravity to port, m",
        "kxx": "Radius of gyration in roll, in air, m",
        "kyy": "Radius of gyration in pitch, in air, m",
        "kzz": "Radius of gyration in yaw, in air, m",
    },
    "MusterAreaTable": {"free": "The share that people can stand on"},
    "SurvivalCraftTable": {
        "mass": "With its equipment and without people, t",
        "persons": "How many it carries",
        "stowed": "Its y when stowed, m",
        "swung_out": "Its y when swung out, m",
        "count": "How many such craft one side has",
    },
    "HeelingMomentsTable": {
        "passengers": "Of passengers crowding to one side, t·m",
        "launching": "Of launching the survival craft, t·m",
        "wind": "Of the wind, t·m",
        "muster_areas": "Instead of passengers: where they muster",
        "survival_craft": "Instead of launching: the davit-launched craft",
        "profile": "Instead of wind: the outline of the superstructure as pairs [x, z], m",
    },
    "RoomTable": {
        "boxes": "Instead of x, y and z: several boxes that make one room",
        "mesh": "Instead of x, y and z: a closed mesh in the hull's units and axes",
        "kind": '"roro" with its floor above the load line makes a vehicle deck',
        "airtight": "Traps its air even without a vent",
    },
    "SponsonTable": {"width": "How far the side moves outboard, m", "bulkheads": "Their x, from aft to forward, m"},
    "BarrierTable": {
        "x": "A number for a barrier across the deck, or the range of one along it, m",
        "y": "A number for a barrier along the deck, or the range of one across it, m",
        "height": "Above the deck, m",
        "room": "Which vehicle deck; by default the lowest",
        "hanging_deck": "Underside of a lowered hanging deck above the deck, m",
    },
    "OpeningTable": {
        "kind": "A door is any hole in a wall or a deck",
        "room": "The room that it opens",
        "to": "The room beyond; without it, the outside",
        "side": "Instead of y: in the room's side",
        "area": "Of an opening that is given as a point, m²",
        "discharge_coefficient": "For a duct, its factor F",
        "flap": "Water passes only out of room",
        "count": "Repeats the opening forward",
        "spacing": "Between the repetitions, m",
    },
    "DamageTable": {
        "x": "The opening's centre, forward of the aft perpendicular, m",
        "side": "The damaged side",
        "rooms": "The flooded rooms; by default those that the statutory extent reaches",
    },
    "BilgeKeelsTable": {"length": "Of each keel, m", "height": "From the shell, m"},
    "RollDampingTable": {
        "linear": "Viscous only, N·m·s",
        "quadratic": "Viscous only, N·m·s²",
        "decay": "Instead of these: a file with a free decay of the intact ship",
        "time": "The record's column of time",
        "roll": "The record's column of roll",
        "roll_unit": "The unit of that column",
        "scale": "Of the record: 40 for a 1:40 model",
    },
    "ModelTable": {
        "time_step": "s",
        "deck_cell": "Width of the cells of water on deck, m",
        "panel_size": "Of the boundary-element mesh, around the girth, m",
        "deck_water": "Whether water on deck sloshes or lies flat",
        "wave_at_opening": '"disturbed" adds the diffracted and radiated waves',
        "discharge_coefficient": "Of the breach, and of openings without their own",
        "drift": '"held" keeps the ship in place by a soft spring and damper',
        "hold_stiffness": "Of that spring, N/m",
        "drift_force_height": "Above the baseline, m; by default the waterline",
        "drag_height": "Above the baseline, m; by default half the draught",
        "roll_damping_factor": "Multiplies the viscous roll damping",
        "water_depth": "m; by default deep",
        "drag_coefficient": "Of the cross-flow drag",
    },
    "HscTable": {
        "rules": "The damage stability standard",
        "annex": "Of the residual criteria; by default 7 for a multihull",
        "wind_speed": "In the worst intended conditions, m/s",
        "worst_hs": "In the worst intended conditions, m",
        "embarkation": "Points [x, y, z] that must stay above the water",
        "seasons": "Hs on the route in each season, m",
        "double_bottom": "How each double-bottom tank within a damage is modelled",
        "ballast_density": "kg/m³; by default the sea's",
        "damage_length": "In place of the Code's, m",
        "penetration": "In place of the Code's, m",
        "inclination": "The most in the final stage, degrees",
        "transient_inclination": "The most before equalisation, degrees",
        "opening_height": "The least above the final waterline, m",
        "stage_gz": "The least in intermediate stages, m",
        "stage_range": "The least in intermediate stages, degrees",
        "residual_area": "The least under the residual curve, m·rad",
        "roll_angle": "Over which annex 7 counts that area, degrees",
        "wind_heel": "The most in a steady wind, degrees",
        "area_limit": "Up to which annex 8 counts that area, degrees",
    },
    "Method1995Table": {
        "repeat": "What follows when no run ends heeled toward the damage",
        "flare": "Of the opening's sides, degrees from the vertical",
        "roll_limit": "Degrees",
        "roll_share": "Of the cycles that may pass the roll limit",
        "heel_limit": "Of the steady heel, degrees",
    },
    "IndexTable": {
        "lifeboat_places": "N1, for the required index of SOLAS 2009",
        "light_draught": "The light service draught, m",
        "deepest_loading": "The loading whose KG the deepest draught takes",
        "partial_loading": "The loading whose KG the partial draught takes",
        "light_loading": "The loading of the light service draught",
        "trim": "At the deepest and partial draughts, m by the stern",
        "terminals": "The ends of the subdivision length, m",
        "zones": "x of the limits between zones, m",
        "roro_permeability": "At the deepest, partial and light draughts",
        "cargo_spaces": "Rooms that take the permeabilities of dry cargo",
        "tanks": "Rooms that take a permeability of 0.95 or 0, whichever is worse",
        "partial_filling": "Whether partly filled rooms are intermediate stages",
        "instant_equalisation": "Cross-flooding within so many seconds is no stage",
        "immersion_limits": "Points that make s zero when they are under water",
    },
    "ImmersionLimitTable": {
        "room": "Once this room is flooded, the point does not count",
        "every_stage": "Whether it counts in the intermediate stages too",
    },
}


class _ForToml(GenerateJsonSchema):
    """TOML has no null: a key without a value is left out."""

    def nullable_schema(self, schema: Any) -> dict[str, Any]:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def json_schema() -> dict[str, Any]:
    schema = ShipFile.model_json_schema(schema_generator=_ForToml)
    for table in (schema, *schema["$defs"].values()):
        descriptions = _COMMON | _DESCRIPTIONS.get(table["title"], {})
        for key, entry in table.get("properties", {}).items():
            if entry.get("default") is None or isinstance(entry["default"], dict):
                entry.pop("default", None)
            if key in descriptions:
                entry.setdefault("description", descriptions[key])
    return {"$schema": _ForToml.schema_dialect, **schema, "title": "drybasin ship file"}


if __name__ == "__main__":
    text = json.dumps(json_schema(), indent=1, ensure_ascii=False)
    Path(sys.argv[1]).write_text(f"{text}\n", encoding="utf-8", newline="\n")
