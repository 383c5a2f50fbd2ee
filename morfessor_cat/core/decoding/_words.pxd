cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport LONGEST, CutterKernel
from morfessor_cat.core.native._kernel cimport StringSet

# The first of a given word's `starts`.
cdef enum:
    EXCEPTION = 0
    ANNOTATED = 1


@cython.final
cdef class WordSplitter:
    cdef CutterKernel cutter
    cdef object plain_unit
    cdef vector[int32_t] unit_of
    cdef uint8_t anywhere[LONGEST]
    # The words that the cutter is not asked about, end to end, and their `starts`.
    cdef vector[int32_t] units
    cdef vector[uint8_t] starts
    cdef StringSet given

    cdef int read(self, str word, int32_t* units) except -1
    cdef const uint8_t* given_starts(self, const int32_t* units, int length) noexcept nogil
