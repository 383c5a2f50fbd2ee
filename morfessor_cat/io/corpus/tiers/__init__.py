"""Field linguists' files. They hold tiers: parallel lines of text, morphs and translations."""
