cimport cython
from libc.stdint cimport int8_t, int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libcpp.vector cimport vector

from morfessor_cat.native._kernel cimport StringSet

cdef enum:
    LONGEST = 200
    # In `starts`, a cut that no lexicon has given a category yet.
    UNTAGGED = 4
    # The level of an unseen word.
    RAREST = 1
    MOST_TAGGER_FEATURES = 48

cdef struct Cell:
    uint32_t check
    float value

# A string's polynomial hash, and the base to the power of its length in code points.
cdef struct Text:
    uint64_t code
    uint64_t power

# What the tagger knows of a word, for each position in it.
cdef struct Survey:
    int length
    Text letters[LONGEST + 2]
    float heads[LONGEST + 1]
    float tails[LONGEST + 1]
    double shares[LONGEST + 1]
    uint8_t tags[LONGEST]
    uint8_t firsts[LONGEST]
    uint8_t ends[LONGEST]


@cython.final
cdef class KeyTable:
    cdef vector[Cell] cells
    cdef int shift

    cdef bint place(self, const uint64_t[::1] keys, const float[::1] values) except -1
    cdef inline size_t slot(self, uint64_t key, int choice) noexcept nogil
    cdef inline float get(self, uint64_t key) noexcept nogil


@cython.final
cdef class Tagger:
    cdef KeyTable weights
    cdef KeyTable heads
    cdef KeyTable tails
    cdef vector[Text] letters
    cdef vector[uint64_t] templates
    cdef vector[float] measure_weights
    cdef double threshold

    cdef void survey(
        self, const int32_t* units, int length, const uint8_t* starts, const double* shares,
        Survey* word,
    ) noexcept nogil
    cdef int features(self, Survey* word, int at, uint64_t* keys) noexcept nogil
    cdef void correct(
        self, const int32_t* units, int length, const uint8_t* starts, double* shares
    ) noexcept nogil


@cython.final
cdef class GapKernel:
    cdef const int32_t[::1] known_units
    cdef const int64_t[::1] known_offsets
    cdef const uint8_t[::1] known_shares
    cdef const uint8_t[::1] reviewed_shares
    cdef const uint8_t[::1] known_levels
    cdef StringSet known
    cdef const int8_t[::1] weights
    cdef double lexicon_share
    cdef bint is_refined
    cdef double threshold
    cdef int32_t alphabet_size
    cdef readonly Tagger tagger

    cdef int32_t number_of(self, const int32_t* units, int length) noexcept nogil
    cdef int32_t known_at(self, const int32_t* units, int length) noexcept nogil
    cdef void look_up(self, int32_t at, int length, double* shares) noexcept nogil
    cdef void find_sides(self, const int32_t* units, int length, uint8_t* levels) noexcept nogil
    cdef int features(
        self, const int32_t* units, int length, int level, uint32_t mask, uint32_t* features
    ) noexcept nogil
    cdef void guess(
        self, const int32_t* units, int length, int level, const uint8_t* path, double* shares
    ) noexcept nogil
    cdef void correct(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known,
        uint8_t* starts, double* shares,
    ) noexcept nogil
    cdef void choose(
        self, double* shares, int length, const uint8_t* allowed, double threshold,
        uint8_t* starts,
    ) noexcept nogil
