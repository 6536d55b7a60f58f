"""A cache must notice every edit of the code that its entries depend on."""

import ast
import runpy
import shutil
from pathlib import Path

import pytest

from hydro.kernels.compiled import KERNEL_SOURCES, WITHOUT_KERNELS
from hydro.potential_flow.boundary_elements import SOLUTION_SOURCES
from hydro.support import cache
from hydro.support.cache import source_digest, source_files, source_root
from scenarios.ship_file.hull import HULL_SOURCES

ROOT = Path(__file__).parents[3]
KERNEL_FILES = set(source_files(*KERNEL_SOURCES, leave_out=WITHOUT_KERNELS))


@pytest.fixture
def package(tmp_path, monkeypatch):
    """A small package at the root of the source."""
    monkeypatch.setattr(cache, "source_root", lambda: tmp_path)
    (tmp_path / "package/inner/innermost").mkdir(parents=True)
    (tmp_path / "package/top.py").write_bytes(b"a = 1\n")
    (tmp_path / "package/inner/innermost/deep.py").write_bytes(b"b = 2\n")
    return tmp_path / "package"


def test_edit_in_a_subfolder_is_seen(package):
    before = source_digest("package")
    (package / "inner/innermost/deep.py").write_bytes(b"b = 3\n")
    assert source_digest("package") != before


def test_edit_in_a_folder_that_is_left_out_is_not_seen(package):
    before = source_digest("package", leave_out=["package/inner"])
    (package / "inner/innermost/deep.py").write_bytes(b"b = 3\n")
    assert source_digest("package", leave_out=["package/inner"]) == before


def test_digest_of_one_file_sees_that_file_alone(package):
    before = source_digest("package/top.py")
    (package / "inner/innermost/deep.py").write_bytes(b"b = 3\n")
    assert source_digest("package/top.py") == before
    (package / "top.py").write_bytes(b"a = 2\n")
    assert source_digest("package/top.py") != before


def test_line_ends_do_not_count(package):
    before = source_digest("package")
    (package / "top.py").write_bytes(b"a = 1\r\n")
    assert source_digest("package") == before


@pytest.mark.parametrize("place", ["package/gone", "package/gone.py", "package/empty"])
def test_place_without_code_is_refused(package, place):
    (package / "empty").mkdir()
    with pytest.raises(FileNotFoundError, match="holds no source code"):
        source_digest("package", place)
    with pytest.raises(FileNotFoundError, match="holds no source code"):
        source_digest("package", leave_out=[place])


def root_seen_from(file):
    """What `source_root` gives in a copy of its module at that place."""
    file.parent.mkdir(parents=True)
    shutil.copy(cache.__file__, file)
    return runpy.run_path(str(file))["source_root"]()


def test_root_is_found_in_the_checkout_and_when_installed(tmp_path):
    assert source_root() == ROOT
    assert root_seen_from(tmp_path / "drybasin/_engine/hydro/support/cache.py") == tmp_path / "drybasin/_engine"


def test_root_is_not_guessed_once_the_module_has_moved(tmp_path):
    with pytest.raises(FileNotFoundError, match="root of the source cannot be found"):
        root_seen_from(tmp_path / "hydro/support/disk/cache.py")


def syntax_of(file):
    return list(ast.walk(ast.parse(file.read_text(encoding="utf-8"))))


def imports_of(file):
    """The project's file that each imported name comes from."""
    origins = {}
    for node in syntax_of(file):
        if isinstance(node, ast.ImportFrom):
            module = ROOT.joinpath(*node.module.split("."))
            for alias in node.names:
                for candidate in (module.with_suffix(".py"), module / "__init__.py", module / f"{alias.name}.py"):
                    if candidate.is_file():
                        origins[alias.asname or alias.name] = candidate
    return origins


def imported_from_outside(files):
    return {origin for file in files for origin in imports_of(file).values()} - set(files)


def kernels_in(file):
    functions = [node for node in syntax_of(file) if isinstance(node, ast.FunctionDef)]
    return [node for node in functions if {"kernel", "merged_kernel"} & set(map(ast.unparse, node.decorator_list))]


def test_kernels_digest_holds_all_that_its_files_import():
    assert ROOT / "hydro/kernels/lanes.py" in KERNEL_FILES
    assert imported_from_outside(KERNEL_FILES) == set()


def test_kernels_digest_leaves_out_the_meshes():
    assert KERNEL_FILES.isdisjoint(source_files("hydro/meshes"))


def test_kernels_outside_the_digest_use_no_other_file_outside_it():
    """numba itself notices an edit of the file that defines a kernel, but of no other."""
    everything = source_files(*KERNEL_SOURCES, "scenarios", "validation", "drybasin", "benchmarks")
    feeding = set()
    for file in set(everything) - KERNEL_FILES:
        for function in kernels_in(file):
            origins = imports_of(file)
            names = {node.id for node in ast.walk(function) if isinstance(node, ast.Name)}
            feeding.update(origins[name] for name in names if name in origins)
    assert feeding, "the validation's benches have kernels"
    assert feeding <= KERNEL_FILES


def test_digest_of_capytaines_solution_holds_all_that_computes_it():
    outside = imported_from_outside(source_files(*SOLUTION_SOURCES)) - set(source_files("hydro/support"))
    assert outside == {ROOT / "hydro/potential_flow/panel_mesh.py"}  # for a type: the panels themselves are in the key


def test_digest_of_a_mended_hull_holds_all_that_reads_and_mends_it():
    assert imported_from_outside(source_files("hydro/meshes", "scenarios/data_files")) <= set(
        source_files(*HULL_SOURCES)
    )
