"""Corpora to learn from: which format a file has, and a parser for each format."""
