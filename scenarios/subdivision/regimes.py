"""One ship under Stockholm, the model test and SOLAS 2020: a verdict and a finding for each."""

from scenarios.model_test.procedure import ModelTestResult
from scenarios.rules.registry import TITLES
from scenarios.rules.stockholm import HIGHEST_HS
from scenarios.statics.check_result import CheckResult
from scenarios.subdivision.result import MinorDamage, Regime, StandardIndex

_PASSES_WITH_VERDICT = {"survives": True, "capsizes": False, "inconclusive": None}


def stockholm_regime(check: CheckResult) -> Regime:
    """The Stockholm calculation, with the wave height up to which the ship complies."""
    stockholm = check.stockholm
    if stockholm.passes is None:
        finding = "No damage opens a vehicle deck of the ship file"
    elif stockholm.limiting_hs is None and check.passes:
        finding = "Fails with water in the space that lies in no room"
    elif stockholm.limiting_hs is None:
        failures = sum(not case.passes for case in check.cases)
        finding = f"{TITLES[check.rules]} fails in {failures} of {len(check.cases)} cases"
    elif stockholm.limiting_hs == HIGHEST_HS:
        finding = "No restriction on Hs"
    else:
        finding = f"Complies up to Hs {stockholm.limiting_hs:.2f} m (damage {stockholm.limiting_damage})"
    return Regime(name="Stockholm", passes=stockholm.passes, finding=finding)


def model_test_regime(test: ModelTestResult | None) -> Regime:
    """The model test, if it was run. It cannot be passed by a ship that fails the rules that it presupposes."""
    if test is None:
        return Regime(name="Model test", passes=None, finding="Not run; --model-test runs it")
    findings = []
    for case in test.cases:
        finding = f"Damage {case.damage}: {case.verdict}"
        if case.runs:
            capsizes = sum(run.capsized for run in case.runs)
            finding += f", {capsizes} capsizes in {len(case.runs)} runs"
        findings.append(finding)
    passes = _PASSES_WITH_VERDICT[test.verdict]
    if test.meets_rules is False:
        passes = False
        findings.append(f"{TITLES[test.rules]} fails, which no model test can make up for")
    return Regime(name="Model test", passes=passes, finding=". ".join(findings))


def solas_regime(index: StandardIndex, minor: MinorDamage, has_many_persons: bool) -> Regime:
    """Regulations 6.1 and 8.3 together. With under 400 persons the damage of 8.3 is smaller than `minor`."""
    least_s = minor.s if minor.passes else min(minor.s, 0.899)  # so that a failure never reads as 0.900
    finding = (
        f"A {index.attained:.4f}, R {index.required:.4f}, least partial index {min(index.partial):.4f}, "
        f"least s of a minor damage {least_s:.3f}"
    )
    turns_on_smaller_damage = index.passes and not minor.passes and not has_many_persons
    if turns_on_smaller_damage:
        finding += " as for 400 persons; the smaller damage for fewer is not judged"
        return Regime(name=index.title, passes=None, finding=finding)
    return Regime(name=index.title, passes=index.passes and minor.passes, finding=finding)
