"""The model file, and other programs' files."""
