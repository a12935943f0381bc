"""Seeded draws of a template's inputs under its constraints."""
