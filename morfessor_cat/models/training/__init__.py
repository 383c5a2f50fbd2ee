"""From counted words to a trained model. Nothing here reads a file or prints."""
