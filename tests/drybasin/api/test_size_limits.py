"""Past a limit, the work is refused before any of it is done."""

import pytest

import drybasin
from scenarios.load_ship import with_overrides
from simulator import case


@pytest.mark.parametrize(
    ("work", "message"),
    [
        (lambda ship: drybasin.run(ship, hs=2, duration=360_001), "up to 360000 s"),
        (lambda ship: drybasin.test(ship, runs=1001, quick=True), "give 1 to 1000"),
        (
            lambda ship: drybasin.run(with_overrides(ship, {"model.deck_cell": 0.01}), damage="midship", duration=1),
            "limit is 200000",
        ),
    ],
    ids=["duration", "runs", "cells"],
)
def test_refusal_comes_before_the_solver(monkeypatch, work, message):
    monkeypatch.setattr(case, "solve_coefficients", lambda *_: pytest.fail("the solver was started"))
    with pytest.raises(drybasin.InputError, match=message):
        work(drybasin.load_ship("box-ferry"))
