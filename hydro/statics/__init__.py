"""Closed solids, how they immerse, and where they float."""
