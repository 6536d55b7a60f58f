"""The report, its player, the video, and how results draw themselves."""

import json
import shutil

import numpy as np
import pytest
from matplotlib.text import Text
from PIL import Image

import drybasin
from drybasin.film.film import film_of
from scenarios.examples import copy_example
from scenarios.runs import experiment
from tests.support import COARSE, edit

SCRIPT = "</script><script>window.hacked=1</script>"
FORMULA = "=SUM(A1)"
BROWSER_FLAGS = ["--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking"]
BROWSER_FLAGS += ["--disable-component-update", "--disable-sync"]


@pytest.fixture(scope="module")
def ship(tmp_path_factory):
    file = copy_example("box-ferry", tmp_path_factory.mktemp("ship"))
    edit(file, '"car deck"', json.dumps(SCRIPT + " deck"))
    edit(file, '"engine room"', json.dumps(FORMULA))
    return drybasin.load_ship(file, {**COARSE, "ship.name": SCRIPT, "loading.departure.kg": 9.0})


@pytest.fixture(scope="module")
def result(ship, tmp_path_factory):
    return drybasin.test(ship, damage="midship", hs=2, runs=2, quick=True, out=tmp_path_factory.mktemp("test"))


def test_report_works_offline_in_a_browser_and_names_stay_text(result):
    from playwright.sync_api import sync_playwright

    found = filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome")))
    browser = next(found, None)
    if browser is None:
        pytest.skip("Chromium is not on the path")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=browser, args=BROWSER_FLAGS).new_page(offline=True)
        errors = []
        fetched = []
        page.on("console", lambda message: errors.append(message.text))
        page.on("pageerror", errors.append)
        page.on("request", lambda request: fetched.append(request.url))
        page.goto(result.report.as_uri())
        page.locator("output", has_text="on deck").wait_for()

        def pictures():
            return page.evaluate("[...document.querySelectorAll('canvas')].map((one) => one.toDataURL())")

        capsized = pictures()
        page.locator("input[type=range]").press("Home")
        assert page.locator("output").inner_text() == f"0:00 min, roll {result.cases[0].initial_heel:.1f}°, 0 t on deck"
        assert len(capsized) == 3
        for before, after in zip(capsized, pictures(), strict=True):
            assert before != after

        assert page.locator("h1").inner_text().startswith(SCRIPT)
        assert FORMULA in page.locator("body").inner_text()
        assert page.evaluate("window.hacked") is None
        assert page.evaluate("[...document.images].every((image) => image.naturalWidth)") is True
        assert errors == []
        assert [url for url in fetched if not url.startswith("data:")] == [result.report.as_uri()]

        page.set_viewport_size({"width": 375, "height": 700})
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
        assert page.locator(".headlines").bounding_box()["y"] < 200


def test_report_is_rebuilt_from_a_moved_folder_without_the_ship_or_a_run(result, tmp_path, monkeypatch):
    moved = shutil.copytree(result.report.parent, tmp_path / "moved", ignore=shutil.ignore_patterns("*.html", "*.png"))
    monkeypatch.setattr(experiment, "Simulation", None)
    assert drybasin.report(moved).read_bytes() == result.report.read_bytes()
    (moved / "dossier.json").write_text("{", encoding="utf-8")
    with pytest.raises(drybasin.InputError, match=r"dossier\.json: cannot be read"):
        drybasin.report(moved)


def test_film_shows_the_water_and_the_waves_that_were_simulated(result):
    data = result.cases[0].runs[0].data
    film = film_of(data, "run")
    tonnes = 1.025 * 0.9 * np.prod(film.cell_size) * film.depths.sum(axis=1)
    assert tonnes == pytest.approx(film.deck_water, rel=0.02, abs=3)
    at_side = [np.interp(-11, np.linspace(-film.reach, film.reach, len(wave)), wave) for wave in film.wave]
    at_frames = data.sel(time=film.time)
    phases = data.wave_number * (at_frames.sway - 11) - data.wave_frequency * at_frames.time + data.wave_phase
    incident = (data.wave_amplitude * np.cos(phases)).sum("component").values
    grown = film.time > data.attrs["build_up_seconds"]
    assert np.corrcoef(np.array(at_side)[grown], incident[grown])[0, 1] > 0.98


def test_video(result, tmp_path):
    from imageio_ffmpeg import count_frames_and_secs

    run = result.cases[0].runs[0]
    with Image.open(drybasin.video(run.file, out=tmp_path / "a.gif", start=60, end=70)) as gif:
        assert gif.n_frames == 11
    assert count_frames_and_secs(drybasin.video(run, out=tmp_path / "-a b.mp4", start=60, end=70))[0] == 11
    with pytest.raises(drybasin.InputError, match="already exists"):
        drybasin.video(run, out=tmp_path / "a.gif")


def test_results_draw_and_display_themselves(ship, result):
    run = result.cases[0].runs[0]
    sweep = drybasin.sweep(ship, {"hs": [1, 2]}, damage="midship", runs=1, duration=5)
    for shown in (result, run, sweep, drybasin.gz(ship, damage="midship"), drybasin.check(ship)):
        assert any(SCRIPT in text.get_text() for text in shown.plot().findobj(Text))
        html = shown._repr_html_()
        assert "&lt;/script&gt;" in html
        assert "<script" not in html
    assert "deck_water" in drybasin.record(run.file)._repr_html_()
