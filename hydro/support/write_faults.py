"""Why a file could not be written, and what to do about it."""

import errno
from pathlib import Path

_FORBIDDEN = "The folder is read-only, or the file is open in another program. Close it, or choose another place."
_REMEDIES = {
    errno.ENOSPC: "The disk is full. Make room, or choose another place.",
    errno.EDQUOT: "Your quota is used up. Make room, or choose another place.",
    errno.EFBIG: "The file is larger than this system allows. Choose another place.",
    errno.ENOENT: "Its folder is gone. Choose another place.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
    errno.EROFS: "The disk is read-only. Choose another place.",
    errno.EACCES: _FORBIDDEN,
    errno.EPERM: _FORBIDDEN,
}
_PROBE_BYTES = 1 << 20


def reason_of(error: BaseException) -> str:
    """The system's own words for the error, without its number and path."""
    return getattr(error, "strerror", None) or str(error)


def remedy_for(error: BaseException) -> str:
    """What the user can do about an error in writing, as whole sentences."""
    code = getattr(error, "errno", None) or 0
    return _REMEDIES.get(code, "Check the path and the names, or choose another place.")


def true_cause(error: Exception, partial: Path) -> Exception:
    """What the system says to writing more of a temporary file, or else the error itself.

    A full disk reaches us from netCDF4 as an "HDF error" or a lack of permission, and from ffmpeg as a broken pipe.
    """
    try:
        with partial.open("ab") as file:
            file.write(bytes(_PROBE_BYTES))
    except OSError as refusal:
        return refusal
    return error
