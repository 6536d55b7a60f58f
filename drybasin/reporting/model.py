"""The report's parts on the model itself: its trials in calm water, and what a basin needs to build it."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from rich.table import Table

from drybasin.pages.html import Block, blocks_of
from drybasin.reporting.blocks import figure_block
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
    """The inclining experiment and the roll decay of the intact ship, and its radii of gyration."""
    ship = design.ship
    loading = design.loading
    inclining = incline(loading)
    inclining_text = (
        f"The intact ship is inclined by moving a weight across it. That gives GM {inclining.gm:.3f} m, against "
        f"{loading.gm:.3f} m from the hydrostatics."
    )
    shifts = zip(inclining.moments, inclining.heels, strict=True)
    inclining_table = table(
        ("Moment (t·m)", "Heel (°)"), [[number(moment, 0), number(heel, 3)] for moment, heel in shifts]
    )

    try:
        decay = kept_on_disk(ship, loading, "decay", lambda: asdict(roll_decay(ship, loading, progress)))
    except DrybasinError as error:  # the verdict does not rest on it
        decay_text = f"There is no roll decay. {error}"
        decay_curve = None
    else:
        decay_text = _decay_text(decay)
        decay_curve = [decay["time"], decay["roll"]]

    figure = figure_block(
        "trials",
        "The inclining experiment and the roll decay",
        moments=inclining.moments,
        heels=inclining.heels,
        decay=decay_curve,
    )
    return [
        *blocks_of([inclining_text, decay_text]),
        figure,
        *blocks_of([inclining_table, _radii_table(ship, loading)]),
    ]


def _radii_table(ship: Ship, loading: Loading) -> Table:
    roll, pitch, yaw = loading.radii_of_gyration
    rows = [
        ["roll", number(roll, 2), f"{roll / ship.breadth:.3f} B"],
        ["pitch", number(pitch, 2), f"{pitch / ship.length_overall:.3f} LOA"],
        ["yaw", number(yaw, 2), f"{yaw / ship.length_overall:.3f} LOA"],
    ]
    return table(("Radius of gyration in air", "m", "Share"), rows, left=(0,))


def basin_model(ship: Ship, loading: Loading, cases: Sequence[CaseResult]) -> Summary:
    """The particulars of the smallest physical model that the test allows, beside the ship's."""
    model = scale_model(ship, loading, cases)
    summary: Summary = [
        f"The smallest permitted model is 1:{model.scale:g}. Masses are for fresh water. Its shell may be 4 mm thick "
        "in way of the damage, and no vent or duct may be smaller than 500 mm². The basin's length must add room for "
        "the wave maker and the beach."
    ]
    for title, particulars in model.groups.items():
        rows = []
        for particular in particulars:
            at_full_scale = "" if particular.ship is None else significant(particular.ship, 4)
            at_model_scale = significant(particular.model, 4)
            rows.append([particular.name, at_full_scale, particular.ship_unit, at_model_scale, particular.model_unit])
        summary += [heading(title), table(("", "Ship", "", "Model", ""), rows, left=(0, 2, 4))]
    return summary
