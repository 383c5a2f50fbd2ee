# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Counts the tokens between ASCII white space."""

cimport cython
from libc.stdint cimport uint8_t

from morfessor_cat.text._tokens cimport (
    Place, Token, TokenTable, add_token, clear_table, is_space, place_of, read_token, value_at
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
        cdef Token token
        cdef Place* place
        if len(block) >> 32:
            raise ValueError("a block must be under 4 GiB")
        with nogil:
            while text < end:
                if is_space(text[0]):
                    text += 1
                    continue
                token = read_token(text, end)
                text += token.size
                place = place_of(&self.table, token)
                if place.size:
                    value_at(&self.table, place)[0] += 1
                else:
                    add_token(&self.table, token, 1)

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
