"""What a trained model is: its letters, its lexicon, and what cuts a word."""
