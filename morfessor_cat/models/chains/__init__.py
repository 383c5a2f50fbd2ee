"""The chain layer: parents, analyses, roots and families."""
