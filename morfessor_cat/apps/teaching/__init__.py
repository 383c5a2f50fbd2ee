"""The page on which a user annotates words, and what stands behind it."""
