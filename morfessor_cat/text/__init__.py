"""From bytes to counted words."""
