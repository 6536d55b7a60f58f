"""Viscous roll damping by Ikeda's method, summed over the sections of the real hull, without forward speed.

B₄₄ is the sum of skin friction, eddies shed by the bare hull, and bilge keels. The wave part is left out, since the
radiation force holds that. The formulas are those of Ikeda, Himeno and Tanaka (1977, 1978), as Himeno (1981) and the
ITTC's procedure 7.5-02-07-04.5 give them (second-hand). Their bare numbers are the method's own.

For a section of draught d, breadth B and area A, which rolls about an axis OG under the waterline,

    H₀ = B / 2d,    σ = A / (B d)
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from manifold3d import CrossSection, Manifold

from hydro.forces.roll_damping import RollDamping, matched_damping
from hydro.sea.water import Water
from hydro.statics.hydrostatics import Position
from hydro.statics.solid import below, bounds_of, edges_of, stood_on_stern

_STRIPS = 60
_KATO = 0.787  # laminar friction over ρ √(ω ν) and the speed; Stokes's layer on a flat plate has 0.707
_LOWEST_AXIS = 0.8  # of a section's area coefficient, in draughts: the method needs some hull under the axis
_OFF_CUSP = 1.001  # of the area of the finest Lewis form, round whose cusp the speed is infinite
_LEAST_SIZE = 1e-3  # of the hull's draught: a shallower section is passed over


class Section(NamedTuple):
    """The part of a transverse section that is under water. Lengths are in metres."""

    breadth: float
    draught: float
    fullness: float  # σ
    axis_depth: float  # OG: of the roll axis under the waterline
    swept: float = 0.0  # m³: ∫ (r · n)² ds round its shell. r · n is the speed along the shell at a unit roll rate

    @property
    def half_breadth_ratio(self) -> float:
        """H₀."""
        return self.breadth / (2 * self.draught)

    @property
    def bilge_radius(self) -> float:
        """That of a rectangle with round bilges and the same area, as far as one fits."""
        radius = 2 * self.draught * math.sqrt(self.half_breadth_ratio * (1 - self.fullness) / (4 - math.pi))
        return min(radius, self.draught, self.breadth / 2)


@dataclass(frozen=True)
class SectionalHull:
    """What the method asks of the intact ship."""

    sections: tuple[Section, ...]
    spacing: float  # m
    keel_shares: tuple[float, ...]  # of each section's length, that has bilge keels
    keel_height: float  # m
    viscosity: float  # m²/s, kinematic


def sectional_hull(
    hull: Manifold, position: Position, kg: float, keel_span: tuple[float, float], keel_height: float, viscosity: float
) -> SectionalHull:
    """Cut an upright hull into strips. Its bilge keels run between the two x of `keel_span`."""
    wetted = below(hull, position.up, position.level)
    (aft, _, keel), (fore, _, top) = bounds_of(wetted)
    spacing = float(fore - aft) / _STRIPS
    standing = stood_on_stern(wetted)
    sections = []
    keel_shares = []
    for x in (aft + spacing * (np.arange(_STRIPS) + 0.5)).tolist():
        outline = standing.slice(x)
        _, bottom, _, highest = outline.bounds()
        if not outline.is_empty() and highest - bottom > _LEAST_SIZE * (top - keel):
            sections.append(_section(outline, position.draught(x), kg))
            overlap = min(x + spacing / 2, keel_span[1]) - max(x - spacing / 2, keel_span[0])
            keel_shares.append(max(overlap, 0.0) / spacing)
    return SectionalHull(tuple(sections), spacing, tuple(keel_shares), keel_height, viscosity)


def _section(outline: CrossSection, waterline: float, kg: float) -> Section:
    """From an outline in (y, z). A bulb that lies under the surface counts as reaching up to it."""
    starboard, bottom, port, _ = outline.bounds()
    draught = waterline - bottom
    fullness = min(outline.area() / ((port - starboard) * draught), 1.0)
    start, end = (points - (0.0, kg) for points in edges_of(outline))
    lengths = np.linalg.norm(end - start, axis=1)
    is_shell = (np.minimum(start[:, 1], end[:, 1]) + kg < waterline - _LEAST_SIZE * draught) & (lengths > 0)
    twice_triangles = start[:, 0] * end[:, 1] - start[:, 1] * end[:, 0]  # each edge's length times its r · n
    return Section(
        breadth=port - starboard,
        draught=draught,
        fullness=fullness,
        axis_depth=min(waterline - kg, _LOWEST_AXIS * fullness * draught),
        swept=float(np.sum(twice_triangles[is_shell] ** 2 / lengths[is_shell])),
    )


def sectional_roll_damping(hull: SectionalHull, frequency: float, water: Water) -> RollDamping:
    """The two terms that match the method at `frequency` rad/s."""
    return matched_damping(lambda angle: sum(equivalent_damping(hull, frequency, angle, water)), frequency)


def equivalent_damping(
    hull: SectionalHull, frequency: float, amplitude: float, water: Water
) -> tuple[float, float, float]:
    """The friction, eddy and bilge-keel parts of B₄₄ (N·m·s), at one `frequency` (rad/s) and `amplitude` (rad)."""
    friction = eddies = bilge_keels = 0.0
    for section, keel_share in zip(hull.sections, hull.keel_shares, strict=True):
        friction += _KATO * math.sqrt(frequency * hull.viscosity) * section.swept
        eddies += section.draught**4 * eddy_coefficient(section)
        if keel_share and hull.keel_height:
            bilge_keels += keel_share * _bilge_keels(section, hull.keel_height, amplitude)
    mass_per_area = water.density * hull.spacing
    per_moment = 4 / (3 * math.pi) * frequency * amplitude  # from a moment over ½ρp² to its equivalent damping over ρ
    return mass_per_area * friction, mass_per_area * per_moment * eddies, mass_per_area * per_moment * bilge_keels


def eddy_coefficient(section: Section) -> float:
    """C_R: the moment of a bare section's eddies, for each metre of length, over ½ ρ d⁴ p²."""
    draught = section.draught
    fullness = section.fullness
    has_bilges = (1 + math.tanh(20 * (fullness - 0.7))) / 2  # f₁: a fine section sheds at its keel instead
    bottom_share = (1 - math.cos(math.pi * fullness)) / 2  # f₂
    bottom_share -= 1.5 * (1 - math.exp(-5 * (1 - fullness))) * math.sin(math.pi * fullness) ** 2
    rounding = has_bilges * section.bilge_radius / draught
    on_side = (1 - rounding) * (1 - section.axis_depth / draught - rounding)
    on_bottom = bottom_share * (section.half_breadth_ratio - rounding) ** 2

    radius, speed_up = _flow_round(section)
    pressure = (0.87 * math.exp(-speed_up) - 4 * math.exp(-0.187 * speed_up) + 3) / 2  # C_p
    return max(on_side + on_bottom, 0.0) * max(pressure, 0.0) * (radius / draught) ** 2


