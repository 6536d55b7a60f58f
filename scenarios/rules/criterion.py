"""One requirement of a rule, with the figure that meets or misses it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Criterion:
    """`margin` is the reserve as a share of the limit, negative on a failure. A value is NaN where the ship is lost."""

    name: str
    paragraph: str
    value: float
    relation: str  # ">=" or "<="
    limit: float
    unit: str
    passes: bool
    margin: float


def at_least(name: str, paragraph: str, value: float, limit: float, unit: str, scale: float | None = None) -> Criterion:
    """`scale` stands in for a limit of zero in the margin."""
    return _judged(name, paragraph, value, ">=", limit, unit, (value - limit) / (scale or limit))


def at_most(name: str, paragraph: str, value: float, limit: float, unit: str) -> Criterion:
    return _judged(name, paragraph, value, "<=", limit, unit, (limit - value) / limit)


def all_pass(criteria: Iterable[Criterion]) -> bool:
    return all(criterion.passes for criterion in criteria)


def _judged(
    name: str, paragraph: str, value: float, relation: str, limit: float, unit: str, margin: float
) -> Criterion:
    margin = -1.0 if math.isnan(margin) or margin == -math.inf else float(margin)
    return Criterion(name, paragraph, float(value), relation, float(limit), unit, margin > -_ROUNDING, margin)
