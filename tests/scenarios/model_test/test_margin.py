"""The test's margin and outlook. Its own runs are real, and those of the search capsize by a rule."""

import json
import re
from dataclasses import replace

import pytest

import drybasin
from drybasin.summaries.model_test import model_test_summary
from scenarios.capsize_search.capsize_curve import Estimate
from scenarios.runs.trial import Trial
from tests.support import COARSE, made_up, printed

OPTIONS = {"damage": "midship", "hs": 1.0, "runs": 1, "jobs": 1}


@pytest.fixture(scope="module")
def tested(tmp_path_factory):
    """Stopped once in the search, and resumed."""
    ship = drybasin.load_ship("box-ferry", COARSE)
    folder = tmp_path_factory.mktemp("results") / "test"
    made = []

    def rule(case, trial):
        made.append(trial.seed)
        if len(made) == 50:
            raise KeyboardInterrupt
        factors = case.model.interior.links.inflow_factors
        return trial.hs > 3.05 / factors[-1] ** 0.5

    with pytest.MonkeyPatch.context() as patch:
        made_up(patch, rule)
        with pytest.raises(KeyboardInterrupt):
            drybasin.test(ship, out=folder, **OPTIONS)
        result = drybasin.test(ship, out=folder, project="Strait <b>", revision="A", **OPTIONS)
    return result, made


def words_of(page):
    text = re.sub(r"(?s)<script.*?</script>|<style.*?</style>|<[^>]*>", " ", page.read_text(encoding="utf-8"))
    return " ".join(text.split())


def test_the_margin_holds_the_truth_and_names_the_assumption_that_moves_it(tested):
    result, _ = tested
    margin = result.cases[0].margin
    assert margin.as_assumed.low <= 3.05 <= margin.as_assumed.high < 3.3
    assert margin.critical_hs.low < 2.3 < 3.9 < margin.critical_hs.high
    assert margin.passing_hs.estimate <= margin.critical_hs.estimate
    assert margin.matters_most == "flow onto the deck"
    assert margin.influences[0].effect.estimate == pytest.approx(-3.0 * 0.5 * 0.405, abs=0.2)  # ln 1.5 is 0.405
    assert (result.verdict, result.outlook) == ("survives", "likely to pass")
    assert result.chance > 0.9


def test_no_assumption_is_named_for_a_margin_beyond_the_search(tested):
    result, _ = tested
    case = result.cases[0]
    beyond = replace(case, margin=replace(case.margin, as_assumed=Estimate(None, 5.9, None)))
    assert "matters most: flow onto the deck" in printed(model_test_summary(result))
    assert "flow onto the deck" not in printed(model_test_summary(replace(result, cases=(beyond,))))


def test_a_stopped_search_resumes(tested):
    result, made = tested
    assert result.cases[0].runs_reused == 1
    assert len(made) - len(set(made)) <= 4  # the one that was stopped, and those that were in the queue
    assert not (result.report.parent / "unfinished").exists()


def test_the_json_has_the_margin_and_the_outlook(tested):
    stored = json.loads((tested[0].report.parent / "test.json").read_text(encoding="utf-8"))
    assert set(stored["cases"][0]["margin"]["passing_hs"]) == {"estimate", "low", "high"}
    assert (stored["outlook"], stored["governing_damage"]) == ("likely to pass", "midship")


def test_the_terminal_is_brief_and_has_the_runs_on_request(tested):
    brief = printed(model_test_summary(tested[0]))
    assert len(brief.splitlines()) < 14
    assert "Outlook: likely to pass" in brief
    assert "Seed" not in brief
    assert "Seed" in printed(model_test_summary(tested[0], details=True))


def test_the_report_leads_with_the_outlook_and_keeps_options_and_paths_for_its_last_section(tested):
    page = tested[0].report
    before, _, last = words_of(page).rpartition("Repeating the test")
    assert before.index("Strait &lt;b&gt;") < before.index("Likely to pass") < before.index("Passing Hs")
    assert re.findall(r"--[a-z]\S*|model\.\w+|\S*\.toml", before) == []
    assert str(page.parent.parent) not in page.read_text(encoding="utf-8")
    assert "model.drift" in last


def test_a_report_is_issued_again_under_another_revision(tested, tmp_path):
    words = words_of(drybasin.report(tested[0].report.parent, out=tmp_path / "b.html", revision="B", project=""))
    assert "Revision B" in words
    assert "Project" not in words


@pytest.mark.slow
def test_a_ship_that_is_lost_in_a_lower_sea_is_never_likely_to_pass(monkeypatch):
    made_up(monkeypatch, lambda _, trial: 0.9 < trial.hs < 1.2)
    ship = drybasin.load_ship("box-ferry", {**COARSE, "loading.departure.kg": 7.0})
    result = drybasin.test(ship, damage="midship", hs=2.5, runs=2)
    assert result.verdict == "survives"
    assert result.chance > 0.8
    assert result.outlook == "too close to call"


def test_a_quick_test_says_its_verdict_and_searches_nothing(monkeypatch, capsys):
    monkeypatch.setattr(Trial, "run", None)
    result = drybasin.test(drybasin.load_ship("box-ferry", COARSE), quick=True, progress=True, **OPTIONS)
    assert (result.chance, result.outlook, result.cases[0].margin) == (None, None, None)
    assert "Verdict at Hs 1 m: survives (1 of 1 runs survived)\n" in capsys.readouterr().err
