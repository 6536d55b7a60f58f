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
    ship_file = EXAMPLES[name]
    files = [ship_file, ship_file.with_suffix(".stl")]
    for file in files:
        if os.path.lexists(folder / file.name):
            raise InputError(f"{folder / file.name} already exists. Choose another folder.")
    folder.mkdir(parents=True, exist_ok=True)
    for file in files:
        with written_whole(folder / file.name) as partial:
            shutil.copyfile(file, partial)
    return folder / ship_file.name
