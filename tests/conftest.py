import atexit
import os
import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings

# Before the first kernel is imported: the tests leave the user's cache alone, unless one is named.
if "DRYBASIN_CACHE" not in os.environ:
    os.environ["DRYBASIN_CACHE"] = tempfile.mkdtemp(prefix="drybasin-tests-")
    atexit.register(shutil.rmtree, os.environ["DRYBASIN_CACHE"], ignore_errors=True)

os.environ.setdefault("OMP_WAIT_POLICY", "passive")  # or one process's idle threads would spin against the other's

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def reference_data():
    """The folder of third-party hulls and measurements that `drybasin validate --data` takes."""
    if "DRYBASIN_REFERENCE_DATA" not in os.environ:
        pytest.skip("DRYBASIN_REFERENCE_DATA is not set")
    return Path(os.environ["DRYBASIN_REFERENCE_DATA"]).resolve()


@pytest.fixture
def reference_ship(request, tmp_path):
    """Gives the path of a ship file in tests/ships by its name. One that needs third-party files may skip the test."""

    def path_of(name):
        file = Path(__file__).parent / "ships" / name
        text = file.read_text(encoding="utf-8")
        if "REFERENCE_DATA" not in text:
            return file
        folder = request.getfixturevalue("reference_data")
        copy = tmp_path / name
        copy.write_text(text.replace("REFERENCE_DATA", folder.as_posix()), encoding="utf-8")
        return copy

    return path_of


@pytest.fixture
def box_file(tmp_path):
    """A copy of the box ferry that a test may edit."""
    from scenarios.examples import copy_example

    return copy_example("box-ferry", tmp_path)
