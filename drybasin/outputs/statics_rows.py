"""The rows of the tables that `gz`, `check` and `limits` write."""

from collections.abc import Iterator

from drybasin.files.csv_tables import Row
from scenarios.statics.check_result import CheckResult, Stability
from scenarios.statics.curves import GzCurve
from scenarios.statics.limits import Limit, LimitCurves


def gz_rows(curve: GzCurve) -> list[Row]:
    """A row for each angle of heel."""
    return [{"heel_deg": heel, "gz_m": lever} for heel, lever in zip(curve.heel, curve.gz, strict=True)]


def case_rows(result: CheckResult) -> list[Row]:
    """A row for each damage case, with its figures without and with water on deck."""
    return [
        {
            "damage": case.damage,
            "side": case.side,
            "x_m": case.x,
            "compartments": case.compartments,
            "lesser_extent": case.lesser_extent,
            "rooms": case.rooms,
            "residual_freeboard_m": case.residual_freeboard,
            **_stability_columns(case),
            "area_to_gz_max_m_rad": case.area_to_gz_max,
            "least_freeboard_m": case.stockholm.residual_freeboard,
            "hw_m": case.stockholm.hw,
            "deck_water_t": case.stockholm.deck_water,
            **{f"stockholm_{name}": value for name, value in _stability_columns(case.stockholm).items()},
            "limiting_hs_m": case.stockholm.limiting_hs,
            "failing_criteria": _failing(case),
            "stockholm_failing_criteria": _failing(case.stockholm),
        }
        for case in result.cases
    ]


def _failing(state: Stability) -> tuple[str, ...]:
    return tuple(criterion.name for criterion in state.criteria if not criterion.passes)


def _stability_columns(state: Stability) -> Row:
    return {
        "also_flooded": state.also_flooded,
        "heel_deg": state.equilibrium.heel if state.equilibrium else None,
        "range_deg": state.range,
        "area_m_rad": state.area,
        "gz_max_m": state.gz_max,
        "flooding_opening": state.flooding_opening,
        "loss": state.loss,
        "margin": state.margin,
        "passes": state.passes,
    }


def _states(result: CheckResult) -> Iterator[tuple[Row, Stability]]:
    """Each case without and with water on deck, and the columns that say which it is."""
    for case in result.cases:
        yield {"damage": case.damage, "rules": result.rules}, case
        yield {"damage": case.damage, "rules": "stockholm"}, case.stockholm


def criterion_rows(result: CheckResult) -> list[Row]:
    """A row for each criterion of each case under each set of rules, and then those of the freeing ports."""
    rows = [{**key, **vars(criterion)} for key, state in _states(result) for criterion in state.criteria]
    return rows + [
        {"damage": ports.room, "rules": "freeing ports", **vars(criterion)}
        for ports in result.stockholm.freeing_ports
        for criterion in ports.criteria
    ]


def curve_rows(result: CheckResult) -> list[Row]:
    """A row for each point of each residual GZ curve."""
    return [
        {**key, "heel_deg": heel, "gz_m": lever}
        for key, state in _states(result)
        for heel, lever in zip(state.heel, state.gz, strict=True)
    ]


def limit_rows(result: LimitCurves) -> list[Row]:
    """A row for each trim and draught. A limit that was not worked out leaves its cells empty."""
    rows = []
    for point in result.points:
        row: Row = {"trim_m": point.trim, "draught_m": point.draught, "km_m": point.km}
        for name in ("solas90", "stockholm", "adjusted"):
            limit = getattr(point, name) or Limit(None, None, None)
            row |= {f"{name}_kg_m": limit.kg, f"{name}_gm_m": limit.gm, f"{name}_damage": limit.damage}
        rows.append(row)
    return rows
