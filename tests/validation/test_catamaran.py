import numpy as np
import pytest

import drybasin
from simulator.case import prepare_case
from tests.support import condition_of
from validation.frequency_domain import capytaine_response
from validation.regular_waves import simulated_response

# The water between the hulls heaves at 6 s and sloshes at 3.9 s.
PERIODS = np.array([3.9, 5.0, 6.0, 8.0, 11.0])


@pytest.mark.slow
def test_catamaran_gives_capytaines_response_through_the_resonances():
    setup = condition_of("catamaran", overrides={"roll_damping.linear": 0.0}).setup
    case = prepare_case(setup)
    reference = capytaine_response(setup, PERIODS, 0.0).motion[:, 1:4]
    error = np.abs(simulated_response(case, PERIODS, 0.02).motion[:, 1:4] - reference)
    assert case.notices == ()
    assert error / np.abs(reference).max(axis=0) == pytest.approx(0, abs=0.07)


@pytest.mark.slow
def test_catamaran_gets_a_verdict_and_a_report(tmp_path):
    result = drybasin.test(drybasin.load_ship("catamaran"), runs=1, quick=True, out=tmp_path)
    assert result.rules == "hsc2000"
    assert result.verdict == "survives"
    assert result.mca.tested == tuple(case.damage for case in result.cases)
    assert any("slamming is not modelled" in notice for notice in result.cases[0].notices)
    # The roll beats with the sloshing between the hulls, and one period would misstate it.
    assert "no period or damping is fitted" in result.report.read_text(encoding="utf-8")
