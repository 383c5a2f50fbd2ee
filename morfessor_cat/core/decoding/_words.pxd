cimport cython
from libc.stdint cimport int32_t, uint8_t
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport LONGEST, CutterKernel
from morfessor_cat.core.native._kernel cimport StringSet


@cython.final
cdef class WordSplitter:
    cdef CutterKernel cutter
    cdef const int32_t[::1] exception_units
    cdef StringSet exceptions
    cdef object plain_unit
    cdef vector[int32_t] unit_of
    cdef uint8_t anywhere[LONGEST]

    cdef inline bint is_exception(self, const int32_t* units, int length) noexcept nogil
