"""A rule set is chosen by its name, and the manual's example of a new one works as it is written."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

import drybasin
from scenarios.rules.rule_set import register
from scenarios.rules.sets.solas90 import Solas90
from tests.support import append
from tests.test_manual import blocks

ROOT = Path(__file__).parents[3]

# Runs the command with the files of a folder laid over those of the source. In a copy of the whole source the kernels
# would be compiled anew.
WITH_OVERLAY = """
import contextlib, io, json, sys
import scenarios.rules, scenarios.rules.sets

overlay = sys.argv[1]
scenarios.rules.__path__.insert(0, f"{overlay}/scenarios/rules")
scenarios.rules.sets.__path__.insert(0, f"{overlay}/scenarios/rules/sets")
from drybasin.cli import app

outputs = {}
for name, arguments in json.loads(sys.argv[2]).items():
    with contextlib.redirect_stdout(io.StringIO()) as output:
        app(arguments, standalone_mode=False)
    outputs[name] = output.getvalue()
print(json.dumps(outputs))
"""
IN_FILE = ["--set", 'hsc.rules="owner"']
COMMANDS = {
    "check": ["check", "box-ferry", "--rules", "owner", "--json"],
    "summary": ["check", "box-ferry", *IN_FILE],
    "limits": ["limits", "box-ferry", *IN_FILE, "--draughts", "4.7,4.8", "--trims", "0", "--json"],
}


def write_example(folder):
    """Writes the manual's new file, and the registry with the manual's one line."""
    example = {file: text for _, file, text in blocks(ROOT / "docs/extending.md")}
    new_file = folder / "scenarios/rules/sets/owner.py"
    new_file.parent.mkdir(parents=True)
    new_file.write_text(example["scenarios/rules/sets/owner.py"], encoding="utf-8")

    old_line, new_line = (line[1:] for line in example["scenarios/rules/registry.py"].splitlines(keepends=True))
    registry = (ROOT / "scenarios/rules/registry.py").read_text(encoding="utf-8")
    assert old_line in registry
    (folder / "scenarios/rules/registry.py").write_text(registry.replace(old_line, old_line + new_line), "utf-8")


def outputs_with_example(folder, commands):
    write_example(folder)
    arguments = [sys.executable, "-c", WITH_OVERLAY, str(folder), json.dumps(commands)]
    done = subprocess.run(arguments, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


@pytest.fixture(scope="module")
def outputs(tmp_path_factory):
    return outputs_with_example(tmp_path_factory.mktemp("overlay"), COMMANDS)


def test_the_example_judges_the_freeboard_as_by_hand(outputs):
    result = json.loads(outputs["check"])
    midship = next(case for case in result["cases"] if case["damage"] == "midship")
    (failure,) = (criterion for criterion in midship["criteria"] if not criterion["passes"])
    assert result["rules"] == "owner"
    assert result["passes"] is False
    assert failure["name"] == "Residual freeboard"
    assert failure["value"] == pytest.approx(7.5 - 5 * 120 / (120 - 0.85 * 30))


def test_the_example_is_named_in_the_summary(outputs):
    assert "Owner's standard: FAILS" in outputs["summary"]


def test_the_example_sets_the_limiting_curve(outputs):
    """With a low G, a damage at one end leaves 1.31 m of freeboard at a draught of 4.7 m, and 1.18 at 4.8."""
    lighter, deeper = json.loads(outputs["limits"])["points"]
    assert lighter["solas90"]["kg"] is not None
    assert deeper["solas90"]["kg"] is None


@pytest.mark.slow
def test_the_example_is_the_ground_of_a_model_test(tmp_path):
    options = ["--rules", "owner", "--hs", "1", "--runs", "1", "--set", "model.panel_size=2.75", "--json"]
    command = ["test", "box-ferry", "--quick", *options, "--out", str(tmp_path / "test")]
    result = json.loads(outputs_with_example(tmp_path, {"test": command})["test"])
    assert result["rules"] == "owner"
    assert result["meets_rules"] is False
    assert "Residual freeboard" in result["rules_finding"]


def test_a_wrong_name_in_the_ship_file_is_refused_with_its_line(box_file):
    append(box_file, '[hsc]\nrules = "hsc"\n')
    line = box_file.read_text(encoding="utf-8").splitlines().index('rules = "hsc"') + 1
    with pytest.raises(drybasin.InputError) as refusal:
        drybasin.load_ship(box_file)
    assert str(refusal.value) == (
        f"{box_file}: line {line}: hsc.rules: is 'hsc'; should be 'solas90', 'hsc2000' or 'hsc1994'."
    )


def test_a_wrong_name_is_reported_beside_the_other_faults(box_file):
    append(box_file, '[hsc]\nrules = "hsc"\n')
    with pytest.raises(drybasin.InputError, match=r"(?s)has 2 faults.*hsc\.rules"):
        drybasin.load_ship(box_file, {"water.density": -1})


def test_a_rule_set_cannot_take_the_name_of_another():
    class Unnamed(Solas90):
        title = "Forgot its name"

    with pytest.raises(ValueError, match="named 'solas90' already"):
        register(Unnamed)
