# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counts the tokens between ASCII white space."""

cimport cython
from libc.stdint cimport uint8_t

from morfessor_cat.core.native._tokens cimport (
    BATCH, Place, Token, TokenTable, add_token, clear_table, place_of, read_batch, value_at
)


@cython.final
cdef class TokenCounter:
    """For one thread at a time."""

    cdef TokenTable table

    def __init__(self):
        clear_table(&self.table, 1024)

    @property
    def memory(self):
        return self.table.store.size() + self.table.places.size() * sizeof(Place)

    def add(self, bytes block not None):
        cdef const uint8_t* text = block
        cdef const uint8_t* end = text + len(block)
        cdef Token tokens[BATCH]
        cdef int i, count
        cdef Place* place
        if len(block) >> 32:
            raise ValueError("a block must be under 4 GiB")
        with nogil:
            while text < end:
                count = read_batch(&self.table, text, end, tokens)
                for i in range(count):
                    place = place_of(&self.table, tokens[i])
                    if place.size:
                        value_at(&self.table, place)[0] += 1
                    else:
                        add_token(&self.table, tokens[i], 1, text, 0)
                text = tokens[count - 1].text + tokens[count - 1].size if count else end

    def drain(self):
        """Each token with its count. The counter is then empty."""
        cdef Place place
        cdef const char* store = self.table.store.data()
        counts = {}
        for place in self.table.places:
            if place.size:
                token = store[place.offset:place.offset + place.size]
                counts[token] = value_at(&self.table, &place)[0]
        clear_table(&self.table, 1024)
        return counts
