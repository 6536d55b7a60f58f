"""Numbers that a ship file gives by frame or by parameter, such as "#42 + 0.3" or "deck - 1.6"."""

import ast
import math
import operator
import re
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import numpy as np
from pydantic import ValidationError

from scenarios.ship_file.documents import Document
from scenarios.ship_file.places import Location
from scenarios.ship_file.remedies import Finding
from scenarios.ship_file.schema import ShipFile
from scenarios.ship_file.source_tables import FramesTable
from scenarios.spelling import suggestion

_FRAME = re.compile(r"#\s*(-?\d+(?:\.\d+)?)")
_LONGEST = 200  # characters
_DECIMALS = 9  # so that the same place comes out the same, however it is summed
_OPERATORS: dict[type, Callable[..., float]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.USub: operator.neg,
    ast.UAdd: operator.pos,
}
# The frames come first, since the others need them; the parameters last, so that only a true use counts.
_ORDER = {"frames": 0, "parameters": 2}
_HOW = 'Write numbers, parameters and frames with + - * / and brackets, such as "#42 + 0.3".'


class _FormulaError(Exception):
    """The message says what is wrong, and the remedy."""


class Formulas:
    """The parameters and the frames of one document. `used` holds the parameters that some number has needed."""

    def __init__(self, document: Document) -> None:
        self._document = document
        parameters = document.get("parameters")
        self._parameters: dict[str, Any] = dict(parameters) if isinstance(parameters, dict) else {}
        self._open: list[str] = []  # the parameters that are being worked out
        self.used: set[str] = set()

    @property
    def unused(self) -> list[str]:
        """The parameters that move nothing."""
        return [name for name in self._parameters if name not in self.used]

    def work_out(self) -> list[Finding]:
        """Put its value in place of each formula. Returns the faults of those that have none."""
        findings = []
        places = list(_formulas_in(self._document, _schema(), ()))
        for holder, location in sorted(places, key=lambda place: _ORDER.get(str(place[1][0]), 1)):
            text = holder[location[-1]]
            used = set(self.used)
            if not self._is_formula(text):
                continue  # the check of the keys has better words for it
            try:
                holder[location[-1]] = self._value_of(text)
            except _FormulaError as error:
                findings.append(Finding(location, f"is {text!r}; {error}"))
            if location[0] == "parameters":
                self.used = used
        return findings

    def _is_formula(self, text: str) -> bool:
        """Not a plain number in quotes, nor words in a file that has no parameters."""
        if re.search(r"[^\W\d]", text):
            return bool(self._parameters) or "#" in text
        return bool(re.search(r"#|[\d)]\s*[-+*/]", text))

    def _value_of(self, text: str) -> float:
        try:
            if len(text) > _LONGEST or "#" in _FRAME.sub("", text):
                raise SyntaxError
            tree = ast.parse(_FRAME.sub(r"[\1]", text).strip(), mode="eval")
            value = self._evaluated(tree.body)
        except (SyntaxError, ValueError):
            raise _FormulaError(f"that cannot be worked out. {_HOW}") from None
        except (ZeroDivisionError, OverflowError):
            value = math.inf
        if not math.isfinite(value):
            raise _FormulaError("that divides by zero, or is too large. Check it.")
        return round(value, _DECIMALS)

    def _evaluated(self, node: ast.expr) -> float:
        match node:
            case ast.Constant(value=int(number) | float(number)) if not isinstance(number, bool):
                return float(number)
            case ast.Name(id=name):
                return self._parameter(name)
            case ast.List(elts=[frame]):
                return self._x_of_frame(self._evaluated(frame))
            case ast.UnaryOp(op=sign, operand=operand) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](self._evaluated(operand))
            case ast.BinOp(left=left, op=sign, right=right) if type(sign) in _OPERATORS:
                return _OPERATORS[type(sign)](self._evaluated(left), self._evaluated(right))
        raise SyntaxError

    def _parameter(self, name: str) -> float:
        if name not in self._parameters:
            raise _FormulaError(f"there is no parameter {name!r}. {suggestion(name, self._parameters)}")
        if name in self._open:
            raise _FormulaError(f"the parameter {name} rests on itself. Give it a number.")
        self.used.add(name)
        value = self._parameters[name]
        if type(value) not in (int, float, str):
            raise _FormulaError(f"the parameter {name} is no number. Give it one.")
        self._open.append(name)
        try:
            return self._value_of(value) if isinstance(value, str) else float(value)
        finally:
            self._open.pop()

    def _x_of_frame(self, frame: float) -> float:
        if "frames" not in self._document:
            raise _FormulaError("the file has no frames. Add [frames] with their spacing.")
        try:
            frames = FramesTable.model_validate(self._document["frames"])
        except ValidationError:
            raise _FormulaError("[frames] is at fault. Mend that.") from None
        starts = [-math.inf, *(start for start, _ in frames.changes)]
        ends = [*starts[1:], math.inf]
        spacings = [frames.spacing, *(spacing for _, spacing in frames.changes)]
        counts = np.clip(frame, starts, ends) - np.clip(0, starts, ends)  # of the spaces of each size, from frame 0
        return frames.origin + float(counts @ spacings)


@cache
def _schema() -> dict[str, Any]:
    return ShipFile.model_json_schema()


def _formulas_in(content: Any, schema: dict[str, Any], location: Location) -> Iterator[tuple[Any, Location]]:
    """Each text that stands where the schema wants a number, as its holder and its location."""
    steps = content.items() if isinstance(content, dict) else enumerate(content) if isinstance(content, list) else ()
    for step, value in steps:
        inner = {"anyOf": [_within(option, step) for option in _options(schema)]}
        if not isinstance(value, str):
            yield from _formulas_in(value, inner, (*location, step))
        elif any(option.get("type") == "number" for option in _options(inner)):
            yield content, (*location, step)


def _options(schema: dict[str, Any]) -> list[dict[str, Any]]:
    if "$ref" in schema:
        return _options(_schema()["$defs"][schema["$ref"].removeprefix("#/$defs/")])
    if "anyOf" in schema:
        return [option for branch in schema["anyOf"] for option in _options(branch)]
    return [schema]


def _within(schema: dict[str, Any], step: int | str) -> dict[str, Any]:
    if isinstance(step, int):
        return dict(schema.get("items", {}))
    return dict(schema.get("properties", {}).get(step) or schema.get("additionalProperties") or {})
