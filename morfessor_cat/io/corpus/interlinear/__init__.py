"""Glossed texts and dictionaries: reading them, and adding to a text without changing a byte."""
