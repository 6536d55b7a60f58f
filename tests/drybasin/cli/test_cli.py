import csv
import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from drybasin.cli import main

COARSE = ["--set", "model.panel_size=2.75"]


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Run the command line in an empty folder. Returns the exit status, standard output and standard error."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["drybasin", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return exit_.value.code, *capsys.readouterr()

    return run


def test_new_then_statics(command):
    assert command("new", "ropax", "my ship")[0] == 0
    status, out, _ = command("hydrostatics", "my ship/ropax.toml", "--loading", "part load", "--json")
    assert status == 0
    assert json.loads(out)["draught"] == pytest.approx(5.75)
    assert json.loads(out)["trim"] == pytest.approx(0.2)
    assert "already exists" in command("new", "ropax", "my ship")[2]


def test_gz_as_text_and_json(command):
    assert "Residual freeboard: 1.151 m" in command("gz", "box-ferry", "--damage", "midship")[1]
    curve = json.loads(command("gz", "box-ferry", "--damage", "midship", "--angles", "-2,0,2", "--json")[1])
    assert curve["heel"] == [-2, 0, 2]
    assert curve["gz"] == pytest.approx([-0.0604, 0, 0.0604], abs=1e-4)
    assert curve["equilibrium"] == pytest.approx({"heel": 0, "draught": 6.3492, "trim": 0}, abs=1e-4)


def test_check_and_limits_write_plots_and_tables_in_which_text_stays_text(command):
    renamed = ["--set", "room.engine room.name==SUM(A1)", "--set", "damage.midship.name=@$x^_$"]
    status, out, _ = command("check", "box-ferry", "--hs", "3", "--out", "out", "--json", *renamed)
    result = json.loads(out)
    assert status == 0
    assert result["passes"] is True
    assert result["stockholm"]["passes"] is True
    assert {"x", "side", "rooms", "area", "range", "gz_max", "residual_freeboard", "passes"} <= set(result["cases"][0])
    assert all(Path(file).stat().st_size > 1000 for file in result["files"])
    with Path("out/cases.csv").open(encoding="utf-8-sig", newline="") as file:
        row = next(row for row in csv.DictReader(file) if row["x_m"] == "60")
    assert row["damage"] == "'@$x^_$"
    assert row["rooms"] == "'=SUM(A1); generator room; car deck"
    assert command("check", "box-ferry", "--out", "out")[0] == 2

    assert "complies up to Hs 3.29 m" in command("check", "box-ferry")[1]
    assert "capsizes" in command("check", "box-ferry", "--out", "lost", "--set", "loading.departure.kg=11")[1]
    assert command("limits", "box-ferry", "--draughts", "5,6", "--trims", "0", "--out", "out")[0] == 0
    assert command("gz", "box-ferry", "--damage", "P45", "--hs", "4", "--out", "out")[0] == 0
    assert {"limits.csv", "limits.png", "gz.csv", "gz.png"} <= {file.name for file in Path("out").iterdir()}


def test_json_is_all_that_a_real_process_prints(tmp_path):
    arguments = ["run", "box-ferry", "--duration", "5", "--set", "model.panel_size=3.6", "--json"]
    done = subprocess.run([sys.executable, "-m", "drybasin", *arguments], capture_output=True, check=True)
    result = json.loads(done.stdout)
    assert result["capsized"] is False
    assert result["time_to_capsize"] is None
    assert result["simulated_seconds"] == 5
    assert result["sea"] == {"hs": 0, "tp": None, "tz": None}


def test_help_waits_for_no_numerical_library():
    done = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "drybasin", "--help"], capture_output=True, text=True
    )
    imported = {line.split("|")[-1].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert imported & {"numpy", "pydantic", "numba", "matplotlib"} == set()


def test_symbols_are_spelled_out_for_a_code_page_that_lacks_them():
    arguments = [sys.executable, "-m", "drybasin", "check", "box-ferry", "--all"]
    out = subprocess.run(arguments, capture_output=True, env=os.environ | {"PYTHONIOENCODING": "cp1252"}).stdout
    assert b">= 0.100" in out
    assert "°".encode("cp1252") in out
    assert b"?" not in out


def test_run_summary(command):
    status, out, _ = command("run", "box-ferry", "--regular", "1,9", "--duration", "20", "--out", "a/b.nc", *COARSE)
    assert status == 0
    assert "Afloat after 110 s" in out
    assert Path("a/b.nc").is_file()


def test_test_writes_its_files_and_keeps_users_text_as_text(command):
    name = "[red]../$x^_$"
    arguments = ["test", "box-ferry", "--damage", name, "--hs", "2", "--runs", "2", "--quick", *COARSE]
    arguments += ["--set", "loading.departure.kg=9", "--set", f"damage.midship.name={name}"]
    status, out, err = command(*arguments, "--json")
    result = json.loads(out)
    assert status == 0
    assert result["verdict"] == "capsizes"
    assert "asks for 10 runs" in err
    files = [
        Path(result["report"]),
        Path(result["overview"]),
        *(Path(run["file"]) for run in result["cases"][0]["runs"]),
    ]
    assert all(file.is_file() and file.parent == Path("box-ferry-test").absolute() for file in files)
    assert name in files[0].read_text(encoding="utf-8")

    assert command(*arguments, "--out", "box-ferry-test")[0] == 2
    status, out, _ = command(*arguments, "--out", "box-ferry-test", "--overwrite", "--runs", "1")
    assert status == 0
    assert name in out
    assert "not an approval" in out
    assert "was not examined" in out
    assert len(list(Path("box-ferry-test").glob("*.nc"))) == 1


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("gz missing.toml", "no such ship file"),
        ("gz box-ferry --damage midships", "Did you mean 'midship'"),
        ("gz box-ferry --loading full", "no loading named 'full'"),
        ("gz box-ferry --angles 1;2", "--angles"),
        ("gz box-ferry --hs 3", "name a damage"),
        ("check box-ferry --hs -1", "hs is -1"),
        ("limits box-ferry --draughts 50", "draughts"),
        ("limits box-ferry --tested-gm -1", "tested GM"),
        ("test box-ferry --at-limit --set loading.departure.draught=6", "no limiting KG"),
        ("sweep box-ferry --vary hs", "KEY=A,B,C"),
        ("sweep box-ferry --vary hs=1,2 --vary hs=3", "twice"),
        ("boundary box-ferry --damage midship --most-runs 3", "most runs"),
        ("validate --case rittr", "Did you mean 'ritter'"),
        ("gz box-ferry --set kg", "KEY=VALUE"),
        ("run box-ferry --hs 2 --regular 1,8", "not both"),
        ("run box-ferry --regular 8,2", "HEIGHT,PERIOD"),
        ("run box-ferry --hs nan", "hs is nan"),
        ("run box-ferry --duration -5", "duration"),
        ("run box-ferry --hs 2 --seed -1", "seed"),
        ("test box-ferry --hs 40", "hs is 40"),
        ("test box-ferry --runs 0", "runs"),
        ("test box-ferry --jobs 0", "jobs"),
        ("test box-ferry --hs high", "--hs"),
        ("new titanic here", "no example"),
    ],
)
def test_bad_input_exits_with_two_and_writes_nothing(command, arguments, message):
    status, out, err = command(*arguments.split(), "--json")
    assert status == 2
    assert out == ""
    assert list(Path().iterdir()) == []
    assert message in err


def test_run_that_goes_wrong_exits_with_one(command):
    status, out, err = command("run", "box-ferry", "--initial-heel", "5", "--set", "roll_damping.linear=1e12", *COARSE)
    assert status == 1
    assert out == ""
    assert "numerically wrong" in err
