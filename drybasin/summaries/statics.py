"""Summaries of hydrostatics and GZ curves."""

from drybasin.summaries.text import Summary, damage_text, heading, number, table, written_to
from scenarios.statics.curves import GzCurve, Hydrostatics


def hydrostatics_summary(result: Hydrostatics) -> Summary:
    """A table of the upright ship's particulars."""
    rows = [
        ("Volume", number(result.volume, 1), "m³"),
        ("Displacement", number(result.displacement, 1), "t"),
        ("Waterplane area", number(result.waterplane_area, 1), "m²"),
        ("Draught", number(result.draught, 3), "m"),
        ("Trim by the stern", number(result.trim, 3), "m"),
        *((key.upper(), number(getattr(result, key), 3), "m") for key in ("lcb", "lcg", "kb", "km", "kg", "gm")),
    ]
    return [
        heading(f"{result.ship}, {result.loading}: upright and intact"),
        table(("", "Value", "Unit"), rows, left=(0, 2)),
    ]


def gz_summary(result: GzCurve) -> Summary:
    """The flooded rooms and the equilibrium, if there are any, and a table of the levers."""
    toward = "to starboard" if result.damage is None else "toward the damage"
    summary: Summary = [heading(f"{result.ship}, {result.loading}: {damage_text(result.damage)}")]
    if result.rooms:
        summary.append(f"Flooded: {', '.join(result.rooms)}")
    if result.also_flooded:
        summary.append(f"Also open to the sea: {', '.join(result.also_flooded)}")
    equilibrium = result.equilibrium
    if equilibrium:
        summary.append(
            f"Equilibrium: heel {number(equilibrium.heel, 2)}° {toward}, draught {number(equilibrium.draught, 3)} m, "
            f"trim {number(equilibrium.trim, 3)} m by the stern"
        )
    if result.residual_freeboard is not None:
        summary.append(f"Residual freeboard: {number(result.residual_freeboard, 3)} m")
    if result.hs is not None:
        summary.append(f"The levers include {number(result.hw, 3)} m of water on deck, for Hs {result.hs:g} m")
    rows = ((f"{heel:g}", number(lever, 4)) for heel, lever in zip(result.heel, result.gz, strict=True))
    return [*summary, "", table(("Heel (°)", "GZ (m)"), rows), *written_to(result.files)]
