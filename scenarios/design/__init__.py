"""Choosing between designs, and curing one that fails."""
