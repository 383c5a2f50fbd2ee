"""Scores against gold standards."""
