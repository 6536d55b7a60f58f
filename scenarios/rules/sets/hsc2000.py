"""The High-Speed Craft Code of 2000.

With ∇ the volume displaced at the subdivision draught, and V the wind speed in the worst intended conditions:

    length of the damage = min(0.75·∇^⅓, 3 m + 0.225·∇^⅓, 11 m)    2.6.7.1, unconfirmed
    penetration = 0.2·∇^⅓                                          2.6.7.2
    wind pressure = 120·(V / 26 m/s)² N/m²                         unconfirmed
"""

from dataclasses import replace

from flooding.flooded_ship import FloodedShip
from flooding.side import Side
from scenarios.rules.heeling_moments import HeelingMoments
from scenarios.rules.rule_set import register
from scenarios.rules.sets.hsc import MONOHULL_ANNEX, MULTIHULL_ANNEX, HscCode, HscFigures, underwater_body
from scenarios.ship.loading import Loading
from scenarios.ship.ship import Ship

_SOLAS_WIND_SPEED = 26.0  # m/s, which gives the 120 N/m² of SOLAS
_WORST_HS = 4.0  # m, unless the file gives the worst intended conditions

# Table 2.3.4 (unconfirmed) ties the annexes to the intact GM, and to the heel of the greatest intact GZ.
_MULTIHULL_GM = 3.0  # m, or more
_MULTIHULL_PEAK = 25.0  # degrees, or less


@register
class Hsc2000(HscCode):
    """Annex 7 gives the residual criteria of a multihull, and annex 8 those of a monohull."""

    name = "hsc2000"
    title = "HSC 2000"

    def own_figures(self, ship: Ship) -> HscFigures:
        size = underwater_body(ship).volume() ** (1 / 3)
        return HscFigures(
            damage_length=min(0.75 * size, 3 + 0.225 * size, 11.0),
            penetration=0.2 * size,
            opening_height=0.5 * _worst_hs(ship),
            residual_area=self.residual_area(ship),
            wind_heel=15.0,
        )

    def heeling_moments(self, ship: Ship, loading: Loading, side: Side) -> HeelingMoments:
        """In t·m, with the wind's scaled from the pressure of SOLAS to the craft's wind speed."""
        moments = super().heeling_moments(ship, loading, side)
        pressure_ratio = (_wind_speed(ship) / _SOLAS_WIND_SPEED) ** 2
        return replace(moments, wind=pressure_ratio * moments.wind)

    def weather_notices(self, ship: Ship) -> list[str]:
        table = ship.tables.hsc
        source = "hsc.wind_speed" if table.wind_speed else "in the absence of hsc.wind_speed"
        notices = [
            f"The wind pressure is 120·(V/26)² N/m² (unconfirmed), with V = {_wind_speed(ship):g} m/s ({source})."
        ]
        if table.worst_hs is None and table.opening_height is None:
            notices.append(
                f"hsc.worst_hs is not given, so openings must lie half of {_worst_hs(ship):g} m above the water."
            )
        return notices

    def loading_notices(self, ship: Ship, loading: Loading) -> list[str]:
        """Where table 2.3.4 asks for the other annex. Between its two kinds of craft it allows either."""
        intact_curves = FloodedShip(loading.body, (), (), 1.0).curves()
        if not intact_curves:
            return []
        peak = intact_curves[0].heel_at_gz_max
        is_stiff = loading.gm > _MULTIHULL_GM
        peaks_early = peak <= _MULTIHULL_PEAK
        if is_stiff != peaks_early:
            return []
        asked = MULTIHULL_ANNEX if is_stiff else MONOHULL_ANNEX
        applied = self.annex(ship)
        if asked == applied:
            return []
        return [
            f"Annex {applied} is applied, but with GM {loading.gm:.2f} m and the greatest intact GZ at {peak:.0f}°, "
            f"table 2.3.4 of the Code (unconfirmed) asks for annex {asked}. hsc.annex sets it."
        ]


def _wind_speed(ship: Ship) -> float:
    return ship.tables.hsc.wind_speed or _SOLAS_WIND_SPEED


def _worst_hs(ship: Ship) -> float:
    return ship.tables.hsc.worst_hs or max([_WORST_HS, *ship.tables.hsc.seasons.values()])
