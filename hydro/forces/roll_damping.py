"""Viscous roll damping: from the simplified Ikeda method (Kawahara, Maekawa and Ikeda 2009), or of a multihull."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection

from hydro.sea.water import Water
from hydro.statics.solid import centroid_of, edges_of

HEAVE_DRAG = 0.5  # the drag coefficient of a hull that moves up and down: assumed, not measured
_VISCOSITY = 1.14e-6  # m²/s
_FITTED_AMPLITUDES = np.radians(np.linspace(2, 15, 14))


class RollDamping(NamedTuple):
    """The moment is −linear · p − quadratic · p·|p|, for a roll rate p in rad/s."""

    linear: float  # N·m·s
    quadratic: float  # N·m·s²


@dataclass(frozen=True)
class IkedaHull:
    """What the method asks of the intact ship."""

    length: float
    breadth: float
    draught: float
    block: float
    midship: float
    kg: float
    keel_length: float = 0.0
    keel_height: float = 0.0


@dataclass(frozen=True)
class _Ratios:
    block: float
    midship: float
    breadth: float
    gravity_depth: float
    frequency: float
    keel_length: float
    keel_height: float


_VALID_RANGES = {
    "block": ("block coefficient", 0.5, 0.85),
    "midship": ("midship coefficient", 0.9, 0.99),
    "breadth": ("B/d", 2.5, 4.5),
    "gravity_depth": ("OG/d", -1.5, 0.2),
    "frequency": ("ω√(B/2g)", 0.0, 1.0),
    "keel_length": ("bilge keel length/L", 0.05, 0.4),
    "keel_height": ("bilge keel height/B", 0.01, 0.06),
}


def multihull_roll_damping(waterplanes: list[CrossSection], water: Water) -> RollDamping:
    """Rolling lifts and lowers the hulls, each strip of which feels a drag: ½ρ·Cd·∫|y|³ dA over the waterplanes."""
    whole = sum(waterplanes, CrossSection())
    start, end = edges_of(whole)
    along, weights = np.polynomial.legendre.leggauss(3)
    y = start[:, 1:] + (along + 1) / 2 * (end - start)[:, 1:] - centroid_of(whole)[1]
    cubes = (start - end)[:, 0] @ (y * np.abs(y) ** 3 / 4 @ weights / 2)  # by Green's theorem
    return RollDamping(0.0, float(0.5 * water.density * HEAVE_DRAG * cubes))


def ikeda_roll_damping(hull: IkedaHull, frequency: float, water: Water) -> tuple[RollDamping, list[str]]:
    """Linear and quadratic terms that match the method from 2° to 15°, and notices on its validity."""
    parts = [equivalent_damping(hull, frequency, amplitude, water) for amplitude in _FITTED_AMPLITUDES]
    rates = 8 / (3 * np.pi) * frequency * _FITTED_AMPLITUDES
    quadratic, linear = np.polyfit(rates, [sum(part) for part in parts], 1)
    if linear < 0:
        linear, quadratic = 0.0, rates @ [sum(part) for part in parts] / (rates @ rates)
    notices = []
    if outside := _clamped_ratios(hull, frequency, water)[1]:
        notices.append(
            f"Roll damping is from Ikeda's method outside its range, held at the limits: {'; '.join(outside)}. "
            "Give [roll_damping] if you have better figures."
        )
    return RollDamping(float(linear), float(max(quadratic, 0.0))), notices


def equivalent_damping(hull: IkedaHull, frequency: float, amplitude: float, water: Water) -> tuple[float, float, float]:
    """Friction, eddy and bilge-keel damping (N·m·s) at one amplitude (rad). The wave part is left out."""
    ratios, _ = _clamped_ratios(hull, frequency, water)
    volume = hull.block * hull.length * hull.breadth * hull.draught
    unit = water.density * volume * hull.breadth**2 / math.sqrt(hull.breadth / (2 * water.gravity))
    keels = _bilge_keels(ratios, math.degrees(amplitude)) if hull.keel_length else 0.0
    return _friction(hull, frequency, amplitude, water), unit * _eddies(ratios, amplitude), unit * keels


def _clamped_ratios(hull: IkedaHull, frequency: float, water: Water) -> tuple[_Ratios, list[str]]:
    ratios = _Ratios(
        block=hull.block,
        midship=hull.midship,
        breadth=hull.breadth / hull.draught,
        gravity_depth=1 - hull.kg / hull.draught,
        frequency=frequency * math.sqrt(hull.breadth / (2 * water.gravity)),
        keel_length=hull.keel_length / hull.length,
        keel_height=hull.keel_height / hull.breadth,
    )
    outside = []
    for field, (name, low, high) in _VALID_RANGES.items():
        value = getattr(ratios, field)
        if not low <= value <= high and (hull.keel_length or not field.startswith("keel")):
            outside.append(f"{name} {value:.3g} is not within {low:g} to {high:g}")
            ratios = replace(ratios, **{field: min(max(value, low), high)})
    return ratios, outside


def _friction(hull: IkedaHull, frequency: float, amplitude: float, water: Water) -> float:
    girth = 1.7 * hull.draught + hull.block * hull.breadth
    radius = abs((0.887 + 0.145 * hull.block) * girth - 2 * (hull.draught - hull.kg)) / math.pi
    surface = hull.length * (1.75 * hull.draught + hull.block * hull.breadth)
    reynolds = 3.22 * (radius * amplitude) ** 2 * frequency / (2 * math.pi * _VISCOSITY)
    friction = 1.328 / math.sqrt(reynolds)
    return 4 * water.density * surface * radius**3 * amplitude * frequency * friction / (3 * math.pi)


def _polynomial(coefficients: list[float], x: float) -> float:
    return float(np.polyval(coefficients, x))


def _eddies(r: _Ratios, amplitude: float) -> float:
    cb, beta, o = r.block, r.breadth, r.gravity_depth
    size = (0.0155 - 0.0182 * cb) * (beta - 1.8) ** 3
    size += _polynomial([-79.414, 215.695, -215.883, 93.894, -14.848], cb)
    e1 = o * (1.6 - 0.2 * beta) * (3.98 * cb - 5.1525)
    e1 *= o * _polynomial([0.9717, -1.55, 0.723], cb) + 0.04567 * cb + 0.9408
    e2 = o * (0.25 * o + 0.95) + _polynomial([-219.2, 443.7, -283.3, 59.6], cb)
    e3 = (46.5 - 15 * beta) * cb + 11.2 * beta - 28.6
    # The regression turns negative for the fullest hulls of its own range.
    factor = max(size, 0.0) * math.exp(e1 + e2 * r.midship**e3)
    return 4 * r.frequency * amplitude / (3 * math.pi * cb * beta**3) * factor


def _bilge_keels(r: _Ratios, degrees: float) -> float:
    cb, beta, o, length, height = r.block, r.breadth, r.gravity_depth, r.keel_length, r.keel_height
    f1 = (0.3907 - 0.3651 * cb) * (beta - 2.83) ** 2 - 2.21 * cb + 2.632
    f2 = _polynomial([0.00255, 0.122, 0.4794], degrees)
    f3 = length * _polynomial([5.2857, -0.01185, 0.00189], height)
    f3 -= length**2 * height * (0.8913 * height + 0.0733)
    k1 = o * (5 * height + 0.3 * beta - 0.2 * length + _polynomial([0.00125, -0.0425, -1.86], degrees))
    k2 = 1.2 * cb - 15 * height - 0.1 * beta + _polynomial([-0.0657, 0.0586, 1.6164], o)
    return r.frequency * f1 * f2 * f3 * math.exp(k1 + k2 * r.midship ** (2.5 * o + 15.75))
