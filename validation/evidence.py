"""What a validation case produces: figures beside their references, and the curves behind them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np

from hydro.support.progress import Progress


@dataclass(frozen=True)
class Comparison:
    """`error` and `tolerance` are in `error_unit`. `reference` and `result` are those of the worst point, if many."""

    quantity: str
    reference: float
    result: float
    unit: str
    error: float
    tolerance: float
    error_unit: str
    passes: bool


@dataclass(frozen=True, eq=False)
class Line:
    label: str
    x: np.ndarray
    y: np.ndarray
    style: Literal["result", "reference", "points"] = "result"


@dataclass(frozen=True, eq=False)
class Panel:
    x_label: str
    y_label: str
    lines: Sequence[Line]
    title: str = ""


@dataclass(frozen=True, eq=False)
class Evidence:
    comparisons: Sequence[Comparison]
    panels: Sequence[Panel]


@dataclass(frozen=True, eq=False)
class Context:
    data: Path  # the third-party files
    scratch: Path
    progress: Progress


@dataclass(frozen=True, eq=False)
class ValidationCase:
    name: str
    group: str
    reference: str
    run: Callable[[Context], Evidence] = field(repr=False)
    needs: tuple[str, ...] = ()  # files under the data folder
    long: bool = False


def relative(
    quantity: str,
    reference: float | np.ndarray,
    result: float | np.ndarray,
    unit: str,
    tolerance: float,
    of: float = 0.0,
) -> Comparison:
    """The worst error, in per cent of the reference at that point, or `of` another value."""
    reference, result = np.atleast_1d(reference), np.atleast_1d(result)
    return _worst(
        quantity, reference, result, unit, 100 * (result - reference) / (of or np.abs(reference)), tolerance, "%"
    )


def absolute(
    quantity: str, reference: float | np.ndarray, result: float | np.ndarray, unit: str, tolerance: float
) -> Comparison:
    reference, result = np.atleast_1d(reference), np.atleast_1d(result)
    return _worst(quantity, reference, result, unit, result - reference, tolerance, unit)


def on_average(quantity: str, reference: np.ndarray, result: np.ndarray, unit: str, tolerance: float) -> Comparison:
    """The mean size of the difference, in per cent of the reference's mean size."""
    size = float(np.abs(reference).mean())
    error = 100 * float(np.abs(result - reference).mean()) / size
    return Comparison(quantity, size, float(np.abs(result).mean()), unit, error, tolerance, "%", error <= tolerance)


def _worst(
    quantity: str,
    reference: np.ndarray,
    result: np.ndarray,
    unit: str,
    errors: np.ndarray,
    tolerance: float,
    error_unit: str,
) -> Comparison:
    at = int(np.abs(errors).argmax())  # the first NaN, if there is one
    error = float(errors[at])
    return Comparison(
        quantity, float(reference[at]), float(result[at]), unit, error, tolerance, error_unit, abs(error) <= tolerance
    )


def versus(
    x_label: str, y_label: str, x: np.ndarray, reference: np.ndarray, result: np.ndarray, title: str = ""
) -> Panel:
    style: Literal["points", "reference"] = "points" if len(x) < 40 else "reference"
    return Panel(x_label, y_label, [Line("drybasin", x, result), Line("reference", x, reference, style)], title)
