"""What every model comes down to: a morph lexicon and a cutter."""
