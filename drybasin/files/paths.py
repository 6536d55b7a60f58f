"""What lies at a path, and whether it can be written."""

import os
import re
import unicodedata
from pathlib import Path

from hydro.support.errors import InputError
from hydro.support.write_faults import reason_of, remedy_for

FileState = tuple[int, int, int]  # the inode, the size, and the time of the last change


def absolute_path(name: str | os.PathLike[str]) -> Path:
    """The path that a user's name for a result leads to, once its folders have been made."""
    path = Path(name).expanduser().absolute()
    # Until a missing folder is made, a path that leads back out of it finds none of the files that it will reach.
    if ".." in path.parts and not os.path.isdir(path.parent):  # noqa: PTH112  # which never raises
        real_parent = Path(os.path.realpath(path.parent))
        return Path(os.path.normpath(real_parent / path.name))
    return path


def state_of(path: Path) -> FileState | None:
    """What changes when the file does, or None if there is none. A link is not followed."""
    try:
        status = path.lstat()
    except (FileNotFoundError, NotADirectoryError):
        return None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot be written ({reason_of(error)}). {remedy_for(error)}") from None
    return status.st_ino, status.st_size, status.st_mtime_ns


def is_folder(path: Path) -> bool:
    """Like `Path.is_dir`, but a path that cannot be looked at is refused with a remedy."""
    return state_of(path) is not None and path.is_dir()


def entries_of(folder: Path) -> list[Path]:
    """What a folder holds, in the order of the names. Anything but a folder holds nothing."""
    return sorted(folder.iterdir()) if folder.is_dir() else []


def check_writable(folder: Path) -> None:
    """Refuse a folder that cannot be written, or cannot be made."""
    nearest = next(path for path in (folder, *folder.parents) if state_of(path))
    if not nearest.is_dir() or not os.access(nearest, os.W_OK):
        raise InputError(f"{nearest} is not a folder that you can write to. Choose another place for the results.")


def slug(name: str, otherwise: str) -> str:
    """A user's name as part of a file name that any system allows, or `otherwise` if nothing of it is left."""
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return "-".join(re.findall(r"[a-z0-9]+", plain.lower()))[:40] or otherwise