def _flow_round(section: Section) -> tuple[float, float]:
    """r_max in metres, and γ: the greatest speed along the shell over the mean.

    Both are of the Lewis form that stands for the section from its keel to the roll axis.
    """
    depth = section.draught - section.axis_depth
    ratio = section.breadth / (2 * depth)
    fullness = (section.fullness * section.draught - section.axis_depth) / depth
    a1, a3 = _lewis_form(ratio, fullness)
    size = section.breadth / (2 * (1 + a1 + a3))

    def radius_at(angle: float) -> float:
        across = (1 + a1) * math.sin(angle) - a3 * math.sin(3 * angle)
        down = (1 - a1) * math.cos(angle) + a3 * math.cos(3 * angle)
        return size * math.hypot(across, down)

    at_bilge = math.acos(min(max(a1 * (1 + a3) / (4 * a3), -1.0), 1.0)) / 2 if a3 else math.pi / 2
    angle = max((0.0, at_bilge), key=radius_at)  # from the keel
    radius = radius_at(angle)

    stretch = 1 + a1**2 + 9 * a3**2 + 2 * a1 * (1 - 3 * a3) * math.cos(2 * angle) - 6 * a3 * math.cos(4 * angle)
    shared = a1 * (1 - a3) * np.exp(3j * angle) - 2 * a3 * np.exp(5j * angle)
    cosine_part = shared.real + ((6 - 3 * a1) * a3**2 + (a1**2 - 3 * a1) * a3 + a1**2) * math.cos(angle)
    sine_part = shared.imag + ((6 + 3 * a1) * a3**2 + (a1**2 + 3 * a1) * a3 + a1**2) * math.sin(angle)
    greatest_speed = radius + 2 * size * math.hypot(cosine_part, sine_part) / stretch
    mean_speed = 2 * depth * math.sqrt(ratio * fullness / math.pi)
    sharpness = 1 + 4 * math.exp(-1.65e5 * (1 - section.fullness) ** 2)  # f₃: no Lewis form has a sharp corner
    return radius, sharpness * greatest_speed / mean_speed


