"""A Navier–Stokes reference for the flow through the breach: OpenFOAM's cases, and the tables of their results.

The results are computations, and not measurements. Lengths are in metres, at full scale. x runs with the waves from
the weather side, y along the ship from the middle of the damage, which is a plane of symmetry, and z up from the
still surface.
"""
