"""The built exam on disk."""
