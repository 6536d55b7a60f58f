"""The JSON Schema and the manual's tables of keys say what the code declares."""

import re
from pathlib import Path

from scenarios.ship_file.reference import generated_files, json_schema

MANUAL = Path(__file__).parents[3] / "docs"


def test_schema_and_tables_of_keys_are_current():
    stale = [file.name for file, text in generated_files(MANUAL).items() if file.read_text(encoding="utf-8") != text]
    assert stale == [], "run: python -m scenarios.ship_file.reference docs"


def declared_keys(table, definitions, prefix=""):
    for name, key in table["properties"].items():
        yield prefix + name
        reference = key.get("items", key).get("$ref")
        if reference:
            yield from declared_keys(definitions[reference.rpartition("/")[2]], definitions, f"{prefix}{name}.")


def test_the_manual_lists_every_key_once():
    manual = "".join(page.read_text(encoding="utf-8") for page in MANUAL.glob("*.md"))
    listed = []
    for table, rows in re.findall(r"<!-- keys of ([\w. ]+).*?-->(.*?)<!-- end of keys", manual, re.DOTALL):
        prefix = "" if table.strip() == "the file" else f"{table.strip()}."
        listed += [prefix + name for name in re.findall(r"^\| `(\w+)` \|", rows, re.MULTILINE)]
    schema = json_schema()
    assert sorted(listed) == sorted(declared_keys(schema, schema["$defs"]))


def test_an_edited_table_is_written_anew_with_choices_and_defaults(tmp_path):
    page = tmp_path / "page.md"
    page.write_text("Above\n<!-- keys of hull, from up -->\n| edited |\n<!-- end of keys -->\nBelow\n")
    text = generated_files(tmp_path)[page]
    assert re.findall(r"^\| `(\w+)`", text, re.MULTILINE) == ["up", "origin", "extend_to"]
    assert '`"+z"` or `"-z"` | `"+z"` |' in text
    assert "edited" not in text
    assert text.startswith("Above\n")
    assert text.endswith("Below\n")
