# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""The kernels of the cutters that only formats 1 and 2 made. See cutters.py."""

import numpy as np

cimport cython
from libc.math cimport ceil, exp, fabs, log
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy
from libcpp.vector cimport vector

from morfessor_cat.core.decoding._cutter cimport LONGEST, RAREST, UNTAGGED, CutterKernel
from morfessor_cat.core.decoding._gaps cimport CERTAIN, REACH, GapKernel, cut_at, hash_sides, obey
from morfessor_cat.core.decoding._viterbi cimport CUT, NO_CUT, Trellis, Viterbi
from morfessor_cat.core.native._kernel cimport (
    NON, STM, check_offsets, hash_base, hash_halves, prefetch
)

include "_cutters_choice.pxi"
include "_cutters_table.pxi"
include "_cutters_tagger.pxi"

cdef enum:
    LIST_FEATURES = 8


cdef inline uint32_t slot_of(uint64_t context, uint64_t fact, uint32_t mask) noexcept nogil:
    return ((context + fact) * hash_base()) >> 40 & mask


cdef inline void find_list_features(
    const int32_t* units, int length, int at, const uint8_t* levels, uint32_t mask,
    uint32_t* features,
) noexcept nogil:
    """How common a word each side of a gap is, beside its length and the other side."""
    cdef uint64_t left[REACH]
    cdef uint64_t right[REACH]
    cdef uint64_t head = levels[2 * at], tail = levels[2 * at + 1]
    hash_sides(units, length, at, left, right)
    features[0] = slot_of(1 << 32, head << 16 | min(at, 8) << 8 | (tail > 0), mask)
    features[1] = slot_of(2ULL << 32, tail << 16 | min(length - at, 8) << 8 | (head > 0), mask)
    features[2] = slot_of(right[1], 3ULL << 32 | (head > 0) << 8 | min(at, 4), mask)
    features[3] = slot_of(right[4], 4ULL << 32 | (head > 0), mask)
    features[4] = slot_of(left[3], 5ULL << 32 | (tail > 0) << 8 | min(length - at, 4), mask)
    # A word that ends one letter away is a rival.
    head = (head > 0) << 2 | (at > 1 and levels[2 * at - 2] > 0) << 1
    head |= at + 1 < length and levels[2 * at + 2] > 0
    features[5] = slot_of(right[0], 6ULL << 32 | head << 8 | min(length - at, 4), mask)
    tail = (tail > 0) << 2 | (at > 1 and levels[2 * at - 1] > 0) << 1
    tail |= at + 1 < length and levels[2 * at + 3] > 0
    features[6] = slot_of(7ULL << 32, tail << 16 | min(at, 4) << 8 | min(length - at, 5), mask)
    features[7] = slot_of(8ULL << 32, <int>RAREST << 8 | levels[2 * at], mask)


@cython.final
cdef class RefinedGapKernel(GapKernel):
    """Its weights also see the word list. With no threshold, it finds one for each word."""

    cdef void weigh_gaps(self, const int32_t* units, int length, int* totals) noexcept nogil:
        cdef uint8_t levels[2 * LONGEST]
        cdef uint32_t features[LIST_FEATURES]
        cdef int at, i
        GapKernel.weigh_gaps(self, units, length, totals)
        self.find_sides(units, length, levels)
        for at in range(1, length):
            find_list_features(units, length, at, levels, self.weights.shape[0] - 1, features)
            for i in range(LIST_FEATURES):
                totals[at] += self.weights[features[i]]

    cdef void find_sides(self, const int32_t* units, int length, uint8_t* levels) noexcept nogil:
        """For each gap, the level of the word before it and of that after it, or 0 for no word."""
        cdef uint64_t heads[LONGEST]
        cdef uint64_t tails[LONGEST]
        cdef int32_t at, word
        hash_halves(units, length, heads, tails)
        for at in range(1, length):
            prefetch(self.known.home_of(heads[at]))
            prefetch(self.known.home_of(tails[at]))
        for at in range(1, length):
            word = self.known.place_of(units, at, heads[at]).number
            levels[2 * at] = self.known.levels[word] if word >= 0 else 0
            word = self.known.place_of(units + at, length - at, tails[at]).number
            levels[2 * at + 1] = self.known.levels[word] if word >= 0 else 0

    cdef void choose(
        self, double* shares, int length, const uint8_t* allowed, int32_t known, uint8_t* starts
    ) noexcept nogil:
        obey(shares, length, allowed)
        cut_at(shares, length, self.threshold or best_threshold(shares, length), starts)


@cython.final
cdef class TaggerKernel(CutterKernel):
    """Replaces the shares of the kernel `under` it with what annotated words taught a tagger."""

    cdef GapKernel under
    cdef Tagger tagger
    cdef Viterbi tagging
    cdef const uint8_t[::1] reviewed_shares
    cdef double threshold

    def __init__(self, GapKernel under not None, Tagger tagger not None, lexicon, cutter):
        CutterKernel.__init__(self, under.known, None)
        self.under, self.tagger = under, tagger
        self.reviewed_shares, self.threshold = cutter.shares, cutter.threshold or 0
        if cutter.keeps_lexicon:  # The known words then have the cuts from before the tagger.
            self.tagging, self.looks_up_cuts = lexicon.tagging.viterbi, False
        if (
            self.reviewed_shares.shape[0] not in (0, self.known.units.shape[0])
            or tagger.letters.size() != <size_t>self.known.alphabet_size
        ):
            raise ValueError("the known words and the tagger do not fit each other")

    cdef int cut(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known,
        Trellis* trellis, uint8_t* starts, double* shares,
    ) except -1 nogil:
        cdef double unasked[LONGEST]
        cdef uint8_t before[LONGEST]
        cdef int at
        if shares == NULL:
            shares = unasked
        self.under.cut(units, length, allowed, known, trellis, before, shares)
        if self.tagging is not None and known < 0 and before[0] == UNTAGGED:
            self.tag(units, length, trellis, before)
        if known >= 0 and self.reviewed_shares.shape[0]:
            for at in range(length):
                shares[at] = self.reviewed_shares[known + at] / <double>CERTAIN
        else:
            self.tagger.correct(units, length, before, shares)
        obey(shares, length, allowed)
        cut_at(shares, length, self.threshold or best_threshold(shares, length), starts)
        for at in range(length):
            if (starts[at] == 0) != (before[at] == 0):
                return 0
        memcpy(starts, before, length)  # The same cuts keep their categories.
        return 0

    cdef int tag(
        self, const int32_t* units, int length, Trellis* trellis, uint8_t* starts
    ) except -1 nogil:
        cdef uint8_t given[LONGEST]
        cdef int32_t entries[LONGEST]
        cdef int at
        for at in range(length):
            given[at] = CUT if starts[at] else NO_CUT
        self.tagging.fill(units, length, given, trellis)
        self.tagging.trace_back(trellis, length, starts, entries)
        for at in range(length):
            starts[at] = 1 + STM if starts[at] == 1 + NON else starts[at]
        return 0
