"""Units, folding, tokens, markers and the word list."""
