"""Whether a test's verdict holds when the uncertain assumptions are changed."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from hydro.support.errors import SimulationError
from scenarios.model_test.assumptions import variants
from scenarios.protocol.criteria import Verdict, verdict_from, worst
from scenarios.runs.design import Design
from scenarios.runs.runner import Runner
from scenarios.runs.trial import Trial

Firmness = Literal["firm", "marginal"]


@dataclass(frozen=True)
class VariantVerdict:
    """The same wave trains under one changed assumption, which `change` gives as for --set."""

    assumption: str
    change: str
    verdict: Verdict
    capsizes: int
    matters: bool  # the verdict is another


def variant_verdicts(
    design: Design, trials: Sequence[tuple[float, Trial]], verdict: Verdict, runner: Runner
) -> tuple[VariantVerdict, ...]:
    """Each trial comes with its extra heel."""
    found, others = [], variants(design)
    for number, variant in enumerate(others):
        runner.progress("Changing the assumptions", number / len(others))
        heeled = {extra: replace(variant.design, extra_heel=extra) for extra, _ in trials}
        outcomes = runner.outcomes((heeled[extra], trial) for extra, trial in trials)
        if failure := next((outcome.failure for outcome in outcomes if outcome.failure), None):
            raise SimulationError(f"With {variant.change}: {failure}")
        own = worst(verdict_from(outcome.capsized, outcome.stationary) for outcome in outcomes)
        capsizes = sum(outcome.capsized for outcome in outcomes)
        found.append(VariantVerdict(variant.assumption, variant.change, own, capsizes, own != verdict))
    runner.progress("Changing the assumptions", 1.0)
    return tuple(found)
