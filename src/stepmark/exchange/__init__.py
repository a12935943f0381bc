"""Rosters, answer files, gradebooks and Moodle."""
