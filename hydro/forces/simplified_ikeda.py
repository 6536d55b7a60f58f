"""Viscous roll damping by the simplified Ikeda method (Kawahara, Maekawa and Ikeda 2009), a regression on main sizes.

It gives B₄₄ as the sum of friction, eddies and bilge keels. Its wave part is left out, since the radiation force holds
that. Most ferries lie outside its range, so `sectional_ikeda` is the default.

The bare numbers in `_friction`, `_eddies` and `_bilge_keels` are the method's own regression coefficients.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from hydro.forces.roll_damping import RollDamping, matched_damping
from hydro.sea.water import VISCOSITY, Water


@dataclass(frozen=True)
class IkedaHull:
    """What the method asks of the intact ship. Lengths are in metres."""

    length: float
    breadth: float
    draught: float
    block: float  # coefficient
    midship: float  # coefficient
    kg: float
    keel_length: float = 0.0  # of a bilge keel; zero if there is none
    keel_height: float = 0.0


@dataclass(frozen=True)
class _Ratios:
    """The variables of the regression."""

    block: float
    midship: float
    breadth: float  # B/d
    gravity_depth: float  # OG/d, where OG = d − KG is positive downward
    frequency: float  # ω√(B/2g)
    keel_length: float  # over L
    keel_height: float  # over B


_VALID_RANGES = {
    "block": ("block coefficient", 0.5, 0.85),
    "midship": ("midship coefficient", 0.9, 0.99),
    "breadth": ("B/d", 2.5, 4.5),
    "gravity_depth": ("OG/d", -1.5, 0.2),
    "frequency": ("ω√(B/2g)", 0.0, 1.0),
    "keel_length": ("bilge keel length/L", 0.05, 0.4),
    "keel_height": ("bilge keel height/B", 0.01, 0.06),
}


def ikeda_roll_damping(hull: IkedaHull, frequency: float, water: Water) -> tuple[RollDamping, list[str]]:
    """The two terms that match the method from 2° to 15° at `frequency` (rad/s), and notices on its validity."""
    damping = matched_damping(lambda angle: sum(equivalent_damping(hull, frequency, angle, water)), frequency)
    _, out_of_range = _clamped_ratios(hull, frequency, water)
    notices = []
    if out_of_range:
        notices.append(
            f"Roll damping is from Ikeda's method outside its range, held at the limits: {'; '.join(out_of_range)}. "
            "Give [roll_damping] if you have better figures."
        )
    return damping, notices


def equivalent_damping(hull: IkedaHull, frequency: float, amplitude: float, water: Water) -> tuple[float, float, float]:
    """The friction, eddy and bilge-keel parts of B₄₄ (N·m·s), at one `frequency` (rad/s) and `amplitude` (rad)."""
    ratios, _ = _clamped_ratios(hull, frequency, water)
    volume = hull.block * hull.length * hull.breadth * hull.draught
    unit = water.density * volume * hull.breadth**2 / math.sqrt(hull.breadth / (2 * water.gravity))
    friction = _friction(hull, frequency, amplitude, water)
    eddies = unit * _eddies(ratios, amplitude)
    bilge_keels = unit * _bilge_keels(ratios, math.degrees(amplitude)) if hull.keel_length else 0.0
    return friction, eddies, bilge_keels


def _clamped_ratios(hull: IkedaHull, frequency: float, water: Water) -> tuple[_Ratios, list[str]]:
    """The ratios held within the method's range, and a phrase for each that lay outside it."""
    ratios = _Ratios(
        block=hull.block,
        midship=hull.midship,
        breadth=hull.breadth / hull.draught,
        gravity_depth=1 - hull.kg / hull.draught,
        frequency=frequency * math.sqrt(hull.breadth / (2 * water.gravity)),
        keel_length=hull.keel_length / hull.length,
        keel_height=hull.keel_height / hull.breadth,
    )
    out_of_range = []
    for field, (name, low, high) in _VALID_RANGES.items():
        if field.startswith("keel") and not hull.keel_length:
            continue
        value = getattr(ratios, field)
        if not low <= value <= high:
            out_of_range.append(f"{name} {value:.3g} is not within {low:g} to {high:g}")
            ratios = replace(ratios, **{field: min(max(value, low), high)})
    return ratios, out_of_range


def _friction(hull: IkedaHull, frequency: float, amplitude: float, water: Water) -> float:
    """The damping (N·m·s) of laminar skin friction on an equivalent cylinder."""
    girth = 1.7 * hull.draught + hull.block * hull.breadth
    radius = abs((0.887 + 0.145 * hull.block) * girth - 2 * (hull.draught - hull.kg)) / math.pi
    wetted_surface = hull.length * (1.75 * hull.draught + hull.block * hull.breadth)
    reynolds = 3.22 * (radius * amplitude) ** 2 * frequency / (2 * math.pi * VISCOSITY)
    coefficient = 1.328 / math.sqrt(reynolds)
    return 4 * water.density * wetted_surface * radius**3 * amplitude * frequency * coefficient / (3 * math.pi)


def _polynomial(coefficients: list[float], x: float) -> float:
    """The coefficients run from the highest power down."""
    return float(np.polyval(coefficients, x))


def _eddies(ratios: _Ratios, amplitude: float) -> float:
    """The eddy damping in units of ρ∇B²/√(B/2g), at an amplitude in radians."""
    block = ratios.block
    breadth = ratios.breadth
    depth = ratios.gravity_depth
    size = (0.0155 - 0.0182 * block) * (breadth - 1.8) ** 3
    size += _polynomial([-79.414, 215.695, -215.883, 93.894, -14.848], block)
    e1 = depth * (1.6 - 0.2 * breadth) * (3.98 * block - 5.1525)
    e1 *= depth * _polynomial([0.9717, -1.55, 0.723], block) + 0.04567 * block + 0.9408
    e2 = depth * (0.25 * depth + 0.95) + _polynomial([-219.2, 443.7, -283.3, 59.6], block)
    e3 = (46.5 - 15 * breadth) * block + 11.2 * breadth - 28.6
    # The regression turns negative for the fullest hulls of its own range.
    coefficient = max(size, 0.0) * math.exp(e1 + e2 * ratios.midship**e3)
    return 4 * ratios.frequency * amplitude / (3 * math.pi * block * breadth**3) * coefficient


def _bilge_keels(ratios: _Ratios, degrees: float) -> float:
    """The bilge keels' damping in the same units, at an amplitude in degrees."""
    block = ratios.block
    breadth = ratios.breadth
    depth = ratios.gravity_depth
    length = ratios.keel_length
    height = ratios.keel_height
    f1 = (0.3907 - 0.3651 * block) * (breadth - 2.83) ** 2 - 2.21 * block + 2.632
    f2 = _polynomial([0.00255, 0.122, 0.4794], degrees)
    f3 = length * _polynomial([5.2857, -0.01185, 0.00189], height)
    f3 -= length**2 * height * (0.8913 * height + 0.0733)
    k1 = depth * (5 * height + 0.3 * breadth - 0.2 * length + _polynomial([0.00125, -0.0425, -1.86], degrees))
    k2 = 1.2 * block - 15 * height - 0.1 * breadth + _polynomial([-0.0657, 0.0586, 1.6164], depth)
    k3 = 2.5 * depth + 15.75
    return ratios.frequency * f1 * f2 * f3 * math.exp(k1 + k2 * ratios.midship**k3)
