"""Segmenting and counting streams, on one core or many."""