def _lewis_form(ratio: float, fullness: float) -> tuple[float, float]:
    """a₁ and a₃ for a half breadth over draught and an area coefficient, or for the finest form that has no loop."""
    finest = _OFF_CUSP * 3 * math.pi / 32 * (2 - min(ratio, 1 / ratio))
    area = 4 * max(fullness, finest) / math.pi
    slenderness = (ratio - 1) / (ratio + 1)
    c = 3 + area + (1 - area) * slenderness**2
    a3 = (3 - c + math.sqrt(9 - 2 * c)) / c
    return slenderness * (1 + a3), a3


def _bilge_keels(section: Section, height: float, amplitude: float) -> float:
    """The moment of a pair of keels on each metre of length, over ½ ρ p², in m⁴: their drag and the hull's pressure."""
    draught = section.draught
    ratio = section.half_breadth_ratio
    m1 = section.bilge_radius / draught
    m2 = section.axis_depth / draught
    set_back = (1 - math.sqrt(0.5)) * m1  # of the bilge from the rectangle's corner
    lever = draught * math.hypot(ratio - set_back, 1 - m2 - set_back)
    speed_up = 1 + 0.3 * math.exp(-160 * (1 - section.fullness))
    travel = math.pi * speed_up * lever * amplitude / height  # the Keulegan–Carpenter number
    drag = 22.5 / travel + 2.4

    # The pressure is 1.2 ahead of a keel, and 1.2 less the drag coefficient over a stretch behind it.
    stretch = (0.3 * travel + 1.95) * height / draught
    m3 = 1 - m1 - m2
    m4 = ratio - m1
    girths = (ratio - 0.215 * m1) * (1 - 0.215 * m1)
    m5 = (0.414 * ratio + 0.0651 * m1**2 - (0.382 * ratio + 0.0106) * m1) / girths
    m6 = (0.414 * ratio + 0.0651 * m1**2 - (0.382 + 0.0106 * ratio) * m1) / girths
    m7 = max(stretch - math.pi / 4 * m1, 0.0)
    m8 = m7 + 0.414 * m1 if m7 > 0 else math.sqrt(2) * m1 * (1 - math.cos(stretch / m1))
    behind = (m3 + m4) * m8 - m7**2
    ahead = m4**3 / (3 * (ratio - 0.215 * m1)) + (1 - m1) ** 2 * (2 * m3 - m2) / (6 * (1 - 0.215 * m1))
    ahead += m1 * (m3 * m5 + m4 * m6)
    on_hull = draught**2 * max(1.2 * ahead + (drag - 1.2) * behind, 0.0)
    return (speed_up * lever) ** 2 * (2 * lever * height * drag + on_hull)
