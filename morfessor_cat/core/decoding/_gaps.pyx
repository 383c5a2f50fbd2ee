# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
# cython: initializedcheck=False, auto_pickle=False
"""Judges each gap of a word by itself, and cuts where the probability reaches a threshold."""

import numpy as np

from libc.math cimport exp, expf, sqrtf
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.string cimport memcpy

from morfessor_cat.core.decoding._cutter cimport LONGEST, CutterKernel, KnownWords
from morfessor_cat.core.decoding._viterbi cimport Trellis
from morfessor_cat.core.native._kernel cimport check_ids, check_interrupt, prefetch

cdef enum:
    FEATURES = 3 * REACH
    # Weights are stored as bytes, in steps of 1 / WEIGHT_STEPS.
    WEIGHT_STEPS = 32

UNANIMOUS = CERTAIN


cdef inline void find_features(
    const int32_t* units, int length, int at, uint32_t mask, uint32_t* features
) noexcept nogil:
    """1 to 7 units before the gap, as many after it, and seven stretches across it.

    They carry the known words' cuts over to others, and are part of the model file.
    """
    cdef uint64_t left[REACH]
    cdef uint64_t right[REACH]
    cdef int i
    hash_sides(units, length, at, left, right)
    for i in range(REACH):
        features[i], features[REACH + i] = left[i] >> 40 & mask, right[i] >> 40 & mask
    features += 2 * REACH
    for i in range(3):
        features[i] = (left[i] ^ right[i]) >> 40 & mask
    features[3], features[4] = (left[0] ^ right[1]) >> 40 & mask, (left[1] ^ right[0]) >> 40 & mask
    features[5], features[6] = (left[0] ^ right[3]) >> 40 & mask, (left[3] ^ right[0]) >> 40 & mask


cdef class GapKernel(CutterKernel):
    """Looks up the shares of known words, and guesses those of others. See `GapCutter`."""

    def __init__(self, KnownWords known not None, lexicon, cutter):
        CutterKernel.__init__(self, known, lexicon)
        self.known_shares, self.weights = cutter.shares, cutter.weights
        self.lexicon_share, self.threshold = cutter.lexicon_share, cutter.threshold or 0
        if len(cutter.shares) != known.units.shape[0] or len(cutter.weights).bit_count() > 1:
            raise ValueError("the known words, their shares and the weights do not fit each other")

    def fit(self, const int32_t[::1] order, int bits):
        """2 ** bits weights that foretell the shares, by AdaGrad over the known words in order."""
        check_ids(order, self.known.levels.shape[0])
        if not 0 < bits <= 24:
            raise ValueError("bits must be from 1 to 24")
        # Each weight lies beside the sum of its squared gradients.
        cdef float[:, ::1] table = np.tile(np.float32([0, 0.1]), (1 << bits, 1))
        cdef uint32_t features[LONGEST][FEATURES]
        cdef uint32_t* own
        cdef int64_t step, first
        cdef int at, i, length
        cdef float odds, error
        with nogil:
            for step in range(order.shape[0]):
                check_interrupt(step)
                first = self.known.offsets[order[step]]
                length = self.known.offsets[order[step] + 1] - first
                for at in range(1, length):
                    own = features[at]
                    find_features(&self.known.units[first], length, at, (1 << bits) - 1, own)
                    for i in range(FEATURES):
                        prefetch(&table[own[i], 0])
                for at in range(1, length):
                    own, odds = features[at], 0
                    for i in range(FEATURES):
                        odds += table[own[i], 0]
                    error = 1 / (1 + expf(-odds)) - self.known_shares[first + at] / <float>CERTAIN
                    for i in range(FEATURES):
                        table[own[i], 1] += error * error
                        table[own[i], 0] -= <float>0.12 * error / sqrtf(table[own[i], 1])
        return np.rint(np.asarray(table[:, 0]) * <int>WEIGHT_STEPS).clip(-127, 127).astype(np.int8)

    cdef int cut(
        self, const int32_t* units, int length, const uint8_t* allowed, int32_t known,
        Trellis* trellis, uint8_t* starts, double* shares,
    ) except -1 nogil:
        cdef double unasked[LONGEST]
        cdef int totals[LONGEST]
        cdef double share = self.lexicon_share
        cdef int at
        if shares == NULL:
            shares = unasked
        if known >= 0:
            for at in range(length):
                shares[at] = self.known_shares[known + at] / <double>CERTAIN
        else:
            CutterKernel.cut(self, units, length, allowed, known, trellis, starts, shares)
            if not self.weights.shape[0]:
                return 0
            self.weigh_gaps(units, length, totals)
            for at in range(1, length):
                shares[at] = (1 - share) / (1 + exp(-totals[at] / <double>WEIGHT_STEPS))
                shares[at] += share * (starts[at] != 0)
        self.choose(shares, length, allowed, known, starts)
        return 0

    cdef void weigh_gaps(self, const int32_t* units, int length, int* totals) noexcept nogil:
        """The sum of the weights of each gap's features."""
        cdef uint32_t features[FEATURES]
        cdef int at, i
        for at in range(1, length):
            find_features(units, length, at, self.weights.shape[0] - 1, features)
            totals[at] = 0
            for i in range(FEATURES):
                totals[at] += self.weights[features[i]]

    cdef void choose(
        self, double* shares, int length, const uint8_t* allowed, int32_t known, uint8_t* starts
    ) noexcept nogil:
        """Cut by the shares. A known word keeps the cuts and tags that training gave it."""
        obey(shares, length, allowed)
        if known >= 0 and self.known.has_starts:
            memcpy(starts, &self.known.starts[known], length)
        else:
            cut_at(shares, length, self.threshold, starts)
