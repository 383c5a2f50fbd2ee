"""Pitman-Yor adaptor grammars."""
