"""What a person reads of a model: its entries, their trees, and where they are used."""
