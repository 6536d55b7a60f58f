"""The High-Speed Craft Code of 1994.

With L the length under water and B the breadth:

    length of the damage = min(0.1·L, 3 m + 0.03·L, 11 m)    2.6.6.1, unconfirmed
    penetration = min(0.2·B, 0.05·L, 5 m)                    2.6.6.2, unconfirmed
"""

from hydro.statics.solid import bounds_of
from scenarios.rules.rule_set import register
from scenarios.rules.sets.hsc import MONOHULL_ANNEX, HscCode, HscFigures, underwater_body
from scenarios.ship.ship import Ship


@register
class Hsc1994(HscCode):
    """Annex 7 gives the residual criteria of a multihull, and a monohull takes those of SOLAS 90."""

    name = "hsc1994"
    title = "HSC 1994"
    unconfirmed = (*HscCode.unconfirmed, "penetration")

    def annex(self, ship: Ship) -> int | None:
        """This Code has no annex for monohulls."""
        annex = super().annex(ship)
        return None if annex == MONOHULL_ANNEX else annex

    def own_figures(self, ship: Ship) -> HscFigures:
        (aft, _, _), (forward, _, _) = bounds_of(underwater_body(ship))
        length = max(float(forward - aft), ship.required("lbp", "a damage"))
        return HscFigures(
            damage_length=min(0.1 * length, 3 + 0.03 * length, 11.0),
            penetration=min(0.2 * ship.subdivision_breadth, 0.05 * length, 5.0),
            opening_height=0.3,
            residual_area=self.residual_area(ship),
            wind_heel=20.0,
        )
