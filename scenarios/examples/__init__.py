"""The bundled example ships: each a ship file and a hull mesh of the same name."""

import os
import shutil
from pathlib import Path

from hydro.support.cache import written_whole
from hydro.support.errors import InputError
from scenarios.spelling import suggestion

EXAMPLES = {path.stem: path for path in sorted(Path(__file__).parent.glob("*.toml"))}


def copy_example(name: str, folder: Path) -> Path:
    """Copy an example's files into a folder, and return the new ship file."""
    if name not in EXAMPLES:
        raise InputError(f"There is no example named {name!r}. {suggestion(name, EXAMPLES)}")
    files = [EXAMPLES[name], EXAMPLES[name].with_suffix(".stl")]
    if taken := [folder / file.name for file in files if os.path.lexists(folder / file.name)]:
        raise InputError(f"{taken[0]} already exists. Choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        with written_whole(folder / file.name) as partial:
            shutil.copyfile(file, partial)
    return folder / files[0].name
