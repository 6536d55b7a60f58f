"""The report's sections on the damaged ship at rest: its stability and its general arrangement."""

from collections.abc import Sequence
from dataclasses import asdict

from rich.table import Table

from drybasin.pages.html import Block, blocks_of
from drybasin.reporting.blocks import figure_block
from drybasin.summaries.check import case_details
from drybasin.summaries.mca import mca_lines
from drybasin.summaries.text import Cells, Summary, heading, number, pass_word, table
from hydro.support.errors import InputError
from scenarios.model_test.case_runs import CaseResult
from scenarios.model_test.procedure import ModelTestResult
from scenarios.protocol.opening import breach_of
from scenarios.rules.damage_cases import as_case
from scenarios.rules.limiting_kg import exempt_rooms
from scenarios.rules.registry import TITLES
from scenarios.rules.residual_stability import Assessment, LoadedShip
from scenarios.ship.loading import Loading
from scenarios.ship.outlines import ship_outlines
from scenarios.ship.ship import Ship
from scenarios.statics.check import checked_case
from scenarios.statics.check_result import CheckedCase


def stability_blocks(result: ModelTestResult, ship: Ship, loading: Loading) -> list[Block]:
    """The equilibrium, the residual GZ curves and the criteria of the damages that were tested."""
    loaded = LoadedShip(ship, loading)
    rules = TITLES[result.rules]
    damages = [case._design.damage for case in result.cases if case._design.damage]
    try:
        exempt = exempt_rooms(loaded)
        cases = [checked_case(Assessment(loaded, as_case(ship, damage)), result.hs, exempt) for damage in damages]
    except InputError as error:
        return blocks_of([f"This could not be calculated. {error}"])
    summary: Summary = [
        f"Intact: {result.displacement:.0f} t, draught {loading.draught:.2f} m, trim {number(loading.trim, 2)} m, "
        f"KG {result.kg:.2f} m, GM {result.gm:.2f} m. The tested damages follow, by lost buoyancy and without the "
        "added heeling moment.",
        _case_table(cases, result.hs, rules),
    ]
    details = [part for case in cases for part in case_details(case, result.hs)]
    details += mca_lines(result.mca)
    curves = figure_block(
        "residual curves", "The residual GZ curves", cases=list(map(asdict, cases)), hs=result.hs, rules=rules
    )
    return [*blocks_of(summary), curves, *blocks_of(details)]


def _case_table(cases: Sequence[CheckedCase], hs: float, rules: str) -> Table:
    rows: list[Cells] = []
    for case in cases:
        at_rest = case.equilibrium
        position = (at_rest.heel, at_rest.draught, at_rest.trim) if at_rest else (None, None, None)
        with_water = case.stockholm
        rows.append(
            [
                case.damage,
                *(number(figure, 2) for figure in position),
                number(hs, 2),
                number(with_water.residual_freeboard, 2),
                number(with_water.hw, 3),
                number(with_water.deck_water, 0),
                pass_word(case.passes),
                pass_word(with_water.passes),
            ]
        )
    headings = (
        "Damage",
        "Heel (°)",
        "Draught (m)",
        "Trim (m)",
        "Hs (m)",
        "Residual freeboard (m)",
        "Water on deck (m)",
        "(t)",
        rules,
        "With the water",
    )
    return table(headings, rows, left=(0, 8, 9))


def arrangement_blocks(case: CaseResult, ship: Ship, result: ModelTestResult) -> list[Block]:
    """A case's opening and the rooms that it floods, in words and in a drawing."""
    assert case._design.damage is not None
    loading = case._design.loading
    breach = breach_of(ship, case._design.damage, result._method)
    text = (
        f"{result._method.opening_text} It is {breach.length:.2f} m long at the waterline and "
        f"{breach.penetration:.2f} m deep. It floods: {', '.join(case.rooms)}."
    )
    if case.also_flooded:
        text += f" Through openings or over barriers, water also reaches: {', '.join(case.also_flooded)}."
    waterline = [[x, loading.upright.draught(x)] for x in (0.0, ship.lbp)]
    return [
        *blocks_of([heading(f"Damage {case.damage}: {case.side}, x = {case.x:g} m"), text]),
        figure_block(
            "arrangement",
            "Profile, plans and section",
            outlines=ship_outlines(ship, breach),
            flooded=(*case.rooms, *case.also_flooded),
            waterline=waterline,
        ),
    ]
