"""Fits a model to reported series, and projects it. `docs/fitting.md` gives the method."""
