"""Fits the coefficients of the `notch` law to the computations that are set aside for that, and shows what matters.

Run it as `python -m validation.fit_notch`. It never opens an unseen case.
"""

import numpy as np
from scipy.optimize import least_squares

from flooding.breach_laws.notch_shape import FITTED, NotchCoefficients
from validation.breach_cfd.cases import CASES
from validation.breach_cfd.readings import Readings
from validation.holed_box import HoledBox

# A misfit of one is about the tolerance of the validation.
_DECK_TOLERANCE = np.log(1.5)
_LITTLE_WATER = 2.5  # m³ a wave, below which a difference counts and not a ratio
_SWING_TOLERANCE = np.log(1.25)
_PHASE_TOLERANCE = 0.6  # rad, of the room's water; without it, inertia and damping could stand in for each other
_LEE_TOLERANCE = 0.05  # in the share of the deck's water that has crossed the centreline
_VERY_LARGE = 1e6


def misfits(boxes: list[HoledBox], coefficients: NotchCoefficients) -> np.ndarray:
    """Of the water on deck in each case and where it goes, and of the swing and the phase of the water in its room."""
    found = []
    for box in boxes:
        readings = box.readings
        volumes = box.volumes(coefficients)
        gains = np.array([readings.gain_per_wave(volumes.deck), readings.deck_gain])
        found.append(-np.diff(np.arcsinh(gains / _LITTLE_WATER)).item() / _DECK_TOLERANCE)
        if readings.computed_lee_share is not None:
            share = readings.lee_share(volumes.lee_half, volumes.deck)
            found.append((share - readings.computed_lee_share) / _LEE_TOLERANCE)
        if readings.room_swing:
            found.append(np.log(readings.swing(volumes.room) / readings.room_swing) / _SWING_TOLERANCE)
        if readings.room_swing and readings.case.height:
            lead = np.angle(readings.amplitude(volumes.room) / readings.amplitude(readings.table["room_m3"]))
            found.append(lead / _PHASE_TOLERANCE)
    return np.array(found)


def fit(title: str, boxes: list[HoledBox], **held: float) -> None:
    """Print the best coefficients, with some `held` at given values, and the misfit that is left."""
    free = [name for name in FITTED._fields if name not in held]

    def misfits_at(values: np.ndarray) -> np.ndarray:
        return misfits(boxes, FITTED._replace(**held, **dict(zip(free, values.tolist(), strict=True))))

    start = [getattr(FITTED, name) for name in free]
    best = least_squares(misfits_at, start, bounds=(0, np.inf), x_scale=start, diff_step=0.02, ftol=3e-3, max_nfev=12)
    values = ", ".join(f"{name} {value:.3g}" for name, value in zip(free, best.x, strict=True))
    print(f"{title}: misfit {np.sqrt(np.mean(best.fun**2)):.2f}, worst {np.abs(best.fun).max():.2f}; {values}")


def main() -> None:
    fitted = [Readings(case) for case in CASES.values() if case.use == "fit"]
    boxes = [HoledBox(readings, "notch") for readings in fitted]
    fit("The whole law", boxes)
    fit("With level rooms", [HoledBox(readings, "notch", rooms_slosh=False) for readings in fitted])
    fit("Without the drawdown", boxes, area=_VERY_LARGE, conductivity=1.0, conductance=1.0, decay=1.0, jet_share=0.0)
    fit("Without the inertia of a covered opening", boxes, covered_inertia=0.0)
    fit("Without the radiated wave", boxes, conductance=0.0)


if __name__ == "__main__":
    main()
