"""The uncertain assumptions, each moved to a value that is about as believable as the one in use."""

from dataclasses import dataclass
from typing import Any

from scenarios.runs.design import Design


@dataclass(frozen=True)
class Variant:
    assumption: str
    change: str
    design: Design


def variants(design: Design) -> list[Variant]:
    model, breadth = design.ship.tables.model, design.ship.breadth
    discharge, factor = model.discharge_coefficient, model.roll_damping_factor
    changes: list[tuple[str, str, Any]] = [
        ("discharge coefficient", "model.discharge_coefficient", round(max(discharge - 0.1, 0.0), 3)),
        ("discharge coefficient", "model.discharge_coefficient", round(min(discharge + 0.1, 1.0), 3)),
        ("roll damping", "model.roll_damping_factor", factor / 2),
        ("roll damping", "model.roll_damping_factor", factor * 2),
        ("drift", "model.drift", "held" if model.drift == "free" else "free"),
        (
            "wave at the opening",
            "model.wave_at_opening",
            "disturbed" if model.wave_at_opening == "incident" else "incident",
        ),
        ("deck model", "model.deck_water", "flat" if model.deck_water == "shallow-water" else "shallow-water"),
        # The ends of the range in MSC.141(76) 3.2.5.
        *(
            ("radius of gyration", f"loading.{design.loading.name}.kxx", round(share * breadth, 3))
            for share in (0.35, 0.4)
        ),
    ]
    return [Variant(name, f"{key}={value}", design.changed({key: value})) for name, key, value in changes]
