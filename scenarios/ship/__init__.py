"""A ship as its file describes it: its rooms, loadings, roll damping and outlines."""
