cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._viterbi cimport Trellis, Viterbi
from morfessor_cat.core.native._kernel cimport HugePages, hash_code, hash_units

cdef enum:
    LONGEST = 200
    # In `starts`, a cut that no lexicon has given a category yet.
    UNTAGGED = 4
    # The level of an unseen word.
    RAREST = 1

# A place in the table of known words. All of it lies together, since each further read from memory
# costs as much as the rest of a look-up.
cdef struct Listed:
    uint32_t code  # the word's length, under 24 bits of its hash; 0 in an empty place
    int32_t number  # its index among the known words, or -1
    int32_t position  # where it lies among the known units, or -1


@cython.final
cdef class KnownWords:
    cdef const int32_t[::1] units
    cdef const int64_t[::1] offsets
    cdef const uint8_t[::1] levels
    cdef const uint8_t[::1] starts
    cdef bint has_starts
    cdef int32_t alphabet_size
    cdef vector[Listed, HugePages[Listed]] table

    cdef inline Listed* home_of(self, uint64_t hashed) noexcept nogil:
        return &self.table[hash_code(hashed) & (self.table.size() - 1)]

    cdef void enter(self, int32_t word, uint64_t hashed) noexcept nogil
    cdef Listed* place_of(self, const int32_t* units, int length, uint64_t hashed) noexcept nogil
    cdef void expect(self, uint64_t hashed) noexcept nogil

    cdef inline Listed* find(self, const int32_t* units, int length) noexcept nogil:
        return self.place_of(units, length, hash_units(units, length))


@cython.final
cdef class BestPath:
    cdef Viterbi viterbi
    cdef const int64_t[::1] morph_offsets
    cdef const uint8_t[::1] opened
    cdef const int8_t[::1] opens_as
    cdef bint has_categories

    cdef int decode(
        self, const int32_t* units, int length, const uint8_t* allowed, Trellis* trellis,
        uint8_t* starts,
    ) except -1 nogil


cdef class CutterKernel:
    cdef KnownWords known
    cdef BestPath path
    cdef bint looks_up_cuts
    cdef Trellis trellis

    cdef int analyse(
        self, const int32_t* units, int length, const uint8_t* allowed, Trellis* trellis,
        uint8_t* starts, double* shares,
    ) except -1 nogil
    cdef int cut(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known,
        Trellis* trellis, uint8_t* starts, double* shares,
    ) except -1 nogil
