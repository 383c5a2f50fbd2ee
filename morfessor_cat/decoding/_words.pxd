cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t
from libcpp.vector cimport vector

from morfessor_cat.decoding._gaps cimport LONGEST, GapKernel
from morfessor_cat.decoding._morphs cimport MorphKernel
from morfessor_cat.decoding._viterbi cimport Lattice, Viterbi
from morfessor_cat.native._kernel cimport StringSet


@cython.final
cdef class WordSplitter:
    cdef Viterbi viterbi
    cdef Viterbi tagging
    cdef GapKernel gaps
    cdef readonly MorphKernel morphs
    cdef int32_t alphabet_size
    cdef const int64_t[::1] morph_offsets
    cdef const uint8_t[::1] opened
    cdef const int8_t[::1] opens_as
    cdef bint has_categories
    cdef const uint8_t[::1] known_starts
    cdef const int32_t[::1] exception_units
    cdef StringSet exceptions
    cdef object plain_unit
    cdef public object careful_way
    cdef vector[int32_t] unit_of
    cdef uint8_t anywhere[LONGEST]
    cdef Lattice lattice

    cdef int analyse(
        self, const int32_t* units, int length, const uint8_t* allowed, Lattice* lattice,
        uint8_t* starts, double* shares,
    ) except -1 nogil
    cdef int unsupervised(
        self, const int32_t* units, int length, const uint8_t* allowed, Lattice* lattice,
        uint8_t* starts, double* shares, int32_t known,
    ) except -1 nogil
    cdef int decode(
        self, const int32_t* units, int length, const uint8_t* allowed, Lattice* lattice,
        uint8_t* starts,
    ) except -1 nogil
    cdef int tag(
        self, const int32_t* units, int length, Lattice* lattice, uint8_t* starts
    ) except -1 nogil
    cdef inline bint is_exception(self, const int32_t* units, int length) noexcept nogil
