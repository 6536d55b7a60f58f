"""Users' text files, whatever the encoding and the line ends."""

import codecs
import unicodedata
from pathlib import Path

from hydro.support.errors import InputError

MOST_MEGABYTES = 500


def content_of(path: Path, most_megabytes: int = MOST_MEGABYTES) -> bytes:
    """The bytes of a file, which is refused unread if it is too large."""
    try:
        megabytes = path.stat().st_size / 1e6
        if megabytes > most_megabytes:
            raise InputError(
                f"{path}: is {megabytes:.1f} MB, and the limit is {most_megabytes} MB. "
                "Check that it is the right file, or export a smaller one."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path}: cannot be read ({error.strerror}). Check the path.") from None


def decoded(path: Path, most_megabytes: int = MOST_MEGABYTES) -> tuple[str, list[str]]:
    """The text, and a notice if its encoding had to be assumed."""
    content = content_of(path, most_megabytes)
    notices = []
    try:
        text = content.decode(encoding_of(content))
    except UnicodeDecodeError:
        text = content.decode("cp1252", errors="replace")
        notices.append(f"{path}: is not UTF-8, and was read as Windows-1252. Check the accents in names.")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    text = text.rstrip("\x1a")  # the mark with which DOS ended a file
    return unicodedata.normalize("NFC", text), notices


def encoding_of(content: bytes) -> str:
    """The Unicode encoding that the first bytes point to, by a byte-order mark or by the zeros of UTF-16."""
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in content[:2]:
        return "utf-16-be" if content[0] == 0 else "utf-16-le"
    return "utf-8-sig"
