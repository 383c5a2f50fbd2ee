"""The ready-made languages: a file of labelled words each, and the cache of their models."""
