"""The calculations that need no waves: hydrostatics, GZ curves, the check and the limiting curves."""
