"""Marking with follow-through, diagnosis of mistakes and class statistics."""
