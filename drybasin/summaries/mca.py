"""The summary that the MCA asks for of a high-speed craft, which ends both a check and a test."""

from drybasin.summaries.text import Cells, Summary, heading, number, pass_word, table
from scenarios.rules.mca_summary import McaSummary

_MODELLING = {
    "open": "is cut open, and floods",
    "solid": "is left out of the damage, as a solid block",
    "ballast": "loses its ballast, and floods",
}


def mca_lines(mca: McaSummary | None) -> Summary:
    """The sea, the extent of the damage and a table of the cases; or nothing for a ship that is no such craft."""
    if mca is None:
        return []
    season = f", in the season {mca.season} only" if mca.season else ""
    headings = ("Damage", "x\n(m)", "Freeboard\n(m)", "hw\n(m)", "On deck\n(t)", "Area to GZ\nmax (m·rad)", "Code")
    return [
        "",
        heading("Summary for the MCA"),
        f"Based on Hs {mca.hs:g} m{season}. "
        f"The side damage is {mca.damage_length:.2f} m long and {mca.penetration:.2f} m deep.",
        table((*headings, "With\nwater"), _rows(mca), left=(0, 6, 7)),
        *(f"In damage {space.damage}, {space.room} {_MODELLING[space.modelling]}." for space in mca.double_bottom),
    ]


def _rows(mca: McaSummary) -> list[Cells]:
    """Cases with the same figures, such as mirror images, share a row."""
    groups: dict[tuple[tuple[str, ...], bool, bool], list[str]] = {}
    for case in sorted(mca.cases, key=lambda case: case.x):
        figures = (
            number(case.x, 1),
            number(case.residual_freeboard, 2),
            number(case.hw, 3),
            number(case.deck_water, 0),
            number(case.area_to_gz_max, 4),
        )
        groups.setdefault((figures, case.passes, case.passes_with_water), []).append(case.damage)
    return [
        [", ".join(names), *figures, pass_word(passes), pass_word(passes_with_water)]
        for (figures, passes, passes_with_water), names in groups.items()
    ]
