from libc.stdint cimport int8_t, int32_t, uint8_t, uint64_t

from morfessor_cat.core.decoding._cutter cimport UNTAGGED, CutterKernel
from morfessor_cat.core.decoding._viterbi cimport CUT, NO_CUT
from morfessor_cat.core.native._kernel cimport hash_base

cdef enum:
    # A known word's shares are stored as bytes.
    CERTAIN = 240
    # A gap's features see so many units on each side.
    REACH = 7


cdef class GapKernel(CutterKernel):
    cdef const uint8_t[::1] known_shares
    cdef const int8_t[::1] weights
    cdef double lexicon_share
    cdef double threshold

    cdef void weigh_gaps(self, const int32_t* units, int length, int* totals) noexcept nogil
    cdef void choose(
        self, double* shares, int length, const uint8_t* allowed, int32_t known, uint8_t* starts
    ) noexcept nogil


cdef inline void hash_sides(
    const int32_t* units, int length, int at, uint64_t* left, uint64_t* right
) noexcept nogil:
    """The hashes of 1 to REACH units before a gap, and after it. They are part of the format."""
    cdef uint64_t before = 1, after = 2
    cdef int i
    for i in range(REACH):
        before = (before + (units[at - 1 - i] + 2 if i < at else 1)) * hash_base()
        after = (after * 31 + (units[at + i] + 2 if at + i < length else 1)) * hash_base()
        left[i], right[i] = before, after


cdef inline void obey(double* shares, int length, const uint8_t* allowed) noexcept nogil:
    """Bring the shares in line with the cuts that are forced or forbidden."""
    cdef int at
    shares[0] = 1
    for at in range(1, length):
        if allowed[at] == NO_CUT or allowed[at] == CUT:
            shares[at] = allowed[at] == CUT


cdef inline void cut_at(
    const double* shares, int length, double threshold, uint8_t* starts
) noexcept nogil:
    cdef int at
    starts[0] = UNTAGGED
    for at in range(1, length):
        starts[at] = UNTAGGED if shares[at] >= threshold else 0
