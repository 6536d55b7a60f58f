"""A checksum that a file carries at its end, where readers of its format pass it over.

It shows that drybasin wrote the file and that no byte has changed since. It is checked without parsing the file, which
matters for NetCDF: damage can crash that library. It guards against accidents, and is no signature.
"""

import hashlib
import io
import json
import re
import struct
import zlib
from collections.abc import Callable, Mapping
from enum import Enum, auto
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from hydro.support.errors import InputError

_LABEL = b"drybasin sha256 "
_SEAL = re.compile(re.escape(_LABEL) + rb"[0-9a-f]{64}")
_SEARCHED_BYTES = 4096  # at the end of a file
_PIECE_BYTES = 1 << 20


class Seal(Enum):
    ABSENT = auto()
    INTACT = auto()
    BROKEN = auto()


class _Format(NamedTuple):
    start: bytes  # a pattern for the file's first bytes
    comment: Callable[[bytes], bytes]
    closing: bytes = b""  # must stay the file's last bytes


def _png_chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


_FORMATS = (
    _Format(rb"\x89HDF", lambda text: b"\n" + text + b"\n"),
    _Format(rb"\x89PNG", lambda text: _png_chunk(b"tEXt", b"Comment\0" + text), _png_chunk(b"IEND", b"")),
    _Format(rb"GIF89a", lambda text: b"\x21\xfe" + bytes([len(text)]) + text + b"\0", b";"),
    _Format(rb"....ftyp", lambda text: struct.pack(">I", 8 + len(text)) + b"free" + text),
    _Format(rb"%PDF", lambda text: b"% " + text + b"\n"),
    _Format(rb"<!DOCTYPE|<\?xml", lambda text: b"\n<!-- " + text + b" -->\n"),
)


def seal(path: Path) -> None:
    """Add the checksum to a NetCDF, PNG, GIF, MP4, PDF, HTML or SVG file. Other formats have no room for one."""
    with path.open("r+b") as file:
        if form := _format_of(file):
            length = path.stat().st_size - len(form.closing)
            ending = _ending(file, length, form)
            file.seek(length)
            file.write(ending)


def seal_of(path: Path) -> Seal:
    with path.open("rb") as file:
        size = path.stat().st_size
        form = _format_of(file)
        file.seek(max(size - _SEARCHED_BYTES, 0))
        end = file.read()
        found = _SEAL.search(end)
        if found is None:
            return Seal.ABSENT
        if form is None:
            return Seal.BROKEN
        length = size - len(form.comment(found[0]) + form.closing)
        return Seal.INTACT if end.endswith(_ending(file, length, form)) else Seal.BROKEN


def check_seal(path: Path) -> None:
    """Refuse an input that drybasin wrote, and that is no longer as it was written."""
    if seal_of(path) is Seal.BROKEN:
        raise InputError(f"{path}: is damaged, for it fails its checksum. Copy it again, or make it anew.")


def without_seal(content: bytes) -> bytes:
    """A file's content as it was before it was sealed."""
    form = _format_of(io.BytesIO(content))
    found = _SEAL.search(content[-_SEARCHED_BYTES:])
    if form is None or found is None:
        return content
    ending = form.comment(found[0]) + form.closing
    return content.removesuffix(ending) + form.closing if content.endswith(ending) else content


def checksum_of(path: Path) -> str:
    """The SHA-256 of the whole file."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def sealed_fields(fields: Mapping[str, Any]) -> dict[str, Any]:
    """The fields of a JSON object, and among them a `checksum` of all the others."""
    others = {name: value for name, value in fields.items() if name != "checksum"}
    text = json.dumps(others, sort_keys=True)
    return {**others, "checksum": hashlib.sha256(text.encode()).hexdigest()}


def fields_are_intact(fields: Any) -> bool:
    return isinstance(fields, dict) and fields.get("checksum") == sealed_fields(fields)["checksum"]


def _format_of(file: BinaryIO) -> _Format | None:
    start = file.read(16)
    return next((form for form in _FORMATS if re.match(form.start, start, re.DOTALL)), None)


def _ending(file: BinaryIO, length: int, form: _Format) -> bytes:
    """What follows the first `length` bytes in a sealed file."""
    state = hashlib.sha256()
    file.seek(0)
    for start in range(0, length, _PIECE_BYTES):
        state.update(file.read(min(_PIECE_BYTES, length - start)))
    return form.comment(_LABEL + state.hexdigest().encode()) + form.closing
