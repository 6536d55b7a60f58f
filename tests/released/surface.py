"""All that a program can rely on, as lines of text. A release's list is written with

python tests/released/surface.py > tests/released/format-N.txt
"""

import dataclasses
import inspect
import json
import typing
from importlib.util import find_spec
from pathlib import Path

import typer.main

import drybasin
from drybasin.cli import app

SCHEMA = Path(find_spec("drybasin").origin).parents[1] / "docs" / "ship-file.schema.json"


def python_names():
    for name in drybasin.__all__:
        value = getattr(drybasin, name)
        yield f"name {name}"
        if inspect.isfunction(value):
            yield from arguments(name, value)
        elif issubclass(value, Exception):
            yield from (f"error {name} is a {base.__name__}" for base in value.__mro__[1:-2])
        elif name != "Ship":
            yield from fields(name, value)
            yield from (f"method {name}.{method}" for method in ("plot", "_repr_html_") if hasattr(value, method))


def arguments(name, function):
    for place, parameter in enumerate(inspect.signature(function).parameters.values()):
        at = f" at {place}" if parameter.kind is parameter.POSITIONAL_OR_KEYWORD else ""
        default = "" if parameter.default is parameter.empty else f" = {parameter.default!r}"
        needed = " (needed)" if not default and parameter.kind is not parameter.VAR_KEYWORD else ""
        yield f"argument {name}({parameter.name}{at}{default}){needed}"


def fields(path, kind):
    """Of a result and of all that it holds. Those in its repr are those of its JSON."""
    if not dataclasses.is_dataclass(kind):
        for inner in typing.get_args(kind):
            yield from fields(path, inner)
        return
    for field in dataclasses.fields(kind):
        if not field.name.startswith("_"):
            yield f"field {path}.{field.name}"
            if field.repr:
                yield f"json {path}.{field.name}"
                yield from fields(f"{path}.{field.name}", field.type)


def commands():
    for name, command in typer.main.get_command(app).commands.items():
        yield f"command {name}"
        for parameter in command.params:
            needed = " (needed)" if parameter.required else ""
            if parameter.param_type_name == "argument":
                yield f"operand {name} {parameter.metavar}{needed}"
                continue
            yield from (f"option {name} {flag}{needed}" for flag in (*parameter.opts, *parameter.secondary_opts))


def ship_file_keys():
    schema = json.loads(SCHEMA.read_text(encoding="utf-8"))

    def keys(path, entry):
        if "$ref" in entry:
            entry = schema["$defs"][entry["$ref"].rpartition("/")[2]]
        for inner in (entry.get("items"), entry.get("additionalProperties")):
            if isinstance(inner, dict):
                yield from keys(path, inner)
        yield from (f"value {path} = {value!r}" for value in entry.get("enum", ()))
        for key, inner in entry.get("properties", {}).items():
            yield f"key {path}.{key}" + " (needed)" * (key in entry.get("required", ()))
            yield from keys(f"{path}.{key}", inner)

    yield from keys("file", schema)


def surface():
    return sorted({*python_names(), *commands(), *ship_file_keys()})


if __name__ == "__main__":
    print("\n".join(surface()))
