"""Searching a row of wave heights or KGs for the place where the ship begins to capsize."""
