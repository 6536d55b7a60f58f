"""Builds a wheel whose only top-level name is `drybasin`.

The checkout keeps its five engineering packages at the top. Installed under those names, they would be hidden by a
user's own `validation.py` or `scenarios.py`. So the wheel holds them under `drybasin._engine`, and their imports are
rewritten to match. An editable installation is the checkout itself, and is left as it is.
"""

import re
import shutil
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

ENGINE_PACKAGES = ("hydro", "flooding", "simulator", "scenarios", "validation")
ENGINE = "drybasin._engine"

_NAMES = "|".join(ENGINE_PACKAGES)
_FROM_IMPORT = re.compile(rf"^(\s*from )((?:{_NAMES})(?:\.\w+)* import )", re.MULTILINE)
_PLAIN_IMPORT = re.compile(rf"^\s*import (?:{_NAMES})\b", re.MULTILINE)


def with_engine_imports(source: str, file: Path) -> str:
    """The source of a module, importing the engineering packages from where the wheel has them."""
    if plain := _PLAIN_IMPORT.search(source):
        raise ValueError(f"{file}: `{plain[0].strip()}` would fail once installed. Write `from … import …` instead.")
    return _FROM_IMPORT.sub(rf"\1{ENGINE}.\2", source)


class OneNameHook(BuildHookInterface):
    _staging: Path | None = None

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return
        self._staging = Path(tempfile.mkdtemp(prefix="drybasin-wheel-"))
        engine = self._staging / ENGINE.replace(".", "/")
        self._copy("drybasin", self._staging / "drybasin")
        for package in ENGINE_PACKAGES:
            self._copy(package, engine / package)
        (engine / "__init__.py").write_text('"""The engineering packages. Nothing here is public."""\n')
        for file in sorted(self._staging.rglob("*")):
            if file.is_file():
                build_data["force_include"][str(file)] = file.relative_to(self._staging).as_posix()

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if self._staging:
            shutil.rmtree(self._staging)

    def _copy(self, package: str, target: Path) -> None:
        shutil.copytree(Path(self.root) / package, target, ignore=shutil.ignore_patterns("__pycache__", ".*"))
        for module in target.rglob("*.py"):
            source = module.read_text(encoding="utf-8")
            module.chmod(0o644)  # the checkout may be read-only
            module.write_text(with_engine_imports(source, module.relative_to(target.parent)), "utf-8", newline="\n")
