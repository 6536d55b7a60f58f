"""From a condition to finished runs: one run, the workers that make many, and the store that keeps them."""
