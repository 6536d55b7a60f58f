"""Why a file could not be written, and what to do about it."""

import errno
from pathlib import Path

_FULL = "The disk is full. Make room, or choose another place."
_REMEDIES = {
    errno.ENOSPC: _FULL,
    errno.EDQUOT: "Your quota is used up. Make room, or choose another place.",
    errno.EFBIG: "The file is larger than this system allows. Choose another place.",
    errno.ENOENT: "Its folder is gone. Choose another place.",
    errno.ENAMETOOLONG: "Choose a shorter name.",
    errno.EROFS: "The disk is read-only. Choose another place.",
    **dict.fromkeys(
        (errno.EACCES, errno.EPERM),
        "The folder is read-only, or the file is open in another program. Close it, or choose another place.",
    ),
}
_PROBE_BYTES = 1 << 20


def reason_of(error: BaseException) -> str:
    return getattr(error, "strerror", None) or str(error)


def remedy_for(error: BaseException) -> str:
    return _REMEDIES.get(getattr(error, "errno", None) or 0, "Check the path and the names, or choose another place.")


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
