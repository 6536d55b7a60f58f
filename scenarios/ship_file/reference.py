"""The JSON Schema of the ship file and the manual's tables of keys, both made from the keys' own descriptions.

Run this module with the manual's folder as its argument to write them anew. A page of the manual asks for a table
with two comments, between which the table is put:

    <!-- keys of heeling_moments.muster_areas -->
    <!-- end of keys -->

"keys of hsc, before annex" and "keys of hsc, from annex" divide a long table in two.
"""

import json
import re
import sys
from pathlib import Path
from typing import Any

from pydantic.json_schema import GenerateJsonSchema

from scenarios.ship_file.schema import ShipFile

SCHEMA_FILE = "ship-file.schema.json"
_WHOLE_FILE = "the file"
_DEFAULT = ". Default: "
_LINK = re.compile(r"\[([^\[\]]+)\]\([^()]+\)")
_REQUEST = re.compile(
    r"(?P<opening><!-- keys of (?P<table>[^,>]+?)(?:, (?P<part>before|from) (?P<key>\w+))? -->\n)"
    r".*?(?P<closing><!-- end of keys -->)",
    re.DOTALL,
)

Schema = dict[str, Any]


class _ForToml(GenerateJsonSchema):
    """TOML has no null: a key without a value is left out."""

    def nullable_schema(self, schema: Any) -> Schema:
        return self.generate_inner(schema["schema"])

    def field_title_should_be_set(self, schema: Any) -> bool:
        return False


def generated_files(manual: Path) -> dict[Path, str]:
    """Return the text that the JSON Schema, and each page with a table of keys, should have in the manual's folder."""
    texts = {manual / SCHEMA_FILE: json.dumps(json_schema(), indent=1, ensure_ascii=False) + "\n"}
    schema = _schema_with_links()
    for page in sorted(manual.glob("*.md")):
        text = page.read_text(encoding="utf-8")
        if _REQUEST.search(text):
            texts[page] = _REQUEST.sub(lambda request: _answer(request, schema), text)
    return texts


def json_schema() -> Schema:
    """Return the schema for editors. Its descriptions have no links, since it is copied away from the manual."""
    schema = _schema_with_links()
    for key in _all_keys(schema):
        key["description"] = _LINK.sub(r"\1", key["description"])
        _allow_formulas(key)
    return {"$schema": _ForToml.schema_dialect, **schema, "title": "drybasin ship file"}


def _allow_formulas(schema: Any) -> None:
    """Text may stand for any number, if it holds a frame or a parameter."""
    if isinstance(schema, dict) and schema.get("type") == "number":
        schema |= {"type": ["number", "string"], "pattern": "[#A-Za-z_]"}
    for inner in schema.values() if isinstance(schema, dict) else schema if isinstance(schema, list) else ():
        _allow_formulas(inner)


def _schema_with_links() -> Schema:
    schema = ShipFile.model_json_schema(schema_generator=_ForToml)
    for key in _all_keys(schema):
        # An editor offers a default as the value to write, which neither null nor a whole table can be.
        if key.get("default") is None or isinstance(key["default"], dict):
            key.pop("default", None)
    return schema


def _all_keys(schema: Schema) -> list[Schema]:
    tables = [schema, *schema["$defs"].values()]
    return [key for table in tables for key in table["properties"].values()]


def _answer(request: re.Match[str], schema: Schema) -> str:
    """The two comments of a request, with the table between them."""
    table = _table_at(request["table"], schema)
    names = list(table["properties"])
    if request["part"] == "before":
        names = names[: names.index(request["key"])]
    elif request["part"] == "from":
        names = names[names.index(request["key"]) :]

    title = "Key" if request["table"] == _WHOLE_FILE else f"Key of `{request['table']}`"
    rows = [f"| {title} | Meaning | Default |", "|---|---|---|"]
    for name in names:
        key = table["properties"][name]
        default = "required" if name in table.get("required", ()) else _default(key)
        rows.append(f"| `{name}` | {_meaning(key)} | {default} |")
    return request["opening"] + "\n" + "\n".join(rows) + "\n\n" + request["closing"]


def _table_at(path: str, schema: Schema) -> Schema:
    """The table that a path such as "room.boxes" names. For a list of tables, that of each entry."""
    if path == _WHOLE_FILE:
        return schema
    table = schema
    for name in path.split("."):
        key = table["properties"][name]
        reference = key.get("items", key)["$ref"]
        table = schema["$defs"][reference.removeprefix("#/$defs/")]
    return table


def _meaning(key: Schema) -> str:
    meaning = key["description"].partition(_DEFAULT)[0]
    choices = [_as_written(choice) for choice in key.get("enum", ())]
    if len(choices) > 1:
        meaning += f". Write {', '.join(choices[:-1])} or {choices[-1]}"
    return meaning


def _default(key: Schema) -> str:
    in_words = key["description"].partition(_DEFAULT)[2]
    if in_words or "default" not in key:
        return in_words
    return "none" if key["default"] == [] else _as_written(key["default"])


def _as_written(value: object) -> str:
    return f"`{json.dumps(value)}`"


if __name__ == "__main__":
    for file, content in generated_files(Path(sys.argv[1])).items():
        file.write_text(content, encoding="utf-8", newline="\n")
