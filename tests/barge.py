"""A barge of 120 × 22 × 14 m, and its subdivision index worked out with none of drybasin's code."""

from functools import cache
from itertools import pairwise

import numpy as np

from tests.support import room_table

# The box ferry's own figures, in m and t·m.
LENGTH = 120.0
BREADTH = 22.0
DECK = 7.5
TOP = 14.0
KG = 7.8
MOMENT = 420.0
_STRIPS = 66  # of columns, across the breadth


def with_rooms(box_file, *tables):
    """The box ferry's file with other rooms, and no damages."""
    head = box_file.read_text(encoding="utf-8").partition("[[room]]")[0]
    box_file.write_text("\n".join([head, *tables]), encoding="utf-8")
    return box_file


def holds_under_a_car_deck(limits, permeability=0.95):
    """The [[room]] tables of a hold between each two `limits` of x, and of one deck over them all."""
    holds = (room_table(f"hold {n}", permeability, x=x, z=[0, DECK]) for n, x in enumerate(pairwise(limits), start=1))
    return [*holds, room_table("car deck", 0.9, kind="roro", x=[0, LENGTH], z=[DECK, TOP])]


@cache
def random_damages(count):
    """Aft end, forward end, depth and height above the waterline, from the distributions behind regulation 7-1.

    One end, either, lies anywhere on the ship. No damage is deeper than 15·B times its share of the length.
    """
    random = np.random.default_rng(7)
    grid = np.linspace(0, 1, 4001)
    shares = grid * 10 / 33
    density = np.interp(shares, (0, 5 / 33, 10 / 33), (11, 1.1, 0))
    cumulative = np.cumsum([0, *(density[1:] + density[:-1])])
    share = np.interp(random.random(count), cumulative / cumulative[-1], shares)
    first_end = random.random(count)
    other_end = first_end + random.choice((-1, 1), count) * share
    aft, forward = LENGTH * np.sort([first_end, other_end], axis=0)
    depth = np.interp(random.random(count), grid * (1.6 - 0.6 * grid), grid / 2)
    height = np.interp(random.random(count), (0, 0.8, 1), (0, 7.8, 12.5))
    return aft, forward, BREADTH * np.minimum(depth, 15 * share), height


def levers(draught, flooded, heels):
    """GZ with free trim, by summing upright columns. `flooded` holds boxes of the full breadth: x, z and share."""
    nodes, weights = np.polynomial.legendre.leggauss(4)
    columns = []
    for (aft, forward), (floor, ceiling), share in [((0, LENGTH), (0, TOP), -1.0), *flooded]:
        edges = np.linspace(aft, forward, round((forward - aft) / 30) + 2)
        for a, b in pairwise(edges):
            for x, dx in zip((a + b + (b - a) * nodes) / 2, (b - a) * weights / 2, strict=True):
                columns.append((x - LENGTH / 2, floor, ceiling, -share * dx * BREADTH / _STRIPS))
    x, floor, ceiling, area = (values[:, None] for values in np.transpose(columns))
    y = (np.arange(_STRIPS) - (_STRIPS - 1) / 2) * BREADTH / _STRIPS  # toward the low side
    volume = LENGTH * BREADTH * draught

    def balance(level, slope, tangent):
        """The errors in volume and in trimming lever under a waterplane, and GZ."""
        top = np.clip(level + slope * x + tangent * y, floor, ceiling)
        each = area * (top - floor)
        arm = np.array([(each * at).sum() for at in (x, y, (top + floor) / 2 - KG)]) / volume
        up = np.array([-slope, -tangent, 1]) / np.sqrt(1 + slope**2 + tangent**2)
        across = np.array([0, 1, tangent]) / np.hypot(1, tangent)
        return np.array([each.sum() / volume - 1, arm @ np.cross(across, up)]), arm @ across

    plane = np.array([draught, 0.0])  # its level amidships, and its slope along the ship
    previous = plane
    for tangent in np.tan(np.radians(heels)):
        guess = 2 * plane - previous if tangent > 0.01 else plane
        previous = plane
        plane = guess
        for _ in range(30):  # Newton's method
            error, lever = balance(*plane, tangent)
            if np.abs(error).max() < 1e-5:
                break
            jacobian = np.transpose(
                [(balance(*(plane + step), tangent)[0] - error) / 1e-5 for step in 1e-5 * np.eye(2)]
            )
            step = np.linalg.lstsq(jacobian, error)[0]
            plane = plane - step / max(1, abs(step[1]) / 0.02)
        else:
            return
        yield lever


@cache
def residual_curve(draught, flooded):
    """The heel at rest, the range and the greatest GZ. None for a barge that is lost."""
    heels = np.array([0.01, *np.arange(0.5, 40, 0.5)])
    gz = []
    for lever in levers(draught, flooded, heels):
        gz.append(lever)
        has_vanished = max(gz) > 0 > lever
        exceeds_targets = max(gz) > 0.2 and np.count_nonzero(np.array(gz) > 0) > 42
        if has_vanished or exceeds_targets:  # s is settled
            break
    positive = np.flatnonzero(np.array(gz) > 0)
    if len(positive) == 0:
        return None
    i, j = positive[[0, -1]]
    start = np.interp(0, gz[i - 1 : i + 1], heels[i - 1 : i + 1]) if i else 0.0
    end = np.interp(0, gz[j : j + 2][::-1], heels[j : j + 2][::-1]) if j + 1 < len(gz) else heels[j]
    return start, end - start, max(gz)


def partial_index(limits, permeabilities, draught, deck_permeability, edition):
    """Σ p·v·s, without stages of partial filling. p and v are the shares of a million random damages."""
    aft, forward, _, height = random_damages(1_000_000)
    first, last = (np.digitize(x, limits[1:-1]) for x in (aft, forward))
    shape = (len(limits), len(limits), 2)
    counts = np.bincount(np.ravel_multi_index((first, last, (draught + height > DECK).astype(int)), shape))
    holds = [(x, (0, DECK), share) for x, share in zip(pairwise(limits), permeabilities, strict=True)]
    deck = ((0, LENGTH), (DECK, TOP), deck_permeability)

    def s(*flooded):
        curve = residual_curve(draught, flooded)
        if curve is None:
            return 0.0
        heel, reach, gz = curve
        target_gz, target_range = (0.20, 20) if edition == 2020 and deck in flooded else (0.12, 16)
        displacement = 1.025 * LENGTH * BREADTH * (draught if edition == 2020 else 5.0)
        heel_factor = np.sqrt(np.clip((15 - heel) / 8, 0, 1))
        s_final = heel_factor * (min(gz / target_gz, 1) * min(reach / target_range, 1)) ** 0.25
        s_moment = np.clip((gz - 0.04) * displacement / MOMENT, 0, 1)
        return s_final * s_moment

    total = 0.0
    for case in np.flatnonzero(counts):
        first_hold, last_hold, reaches_deck = np.unravel_index(case, shape)
        holed = holds[first_hold : last_hold + 1]
        # A damage that reaches the deck may also lie wholly above it, and the worse of the two counts.
        survival = min(s(*holed, deck), s(deck)) if reaches_deck else s(*holed)
        total += counts[case] / 1e6 * survival
    return total
