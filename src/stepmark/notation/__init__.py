"""Formulas, numbers and units: read them, print them."""
