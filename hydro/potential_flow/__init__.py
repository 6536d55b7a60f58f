"""Solving for the flow around the hull with Capytaine."""
