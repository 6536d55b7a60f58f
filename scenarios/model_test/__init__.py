"""Conducting the model test: its programme, its cases, the verdict and how firm that is."""
