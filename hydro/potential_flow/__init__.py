"""The linear flow around the hull: Capytaine's coefficients, and the radiation, diffraction and drift that follow."""
