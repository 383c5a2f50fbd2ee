"""A name that has moved to `reading`."""

from .reading import marked_format as marked_format
