"""Names that have moved to `reading`."""

from .reading import marked_format as marked_format
from .reading import sampled as sampled
