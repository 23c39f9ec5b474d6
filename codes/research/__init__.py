"""Formulas from research reports."""
