"""s from a simulated critical wave height, for the damages that weigh most in 1 − A."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from hydro.support.errors import InputError
from hydro.support.progress import prefixed
from scenarios.capsize_search.capsize_curve import Estimate
from scenarios.capsize_search.ladder import HEIGHTS, check_search
from scenarios.rules.damage import Damage
from scenarios.rules.static_estimates import TARGET_HS
from scenarios.runs.design import Design
from scenarios.runs.runner import Runner
from scenarios.studies.boundary import find_boundary
from scenarios.subdivision.attained import Holing, Subdivision, Survivals, Term
from scenarios.subdivision.layout import shell_of
from scenarios.subdivision.result import SimulatedCase, SimulatedIndex

_PRECISION = 0.25  # m of critical Hs, which is 0.03 of s at 2 m
_NOTICE = (
    "The simulated cases have the model test's opening, however many zones they span, and 1° of added heel. "
    "Their capsize prediction has not been checked against a measured damaged ship."
)


@dataclass(frozen=True)
class Simulations:
    """How many sets of rooms to simulate, and with at most how many runs each."""

    count: int
    most_runs: int
    seed: int

    def __post_init__(self) -> None:
        check_search(self.most_runs, self.seed)
        if self.count < 0:
            raise InputError(f"simulate is {self.count}; give the number of cases to simulate, 0 or more.")


def simulate_worst(
    subdivision: Subdivision, survivals: Survivals, wanted: Simulations, runner: Runner
) -> tuple[SimulatedIndex, list[str]]:
    governed, beyond_waves = _by_governing_rooms(subdivision, survivals)
    shortfalls = {
        holing: sum(term.weight * (1 - term.worst(survivals).s()) for term in terms)
        for holing, terms in governed.items()
    }
    cases, heights = [], {}
    notices: list[str] = []
    for holing in sorted(shortfalls, key=shortfalls.__getitem__, reverse=True)[: wanted.count]:
        term = max(governed[holing], key=lambda one: one.weight)
        formula, design = term.worst(survivals), _design(subdivision, holing, term)
        assert design.damage is not None
        found = find_boundary(
            design,
            precision=_PRECISION,
            most_runs=wanted.most_runs,
            seed=wanted.seed,
            firmness=False,
            runner=Runner(runner.workers, runner.store, prefixed(runner.progress, term.name)),
        )
        heights[holing] = _bounded(found.critical_hs, formula.critical_hs)
        cases.append(
            SimulatedCase(
                case=term.name,
                draught=holing.draught.name,
                side=holing.side.value,
                x=design.damage.x,
                rooms=design.damage.room_names,
                shortfall=shortfalls[holing],
                critical_hs=formula.critical_hs,
                s=formula.s(),
                simulated_hs=found.critical_hs,
                simulated_s=Estimate(*(replace(formula, critical_hs=hs).s() for hs in heights[holing])),
                runs=found.runs_done + found.runs_reused,
            )
        )
        notices += found.notices
    if len(cases) < wanted.count:
        notices.append(f"Only {len(cases)} sets of rooms have an s below 1 that the waves decide.")
    attained = (_attained(subdivision, survivals, {key: own[end] for key, own in heights.items()}) for end in range(3))
    return SimulatedIndex(Estimate(*attained), tuple(cases), beyond_waves), [*notices, *([_NOTICE] if cases else [])]


def _by_governing_rooms(subdivision: Subdivision, survivals: Survivals) -> tuple[dict[Holing, list[Term]], float]:
    """The damages whose s is below 1 and depends on the sea, and the weight of those whose s is 0 in any sea."""
    governed, hopeless = defaultdict(list), 0.0
    for term in subdivision.terms:
        worst = term.worst(survivals)
        if replace(worst, critical_hs=TARGET_HS).s() == 0:
            hopeless += term.weight
        elif worst.s() < 1 and worst.holed and term.weight > 0:
            governed[Holing(term.draught, term.damage.reach.side, worst.holed)].append(term)
    return governed, hopeless


def _design(subdivision: Subdivision, holing: Holing, term: Term) -> Design:
    """The opening is centred between the outermost bulkheads that the damage crosses, or else in its one zone."""
    ship, reach, limits = holing.draught.ship, term.damage.reach, subdivision.zones.limits
    x = np.clip((limits[reach.first + 1] + limits[reach.last]) / 2, *shell_of(ship, holing.side)[[0, -1], 0])
    damage = Damage(term.name, float(x), holing.side, holing.draught.rooms(holing.rooms))
    # s_mom counts the heeling moments already. But a ship left upright may heel away from the sea, lift its opening
    # clear and survive by that luck, so it gets the 1° toward the damage that the test gives an existing ship.
    return Design(ship, holing.draught.loading, damage).changed({"ship.existing": True})


def _bounded(found: Estimate, formula: float) -> Sequence[float]:
    """The estimate, the low end and the high end. Under the lowest sea searched, the formula's figure may stand."""
    low, high = found.low or 0.0, found.high or np.inf
    beyond = low if found.high is None else min(formula, float(HEIGHTS[0]))
    return found.estimate or beyond, low, high


def _attained(subdivision: Subdivision, survivals: Survivals, heights: Mapping[Holing, float]) -> float:
    """Another vertical extent may govern, once one has its s from the simulation."""
    changed = {holing: [replace(one, critical_hs=hs) for one in survivals[holing]] for holing, hs in heights.items()}
    return subdivision.weighted(subdivision.partial_indices({**survivals, **changed}))
