"""Formulas of Eurocode 2 and the fib Model Code."""
