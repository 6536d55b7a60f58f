"""The pieces of a page. The templates escape everything, so users' text stays text."""

import base64
import io
import struct
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import TYPE_CHECKING, Any

import jinja2
import numpy as np
from rich.table import Table
from rich.text import Text

from drybasin.files.claim import (
    FolderClaim,
)
from drybasin.files.writers import write_text
from drybasin.summaries.text import Summary, TerminalOnly

if TYPE_CHECKING:
    from matplotlib.figure import Figure

Block = dict[str, Any]
_SHOWN_SIZE = 0.8  # CSS pixels for each of a picture
_TEMPLATES = Path(__file__).parent / "templates"
_CLASSES = {"green": "good", "red": "bad", "yellow": "unsure"}


@cache
def _environment() -> jinja2.Environment:
    return jinja2.Environment(
        loader=jinja2.FileSystemLoader(_TEMPLATES),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )


def rendered(template: str, **values: Any) -> str:
    return _environment().get_template(template).render(version=version("drybasin"), **values)


def png_of(figure: "Figure") -> bytes:
    """With a palette, which makes it a third of the size. A grey lighter than 0.93 becomes white."""
    from matplotlib.backends.backend_agg import FigureCanvasAgg
    from PIL import Image

    canvas, buffer = FigureCanvasAgg(figure), io.BytesIO()
    canvas.draw()
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())[..., :3])
    palette = image.quantize(128, Image.Quantize.FASTOCTREE)
    colours = np.reshape(palette.getpalette() or [], (-1, 3))
    palette.putpalette(np.where(colours.min(axis=1, keepdims=True) > 248, 255, colours).ravel().tolist())
    palette.save(buffer, "png", compress_level=3)
    return buffer.getvalue()


def picture(png: bytes, description: str) -> Block:
    width, height = (round(_SHOWN_SIZE * size) for size in struct.unpack(">II", png[16:24]))
    return {
        "kind": "picture",
        "alt": description,
        "width": width,
        "height": height,
        "png": base64.b64encode(png).decode(),
    }


def blocks_of(summary: Iterable[Any]) -> list[Block]:
    """What the terminal shows, as plain data that can be stored, and that the templates lay out."""
    return [_block(part) for part in summary if part and not isinstance(part, TerminalOnly)]


def _block(part: Any) -> Block:
    if isinstance(part, Table):
        return {
            "kind": "table",
            "headings": [str(one.header).replace("-\n", "").replace("\n", " ") for one in part.columns],
            "aligned": [one.justify for one in part.columns],
            "rows": [list(map(_pieces, row)) for row in zip(*(one.cells for one in part.columns), strict=True)],
        }
    kind = "heading" if isinstance(part, Text) and part.style == "bold" else "code" if "\n" in str(part) else "text"
    return {"kind": kind, "pieces": _pieces(part)}


def _pieces(text: Any) -> list[tuple[str, str | None]]:
    """Stretches of the text, each with the class that colours it."""
    if not isinstance(text, Text):
        return [(str(text), None)]
    pieces = []
    for piece in text.divide([edge for span in text.spans for edge in (span.start, span.end)]):
        styles = " ".join(map(str, (text.style, *(span.style for span in piece.spans)))).split()
        pieces += [(piece.plain, next((_CLASSES[word] for word in styles if word in _CLASSES), None))] if piece else []
    return pieces


def result_page(
    summary: Summary, pictures: Sequence[Block], notices: Iterable[str], findings: Iterable[Any] = ()
) -> str:
    """The summary's first line is the title. The findings and the first picture follow it."""
    blocks = [*blocks_of(findings), *pictures[:1], *blocks_of(summary[1:]), *pictures[1:]]
    return rendered("result.html", title=str(summary[0]), blocks=blocks, notices=list(dict.fromkeys(notices)))


def write_page(
    folder: FolderClaim, name: str, summary: Summary, figures: Mapping[str, "Figure"], notices: Iterable[str]
) -> None:
    """Each figure goes into the page, and into a file of its name. The summary's last paragraph comes first."""
    pictures = []
    for picture_name, figure in figures.items():
        png = png_of(figure)
        folder.write(picture_name, Path.write_bytes, png)
        pictures.append(picture(png, figure.get_suptitle()))
    last = max((index for index, part in enumerate(summary) if part == ""), default=len(summary))
    folder.write(name, write_text, result_page(summary[:last], pictures, notices, findings=summary[last:]))
