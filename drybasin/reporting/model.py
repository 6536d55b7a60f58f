"""The report's parts on the model itself: its trials in calm water, and what a basin needs to build it."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from drybasin.pages.html import Block, blocks_of
from drybasin.summaries.text import Summary, heading, number, significant, table
from hydro.support.errors import DrybasinError
from hydro.support.progress import Progress
from scenarios.model_test.case_runs import CaseResult
from scenarios.model_test.model_trials import incline, roll_decay
from scenarios.model_test.programme import kept_on_disk
from scenarios.model_test.scale_model import scale_model
from scenarios.runs.design import Design
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship


def _decay_text(decay: dict[str, Any]) -> str:
    if decay["period"] is None:
        return (
            "Let go 5° from rest, it does not roll as one damped oscillation, so no period or damping is fitted. "
            "That is usual where water sloshes between two hulls."
        )
    return (
        f"Let go 5° from rest, it rolls with a period of {decay['period']:.2f} s, which is a radius of gyration of "
        f"{decay['radius_in_water']:.2f} m with the added inertia. All its damping, over the inertia, is "
        f"{decay['linear']:.2g} 1/s linear and {decay['quadratic']:.2g} 1/rad quadratic."
    )


def intact_trials(design: Design, progress: Progress) -> list[Block]:
    ship, loading, inclining = design.ship, design.loading, incline(design.loading)
    shifts = (
        [number(moment, 0), number(heel, 3)] for moment, heel in zip(inclining.moments, inclining.heels, strict=True)
    )
    sizes = (("roll", "B", ship.breadth), ("pitch", "LOA", ship.length_overall), ("yaw", "LOA", ship.length_overall))
    radii = (
        [name, number(radius, 2), f"{radius / size:.3f} {symbol}"]
        for (name, symbol, size), radius in zip(sizes, loading.radii_of_gyration, strict=True)
    )
    decay: dict[str, Any] | None = None
    try:
        decay = found = kept_on_disk(ship, loading, "decay", lambda: asdict(roll_decay(ship, loading, progress)))
        rolled = _decay_text(found)
    except DrybasinError as error:  # the verdict does not rest on it
        rolled = f"There is no roll decay. {error}"
    text = (
        f"The intact ship is inclined by moving a weight across it. That gives GM {inclining.gm:.3f} m, against "
        f"{loading.gm:.3f} m from the hydrostatics."
    )
    data = {"moments": inclining.moments, "heels": inclining.heels, "decay": decay and [decay["time"], decay["roll"]]}
    return [
        *blocks_of([text, rolled]),
        {"kind": "figure", "name": "trials", "alt": "The inclining experiment and the roll decay", "data": data},
        *blocks_of(
            [
                table(("Moment (t·m)", "Heel (°)"), shifts),
                table(("Radius of gyration in air", "m", "Share"), radii, left=(0,)),
            ]
        ),
    ]


def basin_model(ship: Ship, loading: Loading, cases: Sequence[CaseResult]) -> Summary:
    model = scale_model(ship, loading, cases)
    summary: Summary = [
        f"The smallest permitted model is 1:{model.scale:g}. Masses are for fresh water. Its shell may be 4 mm thick "
        "in way of the damage, and no vent or duct may be smaller than 500 mm². The basin's length must add room for "
        "the wave maker and the beach."
    ]
    for title, rows in model.groups.items():
        cells = (
            [
                one.name,
                "" if one.ship is None else significant(one.ship, 4),
                one.ship_unit,
                significant(one.model, 4),
                one.model_unit,
            ]
            for one in rows
        )
        summary += [heading(title), table(("", "Ship", "", "Model", ""), cells, left=(0, 2, 4))]
    return summary
