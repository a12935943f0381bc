"""Sheets, keys and feedback as one document model, and its writers."""
