"""The lexicon as a page for the browser."""
