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
    """Whether a file carries a checksum, and whether it still matches."""

    ABSENT = auto()
    INTACT = auto()
    BROKEN = auto()


class _Format(NamedTuple):
    start: bytes  # a pattern for the file's first bytes
    comment: Callable[[bytes], bytes]  # wraps a text so that the format's readers pass it over
    closing: bytes = b""  # must stay the file's last bytes


def _png_chunk(kind: bytes, content: bytes) -> bytes:
    return struct.pack(">I", len(content)) + kind + content + struct.pack(">I", zlib.crc32(kind + content))


_FORMATS = (
    _Format(rb"\x89HDF", lambda text: b"\n" + text + b"\n"),  # NetCDF
    _Format(rb"\x89PNG", lambda text: _png_chunk(b"tEXt", b"Comment\0" + text), _png_chunk(b"IEND", b"")),
    _Format(rb"GIF89a", lambda text: b"\x21\xfe" + bytes([len(text)]) + text + b"\0", b";"),
    _Format(rb"....ftyp", lambda text: struct.pack(">I", 8 + len(text)) + b"free" + text),  # MP4
    _Format(rb"%PDF", lambda text: b"% " + text + b"\n"),
    _Format(rb"<!DOCTYPE|<\?xml", lambda text: b"\n<!-- " + text + b" -->\n"),  # HTML and SVG
)


def seal(path: Path) -> None:
    """Add the checksum to a NetCDF, PNG, GIF, MP4, PDF, HTML or SVG file. Other formats have no room for one."""
    with path.open("r+b") as file:
        file_format = _format_of(file)
        if file_format is None:
            return
        length = path.stat().st_size - len(file_format.closing)
        ending = _ending(file, length, file_format)
        file.seek(length)
        file.write(ending)


def seal_of(path: Path) -> Seal:
    """Check a file against the checksum at its end, if it has one."""
    with path.open("rb") as file:
        size = path.stat().st_size
        file_format = _format_of(file)
        file.seek(max(size - _SEARCHED_BYTES, 0))
        end = file.read()
        checksum = _SEAL.search(end)
        if checksum is None:
            return Seal.ABSENT
        if file_format is None:
            return Seal.BROKEN
        length = size - len(file_format.comment(checksum[0]) + file_format.closing)
        expected_ending = _ending(file, length, file_format)
        return Seal.INTACT if end.endswith(expected_ending) else Seal.BROKEN


def check_seal(path: Path) -> None:
    """Refuse an input that drybasin wrote, and that is no longer as it was written."""
    if seal_of(path) is Seal.BROKEN:
        raise InputError(f"{path}: is damaged, for it fails its checksum. Copy it again, or make it anew.")


def without_seal(content: bytes) -> bytes:
    """A file's content as it was before it was sealed."""
    file_format = _format_of(io.BytesIO(content))
    checksum = _SEAL.search(content[-_SEARCHED_BYTES:])
    if file_format is None or checksum is None:
        return content
    ending = file_format.comment(checksum[0]) + file_format.closing
    if not content.endswith(ending):
        return content
    return content.removesuffix(ending) + file_format.closing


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
    """Whether `fields` is a JSON object just as `sealed_fields` gave it."""
    return isinstance(fields, dict) and fields.get("checksum") == sealed_fields(fields)["checksum"]


def _format_of(file: BinaryIO) -> _Format | None:
    start = file.read(16)
    for file_format in _FORMATS:
        if re.match(file_format.start, start, re.DOTALL):
            return file_format
    return None


def _ending(file: BinaryIO, length: int, file_format: _Format) -> bytes:
    """What follows the first `length` bytes in a sealed file."""
    state = hashlib.sha256()
    file.seek(0)
    for start in range(0, length, _PIECE_BYTES):
        state.update(file.read(min(_PIECE_BYTES, length - start)))
    return file_format.comment(_LABEL + state.hexdigest().encode()) + file_format.closing
