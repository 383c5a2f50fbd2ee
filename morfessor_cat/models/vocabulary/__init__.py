"""Fits a subword vocabulary of a set size to a text's counts and a model's cuts."""
