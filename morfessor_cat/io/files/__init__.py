"""Bytes and characters: opening, decompressing, encodings and safe output."""
