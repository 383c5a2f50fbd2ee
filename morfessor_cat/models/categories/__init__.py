"""Morph categories: Categories-ML and Categories-MAP (Creutz and Lagus 2007)."""
