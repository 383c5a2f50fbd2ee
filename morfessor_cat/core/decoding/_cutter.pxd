cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t

from morfessor_cat.core.decoding._viterbi cimport Trellis, Viterbi
from morfessor_cat.core.native._kernel cimport StringSet

cdef enum:
    LONGEST = 200
    # In `starts`, a cut that no lexicon has given a category yet.
    UNTAGGED = 4
    # The level of an unseen word.
    RAREST = 1


@cython.final
cdef class KnownWords:
    cdef const int32_t[::1] units
    cdef const int64_t[::1] offsets
    cdef const uint8_t[::1] levels
    cdef const uint8_t[::1] starts
    cdef bint has_starts
    cdef int32_t alphabet_size
    cdef StringSet table

    cdef int32_t number_of(self, const int32_t* units, int length) noexcept nogil
    cdef int32_t position_of(self, const int32_t* units, int length) noexcept nogil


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
