cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint16_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport LONGEST, CutterKernel
from morfessor_cat.core.native._kernel cimport HugePages

cdef enum:
    # A morph of an unseen word spans at most this many candidate gaps.
    REACH = 12
    MOST_SPANS = LONGEST * REACH
    GAP_FEATURES = 24
    MORPH_FEATURES = 6
    # Alternatives to the best path are sought so many nats further on both sides.
    WIDER = 4

# A candidate morph: the units start:end of its word.
cdef struct Span:
    uint8_t start
    uint8_t end
    float score

# What the known words say of one string. Counts stop at 255.
cdef struct Usage:
    uint32_t check
    uint8_t level  # how common it is as a word, or 0
    uint8_t as_morph[4]  # its uses in each role
    uint8_t as_head  # as all that is before a cut
    uint8_t as_tail
    # Two tails that follow it as a head, each by its first unit and its hash.
    uint8_t next_units[2]
    uint8_t next_tails[2]

# A word while it is scored.
cdef struct Draft:
    const int32_t* units
    int length
    int level
    const uint8_t* own_places  # in training, those of the word itself; else NULL
    uint64_t hashes[LONGEST + 1]  # of its first 0, 1, 2 ... units
    uint8_t head_kinds[LONGEST + 1]
    uint8_t word_sides[LONGEST + 1]  # 1 if all before a gap may be a known word, plus 2 for after
    uint32_t gap_features[LONGEST][GAP_FEATURES]
    float odds[LONGEST]


@cython.final
cdef class MorphKernel(CutterKernel):
    cdef const uint8_t[::1] places
    cdef const int8_t[::1] scores
    cdef vector[int64_t] score_offsets
    cdef const int8_t[:, ::1] weights
    cdef uint32_t mask
    cdef double threshold
    cdef int shortest_stem
    cdef vector[Usage, HugePages[Usage]] usages
    cdef size_t usage_count
    cdef uint64_t powers[LONGEST + 1]

    cdef int spans_of(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known, float wider,
        Span* spans,
    ) noexcept nogil
    cdef int guess(
        self, Draft* word, const uint8_t* allowed, float wider, Span* spans, uint32_t* features
    ) noexcept nogil
    cdef void read_known(self, int64_t number, Draft* word) noexcept nogil
