"""Output for terminals and files whose code page lacks some of the symbols."""

import codecs
import io
import sys
import unicodedata

_SPELLED = {
    "≥": ">=",
    "≤": "<=",
    "°": " deg",
    "±": "+/-",
    "·": "*",
    "×": "x",
    "√": "sqrt ",
    "γ": "gamma",
    "−": "-",
    "–": "-",
    "─": "-",
}


def spell_out_missing_symbols() -> None:
    """Make standard output and standard error write such a symbol in ASCII, instead of failing."""
    codecs.register_error("drybasin", _spelled)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="drybasin")


def _spelled(error: UnicodeError) -> tuple[str, int]:
    """What to write in place of the symbol, and where to go on."""
    assert isinstance(error, UnicodeEncodeError)
    symbol = error.object[error.start]
    without_accents = unicodedata.normalize("NFKD", symbol).encode("ascii", "ignore").decode()
    replacement = _SPELLED.get(symbol, without_accents or "?")
    return replacement, error.start + 1
