"""Morphemes and glosses for the sentences that a linguist has not analysed yet."""
