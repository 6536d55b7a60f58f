"""The water, its wave trains and their statistics."""
