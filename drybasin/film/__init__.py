"""A run frame by frame, and its video."""
