"""Formulas of the AASHTO specifications."""
