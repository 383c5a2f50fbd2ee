"""Which endings, and which beginnings, go with the same stems."""
