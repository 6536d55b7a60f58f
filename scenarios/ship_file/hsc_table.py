"""The [hsc] table: what the High-Speed Craft Codes, and the MCA's guidance on them, ask of a ship file."""

from typing import Annotated, Literal

from pydantic import Field

from scenarios.ship_file.table import Name, NonNegative, Point, Positive, Table

_Angle = Annotated[float, Field(gt=0, le=60)]
_WaveHeight = Annotated[float, Field(gt=0, le=12)]


class HscTable(Table):
    """The choice of rules, the craft's operating conditions, and figures in place of the Codes' own."""

    # The rule sets lie in a layer above this one, so it is `load_ship` that checks the name.
    rules: str = Field(
        default="solas90",
        description="The damage stability standard",
        json_schema_extra={"enum": ["solas90", "hsc2000", "hsc1994"]},  # only for editors and the manual
    )
    wind_speed: float | None = Field(
        default=None,
        gt=0,
        le=70,
        description="V in the worst intended conditions, m/s. The 2000 Code's wind pressure is 120 (V/26)² N/m². "
        "Default: 26",
    )
    worst_hs: _WaveHeight | None = Field(
        default=None, description="Significant wave height in the worst intended conditions, m. Default: 4"
    )
    embarkation: list[Point] = Field(
        default=[], description="Points `[x, y, z]` that must stay above the water, m. Default: not judged"
    )
    seasons: dict[Name, _WaveHeight] = Field(
        default={},
        description="Hs on the route in each season, such as `{ summer = 2.3 }`, m. "
        "`--season` takes one, and `check` judges all",
    )
    double_bottom: dict[Name, Literal["open", "solid", "ballast"]] = Field(
        default={},
        description='For each double-bottom tank within a damage: `"open"` floods it, `"solid"` keeps it out of the '
        'tested damage, and `"ballast"` loses its contents first',
    )
    ballast_density: float | None = Field(
        default=None, ge=500, le=12000, description="Of those contents, kg/m³. Default: the sea's"
    )

    # From here on, each key stands in place of a figure of the Codes.
    damage_length: Positive | None = Field(
        default=None,
        description="Length of the damage, m. Default: min(0.75 ∇^⅓, 3 + 0.225 ∇^⅓, 11) in the 2000 Code; "
        "min(0.1 L, 3 + 0.03 L, 11) in the 1994 Code",
    )
    penetration: Positive | None = Field(
        default=None,
        description="Its depth into the side, m. "
        "Default: 0.2 ∇^⅓ in the 2000 Code; min(0.2 B, 0.05 L, 5) in the 1994 Code",
    )
    inclination: _Angle | None = Field(
        default=None, description="The most in the final stage, in any direction, degrees. Default: 10"
    )
    transient_inclination: _Angle | None = Field(
        default=None, description="The most before equalisation, degrees. Default: 15"
    )
    opening_height: NonNegative | None = Field(
        default=None,
        description="The least height of an opening above the final waterline, m. "
        "Default: half of `worst_hs` in the 2000 Code; 0.3 in the 1994 Code",
    )
    stage_gz: Positive | None = Field(default=None, description="The least GZ in intermediate stages, m. Default: 0.05")
    stage_range: _Angle | None = Field(
        default=None, description="The least range in intermediate stages, degrees. Default: 7"
    )
    annex: Literal[7, 8] | None = Field(
        default=None,
        description="The annex whose residual criteria apply. Default: 7 for a multihull. "
        "For a monohull, 8 in the 2000 Code; the criteria of SOLAS 90 in the 1994 Code",
    )
    residual_area: Positive | None = Field(
        default=None,
        description="The least area under the residual curve, m·rad. Annex 7 counts it above the lever of wind and "
        "crowding, over `roll_angle`. Annex 8 of the 2000 Code counts it up to `area_limit`, and asks for the range "
        "and GZ of SOLAS 90 too. Default: 0.028 in annex 7; 0.015 in annex 8",
    )
    roll_angle: _Angle | None = Field(
        default=None, description="Annex 7: the angle over which that area counts, degrees. Default: 15"
    )
    wind_heel: _Angle | None = Field(
        default=None,
        description="Annex 7: the most heel in a steady wind, degrees. "
        "Default: 15 in the 2000 Code; 20 in the 1994 Code",
    )
    area_limit: _Angle | None = Field(
        default=None, description="Annex 8: the heel up to which that area counts, degrees. Default: 27"
    )
