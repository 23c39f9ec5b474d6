"""Formulas of ACI 318."""
