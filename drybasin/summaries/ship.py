"""The summary of what was understood of a ship file."""

from drybasin.summaries.text import Summary, heading, number, table, written_to
from scenarios.ship.drawing import ShipDrawing


def drawing_summary(result: ShipDrawing) -> Summary:
    extent = ", ".join(
        f"{axis} {number(low, 2)} to {number(high, 2)}"
        for axis, (low, high) in zip("xyz", (result.x, result.y, result.z), strict=True)
    )
    summary: Summary = [
        heading(result.ship),
        f"Hull: {number(result.volume, 1)} m³ in {result.triangles} triangles; {extent} m",
    ]
    if result.rooms:
        rows = (
            (str(index), room.name, number(room.volume, 1), f"{room.permeability:g}", "yes" * room.vehicle_deck)
            for index, room in enumerate(result.rooms, start=1)
        )
        free = result.volume - sum(room.volume for room in result.rooms)
        summary += ["", table(("", "Room", "Volume (m³)", "Permeability", "Vehicle deck"), rows, (1, 4)), ""]
        summary.append(f"In no room: {number(free, 1)} m³")
        if result.undescribed:
            summary += ["Unless it is declared [[solid]], verdicts take this to flood:", *result.undescribed]
    return [*summary, *written_to([result.file] if result.file else [])]
