"""Morfessor Baseline and Baseline-Length (Creutz and Lagus 2007, section 4.1)."""
