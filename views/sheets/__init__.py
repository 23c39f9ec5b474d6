"""Calculation sheets as text."""
