"""Links between the inflected forms of a word, and the key that they share."""
