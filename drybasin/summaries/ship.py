"""The summary of what was understood of a ship file."""

from drybasin.summaries.text import Summary, heading, number, table, written_to
from scenarios.ship.drawing import ShipDrawing


def drawing_summary(result: ShipDrawing) -> Summary:
    """The hull's volume and extent, a table of the rooms, and the space that lies in none."""
    extent = ", ".join(
        f"{axis} {number(low, 2)} to {number(high, 2)}"
        for axis, (low, high) in zip("xyz", (result.x, result.y, result.z), strict=True)
    )
    summary: Summary = [
        heading(result.ship),
        f"Hull: {number(result.volume, 1)} m³ in {result.triangles} triangles; {extent} m",
    ]
    if result.rooms:
        rows = []
        for index, room in enumerate(result.rooms, start=1):
            vehicle_deck = "yes" if room.vehicle_deck else ""
            rows.append([str(index), room.name, number(room.volume, 1), f"{room.permeability:g}", vehicle_deck])
        in_no_room = result.volume - sum(room.volume for room in result.rooms)
        summary += ["", table(("", "Room", "Volume (m³)", "Permeability", "Vehicle deck"), rows, left=(1, 4)), ""]
        summary.append(f"In no room: {number(in_no_room, 1)} m³")
        if result.undescribed:
            summary += ["Unless it is declared [[solid]], verdicts take this to flood:", *result.undescribed]
    if result.file:
        summary += written_to([result.file])
    return summary
