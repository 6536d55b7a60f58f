"""Results kept on disk under a digest of what they were computed from."""

import errno
import hashlib
import os
import threading
import uuid
import warnings
import zipfile
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import platformdirs

import hydro
from hydro.support.errors import CacheWarning, InputError, WriteError
from hydro.support.write_faults import reason_of, remedy_for, true_cause

Arrays = dict[str, np.ndarray]

_unsaved: dict[Path, Arrays] = {}  # what the disk would not take lasts as long as the process
_warned: set[Path] = set()
_entry_locks: dict[Path, threading.Lock] = {}


def _root() -> Path:
    return Path(os.environ.get("DRYBASIN_CACHE") or platformdirs.user_cache_dir("drybasin")).expanduser().absolute()


def cache_folder(name: str) -> Path:
    """A subfolder of DRYBASIN_CACHE or of the user's cache folder, created if need be."""
    folder = _root() / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(
            f"The cache folder {folder} cannot be created ({error.strerror}). "
            "Set DRYBASIN_CACHE to a folder that you can write to."
        ) from error
    return folder


def digest(*parts: np.ndarray | bytes | str | float) -> str:
    """A short name for the content of the parts."""
    state = hashlib.sha256()
    for part in parts:
        content = part.tobytes() if isinstance(part, np.ndarray) else repr(part).encode()
        state.update(len(content).to_bytes(8, "little") + content)
    return state.hexdigest()[:24]


def source_digest(*folders: str, leave_out: Collection[str] = ()) -> str:
    """The same for the code in some of drybasin's folders and all beneath them, whatever its line ends.

    Folders are written as "hydro/meshes". One that holds no code is an error, since its digest would never change.
    """
    return digest(*(file.read_text(encoding="utf-8") for file in source_files(*folders, leave_out=leave_out)))


def source_files(*folders: str, leave_out: Collection[str] = ()) -> list[Path]:
    root = Path(hydro.__file__).parent.parent
    found = {folder: set((root / folder).glob("**/*.py")) for folder in (*folders, *leave_out)}
    if empty := [folder for folder, files in found.items() if not files]:
        raise FileNotFoundError(f"{root / empty[0]} holds no source code, so a change to it would go unnoticed.")
    wanted = {file for folder in folders for file in found[folder]}
    unwanted = {file for folder in leave_out for file in found[folder]}
    return sorted(wanted - unwanted, key=lambda file: file.parts)


@contextmanager
def written_whole(path: Path) -> Iterator[Path]:
    """A temporary path that replaces `path` once the block ends, so no reader sees half a file."""
    partial = path.with_name(f".{uuid.uuid4().hex}.partial")
    try:
        yield partial
        partial.replace(path)
    except (OSError, RuntimeError) as error:
        if isinstance(error, RuntimeError) and not str(error).startswith("NetCDF"):
            raise
        cause = true_cause(error, partial)
        raise WriteError(f"{path}: cannot be written ({reason_of(cause)}). {remedy_for(cause)}") from cause
    finally:
        with suppress(OSError):
            partial.unlink()


def cached_arrays(kind: str, key: str, compute: Callable[[], Arrays]) -> Arrays:
    """The arrays stored under `key`; computed and stored when they are missing or not as they were stored."""
    path = _root() / kind / f"{key}.npz"
    with _entry_locks.setdefault(path, threading.Lock()):  # threads that need one entry compute it once
        return _entry(path, key, compute)


def _entry(path: Path, key: str, compute: Callable[[], Arrays]) -> Arrays:
    if path in _unsaved:
        return dict(_unsaved[path])
    with suppress(Exception), path.open("rb") as file, np.load(file) as archive:  # damage raises anything
        arrays = dict(archive)
        if archive.zip.comment == _seal(key, arrays):
            return arrays
    arrays = compute()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with written_whole(path) as partial, partial.open("w+b") as out:
            np.savez(out, allow_pickle=False, **arrays)
            with zipfile.ZipFile(out, "a") as written:
                written.comment = _seal(key, arrays)
    except OSError as error:
        _unsaved[path] = dict(arrays)
        warn_not_kept(error.__cause__ or error)
    return arrays


def warn_not_kept(error: BaseException) -> None:
    """Say, once, that the cache takes nothing more."""
    if _root() not in _warned:
        _warned.add(_root())
        is_full = getattr(error, "errno", None) in (errno.ENOSPC, errno.EDQUOT)
        message = (
            f"The cache in {_root()} cannot be written ({reason_of(error)}), so this work will be done again next "
            f"time. {'Make room there, or set' if is_full else 'Set'} DRYBASIN_CACHE to a folder that you can write to."
        )
        warnings.warn(message, CacheWarning, stacklevel=2)


def _seal(key: str, arrays: Arrays) -> bytes:
    named = ((name, np.asarray(arrays[name])) for name in sorted(arrays))
    return digest(key, *(digest(name, f"{array.dtype}{array.shape}", array) for name, array in named)).encode()
