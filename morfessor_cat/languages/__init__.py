"""The ready-made languages."""
