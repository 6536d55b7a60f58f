"""Results as JSON."""

import json
import math
from dataclasses import fields, is_dataclass
from pathlib import Path
from typing import Any


def to_json(result: Any) -> str:
    """One object, with null for what is unknown. Fields left out of a result's repr are left out here too."""
    return json.dumps(_plain(result), indent=1, allow_nan=False)


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {item.name: _plain(getattr(value, item.name)) for item in fields(value) if item.repr}
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return [_plain(item) for item in value]
    if isinstance(value, Path):
        return str(value)
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if hasattr(value, "item"):  # one of numpy's scalars
        return value.item()
    return value
