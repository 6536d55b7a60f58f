"""Claiming the file or the folder that a command is to write, before its work begins.

A claim locks the path until the work ends. It replaces or deletes only files that drybasin wrote and nobody has
changed, only when asked to, and never one of the command's inputs. All results are written through one.
"""

import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from typing import TypeVar

from drybasin.files.authorship import Authorship, authorship_of, read_manifest, update_manifest
from drybasin.files.locks import TakenError, locked
from drybasin.files.paths import FileState, absolute_path, check_writable, entries_of, is_folder, state_of
from hydro.support.cache import digest, written_whole
from hydro.support.errors import InputError
from hydro.support.seal import checksum_of, seal

PathName = str | os.PathLike[str]
Content = TypeVar("Content")
Inputs = Iterable[PathName | None]

_WORK_LOCK = ".drybasin-work.lock"  # held for the whole of a command
_WRITING_LOCK = ".drybasin-writing.lock"  # held while a file is written
_WRITING_PATIENCE = 600.0  # s that a writer waits for its turn


@dataclass(frozen=True)
class DefaultName(os.PathLike[str]):
    """A name in the working directory that the user did not choose. If it is taken, the claim gives it a number."""

    stem: str
    suffix: str = ""

    def __fspath__(self) -> str:
        return self.stem + self.suffix

    def candidates(self) -> Iterator[Path]:
        """The paths to try in turn, without end."""
        return (Path(name + self.suffix).absolute() for name in numbered(self.stem))


@dataclass(frozen=True)
class Results:
    """What a command writes into a folder. Its earlier results there are replaced as a whole."""

    names: tuple[str, ...] = ()
    pattern: str | None = None  # a regular expression for further names
    # Whether the folder holds interrupted work, which goes on without --overwrite. It may refuse the folder.
    is_interrupted: Callable[[Path], bool] = lambda folder: False

    def found_in(self, folder: Path) -> list[Path]:
        """The files in a folder that have these names, whoever wrote them."""
        files = [folder / name for name in self.names]
        if self.pattern:
            files += [file for file in entries_of(folder) if re.fullmatch(self.pattern, file.name)]
        return [file for file in files if os.path.lexists(file)]


class FileClaim:
    """The right to write one file."""

    def __init__(self, path: Path, overwrite: bool, inputs: Inputs) -> None:
        self.path = path
        self._state = state_of(path)
        if self._state is None:
            return
        _check_not_input(path, inputs)
        is_placeholder = path.is_file() and not path.is_symlink() and path.stat().st_size == 0
        if not is_placeholder:
            _check_own(path, read_manifest(path.parent))
        if not overwrite:
            raise TakenError(f"{path} already exists. Choose another name, or add --overwrite.")

    def write(self, writer: Callable[[Path, Content], object], content: Content) -> Path:
        """Have `writer` put the content into a temporary file, which then takes the place of the claimed one."""
        with written_whole(self.path) as partial:
            writer(partial, content)
            seal(partial)
            _check_unchanged(self.path, self._state)
        return self.path


class FolderClaim:
    """The right to write results into a folder."""

    def __init__(self, path: Path, results: Results) -> None:
        self.path = path
        self._results = results
        self._replaceable: dict[Path, FileState | None] = {}  # each with the state in which it was found to be so
        self._is_writing = False

    def take_over(self, files: Iterable[Path]) -> None:
        """Gain the right to replace these files of the folder, which is refused unless all are drybasin's own."""
        states = {file: state_of(file) for file in files}
        manifest = read_manifest(self.path)
        for file in states:
            _check_own(file, manifest)
        self._replaceable |= states

    @contextmanager
    def writing(self) -> Iterator[None]:
        """Keep out the studies that share the folder, which wait their turn."""
        if self._is_writing:
            yield
            return
        with locked(self.path / _WRITING_LOCK, self.path, _WRITING_PATIENCE):
            self._is_writing = True
            try:
                yield
            finally:
                self._is_writing = False

    def clear(self) -> None:
        """Delete the earlier results, which could be taken for part of the new ones."""
        earlier = self._results.found_in(self.path)
        for file in earlier:
            _check_unchanged(file, self._replaceable.get(file))
        if earlier:
            with self.writing():
                for file in earlier:
                    file.unlink()
                update_manifest(self.path, {}, removed=(file.name for file in earlier))

    def write(self, name: str, writer: Callable[[Path, Content], object], content: Content) -> Path:
        """Have `writer` put the content into a temporary file, which then takes the name."""
        file = self.path / name
        with self.writing(), written_whole(file) as partial:
            writer(partial, content)
            seal(partial)
            _check_unchanged(file, self._replaceable.get(file))
            # First, so that a kill in between leaves no file that drybasin would disown.
            update_manifest(self.path, {name: checksum_of(partial)})
        return file


