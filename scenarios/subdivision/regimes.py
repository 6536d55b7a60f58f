"""One ship under Stockholm, the model test and SOLAS 2020."""

import math

from scenarios.model_test.procedure import ModelTestResult
from scenarios.rules.stockholm import HIGHEST_HS
from scenarios.statics.check import CheckResult
from scenarios.subdivision.result import MinorDamage, Regime, StandardIndex


def stockholm_regime(check: CheckResult) -> Regime:
    found = check.stockholm
    if found.passes is None:
        finding = "No damage opens a vehicle deck of the ship file"
    elif found.limiting_hs is None and check.passes:
        finding = "Fails with water in the space that lies in no room"
    elif found.limiting_hs is None:
        finding = f"SOLAS 90 fails in {sum(not case.passes for case in check.cases)} of {len(check.cases)} cases"
    elif found.limiting_hs == HIGHEST_HS:
        finding = "No restriction on Hs"
    else:
        finding = f"Complies up to Hs {found.limiting_hs:.2f} m (damage {found.limiting_damage})"
    return Regime("Stockholm", found.passes, finding)


def model_test_regime(test: ModelTestResult | None) -> Regime:
    if test is None:
        return Regime("Model test", None, "Not run; --model-test runs it")
    cases = (
        f"Damage {case.damage}: {case.verdict}"
        + (f", {sum(run.capsized for run in case.runs)} capsizes in {len(case.runs)} runs" if case.runs else "")
        for case in test.cases
    )
    if test.meets_rules is False:
        return Regime("Model test", False, ". ".join([*cases, "SOLAS 90 fails, which no model test can make up for"]))
    return Regime("Model test", {"survives": True, "capsizes": False}.get(test.verdict), ". ".join(cases))


def solas_regime(index: StandardIndex, minor: MinorDamage, has_many_persons: bool) -> Regime:
    """Regulations 6.1 and 8.3 together. With under 400 persons the damage of 8.3 is smaller than `minor`."""
    finding = f"A {index.attained:.4f}, R {index.required:.4f}, least partial index {min(index.partial):.4f}"
    finding += f", least s of a minor damage {math.floor(1000 * minor.s + 1e-6) / 1000:.3f}"
    if has_many_persons or minor.passes or not index.passes:
        return Regime(index.title, index.passes and minor.passes, finding)
    return Regime(index.title, None, f"{finding} as for 400 persons; the smaller damage for fewer is not judged")
