"""Formulas derived from a model file. Importing any of these brings SymPy."""
