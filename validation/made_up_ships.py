"""Capsize curves with a known truth, on which the margin's search is made as it is on a real ship."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import expit

from scenarios.capsize_search.capsize_curve import CapsizeCurve
from scenarios.capsize_search.doubts import HEIGHT_AXIS, UNEXPLAINED_SCATTER, Doubts, DrawnShip, measure_doubts
from scenarios.capsize_search.ladder import DOUBT_RUNS, HEIGHTS
from scenarios.capsize_search.search import search
from scenarios.model_test.margin_search import GOVERNING_GOAL

ASSUMPTIONS = 8
_FINE_HEIGHTS = np.geomspace(0.1, 20.0, 2000)  # m


@dataclass(frozen=True, eq=False)
class MadeUpShip:
    """Its curve is a logistic one in ln(Hs), which the assumptions move, steepen and do not move in a straight line."""

    critical_hs: float  # m, with the usual assumptions
    width: float  # in ln(Hs), of one step of the logit
    dip: tuple[float, float] | None  # the heights, over the critical one, between which the ship survives again
    effects: np.ndarray  # on ln(critical Hs), of the upper end of each range
    interaction: float  # of the first two assumptions

    def probability(self, hs: np.ndarray, places: np.ndarray) -> np.ndarray:
        """Of a capsize in one run, with the assumptions at these places in their ranges."""
        shift = self.effects @ places + self.interaction * places[0] * places[1]
        width = self.width * (1 + 0.3 * places[2])
        above = np.log(hs / self.critical_hs) - shift
        rising = expit(above / width)
        if self.dip is None:
            return np.asarray(rising)
        start, end = np.log(self.dip)
        return np.asarray(rising * (1 - expit((above - start) / 0.03) * expit((end - above) / 0.03)))


@dataclass(frozen=True, eq=False)
class Truth:
    """The made-up ship as a basin would find it."""

    ship: MadeUpShip
    places: np.ndarray
    sea_factor: float

    def probability(self, hs: np.ndarray) -> np.ndarray:
        """Of a capsize in one run."""
        return self.ship.probability(hs * self.sea_factor, self.places)

    def first_reaching(self, probability: float) -> float:
        """The lowest Hs in metres with this probability of capsize."""
        return float(_FINE_HEIGHTS[(self.probability(_FINE_HEIGHTS) >= probability).argmax()])


def made_up_ship(random: np.random.Generator, is_monotonic: bool) -> MadeUpShip:
    """From a near step to a gentle slope, and from no sensitivity to twice that of the real ships."""
    dip_start = random.uniform(1.35, 1.6)
    return MadeUpShip(
        critical_hs=random.uniform(1.2, 5.0 if is_monotonic else 3.0),
        width=random.uniform(0.01, 0.06),
        dip=None if is_monotonic else (dip_start, dip_start * random.uniform(1.2, 1.6)),
        effects=random.uniform(0.0, 0.1) * random.laplace(size=ASSUMPTIONS),
        interaction=random.normal(0.0, 0.08),
    )


def truth_of(ship: MadeUpShip, random: np.random.Generator) -> Truth:
    """With its assumptions anywhere in their ranges, and the error of the model that nothing explains."""
    return Truth(ship, random.uniform(-1, 1, ASSUMPTIONS), float(np.exp(random.normal(0.0, UNEXPLAINED_SCATTER))))


def searched(ship: MadeUpShip, random: np.random.Generator) -> tuple[CapsizeCurve, Doubts]:
    """What the test finds of a governing case, with the runs that it allows."""

    def capsized(index: int, places: Sequence[float]) -> bool:
        return bool(random.random() < ship.probability(HEIGHTS[index], np.array(places)))

    def usual(wanted: Sequence[tuple[int, int]]) -> list[bool]:
        return [capsized(index, [0.0] * ASSUMPTIONS) for index, _ in wanted]

    def drawn(wanted: Sequence[tuple[DrawnShip, int, int]]) -> list[bool]:
        return [capsized(index, drawn_ship.places) for drawn_ship, index, _ in wanted]

    curve = search(HEIGHTS, usual, GOVERNING_GOAL, _unreported)
    return curve, measure_doubts(curve, HEIGHT_AXIS, ASSUMPTIONS, drawn, DOUBT_RUNS, _unreported)


def _unreported(fraction: float) -> None:
    pass
