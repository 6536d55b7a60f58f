"""Capytaine's table and its random fit, numba's numbered files, and the causes of a failed write."""

import errno
import os
from pathlib import Path

import numpy as np
import pytest

from hydro.kernels import compiled
from hydro.potential_flow.solver import bem_solver, import_capytaine
from hydro.support.cache import written_whole
from hydro.support.errors import WriteError

SMALL_TABLE = {"tabulation_nr": 60, "tabulation_nz": 40, "tabulation_nb_integration_points": 51}


def test_table_lives_in_the_cache_and_is_rebuilt_when_cut_short(tmp_path, monkeypatch):
    def table():
        with bem_solver(**SMALL_TABLE) as solver:
            return solver.engine.green_function.tabulated_integrals

    monkeypatch.setenv("DRYBASIN_CACHE", str(tmp_path))
    first = table()
    (file,) = tmp_path.rglob("*.npz")
    whole = file.stat().st_size
    file.write_bytes(file.read_bytes()[: whole // 2])
    assert np.array_equal(table(), first)
    assert file.stat().st_size == whole


def test_solve_in_shallow_water_gives_the_same_bits_whatever_came_before():
    cpt = import_capytaine()
    mesh = cpt.mesh_parallelepiped(size=(20, 8, 4), resolution=(5, 3, 2)).immersed_part()
    body = cpt.FloatingBody(mesh, cpt.rigid_body_dofs(rotation_center=(0, 0, 0)))

    def last_added_mass(*frequencies):
        with bem_solver(**SMALL_TABLE) as solver:
            problems = (
                cpt.RadiationProblem(body=body, omega=omega, water_depth=6, radiating_dof="Heave")
                for omega in frequencies
            )
            return [solver.solve(problem).added_mass["Heave"] for problem in problems][-1]

    assert last_added_mass(np.inf) == last_added_mass(1.0, np.inf)


def test_machine_code_of_another_signature_is_not_loaded(tmp_path, monkeypatch):
    monkeypatch.setattr(compiled, "_machine_code_folder", lambda: tmp_path)

    def plain(x):
        return 2 * x

    doubled = compiled.kernel(plain)
    assert doubled(1) == 2
    assert doubled(1.5) == 3.0
    of_integers, of_floats = sorted(tmp_path.rglob("*.nbc"))
    of_floats.write_bytes(of_integers.read_bytes())  # as when two processes take the same number
    assert compiled.kernel(plain)(1.25) == 2.5


def test_only_a_full_disk_is_called_one(tmp_path, monkeypatch):
    def failure():
        with pytest.raises(WriteError) as caught, written_whole(tmp_path / "run.nc"):
            raise RuntimeError("NetCDF: HDF error")
        return str(caught.value)

    def no_space(*_, **__):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    assert "full" not in failure().removeprefix(str(tmp_path))
    monkeypatch.setattr(Path, "open", no_space)
    assert "The disk is full" in failure()
