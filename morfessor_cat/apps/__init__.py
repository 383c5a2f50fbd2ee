"""What is built on a Model."""