@contextmanager
def claim_file(out: PathName | None, overwrite: bool, inputs: Inputs = ()) -> Iterator[FileClaim | None]:
    """Claim the file `out` for the length of the block. Without it nothing is to be written, and there is no claim.

    With `overwrite`, an earlier result there may be replaced. `inputs` are the files that the command reads.
    """
    inputs = list(inputs)

    def claim(path: Path, stack: ExitStack) -> FileClaim:
        if is_folder(path):
            raise TakenError(f"{path} is a folder. Name a file in it.")
        check_writable(path.parent)
        lock_file = path.with_name(f".drybasin-{digest(path.name.casefold())}.lock")  # some disks ignore case
        stack.enter_context(locked(lock_file, path))
        return FileClaim(path, overwrite, inputs)

    with _claimed(out, claim) as claimed:
        yield claimed


@contextmanager
def claim_folder(
    out: PathName | None, results: Results, overwrite: bool, inputs: Inputs = ()
) -> Iterator[FolderClaim | None]:
    """Claim the folder `out` for these results, for the length of the block. The rest is as for `claim_file`."""
    inputs = list(inputs)

    def check_vacant(path: Path) -> None:
        if isinstance(out, DefaultName) and not _is_vacant(path) and not results.is_interrupted(path):
            raise TakenError(f"{path} is taken.")

    def claim(path: Path, stack: ExitStack) -> FolderClaim:
        check_vacant(path)  # so that no lock is put into somebody's folder
        check_writable(path)
        stack.enter_context(locked(path / _WORK_LOCK, path))
        check_vacant(path)  # a rival may have finished meanwhile
        earlier = results.found_in(path)
        for file in earlier:
            _check_not_input(file, inputs)
        claimed = FolderClaim(path, results)
        claimed.take_over(earlier)
        is_resumed = results.is_interrupted(path)
        if earlier and not overwrite and not is_resumed:
            raise TakenError(f"{path} already holds results ({earlier[0].name}). Choose another, or add --overwrite.")
        return claimed

    with _claimed(out, claim) as claimed:
        yield claimed


def share_folder(out: PathName | None) -> FolderClaim | None:
    """A claim for work that only adds to a folder. Several can hold one, and it is locked only while one writes."""
    if out is None:
        return None
    path = absolute_path(out)
    check_writable(path)
    return FolderClaim(path, Results())


def numbered(stem: str) -> Iterator[str]:
    """The stem, and then the stem with -2, -3 and so on."""
    yield stem
    yield from (f"{stem}-{number}" for number in count(2))


@contextmanager
def _claimed(out: PathName | None, claim: Callable[[Path, ExitStack], Content]) -> Iterator[Content | None]:
    """Hold the claim on `out`, or on the first of a default name's candidates that is not taken."""
    if out is None:
        yield None
        return
    candidates = out.candidates() if isinstance(out, DefaultName) else [absolute_path(out)]
    for path in candidates:
        with ExitStack() as stack:
            try:
                claimed = claim(path, stack)
            except TakenError:
                if isinstance(out, DefaultName):
                    continue
                raise
            yield claimed
            return


def _is_vacant(path: Path) -> bool:
    """A killed command leaves its lock file, though not the lock."""
    if not path.is_dir():
        return state_of(path) is None
    return all(file.name == _WORK_LOCK for file in entries_of(path))


def _check_not_input(file: Path, inputs: Inputs) -> None:
    for source in filter(None, inputs):
        with suppress(OSError, ValueError):  # an input that is missing is refused where it is read
            if file.samefile(Path(source).expanduser()):
                raise TakenError(
                    f"{file} is an input of this command, and an input is never replaced. "
                    "Choose another place for the results."
                )


def _check_own(file: Path, manifest: dict[str, str]) -> None:
    authorship = authorship_of(file, manifest)
    if authorship is not Authorship.OWN:
        raise TakenError(
            f"{file} already exists and {authorship.value}, so not even --overwrite replaces it. "
            "Move it away, or choose another place for the results."
        )


def _check_unchanged(file: Path, claimed_state: FileState | None) -> None:
    if state_of(file) not in (None, claimed_state):
        raise InputError(
            f"{file} was made or changed while drybasin worked, and is left as it is. "
            "Move it away and give the command again."
        )
