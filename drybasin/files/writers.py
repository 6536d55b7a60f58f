"""The writers that a claim is given: each puts one kind of content into a file."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from drybasin.files.serialise import to_json

if TYPE_CHECKING:
    from matplotlib.figure import Figure


def write_text(file: Path, text: str) -> None:
    """Write text as UTF-8, whatever the system's own encoding is."""
    file.write_text(text, encoding="utf-8")


def write_json(file: Path, result: Any) -> None:
    """Write a result as the JSON object that `--json` prints."""
    write_text(file, to_json(result))


def write_png(file: Path, figure: "Figure") -> None:
    """Write a figure as PNG, which the temporary file's name does not tell matplotlib."""
    figure.savefig(file, format="png")
